"""Figures for print, measured on what matplotlib really draws."""

import re
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from PIL import Image

import cytolayout
from cytolayout.drawing.figure.picture import layout_figure
from cytolayout.drawing.settings import FigureSettings

from support.measured import EVERY_CHANNEL, measured_graph


def gene_network(count, seed):
    rng = np.random.default_rng(seed)
    names = [f"{''.join(rng.choice(list('ABCDMRSTW'), rng.integers(2, 6)))}{number}" for number in range(count)]
    return nx.relabel_nodes(nx.powerlaw_cluster_graph(count, 2, 0.4, seed=seed), dict(enumerate(names)))


def measured(layout):
    """In the scene's pixels: each text with its corners, and the leader lines."""
    figure = layout_figure(layout, FigureSettings())
    figure.set_dpi(600)
    renderer, (ax,) = FigureCanvasAgg(figure).get_renderer(), figure.axes
    ax.apply_aspect()
    to_scene = ax.transData.inverted()
    boxes = [
        (text.get_text(), np.sort(to_scene.transform(text.get_window_extent(renderer)), axis=0)) for text in ax.texts
    ]
    leaders = [line for own in ax.collections if isinstance(own, LineCollection) for line in own.get_segments()]
    return boxes, leaders


def gaps(box, marks):
    return np.hypot(*(marks.xy - marks.xy.clip(*box)).T) - marks.sizes[:, 0] / 2


def assert_all_names_are_clear(layout):
    boxes, leaders = measured(layout)
    marks, names = layout.scene.marks, layout.shown_names[layout.scene.marks.nodes].tolist()
    assert set(names) <= {text for text, _ in boxes}
    assert len(leaders) <= len(names) // 30
    astray = 0
    for text, box in boxes:
        own = names.index(text) if text in names else None
        distances = gaps(box, marks)
        assert (np.delete(distances, [] if own is None else own) > 0).all(), f"{text} covers a node"
        astray += own is not None and distances.argmin() != own
    assert astray <= len(leaders)
    low, high = np.array([box for _, box in boxes]).transpose(1, 0, 2)
    depth = np.minimum(high[:, None], high) - np.maximum(low[:, None], low)
    assert (depth > 0.05 * (high - low)[:, 1].min()).all(axis=2).sum() == len(boxes), "texts cover each other"
    for start, end in leaders:
        along = np.linspace(start, end, 30)[3:]
        assert (np.hypot(*(along[:, None] - marks.xy).T) > marks.sizes[:, :1] / 2).all()


@pytest.mark.parametrize(("count", "width"), [(8, "89mm"), (25, "60mm"), (50, "89mm"), (150, "180mm"), (90, None)])
def test_every_name_is_beside_its_own_node_and_covers_nothing(count, width):
    assert_all_names_are_clear(cytolayout.layout(gene_network(count, count), labels="all", width=width))


def test_names_and_legends_keep_clear_of_nodes_of_many_sizes():
    assert_all_names_are_clear(cytolayout.layout(measured_graph(), node_label="symbol", width="120mm", **EVERY_CHANNEL))


def test_the_first_tutorial_of_cytoscape_and_a_string_network(reference):
    folder = reference / "data/formats"
    yeast = cytolayout.read(folder / "galFiltered.sif", nodes=folder / "galExpData.csv")
    style = {"node_colour": "gal80Rexp", "node_label": "COMMON", "labels": "all", "width": "180mm"}
    assert_all_names_are_clear(cytolayout.layout(yeast, **style))
    string = cytolayout.layout(folder / "string_interactions.tsv", edge_width="combined_score", width="89mm")
    assert_all_names_are_clear(string)


def test_names_without_room_are_reported_with_a_width_that_has_it(caplog):
    graph = gene_network(120, 0)
    cytolayout.save(cytolayout.layout(graph, labels="all", width="50mm"), "small.svg")
    lacking, width = re.search(r"no room for (\d+) names.*All fit at `width='(\d+mm)'", caplog.text).groups()
    shown = {text.text for text in ElementTree.parse("small.svg").findall(".//{*}text")}
    assert len(set(graph) - shown) == int(lacking)
    caplog.clear()
    cytolayout.save(cytolayout.layout(graph, labels="all", width=width), "wider.svg")
    assert "no room" not in caplog.text


PLOTS = {
    "multilevel": lambda **style: cytolayout.layout(measured_graph(), **EVERY_CHANNEL, **style),
    "hive": lambda **style: cytolayout.layout("human-regulation", "hive", **style),
    "panel": lambda **style: cytolayout.panel(measured_graph(), rows="degree,core", columns="degree,pagerank", **style),
    **{
        name: lambda name=name, **style: cytolayout.layout(measured_graph(80), name, **style)
        for name in ("ziggurat", "polar", "matrix", "bipartite")
    },
}


@pytest.mark.parametrize("name", PLOTS)
def test_a_column_wide_figure_has_that_width_readable_type_and_printable_lines(name):
    cytolayout.save(PLOTS[name](width="89mm", font="DejaVu Serif"), "plot.svg")
    picture, text = ElementTree.parse("plot.svg").getroot(), Path("plot.svg").read_text("utf-8")
    assert float(picture.get("width").removesuffix("pt")) == pytest.approx(89 / 25.4 * 72, abs=0.01)
    fonts = [re.search(r"font(?:-size)?: [^;]*?([\d.]+)px", own.get("style")) for own in picture.findall(".//{*}text")]
    assert len(fonts) > 5 and min(float(found[1]) for found in fonts) >= 5
    assert set(re.findall(r"'(DejaVu \w+)'", text)) == {"DejaVu Serif"}
    assert min(map(float, re.findall(r"stroke-width: ([\d.]+)", text))) >= 0.25


def test_png_and_pdf_have_the_exact_width_and_a_pdf_keeps_its_text():
    layout = cytolayout.layout(measured_graph(), width="8.9cm", italic=True)
    cytolayout.save(layout, "plot.png", dpi=254)
    cytolayout.save(layout, "plot.pdf")
    pdf = Path("plot.pdf").read_bytes()
    assert Image.open("plot.png").width == 890
    assert float(re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", pdf)[1]) == pytest.approx(89 / 25.4 * 72, abs=0.01)
    assert b"/ToUnicode" in pdf and b"Oblique" in pdf and b"/Type3" not in pdf


def test_a_polar_plot_strips_database_codes():
    graph = nx.relabel_nodes(nx.complete_bipartite_graph(3, 4), lambda node: f"Apis sp{node} M_PL_039")
    cytolayout.save(cytolayout.layout(graph, "polar", labels="names"), "polar.svg")
    text = Path("polar.svg").read_text("utf-8")
    assert "Apis sp1<" in text and "M_PL_039" not in text
