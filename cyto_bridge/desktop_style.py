"""A style in CyREST's vocabulary, which differs from CX2's in its names and scales."""

from __future__ import annotations

from typing import Any

from .column_types import column_type
from .model import LABEL_BELOW, CytoscapeModel

_NAMES = {
    "NODE_BACKGROUND_COLOR": "NODE_FILL_COLOR",
    "NODE_BACKGROUND_OPACITY": "NODE_TRANSPARENCY",
    "EDGE_LINE_COLOR": "EDGE_STROKE_UNSELECTED_PAINT",
    "EDGE_OPACITY": "EDGE_TRANSPARENCY",
    "EDGE_TARGET_ARROW_COLOR": "EDGE_TARGET_ARROW_UNSELECTED_PAINT",
}


def style_body(model: CytoscapeModel, title: str) -> dict[str, Any]:
    """The body of ``POST styles``."""
    defaults = {"NETWORK_BACKGROUND_PAINT": model.background, **model.nodes.defaults, **model.edges.defaults}
    mappings = [_mapping("passthrough", "name", "String", "NODE_LABEL")]
    for elements in (model.nodes, model.edges):
        for name, mapping in elements.mappings.items():
            kind = column_type(elements.columns[mapping.column])[0].title()
            # Desktop skips, without a word, a key or value that is not a JSON string.
            pairs = [{"key": str(key), "value": str(_value(name, value))} for key, value in mapping.values.items()]
            mappings.append({**_mapping("discrete", mapping.column, kind, name), "map": pairs})
    return {
        "title": title,
        "defaults": [{"visualProperty": _NAMES.get(n, n), "value": _value(n, v)} for n, v in defaults.items()],
        "mappings": mappings,
    }


def _mapping(kind: str, column: str, column_kind: str, name: str) -> dict[str, Any]:
    return {
        "mappingType": kind,
        "mappingColumn": column,
        "mappingColumnType": column_kind,
        "visualProperty": _NAMES.get(name, name),
    }


def _value(name: str, value: Any) -> Any:
    if name.endswith("_OPACITY"):
        return round(255 * value)
    if value is LABEL_BELOW:
        return "S,N,c,0.00,0.00"  # the node's south meets the label's north
    if name == "EDGE_TARGET_ARROW_SHAPE":
        return {"triangle": "DELTA", "none": "NONE"}[value]
    return value.upper() if name == "NODE_SHAPE" else value
