"""Every channel on every strategy, and the scales that follow the data."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import cytolayout
from cytolayout import CytolayoutError, Layout, Network
from cytolayout.layouts import get_strategy
from cytolayout.scene.colours import NEUTRAL, hex_colours, rgba
from cytolayout.scene.primitives import Line, Text

from support.measured import EVERY_CHANNEL, measured_graph

FAMILIES = ["multilevel", "mll", "random", "hive", "ziggurat", "polar", "bipartite", "matrix"]


def in_a_row(values, **style):
    network = Network.from_nodes(
        [f"n{n}" for n in range(len(values))], [], [], node_columns={style.pop("name", "v"): values}
    )
    return Layout(network, [(100 * n, 0) for n in range(len(values))]).styled(**style).scene


def follows(shown, values):
    """Whether equal values look the same, and not all look the same."""
    shown = [str(row) for row in shown.tolist()]
    return len(set(zip(map(str, values), shown, strict=True))) == len(set(map(str, values))) and len(set(shown)) > 1


@pytest.mark.parametrize("strategy", FAMILIES)
def test_every_channel_follows_its_column_has_a_legend_and_moves_nothing(strategy):
    fixed = get_strategy(strategy).fixed_channels
    style = {name: value for name, value in EVERY_CHANNEL.items() if name not in fixed}
    plain = cytolayout.layout(measured_graph(), strategy)
    layout = plain.styled(**style)
    marks, strokes = layout.scene.marks, layout.scene.strokes
    nodes = {name: column[marks.nodes] for name, column in layout.network.node_columns.items()}
    edges = {name: column[strokes.edges] for name, column in layout.network.edge_columns.items()}
    shown = {
        "node_colour": (marks.colours[:, :3], nodes["early"], "early"),
        "node_radius": (marks.sizes.round(6), layout.network.adjacency.degrees[marks.nodes], "degree"),
        "node_shape": (marks.shapes, nodes["place"], "place"),
        "node_border": (marks.border_widths, nodes["padj"] < 0.01, "padj"),
        "node_opacity": (marks.colours[:, 3], nodes["padj"], "padj"),
        "edge_colour": (strokes.colours[:, :3], edges["r"], "r"),
        "edge_width": (strokes.widths, edges["evidence"], "evidence"),
        "edge_dash": (strokes.dashes, edges["kind"], "kind"),
        "edge_arrow": (strokes.heads, edges["kind"], "kind"),
        "edge_opacity": (strokes.colours[:, 3], edges["r"], "|r|"),
    }
    for name in (name for name in style if len(strokes) or name.startswith("node")):
        assert follows(*shown[name][:2]), name
        assert shown[name][2] in [legend.title for legend in layout.scene.legends], name
    assert np.array_equal(marks.xy, plain.scene.marks.xy)
    for name in fixed:
        with pytest.raises(CytolayoutError, match="carries the meaning"):
            plain.styled(**{name: EVERY_CHANNEL.get(name, True)})


@pytest.mark.parametrize("strategy", ["multilevel", "hive", "ziggurat", "polar"])
def test_a_saved_layout_keeps_its_style_without_the_files_that_it_named(strategy, write):
    hits = write("hits.txt", "G3\nG5\n")
    style = {"node_colour": "early,late", "node_label": "symbol", "highlight": hits, "outline": "place", "dark": True}
    layout = cytolayout.layout(measured_graph(), strategy, width="120mm", italic=True, **style)
    cytolayout.save(layout, "kept.json")
    hits.unlink()
    again = cytolayout.load("kept.json")
    for own, name in ((layout, "first.svg"), (again, "again.svg")):
        cytolayout.save(own, name)
    assert (hits.parent / "first.svg").read_bytes() == (hits.parent / "again.svg").read_bytes()
    assert json.loads((hits.parent / "kept.json").read_text())["version"] == 3
    assert again.styled(dark=None).scene.background == "#FFFFFF" or strategy == "hive"


def test_only_sizes_and_names_move_the_nodes_of_a_force_layout():
    graph = measured_graph()
    still = {name: value for name, value in EVERY_CHANNEL.items() if name != "node_radius"}
    styled = cytolayout.layout(graph, highlight="G3", outline="place", bundle=True, dark=True, **still)
    assert np.array_equal(styled.xy, cytolayout.layout(graph).xy)
    marks = cytolayout.layout(graph, node_radius="degree").scene.marks
    gaps = np.hypot(*(marks.xy[:, None] - marks.xy).T) - marks.sizes[:, 0] / 2 - marks.sizes[:, :1] / 2
    assert gaps[np.triu_indices(len(marks), 1)].min() >= 0


def test_numbers_of_both_signs_diverge_from_zero_and_a_missing_one_is_grey():
    scene = in_a_row(np.array([-1, 0, 1, 3, np.nan]), node_colour="v")
    low, zero, high, _, missing = scene.marks.colours[:, :3].astype(int)
    assert low[2] > low[0] and high[0] > high[2] and np.ptp(zero) == 0 and zero[0] > 220
    assert (missing == rgba(NEUTRAL)[0, :3]).all()
    assert [swatch.label for swatch in scene.legends[0].swatches] == ["−3", "0", "3", "no value"]


@pytest.mark.parametrize("name", ["padj", "P.Value", "FDR", "gal80Rsig", "adj.P.Val", "q-value"])
def test_p_values_get_a_logarithmic_scale(name):
    scene = in_a_row(np.array([1e-4, 1e-3, 1e-2, 0.1, 1, 0]), name=name, node_opacity=name)
    steps = np.diff(scene.marks.colours[:5, 3].astype(int))
    assert steps.max() < 0 and np.ptp(steps) <= 1
    assert scene.marks.colours[5, 3] == 255


def test_an_outlier_does_not_wash_out_the_rest():
    scene = in_a_row(np.array([*np.linspace(-1, 1, 99), 500]), node_colour="v")
    assert np.abs(scene.marks.colours[0].astype(int) - scene.marks.colours[98]).max() > 100
    assert scene.legends[0].swatches[-1].label.startswith("≥")


def test_limits_and_palette_are_matplotlibs():
    from matplotlib import colormaps

    scene = in_a_row(np.array([-5, 0, 2, 4, 9.0]), node_colour="v", palette="magma", limits="0,4")
    expected = 255 * colormaps["magma"](np.array([0, 0, 0.5, 1, 1.0]))[:, :3]
    assert scene.marks.colours[:, :3] == pytest.approx(expected, abs=1)


def test_numbers_are_never_taken_for_categories():
    values = np.array([1, 2, 3, 1, 2, 3, 3, 3])
    assert in_a_row(values, node_colour="v").scales[0].kind == "linear"
    assert in_a_row(values, node_colour="category(v)").scales[0].kind == "categories"
    for option in ("node_shape", "outline", "guide_by"):
        with pytest.raises(CytolayoutError, match="late"):
            cytolayout.layout(measured_graph(), **{option: "late"})


def test_an_infinite_number_can_name_a_category():
    scene = in_a_row(np.array([1, np.inf, 1]), node_colour="category(v)")
    assert [swatch.label for swatch in scene.legends[0].swatches] == ["1", "inf"]


def test_the_default_edges_are_all_equally_opaque():
    assert len(set(cytolayout.layout("human-ppi-core").scene.strokes.colours[:, 3])) == 1


def test_a_highlight_names_its_nodes_keeps_their_neighbours_and_fades_the_rest():
    graph = measured_graph()
    layout = cytolayout.layout(graph, highlight="G3", node_colour="late", labels="none")
    marks, names = layout.scene.marks, layout.network.names
    assert set(names[marks.nodes[marks.colours[:, 3] == 255]]) == set(nx.ego_graph(graph, "G3"))
    assert names[marks.nodes[list(layout.scene.callouts)]].tolist() == ["G3"]
    assert (
        hex_colours(marks.colours).tolist() == hex_colours(layout.styled(highlight=None).scene.marks.colours).tolist()
    )


def test_outlines_are_named_and_hold_their_members():
    from matplotlib.path import Path

    graph = nx.connected_caveman_graph(3, 6)
    nx.set_node_attributes(graph, {node: f"complex {node // 6}" for node in graph}, "complex")
    layout = cytolayout.layout(graph, outline="complex")
    shapes = [Path(guide.points) for guide in layout.scene.guides if isinstance(guide, Line) and guide.closed]
    held = {frozenset(np.flatnonzero(shape.contains_points(layout.xy))) for shape in shapes}
    assert held == {frozenset(range(first, first + 6)) for first in (0, 6, 12)}
    assert {g.text for g in layout.scene.guides if isinstance(g, Text)} == {f"complex {n}" for n in range(3)}


def test_bundled_edges_keep_their_ends_and_run_closer_together():
    network = Network.from_edges([(n, n + 12) for n in range(12)], nodes=range(24))
    layout = Layout(network, [(3000 * (n // 12), 40 * (n % 12)) for n in range(24)])
    curves = layout.styled(bundle=True).scene.strokes.curves
    assert np.array_equal(curves[:, [0, -1]].transpose(1, 0, 2).reshape(-1, 2), layout.xy)
    assert np.ptp(curves[:, curves.shape[1] // 2, 1]) < 0.5 * np.ptp(layout.xy[:, 1])


def test_flags_restyle_a_saved_layout_and_the_table_carries_the_users_columns(cli):
    cytolayout.save(cytolayout.layout(measured_graph()), "plain.json")
    cli("layout", "plain.json", "--node-color", "late", "--table-columns", "all", "-o", "new.json", "-o", "new.tsv")
    new = cytolayout.load("new.json")
    assert new.style.node_colour == "late" and np.array_equal(new.xy, cytolayout.load("plain.json").xy)
    assert pd.read_csv("new.tsv", sep="\t")["late"].tolist() == new.network.node_columns["late"].tolist()
