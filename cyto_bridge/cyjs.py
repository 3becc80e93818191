"""Cytoscape.js JSON, in which Desktop takes a network and its positions in one request."""

from __future__ import annotations

from typing import Any

from ..layouts import Layout
from ..networks.columns import records_from_columns
from ..networks.files import PathLike, write_json
from .column_types import column_type
from .model import CytoscapeModel, Elements, cytoscape_model


def write_cyjs(layout: Layout, path: PathLike) -> None:
    write_json(path, cyjs_document(cytoscape_model(layout)))


def cyjs_document(model: CytoscapeModel) -> dict[str, Any]:
    """A node's ``id`` is its number in the model, as text: Desktop folds all numeric ids into one node."""
    nodes = zip(model.xy.tolist(), records_from_columns(model.nodes.columns, model.nodes.count), strict=True)
    edge_values = records_from_columns(model.edges.columns, model.edges.count)
    edges = zip(model.sources.tolist(), model.targets.tolist(), edge_values, strict=True)
    return {
        "data": {"name": model.name, "description": model.description, "directed": model.directed},
        "columnTypes": {"node": _column_types(model.nodes), "edge": _column_types(model.edges)},
        "elements": {
            "nodes": [
                {"data": {"id": str(number), **values}, "position": {"x": x, "y": y}}
                for number, ((x, y), values) in enumerate(nodes)
            ],
            "edges": [{"data": {"source": str(s), "target": str(t), **values}} for s, t, values in edges],
        },
    }


def _column_types(elements: Elements) -> list[dict[str, str]]:
    """Without these, Desktop makes every number a Double."""
    types = {name: column_type(column) for name, column in elements.columns.items()}
    return [
        {
            "columnName": name,
            **({"type": "List", "listType": kind.title()} if is_list else {"type": kind.title()}),
        }
        for name, (kind, is_list) in types.items()
    ]
