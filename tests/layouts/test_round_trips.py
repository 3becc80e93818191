"""Every format that is both written and read."""

import json
import math
import random
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import cytolayout
from cytolayout import CytolayoutError, Layout, Network
from cytolayout.layouts import Legend, Line, Marks, Omission, Ring, Scene, Strokes, Swatch, Text
from cytolayout.networks.columns import cells_of, make_column

from support.helpers import edge_list

GRAPH_FORMATS = ["graphml", "gexf", "xgmml", "cyjs", "cx2", "dot", "json"]
# Written by hand when version 1 was defined. Every later release must open it.
VERSION_1 = """{"format": "cytolayout.layout", "version": 1, "settings": {"algorithm": "mll", "seed": 3},
"network": {"name": "n", "directed": true, "names": ["1", "(2, 3)"], "labels": null, "keys": [1, {"$tuple": [2, 3]}],
"sources": [0], "targets": [1], "node_columns": {}, "weight_column": "w",
"edge_columns": {"w": {"kind": "number", "values": [{"$number": "inf"}]}}},
"xy": [[0.5, 2], null], "columns": {"module": {"kind": "integer", "values": [1, null]}},
"omissions": [{"what": "node", "count": 1, "reason": "r", "remedy": ""}], "scene": null}"""

awkward = st.sampled_from(
    ["007", "1e5", "1-Mar", "a b", "#1", "GO:1", '"q"', "it's", "=1+1", "a\\", "<&>", "遺伝子", "n0", "5"]
)
names = awkward | st.text(st.characters(exclude_categories=["Cc", "Cs", "Cn", "Z", "Cf"]), min_size=1, max_size=6)
COLUMNS = {
    "count": st.integers(-(2**40), 2**40),
    "fold change": st.floats(-1e30, 1e30),
    "flag": st.booleans(),
    "note": names.map("t {}".format),
    "terms": st.lists(names, min_size=1, max_size=2),
}


@st.composite
def layouts(draw):
    nodes = draw(st.lists(names, min_size=1, max_size=6, unique=True))
    edges = draw(st.lists(st.tuples(st.sampled_from(nodes), st.sampled_from(nodes)), max_size=6))

    def columns(count):
        return {
            n: make_column(draw(st.lists(c | st.none(), min_size=count, max_size=count))) for n, c in COLUMNS.items()
        }

    tables = {"node_columns": columns(len(nodes)), "edge_columns": columns(len(edges))}
    return cytolayout.layout(Network.from_edges(edges, nodes=nodes, directed=draw(st.booleans()), **tables))


def present(columns):
    return {
        name: cells
        for name in COLUMNS
        if name in columns and set(map(repr, cells := cells_of(columns[name]))) - {"None"}
    }


shared_folder = settings(suppress_health_check=[HealthCheck.function_scoped_fixture])


@shared_folder
@pytest.mark.parametrize("suffix", GRAPH_FORMATS)
@given(layouts())
def test_a_graph_file_reads_back_whole(suffix, layout):
    cytolayout.save(layout, f"out.{suffix}")
    back, network = cytolayout.load(f"out.{suffix}"), layout.network
    assert back == layout
    assert (edge_list(back.network), back.network.directed) == (edge_list(network), network.directed)
    assert present(back.network.node_columns) == present(network.node_columns)
    assert present(back.network.edge_columns) == present(network.edge_columns)
    assert list({**back.network.node_columns, **back.columns}["module"]) == list(layout.columns["module"])


@shared_folder
@pytest.mark.parametrize("suffix", ["tsv", "csv"])
@given(layouts())
def test_a_table_reads_back(suffix, layout):
    cytolayout.save(layout, f"out.{suffix}")
    assert cytolayout.load(f"out.{suffix}", layout.network) == layout


@pytest.mark.parametrize(("suffix", "read"), [("graphml", nx.read_graphml), ("gexf", nx.read_gexf)])
def test_networkx_reads_our_files(suffix, read):
    graph = nx.Graph([("A", "B", {"weight": 2.5})])
    graph.add_nodes_from([("A", {"fold": 1.5, "terms": ["GO:1", "GO:2"], "x": "mine"}), ("B", {"fold": None})])
    layout = cytolayout.layout(graph)
    cytolayout.save(layout, f"out.{suffix}")
    back = read(f"out.{suffix}")
    first = back.nodes["A"]
    position = first["viz"]["position"] if suffix == "gexf" else first
    assert (position["x"], position["y"]) == layout["A"]
    assert (first["fold"], json.loads(first["terms"]), back["A"]["B"]["weight"]) == (1.5, ["GO:1", "GO:2"], 2.5)
    assert "mine" in first.values()
    assert "fold" not in back.nodes["B"]


@pytest.mark.skipif(not shutil.which("neato"), reason="Graphviz is not installed")
def test_graphviz_draws_our_dot_at_our_positions():
    layout = cytolayout.layout(nx.path_graph(["GO:1", 'a "b"', "node", "c\\"]))
    cytolayout.save(layout, "out.dot")
    drawn = json.loads(subprocess.run(["neato", "-n", "-Tjson", "out.dot"], capture_output=True, check=True).stdout)
    xy = np.array([node["pos"].split(",") for node in drawn["objects"]], float)
    assert xy - xy[0] == pytest.approx(layout.xy - layout.xy[0], abs=0.1)


@pytest.mark.parametrize("suffix", ["xgmml", "cx2"])
def test_colour_travels_with_the_position(suffix):
    layout = cytolayout.layout(nx.path_graph(3))
    marks = replace(layout.scene.marks, colours=[(255, 0, 0, 255), (0, 0, 0, 255), (0, 0, 0, 255)])
    cytolayout.save(replace(layout, custom_scene=replace(layout.scene, marks=marks)), f"out.{suffix}")
    assert '"#FF0000"' in Path(f"out.{suffix}").read_text()


def test_a_failed_export_leaves_no_file():
    with pytest.raises(CytolayoutError, match="XML cannot hold"):
        cytolayout.save(cytolayout.layout(nx.Graph([("A", "bell\x07")])), "out.graphml")
    assert list(Path().iterdir()) == []


def test_json_keeps_settings_keys_omissions_and_a_custom_scene():
    network = Network.from_edges([(1, (2, 3))], nodes=["left out"], name="n")
    scene = Scene(
        Marks([1, 2, 2], [(0, 0), (90, 0), (0, 90)], [(9, 20)], shapes=["rectangle", "ellipse", "diamond"], labels="x"),
        Strokes([0], [0], [2], curves=np.array([[(0, 0), (30, 30), (30, 60), (0, 90)]], float), arrows=True),
        (Line(((0, 0), (5, 5)), dashed=True), Ring((0, 0), 50), Text((1, 1), "words", 12, angle=30)),
        (Legend("key", (Swatch("one", "#FF0000"),)),),
        (0,),
        "caption",
    )
    xy = np.array([(math.nan, math.nan), (0, 0), (90, 0)])
    layout = Layout(
        network, xy, {"axis": make_column([None, "a", "b"])}, scene, (Omission("node", 1, "why"),), {"seed": 1}
    )
    cytolayout.save(layout, "first.json")
    back = cytolayout.load("first.json")
    assert dict(back) == {1: (0, 0), (2, 3): (90, 0)}
    assert (back.settings, back.omissions, back.scene.guides) == (layout.settings, layout.omissions, scene.guides)
    for suffix in ("json", "svg"):
        cytolayout.save(layout, f"first.{suffix}")
        cytolayout.save(back, f"second.{suffix}")
        assert Path(f"first.{suffix}").read_bytes() == Path(f"second.{suffix}").read_bytes()


def test_version_1_opens_and_a_damaged_one_is_refused(write):
    layout = cytolayout.load(write("v1.json", VERSION_1))
    assert (dict(layout), list(layout.network.keys), layout.settings["seed"]) == ({1: (0.5, 2)}, [1, (2, 3)], 3)
    assert layout.network.edge_columns["w"].tolist() == [math.inf]
    with pytest.raises(CytolayoutError, match=r"v1\.json.*do not fit together"):
        cytolayout.load(write("v1.json", VERSION_1.replace('"targets": [1]', '"targets": [7]')))


def test_a_saved_layout_can_be_drawn_scored_and_pushed_later(cli, desktop):
    cli("layout", "human-ppi-core", "-a", "mll", "--seed", 5, "-o", "saved.json", "-o", "first.svg", "-o", "first.gexf")
    cli("layout", "saved.json", "-o", "second.svg")
    assert Path("first.svg").read_bytes() == Path("second.svg").read_bytes()

    def stress(*arguments):
        return json.loads(cli("evaluate", *arguments, "--json").stdout)["stress"]

    expected = stress("human-ppi-core", "-a", "mll", "--seed", 5)
    assert (
        stress("saved.json")
        == stress("first.gexf")
        == stress("human-ppi-core", "--positions", "first.gexf")
        == expected
    )
    assert stress("saved.json", "-a", "multilevel") != expected
    cli("push", "saved.json", "--url", desktop.url)
    cli("push", "first.gexf", "--positions", "first.gexf", "--url", desktop.url)
    assert [network.positions() for network in desktop.networks.values()] == [dict(cytolayout.load("saved.json"))] * 2


@pytest.mark.parametrize("suffix", [*GRAPH_FORMATS, "gml", "net", "csv"])
def test_a_damaged_file_is_read_or_refused_but_never_crashes(suffix, write):
    graph = nx.DiGraph([("A", "B", {"w": 1.5, "terms": ["x"]}), ("B", "C", {"w": 2.0})])
    others = {"gml": nx.write_gml, "net": lambda g, p: nx.write_pajek(nx.path_graph("ABC"), p)}
    others["csv"] = lambda g, path: nx.to_pandas_adjacency(g).to_csv(path)
    others.get(suffix, lambda g, path: cytolayout.save(cytolayout.layout(g), path))(graph, f"good.{suffix}")
    pieces, rng, refused = re.findall(r"\w+|\W", Path(f"good.{suffix}").read_text()), random.Random(0), 0
    for _ in range(300):
        damaged, place = list(pieces), rng.randrange(len(pieces))
        stop = rng.choice([place + 1, place + 1, place + 3, len(pieces)])
        damaged[place:stop] = rng.choice(["", "null", "-1", "[]", "{}", "1e999", '"', "\n", rng.choice(pieces)])
        try:
            cytolayout.save(cytolayout.layout(write(f"bad.{suffix}", "".join(damaged))), "out.cx2")
        except CytolayoutError:
            refused += 1
    assert refused > 10
