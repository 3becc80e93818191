"""The steps that turn the default layout into a map, and the size and shape of small networks."""

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import cdist

import cytolayout
from cytolayout.datasets import DEMO_ANNOTATIONS, DEMO_ONTOLOGY
from cytolayout.layouts.multilevel.finish.close_packing import close_places
from cytolayout.layouts.multilevel.refine import kin
from cytolayout.layouts.multilevel.refine.rounds import CONTACT, Forces
from cytolayout.scene.crossings import crossings
from cytolayout.scene.primitives import NODE_SIZE

from support.helpers import squares_overlap


def sides(graph, **options):
    """Width and height, in node widths over sqrt(n)."""
    xy = cytolayout.layout(graph, **options).xy
    assert not squares_overlap(xy)
    return (np.ptp(xy, axis=0) / NODE_SIZE + 1) / np.sqrt(len(xy))


def test_the_forces_are_those_of_all_pairs():
    graph, rng = cytolayout.read(nx.gnm_random_graph(600, 1800, seed=0)).adjacency, np.random.default_rng(0)
    xy, radii = rng.normal(0, 8, (600, 2)).astype(np.float32), rng.uniform(0.2, 0.6, 600).astype(np.float32)
    pull, stiffness, push, shift = Forces(graph, xy).on_discs(radii, 8.0)

    points = xy[:, 0] + 1j * xy[:, 1].astype(float)
    apart, touching = points[:, None] - points, radii[:, None] + radii
    distance = np.abs(apart) + np.diag(np.full(600, np.inf))
    q = 1 / (1 + distance**2)
    holds = graph.matrix().toarray() * q
    assert stiffness == pytest.approx(holds.sum(axis=1), abs=1e-5)
    assert pull == pytest.approx(-(holds * (1 - CONTACT * touching / distance).clip(0) * apart).sum(axis=1), abs=1e-4)
    assert shift == pytest.approx(((touching / distance - 1).clip(0) * radii / touching * apart).sum(axis=1), abs=1e-4)
    exact = (q**2 * apart).sum(axis=1) / q.sum(axis=1).mean()
    assert np.abs(push - exact).mean() < 0.05 * np.abs(exact).mean()


def test_kin_are_the_nodes_with_the_most_alike_partners():
    graph = cytolayout.read(nx.connected_watts_strogatz_graph(80, 8, 0.4, seed=0)).adjacency
    links = graph.matrix().toarray().astype(float)
    profiles = links / np.sqrt(np.outer(links.sum(axis=1), links.sum(axis=1)))
    profiles = profiles / np.linalg.norm(profiles, axis=1, keepdims=True) + kin.OWN_PART * np.eye(80)
    cosines = 1 - cdist(profiles, profiles, "cosine") - np.eye(80)

    found = kin.find_kin(graph, np.random.default_rng(0).normal(size=(80, 2)).astype(np.float32)).toarray()
    in_order = np.take_along_axis(cosines, np.argsort(-found, axis=1), axis=1)[:, : kin.KIN]
    assert in_order == pytest.approx(-np.sort(-cosines, axis=1)[:, : kin.KIN], rel=3 * kin.FAR_DISCOUNT)


def test_refining_raises_the_map_score():
    refined, plain = (
        cytolayout.evaluate(
            cytolayout.layout("human-ppi-core", refine=refine), obo=DEMO_ONTOLOGY, annotations=DEMO_ANNOTATIONS
        )
        for refine in (True, False)
    )
    assert refined.map_score > plain.map_score + 0.01
    assert refined.neighbourhood > plain.neighbourhood + 0.2
    assert refined.crowding == 0


@pytest.mark.parametrize(
    "graph",
    [
        nx.karate_club_graph(),
        nx.lollipop_graph(12, 6),
        nx.star_graph(200),
        nx.gnm_random_graph(300, 240, seed=0),
        nx.powerlaw_cluster_graph(1000, 3, 0.6, seed=0),
        nx.disjoint_union_all([nx.complete_graph(size) for size in range(1, 14)]),
    ],
    ids=str,
)
def test_a_small_network_suits_a_page(graph):
    width, height = sides(graph)
    assert max(width, height) <= 4
    assert 0.7 < width / height < 1.6


def test_a_handful_of_nodes_is_held_to_its_size_too():
    graphs = [*map(nx.path_graph, range(2, 12)), *nx.graph_atlas_g()[400::60]]
    graphs += [nx.random_labeled_tree(count, seed=0) for count in range(6, 14)]
    assert max(sides(graph).max() for graph in graphs) <= 4


@pytest.mark.parametrize(
    "tree", [nx.balanced_tree(3, 4), nx.balanced_tree(10, 2), nx.barabasi_albert_graph(150, 1, seed=2)], ids=str
)
def test_a_small_tree_has_no_crossings(tree):
    for seed in range(3):
        result = cytolayout.layout(tree, seed=seed)
        assert crossings(result.xy, result.network.sources, result.network.targets) == 0
        assert not squares_overlap(result.xy)


def test_small_boxes_fill_the_holes_between_large_ones():
    boxes = np.array([[10.0, 10], [7, 7], [5, 5], *[[2, 2]] * 10, *[[2, 1]] * 30])
    corners = close_places(boxes, np.full(len(boxes), 2))
    assert boxes.prod(axis=1).sum() > 0.88 * (corners + boxes).max(axis=0).prod()


def test_a_few_small_components_do_not_widen_a_large_one():
    boxes = np.array([[100.0, 100], *[[3, 1]] * 20])
    assert (close_places(boxes, np.full(len(boxes), 2)) + boxes).max(axis=0).tolist() == [100, 101]


def test_categories_gather_even_where_the_edges_ignore_them():
    tree, places = nx.random_labeled_tree(200, seed=0), np.random.default_rng(0).integers(3, size=200)
    nx.set_node_attributes(tree, {node: "abc"[place] for node, place in zip(tree, places, strict=True)}, "place")
    xy = cytolayout.layout(tree, guide_by="place").xy
    assert (places[cdist(xy, xy).argsort(axis=1)[:, 1]] == places).mean() > 0.9
