"""The hierarchy, guiding, going on from an earlier drawing, conditions, sizes, threads and interruption."""

import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import orthogonal_procrustes
from scipy.spatial.distance import pdist
from sklearn.metrics import adjusted_rand_score, silhouette_score

import cytolayout
from cytolayout import CytolayoutError
from cytolayout.layouts.multilevel import coarsening

from support.helpers import networks, squares_overlap

GO = {"obo": "go-2019", "annotations": "human-2019"}


@pytest.fixture(scope="module")
def core():
    return cytolayout.read("human-ppi-core")


def with_column(network, **columns):
    return replace(network, node_columns={name: np.array(values) for name, values in columns.items()})


@given(networks(60))
def test_the_module_columns_nest(network):
    frame = cytolayout.layout(network).to_frame()
    assert (frame.groupby("submodule")["module"].nunique() == 1).all()
    assert (frame.groupby("module")["supermodule"].nunique() == 1).all()


def test_planted_levels_are_found(core):
    chances = np.kron(np.eye(4), np.full((4, 4), 0.12)) + 0.88 * np.eye(16) + 0.0005 * (1 - np.eye(16))
    result = cytolayout.layout(nx.stochastic_block_model([12] * 16, chances.tolist(), seed=0))
    assert adjusted_rand_score(np.arange(192) // 12, result.columns["module"]) > 0.95
    assert adjusted_rand_score(np.arange(192) // 48, result.columns["supermodule"]) > 0.8
    counts = cytolayout.layout(core).to_frame()[["submodule", "module", "supermodule"]].nunique().tolist()
    assert counts[0] > 1.5 * counts[1] > 2 * counts[2]


def test_a_module_becomes_one_metanode_before_it_joins_another(core):
    modules = cytolayout.layout(core).columns["module"].astype(np.int32)
    finest = coarsening.Level.finest(core.adjacency, modules=modules)
    levels, parents = coarsening.hierarchy(
        finest, lambda *a: coarsening.join_strongest(*a, True), np.random.default_rng(0)
    )
    metanodes, pure = np.arange(core.node_count), []
    for level, parent in zip(levels[1:], parents, strict=True):
        metanodes = parent[metanodes]
        pure += [level.graph.size] * bool((level.modules[metanodes] == modules).all())
    assert min(pure) < 1.3 * modules.max()


def test_an_overview_accounts_for_every_node_and_edge(core, cli):
    result = cytolayout.layout(core)
    overview, modules = cytolayout.overview(result), result.columns["module"]
    assert (
        dict(zip(overview.columns["module"], overview.columns["nodes"], strict=True))
        == pd.Series(modules).value_counts().to_dict()
    )
    assert overview.network.edge_columns["edges"].sum() == (modules[core.sources] != modules[core.targets]).sum()
    widths = overview.scene.marks.sizes[:, 0]
    assert (pdist(overview.xy) > pdist(widths[:, None], lambda a, b: (a[0] + b[0]) / 2)).all()
    cli("layout", "human-ppi-core", "--overview", "supermodule", "-o", "overview.svg", "-o", "overview.cx2")
    assert (
        "Did you mean 'module'"
        in cli("layout", "human-ppi-core", "--overview", "modul", "-o", "a.png", fails=True).stderr
    )


def test_groups_go_into_cytoscape_once_and_can_be_undone(desktop):
    graph = nx.connected_caveman_graph(4, 6)
    mine = desktop.open_network(list(map(str, graph)), list(graph.edges))
    theirs = {"SUID": 1, "collapsed": False, "nodes": list(mine.nodes)[:2]}
    mine.groups.append(theirs)
    for _ in range(2):
        cytolayout.push(url=desktop.url, groups=True)
    members = sorted(sorted(int(mine.nodes[suid]["name"]) for suid in group["nodes"]) for group in mine.groups[1:])
    assert members == np.arange(24).reshape(4, 6).tolist()
    cytolayout.push(url=desktop.url)
    assert mine.groups == [theirs | {"has_no_row": True}]  # the stand-in's mark on a group that outlived another
    cytolayout.undo_push(url=desktop.url)
    assert len(mine.groups) == 5


def test_a_guide_gathers_its_categories(core):
    places = np.random.default_rng(0).choice(
        np.array(["nucleus", "cytosol", "membrane", None], object), core.node_count
    )
    network, known = with_column(core, place=places), np.not_equal(places, None)
    plain, guided = cytolayout.layout(network), cytolayout.layout(network, guide_by="place")
    assert np.array_equal(plain.xy, cytolayout.layout(core).xy), "without the option, attributes play no part"
    before, after = (silhouette_score(layout.xy[known], places[known]) for layout in (plain, guided))
    assert before < 0.02 and after > 0.2 and not squares_overlap(guided.xy)
    assert {swatch.label for swatch in guided.scene.legends[0].swatches} == {"nucleus", "cytosol", "membrane", "none"}
    with pytest.raises(CytolayoutError, match="holds measurements"):
        cytolayout.layout(with_column(core, place=np.arange(core.node_count)), guide_by="place")


def test_categories_too_many_for_a_legend_are_named_amid_their_members():
    graph = nx.ring_of_cliques(12, 8)
    nx.set_node_attributes(graph, {node: f"complex {node // 8}" for node in graph}, "complex")
    layout = cytolayout.layout(graph, guide_by="complex")
    assert not layout.scene.legends and len(layout.scene.guides) == 12
    for name in layout.scene.guides:
        assert name.text == layout.columns["guide"][np.hypot(*(layout.xy - name.at).T).argmin()]


def test_a_node_in_several_categories_follows_its_neighbours():
    graph = nx.path_graph(7)
    nx.set_node_attributes(graph, dict(enumerate(["a", "a", "a", "a", "b", "a | b", "b"])), "complex")
    assert cytolayout.layout(graph, guide_by="complex").columns["guide"][5] == "b"


@pytest.mark.parametrize(
    ("column", "values", "warns"),
    [
        ("term", ["GO:0006281", "GO:0006412"], True),
        ("role", ["DNA repair", "translation"], True),
        ("GO slim", ["x", "y"], True),
        ("cargo", ["Golgi", "ER"], False),
    ],
)
def test_a_layout_guided_by_what_scores_it_gets_a_warning(core, caplog, column, values, warns):
    network = with_column(core, **{column: np.resize(np.array(values, object), core.node_count)})
    cytolayout.evaluate(cytolayout.layout(network, guide_by=column), **GO)
    assert ("circular and too high" in caplog.text) == warns
    study = cytolayout.compare([network], [f"multilevel:guide-by={column}"], runs=1, jobs=1, **GO)
    assert any("circular" in caution for caution in study.cautions) == warns


def rewired(network, share, seed):
    """Some edges go, and as many come, half of them to new nodes."""
    rng, graph = np.random.default_rng(seed), nx.Graph(network.to_networkx())
    edges, count = list(graph.edges), int(share * network.edge_count)
    graph.remove_edges_from(edges[n] for n in rng.choice(len(edges), count, replace=False))
    ends = rng.choice(network.names, (count, 2))
    graph.add_edges_from((a, b if n % 2 else f"new {n // 4}") for n, (a, b) in enumerate(ends))
    graph.remove_nodes_from(list(nx.isolates(graph)))
    return graph


def median_move(old, new):
    """After the best shift, turn and mirroring."""
    before, after = (np.array([layout[node] for node in old if node in new]) for layout in (old, new))
    before, after = before - before.mean(axis=0), after - after.mean(axis=0)
    return np.median(np.hypot(*(after @ orthogonal_procrustes(after, before)[0] - before).T))


@pytest.mark.parametrize("suffix", ["tsv", "json", "cx2"])
def test_the_old_picture_stays(core, suffix):
    old, changed = cytolayout.layout(core), rewired(core, 0.02, 0)
    changed.add_edges_from([("far 1", "far 2"), ("far 2", "far 3")])
    cytolayout.save(old, f"old.{suffix}")
    new = cytolayout.layout(changed, start_from=f"old.{suffix}")
    assert median_move(old, new) < median_move(old, cytolayout.layout(changed, seed=1)) / 10
    assert len(new) == len(changed) and pdist(new.xy).min() > 49
    pinned = cytolayout.layout(changed, start_from=old, pin=True)
    assert all(pinned[node] == old[node] for node in old if node in pinned) and pdist(pinned.xy).min() > 49


def test_a_new_node_lands_beside_its_partner(core):
    old, graph = cytolayout.layout(core), nx.Graph(core.to_networkx())
    graph.add_edges_from([("TP53", "new"), ("new", "newer")])
    new, side = cytolayout.layout(graph, start_from=old), np.ptp(old.xy, axis=0).max()
    assert max(np.hypot(*np.subtract(new[node], old["TP53"])) for node in ("new", "newer")) < side / 12


@given(networks(), st.booleans(), st.integers(0, 5))
def test_any_network_goes_on_from_any_positions(network, pin, seed):
    rng = np.random.default_rng(seed)
    old = {
        node: tuple(rng.integers(4, size=2) * 10.0**seed) for node in [0, *rng.choice(network.node_count, 5).tolist()]
    }
    result = cytolayout.layout(network, start_from=old, pin=pin)
    assert len(result) == network.node_count
    assert all(result[node] == point for node, point in old.items()) if pin else not squares_overlap(result.xy, 34)


def test_mistakes_in_going_on(core, write):
    with pytest.raises(CytolayoutError, match="`pin` needs `start_from`"):
        cytolayout.layout(core, pin=True)
    with pytest.raises(CytolayoutError, match="places none of the network's nodes"):
        cytolayout.layout(core, start_from=write("other.csv", "node,x,y\nnobody,1,2\n"))
    with pytest.raises(CytolayoutError, match="needs a network that has positions"):
        cytolayout.layout(core, start_from="current")


def test_conditions_share_positions_and_colours(core, cli, write):
    result = cytolayout.conditions({"control": core, "treated": rewired(core, 0.1, 0)})
    control, treated = result.layouts.values()
    assert all(control[node] == treated[node] for node in control if node in treated) and "new 0" in treated
    colours = [dict(zip(own, map(tuple, own.scene.marks.colours), strict=True)) for own in (control, treated)]
    assert all(colours[0][node] == colours[1][node] for node in control if node in treated)
    shifts = result.figure.xy[len(control) :] - treated.xy
    assert np.ptp(shifts, axis=0).max() < 1e-6 and shifts[0, 0] > np.ptp(control.xy[:, 0])
    assert len(result.figure.scene.strokes) == control.network.edge_count + treated.network.edge_count

    apart = cytolayout.conditions(["human-lipid-binding", nx.complete_bipartite_graph(3, 4)], "ziggurat")
    assert dict(apart.layouts["human-lipid-binding"]) == dict(cytolayout.layout("human-lipid-binding", "ziggurat"))
    assert apart.figure.xy[136:, 0].min() > apart.figure.xy[:136, 0].max()

    path = write("timed.csv", "source,target,when\nA,B,0 h\nB,C,0 h\nA,B,2/3 h\nB,D,2/3 h\n")
    cli("conditions", path, "--split-by", "when", "-o", "all.svg", "-o", "at {condition}.tsv")
    early, late = (pd.read_csv(f"at {when}.tsv", sep="\t", index_col=0) for when in ("0 h", "2_3 h"))
    assert early.loc[["A", "B"]].equals(late.loc[["A", "B"]]) and "2/3 h" in Path("all.svg").read_text()


@given(networks(40), st.integers(0, 100))
def test_nodes_of_their_own_sizes_never_overlap(network, seed):
    sizes = np.random.default_rng(seed).lognormal(3.5, 1.2, network.node_count).clip(1, 10_000)
    result = cytolayout.layout(with_column(network, width=sizes), size_by="width")
    assert result.scene.marks.sizes[:, 0].tolist() == sizes.tolist()
    assert (pdist(result.xy, "chebyshev") >= pdist(sizes[:, None], lambda a, b: (a[0] + b[0]) / 2)).all()


def test_a_size_must_be_pixels(core):
    with pytest.raises(CytolayoutError, match=r"widths from 1 to 10,000 pixels.*0\.5"):
        cytolayout.layout(with_column(core, score=np.full(core.node_count, 0.5)), size_by="score")


@pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGINT")
def test_ctrl_c_gets_through_a_kernel_that_would_never_end(write):
    script = """
import numba, networkx, signal, cytolayout
from cytolayout.layouts import Strategy

signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background jobs inherit "ignore"

@numba.njit("float64(float64)", nogil=True)
def endless(x):
    while x != 0.123:
        x = (3.9 * x * (1 - x))
    return x

def stuck(network, options, seed):
    print("started", flush=True)
    endless(0.5)

cytolayout.layout(networkx.path_graph(110_000), Strategy("stuck", "", stuck))
"""
    with subprocess.Popen(
        [sys.executable, write("stuck.py", script)], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as run:
        try:
            assert run.stdout.readline() == b"started\n"
            time.sleep(0.2)
            run.send_signal(signal.SIGINT)
            assert b"KeyboardInterrupt" in run.communicate(timeout=60)[1]
        finally:
            run.kill()
