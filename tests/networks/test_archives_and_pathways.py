"""Zip archives, Cytoscape sessions, Matrix Market, Parquet, KGML and GPML."""

import gzip
import io
import json
import struct
import sys
import zipfile

import numpy as np
import pandas as pd
import pytest
import scipy.io
from scipy import sparse

import cytolayout
from cytolayout import CytolayoutError
from cytolayout.networks.columns import cells_of

from support.helpers import edge_list

EDGES = "source\ttarget\nA\tB\nB\tC\n"


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def cytable(names, types, *rows):
    java = [f"java.lang.{kind}" if kind != "List" else "java.util.List<java.lang.String>" for kind in types]
    lines = [["CyCSV-Version", "1"], names, java, [""] * len(names), ["title", ""], *rows]
    return "".join(",".join(f'"{cell}"' for cell in line) + "\n" for line in lines)


def table_path(owner, scope, kind):
    return f"tables/{owner}-net/{scope}_ATTRS-org.cytoscape.model.Cy{kind}-net.cytable"


SESSION = {
    "3.0.0.version": "",
    "networks/1-net.xgmml": """<graph id="1" cy:registered="0">
        <att><graph id="2" label="whole" cy:registered="1">
            <node id="10" label="A"/><node id="11" label="B"/>
            <node id="12" label="C"><att><graph id="4" cy:registered="0"><node id="13" label="D"/></graph></att></node>
            <edge id="20" source="10" target="11"/><edge id="21" source="11" target="12"/>
        </graph></att>
        <att><graph id="3" label="part" cy:registered="1">
            <node xlink:href="#11"/><node xlink:href="#10"/><edge xlink:href="#20"/>
        </graph></att></graph>""",
    "views/3-9-part.xgmml": """<graph><node cy:nodeId="10"><graphics x="1" y="2"/></node>
        <node cy:nodeId="11"><graphics x="300" y="-4"/></node></graph>""",
    table_path(1, "SHARED", "Node"): cytable(
        ["SUID", "fold", "tags"], ["Long", "Double", "List"], [10, 1.5, "x\ny"], [11, "", ""]
    ),
    table_path(1, "SHARED", "Edge"): cytable(["SUID", "score"], ["Long", "Integer"], [20, 7]),
    table_path(3, "LOCAL", "Node"): cytable(["SUID", "name"], ["Long", "String"], [10, "A"], [11, "007"]),
    table_path(3, "LOCAL", "Network"): cytable(["SUID", "selected"], ["Long", "Boolean"], [3, "true"]),
    "tables/global/5-mine.cytable": cytable(["gene", "hit"], ["String", "Boolean"], ["007", "true"]),
    "tables/cytables.xml": f"""<cyTables><virtualColumn name="hit" sourceColumn="hit" targetJoinKey="name"
        sourceTable="global/5-mine.cytable" targetTable="{table_path(3, "LOCAL", "Node")[7:]}"/></cyTables>""",
}


def session(files=SESSION):
    return zipped({f"CytoscapeSession-1/{name}": data for name, data in files.items()})


def test_a_session_gives_its_current_network_with_positions_and_tables(write, caplog):
    network = cytolayout.read(write("s.cys", session()))
    assert (network.name, edge_list(network)) == ("part", [("A", "007")])
    assert {name: cells_of(column) for name, column in network.node_columns.items()} == {
        "hit": [True, None],
        "fold": [None, 1.5],
        "tags": [None, ["x", "y"]],
    }
    assert network.edge_columns["score"].tolist() == [7]
    assert network.positions.tolist() == [[300, -4], [1, 2]]
    assert "Read the network 'part' of 'whole', 'part'. Choose another with `pick`" in caplog.text
    assert tuple(cytolayout.load("s.cys", network)["007"]) == (300, -4)


@pytest.mark.parametrize("pick", ["whole", "WHOLE", 1])
def test_a_network_is_picked_from_a_session(write, cli, pick):
    result = cli("info", write("s.cys", session()), "--pick", pick, "--json")
    assert [json.loads(result.stdout)[name] for name in ("nodes", "edges", "has_positions")] == [3, 2, False]
    assert "Collapsed groups hide 1 node" in result.stderr


def test_a_session_of_cytoscape_2(write):
    network = '<graph><node id="1" label="A"/><node id="2" label="B"/><edge source="1" target="2"/></graph>'
    path = write("s.cys", session({"cysession.xml": "", "my+net.xgmml": network, "empty.xgmml": "<graph/>"}))
    assert edge_list(cytolayout.read(path)) == edge_list(cytolayout.read(path, pick="my net")) == [("A", "B")]


def test_the_real_session_agrees_with_its_network_and_table(reference):
    found = cytolayout.read(reference / "data/wild/yeast-perturbation.cys")
    folder = reference / "data/formats"
    expected = cytolayout.read(folder / "galFiltered.sif", nodes=folder / "galExpData.csv")
    assert sorted(edge_list(found)) == sorted(edge_list(expected))
    order = [found.index[name] for name in expected.names]
    assert found.node_columns["gal80Rexp"][order] == pytest.approx(expected.node_columns["gal80Rexp"], nan_ok=True)
    assert found.positions[found.index["YDL194W"]] == pytest.approx([1870.4469, 2393.3219])


@pytest.mark.parametrize(
    "files",
    [
        {"../../outside.tsv": EDGES},
        {"data/": "", "data/e.tsv": EDGES, "__MACOSX/data/._e.tsv": "x", "data/.DS_Store": "x", "LICENSE": "x"},
        {"e.sif.gz": gzip.compress(b"A x B\nB y C\n"), "paper.pdf": "x"},
    ],
)
def test_a_zip_of_one_network_is_read_in_memory(write, tmp_path, files):
    assert edge_list(cytolayout.read(write("download.zip", zipped(files)))) == [("A", "B"), ("B", "C")]
    assert [path.name for path in tmp_path.iterdir()] == ["download.zip"]


def test_a_file_is_picked_from_a_zip(write):
    path = write("d.zip", zipped({"d/one.tsv": EDGES, "d/two.tsv": "X\tY\n"}))
    assert edge_list(cytolayout.read(path, pick="two.tsv")) == [("X", "Y")]
    with pytest.raises(CytolayoutError, match=r"'d/one\.tsv', 'd/two\.tsv'\. Choose one with `pick`"):
        cytolayout.read(path)
    with pytest.raises(CytolayoutError, match="names no single file"):
        cytolayout.read(path, pick="three")
    with pytest.raises(CytolayoutError, match="is neither"):
        cytolayout.read(write("e.tsv", EDGES), pick="1")


def test_archives_keep_to_the_limits(write):
    large = b"\n" * 40_000_000
    plain = zipped({"e.tsv": large})
    understated = plain.replace(struct.pack("<I", len(large)), struct.pack("<I", 100))
    for content, message in [
        (plain, "more than 200 times"),
        (zipped({"e.tsv.gz": gzip.compress(large)}), "more than 200 times"),
        (session(SESSION | {"networks/1-net.xgmml": large}), "more than 200 times"),
        (understated, "damaged"),
        (zipped({"inner.zip": zipped({"e.tsv": EDGES})}), "holds another"),
        (session()[:-40], "cut short"),
        (zipped({}), "holds no data"),
    ]:
        with pytest.raises(CytolayoutError, match=message):
            cytolayout.read(write("a.zip", content))


@pytest.mark.parametrize("dense", [False, True])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
def test_matrix_market_as_scipy_writes_it(dense, symmetry):
    values = sparse.random(9, 9, 0.3, random_state=1).toarray()
    values = {"general": values, "symmetric": values + values.T, "skew-symmetric": values - values.T}[symmetry]
    scipy.io.mmwrite("m.mtx", values if dense else sparse.coo_array(values), symmetry=symmetry)
    network = cytolayout.read("m.mtx", directed=True)
    found = np.zeros((9, 9))
    found[network.sources, network.targets] = network.edge_columns["weight"]
    assert found == pytest.approx(values)
    assert cytolayout.read("m.mtx").directed == (symmetry != "symmetric")


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("%%MatrixMarket matrix coordinate pattern symmetric\n% note\n3 3 2\n2 1\n3 2\n", [("1", "2"), ("2", "3")]),
        ("%MatrixMarket matrix coordinate pattern symmetric \n2 1\n3 2\n", [("1", "2"), ("2", "3")]),
        ("%%MatrixMarket matrix coordinate integer general\n2 3 1\n2 3 5\n", [("A3", "B2")]),
        ("%%MatrixMarket matrix coordinate real general\n2 2 0\n", []),
    ],
)
def test_matrix_market_is_known_by_its_first_line(write, text, edges):
    assert edge_list(cytolayout.read(write("m.txt", text))) == edges


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("%%MatrixMarket matrix coordinate real general\n3 3 2\n2 1 1\n", "announces 2 entries and has 1"),
        ("%%MatrixMarket matrix coordinate real general\n3 3 1\n4 1 1\n", "entry 1 is not within"),
        ("%%MatrixMarket matrix coordinate real general\n3 3 2\n2 1 1\n3 1\n", "entry 2 lacks"),
        ("%%MatrixMarket matrix coordinate real general\n9999999999 9999999999 1\n1 1 1\n", "past the limit"),
        ('<?xml version="1.0"?>\n<sbml level="3"><model/></sbml>', "SBML.*Cytoscape"),
        ('<rdf:RDF xmlns:bp="http://www.biopax.org/release/biopax-level3.owl#"/>', "BioPAX.*Paxtools"),
        (b"PAR1\x15\x04 cut short", "Parquet file is damaged"),
    ],
)
def test_what_cannot_be_read_is_named(write, text, message):
    with pytest.raises(CytolayoutError, match=message):
        cytolayout.read(write("file", text))


def test_parquet_keeps_its_types_and_needs_its_extra(write, monkeypatch):
    frame = pd.DataFrame(
        {"a": [1956, 2885], "b": [2885.0, 6654.0], "w": [0.5, None], "kind": pd.Categorical(["x", "y"])}
    )
    frame.to_parquet("e.parquet")
    network = cytolayout.read("e.parquet")
    assert edge_list(network) == [("1956", "2885"), ("2885", "6654")]
    assert {name: cells_of(c) for name, c in network.edge_columns.items()} == {"w": [0.5, None], "kind": ["x", "y"]}
    assert edge_list(cytolayout.read(write("e.tsv", "PAR1\tF2\n"))) == [("PAR1", "F2")]
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(CytolayoutError, match="pip install pyarrow"):
        cytolayout.read("e.parquet")


KGML = """<?xml version="1.0"?><!DOCTYPE pathway SYSTEM "KGML.dtd"><pathway title="Toy">
<entry id="1" name="hsa:1" type="gene"><graphics name="HRAS, C-BAS..." x="10" y="20"/></entry>
<entry id="2" name="hsa:2" type="gene" reaction="rn:R1"><graphics name="CDK4..." x="30" y="20"/></entry>
<entry id="3" name="hsa:3" type="gene"><graphics name="CCND1" x="30" y="40"/></entry>
<entry id="4" name="undefined" type="group"><graphics x="30" y="30"/><component id="2"/><component id="3"/></entry>
<entry id="5" name="path:hsa1" type="map"><graphics name="TITLE:Toy" x="0" y="0"/></entry>
<entry id="6" name="cpd:C1" type="compound"><graphics name="C1" x="50" y="0"/></entry>
<entry id="7" name="cpd:C2" type="compound"><graphics name="C2" x="50" y="9"/></entry>
<relation entry1="1" entry2="4" type="PPrel"><subtype name="activation"/></relation>
<reaction name="rn:R1" type="irreversible"><substrate name="cpd:C1"/><product id="7"/></reaction></pathway>"""


def test_kgml(write):
    network = cytolayout.read(write("hsa1.xml", KGML))
    assert edge_list(network) == [("HRAS", "CDK4"), ("HRAS", "CCND1"), ("C1", "CDK4"), ("CDK4", "C2")]
    assert list(network.edge_columns["interaction"]) == ["activation", "activation", "substrate", "product"]
    assert (network.node_count, network.directed, network.positions[0].tolist()) == (5, True, [10, 20])


GPML_2013 = """<Pathway Name="Toy">
<DataNode TextLabel="citrate" GraphId="a"><Graphics CenterX="1" CenterY="2"/><Xref Database="ChEBI" ID="1"/></DataNode>
<DataNode TextLabel="iso&#xA;citrate" GraphId="b"/>
<DataNode TextLabel="ACO1" GraphId="c" GroupRef="g"/><DataNode TextLabel="ACO2" GraphId="d" GroupRef="g"/>
<Interaction><Graphics><Point GraphRef="a"/><Point/><Point GraphRef="b" ArrowHead="Arrow"/><Anchor GraphId="k"/>
</Graphics></Interaction>
<Interaction><Graphics><Point GraphRef="k" ArrowHead="Catalysis"/><Point GraphRef="h"/></Graphics></Interaction>
<Interaction><Graphics><Point GraphRef="a"/><Point/></Graphics></Interaction>
<Label TextLabel="A title" GraphId="t"/><Group GroupId="g" GraphId="h"/></Pathway>"""
IN_2021 = {
    **{'GroupId="g" GraphId="h"': 'elementId="g"', 'GraphRef="h"': 'GraphRef="g"', "GraphId": "elementId"},
    **{"GraphRef": "elementRef", "GroupRef": "groupRef", "TextLabel": "textLabel", "ArrowHead": "arrowHead"},
    **{"Center": "center", "Database": "dataSource", " ID": " identifier"},
}


@pytest.mark.parametrize("changes", [{}, IN_2021], ids=["2013", "2021"])
def test_gpml(write, caplog, changes):
    text = GPML_2013
    for old, new in changes.items():
        text = text.replace(old, new)
    network = cytolayout.read(write("WP1.xml", text))
    assert edge_list(network) == [("citrate", "iso citrate"), ("ACO1", "iso citrate"), ("ACO2", "iso citrate")]
    assert list(network.edge_columns["interaction"]) == ["Arrow", "Catalysis", "Catalysis"]
    assert (network.node_count, network.positions[0].tolist()) == (4, [1, 2])
    assert network.node_columns["database"][0] == "ChEBI"
    assert "1 link without a node at both ends" in caplog.text
