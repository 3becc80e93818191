"""Reading the graph formats as other programs write them, and refusing what is broken or hostile."""

import gzip
import io
import json
import sys
import zipfile

import igraph
import networkx as nx
import openpyxl
import pandas as pd
import pytest

import cytolayout
from cytolayout.networks import InputError
from cytolayout.networks.columns import cells_of

from support.helpers import edge_list

WRITERS = {
    "networkx graphml": nx.write_graphml,
    "networkx gexf": nx.write_gexf,
    "networkx gml": nx.write_gml,
    "networkx pajek": nx.write_pajek,
    "networkx cyjs": lambda graph, path: path.write_text(json.dumps(nx.cytoscape_data(graph))),
    "pydot": nx.nx_pydot.write_dot,
    "igraph graphml": lambda graph, path: as_igraph(graph).write_graphml(str(path)),
    "igraph gml": lambda graph, path: as_igraph(graph).write_gml(str(path)),
}


def as_igraph(graph):
    return igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("writer", WRITERS)
def test_other_programs_files_are_known_by_content_alone(writer, directed, tmp_path, cli):
    graph = (nx.DiGraph if directed else nx.Graph)()
    graph.add_weighted_edges_from([("gene A", "007", 0.5), ("007", "B-1", 2.0), ("B-1", "B-1", 3.0)])
    graph.add_node("alone")
    WRITERS[writer](graph, tmp_path / "data")
    network = cytolayout.read("data")
    assert nx.to_dict_of_dicts(network.to_networkx(), edge_data=1) == nx.to_dict_of_dicts(graph, edge_data=1)
    assert sorted(network.edge_columns[network.weight_column]) == [0.5, 2, 3]
    piped = cli("info", "-", "--json", stdin=gzip.compress((tmp_path / "data").read_bytes()))
    assert json.loads(piped.stdout)["edges"] == 3


def test_yed_labels_and_positions(write):
    shape = '<data key="d"><y:ShapeNode><y:Geometry x="{}" y="0" width="40" height="20"/><y:NodeLabel>{}</y:NodeLabel>'
    nodes = "".join(
        f'<node id="n{x}">{shape.format(x, name)}</y:ShapeNode></data></node>' for x, name in ((0, "A"), (500, "B"))
    )
    path = write("y.graphml", f'<graphml><graph>{nodes}<edge source="n0" target="n500"/></graph></graphml>')
    assert dict(cytolayout.load(path)) == {"A": (20, 10), "B": (520, 10)}


def test_an_xml_declaration_of_latin_1_is_followed(write):
    text = '<?xml version="1.0" encoding="ISO-8859-1"?><graphml><graph><node id="café"/></graph></graphml>'
    assert list(cytolayout.read(write("g.xml", text.encode("latin-1"))).names) == ["café"]


def test_jhive_dialect(write):
    network = cytolayout.read(
        write(
            "j.dot",
            """digraph my-graph {
            3'a/b [pos1=4 "two words"="x y"] # a comment
            "node 2" [pos1=8] // another
            3'a/b -> "node 2" [cost=4]
            3'a/b->1-Mar [cost=1e-3]
            }""",
        )
    )
    assert edge_list(network) == [("3'a/b", "node 2"), ("3'a/b", "1-Mar")]
    assert cells_of(network.node_columns["pos1"]) == [4, 8, None]
    assert cells_of(network.edge_columns["cost"]) == [4, 0.001]


def test_graphviz_grammar(write):
    text = r"""/* c */ strict graph {
      rankdir=LR; node [kind=x]; edge [w=1]
      a -- b -- {c d} [w=2]; b -- a [w=3]
      subgraph cluster_1 { node [kind=y]; e; "f" + "\"g" }
      a:n -- "e":p1:sw; h [label=<<b>H</b>>, pos="100,200!"]
    }"""
    network = cytolayout.read(write("g.gv", text))
    assert list(network.names) == ["a", "b", "c", "d", "e", 'f"g', "h"]
    assert edge_list(network) == [("a", "b"), ("b", "c"), ("b", "d"), ("a", "e")]
    assert cells_of(network.edge_columns["w"]) == [3, 2, 2, 1]
    assert "".join(network.node_columns["kind"]) == "xxxxyyx"
    assert network.positions[-1].tolist() == [100, 200]


def test_pajek_lists_matrices_and_two_modes(write):
    lists = cytolayout.read(write("p.net", '*Vertices 3\n1 "a b"\n*Arcslist\n1 2 3\n'))
    assert (edge_list(lists), lists.directed) == ([("a b", "2"), ("a b", "3")], True)
    two_mode = cytolayout.read(write("p.net", "*Vertices 3 1\n*Matrix\n0 4\n"))
    assert (edge_list(two_mode), "".join(two_mode.node_columns["guild"])) == ([("1", "3")], "ABB")


def test_repeated_labels_stay_separate_nodes(write, caplog):
    network = cytolayout.read(write("g.gml", 'graph [ node [ id 1 label "A" ] node [ id 2 label "A" ] ]'))
    assert (list(network.names), list(network.node_labels)) == (["A", "A (2)"], ["A", "A"])
    assert "1 node had another's name" in caplog.text


def test_sif_takes_its_separator_from_the_whole_file(write):
    network = cytolayout.read(write("s.sif", "LONE\ngene A\tpp\tgene B\tgene C\n"))
    assert (network.node_count, edge_list(network)) == (4, [("gene A", "gene B"), ("gene A", "gene C")])


@pytest.mark.parametrize(
    ("name", "text", "edges"),
    [
        ("p08.tsv", "clone#1\tTP53\nclone#2\tTP53\n", [("clone#1", "TP53"), ("clone#2", "TP53")]),
        ("p09.tsv", "Apis m\tSalvia p\nBombus t\tSalvia p\n", [("Apis m", "Salvia p"), ("Bombus t", "Salvia p")]),
        ("p10.txt", "GO:0001 GO:0002\nHGNC:5 GO:0002\n", [("GO:0001", "GO:0002"), ("HGNC:5", "GO:0002")]),
        (
            "p10.dot",
            'graph { "GO:0001" -- "GO:0002"; HGNC:5 -- GO:0002 }',
            [("GO:0001", "GO:0002"), ("HGNC:5", "GO:0002")],
        ),
    ],
)
def test_names_stay_whole(write, name, text, edges):
    assert edge_list(cytolayout.read(write(name, text))) == edges


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.graphml", '<graphml>\n<graph>\n<node id="a"/>\n<no', "line 4: the XML is broken: it is cut short"),
        ("g.graphml", '<graphml><graph>\n<edge source="a" target="b"/></graph></graphml>', "line 2: the node 'a' is"),
        ("g.gexf", '<gexf>\n<node id="a"/>\n<node id="a"/></gexf>', "line 3: two nodes have the id 'a'"),
        (
            "g.xgmml",
            '<graph>\n<node id="a"><att name="n" type="real" value="x"/></node></graph>',
            "line 2: 'n' is decl",
        ),
        ("g.cx2", '[{"CXVersion": "2.0"},\n{"nodes": [', "line 2: the JSON is broken: it is cut short"),
        ("g.cx2", '[{"CXVersion": "2.0"}, {"nodes": [{}]}]', "not valid CX2: an entry lacks 'id'"),
        ("g.cyjs", '{"elements": {"nodes": [5]}}', "an entry has the wrong form"),
        ("g.json", '{"other": 1}', "none of CX, CX2"),
        ("g.json", '{"format": "cytolayout.layout", "version": 99}', "version 99.*Upgrade"),
        ("g.gml", "graph [\n node [ id 1 ]\n node [", "line 3: the file is cut short"),
        ("g.dot", "graph {\n a -- b\n c -- ", "line 3: the file is cut short"),
        ("g.dot", 'graph {\n a -- "b }', "line 2: a quote"),
        ("g.net", "*Vertices 2\n*Edges\n1 3\n", "line 3: the node '3' is"),
        ("g.net", '*Vertices 3\n1 "a"\n', "line 2: the file is cut short"),
        ("g.tsv", "<!DOCTYPE html><html>", "a web page"),
        ("g.xlsx", "PK\x03\x04 and no more", "damaged or cut short"),
    ],
)
def test_a_broken_file_gets_its_name_line_and_cause(write, name, text, message):
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        cytolayout.read(write(name, text))


def workbook_with(part, content):
    original, changed = io.BytesIO(), io.BytesIO()
    workbook = openpyxl.Workbook()
    workbook.active.append(["A", "B"])
    workbook.save(original)
    with zipfile.ZipFile(original) as source, zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, content if name == part else source.read(name))
    return changed.getvalue()


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is Linux's")
def test_hostile_files_are_refused_under_a_memory_cap(write, fresh_process):
    entities = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    group = "{" + " ".join(map(str, range(5000))) + "}"
    sheet = '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>{}</sheetData></worksheet>'
    far_row = sheet.format('<row r="2000000000"><c r="A2000000000"><v>1</v></c></row>')
    many_keys = "".join(f"n{number} [k{number}=1]\n" for number in range(11_000))
    files = {
        "laughs.graphml": (f'<!DOCTYPE g [{entities}]><graphml><node id="&e10;"/></graphml>', "declares an entity"),
        "outside.gexf": ('<!DOCTYPE g [<!ENTITY x SYSTEM "laughs.graphml">]><gexf>&x;</gexf>', "declares an entity"),
        "laughs.xlsx": (workbook_with("xl/workbook.xml", f"<!DOCTYPE g [{entities}]><a>&e10;</a>"), "an entity"),
        "bomb.xlsx": (workbook_with("xl/styles.xml", b" " * 60_000_000), "200 times"),
        "far.xlsx": (workbook_with("xl/worksheets/sheet1.xml", far_row), "past the limit"),
        "bomb.tsv.gz": (gzip.compress(b"A\tB\n" * 2_500_000) * 800, "200 times"),
        "deep.xgmml": ("<graph>" + "<att>" * 100_000, "nested more than 100"),
        "deep.cx2": ("[" * 100_000, "nested more than 100"),
        "deep.gml": ("graph [ " + "a [ " * 100_000, "nested more than 100"),
        "deep.dot": ("graph " + "{" * 100_000, "nested more than 100"),
        "product.dot": (f"graph {{ {group} -- {group} }}", "past the limit"),
        "keys.dot": (f"graph {{ {many_keys} }}", "past the limit"),
        "huge.net": ("*Vertices 2000000000\n", "past the limit"),
        "wide.csv": ("A,B\n" * 300 + "," * 1_000_000 + "\n", "past the limit"),
        "ragged.tsv": ("A\tB\n" * 200_000 + "x\t" * 19_000 + "\n", "past the limit"),
    }
    for name, (content, _) in files.items():
        write(name, content)
    script = """
import resource, sys, cytolayout, cytolayout.networks.readers.tables.formats, openpyxl
mapped = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (mapped + 300 * 2**20,) * 2)
for name in sys.argv[1:]:
    try:
        print(cytolayout.read(name))
    except cytolayout.CytolayoutError as error:
        print(error)
"""
    result = fresh_process("-c", script, *files)
    assert result.returncode == 0, result.stderr
    for line, (name, (_, message)) in zip(result.stdout.splitlines(), files.items(), strict=True):
        assert name in line
        assert message in line


def test_the_counts_of_real_files(reference):
    for row in pd.read_csv(reference / "data/formats/expected.tsv", sep="\t").itertuples():
        network = cytolayout.read(reference / "data/formats" / row.file)
        assert network.node_count == row.nodes, row.file
        assert f"{len(network.distinct_edges())} distinct" in row.how_counted, row.file
        if "records" in network.edge_columns:
            assert network.edge_columns["records"].sum() == row.edges, row.file
        else:
            assert network.edge_count == (row.edges // 2 if row.file.startswith("4932") else row.edges), row.file
        assert row.directed == "unspecified" or network.directed == (row.directed == "yes"), row.file


@pytest.mark.parametrize(
    ("path", "nodes", "edges"),
    [
        ("yeast/original/CCSB-Y2H.txt", 1278, 1809),
        ("yeast/original/Collins.txt", 1622, 9070),
        ("yeast/original/Ito_core.txt", 813, 843),
        ("yeast/original/LC_multiple.txt", 1536, 2925),
        ("yeast/original/Y2H_union.txt", 2018, 2930),
        ("yeast/original/sgadata_costanzo2009_stringentCutoff_101120.txt.gz", 4314, 74587),
        ("human/original/menche2015_network.sif.gz", 13460, 141296),
        ("hive/E_coli_TF.dot", 1597, 3893),
        ("hive/E_coli_P.dot", 1378, 2966),
        ("hive/diseasome.gexf", 1419, 3926),
    ],
)
def test_the_counts_of_original_downloads(reference, path, nodes, edges):
    network = cytolayout.read(reference / "data" / path)
    assert (network.node_count, network.edge_count) == (nodes, edges)
