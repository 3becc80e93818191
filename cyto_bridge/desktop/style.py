"""A style in Desktop's vocabulary, which differs from CX2's in its names and scales."""

from __future__ import annotations

from typing import Any

from ...networks.readers.graphs.cytoscape_json import OUR_PREFIX
from ..model.column_types import column_type
from ..model.network_model import CytoscapeModel

BEND_COLUMN = f"{OUR_PREFIX}bend"

_NAMES = {
    "NODE_BACKGROUND_COLOR": "NODE_FILL_COLOR",
    "NODE_BACKGROUND_OPACITY": "NODE_TRANSPARENCY",
    "NODE_LABEL_MAX_WIDTH": "NODE_LABEL_WIDTH",
    "EDGE_LINE_COLOR": "EDGE_STROKE_UNSELECTED_PAINT",
    "EDGE_OPACITY": "EDGE_TRANSPARENCY",
    "EDGE_TARGET_ARROW_COLOR": "EDGE_TARGET_ARROW_UNSELECTED_PAINT",
}


def style_body(model: CytoscapeModel, title: str) -> dict[str, Any]:
    """The body of ``POST styles``. Bends come from a column, since a bare value is lost when its row changes."""
    defaults = {"NETWORK_BACKGROUND_PAINT": model.background, **model.nodes.defaults, **model.edges.defaults}
    passed = model.nodes.passed_through | ({"EDGE_BEND": BEND_COLUMN} if model.has_bends else {})
    mappings = [_mapping("passthrough", column, "String", name) for name, column in passed.items()]
    for elements in (model.nodes, model.edges):
        for name, mapping in elements.mappings.items():
            kind = column_type(elements.columns[mapping.column])[0].title()
            # Desktop skips, without a word, a key or value that is not a JSON string.
            pairs = [{"key": str(k), "value": str(desktop_property(name, v)[1])} for k, v in mapping.values.items()]
            mappings.append({**_mapping("discrete", mapping.column, kind, name), "map": pairs})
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
        value = {"triangle": "DELTA", "none": "NONE"}[value]
    elif name == "NODE_SHAPE":
        value = value.upper()
    return _NAMES.get(name, name), value


def _mapping(kind: str, column: str, column_kind: str, name: str) -> dict[str, Any]:
    return {
        "mappingType": kind,
        "mappingColumn": column,
        "mappingColumnType": column_kind,
        "visualProperty": _NAMES.get(name, name),
    }
