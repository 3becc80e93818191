"""A style's channels as mappings, worked out here as Desktop and Web work them out, and held against the scene."""

import json
from xml.etree import ElementTree

import numpy as np
import pytest

import cytolayout
from cytolayout.cyto_bridge.desktop.style import style_body
from cytolayout.cyto_bridge.files.cx2 import cx2_document
from cytolayout.cyto_bridge.model.network_model import cytoscape_model

from support.measured import EVERY_CHANNEL, measured_graph


def numbers(value):
    return np.array(list(bytes.fromhex(value[1:])) if str(value).startswith("#") else [value], float)


def between(cell, low, high, start, end):
    return numbers(start) + (numbers(end) - numbers(start)) * (cell - low) / (high - low or 1)


def in_cx2(aspects, owner, name):
    style = aspects["visualProperties"][0]
    default, mapping = style["default"][owner].get(name), style[f"{owner}Mapping"].get(name)
    for item in aspects[f"{owner}s"]:
        cell = mapping and item["v"].get(mapping["definition"]["attribute"])
        if cell is None:
            yield default
        elif mapping["type"] == "PASSTHROUGH":
            yield cell
        elif mapping["type"] == "DISCRETE":
            yield {pair["v"]: pair["vp"] for pair in mapping["definition"]["map"]}.get(cell, default)
        else:
            below, *inner, above = mapping["definition"]["map"]
            assert inner, "Web ignores a mapping without a closed interval"
            if cell < below["max"] or (cell == below["max"] and below["includeMax"]):
                yield below["maxVPValue"]
            elif cell > above["min"] or (cell == above["min"] and above["includeMin"]):
                yield above["minVPValue"]
            else:
                span = next(span for span in inner if span["min"] <= cell <= span["max"])
                yield between(cell, span["min"], span["max"], span["minVPValue"], span["maxVPValue"])


def as_rows(values):
    return np.array([value if isinstance(value, np.ndarray) else numbers(value) for value in values])


def aspects_of(layout):
    return {name: items for aspect in json.loads(json.dumps(cx2_document(layout))) for name, items in aspect.items()}


def mappings_of(layout):
    return {item["visualProperty"]: item for item in style_body(cytoscape_model(layout), "ours")["mappings"]}


@pytest.mark.parametrize("strategy", ["multilevel", "hive"])
def test_cx2_mappings_give_what_the_picture_shows(strategy):
    layout = cytolayout.layout(measured_graph(), strategy, **EVERY_CHANNEL)
    aspects, marks, strokes = aspects_of(layout), layout.scene.marks, layout.scene.strokes
    expected = {
        ("node", "NODE_BACKGROUND_COLOR"): (marks.colours[:, :3], 2),
        ("node", "NODE_WIDTH"): (marks.sizes[:, :1], 0.05 * marks.sizes.max()),
        ("node", "NODE_BORDER_WIDTH"): (marks.border_widths[:, None], 0.06),
        ("node", "NODE_BACKGROUND_OPACITY"): (marks.colours[:, 3:] / 255, 0.02),
        ("edge", "EDGE_LINE_COLOR"): (strokes.colours[:, :3], 2),
        ("edge", "EDGE_WIDTH"): (strokes.widths[:, None], 0.06),
        ("edge", "EDGE_OPACITY"): (strokes.colours[:, 3:] / 255, 0.01),
    }
    for (owner, name), (values, tolerance) in expected.items():
        assert aspects["visualProperties"][0][f"{owner}Mapping"][name]["type"] == "CONTINUOUS", name
        assert as_rows(in_cx2(aspects, owner, name))[: len(values)] == pytest.approx(values, abs=tolerance), name
    assert list(in_cx2(aspects, "node", "NODE_SHAPE")) == marks.shapes.tolist()
    is_pd = [edge["v"]["kind"] == "pd" for edge in aspects["edges"]]
    assert [dash == "dashed" for dash in in_cx2(aspects, "edge", "EDGE_LINE_STYLE")] == is_pd
    assert [head == "triangle" for head in in_cx2(aspects, "edge", "EDGE_TARGET_ARROW_SHAPE")] == is_pd


def test_desktop_gets_mappings_on_the_users_own_columns():
    mappings = mappings_of(cytolayout.layout(measured_graph(), node_label="symbol", **EVERY_CHANNEL))
    found = {name: (item["mappingType"], item["mappingColumn"]) for name, item in mappings.items()}
    assert found.items() >= {
        ("NODE_LABEL", ("passthrough", "symbol")),
        ("NODE_FILL_COLOR", ("continuous", "early")),
        ("NODE_WIDTH", ("continuous", "cytolayout_degree")),
        ("NODE_SHAPE", ("discrete", "place")),
        ("NODE_BORDER_WIDTH", ("continuous", "padj")),
        ("NODE_TRANSPARENCY", ("continuous", "padj")),
        ("EDGE_STROKE_UNSELECTED_PAINT", ("continuous", "r")),
        ("EDGE_WIDTH", ("continuous", "evidence")),
        ("EDGE_LINE_TYPE", ("discrete", "kind")),
        ("EDGE_TARGET_ARROW_SHAPE", ("discrete", "kind")),
    }
    (step,) = mappings["NODE_BORDER_WIDTH"]["points"]
    assert step["value"] == 0.01
    assert float(step["lesser"]) > float(step["equal"]) == float(step["greater"])
    assert {pair["key"]: pair["value"] for pair in mappings["EDGE_LINE_TYPE"]["map"]} == {
        "pp": "SOLID",
        "pd": "EQUAL_DASH",
    }


@pytest.mark.parametrize("what", ["essential", "early > 0 and late > 0", "category(padj)", "abs(late)", "module"])
def test_any_colouring_reaches_cx2(what):
    layout = cytolayout.layout(measured_graph(), node_colour=what)
    colours = as_rows(in_cx2(aspects_of(layout), "node", "NODE_BACKGROUND_COLOR"))
    assert colours == pytest.approx(layout.scene.marks.colours[:, :3], abs=2)
    assert mappings_of(layout)["NODE_FILL_COLOR"]["mappingColumn"] != "cytolayout_look"


def test_what_a_format_rule_changed_is_not_lost_to_a_mapping(tmp_path):
    (tmp_path / "rules.txt").write_text("n(late > 0) [color=#FF0000]\n")
    layout = cytolayout.layout(measured_graph(), node_colour="late", rules=tmp_path / "rules.txt")
    assert (layout.scene.marks.colours[:, :3] == (255, 0, 0)).all(axis=1).any()
    colours = as_rows(in_cx2(aspects_of(layout), "node", "NODE_BACKGROUND_COLOR"))
    assert colours.tolist() == layout.scene.marks.colours[:, :3].tolist()


def test_only_the_chosen_names_are_shown():
    layout = cytolayout.layout(measured_graph(), node_label="symbol", labels="G3,sym5")
    labels = {label.strip("\u200b") for label in in_cx2(aspects_of(layout), "node", "NODE_LABEL") if label}
    assert labels - {""} == {"sym3", "sym5"}


@pytest.mark.parametrize("columns", ["early,late", "essential,kinase"])
def test_pies_are_charts(columns):
    layout = cytolayout.layout(measured_graph(), node_colour=columns)
    aspects, slices = aspects_of(layout), layout.scene.marks.slices
    cytolayout.save(layout, "pies.cyjs")
    with open("pies.cyjs") as file:
        cyjs_nodes = json.load(file)["elements"]["nodes"]
    charts = in_cx2(aspects, "node", "NODE_CUSTOMGRAPHICS_1")
    for node, chart, own, cyjs in zip(aspects["nodes"], charts, slices, cyjs_nodes, strict=True):
        expected = ["#" + bytes(colour[:3]).hex().upper() for colour in own if colour[3]]
        pairs = (
            zip(chart["properties"]["cy_colors"], chart["properties"]["cy_dataColumns"], strict=True) if chart else ()
        )
        assert [colour for colour, column in pairs if node["v"][column]][::-1] == expected
        seen = [n for n in (1, 2) if cyjs["data"].get(f"cytolayout_pie_{n}_size")]
        assert [cyjs["data"][f"cytolayout_pie_{n}_color"] for n in seen] == expected


def test_xgmml_carries_borders_dashes_heads_and_the_font():
    layout = cytolayout.layout(measured_graph(), font="DejaVu Serif", italic=True, **EVERY_CHANNEL)
    cytolayout.save(layout, "styled.xgmml")
    graph = ElementTree.parse("styled.xgmml")

    def values(owner, name):
        return [att.get("value") for att in graph.findall(f"{{*}}{owner}/{{*}}graphics/{{*}}att[@name='{name}']")]

    is_pd = (layout.network.edge_columns["kind"] == "pd").tolist()
    assert [dash == "EQUAL_DASH" for dash in values("edge", "EDGE_LINE_TYPE")] == is_pd
    assert [head == "DELTA" for head in values("edge", "EDGE_TARGET_ARROW_SHAPE")] == is_pd
    assert list(map(float, values("node", "NODE_BORDER_WIDTH"))) == pytest.approx(
        layout.scene.marks.border_widths, abs=0.06
    )
    assert set(values("node", "NODE_LABEL_FONT_FACE")) == {"DejaVu Serif,italic,12"}
