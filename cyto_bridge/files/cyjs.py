"""Cytoscape.js JSON, in which Desktop takes a network and its positions in one request."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ...layouts import Layout
from ...layouts.io.xml_writer import joined_columns
from ...networks.columns import records_from_columns
from ...runtime.arrays import Array
from ...runtime.files import PathLike, write_json
from ..model.annotations import stored_annotations
from ..model.column_types import column_type
from ..model.network_model import CytoscapeModel, cytoscape_model
from .cyjs_style import add_backdrop, add_style


def write_cyjs(layout: Layout, path: PathLike) -> None:
    model = cytoscape_model(_without_parents(layout))
    document = cyjs_document(model)
    document["data"] |= stored_annotations(model.guides, can_turn=False)
    add_style(document, model)
    add_backdrop(document, model)
    write_json(path, document)


def _without_parents(layout: Layout) -> Layout:
    """Cytoscape.js would put each node inside the one whose id is in its ``parent``, so that column gets a number."""
    columns = layout.network.node_columns
    if "parent" not in columns:
        return layout
    return replace(layout, network=replace(layout.network, node_columns=joined_columns(["parent"], columns)))


def cyjs_document(model: CytoscapeModel, with_ours: bool = True) -> dict[str, Any]:
    """A node's ``id`` is its number in the model, as text: Desktop folds all numeric ids into one node."""
    node_columns, edge_columns = (
        {name: column for name, column in elements.columns.items() if with_ours or name not in elements.added}
        for elements in (model.nodes, model.edges)
    )
    nodes = zip(model.xy.tolist(), records_from_columns(node_columns, model.nodes.count), strict=True)
    edge_values = records_from_columns(edge_columns, model.edges.count)
    edges = zip(model.sources.tolist(), model.targets.tolist(), edge_values, strict=True)
    return {
        "data": {"name": model.name, "description": model.description, "directed": model.directed},
        "columnTypes": {"node": _column_types(node_columns), "edge": _column_types(edge_columns)},
        "elements": {
            "nodes": [
                {"data": {"id": str(number), **values}, "position": {"x": x, "y": y}}
                for number, ((x, y), values) in enumerate(nodes)
            ],
            "edges": [{"data": {"source": str(s), "target": str(t), **values}} for s, t, values in edges],
        },
    }


def _column_types(columns: dict[str, Array]) -> list[dict[str, str]]:
    """Without these, Desktop makes every number a Double."""
    types = {name: column_type(column) for name, column in columns.items()}
    return [
        {
            "columnName": name,
            **({"type": "List", "listType": kind.title()} if is_list else {"type": kind.title()}),
        }
        for name, (kind, is_list) in types.items()
    ]
