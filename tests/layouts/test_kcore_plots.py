"""The ziggurat, polar, bipartite and matrix plots, measured from their geometry and from the rendered text."""

import json
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib import rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text as Words
from PIL import Image

import cytolayout
from cytolayout import CytolayoutError, Network
from cytolayout.drawing.figure.picture import layout_figure
from cytolayout.drawing.settings import FigureSettings
from cytolayout.layouts import Line, Ring, Text

from support.helpers import KCORE_NETWORKS, bipartite_networks, curve_points, networks

EXAMPLE = "human-lipid-binding"


def corners(marks):
    return np.hstack([marks.xy - marks.sizes / 2, marks.xy + marks.sizes / 2])


def overlapping(boxes, slack=0.01):
    shared = np.minimum(boxes[:, None, 2:], boxes[:, 2:]) - np.maximum(boxes[:, None, :2], boxes[:, :2])
    return np.argwhere(np.triu((shared > slack).all(axis=2), 1)).tolist()


def rendered_texts(result):
    """The words in the plot, and the box of each as matplotlib sets it, in the scene's units."""
    with rc_context({"text.hinting": "no_hinting"}):
        figure = layout_figure(result, FigureSettings())
        renderer, ax = FigureCanvasAgg(figure).get_renderer(), figure.axes[0]
        figure.draw_without_rendering()
        extents = [Words.get_window_extent(text, renderer) for text in ax.texts]
    points = np.array([ax.transData.inverted().transform(extent.get_points()) for extent in extents])
    return ax.texts, np.hstack([points.min(axis=1), points.max(axis=1)])


def check_labels(result, inside_boxes=True):
    marks, (texts, boxes) = result.scene.marks, rendered_texts(result)
    assert [(texts[a].get_text(), texts[b].get_text()) for a, b in overlapping(boxes)] == []
    box_at = {(*text.get_position(), text.get_text()): box for text, box in zip(texts, boxes, strict=True)}
    for xy, label, box in zip(marks.xy, marks.labels, corners(marks), strict=True) if inside_boxes else ():
        own = box_at[(*xy, label)]
        assert (own[:2] >= box[:2]).all() and (own[2:] <= box[2:]).all(), label


def markers_overlap(marks):
    apart, halves = np.abs(marks.xy[:, None] - marks.xy), marks.sizes[:, 0] / 2
    square = marks.shapes == "rectangle"
    distance = np.where(square[:, None] & square, apart.max(axis=2), np.linalg.norm(apart, axis=2))
    return np.triu(distance < halves[:, None] + halves, 1).any()


@pytest.mark.parametrize("name", KCORE_NETWORKS)
def test_real_networks_have_no_overlaps(reference, name):
    network = cytolayout.read(reference / f"kcore/networks/{name}.csv")
    ziggurat, polar = (cytolayout.layout(network, algorithm) for algorithm in ("ziggurat", "polar"))
    assert len(ziggurat) == len(polar) == network.node_count
    assert overlapping(corners(ziggurat.scene.marks)) == []
    if network.node_count <= 250:
        check_labels(ziggurat)
        check_labels(polar, inside_boxes=False)
        assert not markers_overlap(polar.scene.marks)


@pytest.mark.parametrize("name", ["M_PL_001", "M_PL_031", "M_PL_039", "M_SD_016", "M_SD_018", "he2014"])
def test_no_link_passes_behind_a_box(reference, name):
    scene = cytolayout.layout(reference / f"kcore/networks/{name}.csv", "ziggurat").scene
    points, boxes = curve_points(scene.strokes.curves, 200).reshape(-1, 1, 2), corners(scene.marks)
    assert not ((points > boxes[:, :2] + 1) & (points < boxes[:, 2:] - 1)).all(axis=2).any()


@pytest.mark.parametrize("orientation", ["horizontal", "vertical"])
@pytest.mark.parametrize("labels", ["names", "numbers"])
@pytest.mark.parametrize("algorithm", ["ziggurat", "bipartite", "matrix"])
def test_labels_fit_in_every_view(algorithm, labels, orientation):
    result = cytolayout.layout(EXAMPLE, algorithm, labels=labels, orientation=orientation)
    check_labels(result)
    listed = sorted(name for key in result.scene.keys for _, name in key.entries)
    assert listed == (sorted(result) if labels == "numbers" else [])


@given(
    bipartite_networks(),
    st.sampled_from(["ziggurat", "bipartite", "matrix"]),
    st.sampled_from(["names", "numbers"]),
    st.sampled_from(["horizontal", "vertical"]),
)
def test_boxes_never_overlap(network, algorithm, labels, orientation):
    result = cytolayout.layout(network, algorithm, labels=labels, orientation=orientation)
    assert len(set(result.values())) == network.node_count
    assert overlapping(corners(result.scene.marks)) == []
    assert len(result.scene.strokes) == network.edge_count and np.isfinite(result.scene.strokes.curves).all()


@given(st.one_of(bipartite_networks(), networks()))
def test_polar_encodes_the_measures_without_overlap(network):
    result = cytolayout.layout(network, "polar", labels="numbers")
    marks, columns = result.scene.marks, result.columns
    assert not markers_overlap(marks)
    radii, inside = np.hypot(*result.xy.T), np.isfinite(columns["kradius"])
    if inside.any():
        units = radii[inside] / columns["kradius"][inside]
        assert units == pytest.approx(units[0]) and (radii[~inside] > radii[inside].max()).all()
        areas = marks.sizes[:, 0] ** 2 * np.where(marks.shapes == "ellipse", np.pi / 4, 1)
        large = columns["kdegree"] > 0.02 * columns["kdegree"].max()
        assert areas[large] / columns["kdegree"][large] == pytest.approx(areas.max() / columns["kdegree"].max())
    if "B" in columns["guild"]:
        assert ((result.xy[:, 1] > 0) == (columns["guild"] == "B")).all()
        assert ((marks.shapes == "rectangle") == (columns["guild"] == "B")).all()


def test_polar_fills_the_circle_for_one_guild_and_keeps_a_fixed_ring():
    result = cytolayout.layout("human-ppi-core", "polar", outer_ring=20)
    assert np.histogram(np.arctan2(*result.xy.T), 4)[0].min() > len(result) / 5
    words = {guide.text: guide for guide in result.scene.guides if isinstance(guide, Text) and guide.at[1] == 0}
    unit = np.hypot(*result.xy[0]) / result.columns["kradius"][0]
    assert words["20"].at[0] == pytest.approx(20 * unit)
    assert any(isinstance(guide, Ring) and guide.radius == pytest.approx(20 * unit) for guide in result.scene.guides)
    with pytest.raises(CytolayoutError, match="`outer_ring` must be at least"):
        cytolayout.layout("human-ppi-core", "polar", outer_ring=2)


def test_the_bars_of_each_histogram_are_its_counts():
    result = cytolayout.layout(EXAMPLE, "polar")
    bars = [guide for guide in result.scene.guides if isinstance(guide, Line) and guide.fill]
    counts = np.bincount(result.columns["kshell"])[1:]
    heights = np.array([np.ptp(bar.points, axis=0)[1] for bar in bars[-len(counts) :]])
    assert heights / heights[0] == pytest.approx(counts / counts[0])
    plain = cytolayout.layout(EXAMPLE, "polar", histograms=False)
    assert not any(isinstance(guide, Line) and guide.fill for guide in plain.scene.guides)


@pytest.fixture
def web():
    """A 4-shell, an empty 3-shell, a 2-shell, tails, a chain and outsiders."""
    edges = [(f"a{a}", f"b{b}") for a in range(4) for b in range(4)]
    edges += [("a4", "b0"), ("a4", "b4"), ("a0", "b4"), ("a5", "b0"), ("a5", "b1")]
    edges += [("a0", f"fat{n}") for n in range(3)] + [("a4", "tail1"), ("a4", "tail2")]
    edges += [("a6", "b2"), ("a6", "b6"), ("a7", "b6"), ("a8", "b8")]
    weights = {"weight": np.arange(1.0, len(edges) + 1)}
    return Network.from_edges(edges, edge_columns=weights, end_headings=("", ""))


def test_the_grammar_of_a_ziggurat(web):
    result = cytolayout.layout(web, "ziggurat")
    x, y = ({name: point[axis] for name, point in result.items()} for axis in (0, 1))
    assert y["a0"] < 0 < y["b0"] and y["b4"] < 0 < y["a4"], "the core's rows face, and lower shells swap sides"
    assert x["a0"] < x["a1"] < x["a4"] < x["tail1"] and max(x[f"fat{n}"] for n in range(3)) < x["a0"]
    assert y["a5"] > y["a4"], "the step nearest to the core lies outermost"
    assert x["a7"] < x["b6"] < x["a6"]
    assert min(y["a8"], y["b8"]) > max(y[name] for name in ("a7", "b0"))
    titles = {guide.text for guide in result.scene.guides if isinstance(guide, Text)}
    assert titles == {"4-shell", "2-shell", "Outside the giant component"}
    strokes = result.scene.strokes
    fat = [web.names[target].startswith("fat") for target in strokes.target_marks]
    assert len(np.unique(strokes.curves[fat], axis=0)) == 1, "a merged tail has one link"
    swapped = cytolayout.layout(web, "ziggurat", swap_guilds=True)
    assert swapped["b0"][1] < 0 < swapped["a0"][1]


def test_the_order_within_the_top_shell():
    for order, sign in (("kradius", 1), ("kdegree", -1)):
        frame = cytolayout.layout(EXAMPLE, "ziggurat", order=order).to_frame()
        for _, row in frame[frame.kshell == frame.kshell.max()].groupby("guild"):
            assert (sign * row.sort_values("x")[order]).round(9).is_monotonic_increasing


@pytest.mark.parametrize(("scale", "growth"), [("log", np.log), ("sqrt", np.sqrt)])
def test_link_widths_follow_the_weights(web, scale, growth):
    small = replace(web, edge_columns={"weight": web.edge_columns["weight"] / 1000})
    widths = cytolayout.layout(small, "ziggurat", link_width=scale).scene.strokes.widths
    summed = web.edge_columns["weight"].copy()
    summed[21:24], summed[24:26] = summed[21:24].sum(), summed[24:26].sum()
    assert widths.min() > 0 and np.corrcoef(widths, growth(summed))[0, 1] == pytest.approx(1)
    assert np.ptp(cytolayout.layout(web, "ziggurat").scene.strokes.widths) == 0


def test_a_matrix_has_a_cell_for_each_edge_in_its_row_and_column(web):
    result = cytolayout.layout(web, "matrix")
    cells = result.scene.strokes.curves.mean(axis=1)
    np.testing.assert_allclose(
        cells, np.column_stack([result.xy[web.sources, 0], result.xy[web.targets, 1]]), atol=0.01
    )
    for algorithm in ("matrix", "bipartite"):
        frame = cytolayout.layout(web, algorithm).to_frame().query("guild == 'A'").sort_values("x")
        assert frame.kshell.is_monotonic_decreasing


def test_a_chain_deeper_than_the_stack():
    graph = nx.complete_bipartite_graph(2, 2)
    graph.add_edges_from(pairwise([3, *range(4, 2000)]))
    result = cytolayout.layout(graph, "ziggurat")
    assert len(set(result.values())) == 2000 and (np.diff(result.xy[4:, 0]) < 0).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"colours": "red"}, "takes 2 colours"),
        ({"colours": "red,bleu"}, "Did you mean 'blue'"),
        ({"guild_names": "Bees"}, "two different names"),
        ({"link_width": "log"}, "No column of weights"),
        ({"guilds": "none"}, "algorithm='polar'"),
    ],
)
def test_mistaken_options(options, message):
    with pytest.raises(CytolayoutError, match=message):
        cytolayout.layout(nx.path_graph(4), "ziggurat", **options)


def test_too_large_a_network_is_refused():
    with pytest.raises(CytolayoutError, match="up to 10,000 nodes"):
        cytolayout.layout(nx.path_graph(10_001), "ziggurat")


def test_options_reach_the_picture(cli):
    options = ["--guild-names", "Proteins,$Lipids$", "--colours", "navy,#228B22", "--title", "Who binds what"]
    cli("layout", EXAMPLE, "-a", "ziggurat", *options, "--paper", "a4", "--dpi", 50, "-o", "z.svg", "-o", "z.png")
    assert all(text in Path("z.svg").read_text() for text in ("Who binds what", "$Lipids$ (", "PI(4,5)P2"))
    assert sorted(Image.open("z.png").size) == [413, 585]


@pytest.mark.parametrize("algorithm", ["ziggurat", "polar", "bipartite", "matrix"])
def test_a_plot_is_stored_whole_and_can_be_scored(algorithm):
    result = cytolayout.layout(EXAMPLE, algorithm, labels="numbers")
    cytolayout.save(result, "plot.json")
    for layout, name in ((result, "a.svg"), (cytolayout.load("plot.json"), "b.svg")):
        cytolayout.save(layout, name)
    assert Path("a.svg").read_bytes() == Path("b.svg").read_bytes()
    assert 0 < cytolayout.evaluate(result).stress < 1


def test_a_layout_of_format_version_1_still_opens():
    stored = Path(__file__).parents[1] / "support" / "layout-version-1.json"
    document, result = json.loads(stored.read_text()), cytolayout.load(stored)
    assert document["version"] == 1 and result.xy.tolist() == document["xy"]
    assert result.scene.strokes.curves.tolist() == document["scene"]["strokes"]["curves"]
    cytolayout.save(result, "old.svg")
