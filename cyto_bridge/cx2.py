"""CX2, the format in which Cytoscape Desktop, Cytoscape Web and NDEx open a network with positions and style."""

from __future__ import annotations

from typing import Any

from ..layouts import Layout
from ..networks.columns import records_from_columns
from ..networks.files import PathLike, write_json
from .column_types import column_type
from .model import Elements, cytoscape_model


def write_cx2(layout: Layout, path: PathLike) -> None:
    write_json(path, cx2_document(layout))


def cx2_document(layout: Layout) -> list[dict[str, Any]]:
    model = cytoscape_model(layout)
    nodes = zip(model.xy.tolist(), records_from_columns(model.nodes.columns, model.nodes.count), strict=True)
    edge_values = records_from_columns(model.edges.columns, model.edges.count)
    edges = zip(model.sources.tolist(), model.targets.tolist(), edge_values, strict=True)
    label = {"NODE_LABEL": {"type": "PASSTHROUGH", "definition": {"attribute": "name", "type": "string"}}}
    aspects: dict[str, list[Any]] = {
        "attributeDeclarations": [
            {
                "networkAttributes": {
                    "name": {"d": "string"},
                    "description": {"d": "string"},
                    "directed": {"d": "boolean"},
                },
                "nodes": _declarations(model.nodes),
                "edges": _declarations(model.edges),
            }
        ],
        "networkAttributes": [{"name": model.name, "description": model.description, "directed": model.directed}],
        "nodes": [{"id": number, "x": x, "y": y, "v": values} for number, ((x, y), values) in enumerate(nodes)],
        "edges": [{"id": number, "s": s, "t": t, "v": values} for number, (s, t, values) in enumerate(edges)],
        "visualProperties": [
            {
                "default": {
                    "network": {"NETWORK_BACKGROUND_COLOR": model.background},
                    "node": model.nodes.defaults,
                    "edge": model.edges.defaults,
                },
                "nodeMapping": label | _mappings(model.nodes),
                "edgeMapping": _mappings(model.edges),
            }
        ],
        "visualEditorProperties": [{"properties": {"nodeSizeLocked": False, "arrowColorMatchesEdge": False}}],
    }
    return [
        {"CXVersion": "2.0", "hasFragments": False},
        {"metaData": [{"name": name, "elementCount": len(items)} for name, items in aspects.items()]},
        *({name: items} for name, items in aspects.items()),
        {"status": [{"error": "", "success": True}]},
    ]


def _declarations(elements: Elements) -> dict[str, Any]:
    types = {name: column_type(column) for name, column in elements.columns.items()}
    return {name: {"d": f"list_of_{kind}" if is_list else kind} for name, (kind, is_list) in types.items()}


def _mappings(elements: Elements) -> dict[str, Any]:
    return {
        name: {
            "type": "DISCRETE",
            "definition": {
                "attribute": mapping.column,
                "type": column_type(elements.columns[mapping.column])[0],
                "map": [{"v": key, "vp": value} for key, value in mapping.values.items()],
            },
        }
        for name, mapping in elements.mappings.items()
    }
