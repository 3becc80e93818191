"""Matrices, workbooks, databases' downloads, node tables and Python's objects."""

import datetime
import json

import igraph
import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import sparse

import cytolayout
from cytolayout import CytolayoutError
from cytolayout.networks.columns import cells_of

from support.helpers import edge_list

STRING = (
    "protein1 protein2 combined_score\n4932.A 4932.B 900\n4932.B 4932.A 900\n4932.B 4932.C 300\n4932.C 4932.B 300\n"
)
TWO_GUILDS = [("bee", "rose", 2), ("bee", "iris", 1), ("fly", "iris", 5)]


def weighted(network):
    return [(*ends, weight) for ends, weight in zip(edge_list(network), network.edge_columns["weight"], strict=True)]


@pytest.mark.parametrize(
    ("text", "edges", "directed"),
    [
        (",A,B,C\nA,0,2,0\nB,2,0,1\nC,0,1,0", [("A", "B", 2), ("B", "C", 1)], False),
        ("A B C\nA 0 2 0\nB 2 0 1\nC 0 1 0", [("A", "B", 2), ("B", "C", 1)], False),
        ("gene;C;B;A\nA;;0,5;\nB;1;;\nC;;;", [("A", "B", 0.5), ("B", "C", 1)], False),
        (",1,2\n1,0,3\n2,4,0", [("1", "2", 3), ("2", "1", 4)], True),
        (",a.b,X1\na-b,0,1\n1,1,0", [("a-b", "1", 1)], False),
        ("0 1 0\n1 0 1\n0 1 0", [("1", "2", 1), ("2", "3", 1)], False),
        ("A,B,C\n0,2,0\n2,0,1\n0,1,0", [("A", "B", 2), ("B", "C", 1)], False),
        ("bee,,fly,notes\n2,rose,0,seen\n1,iris,5,once", TWO_GUILDS, False),
        ("Plant,Visitors,\n,bee,fly\nrose,2,0\niris,1,5", TWO_GUILDS, False),
        (";bee;fly\nrose;1.300;0\niris;0;0,5", [("bee", "rose", 1300), ("fly", "iris", 0.5)], False),
        (",bee,fly\nrose,2,0\niris,1,5", TWO_GUILDS, False),
        ("Survey,,\nplant,bee,fly\nrose,2,\niris,1,5", TWO_GUILDS, False),
        (',Number of flowers,bee,fly\nAbundance",#,7,8\nrose,90,2,0\niris,10,1,5\nTotal,100,3,5', TWO_GUILDS, False),
        (",A,B\nA,1,0\nC,0,1", [("A", "A", 1), ("C", "B", 1)], False),
    ],
)
def test_matrices(write, text, edges, directed):
    network = cytolayout.read(write("m.csv", text))
    assert (weighted(network), network.directed) == (edges, directed)


@pytest.mark.parametrize("text", ["1 2 1\n2 3 1\n3 1 1", "a,b,w\n1,2,0.5\n2,3,1\n3,1,1", "A,1,5\nB,2,6\nC,1,7"])
def test_an_edge_list_of_numbers_is_no_matrix(write, text):
    assert cytolayout.read(write("e.txt", text)).edge_count == 3


def test_a_matrix_reports_margins_and_faults(write, caplog):
    network = cytolayout.read(write("m.csv", ",bee,fly,Total\nrose,2,0,2\niris,0,0,0"))
    assert (list(network.names), "".join(network.node_columns["guild"])) == (["bee", "fly", "rose", "iris"], "AABB")
    assert "Dropped the column 'Total'" in caplog.text
    with pytest.raises(CytolayoutError, match="line 3: 'lots' in the matrix"):
        cytolayout.read(write("m.csv", ",bee,fly\nrose,2,0\niris,1,lots"))
    assert cytolayout.read(write("m.txt", "0 1\n0 0"), format="matrix", directed=True).edge_count == 1


def test_real_matrices(reference):
    for row in pd.read_csv(reference / "kcore/networks/SOURCES.tsv", sep="\t").itertuples():
        network = cytolayout.read(reference / "kcore/networks" / row.file)
        expected = pd.read_csv(reference / "kcore/expected" / row.file.replace(".csv", ".tsv"), sep="\t", dtype=str)
        assert network.edge_count == row.links, row.file
        assert list(network.node_columns["guild"]) == list(expected.guild), row.file
        assert list(network.node_labels) == list(expected.name), row.file
        assert list(network.adjacency.degrees) == list(expected.degree.astype(int)), row.file


def test_a_workbook_is_read_as_it_shows(caplog):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Read me first"])
    sheet = workbook.create_sheet("Data")
    for row in (
        ["Table S1"],
        [],
        [None, "gene1", "gene2", "r"],
        [None, 7157.0, "007", 0.5],
        [None, 7, datetime.date(2020, 3, 1), 1],
    ):
        sheet.append(row)
    sheet["B5"].number_format, sheet["C5"].number_format = "0000", "d-mmm"
    workbook.create_sheet("More").append(["X", "Y"])
    workbook.save("book.xlsx")
    network = cytolayout.read("book.xlsx")
    assert (edge_list(network), network.weight_column) == ([("7157", "007"), ("0007", "1-Mar")], "r")
    assert "Choose another with `sheet`" in caplog.text
    assert "turned into dates, as it does MARCH1 and SEPT2: '1-Mar'" in caplog.text
    assert edge_list(cytolayout.read("book.xlsx", sheet="More")) == [("X", "Y")]


@pytest.mark.parametrize("name", ["2-Sep", "Sep-02", "01.03.2021", "2006-03-01"])
def test_dates_among_names_are_pointed_out(write, caplog, name):
    cytolayout.read(write("e.tsv", f"MARCH1\tSEPT2\nHLA-A\t{name}\n"))
    assert "1 name may be gene symbols" in caplog.text


@pytest.mark.parametrize("minimum", [700, 0.7])
def test_string_lists_each_pair_twice_and_scores_on_two_scales(write, minimum):
    path = write("links.txt", STRING)
    assert edge_list(cytolayout.read(path)) == [("A", "B"), ("B", "C")]
    strong = cytolayout.read(path, min_score=minimum)
    assert (list(strong.names), edge_list(strong)) == (["A", "B"], [("A", "B")])
    assert "Kept 1 of 2 edges" in strong.notes[-1]


def test_biogrid_pairs_are_merged_and_named_by_symbol(write):
    sides = [
        f"{what} Interactor {side}" for what in ("BioGRID ID", "Systematic Name", "Official Symbol") for side in "AB"
    ]
    rows = [["#Id", *sides, "Experimental System", "Score"]]
    rows += [
        row.split()
        for row in ("1 10 20 Y1 Y2 ABC - Two-hybrid -", "2 20 10 Y2 Y1 - ABC PCA 0.4", "3 10 30 Y1 - ABC ABC PCA -")
    ]
    network = cytolayout.read(write("b.txt", "\n".join(map("\t".join, rows))))
    assert edge_list(network) == [("ABC", "Y2"), ("ABC", "ABC (2)")]
    assert {name: cells_of(column) for name, column in network.edge_columns.items()} == {
        "method": ["Two-hybrid|PCA", "PCA"],
        "score": [0.4, None],
        "records": [2, 1],
    }


def test_mitab_takes_gene_names_and_scores_and_drops_negative_records(write, caplog):
    def row(first, second, score, negative="false"):
        cells = [
            f"uniprotkb:{first}",
            f"uniprotkb:{second}",
            "-",
            "-",
            f"psi-mi:x(display_short)|uniprotkb:G{first}(gene name)",
            "-",
        ]
        cells += [
            'psi-mi:"MI:0018"(two hybrid)',
            "Doe (2001)",
            "pubmed:1",
            "taxid:1",
            "taxid:1",
            'psi-mi:"MI:0915"(physical)',
        ]
        return "\t".join([*cells, "-", "-", f"author score:9|intact-miscore:{score}", *"-" * 20, negative]) + "\n"

    path = write("m.txt", row("P1", "P2", 0.8) + row("P2", "P3", 0.2) + row("P1", "P3", 0.9, "true"))
    assert edge_list(cytolayout.read(path, min_score=0.5)) == [("GP1", "GP2")]
    assert "do NOT interact" in caplog.text
    with pytest.raises(CytolayoutError, match="line 2: this row has too few cells"):
        cytolayout.read(write("m.txt", row("P1", "P2", 1) + row("P2", "P3", 1)[:50]))


def test_the_weight_column_is_guessed_or_named(write, cli):
    path = write("e.csv", "from,to,score,n\nA,B,0.9,1\nB,C,0.1,5\nC,A,,5\n")

    def info(*flags):
        found = json.loads(cli("info", path, "--json", *flags).stdout)
        return found["weight_column"], found["edges"]

    assert (info("--min-score", 0.5), info("--min-score", 2, "--weight", "n")) == (("score", 1), ("n", 2))
    assert cytolayout.layout(path, weight="auto") == cytolayout.layout(path, weight="score") != cytolayout.layout(path)
    assert "--weight-column" in cli("info", write("e.tsv", "A\tB"), "--min-score", 1, fails=True).stderr


def test_a_node_table_joins_by_the_column_that_names_the_nodes(write, caplog):
    table = write("n.csv", "Expression\rid,symbol,fold\r1,tp53,1.5\r2,MDM2,\r3,OTHER,2\r4,tp53,9\r")
    network = cytolayout.read(write("e.tsv", "TP53\tMDM2\nTP53\tATM\n"), nodes=table)
    assert {name: cells_of(column) for name, column in network.node_columns.items()} == {
        "id": [1, 2, None],
        "fold": [1.5, None, None],
    }
    assert "Ignored 1 name not in the network" in caplog.text
    assert "(first: line 6)" in caplog.text
    with pytest.raises(CytolayoutError, match="no column holds the nodes' names"):
        cytolayout.read(network, nodes=write("n.csv", "a,b\nc,d\n"))


def test_the_real_expression_table(reference):
    folder = reference / "data/formats"
    network = cytolayout.read(folder / "galFiltered.sif", nodes=folder / "galExpData.csv")
    expected = (
        pd.read_csv(folder / "galExpData.csv", index_col=0).gal80Rexp.groupby(level=0).first().reindex(network.names)
    )
    assert network.node_columns["gal80Rexp"] == pytest.approx(expected.to_numpy(), nan_ok=True)


def test_python_objects_keep_their_own_nodes_and_are_not_changed():
    frame = pd.DataFrame({"w": pd.array([1, None], "Int64"), "to": [20, 30], "from": [10, 20]})
    before = frame.copy()
    result = cytolayout.layout(frame)
    assert (list(result), cells_of(result.network.edge_columns["w"])) == ([10, 20, 30], [1, None])
    pd.testing.assert_frame_equal(frame, before)
    with pytest.raises(CytolayoutError, match="lacks an end"):
        cytolayout.read(frame, source="w")

    assert list(cytolayout.layout(igraph.Graph.Ring(3))) == [0, 1, 2]
    named = cytolayout.read(igraph.Graph.TupleList([("a", "b", 2.0)], directed=True, weights=True))
    assert (weighted(named), named.directed) == ([("a", "b", 2)], True)

    matrix = sparse.coo_array(([1, 1, 2, 0], ([0, 0, 1, 2], [1, 1, 0, 2])), shape=(3, 3))
    assert weighted(cytolayout.read(matrix)) == [("0", "1", 2)]
    assert (list(cytolayout.layout(sparse.csr_matrix(matrix))), matrix.nnz) == ([0, 1, 2], 4)
    assert "".join(cytolayout.read(sparse.csr_array(np.ones((1, 2)))).node_columns["guild"]) == "BAA"


@pytest.mark.parametrize("graph", [nx.les_miserables_graph(), nx.cycle_graph(41), nx.gnm_random_graph(90, 100, seed=2)])
def test_info_measures_agree_with_networkx(cli, graph):
    nx.write_graphml(graph, "g.graphml")
    found = json.loads(cli("info", "g.graphml", "--json").stdout)
    largest, degrees = graph.subgraph(max(nx.connected_components(graph), key=len)), [d for _, d in graph.degree]
    expected = {
        "diameter": nx.diameter(largest),
        "radius": nx.radius(largest),
        "density": nx.density(graph),
        "clustering": nx.average_clustering(graph),
        "centralization": sum(max(degrees) - d for d in degrees) / ((len(graph) - 1) * (len(graph) - 2)),
        "assortativity": nx.degree_assortativity_coefficient(graph) if len(set(degrees)) > 1 else None,
    }
    assert {name: found[name] for name in expected} == pytest.approx(expected)
    best = nx.community.modularity(graph, nx.community.louvain_communities(graph, None, seed=0), None)
    assert found["modularity"] == pytest.approx(best, abs=0.03)
