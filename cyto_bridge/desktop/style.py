"""A style in Desktop's vocabulary, which differs from CX2's in its names and scales."""

from __future__ import annotations

import json
from typing import Any

from ...networks.readers.graphs.cytoscape_json import OUR_PREFIX
from ..model.column_types import column_type
from ..model.mappings import Continuous, Discrete
from ..model.network_model import CytoscapeModel
from ..model.pies import PIE_CHART, Pie
from ..model.visual_properties import Font

BEND_COLUMN = f"{OUR_PREFIX}bend"

_NAMES = {
    "NODE_BACKGROUND_COLOR": "NODE_FILL_COLOR",
    "NODE_BACKGROUND_OPACITY": "NODE_TRANSPARENCY",
    "NODE_BORDER_COLOR": "NODE_BORDER_PAINT",
    "NODE_BORDER_OPACITY": "NODE_BORDER_TRANSPARENCY",
    "EDGE_LINE_STYLE": "EDGE_LINE_TYPE",
    "NODE_LABEL_MAX_WIDTH": "NODE_LABEL_WIDTH",
    "EDGE_LINE_COLOR": "EDGE_STROKE_UNSELECTED_PAINT",
    "EDGE_OPACITY": "EDGE_TRANSPARENCY",
    "EDGE_TARGET_ARROW_COLOR": "EDGE_TARGET_ARROW_UNSELECTED_PAINT",
}
_HEADS = {"triangle": "DELTA", "tee": "T", "circle": "CIRCLE", "diamond": "DIAMOND", "none": "NONE"}
_DASHES = {"solid": "SOLID", "dashed": "EQUAL_DASH", "dotted": "DOT", "dash-dot": "DASH_DOT", "long-dash": "LONG_DASH"}


def style_body(model: CytoscapeModel, title: str) -> dict[str, Any]:
    """The body of ``POST styles``. Bends come from a column, since a bare value is lost when its row changes."""
    defaults = {"NETWORK_BACKGROUND_PAINT": model.background, **model.nodes.defaults, **model.edges.defaults}
    passed = model.nodes.passed_through | ({"EDGE_BEND": BEND_COLUMN} if model.has_bends else {})
    mappings = [_mapping("passthrough", column, "String", name) for name, column in passed.items()]
    for elements in (model.nodes, model.edges):
        for name, mapping in elements.mappings.items():
            kind = column_type(elements.columns[mapping.column])[0].title()
            if isinstance(mapping, Discrete):
                mappings.append(_discrete(name, mapping, kind))
            else:
                mappings.append(_continuous(name, mapping, kind))
    properties = (desktop_property(name, value) for name, value in defaults.items())
    return {
        "title": title,
        "defaults": [{"visualProperty": name, "value": value} for name, value in properties],
        "mappings": mappings,
    }


def desktop_property(name: str, value: Any) -> tuple[str, Any]:
    if name.endswith("_OPACITY"):
        value = round(255 * value)
    elif name == "EDGE_TARGET_ARROW_SHAPE":
        value = _HEADS[value]
    elif name == "EDGE_LINE_STYLE":
        value = _DASHES[value]
    elif isinstance(value, Pie):
        value = f"{PIE_CHART}:{json.dumps(value.settings)}"
    elif isinstance(value, Font):
        value = f"{value.name.replace(',', ' ')},{'italic' if value.is_italic else 'plain'},12"
    elif name == "NODE_SHAPE":
        value = value.upper()
    return _NAMES.get(name, name), value


def _discrete(name: str, mapping: Discrete, column_kind: str) -> dict[str, Any]:
    pairs = [{"key": _text(key), "value": _value_text(name, value)} for key, value in mapping.values.items()]
    return {**_mapping("discrete", mapping.column, column_kind, name), "map": pairs}


def _continuous(name: str, mapping: Continuous, column_kind: str) -> dict[str, Any]:
    sides = ("lesser", "equal", "greater")
    points = [
        {"value": point.value, **{side: _value_text(name, getattr(point, side)) for side in sides}}
        for point in mapping.points
    ]
    return {**_mapping("continuous", mapping.column, column_kind, name), "points": points}


def _value_text(name: str, value: Any) -> str:
    return _text(desktop_property(name, value)[1])


def _text(value: Any) -> str:
    """Desktop skips, without a word, a key or value that is not a JSON string."""
    return str(value).lower() if isinstance(value, bool) else str(value)


def _mapping(kind: str, column: str, column_kind: str, name: str) -> dict[str, Any]:
    return {
        "mappingType": kind,
        "mappingColumn": column,
        "mappingColumnType": column_kind,
        "visualProperty": _NAMES.get(name, name),
    }
