import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import cytolayout
from cytolayout import Network
from cytolayout.evaluation.metrics import readability
from cytolayout.evaluation.metrics.go_score import Trace

from support.helpers import networks

SQUARE = Network.from_edges([(0, 1), (1, 2), (2, 3), (3, 0)]).adjacency


def score(lengths, similarity):
    return Trace.of(np.array(lengths, float), np.array(similarity, float)).score


def test_the_score_by_hand():
    assert score([1, 2, 3], [1, 0.5, 0]) == pytest.approx(1)
    assert score([3, 2, 1], [1, 0.5, 0]) == pytest.approx(-1)
    assert score([2, 1, 3], [1, 0.5, 0]) == pytest.approx(0.25 / 0.75)
    assert score([1, 1, 3], [1, 0.5, 0]) == pytest.approx(0.5 / 0.75)
    assert score([1, 1 + 1e-13, 1], [1, 0.5, 0]) == pytest.approx(0)
    assert math.isnan(score([1, 2], [0.3, 0.3]))
    assert math.isnan(score([], []))


def test_readability_of_a_square_and_a_bow_tie():
    square, bow_tie = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]), np.array([(0, 0), (1, 1), (1, 0), (0, 1)])
    assert [readability.stress(SQUARE, xy) for xy in (square, bow_tie)] == pytest.approx([0.022876, 0.128960], abs=1e-6)
    assert [readability.neighbourhood(SQUARE, xy) for xy in (square, bow_tie)] == pytest.approx([1, 1 / 3])
    assert readability.crowding(square) == 0
    assert readability.stress(SQUARE, np.zeros((4, 2))) == readability.crowding(np.zeros((4, 2))) == 1


@given(networks(max_nodes=90), st.integers(0, 99), st.floats(0, 6))
def test_readability_agrees_with_its_definitions_and_ignores_rotation(network, seed, angle):
    count, graph = network.node_count, nx.Graph(network.to_networkx())
    xy = np.random.default_rng(seed).integers(0, 12, (count, 2)).astype(float)  # a coarse grid, for ties
    apart = np.sqrt(((xy[:, None] - xy) ** 2).sum(axis=2))
    ratios = np.array([apart[a, b] / d for a, hops in nx.shortest_path_length(graph) for b, d in hops.items() if d])
    assume(ratios.any())
    jaccard = []
    for node in graph:
        if linked := set(graph[node]) - {node}:
            nearest = set(sorted(set(graph) - {node}, key=lambda n: (apart[node, n], n))[: len(linked)])
            jaccard.append(len(linked & nearest) / len(linked | nearest))
    crowded = np.sort(apart, axis=1)[:, 1] < 0.2 * np.ptp(xy, axis=0).max() / math.sqrt(count)

    turned = 7 * xy @ np.array([[math.cos(angle), math.sin(angle)], [math.sin(angle), -math.cos(angle)]]) + 3
    expected_stress = 1 - ratios.sum() ** 2 / (len(ratios) * (ratios**2).sum())
    assert readability.stress(network.adjacency, turned) == pytest.approx(expected_stress, abs=1e-9)
    assert readability.neighbourhood(network.adjacency, turned) == pytest.approx(np.mean(jaccard))
    assert readability.crowding(xy) == pytest.approx(crowded.mean())


def test_sampled_stress_is_close_and_declared(monkeypatch):
    layout = cytolayout.layout("human-ppi")
    exact = cytolayout.evaluate(layout)
    monkeypatch.setattr(readability, "EXACT_STRESS_NODES", 2000)
    sampled = cytolayout.evaluate(layout)
    assert sampled.stress == pytest.approx(exact.stress, abs=0.005)
    assert "stress_sampled_from" in sampled.settings.keys() - exact.settings.keys()
