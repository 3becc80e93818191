"""Each kernel of the engine against a slow, plain version."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import pdist

import cytolayout
from cytolayout.layouts.multilevel import coarsening
from cytolayout.layouts.multilevel.finish.overlaps import separate
from cytolayout.layouts.multilevel.finish.packing import pack
from cytolayout.layouts.multilevel.forces import repulsion
from cytolayout.layouts.multilevel.forces.gravity import pulls_on
from cytolayout.layouts.multilevel.forces.hilbert import sort_along_curve
from cytolayout.layouts.multilevel.forces.motion import Motion
from cytolayout.networks.algorithms.contraction import compact, contract
from cytolayout.networks.algorithms.louvain import find_modules

from support.helpers import networks


def graph_of(nx_graph):
    return cytolayout.read(nx_graph).adjacency


def all_pairs_push(xy, charge, reach=np.inf):
    apart = xy[:, None].astype(float) - xy
    squared = (apart**2).sum(axis=2)
    np.fill_diagonal(squared, np.inf)
    return (apart * np.where(squared < reach**2, charge / squared, 0)[..., None]).sum(axis=1)


def tree_push(xy, charge, reach=np.inf, sorted_at=None):
    tree = repulsion.tree_of(charge, reach)
    repulsion.sort_bodies(tree, xy if sorted_at is None else sorted_at)
    repulsion.measure_cells(tree, xy)
    repulsion.push_leaves(0, tree.tiers[1], tree)
    return tree.push[tree.places]


@pytest.mark.parametrize("size", [2, 16, 17, 64, 65, 2500])
@pytest.mark.parametrize("reach", [np.inf, 3.0])
def test_repulsion_is_close_to_the_sum_over_all_pairs(size, reach):
    rng = np.random.default_rng(size)
    xy = (rng.normal(size=(size, 2)) + 4 * rng.integers(0, 3, (size, 2))).astype(np.float32)
    charge = rng.uniform(1, 5, size).astype(np.float32)
    exact = all_pairs_push(xy, charge, reach)
    error = np.linalg.norm(tree_push(xy, charge, reach) - exact)
    assert error <= (1e-5 if size <= repulsion.LEAF else 0.03 if reach == np.inf else 0.12) * np.linalg.norm(exact)


def test_an_old_order_costs_no_accuracy():
    earlier, xy = np.random.default_rng(0).random((2, 500, 2), np.float32)
    exact = all_pairs_push(xy, 1)
    assert np.linalg.norm(tree_push(xy, np.ones(500), sorted_at=earlier) - exact) < 0.03 * np.linalg.norm(exact)


@pytest.mark.parametrize("side", [16, 64, 256])
def test_the_curve_steps_between_neighbouring_cells(side):
    grid, order = np.indices((side, side), np.float32).reshape(2, -1).T.copy(), np.empty(side**2, np.int32)
    sort_along_curve(grid, order)
    assert (np.abs(np.diff(grid[order], axis=0)).sum(axis=1) == 1).all()


def test_a_step_follows_springs_repulsion_and_pulls():
    graph, rng = graph_of(nx.florentine_families_graph()), np.random.default_rng(0)
    xy, charge = rng.random((15, 2), np.float32), 1 + rng.random(15, np.float32)
    modules, pressure, gravity, cohesion = np.arange(15, dtype=np.int32) % 3, 50, 0.8, 2
    pulls = pulls_on(modules, pressure, gravity, cohesion)
    motion = Motion(graph, xy, repulsion.tree_of(charge), pulls, charge, momentum=0, agility=1)
    motion.run(np.array([np.inf]))

    apart = xy - xy[:, None]
    springs = graph.matrix().toarray() * np.linalg.norm(apart, axis=2)
    to_centre = np.average(xy, 0, charge) - xy
    to_module = np.array([np.average(xy, 0, charge * (modules == module)) for module in modules]) - xy
    unit = pressure / (charge @ (to_centre**2 + cohesion * to_module**2)).sum()
    field = all_pairs_push(xy, charge) + unit * gravity * (to_centre + cohesion * to_module)
    force = (springs[..., None] * apart).sum(axis=1) + charge[:, None] * field
    expected = force / (2 * springs.sum(axis=1) + charge * 1.5 * unit * (1 + cohesion))[:, None]
    assert motion.xy - xy == pytest.approx(expected, abs=1e-5)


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


def test_coincident_nodes_are_parted():
    for start in ([(-1, 0), (0, 0), (1, 0)], [(0, 0)] * 3):
        xy = np.array(start, np.float32)
        assert np.isfinite(tree_push(xy, np.ones(3))).all()
        assert pdist(separate(xy, 0.5)).min() >= 0.5


@given(st.lists(st.integers(1, 9), min_size=2, max_size=25), st.integers(0, 99), st.booleans())
def test_packed_boxes_do_not_meet(sizes, seed, closely):
    rng, sizes = np.random.default_rng(seed), np.array(sorted(sizes, reverse=True))
    xy = np.vstack([rng.random((size, 2)) * rng.uniform(1, 900, 2) for size in sizes])
    parts = np.split(pack(xy, sizes, 50, closely), np.cumsum(sizes)[:-1])
    for number, part in enumerate(parts):
        for other in parts[:number]:
            assert max(*(part.min(axis=0) - other.max(axis=0)), *(other.min(axis=0) - part.max(axis=0))) >= 50
