from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import pdist

import cytolayout
from cytolayout import CytolayoutError, Network
from cytolayout.datasets import DEMO_ANNOTATIONS, DEMO_ONTOLOGY

from support.helpers import edge_lengths, length, networks, squares_overlap

ALGORITHMS = ["multilevel", "mll", "mll-c"]
each_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)


def weighted_square(*weights):
    return Network.from_edges(["AB", "BC", "CD", "DA"], edge_columns={"w": np.array(weights)})


@given(networks(), st.sampled_from(ALGORITHMS), st.integers(0, 2**40))
def test_every_node_is_placed_and_none_overlap(network, algorithm, seed):
    result = cytolayout.layout(network, algorithm, seed=seed)
    assert len(result) == network.node_count
    assert not squares_overlap(result.xy)


@each_algorithm
@pytest.mark.parametrize(
    ("graph", "most_stress"),
    [
        (nx.grid_2d_graph(15, 15), 0.04),
        (nx.cycle_graph(40), 0.08),
        (nx.path_graph(30), 0.08),
        (nx.balanced_tree(2, 6), 0.2),
    ],
    ids=["grid", "ring", "path", "tree"],
)
def test_regular_graphs_look_like_themselves(algorithm, graph, most_stress):
    assert cytolayout.evaluate(cytolayout.layout(graph, algorithm)).stress < most_stress


@each_algorithm
@pytest.mark.parametrize("leaves", [60, 3000])
def test_a_star_is_round_and_has_no_overlap(algorithm, leaves):
    result = cytolayout.layout(nx.star_graph(leaves), algorithm)
    assert not squares_overlap(result.xy)
    assert np.hypot(*(result.xy[0] - result.xy[1:].mean(axis=0))) < 0.15 * np.ptp(result.xy)


def test_a_star_or_a_clique_is_one_module_and_joined_cliques_are_several():
    for graph in (nx.star_graph(60), nx.complete_graph(30)):
        assert set(cytolayout.layout(graph).columns["module"]) == {1}
    modules = cytolayout.layout(nx.ring_of_cliques(6, 8)).columns["module"].reshape(6, 8)
    assert (modules == modules[:, :1]).all()
    assert sorted(modules[:, 0]) == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize("iterations", [50, 5000])
def test_components_keep_their_size(iterations):
    result = cytolayout.layout(Network.from_edges(["AB", "BC", "DE", "FG"], nodes="H"), iterations=iterations)
    assert np.median(edge_lengths(result)) > 0.05 * np.ptp(result.xy[:, 0])
    for first, second in combinations([np.array([result[n] for n in part]) for part in ("ABC", "DE", "FG", "H")], 2):
        assert ((first.min(axis=0) > second.max(axis=0)) | (second.min(axis=0) > first.max(axis=0))).any()


def test_weights_count_by_magnitude_and_zero_pulls_least(caplog):
    result = cytolayout.layout(weighted_square(1, 0, -0.4, np.nan), weight="w")
    assert "1 negative weight" in caplog.text
    assert "zero or missing on 2 edges" in caplog.text
    assert result == cytolayout.layout(weighted_square(1, 0, 0.4, 0), weight="w")
    assert length(result, "C", "D") < length(result, "B", "C")


@pytest.mark.parametrize("bad", ["high", "inf"])
def test_an_unusable_weight_names_column_edge_and_way_out(write, bad):
    with pytest.raises(CytolayoutError, match=r"'w'.*'B' - 'C'.*leave out `weight`"):
        cytolayout.layout(write("e.csv", f"source,target,w\nA,B,1\nB,C,{bad}\n"), weight="w")


@pytest.mark.parametrize("seed", range(8))
def test_a_strong_edge_is_the_shortest(seed):
    lengths = edge_lengths(cytolayout.layout(weighted_square(50, 1, 1, 1), weight="w", seed=seed))
    assert lengths[0] < 0.7 * lengths[1:].min()
    assert cytolayout.layout(weighted_square(7, 7, 7, 7), weight="w") == cytolayout.layout(weighted_square(50, 1, 1, 1))


def test_a_layout_without_weights_says_so():
    with pytest.raises(CytolayoutError, match="mll has no option 'weight'"):
        cytolayout.layout(weighted_square(1, 1, 1, 1), "mll", weight="w")


@given(st.lists(st.floats(allow_infinity=False), min_size=4, max_size=4))
def test_any_finite_weights_give_a_drawing(weights):
    result = cytolayout.layout(weighted_square(*weights), weight="w")
    assert len(result) == 4
    assert not squares_overlap(result.xy)


def test_output_does_not_depend_on_hashes_or_threads(fresh_process, tmp_path):
    script = """
import sys, cytolayout, networkx
graph = networkx.relabel_nodes(networkx.powerlaw_cluster_graph(6000, 9, 0.3, seed=0), str)
for algorithm in ("multilevel", "mll-c"):
    cytolayout.save(cytolayout.layout(graph, algorithm), f"{sys.argv[1]}/{algorithm}.tsv")
cytolayout.save(cytolayout.layout(networkx.grid_2d_graph(70, 70)), f"{sys.argv[1]}/grid.tsv")
for suffix in ("cx2", "svg", "pdf", "png"):
    cytolayout.save(cytolayout.layout(networkx.les_miserables_graph()), f"{sys.argv[1]}/small.{suffix}", dpi=50)
"""
    for count in "13":
        settings = dict.fromkeys(["PYTHONHASHSEED", "NUMBA_NUM_THREADS", "OPENBLAS_NUM_THREADS"], count)
        assert fresh_process("-c", script, count, **settings).stderr == ""
    first, second = ({path.name: path.read_bytes() for path in (tmp_path / count).iterdir()} for count in "13")
    assert len(first) == 7
    assert first == second


@each_algorithm
def test_isolated_nodes_change_nothing_and_form_a_block(algorithm):
    shapes = []
    for count in (995, 1500):
        result = cytolayout.layout(Network.from_edges(pairwise("ABCD"), nodes=range(count)), algorithm)
        shapes.append(pdist([result[node] for node in "ABCD"]))
        assert np.ptp(result.xy[:count], axis=0).prod() < count * 70**2
        assert not squares_overlap(result.xy)
    assert shapes[0] == pytest.approx(shapes[1], abs=0.01)


@each_algorithm
@pytest.mark.parametrize("size", [8, 9, 11, 12, 16, 17, 499, 500, 1000, 1001])
def test_rings_stay_open_on_each_side_of_every_threshold(algorithm, size):
    assert cytolayout.evaluate(cytolayout.layout(nx.cycle_graph(size), algorithm)).neighbourhood > 0.9


@each_algorithm
def test_node_size_is_respected(algorithm):
    assert not squares_overlap(cytolayout.layout(nx.karate_club_graph(), algorithm, node_size=120).xy, 120)


@pytest.mark.parametrize(
    "option", [{"repulsion": 2}, {"tolerance": 0.3}, {"weighting": "original"}, {"clustering": 20}, {"seed": 1}]
)
def test_each_option_of_the_published_method_has_an_effect(option):
    graph = nx.les_miserables_graph()
    assert cytolayout.layout(graph, "mll-c", **option) != cytolayout.layout(graph, "mll-c")


def test_spring_length_scales_and_clustering_tightens():
    graph = nx.ring_of_cliques(8, 6)
    plain, longer = (cytolayout.layout(graph, "mll", spring_length=value) for value in (100, 300))
    assert edge_lengths(longer) == pytest.approx(3 * edge_lengths(plain), abs=0.02)
    assert cytolayout.layout(graph, "mll-c", clustering=0) == plain
    graph = nx.powerlaw_cluster_graph(400, 2, 0.6, seed=0)
    in_triangle = np.array([bool(nx.common_neighbors(graph, *edge)) for edge in graph.edges])
    lengths = [edge_lengths(cytolayout.layout(graph, name, separate=False)) for name in ("mll", "mll-c")]
    without, with_clustering = (each[in_triangle].mean() / each[~in_triangle].mean() for each in lengths)
    assert with_clustering < without


def test_the_default_beats_the_published_method_on_the_bundled_network():
    summary = cytolayout.compare("human-ppi-core", ALGORITHMS, obo=DEMO_ONTOLOGY, annotations=DEMO_ANNOTATIONS).summary
    assert summary.go_score["multilevel"] > summary.go_score["mll-c"] + 0.08
    assert summary.crowding["multilevel"] == 0


def test_yeast_suite_meets_its_targets(reference):
    names = "ito-core ccsb-y2h y2h-union ap-ms lc-multiple von-mering"
    names += " secretory-map chromosome-map costanzo-stringent costanzo"
    suite = [cytolayout.read(reference / f"data/yeast/{name}.tsv", largest_component=True) for name in names.split()]
    go = reference / "data/go"
    files = {"obo": go / "gene_ontology.2012-01.obo.gz", "annotations": go / "gene_association.sgd.2011-12.gaf.gz"}
    complexes = reference / "data/maps/yeast-complexes.gmt"
    means = cytolayout.compare(suite, ["multilevel"], runs=1, jobs=1, gene_sets=complexes, **files).summary.iloc[0]
    assert means.map_score >= 0.255
    assert means.set_recall >= 0.31
    assert means.go_score >= 0.30
    assert means.neighbourhood >= 0.38
    assert means.stress <= 0.20
    assert means.crowding == 0


@pytest.mark.parametrize("graph", [nx.cycle_graph(4), nx.ladder_graph(5), nx.balanced_tree(2, 4)], ids=str)
def test_a_small_planar_component_has_no_twist(graph):
    layouts = [cytolayout.layout(graph, seed=seed) for seed in range(20)]
    assert [cytolayout.evaluate(layout).crossings for layout in layouts] == [0] * 20


@pytest.mark.parametrize("shape", [(2, 120), (3, 100), (8, 120), (4, 4), (30, 30)], ids=str)
def test_a_grid_is_drawn_flat_with_even_edges_in_any_file_order(shape):
    edges = list(nx.convert_node_labels_to_integers(nx.grid_2d_graph(*shape)).edges)
    for seed in range(3):
        result = cytolayout.layout(nx.Graph(np.random.default_rng(seed).permutation(edges).tolist()), seed=seed)
        assert cytolayout.evaluate(result).crossings == 0
        assert edge_lengths(result) == pytest.approx(100, rel=0.05)


def test_a_long_ring_is_round():
    radii = np.hypot(*cytolayout.layout(nx.cycle_graph(3000)).xy.T)
    assert radii.min() > 0.9 * radii.max()


def test_weights_count_in_a_ring_too():
    ring = nx.cycle_graph(20)
    nx.set_edge_attributes(ring, {edge: 50 if edge == (0, 1) else 1 for edge in ring.edges}, "w")
    lengths = edge_lengths(cytolayout.layout(ring, weight="w"))
    assert lengths[0] < 0.7 * np.median(lengths)
