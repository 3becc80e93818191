"""Every node measure against networkx."""

from itertools import chain

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cytolayout
from cytolayout import Network
from cytolayout.networks.algorithms import centrality
from cytolayout.networks.algorithms.measures import MEASURES, Measures

from support.helpers import networks


def expected_measures(network):
    whole = network.to_networkx()
    graph = (nx.DiGraph if network.directed else nx.Graph)(whole)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    plain, cuts = nx.Graph(graph), set(nx.articulation_points(nx.Graph(graph)))
    hops = {node: [d for d in found.values() if d] for node, found in nx.shortest_path_length(graph)}
    incoming, outgoing = (whole.in_degree, whole.out_degree) if network.directed else (whole.degree, whole.degree)

    def overlap(node):
        shares = [
            (len(nx.common_neighbors(plain, node, n)) + 1) / min(len(plain[node]), len(plain[n])) for n in plain[node]
        ]
        return np.mean(shares or 0)

    per_node = {
        "degree": whole.degree,
        "in-degree": incoming,
        "out-degree": outgoing,
        "flow": lambda node: outgoing(node) - incoming(node),
        "betweenness": nx.betweenness_centrality(graph, normalized=False).get,
        "betweenness-fraction": nx.betweenness_centrality(graph).get,
        "closeness": lambda node: np.mean(hops[node] or 0),
        "inverse-closeness": nx.closeness_centrality(
            graph.reverse() if network.directed else graph, wf_improved=False
        ).get,
        "eccentricity": lambda node: max(hops[node], default=0),
        "pagerank": nx.pagerank(graph, tol=1e-12, max_iter=1000).get,
        "clustering": nx.clustering(plain).get,
        "topological-overlap": overlap,
        "cut-vertex": lambda node: node in cuts,
        "branching": lambda node: len(nx.descendants_at_distance(plain, node, 2)) / max(len(plain[node]), 1),
        "reachability": lambda node: len(nx.ancestors(graph, node)),
        "core": nx.core_number(plain).get,
    }
    return {name: [float(value(node)) for node in graph] for name, value in per_node.items()}


@given(networks(), st.booleans())
def test_measures_agree_with_networkx(network, directed):
    network = cytolayout.read(network, directed=directed)
    measures = Measures(network)
    for name, expected in expected_measures(network).items():
        assert measures[name] == pytest.approx(expected, abs=1e-7), name
    strong = nx.strongly_connected_components(network.to_networkx().to_directed())
    found = measures["strong-component"]
    assert {frozenset(np.flatnonzero(found == number)) for number in found} == set(map(frozenset, strong))


@pytest.mark.parametrize("graph", [nx.karate_club_graph(), nx.balanced_tree(2, 4)])
def test_eigenvector_agrees_with_networkx(graph):
    expected = list(nx.eigenvector_centrality_numpy(graph).values())
    assert Measures(cytolayout.read(graph))["eigenvector"] == pytest.approx(expected, abs=1e-7)


def test_types_modules_names_and_attributes():
    network = Network.from_edges(["AB", "BC", "DD"], nodes="E", directed=True, node_columns={"degree": np.arange(5)})
    measures = Measures(network)
    assert list(measures["Type"]) == [None, "source", "hub", "sink", "hub"]
    assert list(measures["module"]) == [2, 1, 1, 1, 3]
    assert (list(measures["$degree"]), list(measures["deg"])) == ([0, 1, 2, 3, 4], [0, 1, 2, 1, 2])


def test_an_empty_network_has_every_measure():
    measures = Measures(Network.from_edges([]))
    assert list(chain.from_iterable(measures[name] for name in MEASURES)) == []


@pytest.mark.parametrize("name", ["betweenness", "closeness", "reachability", "branching"])
def test_a_sampled_measure_is_close_and_says_so(name, monkeypatch, caplog):
    graph = nx.scale_free_graph(600, seed=0) if name == "reachability" else nx.barabasi_albert_graph(600, 8, seed=0)
    exact = Measures(cytolayout.read(graph))[name]
    monkeypatch.setattr(centrality, "STEP_BUDGET", 1000)
    monkeypatch.setattr(centrality, "FEWEST_ORIGINS", 300)
    sampled = Measures(cytolayout.read(graph))[name]
    assert "from a sample of 300 of the 600 nodes" in caplog.text
    assert np.corrcoef(exact, sampled)[0, 1] > 0.95
    assert sampled.mean() == pytest.approx(exact.mean(), rel=0.1)
