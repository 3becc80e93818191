import json
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from ndex2.cx2 import RawCX2NetworkFactory
from PIL import Image

import cytolayout
from cytolayout import CytolayoutError, Layout, Network
from cytolayout.drawing.figure import layout_figure
from cytolayout.drawing.settings import FigureSettings
from cytolayout.layouts.colours import CATEGORIES, hex_colours
from cytolayout.networks.files import written_whole
from cytolayout.reading import read_positions
from cytolayout.saving import FORMATS

ODD_NAMES = ["=1+1", "'=x", "-1", "@a", "#1", 'say "hi"', '"q"', "a,b", "a\tb", "$x^$", "<b>&", "007", "β", "NA"]


@pytest.fixture(scope="module")
def core():
    return cytolayout.layout("human-ppi-core")


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("edges", [[], ["AA"], ["AB", "AB", "BA"]], ids=["empty", "loop", "parallel"])
def test_every_format_takes_the_smallest_networks(suffix, edges):
    cytolayout.save(cytolayout.layout(Network.from_edges(edges, directed=True)), f"out{suffix}", dpi=40)
    assert [path.name for path in Path().iterdir()] == [f"out{suffix}"]
    assert Path(f"out{suffix}").stat().st_size > 10


@pytest.mark.parametrize("name", ["out.tsv", "out.csv"])
def test_a_table_reads_back_and_holds_no_formula(name):
    layout = cytolayout.layout(nx.path_graph(ODD_NAMES))
    cytolayout.save(layout, name)
    header, *rows = Path(name).read_text("utf-8").splitlines()
    assert header.replace("\t", ",") == "node,x,y,module"
    assert not any(row.lstrip('"').startswith(("=", "@")) for row in rows)
    assert read_positions(name, layout.network) == layout


def test_positions_from_other_tools(write, caplog):
    network = Network.from_edges(["AB", "BC"])
    expected = {"A": (0.5, 100.0), "B": (200.0, 300.0)}
    assert dict(read_positions(write("p.txt", "A 0.5 100\nB 200 300\nZ 1 1\n"), network)) == expected
    assert "Ignored 1 position" in caplog.text
    assert "Left out 1 node: no position was given ('C')" in caplog.text
    assert dict(read_positions(write("p.csv", "Y;X;name\n100;0,5;A\n300;200;B\n;;C\n"), network)) == expected
    for text, message in (
        ("A,1,2\nA,1,3", "line 2: 'A' already"),
        ("A,1,2\nB,x,3", "line 2: 'x'"),
        ("Z,1,2", "none of"),
    ):
        with pytest.raises(CytolayoutError, match=message):
            read_positions(write("p.csv", text), network)


def test_cx2_loads_in_ndex2_with_positions_and_style(core):
    cytolayout.save(core, "core.cx2")
    loaded = RawCX2NetworkFactory().get_cx2network("core.cx2")
    nodes = loaded.get_nodes()
    assert {node["v"]["name"]: (node["x"], node["y"]) for node in nodes.values()} == dict(core)
    assert len(loaded.get_edges()) == 1594
    assert not loaded.get_node_bypasses()
    fill = loaded.get_visual_properties()["nodeMapping"]["NODE_BACKGROUND_COLOR"]["definition"]
    colour_of = {entry["v"]: entry["vp"] for entry in fill["map"]}
    assert fill["attribute"] == "module"
    assert [colour_of[node["v"]["module"]] for node in nodes.values()] == list(hex_colours(core.scene.marks.colours))


def test_cx2_declares_each_column_and_keeps_the_users_own():
    graph = nx.Graph([("A", "B", {"w": float("inf"), "interaction": 1})])
    graph.add_node("A", module="mine", Name="other", big=2**40, terms=["GO:1"], fold=None)
    cytolayout.save(cytolayout.layout(graph), "out.cx2")
    aspects = {name: items for aspect in json.loads(Path("out.cx2").read_text()) for name, items in aspect.items()}
    assert aspects["nodes"][0]["v"] == {
        "name": "A", "module": "mine", "Name (2)": "other", "big": 2**40, "terms": ["GO:1"], "module (2)": 1,
    }  # fmt: skip
    declared = aspects["attributeDeclarations"][0]["nodes"]
    assert (declared["big"], declared["terms"]) == ({"d": "long"}, {"d": "list_of_string"})
    assert aspects["edges"][0]["v"] == {"interaction": "1", "name": "A (1) B"}


def test_names_in_an_svg_stay_text():
    cytolayout.save(cytolayout.layout(nx.path_graph(ODD_NAMES)), "out.svg", title="$a$ <i>\x01")
    texts = {element.text for element in ElementTree.parse("out.svg").iter("{http://www.w3.org/2000/svg}text")}
    assert {"$x^$", "<b>&", "β", "$a$ <i> "} <= texts


@pytest.mark.parametrize("name", ["human-ppi-core", "human-ppi"])
def test_hub_labels_do_not_collide(name):
    figure = layout_figure(cytolayout.layout(name), FigureSettings())
    FigureCanvasAgg(figure).draw()
    labels = figure.axes[0].texts
    boxes = [Text.get_window_extent(label) for label in labels]
    assert len(boxes) >= 20
    assert "TP53" in [label.get_text() for label in labels]
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))


def test_the_picture_shows_each_node_in_its_colour_with_y_downward():
    layout = Layout.from_positions(Network.from_edges([], nodes="ABC"), {"A": (0, 0), "B": (400, 0), "C": (0, 400)})
    cytolayout.save(layout, "out.png", title="", dpi=100)
    rows, columns = np.nonzero((np.array(Image.open("out.png").convert("RGB")) == (0, 0x72, 0xB2)).all(axis=2))
    corners = {(row > rows.mean(), column > columns.mean()) for row, column in zip(rows, columns, strict=True)}
    assert corners == {(False, False), (False, True), (True, False)}


def test_modules_use_safe_colours_and_dense_edges_fade(core):
    assert set(hex_colours(core.scene.marks.colours)) == set(CATEGORIES)
    dense = cytolayout.layout(nx.gnm_random_graph(300, 15_000, seed=0))
    assert dense.scene.strokes.colours[:, 3].mean() < core.scene.strokes.colours[:, 3].mean() / 5


def test_draw_uses_the_callers_axes(core):
    ax = Figure().subplots()
    assert cytolayout.draw(core, ax) is ax
    assert len(ax.collections[-1].get_offsets()) == 1195
    assert cytolayout.draw(core).figure is not ax.figure


def test_a_failed_write_leaves_the_old_file(write):
    path = write("out.tsv", "old")
    with pytest.raises(KeyboardInterrupt), written_whole(path) as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert [(item.name, item.read_text()) for item in Path().iterdir()] == [("out.tsv", "old")]
