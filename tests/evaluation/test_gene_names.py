"""A score with whatever ids a database gave, and with annotations as users have them."""

import pytest

import cytolayout
from cytolayout import CytolayoutError, Network
from cytolayout.networks.columns import cells_of, object_array

from support.helpers import gaf, obo

A, B = "GO:0000001", "GO:0000002"
ONTOLOGY = obo(**{A: "", B: ""}).replace(f"name: {A}", "name: DNA repair").replace(f"name: {B}", "name: growth")
STRING_LINKS = "protein1 protein2 combined_score\n9606.ENSP00000000001 9606.ENSP00000000002 900\n"
STRING_INFO = (
    "#string_protein_id\tpreferred_name\tprotein_size\tannotation\n"
    '9606.ENSP00000000001\tEGFR\t3\tA "receptor"\n9606.ENSP00000000002\tGRB2\t3\tAn adaptor\n'
)


def annotated(first, second, third="3"):
    """The first two genes have the similarity 0.75."""
    return gaf(f"{first} {A}", f"{second} {A}", f"{second} {B}", f"{third} {B}")


@pytest.fixture
def score(write):
    def of(network, annotations, ontology=ONTOLOGY, name="annotations", **options):
        network = Network.from_edges([network]) if isinstance(network, tuple) else network
        files = {"obo": write("go.obo", ontology), "annotations": write(name, annotations)}
        return cytolayout.evaluate(cytolayout.layout(network, "random"), **files, **options)

    return of


@pytest.mark.parametrize(
    ("mine", "theirs"),
    [
        ("P00533-2", "P00533"),
        ("P00533-PRO_0000016665", "P00533"),
        ("uniprotkb:A0A024R161-1", "A0A024R161"),
        ("sp|P00533|EGFR_HUMAN", "P00533"),
        ("ENSG00000146648.18", "ENSG00000146648"),
        ("ENSMUSG00000020122", "ENSMUSG00000020122.16"),
        ("NM_005228.5", "NM_005228.3"),
        ("AT1G01010.1", "AT1G01010"),
        ("P00533-2;Q504U8", "P00533"),
        ("ENSG00000182378.14_PAR_Y", "ENSG00000182378"),
        ("6239.2L52.1a", "2L52.1a"),
        ("4932.YAL001C", "YAL001C"),
    ],
)
def test_an_isoform_or_version_matches_its_gene(score, write, mine, theirs):
    assert score((mine, "x"), f"{theirs}\t{A}\nx\t{A}\nx\t{B}\ny\t{B}\n").mean_similarity == 0.75
    id_map = write("ids.tsv", f"{theirs}\tEGFR\n")
    assert score((mine, "x"), annotated("EGFR", "x"), id_map=id_map).mean_similarity == 0.75


def test_a_symbol_with_a_number_is_no_isoform(score):
    assert score(("NKX2-1", "x"), annotated("NKX2", "x")).unannotated == ["NKX2-1"]


def test_strings_protein_info_joins_its_links(score, write, caplog):
    links, info = write("links.txt", STRING_LINKS), write("info.txt", STRING_INFO)
    # The gene called 3 must not be reached through the proteins' size.
    assert score(cytolayout.read(links), annotated("EGFR", "GRB2"), id_map=info).mean_similarity == 0.75
    joined = cytolayout.read(links, nodes=info)
    assert cells_of(joined.node_columns["preferred_name"]) == ["EGFR", "GRB2"]
    assert score(joined, annotated("EGFR", "GRB2")).mean_similarity == 0.75
    assert "2 nodes of links are matched to the annotations by the column 'preferred_name'" in caplog.text


def test_a_row_for_the_very_isoform_comes_first(write):
    table = write("n.tsv", "id\tfold\nP00533\t1\nP00533-2\t2\nP62993\t3\n")
    network = cytolayout.read(Network.from_edges([("P00533-2", "P62993-1")]), nodes=table)
    assert network.node_columns["fold"].tolist() == [2, 3]


def test_a_column_is_not_used_beside_names_that_match_nor_if_it_is_a_category(score):
    def network(names, **columns):
        columns = {name: object_array(cells) for name, cells in columns.items()}
        return Network.from_edges([names[:2]], nodes=names, node_columns=columns)

    assert score(network(["a", "b"], other=["3", "a"]), annotated("a", "b")).mean_similarity == 0.75
    with pytest.raises(CytolayoutError, match="None of the 3 nodes"):
        score(network(["n1", "n2", "n3"], bait=["a", "a", "a"]), annotated("a", "b"))


def test_a_cell_of_an_id_map_may_list_names(score, write):
    id_map = write("ids.tsv", "NM_1.2; NM_2.1;\tEGFR\n201_at\tGRB2 /// MIR9\n")
    assert score(("NM_2", "201_at"), annotated("EGFR", "GRB2"), id_map=id_map).mean_similarity == 0.75


def test_symbols_beside_the_ends_are_used(score, write, caplog):
    network = cytolayout.read(write("e.tsv", "GeneA\tGeneB\tSymbolA\tSymbolB\n1956\t2885\tEGFR\tGRB2\n"))
    assert score(network, annotated("EGFR", "GRB2")).mean_similarity == 0.75
    assert "by the column 'SymbolA/SymbolB'" in caplog.text


@pytest.mark.parametrize(
    "table",
    [
        f"ID,Description,geneID\n{A},repair,g1/g2\n{B},growth,g2/g3\n",
        f"Entry\tGene Names\tGO\nP1\tg1 x\tr [{A}]\nP2\tg2\tr [{A}]; g [{B}]\nP3\tg3 g1\tg [{B}]\n",
        f"gene,term\ng1,{A}\ng2,{A}\ng2,{B}\ng3,{B}\ng4,no GO term\n",
    ],
)
def test_annotation_tables_as_tools_write_them(score, table):
    result = score(("g1", "g2"), table)
    assert (result.mean_similarity, result.annotations) == (0.75, {"kept": 4})


ROWS = [("g1", "one", A), ("g2", "two", A), ("g2", "two", B), ("g3", "three", B)]


def test_the_gene_column_is_the_one_that_matches_the_network(score, write):
    table = ",term,id,symbol\n" + "".join(f"{n},{term},{a},{b}\n" for n, (a, b, term) in enumerate(ROWS, 1))
    for edge in (("g1", "g2"), ("one", "two"), ("g1", "g2")):
        assert score(edge, table).mean_similarity == 0.75
    assert score(("u", "v"), table, id_map=write("ids.csv", "u,one\nv,two\n")).mean_similarity == 0.75
    with pytest.raises(CytolayoutError, match="None of the 2 nodes"):
        score(("1", "2"), table)


@pytest.mark.parametrize("name", ["sets.gmt", "sets.txt"])
@pytest.mark.parametrize(
    "heads",
    [
        (f"Repair ({A})\t", f"Growth ({B})\t"),
        (f"{A}\tDNA repair", f"{B}\tgrowth"),
        (f"repair\t{A}", f"growth\t{B}"),
        (f"REPAIR%GOBP%{A}\tDNA repair", f"GROWTH%GOBP%{B}\tgrowth"),
        ("GOBP_DNA_REPAIR\thttp://example.org/1", "GOBP_GROWTH\thttp://example.org/2"),
    ],
)
def test_gmt_is_read_whole(score, name, heads):
    result = score(("g1", "g2"), f"{heads[0]}\tg0\tg1\tg2\n{heads[1]}\tg3\tg2\n", name=name)
    assert (result.mean_similarity, result.annotations) == (0.75, {"kept": 5})


@pytest.mark.parametrize("header", [True, False])
def test_a_foreign_or_broken_row_is_skipped_and_counted(score, caplog, header):
    version, *rows = annotated("a", "b").splitlines()
    foreign = rows[0].replace(A, "PO:0025034").replace("\tP\t", "\tA\t")
    text = "\n".join([version if header else "", foreign, rows[0][:30], *rows])
    for _ in ("read", "from the cache"):
        caplog.clear()
        result = score(("a", "b"), text)
        assert (result.mean_similarity, result.annotations) == (0.75, {"kept": 4, "other_ontology": 1, "broken": 1})
        assert "Skipped 1 broken row (first: line 3)" in caplog.text
    with pytest.raises(CytolayoutError, match="line 2: half or more of the rows lack"):
        score(("a", "b"), annotated("a", "b").replace("\t", " "))


def test_any_value_of_an_ontology_may_end_in_a_comment(score):
    lines = (ONTOLOGY + "\n[Term]\nid: GO:0000003\nis_obsolete: true\n" + f"replaced_by: {A}\n").splitlines()
    commented = "\n".join(f'{line.partition(" !")[0]} {{by="x"}} ! so' if ":" in line else line for line in lines)
    assert score(("a", "b"), annotated("a", "b").replace(A, "GO:0000003", 1), commented).mean_similarity == 0.75


@pytest.mark.parametrize("compare", [cytolayout.diff, lambda *networks: cytolayout.conditions(networks, "random")])
def test_names_that_differ_only_in_case_are_pointed_out(caplog, compare):
    human, mouse = (Network.from_edges([(name, "ATM"), ("ATM", "a"), ("ATM", "A")]) for name in ("MDM2", "Mdm2"))
    compare(human, human)
    assert "upper and lower case" not in caplog.text
    compare(human, mouse)
    assert "1 name would match but for upper and lower case, such as 'MDM2' and 'Mdm2'" in caplog.text
