"""Hive plots: jhive's tutorials, axes, scales and curves."""

import math
from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text as Words
from PIL import Image

import cytolayout
from cytolayout import CytolayoutError
from cytolayout.drawing.figure.picture import layout_figure
from cytolayout.drawing.settings import FigureSettings
from cytolayout.layouts import Text
from cytolayout.layouts.hive.axes import evaluate_rule
from cytolayout.layouts.hive.geometry import AXIS_LENGTH, INNER_RADIUS
from cytolayout.scene.colours import hex_colours

from support.helpers import networks

SIMPLE = "digraph Simple { A [pos=4] B [pos=8] C [pos=16] D [pos=2] A -> B [cost=4] B -> C [cost=8] C -> D [cost=14] }"
BY_POS = {"axis_by": "$pos", "axis_rules": "x<=5; x>5 && x<=10;", "position": "$pos"}


@pytest.fixture
def simple(write):
    path = write("simple.dot", SIMPLE)
    return lambda **options: cytolayout.layout(path, "hive", **options)


def hive(network, **options):
    return cytolayout.layout(network, "hive", **options)


def shares(layout):
    return {node: round((math.hypot(*point) - INNER_RADIUS) / AXIS_LENGTH, 3) for node, point in layout.items()}


def bearing(point):
    """Degrees clockwise from the top."""
    return round(math.degrees(math.atan2(point[0], -point[1]))) % 360


def test_tutorial_1_default_plot_labels_and_cloning(simple, write, caplog):
    first = simple(position="name", clone="none")
    assert {node: bearing(point) for node, point in first.items()} == {"A": 0, "B": 120, "C": 120, "D": 240}
    assert shares(first) == {"A": 0, "B": 0.333, "C": 0.667, "D": 1}
    assert list(first.scene.strokes.edges) == [0, 2]
    assert "Left out 1 edge: both ends are on one axis. `clone='auto'` shows them." in caplog.text
    assert len(simple(rules=write("r.txt", "n() [label]")).scene.callouts) == 4

    scene = simple(position="name", clone="a2").scene
    assert Counter(map(bearing, scene.marks.xy)) == {0: 1, 102: 2, 138: 2, 240: 1}
    assert [(bearing(curve[0]), bearing(curve[-1])) for curve in scene.strokes.curves] == [
        (0, 102),
        (102, 138),
        (138, 240),
    ]


def test_tutorial_1_new_coordinates_normalised_and_reversed(simple):
    plain = simple(**BY_POS, clone="none")
    assert {node: bearing(point) for node, point in plain.items()} == {"A": 0, "B": 120, "C": 240, "D": 0}
    assert shares(plain) == {"A": 0.143, "B": 0.429, "C": 1, "D": 0}
    assert shares(simple(**BY_POS, normalise=True)) == {"A": 1, "B": 0.5, "C": 0.5, "D": 0}
    assert shares(simple(**BY_POS, normalise=True, reverse=True)) == {"A": 0, "B": 0.5, "C": 0.5, "D": 1}


def test_tutorial_1_opacity_size_and_colour(simple):
    look = {"node_opacity": 1, "edge_opacity": 1, "edge_width": "3", "node_radius": "10"}
    scene = simple(**BY_POS, **look, edge_colour="red", node_colour="#00FF00", dark=True).scene
    assert set(scene.marks.colours[:, 3]) == set(scene.strokes.colours[:, 3]) == {255}
    assert (set(scene.strokes.widths), set(scene.marks.sizes.ravel())) == ({3}, {20})
    assert (set(hex_colours(scene.marks.colours)), set(hex_colours(scene.strokes.colours))) == (
        {"#00FF00"},
        {"#DE2D26"},
    )
    assert {guide.colour for guide in scene.guides} == {"#FFFFFF"} != {scene.background}


def test_tutorial_2_stacks_show_by_opacity_size_and_fanning_out():
    def scene(**options):
        return hive("human-regulation", normalise=True, **options).scene

    marks = scene(stacked_nodes="both", node_opacity=0.5).marks
    _, spot, counts = np.unique(marks.xy, axis=0, return_inverse=True, return_counts=True)
    popularity, seen = counts[spot], 1 - (1 - marks.colours[:, 3] / 255) ** counts[spot]
    assert seen[popularity == 1] == pytest.approx(0.5, abs=0.01)
    assert seen[popularity.argmax()] == 1
    assert (np.diff(marks.sizes[np.argsort(popularity), 0]) >= 0).all()
    assert (marks.sizes.min(), marks.sizes.max()) == (10, 30)
    assert len(np.unique(scene(stacked_nodes="size", rank=True).marks.sizes)) == 1

    stacked, fanned = (scene(stacked_edges=way, edge_opacity=0.5).strokes for way in ("opacity", "fan-out"))
    assert len(np.unique(stacked.curves, axis=0)) < len(np.unique(fanned.curves, axis=0)) == len(fanned)
    assert np.array_equal(stacked.curves[:, ::3], fanned.curves[:, ::3])
    assert (stacked.colours[:, 3].max(), set(fanned.colours[:, 3])) == (255, {128})
    spread = scene(stacked_nodes="spread").marks
    assert len(np.unique(spread.xy, axis=0)) == len(spread)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"log": True}, [0.333, 0.667, 1, 0]),
        ({"minimum": 0, "maximum": 8}, [0.5, 1, 1, 0.25]),
        ({"reverse": True}, [0.857, 0.571, 0, 1]),
        ({"rank": True}, [1, 0, 0, 0]),
        ({"bins": 2}, [0.25, 0.25, 0.75, 0.25]),
        ({"per_axis": "1: normalize, reverse; a3: position=degree, min=0, max=4"}, [0, 0.5, 0.5, 1]),
    ],
)
def test_scales(simple, options, expected):
    assert list(shares(simple(**BY_POS, **options)).values()) == expected


@pytest.mark.parametrize(
    ("options", "axes"),
    [
        ({"axis_by": "pos", "cutoffs": "4,8"}, ["pos ≤ 4", "4 < pos ≤ 8", "pos > 8", "pos ≤ 4"]),
        ({"axis_by": "pos", "axes": 2}, ["pos ≤ 4", "pos > 4", "pos > 4", "pos ≤ 4"]),
        ({"axis_by": "name", "axis_rules": "A; [BC]"}, ["A", "[BC]", "[BC]", None]),
        ({"axis_by": "type", "axis_rules": "source,sink;"}, ["source,sink", "the rest", "the rest", "source,sink"]),
        ({"axis_by": "pos", "axis_rules": "x<9; x>5 && flow==0"}, ["pos < 9", None, "pos > 5 and flow = 0", "pos < 9"]),
    ],
)
def test_ways_to_choose_axes(simple, options, axes):
    layout = simple(**options)
    assert list(layout.columns["axis"]) == axes
    assert sum(omission.count for omission in layout.omissions if omission.what == "node") == axes.count(None)


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("x>1 && x<=3 || x===5", [2, 3, 5]),
        ("!(x % 2 == 0) && -x*2+10 >= 4", [1, 3]),
        ("Math.abs(x-3) < 1.5e0 && kind != 'b'", [3]),
    ],
)
def test_rule_expressions(rule, expected):
    values = {"x": np.arange(1, 6), "kind": np.array(list("ababa"), object)}
    assert values["x"][evaluate_rule(rule, values.get)].tolist() == expected


@given(
    st.lists(
        st.sampled_from(["x", "1", "'a'", "(", ")", "!", "<", "==", "&&", "-", "/", "Math.log", "@", " "]), max_size=9
    )
)
def test_any_rule_is_evaluated_or_refused(words):
    try:
        result = evaluate_rule(" ".join(words), lambda name: np.arange(3))
    except CytolayoutError as error:
        assert "xis rule" in str(error)
    else:
        assert result.dtype == bool


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"axis_by": "degre"}, r"measures are degree.*node columns are 'pos'. Did you mean 'degree'"),
        ({"axis_by": "pos", "axis_rules": "__import__('os').getpid() > 0"}, "no measure or node column '__import__'"),
        ({"axis_by": "pos", "axis_rules": "1 < x < 3"}, "column 7: use &&"),
        ({"axis_by": "pos", "axis_rules": "(" * 999}, "nested more than 50"),
        ({"axis_by": "name", "axis_rules": "(;"}, "is no pattern"),
        ({"cutoffs": "5,1"}, "rising numbers"),
        ({"cutoffs": "1", "axes": 2}, "only one of"),
        ({"clone": "hubs"}, "Did you mean 'hub'"),
        ({"per_axis": "hub: lg"}, "Did you mean 'log'"),
        ({"minimum": 3, "maximum": 1}, "must be below"),
        ({"edge_colour": "price"}, "no edge column 'price'"),
        ({"node_radius": "name"}, "holds no numbers"),
        ({"highlight": "Z"}, "no node 'Z'"),
    ],
)
def test_a_mistake_is_refused_with_the_way_out(simple, options, message):
    with pytest.raises(CytolayoutError, match=message):
        simple(**options)


def test_empty_axes_are_reported_and_avoided(caplog):
    assert len(hive(nx.cycle_graph(3, nx.DiGraph))) == 3
    assert "2 axes are empty (source, sink). Another `axis_by`" in caplog.text
    assert set(hive(nx.karate_club_graph()).columns["axis"]) == {"clustering 0", "0 < clustering < 1", "clustering 1"}
    assert set(hive(nx.full_rary_tree(3, 13)).columns["axis"]) == {"degree ≤ 1", "1 < degree ≤ 3", "degree > 3"}
    assert "balanced cut-offs of degree" in caplog.text


def test_ten_axes_in_natural_order_with_their_counts():
    ring = nx.cycle_graph(10)
    nx.set_node_attributes(ring, {node: f"i{node + 1}" for node in ring}, "group")
    layout = hive(ring, axis_by="group")
    assert [bearing(point) for point in layout.values()] == list(range(0, 360, 36))
    assert [guide.text for guide in layout.scene.guides if isinstance(guide, Text)].count("1 node") == 10
    assert len(layout.scene.strokes) == 10


@pytest.mark.parametrize("order", ["acebd", "agdjbehcif"])
def test_axes_are_ordered_so_that_no_edge_need_cross_one(order):
    def widest_turn(**options):
        layout = hive(nx.cycle_graph(order), axis_by="name", **options)
        return max(
            180 - abs(abs(bearing(layout[a]) - bearing(layout[b])) - 180) for a, b in nx.cycle_graph(order).edges
        )

    assert widest_turn() == 360 / len(order) < widest_turn(axis_order="given")


def test_an_edge_within_an_axis_is_drawn_and_exported():
    graph = nx.path_graph("ABC")
    nx.set_node_attributes(graph, {"A": 1, "B": 1, "C": 2}, "side")
    assert len(hive(graph, axis_by="side").scene.strokes) == 2
    for clone in ("auto", "none"):
        for suffix in ("graphml", "cx2", "cyjs", "xgmml"):
            cytolayout.save(hive(graph, axis_by="side", clone=clone), f"out.{suffix}")
            assert cytolayout.read(f"out.{suffix}").edge_count == 2


@given(networks(), st.booleans(), st.integers(1, 6), st.sampled_from(["auto", "all", "none"]))
def test_curves_join_their_marks_the_short_way_and_all_is_accounted_for(network, directed, count, clone):
    layout = hive(cytolayout.read(network, directed=directed), axis_by="name", axes=count, clone=clone, position="flow")
    marks, strokes = layout.scene.marks, layout.scene.strokes
    assert len(strokes) + sum(omission.count for omission in layout.omissions) == network.edge_count
    assert np.array_equal(strokes.curves[:, 0], marks.xy[strokes.source_marks])
    assert np.array_equal(strokes.curves[:, 3], marks.xy[strokes.target_marks])
    points = strokes.curves @ np.array([1, 1j])
    turns = np.angle(points[:, 1:] / points[:, :-1])
    assert (np.abs(turns.sum(axis=1)) <= math.pi + 1e-4).all()
    assert ((turns > 0).all(axis=1) | (turns < 0).all(axis=1)).all()
    within = layout.columns["axis"][network.sources] == layout.columns["axis"][network.targets]
    assert not directed or (turns[within[strokes.edges]] > 0).all()


def test_segments_keep_modules_in_rings_of_their_own():
    graph = nx.barbell_graph(6, 0)
    radii = shares(hive(graph, segment_by="module"))
    assert max(radii[node] for node in range(6)) < min(radii[node] for node in range(6, 12))


def test_colour_and_width_follow_an_attribute_and_have_legends(simple):
    scene = simple(edge_colour="cost", edge_width="cost", stacked_nodes="none").scene
    colours, widths, note = scene.legends
    ends = [swatch.colour for swatch in colours.swatches if swatch.at in (0, 1)]
    assert ends == list(hex_colours(scene.strokes.colours[::2]))
    least, middle, most = scene.strokes.widths
    assert (middle - least) / (most - least) == pytest.approx(0.4)
    assert (widths.swatches[0].label, widths.swatches[-1].size) == ("4", most)
    assert note.title.startswith("along the axes: ")


@pytest.mark.parametrize("name", ["human-regulation", "human-ppi"])
def test_no_text_of_a_default_plot_collides(name):
    figure = layout_figure(hive(name), FigureSettings())
    FigureCanvasAgg(figure).draw()
    boxes = [(text.get_text(), Words.get_window_extent(text)) for text in figure.axes[0].texts]
    assert [(a, b) for (a, first), (b, second) in combinations(boxes, 2) if first.overlaps(second)] == []
    assert all(figure.bbox.contains(*box.p0) and figure.bbox.contains(*box.p1) for _, box in boxes)


def test_e_coli(reference, cli):
    path = reference / "data/hive/E_coli_TF.dot"
    cli("layout", path, "--directed", "-a", "hive", "-o", "out.tsv")
    table = pd.read_csv("out.tsv", sep="\t", index_col=0).assign(radius=lambda t: np.hypot(t.x, t.y).round(2))
    assert table.axis.value_counts().to_dict() == {"source": 45, "hub": 136, "sink": 1416}
    outermost = table[table.radius == table.groupby("axis").radius.transform("max")]
    assert outermost.value.to_dict() == {"nsrR": 83, "crp": 434, "gadA": 11, "micF": 11}


def test_e_coli_scalings_of_figure_6b(reference):
    network = cytolayout.read(reference / "data/hive/E_coli_TF.dot", directed=True)

    def reaches(**options):
        found = shares(hive(network, edge_colour="interaction", **options))
        return [found["nsrR"], found["crp"], max(found["gadA"], found["micF"])]

    assert reaches(log=False) == pytest.approx([82 / 433, 1, 10 / 433], abs=1e-3)
    assert reaches(rank=True) == pytest.approx([44 / 1415, 135 / 1415, 1], abs=1e-3)
    assert reaches(rank=True, normalise=True) == reaches(normalise=True) == [1, 1, 1]


@pytest.mark.parametrize("scale", [{}, {"minimum": 0, "maximum": 450}, {"minimum": 1, "maximum": 450, "log": True}])
def test_removing_nsrr_moves_no_node_whose_own_measures_are_unchanged(reference, scale):
    network = cytolayout.read(reference / "data/hive/E_coli_TF.dot", directed=True)
    before, after = hive(network, **scale), hive(network.subnetwork(network.names != "nsrR"), **scale)
    old, new = (
        {n: (a, v) for n, a, v in zip(p.network.names, *p.columns.values(), strict=True)} for p in (before, after)
    )
    unchanged = [node for node in after if old[node] == new[node]]
    assert len(unchanged) > 1500
    assert all(before[node] == after[node] for node in unchanged)


@pytest.mark.parametrize("dpi", [72, 100, 120, 150])
def test_a_long_caption_stays_inside_the_picture(dpi, tmp_path, write):
    plot = hive("human-regulation", rules=write("rules.txt", "e() [show=no]"))
    cytolayout.save(plot, tmp_path / "plot.png", dpi=dpi)
    assert np.asarray(Image.open(tmp_path / "plot.png").convert("L"))[:, -dpi // 12 :].min() == 255


def test_a_column_with_a_measures_name_is_pointed_out(caplog):
    graph = nx.DiGraph(["AB", "BC"])
    nx.set_node_attributes(graph, {"A": "kinase", "B": "kinase", "C": "factor"}, "type")
    assert set(cytolayout.layout(graph, "hive", axis_by="$type").columns["axis"]) == {"kinase", "factor"}
    assert "built-in" not in caplog.text
    assert set(cytolayout.layout(graph, "hive", axis_by="type").columns["axis"]) == {"source", "hub", "sink"}
    assert "For your column of that name, give '$type'" in caplog.text
