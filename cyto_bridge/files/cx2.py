"""CX2, the format in which Cytoscape Desktop, Cytoscape Web and NDEx open a network with positions and style."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from ...layouts import Layout
from ...networks.columns import records_from_columns
from ...runtime.files import PathLike, write_json
from ..model.annotations import stored_annotations
from ..model.bends import bend_numbers
from ..model.column_types import column_type, cx2_type
from ..model.mappings import Continuous, Discrete
from ..model.network_model import cytoscape_model
from ..model.pies import PIE_CHART, Pie
from ..model.visual_properties import LABEL_BELOW, Elements, Font


def write_cx2(layout: Layout, path: PathLike) -> None:
    write_json(path, cx2_document(layout))


def cx2_document(layout: Layout) -> list[dict[str, Any]]:
    model = cytoscape_model(layout, for_web=True)
    nodes = zip(model.xy.tolist(), records_from_columns(model.nodes.columns, model.nodes.count), strict=True)
    edge_values = records_from_columns(model.edges.columns, model.edges.count)
    edges = zip(model.sources.tolist(), model.targets.tolist(), edge_values, strict=True)
    about: dict[str, Any] = {"name": model.name, "description": model.description, "directed": model.directed}
    about |= stored_annotations(model.guides, can_turn=False)
    kinds = {str: "string", bool: "boolean", list: "list_of_string"}
    detail = {"NETWORK_FORCE_HIGH_DETAIL": True} if model.needs_high_detail else {}
    aspects: dict[str, list[Any]] = {
        "attributeDeclarations": [
            {
                "networkAttributes": {name: {"d": kinds[type(value)]} for name, value in about.items()},
                "nodes": _declarations(model.nodes),
                "edges": _declarations(model.edges),
            }
        ],
        "networkAttributes": [about],
        "nodes": [{"id": number, "x": x, "y": y, "v": values} for number, ((x, y), values) in enumerate(nodes)],
        "edges": [{"id": number, "s": s, "t": t, "v": values} for number, (s, t, values) in enumerate(edges)],
        "visualProperties": [
            {
                "default": {
                    "network": {"NETWORK_BACKGROUND_COLOR": model.background, **detail},
                    "node": {name: _value(name, value) for name, value in model.nodes.defaults.items()},
                    "edge": {name: _value(name, value) for name, value in model.edges.defaults.items()},
                },
                "nodeMapping": _mappings(model.nodes),
                "edgeMapping": _mappings(model.edges),
            }
        ],
        "visualEditorProperties": [{"properties": {"nodeSizeLocked": False, "arrowColorMatchesEdge": False}}],
    }
    if model.has_bends:
        aspects["edgeBypasses"] = [
            # CX2 has the two names the wrong way round.
            {"id": number, "v": {"EDGE_CONTROL_POINTS": [{"sin": c, "cos": s, "ratio": r} for c, s, r in bend]}}
            for number, handles in enumerate(model.handles)
            if (bend := bend_numbers(handles))
        ]
    return [
        {"CXVersion": "2.0", "hasFragments": False},
        {"metaData": [{"name": name, "elementCount": len(items)} for name, items in aspects.items()]},
        *({name: items} for name, items in aspects.items()),
        {"status": [{"error": "", "success": True}]},
    ]


def _declarations(elements: Elements) -> dict[str, Any]:
    return {name: {"d": cx2_type(column)} for name, column in elements.columns.items()}


def _mappings(elements: Elements) -> dict[str, Any]:
    passed = {
        name: {"type": "PASSTHROUGH", "definition": {"attribute": column, "type": "string"}}
        for name, column in elements.passed_through.items()
    }
    return passed | {
        name: {
            "type": "DISCRETE" if isinstance(mapping, Discrete) else "CONTINUOUS",
            "definition": {
                "attribute": mapping.column,
                "type": column_type(elements.columns[mapping.column])[0],
                "map": _pairs(name, mapping) if isinstance(mapping, Discrete) else _intervals(mapping),
            },
        }
        for name, mapping in elements.mappings.items()
    }


def _pairs(name: str, mapping: Discrete) -> list[dict[str, Any]]:
    return [{"v": key, "vp": _value(name, value)} for key, value in mapping.values.items()]


def _intervals(mapping: Continuous) -> list[dict[str, Any]]:
    """Web ignores a mapping that has no closed interval, so a single step gets one of no length."""
    first, last = mapping.points[0], mapping.points[-1]
    spans = [(a.value, a.greater, b.value, b.lesser) for a, b in pairwise(mapping.points)]
    inner = [
        {"min": low, "minVPValue": start, "includeMin": True, "max": high, "maxVPValue": end, "includeMax": True}
        for low, start, high, end in spans or [(first.value, first.equal, first.value, first.equal)]
    ]
    below = {"max": first.value, "maxVPValue": first.lesser, "includeMax": first.equal == first.lesser}
    above = {"min": last.value, "minVPValue": last.greater, "includeMin": last.equal == last.greater}
    return [{**below, "includeMin": False}, *inner, {**above, "includeMax": False}]


def _value(name: str, value: Any) -> Any:
    if isinstance(value, Pie):
        return {"type": "chart", "name": PIE_CHART, "properties": value.settings}
    if isinstance(value, Font):
        slant = "italic" if value.is_italic else "normal"
        font = value.name + " Italic" * value.is_italic  # Desktop reads the name alone
        return {"FONT_FAMILY": value.family, "FONT_NAME": font, "FONT_STYLE": slant, "FONT_WEIGHT": "normal"}
    if name == "EDGE_LINE_STYLE":  # Web would draw any other pattern as a solid line
        return value if value in ("solid", "dotted") else "dashed"
    if name != "NODE_LABEL_POSITION":
        return value
    anchor, align = ("bottom", "top") if value == LABEL_BELOW else ("center", "center")
    x, y = map(float, value.split(",")[3:])
    across = dict.fromkeys(("HORIZONTAL_ANCHOR", "HORIZONTAL_ALIGN", "JUSTIFICATION"), "center")
    return {**across, "VERTICAL_ANCHOR": anchor, "VERTICAL_ALIGN": align, "MARGIN_X": x, "MARGIN_Y": y}
