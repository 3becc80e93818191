"""The map score and set recall, against their definitions written out plainly and an independent implementation."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

import cytolayout
from cytolayout import CytolayoutError, Layout, Network
from cytolayout.datasets import CATALOGUE
from cytolayout.evaluation.go.cache import load_corpus
from cytolayout.evaluation.go.similarity import gene_similarity
from cytolayout.evaluation.go.similarity_table import SimilarityTable
from cytolayout.evaluation.metrics import map_score as scoring
from cytolayout.evaluation.settings import COMBINATIONS, MEASURES, ScoreSettings

from support.helpers import gaf, obo

GO = {"obo": "go-2019", "annotations": "human-2019"}


@pytest.fixture(scope="module")
def corpus():
    return load_corpus(CATALOGUE["go-2019"].path(), CATALOGUE["human-2019"].path())


@pytest.fixture(scope="module")
def genes(corpus):
    found = corpus.find_genes(cytolayout.read("human-ppi-core").node_labels)
    return found[found >= 0]


def all_pairs(corpus, genes, *method):
    return gene_similarity(corpus, genes.repeat(len(genes)), np.tile(genes, len(genes)), *method).reshape(
        len(genes), -1
    )


def plain_map_score(xy, similarity):
    others = ~np.eye(len(xy), dtype=bool)
    similarity, distances = (table[others].reshape(len(xy), -1) for table in (similarity, cdist(xy, xy)))
    drawn, best = np.take_along_axis(similarity, distances.argsort(), 1), -np.sort(-similarity)
    ranks = range(1, min(50, len(xy) - 1) + 1)
    found, ideal = (sum((table[:, :k].mean() - similarity.mean()) / k for k in ranks) for table in (drawn, best))
    return found / ideal


@pytest.mark.parametrize("measure", MEASURES)
def test_the_table_has_the_similarity_of_each_pair(corpus, genes, measure):
    some, rows = np.r_[genes[:24], genes[0]], np.array([24, 3, 7])
    for combine in COMBINATIONS:
        found = SimilarityTable(corpus, some, measure, combine).rows(rows)
        assert found == pytest.approx(all_pairs(corpus, some, measure, combine)[rows], abs=1e-4)


@pytest.mark.parametrize(("count", "whole_table"), [(3, 99), (20, 99), (70, 99), (69, 0)])
def test_the_map_score_follows_its_definition(corpus, genes, count, whole_table, monkeypatch):
    monkeypatch.setattr(scoring, "_WHOLE_TABLE", whole_table)
    xy = np.random.default_rng(count).random((count + 2, 2))
    found = scoring.map_score(xy, np.r_[-1, -2, genes[:count]], corpus, ScoreSettings())
    assert found.value == pytest.approx(plain_map_score(xy[2:], all_pairs(corpus, genes[:count])), abs=1e-5)
    assert (found.low < found.value < found.high) == (count >= 30)


def test_the_interval_of_a_random_drawing_mostly_holds_zero(corpus, genes):
    drawings = np.random.default_rng(0).random((100, 200, 2))
    found = [scoring.map_score(xy, genes[:200], corpus, ScoreSettings()) for xy in drawings]
    assert 88 <= sum(low < 0 < high for _, low, high in found) < 100


def test_a_large_network_is_sampled(corpus, genes, monkeypatch):
    layout = cytolayout.layout("human-ppi-core")
    exact = cytolayout.evaluate(layout, **GO)
    for module in ("nearest_neighbours", "evaluate"):
        monkeypatch.setattr(f"cytolayout.evaluation.metrics.{module}.MOST_NODES", 300)
    monkeypatch.setattr(scoring, "_WHOLE_TABLE", 0)
    monkeypatch.setattr(scoring, "_limits_of", {})
    sampled = cytolayout.evaluate(layout, **GO)
    assert sampled.settings["map_score_sampled_from"] == 300 and "map_score_sampled_from" not in exact.settings
    assert sampled.map_score != exact.map_score and sampled.map_score_low < exact.map_score < sampled.map_score_high


def test_neither_edges_nor_the_order_of_the_file_count(write):
    names = [f"g{n}" for n in range(240)]
    terms = [f"GO:00001{n // 60}" for n in range(240)]
    files = {"obo": write("go.obo", obo(**dict.fromkeys(terms, "")))}
    files["annotations"] = write("go.gaf", gaf(*map(" ".join, zip(names, terms, strict=True))))
    sets = {first: names[first : first + 60] for first in range(0, 240, 60)}
    network = Network.from_edges([], nodes=names)
    islands = np.arange(240)[:, None] // 60 * 1e4 + np.random.default_rng(0).random((240, 2))
    ideal, piled = (
        cytolayout.evaluate(Layout(network, xy), gene_sets=sets, **files) for xy in (islands, np.full((240, 2), 1e9))
    )
    assert (ideal.map_score, ideal.set_recall) == pytest.approx((1, 1))
    assert (piled.map_score, piled.set_recall) == pytest.approx((0, 59 / 239), abs=0.06)


def test_set_recall_by_hand(cli, write):
    """Each of a, b and c has x among its two nearest, so their set has a half; that of p, q and r is whole."""
    places = {"a": 0, "b": 100, "x": 250, "c": 420, "p": 5000, "q": 5100, "r": 5250, "lost": ""}
    network = write("net.tsv", "".join(f"a\t{name}\n" for name in list(places)[1:]))
    positions = write("xy.tsv", "node\tx\ty\n" + "".join(f"{n}\t{x}\t0\n" for n, x in places.items() if x != ""))
    sets = write("sets.gmt", "one\t\tA\tB\tC\nagain\t\ta\tb\tc\tlost\tz\ntwo\t\tp\tq\tr\tr\nsmall\t\tp\tq\tz\n")
    command = ["evaluate", network, "--positions", positions, "--gene-sets", sets]
    found = json.loads(cli(*command, "--json").stdout)
    assert (found["set_recall"], found["sets_scored"], found["map_score"]) == (pytest.approx(0.75), 2, None)
    run = cli(*command)
    assert run.stdout.split()[:3] == ["Set", "recall", "0.750"] and f"Only 3 sets of {sets}" in run.stderr


def test_sets_with_other_names_are_refused_or_translated(write):
    layout = cytolayout.layout(nx.relabel_nodes(nx.ring_of_cliques(6, 5), "n{}".format))
    sets = {first: [f"G{first + n}" for n in range(5)] for first in range(0, 30, 5)}
    with pytest.raises(CytolayoutError, match=r"No gene of the gene sets is a node. Nodes: 'n0.*G0.*id_map"):
        cytolayout.evaluate(layout, gene_sets=sets)
    id_map = write("ids.tsv", "".join(f"n{n}\tG{n}\n" for n in range(30)))
    found = cytolayout.evaluate(layout, gene_sets=sets, id_map=id_map)
    assert found.sets_scored == 6 and found.set_recall_low <= found.set_recall <= found.set_recall_high <= 1
    as_nodes = {first: [gene.replace("G", "n") for gene in genes] for first, genes in sets.items()}
    assert found.set_recall == cytolayout.evaluate(layout, gene_sets=as_nodes).set_recall > 0.7
    with pytest.raises(CytolayoutError, match="a list of genes for each set"):
        cytolayout.evaluate(layout, gene_sets={"one": "n1,n2,n3"})


def test_both_agree_with_the_independent_implementation(reference):
    go = reference / "data/go"
    files = {"obo": go / "gene_ontology.2012-01.obo.gz", "annotations": go / "gene_association.sgd.2011-12.gaf.gz"}
    for row in pd.read_csv(reference / "scores/expected-maps.tsv", sep="\t").itertuples():
        network = cytolayout.read(reference / f"data/yeast/{row.network}.tsv", largest_component=True)
        layout = cytolayout.load(reference / f"scores/{row.network}.sfdp.tsv", network)
        found = cytolayout.evaluate(layout, gene_sets=reference / "data/maps/yeast-complexes.gmt", **files)
        assert (found.map_score, found.set_recall) == pytest.approx((row.map_score, row.set_recall), abs=0.0005)
