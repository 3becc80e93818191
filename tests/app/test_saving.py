import json
from dataclasses import replace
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
from cytolayout.api.saving import FORMATS
from cytolayout.drawing.figure import crowds
from cytolayout.drawing.figure import strokes as figure_strokes
from cytolayout.drawing.figure.picture import layout_figure
from cytolayout.drawing.settings import FigureSettings
from cytolayout.layouts import Scene
from cytolayout.runtime.files import written_whole
from cytolayout.scene.colours import CATEGORIES, hex_colours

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
    assert header.replace("\t", ",") == "node,x,y,module,submodule,supermodule"
    assert not any(row.lstrip('"').startswith(("=", "@")) for row in rows)
    assert cytolayout.load(name, layout.network) == layout


def test_positions_from_other_tools(write, caplog):
    network = Network.from_edges(["AB", "BC"])
    expected = {"A": (0.5, 100.0), "B": (200.0, 300.0)}
    assert dict(cytolayout.load(write("p.txt", "A 0.5 100\nB 200 300\nZ 1 1\n"), network)) == expected
    assert "Ignored 1 position" in caplog.text
    assert "Left out 1 node: no position was given ('C')" in caplog.text
    assert dict(cytolayout.load(write("p.csv", "Y;X;name\n100;0,5;A\n300;200;B\n;;C\n"), network)) == expected
    for text, message in (
        ("A,1,2\nA,1,3", "line 2: 'A' already"),
        ("A,1,2\nB,x,3", "line 2: 'x'"),
        ("Z,1,2", "none of"),
    ):
        with pytest.raises(CytolayoutError, match=message):
            cytolayout.load(write("p.csv", text), network)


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
    graph = nx.Graph([("A", "B", {"w": float("inf"), "Interaction": 1})])
    graph.add_node("A", module="mine", Name="other", big=2**40, terms=["GO:1"], fold=None)
    cytolayout.save(cytolayout.layout(graph), "out.cx2")
    aspects = {name: items for aspect in json.loads(Path("out.cx2").read_text()) for name, items in aspect.items()}
    assert aspects["nodes"][0]["v"] == {
        "name": "A", "module": "mine", "Name (2)": "other", "big": 2**40, "terms": ["GO:1"], "module (2)": 1,
        "submodule": 1, "supermodule": 1,
    }  # fmt: skip
    declared = aspects["attributeDeclarations"][0]["nodes"]
    assert (declared["big"], declared["terms"]) == ({"d": "long"}, {"d": "list_of_string"})
    assert aspects["edges"][0]["v"] == {"interaction": "1", "name": "A (1) B"}


def test_names_in_an_svg_stay_text():
    cytolayout.save(cytolayout.layout(nx.path_graph(ODD_NAMES)), "out.svg", title="$a$ <i>\x01")
    texts = {element.text for element in ElementTree.parse("out.svg").iter("{http://www.w3.org/2000/svg}text")}
    assert {"$x^$", "<b>&", "β", "$a$ <i>"} <= texts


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
    assert max(len(collection.get_offsets()) for collection in ax.collections) == 1195
    assert cytolayout.draw(core).figure is not ax.figure


def test_a_failed_write_leaves_the_old_file(write):
    path = write("out.tsv", "old")
    with pytest.raises(KeyboardInterrupt), written_whole(path) as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert [(item.name, item.read_text()) for item in Path().iterdir()] == [("out.tsv", "old")]


@pytest.mark.parametrize("graph", [nx.path_graph(2), nx.cycle_graph(4), nx.karate_club_graph()])
def test_the_edges_of_a_small_network_are_not_faded(graph):
    assert cytolayout.layout(graph).scene.strokes.colours[:, 3].min() > 70


def test_a_large_directed_network_keeps_its_arrows_in_cytoscape():
    cytolayout.save(cytolayout.layout(cytolayout.read("human-ppi", directed=True)), "out.cx2")
    assert '"EDGE_TARGET_ARROW_SHAPE":"triangle"' in Path("out.cx2").read_text()


def test_a_long_title_wraps_within_a_narrow_figure(core):
    figure = layout_figure(core, FigureSettings(size=3.3, title="Many words in a title " * 5))
    FigureCanvasAgg(figure).draw()
    assert len(figure.texts) > 3
    assert max(text.get_window_extent().x1 for text in figure.texts) < figure.bbox.x1


def test_the_node_size_does_not_change_the_picture():
    sizes = [layout_figure(cytolayout.layout(nx.path_graph(9), node_size=size), FigureSettings()) for size in (1, 35)]
    assert sizes[0].get_size_inches() == pytest.approx(sizes[1].get_size_inches(), rel=0.01)


@pytest.mark.parametrize("curved", [False, True])
def test_lines_drawn_as_an_image_match_those_that_matplotlib_draws(core, monkeypatch, curved):
    scene = core.scene
    ends = scene.marks.xy[np.column_stack([scene.strokes.source_marks, scene.strokes.target_marks])]
    curves = ends[:, [0, 0, 1, 1]] + [(0, 0), (300, 0), (300, 300), (0, 0)] if curved else None
    strokes = replace(scene.strokes, curves=curves)
    layout = replace(core, custom_scene=Scene(replace(scene.marks, colours=(0, 0, 0, 0)), strokes))
    monkeypatch.setattr(crowds, "_HAZE", 1.0)
    darkness = []
    for limit in (10_000, 10):
        monkeypatch.setattr(figure_strokes, "MAX_VECTOR_STROKES", limit)
        cytolayout.save(layout, "out.png", dpi=200)
        darkness.append(255.0 - np.array(Image.open("out.png").convert("L").reduce(4)).ravel())
    assert np.corrcoef(darkness)[0, 1] > 0.97
    assert darkness[1].sum() == pytest.approx(darkness[0].sum(), rel=0.2)


def test_positions_for_a_graph_must_use_its_nodes():
    graph = nx.path_graph(3)
    assert len(Layout.from_positions(graph, nx.circular_layout(graph))) == 3
    with pytest.raises(CytolayoutError, match="None of the positions' keys"):
        Layout.from_positions(graph, {"0": (0, 0)})
