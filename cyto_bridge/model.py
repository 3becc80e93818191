"""A layout in Cytoscape's terms: a node table, an edge table and a style. Files and Desktop both take this."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..layouts import Layout, Scene
from ..layouts.colours import EDGE_GREY, INK, PAPER, hex_colours, is_dark
from ..networks.columns import Array, cells_of, make_column, object_array
from ..networks.network import distinct_names

LOOK_COLUMN = "cytolayout_look"
# Cytoscape keeps these for itself, or its readers take them for the structure.
_RESERVED = ("SUID", "selected", "shared name", "shared interaction", "id", "source", "target")


@dataclass(frozen=True)
class Discrete:
    """A visual property's value for each value of a column."""

    column: str
    values: dict[Any, Any]


@dataclass(frozen=True)
class Elements:
    """Nodes or edges: their table, and their visual properties under their names in CX2."""

    count: int
    columns: dict[str, Array]
    defaults: dict[str, Any] = field(default_factory=dict)
    mappings: dict[str, Discrete] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class CytoscapeModel:
    """One Cytoscape node per mark, and one edge per stroke."""

    name: str
    description: str
    xy: Array
    sources: Array
    targets: Array
    nodes: Elements
    edges: Elements
    background: str


def cytoscape_model(layout: Layout) -> CytoscapeModel:
    network, scene = layout.network, layout.scene
    marks, strokes = scene.marks, scene.strokes
    node_columns = _table({"name": network.node_labels}, network.node_columns, layout.columns)
    computed = list(node_columns)[len(node_columns) - len(layout.columns) :]
    names = network.node_labels
    edge_columns = _table({}, network.edge_columns, {})
    if "interaction" in edge_columns:  # Cytoscape's own column of that name holds text
        edge_columns["interaction"] = make_column(
            None if cell is None else str(cell) for cell in cells_of(edge_columns["interaction"])
        )
    if "name" not in edge_columns:
        kinds = edge_columns.get("interaction", [None] * network.edge_count)
        ends = zip(names[network.sources], kinds, names[network.targets], strict=True)
        edge_columns["name"] = object_array(f"{a} ({kind or 'interacts with'}) {b}" for a, kind, b in ends)
    algorithm = layout.settings.get("algorithm")
    return CytoscapeModel(
        network.name or "network",
        f"Laid out by cytolayout ({algorithm}, seed {layout.settings.get('seed')})." if algorithm else "",
        marks.xy,
        strokes.source_marks,
        strokes.target_marks,
        _styled({name: values[marks.nodes] for name, values in node_columns.items()}, computed, *_node_look(scene)),
        _styled({name: values[strokes.edges] for name, values in edge_columns.items()}, [], *_edge_look(scene)),
        scene.background,
    )


def _table(first: Mapping[str, Array], own: Mapping[str, Array], computed: Mapping[str, Array]) -> dict[str, Array]:
    """Join columns. Cytoscape ignores case in their names, so one that would clash gets a number."""
    own = {name: values for name, values in own.items() if name != LOOK_COLUMN}
    headings = [*first, *own, *computed]
    distinct = distinct_names([name.lower() for name in (*_RESERVED, *headings)])[len(_RESERVED) :]
    names = [heading + name[len(heading.lower()) :] for heading, name in zip(headings, distinct, strict=True)]
    return dict(zip(names, map(_finite, [*first.values(), *own.values(), *computed.values()]), strict=True))


def _finite(column: Array) -> Array:
    """JSON has no infinity, so it becomes a missing value."""
    if column.dtype.kind == "f":
        return np.where(np.isinf(column), np.nan, column)
    if column.dtype == object and any(isinstance(cell, list) for cell in column):
        return object_array(cell and [v for v in cell if v not in (math.inf, -math.inf)] for cell in column)
    return column


def _node_look(scene: Scene) -> tuple[dict[str, Any], dict[str, Array]]:
    marks = scene.marks
    fixed = {
        "NODE_BORDER_WIDTH": 0.0,
        "NODE_LABEL_COLOR": PAPER if is_dark(scene.background) else INK,
    }
    return fixed, {
        "NODE_BACKGROUND_COLOR": hex_colours(marks.colours),
        "NODE_BACKGROUND_OPACITY": (marks.colours[:, 3] / 255).round(3),
        "NODE_SHAPE": marks.shapes,
        "NODE_WIDTH": marks.sizes[:, 0].round(1),
        "NODE_HEIGHT": marks.sizes[:, 1].round(1),
        "NODE_LABEL_FONT_SIZE": np.maximum(marks.label_sizes.round(), 1).astype(np.int64),
    }


def _edge_look(scene: Scene) -> tuple[dict[str, Any], dict[str, Array]]:
    strokes = scene.strokes
    return {
        "EDGE_TARGET_ARROW_SHAPE": "triangle" if strokes.arrows else "none",
        "EDGE_TARGET_ARROW_COLOR": EDGE_GREY,
    }, {
        "EDGE_LINE_COLOR": hex_colours(strokes.colours),
        # On screen the user zooms in, where an edge that is faint enough for the whole picture would vanish.
        "EDGE_OPACITY": np.maximum(strokes.colours[:, 3] / 255, 0.15).round(3),
        "EDGE_WIDTH": strokes.widths.round(1),
    }


def _styled(columns: dict[str, Array], computed: list[str], fixed: dict[str, Any], look: dict[str, Array]) -> Elements:
    """Express per-item values as defaults and discrete mappings, which the user can go on to edit.

    A property follows a computed column, such as ``module``, where one explains it. The others follow a column
    that numbers the distinct looks. Bypasses would lock the values, and Desktop and Web read a passed-through
    opacity on different scales.
    """
    count = len(next(iter(look.values())))
    defaults = fixed | {name: values[:1].tolist()[0] for name, values in look.items() if count}
    varying = {name: values.tolist() for name, values in look.items() if (values != values[:1]).any()}
    keys = {name: columns[name].tolist() for name in computed if columns[name].dtype.kind in "iO"}
    mappings, unexplained = {}, {}
    for name, values in varying.items():
        column = next((column for column, cells in keys.items() if _explains(cells, values)), None)
        if column is None:
            unexplained[name] = values
        else:
            mappings[name] = Discrete(column, dict(zip(keys[column], values, strict=True)))
    if unexplained:
        numbers: dict[tuple[Any, ...], int] = {}
        looks = [numbers.setdefault(row, len(numbers) + 1) for row in zip(*unexplained.values(), strict=True)]
        columns = {**columns, LOOK_COLUMN: np.array(looks, np.int64)}
        for name, values in unexplained.items():
            mappings[name] = Discrete(LOOK_COLUMN, dict(zip(looks, values, strict=True)))
    return Elements(count, columns, defaults, mappings)


def _explains(keys: list[Any], values: list[Any]) -> bool:
    return None not in keys and len(set(zip(keys, values, strict=True))) == len(set(keys))
