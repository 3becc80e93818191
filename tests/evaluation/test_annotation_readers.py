import gzip

import pytest

import cytolayout
from cytolayout import CytolayoutError, Network
from cytolayout.evaluation.go.cache import annotation_summary, load_corpus
from cytolayout.evaluation.settings import ScoreSettings

from support.helpers import gaf, obo

A, B = "GO:0000001", "GO:0000002"
# Genes 1 and 2 have similarity 0.75 only if the last two rows, one negated and one electronic, are left out.
ROWS = [
    ("1", A, "IDA", ""),
    ("2", A, "IDA", ""),
    ("2", B, "IDA", ""),
    ("3", B, "IDA", ""),
    ("1", B, "IDA", "NOT"),
    ("1", B, "IEA", ""),
]
ECO = {"IDA": "ECO:0000314", "IEA": "ECO:0000501"}
GAF = gaf(*(" ".join(row) for row in ROWS))
GENE2GO = "#tax_id\tGeneID\tGO_ID\tEvidence\tQualifier\tGO_term\tPubMed\tCategory\n" + "".join(
    f"9606\t{gene}\t{term}\t{code}\t{negated} involved_in\tname\t-\tProcess\n" for gene, term, code, negated in ROWS
)
FORMATS = {
    "GAF 1.0": GAF.replace("2.1", "1.0").replace("\t\t\n", "\n"),
    "GAF 2.2": GAF.replace("2.1", "2.2").replace("\tNOT\t", "\tNOT|involved_in\t"),
    "GAF with no header": GAF.partition("\n")[2],
    "GPAD 1.1": "!gpa-version: 1.1\n"
    + "".join(f"DB\t{g}\t{n}|involved_in\t{t}\tPMID:1\t{ECO[e]}\t\t\t20200101\tDB\t\t\n" for g, t, e, n in ROWS),
    "GPAD 2.0": "!gpad-version: 2.0\n"
    + "".join(f"DB:{g}\t{n}\tRO:0002331\t{t}\tPMID:1\t{ECO[e]}\t\t\t2020-01-01\tDB\t\t\n" for g, t, e, n in ROWS),
    "gene2go": GENE2GO.strip(),
    "gene2go as UTF-16": GENE2GO.encode("utf-16"),
    "pairs": f"gene,term\n1,{A}\n2,{A}\n2,{B}\n3,{B}\n4,\n",
    "term first": f"{A}\t1\n{A}\t2\n{B}\t2\n{B}\t3\n",
    "several terms a row": f"1\t{A}\n2\t{A}; {B}\n3\t{B}\n",
    "pairs with evidence": "".join(f"{g}\t{t}\t{e}\n" for g, t, e, n in ROWS if not n),
}


@pytest.fixture
def similarity(write):
    def of(annotations, edge=("1", "2"), **options):
        files = {"obo": write("go.obo", obo(**{A: "", B: ""})), "annotations": write("annotations", annotations)}
        return cytolayout.evaluate(cytolayout.layout(Network.from_edges([edge])), **files, **options).mean_similarity

    return of


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_gives_the_same_similarity(similarity, name):
    assert similarity(FORMATS[name]) == 0.75


def test_one_species_is_chosen_from_many(similarity, caplog):
    caplog.set_level("INFO", "cytolayout")
    mixed = gzip.compress((GENE2GO + f"960\t1\t{B}\tIDA\t-\tname\t-\tProcess\n").encode())
    assert similarity(mixed, taxon=9606) == 0.75
    assert "1 of another species" in caplog.text
    with pytest.raises(CytolayoutError, match=r"among them 960, 9606\. Choose one with `taxon`"):
        similarity(mixed)
    with pytest.raises(CytolayoutError, match="no annotations for taxon 7"):
        similarity(mixed, taxon=7)
    assert similarity(GAF + gaf(f"1 {B}").replace("taxon:1", "taxon:2"), taxon=1) == 0.75


@pytest.mark.parametrize("table", ["mine,theirs\nx,1\ny,2\n", "1\tx\n2\ty\n", "x,1\ny,1\ny,3\n"])
def test_an_id_map_in_either_order_and_one_to_many(similarity, write, table):
    assert similarity(GAF, ("x", "y"), id_map=write("ids.txt", table)) == 0.75
    with pytest.raises(CytolayoutError, match="`id_map`"):
        similarity(GAF, ("x", "y"))


@pytest.mark.parametrize(
    ("text", "message"),
    [("A\tB\nC\tD\n", "none of GAF, GPAD"), (f"1\t{A}\n2\tGO:00", "line 2: a row needs")],
)
def test_a_broken_file_is_named(similarity, text, message):
    with pytest.raises(CytolayoutError, match=message):
        similarity(text)


def test_a_broken_row_of_gene2go_is_skipped(similarity, caplog):
    assert similarity(GENE2GO[:-20]) == 0.75
    assert "Skipped 1 broken row (first: line 7)" in caplog.text


@pytest.mark.parametrize(
    ("name", "taxon", "rows"),
    [
        ("goa_yeast.sample.gpad", None, 300),
        ("mgi.sample.gpad", None, 231),
        ("gene2go.sample.tsv", 2711, 12),
        ("sgd.2025-01.gaf.gz", None, 207_844),
    ],
)
def test_the_summary_accounts_for_every_row_of_real_files(reference, name, taxon, rows):
    folder = reference / "data/go"
    corpus = load_corpus(folder / "go-basic.2021-12.obo.gz", folder / name, ScoreSettings("CC", "none", taxon))
    assert sum(corpus.facts["annotations"].values()) == rows
    assert "kept" in annotation_summary(corpus)
