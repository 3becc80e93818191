"""Each kernel of the engine against a slow, plain version."""

import networkx as nx
import numpy as np
import pytest
from helpers import networks
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import pdist

import cytolayout
from cytolayout.layouts.multilevel import coarsening, repulsion
from cytolayout.layouts.multilevel.packing import pack
from cytolayout.layouts.multilevel.separation import separate
from cytolayout.layouts.multilevel.springs import Motion
from cytolayout.networks.contraction import compact, contract
from cytolayout.networks.modules import find_modules


def graph_of(nx_graph):
    return cytolayout.read(nx_graph).adjacency


def all_pairs_push(xy, charge, reach=np.inf):
    apart = xy[:, None].astype(float) - xy
    squared = (apart**2).sum(axis=2)
    np.fill_diagonal(squared, np.inf)
    return (apart * np.where(squared < reach**2, charge / squared, 0)[..., None]).sum(axis=1)


@pytest.mark.parametrize("size", [2, 16, 17, 64, 65, 2500])
@pytest.mark.parametrize("reach", [np.inf, 3.0])
def test_repulsion_is_close_to_the_sum_over_all_pairs(size, reach):
    rng = np.random.default_rng(size)
    xy = (rng.normal(size=(size, 2)) + 4 * rng.integers(0, 3, (size, 2))).astype(np.float32)
    charge = rng.uniform(1, 5, size).astype(np.float32)
    exact = all_pairs_push(xy, charge, reach)
    error = np.linalg.norm(repulsion.Repulsion(charge, reach)(xy) - exact)
    assert error <= (1e-5 if size <= repulsion.LEAF else 0.03 if reach == np.inf else 0.12) * np.linalg.norm(exact)


def test_an_old_order_costs_no_accuracy():
    rng = np.random.default_rng(0)
    push = repulsion.Repulsion(np.ones(500))
    push(rng.random((500, 2), np.float32))
    xy = rng.random((500, 2), np.float32)
    exact = all_pairs_push(xy, 1)
    assert np.linalg.norm(push(xy) - exact) < 0.03 * np.linalg.norm(exact)


def test_the_curve_steps_between_neighbouring_cells():
    grid = np.array([(x, y) for x in range(16) for y in range(16)], np.float32)
    assert (np.abs(np.diff(grid[repulsion.curve_order(grid)], axis=0)).sum(axis=1) == 1).all()


def test_a_step_follows_the_springs():
    graph = graph_of(nx.karate_club_graph())
    xy = np.random.default_rng(0).random((34, 2), np.float32)
    motion = Motion(graph, xy, momentum=0, agility=1)
    motion.step(np.zeros_like(xy), np.ones(34, np.float32), 0, np.inf)
    apart = xy - xy[:, None]
    pull = graph.matrix().toarray() * np.linalg.norm(apart, axis=2)
    expected = (pull[..., None] * apart).sum(axis=1) / (2 * pull.sum(axis=1, keepdims=True))
    assert motion.xy - xy == pytest.approx(expected, abs=1e-6)


@given(networks(), st.integers(0, 99))
def test_contraction_is_a_matrix_product(network, seed):
    graph = network.adjacency
    groups, count = compact(np.random.default_rng(seed).integers(0, graph.size, graph.size) // 2)
    member = np.eye(count)[groups]
    expected = member.T @ graph.matrix().toarray() @ member
    np.fill_diagonal(expected, 0)
    assert np.array_equal(contract(graph, groups, count).matrix().toarray(), expected)


class InOrder:
    permutation = staticmethod(np.arange)


def test_matching_takes_the_lightest_neighbour():
    graph = graph_of(nx.Graph([(0, 1), (0, 2), (1, 3), (1, 4), (3, 4), (4, 5)]))
    level = coarsening.Level(graph, np.array([1, 1, 2, 1, 1, 1], np.float32), np.ones(6), np.zeros(6))
    assert coarsening.match_lightest(level, InOrder, by_degree=False).tolist() == [0, 0, 2, 3, 3, 5]
    assert coarsening.match_lightest(level, InOrder, by_degree=True).tolist() == [0, 1, 0, 1, 4, 4]


@pytest.mark.parametrize("graph", [nx.star_graph(5000), nx.path_graph(5000), nx.barabasi_albert_graph(5000, 1, 0)])
def test_matching_reaches_two_nodes_in_few_levels(graph):
    def grouping(level, rng):
        return coarsening.match_lightest(level, rng, by_degree=True)

    levels, parents = coarsening.hierarchy(coarsening.Level.finest(graph_of(graph)), grouping, np.random.default_rng(0))
    assert levels[-1].graph.size == 2
    assert len(levels) <= 30
    assert levels[-1].mass.sum() == len(graph)
    assert max(np.bincount(groups).max() for groups in parents) == 2


@pytest.mark.parametrize("graph", [nx.les_miserables_graph(), nx.powerlaw_cluster_graph(600, 3, 0.5, seed=1)])
def test_modules_are_as_good_as_those_of_networkx(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    modules = find_modules(graph_of(graph), np.random.default_rng(0))
    ours = [set(np.flatnonzero(modules == module)) for module in set(modules)]
    theirs = nx.community.louvain_communities(graph, weight=None, seed=0)
    assert nx.community.modularity(graph, ours, None) > nx.community.modularity(graph, theirs, None) - 0.02


@given(st.integers(2, 300), st.sampled_from([0, 0.01, 1, 10]), st.integers(0, 99))
def test_separation_leaves_no_overlap(count, spread, seed):
    xy = np.random.default_rng(seed).normal(size=(count, 2)) * spread
    assert pdist(separate(xy, 1.0)).min() >= 1


def test_p04_coincident_nodes_are_parted():
    for start in ([(-1, 0), (0, 0), (1, 0)], [(0, 0)] * 3):
        xy = np.array(start, np.float32)
        assert np.isfinite(repulsion.Repulsion(np.ones(3))(xy)).all()
        assert pdist(separate(xy, 0.5)).min() >= 0.5


@given(st.lists(st.integers(1, 9), min_size=2, max_size=25), st.integers(0, 99))
def test_packed_boxes_do_not_meet(sizes, seed):
    rng, sizes = np.random.default_rng(seed), np.array(sorted(sizes, reverse=True))
    xy = np.vstack([rng.random((size, 2)) * rng.uniform(1, 900, 2) for size in sizes])
    parts = np.split(pack(xy, sizes, 50), np.cumsum(sizes)[:-1])
    for number, part in enumerate(parts):
        for other in parts[:number]:
            assert max(*(part.min(axis=0) - other.max(axis=0)), *(other.min(axis=0) - part.max(axis=0))) >= 50
