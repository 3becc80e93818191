"""A scene's colours, shapes and labels as a style that the user can go on to edit. Properties have their CX2 names."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ...networks.columns import object_array
from ...networks.readers.graphs.cytoscape_json import LOOK_COLUMN, OUR_PREFIX
from ...networks.values import Columns
from ...runtime.arrays import Array
from ...scene.colours import EDGE_GREY, hex_colours, ink_on
from ...scene.primitives import Scale, Scene, label_of
from ...scene.shapes import DASHES, HEADS
from ...scene.text import text_width
from .mappings import PROPERTIES, Continuous, Discrete, Mapped, discrete, mapped
from .pies import PIE_PROPERTY, pies_of

# A name is wider than its node, so no one colour could be read both on a dark node and beside it.
LABEL_BELOW = "S,N,c,0.00,0.00"  # in Desktop's spelling: the node's south meets the label's north

Properties = dict[str, Array]


class Font(NamedTuple):
    name: str
    is_italic: bool

    @property
    def family(self) -> str:
        """Web knows only three."""
        name = self.name.lower()
        if "mono" in name or "courier" in name:
            return "monospace"
        return "serif" if "times" in name or ("serif" in name and "sans" not in name) else "sans-serif"


@dataclass(frozen=True)
class Elements:
    """Nodes or edges: their table, of which the columns ``added`` are ours, and their visual properties."""

    count: int
    columns: dict[str, Array]
    added: tuple[str, ...] = ()
    defaults: dict[str, Any] = field(default_factory=dict)
    mappings: dict[str, Discrete | Continuous] = field(default_factory=dict)
    passed_through: dict[str, str] = field(default_factory=dict)
    varying: dict[str, list[Any]] = field(default_factory=dict)  # what the mappings give each item

    def properties(self, item: int) -> dict[str, Any]:
        """One node's or edge's visual properties."""
        own = self.defaults | {name: values[item] for name, values in self.varying.items()}
        own |= {name: self.columns[column][item] for name, column in self.passed_through.items()}
        return {name: value for name, value in own.items() if value is not None}


def node_properties(scene: Scene) -> Properties:
    marks = scene.marks
    inks, places = np.full(len(marks), ink_on(scene.background), object), np.full(len(marks), LABEL_BELOW, object)
    for mark in np.flatnonzero(marks.labels != "").tolist():
        inks[mark] = label_of(marks, mark, scene.background).colour
        places[mark] = "C,C,c,{:.2f},{:.2f}".format(*marks.label_offsets[mark].round() + 0.0)
    further: Properties = {} if marks.slices is None else {PIE_PROPERTY: pies_of(marks.slices)}
    if marks.border_widths.any():
        further["NODE_BORDER_COLOR"] = hex_colours(marks.border_colours)
        further["NODE_BORDER_OPACITY"] = (marks.colours[:, 3] / 255).round(3)
    if scene.style.font or scene.style.italic:
        further["NODE_LABEL_FONT_FACE"] = np.empty(len(marks), object)
        further["NODE_LABEL_FONT_FACE"].fill(Font(scene.style.font or "SansSerif", scene.style.italic))
    return {
        "NODE_BACKGROUND_COLOR": hex_colours(marks.colours),
        "NODE_BACKGROUND_OPACITY": (marks.colours[:, 3] / 255).round(3),
        "NODE_BORDER_WIDTH": marks.border_widths.round(1),
        "NODE_SHAPE": marks.shapes,
        "NODE_WIDTH": np.maximum(marks.sizes[:, 0].round(1), 0.1),
        "NODE_HEIGHT": np.maximum(marks.sizes[:, 1].round(1), 0.1),
        "NODE_LABEL_COLOR": inks,
        "NODE_LABEL_FONT_SIZE": np.maximum(marks.label_sizes.round(), 1).astype(np.int64),
        "NODE_LABEL_MAX_WIDTH": np.full(len(marks), 1000.0),
        "NODE_LABEL_POSITION": places,
        "NODE_LABEL_ROTATION": marks.label_angles,
        **further,
    }


def edge_properties(scene: Scene) -> Properties:
    strokes = scene.strokes
    is_coloured = scene.style.edge_colour is not None and strokes.shown_heads.any()
    heads = np.array(["triangle" if head == "arrow" else head for head in HEADS], object)
    return {
        "EDGE_TARGET_ARROW_SHAPE": heads[strokes.shown_heads * (strokes.colours[:, 3] > 0)],
        "EDGE_TARGET_ARROW_COLOR": (
            hex_colours(strokes.colours) if is_coloured else np.full(len(strokes), EDGE_GREY, object)
        ),
        **({"EDGE_LINE_STYLE": np.array(DASHES, object)[strokes.dashes]} if strokes.dashes.any() else {}),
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


def scale_mappings(
    scales: Sequence[Scale], properties: Properties, known: Columns, rows: Array, table: Mapping[str, Array]
) -> dict[str, Mapped]:
    """The mappings of the properties that follow a scale."""
    found = {
        name: mapped(scale, properties[name], known, rows, table)
        for scale in scales
        for name in PROPERTIES.get(scale.channel, ())
        if name in properties and len(rows) and not scale.slices
    }
    return {name: own for name, own in found.items() if own}


def styled(
    columns: dict[str, Array],
    added: list[str],
    properties: Properties,
    by_scales: dict[str, Mapped],
    passed_through: dict[str, str],
) -> Elements:
    """Express per-item values as defaults and mappings.

    A property without a scale follows a computed column, such as ``module``, where one explains it. The others follow
    a column that numbers the distinct combinations. Bypasses would lock the values, and Desktop and Web read a
    passed-through opacity on different scales.
    """
    count = len(next(iter(properties.values())))
    listed = {name: values.tolist() for name, values in properties.items()}
    varying = {name: values for name, values in listed.items() if name in by_scales or len(set(values)) > 1}
    candidates = [name for name in added if not name.startswith(OUR_PREFIX)]
    found = dict(by_scales)
    for name in (name for name in varying if name not in by_scales):
        if own := next(filter(None, (discrete(key, columns[key], properties[name]) for key in candidates)), None):
            found[name] = own
    new = {own.mapping.column: own.new_cells for own in found.values() if own.new_cells is not None}
    if unexplained := [name for name in varying if name not in found]:
        numbers: dict[tuple[Any, ...], int] = {}
        rows = zip(*(varying[name] for name in unexplained), strict=True)
        combinations = [numbers.setdefault(row, len(numbers) + 1) for row in rows]
        new[LOOK_COLUMN] = np.array(combinations, np.int64)
        for name in unexplained:
            found[name] = Mapped(
                Discrete(LOOK_COLUMN, dict(zip(combinations, varying[name], strict=True))), varying[name][0]
            )
    defaults = {name: found[name].default if name in found else values[0] for name, values in listed.items() if count}
    if PIE_PROPERTY in found or defaults.get(PIE_PROPERTY, "") is None:  # a node without a chart has none by default
        del defaults[PIE_PROPERTY]
    mappings = {name: _without_blanks(own.mapping) for name, own in found.items()}
    return Elements(count, columns | new, (*added, *new), defaults, mappings, passed_through, varying)


def _without_blanks(mapping: Discrete | Continuous) -> Discrete | Continuous:
    if isinstance(mapping, Continuous):
        return mapping
    return Discrete(mapping.column, {key: value for key, value in mapping.values.items() if value is not None})
