import copy
import pickle

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import cytolayout
from cytolayout import Network
from cytolayout.networks import InputError
from cytolayout.networks.algorithms.triangles import clustering, shared_neighbours
from cytolayout.networks.columns import cells_of, kind_of, make_column

from support.helpers import edge_list, networks


def simple(network):
    graph = nx.Graph(network.to_networkx())
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph


@given(networks())
def test_simple_graph_agrees_with_networkx(network):
    graph, adjacency = simple(network), network.adjacency
    assert set(zip(adjacency.owners, adjacency.neighbours, strict=True)) == set(graph.to_directed().edges)
    assert len(network.distinct_edges()) == graph.number_of_edges()
    components = sorted(nx.connected_components(graph), key=lambda nodes: (-len(nodes), min(nodes)))
    assert [set(np.flatnonzero(adjacency.components == n)) for n in range(len(components))] == components
    assert set(network.largest_component().node_keys) == components[0]


@given(networks())
def test_triangles_agree_with_networkx(network):
    graph, adjacency = simple(network), network.adjacency
    pairs = zip(adjacency.owners, adjacency.neighbours, strict=True)
    assert shared_neighbours(adjacency).tolist() == [len(nx.common_neighbors(graph, *pair)) for pair in pairs]
    assert clustering(adjacency) == pytest.approx(list(nx.clustering(graph).values()))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_round_trip(kind):
    graph = kind([(1, 2, {"w": 0.5}), (1, 2, {"w": 2.0}), (2, 2, {}), ((0, 0), "1", {"tags": ["a"]})])
    graph.add_node("alone", size=3)
    before = copy.deepcopy(graph)
    back = cytolayout.read(graph).to_networkx()
    assert type(back) is kind
    assert nx.utils.graphs_equal(graph, before)
    assert dict(back.nodes(data=True)) == dict(graph.nodes(data=True))
    assert list(back.edges(data=True)) == list(graph.edges(data=True))


def test_results_are_keyed_by_the_callers_nodes():
    graph = nx.Graph([(1, "1"), ("1", (2, 3))])
    result = cytolayout.layout(graph)
    assert list(result) == [1, "1", (2, 3)]
    assert list(result.network.names) == ["1", "1 (2)", "(2, 3)"]
    nx.draw(graph, pos=result)


def test_a_network_cannot_be_changed_and_survives_pickling():
    weights = np.array([1.0])
    network = Network.from_edges(["AB"], edge_columns={"w": weights})
    weights[0] = 5
    with pytest.raises(ValueError, match="read-only"):
        network.sources[0] = 1
    with pytest.raises(TypeError):
        network.edge_columns["x"] = weights
    again = pickle.loads(pickle.dumps(network))
    assert edge_list(again) == [("A", "B")]
    assert again.edge_columns["w"].tolist() == [1.0]


@pytest.mark.parametrize(
    ("values", "kind", "cells"),
    [
        ([1, None, 3], "integer", [1, None, 3]),
        ([1, 2.5, float("nan")], "number", [1.0, 2.5, None]),
        ([True, None], "boolean", [True, None]),
        ([1, "a", True], "text", ["1", "a", "True"]),
        ([[1, 2.5], 3, None, ()], "list", [[1.0, 2.5], [3.0], None, []]),
        ([np.int8(4), 2**70], "text", ["4", str(2**70)]),
    ],
)
def test_a_column_has_one_type(values, kind, cells):
    column = make_column(values)
    assert (kind_of(column), cells_of(column)) == (kind, cells)


def test_inconsistent_parts_are_refused():
    with pytest.raises(InputError, match="index from 0 to 0"):
        Network(np.array(["A"]), np.array([0]), np.array([1]))
    with pytest.raises(InputError, match="needs 1"):
        Network.from_edges(["AB"], edge_columns={"w": np.zeros(2)})
    with pytest.raises(InputError, match="Cannot read a float"):
        cytolayout.read(1.5)
