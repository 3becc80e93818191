"""A scene's colours, shapes and labels as a style that the user can go on to edit. Properties have their CX2 names."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...networks.columns import object_array
from ...networks.readers.graphs.cytoscape_json import LOOK_COLUMN, OUR_PREFIX
from ...runtime.arrays import Array
from ...scene.colours import EDGE_GREY, hex_colours, ink_on
from ...scene.primitives import Scene, label_of
from ...scene.text import text_width

# A name is wider than its node, so no one colour could be read both on a dark node and beside it.
LABEL_BELOW = "S,N,c,0.00,0.00"  # in Desktop's spelling: the node's south meets the label's north

Properties = dict[str, Array]


@dataclass(frozen=True)
class Discrete:
    """A visual property's value for each value of a column."""

    column: str
    values: dict[Any, Any]


@dataclass(frozen=True)
class Elements:
    """Nodes or edges: their table, of which the columns ``added`` are ours, and their visual properties."""

    count: int
    columns: dict[str, Array]
    added: tuple[str, ...] = ()
    defaults: dict[str, Any] = field(default_factory=dict)
    mappings: dict[str, Discrete] = field(default_factory=dict)
    passed_through: dict[str, str] = field(default_factory=dict)

    def properties(self, item: int) -> dict[str, Any]:
        """One node's or edge's visual properties."""
        mapped = {name: m.values[self.columns[m.column][item]] for name, m in self.mappings.items()}
        return self.defaults | mapped | {name: self.columns[c][item] for name, c in self.passed_through.items()}


def node_properties(scene: Scene) -> Properties:
    marks = scene.marks
    inks, places = np.full(len(marks), ink_on(scene.background), object), np.full(len(marks), LABEL_BELOW, object)
    for mark in np.flatnonzero(marks.labels != "").tolist():
        inks[mark] = label_of(marks, mark, scene.background).colour
        places[mark] = "C,C,c,{:.2f},{:.2f}".format(*marks.label_offsets[mark].round() + 0.0)
    return {
        "NODE_BACKGROUND_COLOR": hex_colours(marks.colours),
        "NODE_BACKGROUND_OPACITY": (marks.colours[:, 3] / 255).round(3),
        "NODE_BORDER_WIDTH": np.zeros(len(marks)),
        "NODE_SHAPE": marks.shapes,
        "NODE_WIDTH": np.maximum(marks.sizes[:, 0].round(1), 0.1),
        "NODE_HEIGHT": np.maximum(marks.sizes[:, 1].round(1), 0.1),
        "NODE_LABEL_COLOR": inks,
        "NODE_LABEL_FONT_SIZE": np.maximum(marks.label_sizes.round(), 1).astype(np.int64),
        "NODE_LABEL_MAX_WIDTH": np.full(len(marks), 1000.0),
        "NODE_LABEL_POSITION": places,
        "NODE_LABEL_ROTATION": marks.label_angles,
    }


def edge_properties(scene: Scene, directed: bool) -> Properties:
    strokes = scene.strokes
    return {
        "EDGE_TARGET_ARROW_SHAPE": np.full(len(strokes), "triangle" if directed else "none", object),
        "EDGE_TARGET_ARROW_COLOR": np.full(len(strokes), EDGE_GREY, object),
        "EDGE_LINE_COLOR": hex_colours(strokes.colours),
        # On screen the user zooms in, where an edge that is faint enough for the whole picture would vanish.
        "EDGE_OPACITY": np.maximum(strokes.colours[:, 3] / 255, 0.15 * (strokes.colours[:, 3] > 0)).round(3),
        "EDGE_WIDTH": np.maximum(strokes.widths.round(1), 0.1),
        "EDGE_CURVED": np.ones(len(strokes), bool),
    }


def shown_labels(scene: Scene, names: Array) -> Array:
    """What a drawing of its own writes on or below each mark. A name that would cover a better one is left out."""
    marks, labels = scene.marks, object_array(scene.marks.labels)
    centres, halves = np.zeros((0, 2)), np.zeros((0, 2))
    for mark in scene.callouts:
        name = names[marks.nodes[mark]]
        half = np.array([text_width(name), 1]) * marks.label_sizes[mark] / 2
        centre = marks.xy[mark] + (0, marks.sizes[mark, 1] / 2 + half[1])
        if not (np.abs(centres - centre) < halves + half).all(axis=1).any():
            labels[mark], centres, halves = name, np.vstack([centres, centre]), np.vstack([halves, half])
    return labels


def styled(
    columns: dict[str, Array], added: list[str], properties: Properties, passed_through: dict[str, str]
) -> Elements:
    """Express per-item values as defaults and discrete mappings.

    A property follows a computed column, such as ``module``, where one explains it. The others follow a column
    that numbers the distinct combinations. Bypasses would lock the values, and Desktop and Web read a passed-through
    opacity on different scales.
    """
    count = len(next(iter(properties.values())))
    defaults = {name: values[:1].tolist()[0] for name, values in properties.items() if count}
    varying = {name: values.tolist() for name, values in properties.items() if (values != values[:1]).any()}
    candidates = (name for name in added if columns[name].dtype.kind in "iO" and name not in passed_through.values())
    keys = {name: columns[name].tolist() for name in candidates if not name.startswith(OUR_PREFIX)}
    mappings, unexplained = {}, {}
    for name, values in varying.items():
        column = next((column for column, cells in keys.items() if _explains(cells, values)), None)
        if column is None:
            unexplained[name] = values
        else:
            mappings[name] = Discrete(column, dict(zip(keys[column], values, strict=True)))
    if unexplained:
        numbers: dict[tuple[Any, ...], int] = {}
        combinations = [numbers.setdefault(row, len(numbers) + 1) for row in zip(*unexplained.values(), strict=True)]
        columns, added = {**columns, LOOK_COLUMN: np.array(combinations, np.int64)}, [*added, LOOK_COLUMN]
        for name, values in unexplained.items():
            mappings[name] = Discrete(LOOK_COLUMN, dict(zip(combinations, values, strict=True)))
    return Elements(count, columns, tuple(added), defaults, mappings, passed_through)


def _explains(keys: list[Any], values: list[Any]) -> bool:
    if any(key is None or isinstance(key, list) for key in keys):
        return False
    return len(set(zip(keys, values, strict=True))) == len(set(keys))
