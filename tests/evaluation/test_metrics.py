"""The similarity measures and the further figures, against goatools, hand calculations and plain versions."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest
from goatools.obo_parser import GODag
from goatools.semantic import TermCounts, resnik_sim
from goatools.semsim.termwise.wang import SsWang
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import cytolayout
from cytolayout.evaluation.go.cache import load_corpus
from cytolayout.evaluation.go.similarity import gene_similarity, term_similarity
from cytolayout.evaluation.metrics import nearest_neighbours, readability, uncertainty
from cytolayout.evaluation.metrics.go_score import Trace
from cytolayout.evaluation.settings import ScoreSettings
from cytolayout.scene import crossings

from support.helpers import ROOT_TERM, gaf, networks, obo

LN2, LN4, LN8 = map(math.log, (2, 4, 8))


@pytest.fixture
def small(write):
    """Of eight genes, four are below A, two below A1, and one at A2, which is part of A."""
    ontology = obo(A="", B="", A1="is_a: A", A2="relationship: part_of A\nis_a: B")
    rows = ["g1 A1", "g2 A1", "g3 A2", "g4 A", "g5 B", "g6 B", "g7 B", "g8 B", "g1 B", "g2 B", "g4 B IMP"]
    return lambda **settings: load_corpus(
        write("go.obo", ontology), write("go.gaf", gaf(*rows)), ScoreSettings(**settings)
    )


@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        ("resnik", LN2),
        ("lin", 2 / 5),
        ("jiang-conrath", 1 / (1 + LN4 + LN8 - 2 * LN2)),
        ("relevance", 2 / 5 * (1 - 1 / 2)),
        # A1 has itself 1, A 0.8 and the root 0.64. A2 has itself 1, A 0.6, B 0.8 and the root 0.64.
        ("wang", (0.8 + 0.6 + 0.64 + 0.64) / (2.44 + 3.04)),
    ],
)
def test_term_measures_by_hand(small, measure, expected):
    assert term_similarity(small(), "A1", "A2", measure) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("measure", "combine", "expected"),
    [
        ("lin", "bma", (0.2 + 0.4) / 2),  # g1's terms A1 and B have 0.4 and 0 with g3's A2
        ("lin", "bma-pooled", (0.4 + 0 + 0.4) / 3),
        ("lin", "bma-best", 0.4),
        ("lin", "max", 0.4),
        ("lin", "mean", 0.2),
        ("simgic", "bma", LN2 / (LN2 + LN4 + LN8)),
    ],
)
def test_gene_measures_by_hand(small, measure, combine, expected):
    corpus = small()
    genes = corpus.find_genes(["g1", "g3"])
    assert gene_similarity(corpus, genes, genes[::-1], measure, combine) == pytest.approx([expected] * 2)


def test_only_some_evidence(small):
    assert small(only_evidence="imp").facts["genes"] == 1


@pytest.mark.parametrize("seed", range(3))
def test_measures_agree_with_goatools(write, seed):
    """Its Resnik follows is_a alone, so part_of is there for Wang only."""
    rng = np.random.default_rng(seed)
    ids = [ROOT_TERM, *(f"GO:{number:07}" for number in range(1, 25))]
    parents = {n: set(rng.integers(0, n, 2)) for n in range(1, 25)}
    genes = {f"g{n}": {ids[n], *rng.choice(ids[1:], 2)} for n in range(1, 25)}
    annotations = write("go.gaf", gaf(*(f"{gene} {term}" for gene, terms in genes.items() for term in terms)))
    pairs = rng.choice(ids[1:], (60, 2))

    plain = write("go.obo", obo(**{ids[n]: "\n".join(f"is_a: {ids[p]}" for p in own) for n, own in parents.items()}))
    corpus, dag = load_corpus(plain, annotations), GODag("go.obo", prt=None)
    for first, second in pairs:
        expected = resnik_sim(first, second, dag, TermCounts(dag, genes))
        assert term_similarity(corpus, first, second, "resnik") == pytest.approx(expected)

    tags = ("is_a:", "relationship: part_of")
    mixed = obo(**{ids[n]: "\n".join(f"{tags[k]} {ids[p]}" for k, p in enumerate(own)) for n, own in parents.items()})
    corpus = load_corpus(write("mixed.obo", mixed), annotations)
    wang = SsWang(set(ids), GODag("mixed.obo", optional_attrs={"relationship"}, prt=None), {"part_of"})
    for first, second in pairs:
        assert term_similarity(corpus, first, second, "wang") == pytest.approx(wang.get_sim(first, second))


def noisy_edges(count, strength, seed=0):
    rng = np.random.default_rng(seed)
    similarity = rng.random(count).round(1)
    return (rng.random(count) - strength * similarity + 5).round(2), similarity


def test_the_interval_is_that_of_a_plain_bootstrap():
    lengths, similarity = noisy_edges(300, 0.4)
    resamples = np.random.default_rng(1).integers(300, size=(2000, 300))
    plain = np.percentile([Trace.of(lengths[own], similarity[own]).score for own in resamples], [2.5, 97.5])
    assert uncertainty.bootstrap_interval(lengths, similarity) == pytest.approx(plain, abs=0.02)
    lengths, similarity = noisy_edges(50_000, 0.4)
    low, high = uncertainty.bootstrap_interval(lengths, similarity)
    assert low < Trace.of(lengths, similarity).score < high < low + 0.03


@pytest.mark.parametrize("most_shuffled", [10_000, 0])
def test_p_values_are_those_of_plain_shuffling_and_even_under_chance(monkeypatch, most_shuffled):
    monkeypatch.setattr(uncertainty, "MOST_SHUFFLED_EDGES", most_shuffled)
    lengths, similarity = noisy_edges(200, 0.0)
    rng, found = np.random.default_rng(1), Trace.of(lengths, similarity).score
    plain = np.mean([Trace.of(lengths, rng.permutation(similarity)).score >= found for _ in range(3000)])
    assert 0.02 < plain < 0.98 and uncertainty.permutation_p_value(lengths, similarity) == pytest.approx(
        plain, abs=0.04
    )
    by_chance = [uncertainty.permutation_p_value(*noisy_edges(60, 0, seed)) for seed in range(60)]
    assert stats.kstest(by_chance, "uniform").pvalue > 0.01


@given(networks(12), st.integers(0, 1000))
def test_crossings_against_exact_arithmetic(network, seed):
    """On a coarse grid many edges touch or lie along each other, and those do not count."""
    xy, edges = np.random.default_rng(seed).integers(5, size=(network.node_count, 2)), network.distinct_edges()
    ends = [(xy[a], xy[b]) for a, b in zip(network.sources[edges], network.targets[edges], strict=True)]

    def parts(a, b, c, d):
        return math.prod((b - a)[0] * (p - a)[1] - (b - a)[1] * (p - a)[0] for p in (c, d)) < 0

    expected = sum(parts(*one, *other) and parts(*other, *one) for one, other in itertools.combinations(ends, 2))
    assert crossings.crossings(xy * 0.7 + 3, network.sources[edges], network.targets[edges]) == expected


def test_sampled_crossings_are_near_the_count(monkeypatch):
    network = cytolayout.read(nx.gnm_random_graph(500, 4001, seed=0))
    arguments = np.random.default_rng(0).random((500, 2)), network.sources, network.targets
    exact = crossings.crossings(*arguments)
    monkeypatch.setattr(crossings, "EXACT_EDGES", 100)
    assert exact != crossings.crossings(*arguments) == pytest.approx(exact, rel=0.01)


def test_the_bow_tie_has_the_published_figures():
    result = cytolayout.evaluate(cytolayout.Layout.from_positions(nx.cycle_graph(4), [(0, 0), (1, 1), (1, 0), (0, 1)]))
    assert (result.crossings, result.length_variation) == (1, pytest.approx(0.171573, abs=1e-6))
    assert math.isnan(readability.length_variation(np.zeros(0)))


def test_neighbour_similarity_needs_no_edges_and_ignores_the_order_of_ties():
    genes = np.repeat([0, 1, -1], 30)
    apart = np.random.default_rng(0).random((90, 2)) + 10 * genes[:, None]

    def same(first, second):
        return (first == second).astype(float)

    assert nearest_neighbours.neighbour_similarity(apart, genes, same) == (1, pytest.approx(29 / 59))
    assert nearest_neighbours.neighbour_similarity(np.zeros((90, 2)), genes, same)[0] == pytest.approx(0.5, abs=0.1)


def test_stability():
    one, other = np.random.default_rng(0).random((2, 500, 2))
    assert nearest_neighbours.stability(one, 3 * one[:, ::-1] + 1) == pytest.approx(1, abs=1e-3)
    assert nearest_neighbours.stability(one, other) == pytest.approx(10 / 499, abs=0.01)
