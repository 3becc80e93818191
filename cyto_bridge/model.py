"""A layout in Cytoscape's terms: a node table, an edge table and a style. Files and Desktop both take this."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..layouts import Layout, Scene, Strokes
from ..layouts.colours import EDGE_GREY, hex_colours, ink_on, rgba
from ..layouts.composition import joined
from ..layouts.markup import joined_columns, value_text
from ..networks import Network
from ..networks.columns import Array, cells_of, object_array
from ..networks.readers.cytoscape_json import LOOK_COLUMN

# Cytoscape keeps these for itself, or its readers take them for the structure.
_RESERVED = ("SUID", "selected", "shared name", "shared interaction", "id", "source", "target")

# A name is wider than its node, so no one colour could be read both on a dark node and beside it.
LABEL_BELOW = {
    "HORIZONTAL_ANCHOR": "center",
    "VERTICAL_ANCHOR": "bottom",
    "HORIZONTAL_ALIGN": "center",
    "VERTICAL_ALIGN": "top",
    "JUSTIFICATION": "center",
    "MARGIN_X": 0.0,
    "MARGIN_Y": 0.0,
}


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
    directed: bool


def cytoscape_model(layout: Layout) -> CytoscapeModel:
    network, scene = layout.network, _with_every_edge(layout)
    marks, strokes = scene.marks, scene.strokes
    node_columns = _table({"name": network.node_labels}, network.node_columns, layout.columns)
    computed = list(node_columns)[len(_table({"name": network.node_labels}, network.node_columns, {})) :]
    edge_columns = _edge_table(network)
    algorithm = layout.settings.get("algorithm")
    return CytoscapeModel(
        network.name or "network",
        f"Laid out by cytolayout ({algorithm}, seed {layout.settings.get('seed')})." if algorithm else "",
        marks.xy,
        strokes.source_marks,
        strokes.target_marks,
        _styled({name: values[marks.nodes] for name, values in node_columns.items()}, computed, *_node_look(scene)),
        _styled(
            {name: values[strokes.edges] for name, values in edge_columns.items()},
            [],
            *_edge_look(scene, network.directed),
        ),
        scene.background,
        network.directed,
    )


def _with_every_edge(layout: Layout) -> Scene:
    """A picture may leave an edge out, but a network that lacked it would be another network."""
    network, scene = layout.network, layout.scene
    mark_of_node = np.full(network.node_count, -1)
    mark_of_node[scene.marks.nodes] = np.arange(len(scene.marks))
    sources, targets = mark_of_node[network.sources], mark_of_node[network.targets]
    missing = np.setdiff1d(np.flatnonzero((sources >= 0) & (targets >= 0)), scene.strokes.edges)
    if not len(missing):
        return scene
    others = Strokes(missing, sources[missing], targets[missing], rgba(EDGE_GREY, 0.15), widths=1)
    return replace(scene, strokes=joined([replace(scene.strokes, curves=None), others]))


def _edge_table(network: Network) -> dict[str, Array]:
    """Cytoscape has its own ``name`` and ``interaction``, which hold text. The user's, in any case, fill them."""
    own, built_in = dict(network.edge_columns), {}
    for name in ("name", "interaction"):
        spellings = [name] if name in own else [heading for heading in own if heading.lower() == name]
        if spellings:
            cells = cells_of(own.pop(spellings[0]))
            built_in[name] = object_array(None if cell is None else value_text(cell) for cell in cells)
    if "name" not in built_in:
        labels, kinds = network.node_labels, built_in.get("interaction", [None] * network.edge_count)
        ends = zip(labels[network.sources], kinds, labels[network.targets], strict=True)
        built_in["name"] = object_array(f"{a} ({kind or 'interacts with'}) {b}" for a, kind, b in ends)
    return _table(built_in, own, {})


def _table(first: Mapping[str, Array], own: Mapping[str, Array], computed: Mapping[str, Array]) -> dict[str, Array]:
    own = {name: values for name, values in own.items() if name != LOOK_COLUMN}
    return {name: _finite(column) for name, column in joined_columns(_RESERVED, first, own, computed).items()}


def _finite(column: Array) -> Array:
    """JSON has no infinity, so it becomes a missing value."""
    if column.dtype.kind == "f":
        return np.where(np.isinf(column), np.nan, column)
    if column.dtype == object and any(isinstance(cell, list) for cell in column):
        return object_array(cell and [v for v in cell if v not in (math.inf, -math.inf)] for cell in column)
    return column


def _node_look(scene: Scene) -> tuple[dict[str, Any], dict[str, Array]]:
    marks = scene.marks
    fixed = {"NODE_BORDER_WIDTH": 0.0, "NODE_LABEL_COLOR": ink_on(scene.background), "NODE_LABEL_POSITION": LABEL_BELOW}
    return fixed, {
        "NODE_BACKGROUND_COLOR": hex_colours(marks.colours),
        "NODE_BACKGROUND_OPACITY": (marks.colours[:, 3] / 255).round(3),
        "NODE_SHAPE": marks.shapes,
        "NODE_WIDTH": marks.sizes[:, 0].round(1),
        "NODE_HEIGHT": marks.sizes[:, 1].round(1),
        "NODE_LABEL_FONT_SIZE": np.maximum(marks.label_sizes.round(), 1).astype(np.int64),
    }


def _edge_look(scene: Scene, directed: bool) -> tuple[dict[str, Any], dict[str, Array]]:
    strokes = scene.strokes
    return {
        "EDGE_TARGET_ARROW_SHAPE": "triangle" if directed else "none",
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
