import gzip
import json
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from goatools.obo_parser import GODag
from goatools.semantic import TermCounts, lin_sim

import cytolayout
from cytolayout import CytolayoutError, Network
from cytolayout.evaluation.go import cache as go_cache
from cytolayout.evaluation.go.cache import annotation_summary, load_corpus
from cytolayout.evaluation.go.similarity import gene_similarity, term_similarity
from cytolayout.evaluation.settings import ScoreSettings

from support.helpers import ROOT_TERM, gaf, obo

TWO_TERMS = obo(A="", B="")


@pytest.fixture
def corpus_of(write):
    def load(ontology, annotations, **settings):
        return load_corpus(write("go.obo", ontology), write("go.gaf", annotations), ScoreSettings(**settings))

    return load


def similarity(corpus, first, second):
    return gene_similarity(corpus, corpus.find_genes([first]), corpus.find_genes([second]))[0]


def information(corpus, term):
    return corpus.information[corpus.term_ids.index(term)]


@pytest.mark.parametrize("seed", range(4))
def test_similarity_agrees_with_goatools_on_is_a(corpus_of, seed):
    rng = np.random.default_rng(seed)
    ids = [ROOT_TERM, *(f"GO:{number:07}" for number in range(1, 30))]
    ontology = obo(**{ids[n]: "\n".join(f"is_a: {ids[p]}" for p in set(rng.integers(0, n, 2))) for n in range(1, 30)})
    genes = {f"g{number}": set(rng.choice(ids[1:], rng.integers(1, 5))) for number in range(25)}
    corpus = corpus_of(ontology, gaf(*(f"{gene} {term}" for gene, terms in genes.items() for term in terms)))
    dag = GODag("go.obo", prt=None)
    counts = TermCounts(dag, genes)
    for first, second in rng.choice(list(genes), (40, 2)):
        table = np.array([[lin_sim(a, b, dag, counts) or 0 for b in genes[second]] for a in genes[first]])
        assert similarity(corpus, first, second) == pytest.approx((table.max(0).mean() + table.max(1).mean()) / 2)


def test_part_of_is_followed_within_the_aspect_and_regulates_is_not(corpus_of):
    ontology = obo(
        A="",
        A1="is_a: A",
        P="relationship: part_of A\nrelationship: part_of F",
        R="relationship: regulates A",
        F="namespace: molecular_function",
    )
    corpus = corpus_of(ontology, gaf("g1 A1", "g2 P", "g3 R"))
    assert similarity(corpus, "g1", "g2") == pytest.approx(math.log(1.5) / math.log(3))
    assert similarity(corpus, "g1", "g3") == 0
    assert "F" not in corpus.term_ids


def test_obsolete_terms_follow_their_replacement(corpus_of):
    gone = "is_obsolete: true\n"
    ontology = obo(
        Y="", Z="", X=gone + "replaced_by: Y", W=gone + "consider: Y", V=gone + "replaced_by: X\nreplaced_by: Z"
    )
    corpus = corpus_of(ontology, gaf("g1 X", "g2 Y", "g3 Z", "g4 W", "g5 Q", "g6 V"))
    assert similarity(corpus, "g1", "g2") == 1
    assert similarity(corpus, "g6", "g2") == similarity(corpus, "g6", "g3") == 0.75
    assert annotation_summary(corpus) == (
        "Annotations: 2 kept; 2 moved from an obsolete term to its replacement; "
        "1 to obsolete terms with no replacement; 1 to terms that the ontology lacks."
    )


def test_a_secondary_id_counts_as_its_term(corpus_of):
    corpus = corpus_of(obo(A="alt_id: A2", B=""), gaf("g1 A", "g2 A2", "g3 B"))
    assert information(corpus, "A") == pytest.approx(math.log(1.5))
    assert similarity(corpus, "g1", "g2") == 1


def test_terms_without_annotations(corpus_of):
    corpus = corpus_of(obo(A="", B="", A1="is_a: A"), gaf("g1 A", "g2 B"))
    assert term_similarity(corpus, "A", "A") == term_similarity(corpus, ROOT_TERM, ROOT_TERM) == 1
    assert math.isnan(term_similarity(corpus, "A1", "A"))


def test_best_match_average_is_the_mean_of_means(corpus_of):
    corpus = corpus_of(TWO_TERMS, gaf("g1 A", "g2 A", "g2 B", "g2 B IMP", "g3 B"))
    assert similarity(corpus, "g1", "g2") == similarity(corpus, "g2", "g1") == 0.75


def test_evidence_is_filtered_before_counting_and_keys_the_cache(corpus_of):
    annotations = gaf("g1 A IDA", "g2 A IEA", "g3 B IDA")
    for excluded, expected in (("none", 1.5), ("iea", 2), ("none", 1.5)):
        corpus = corpus_of(TWO_TERMS, annotations, exclude_evidence=excluded)
        assert information(corpus, "A") == pytest.approx(math.log(expected))
    with pytest.raises(CytolayoutError, match="'IAE' is not a GO evidence code"):
        ScoreSettings(exclude_evidence="IAE")


def test_negated_root_and_interaction_evidence_are_left_out(corpus_of):
    corpus = corpus_of(
        TWO_TERMS, gaf("g1 A", "g2 B", "g3 A IDA not|enables", f"g4 {ROOT_TERM}", "g5 A IPI", "g6 A IGI")
    )
    assert (corpus.find_genes(["g1", "g2", "g3", "g4", "g5", "g6"]) >= 0).tolist() == [True] * 2 + [False] * 4
    assert corpus.facts["genes"] == 2


def test_symbols_and_ids_come_before_unique_synonyms(corpus_of):
    corpus = corpus_of(TWO_TERMS, gaf("g1 A IDA - g2|g3|old|both", "g2 B IDA - both", "g3 A IEA"))
    one, by_id, by_synonym, two, ambiguous, three = corpus.find_genes(["G1", "ID-g1", "Old", "g2", "both", "g3"])
    assert one == by_id == by_synonym != two
    assert max(ambiguous, three) < 0


def test_unannotated_nodes_are_named_and_not_scored_zero(write, caplog):
    files = {"obo": write("go.obo", TWO_TERMS), "annotations": write("go.gaf", gaf("g1 A", "g2 A", "g3 B"))}

    def evaluate(*edges):
        return cytolayout.evaluate(cytolayout.layout(Network.from_edges(edge.split() for edge in edges)), **files)

    result = evaluate("g1 g2", "g2 g3", "g3 g4")
    assert (result.edges_scored, result.edges, result.unannotated, result.mean_similarity) == (2, 3, ["g4"], 0.5)
    with pytest.raises(CytolayoutError, match=r"None of the 2 nodes.*'TP53'.*'g1'.*'id-g1'"):
        evaluate("TP53 MDM2")
    evaluate("g1 x", "x y")
    assert "Only 1 of the 3 nodes" in caplog.text


def test_the_cache_follows_content_and_survives_damage(corpus_of, monkeypatch, tmp_path):
    monkeypatch.setenv("CYTOLAYOUT_CACHE", str(tmp_path / "cache"))
    reads, read_ontology = [], go_cache.read_ontology
    monkeypatch.setattr(go_cache, "read_ontology", lambda source: reads.append(1) or read_ontology(source))
    same, other = gaf("g1 A", "g2 A", "g3 B"), gaf("g1 A", "g2 B", "g3 B")
    assert [similarity(corpus_of(TWO_TERMS, text), "g1", "g2") for text in (same, same, other)] == [1, 1, 0]
    assert len(reads) == 2
    for path in Path("cache/go").iterdir():
        path.write_bytes(path.read_bytes()[:99])
    assert similarity(corpus_of(TWO_TERMS, same), "g1", "g2") == 1
    monkeypatch.setenv("CYTOLAYOUT_CACHE", str(tmp_path / "go.obo" / "not a folder"))
    assert similarity(corpus_of(TWO_TERMS, same), "g1", "g2") == 1


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: gzip.compress(text.encode()),
        lambda text: text.replace("\n", " \r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n\n", "\n").replace("\t\t\n", "\n").encode("utf-16"),
    ],
)
def test_files_as_saved_and_nothing_is_printed(corpus_of, saved, capfd):
    corpus = corpus_of(saved(TWO_TERMS), saved(gaf("g1 A", "g2 A", "g2 B", "g3 B")))
    assert similarity(corpus, "g1", "g2") == 0.75
    assert corpus.facts["go_release"] == "2020-02-03"
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("ontology", "annotations", "message"),
    [
        (gaf("g1 A"), TWO_TERMS, "go.obo: this is not an OBO ontology"),
        (TWO_TERMS, gaf("g1 A", "g2 B")[:-40], "go.gaf, line 3"),
        (obo(A="is_a: MISSING"), gaf("g1 A"), "does not define"),
        (obo(A="is_a: B", B="is_a: A"), gaf("g1 A"), "their own ancestors"),
        (TWO_TERMS, gaf("g1 A IEA"), "no biological process annotation is usable"),
    ],
    ids=range(5),
)
def test_a_broken_file_is_named(corpus_of, ontology, annotations, message):
    with pytest.raises(CytolayoutError, match=message):
        corpus_of(ontology, annotations)


@pytest.mark.parametrize("name", ["ito-core", "ccsb-y2h", "lc-multiple"])
def test_reference_values(reference, cli, name):
    go, scores = reference / "data/go", reference / "scores"
    result = cli(
        *("evaluate", reference / f"data/yeast/{name}.tsv", "--positions", scores / f"{name}.sfdp.tsv", "--json"),
        *("--obo", go / "gene_ontology.2012-01.obo.gz", "--annotations", go / "gene_association.sgd.2011-12.gaf.gz"),
        *("--edge-similarity", "edges.tsv"),
    )
    expected = pd.read_csv(scores / "expected.tsv", sep="\t", index_col=0).loc[name].to_dict()
    found = json.loads(result.stdout)
    assert {key: found[key] for key in expected} == pytest.approx(expected, abs=1e-4)
    ours, theirs = (
        {frozenset((source, target)): value for _, source, target, value in pd.read_csv(path, sep="\t").itertuples()}
        for path in ("edges.tsv", scores / f"{name}.similarity.tsv")
    )
    assert ours == pytest.approx(theirs, abs=1e-6, nan_ok=True)
