"""A model's style and bends as a style sheet of Cytoscape.js."""

from __future__ import annotations

import math
import re
from typing import Any

import numpy as np

from ...networks.readers.graphs.cytoscape_json import OUR_PREFIX
from ...scene.shapes import DASH_PATTERNS
from ..model.network_model import LABEL_COLUMN, CytoscapeModel
from ..model.pies import PIE_PROPERTY
from ..model.visual_properties import LABEL_BELOW, Elements
from .cyjs_backdrop import backdrop_style

_ALONG, _ASIDE = f"{OUR_PREFIX}along", f"{OUR_PREFIX}aside"
_PIE = f"{OUR_PREFIX}pie_"
_NAMES = {
    "NODE_BACKGROUND_COLOR": "background-color",
    "NODE_BACKGROUND_OPACITY": "background-opacity",
    "NODE_BORDER_COLOR": "border-color",
    "NODE_BORDER_OPACITY": "border-opacity",
    "NODE_BORDER_WIDTH": "border-width",
    "NODE_SHAPE": "shape",
    "NODE_WIDTH": "width",
    "NODE_HEIGHT": "height",
    "NODE_LABEL_COLOR": "color",
    "NODE_LABEL_FONT_SIZE": "font-size",
    "EDGE_LINE_COLOR": "line-color",
    "EDGE_OPACITY": "opacity",
    "EDGE_WIDTH": "width",
    "EDGE_TARGET_ARROW_SHAPE": "target-arrow-shape",
    "EDGE_TARGET_ARROW_COLOR": "target-arrow-color",
}


def add_style(document: dict[str, Any], model: CytoscapeModel) -> None:
    """Give each element of a document the class of its style, and each bent edge its control points."""
    nodes, edges = document["elements"]["nodes"], document["elements"]["edges"]
    column = model.nodes.passed_through["NODE_LABEL"]
    if not re.fullmatch(r"\w+", column, re.ASCII):  # a style sheet can name no other
        for node in nodes:
            node["data"][LABEL_COLUMN] = node["data"].get(column, "")
        column = LABEL_COLUMN
    label = {"label": f"data({column})"}
    bent = {"curve-style": "unbundled-bezier", "edge-distances": "node-position"}
    bent |= {"control-point-weights": f"data({_ALONG})", "control-point-distances": f"data({_ASIDE})"}
    document["layout"] = {"name": "preset"}
    document["style"] = [
        {"selector": "node", "style": _properties(model.nodes.defaults) | label},
        {"selector": "edge", "style": _properties(model.edges.defaults) | {"curve-style": "bezier"}},
        {"selector": f"edge[{_ALONG}]", "style": bent},
        *_classes("node", nodes, model.nodes),
        *_add_pies(nodes, model.nodes),
        *_classes("edge", edges, model.edges),
    ]
    for edge, handles, source, target in zip(edges, model.handles, model.sources, model.targets, strict=True):
        if len(handles):
            length = math.dist(model.xy[source], model.xy[target])
            edge["data"] |= {_ALONG: handles.real.round(6).tolist(), _ASIDE: (handles.imag * length).round(3).tolist()}


def add_backdrop(document: dict[str, Any], model: CytoscapeModel) -> None:
    """The node with the fewest edges carries the guides. It cannot be dragged, since they would follow it."""
    if model.guides and model.nodes.count:
        node = int(np.bincount(np.concatenate([model.sources, model.targets]), minlength=model.nodes.count).argmin())
        document["elements"]["nodes"][node]["grabbable"] = False
        document["style"].append({"selector": f'node[id = "{node}"]', "style": backdrop_style(model, node)})


def _classes(kind: str, items: list[dict[str, Any]], elements: Elements) -> list[dict[str, Any]]:
    classes: dict[tuple[Any, ...], str] = {}
    rules = []
    for number, item in enumerate(items if elements.varying else ()):
        key = tuple(values[number] for values in elements.varying.values())
        if key not in classes:
            classes[key] = f"look{len(classes) + 1}"
            varying = {name: value for name, value in elements.properties(number).items() if name in elements.mappings}
            rules.append({"selector": f"{kind}.{classes[key]}", "style": _properties(varying)})
        item["classes"] = classes[key]
    return rules


def _properties(visuals: dict[str, Any]) -> dict[str, Any]:
    style = {_NAMES[name]: value for name, value in visuals.items() if name in _NAMES}
    if place := visuals.get("NODE_LABEL_POSITION"):
        x, y = map(float, place.split(",")[3:])
        style |= {"text-valign": "bottom" if place == LABEL_BELOW else "center", "text-margin-x": x, "text-margin-y": y}
    if "NODE_LABEL_ROTATION" in visuals:
        style["text-rotation"] = math.radians(visuals["NODE_LABEL_ROTATION"])
    if (dash := visuals.get("EDGE_LINE_STYLE", "solid")) != "solid":
        style |= {"line-style": "dashed", "line-dash-pattern": [2 * length for length in DASH_PATTERNS[dash]]}
    elif "EDGE_LINE_STYLE" in visuals:
        style["line-style"] = "solid"
    if font := visuals.get("NODE_LABEL_FONT_FACE"):
        style |= {"font-family": f"{font.name}, {font.family}", "font-style": "italic" if font.is_italic else "normal"}
    return style


def _add_pies(items: list[dict[str, Any]], elements: Elements) -> list[dict[str, Any]]:
    """The rule that draws pies. Each node carries its slices' colours and their shares in per cent."""
    style: dict[str, str] = {}
    for number, item in enumerate(items if PIE_PROPERTY in elements.defaults | elements.varying else ()):
        if pie := elements.properties(number).get(PIE_PROPERTY):
            sizes = [elements.columns[column][number] for column in pie.columns]
            for place, (colour, size) in enumerate(zip(pie.colours, sizes, strict=True), 1):
                for part, value in (("color", colour), ("size", 100 * size / sum(sizes))):
                    item["data"][f"{_PIE}{place}_{part}"] = value
                    style[f"pie-{place}-background-{part}"] = f"data({_PIE}{place}_{part})"
    return [{"selector": f"node[{_PIE}1_size]", "style": style}] if style else []
