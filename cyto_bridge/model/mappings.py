"""A scene's scales as Cytoscape's mappings, on the user's own columns wherever that can be done."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ...networks.columns import as_number, cells_of, kind_of, make_column
from ...networks.readers.graphs.cytoscape_json import OUR_PREFIX
from ...networks.values import Columns, Values
from ...runtime.arrays import Array
from ...runtime.errors import OptionError, silenced
from ...scene.colours import hex_colours, rgba
from ...scene.primitives import Scale
from ...scene.style.categories import comparison_in
from ...scene.style.scales import looks_at, value_at

PROPERTIES = {
    "node_colour": ("NODE_BACKGROUND_COLOR",),
    "node_radius": ("NODE_WIDTH", "NODE_HEIGHT"),
    "node_shape": ("NODE_SHAPE",),
    "node_border_colour": ("NODE_BORDER_COLOR",),
    "node_border_width": ("NODE_BORDER_WIDTH",),
    "node_opacity": ("NODE_BACKGROUND_OPACITY",),
    "edge_colour": ("EDGE_LINE_COLOR", "EDGE_TARGET_ARROW_COLOR"),
    "edge_width": ("EDGE_WIDTH",),
    "edge_dash": ("EDGE_LINE_STYLE",),
    "edge_arrow": ("EDGE_TARGET_ARROW_SHAPE",),
    "edge_opacity": ("EDGE_OPACITY",),
}

# Cytoscape joins a mapping's points by straight lines, so a curved scale needs points in between.
_CURVED_POINTS = {"log": 17, "area": 7}
_WITHOUT_SHADES = ("node_shape", "edge_dash", "edge_arrow")  # Web maps no numbers to these


@dataclass(frozen=True)
class Discrete:
    """A visual property's value for each value of a column."""

    column: str
    values: dict[Any, Any]


class Point(NamedTuple):
    """A visual property's values just below a column's value, at it, and just above it."""

    value: float
    lesser: Any
    equal: Any
    greater: Any


@dataclass(frozen=True)
class Continuous:
    """Between two points, a colour or a number changes evenly. Beyond the outer ones it stays."""

    column: str
    points: tuple[Point, ...]


@dataclass(frozen=True)
class Mapped:
    """A mapping, the property's value where the column is empty, and the column's cells if the table lacks it."""

    mapping: Discrete | Continuous
    default: Any
    new_cells: Array | None = None


def discrete(column: str, cells: Array, shown: Array) -> Mapped | None:
    """A discrete mapping that gives each item the value that it shows, if the column's cells determine that."""
    if kind_of(cells) in ("number", "list"):
        return None
    keys, values = cells_of(cells), shown.tolist()
    pairs = dict(zip(keys, values, strict=True))
    if len(set(zip(keys, values, strict=True))) > len(pairs):
        return None
    default = pairs.pop(None, values[0])
    return Mapped(Discrete(column, pairs), default)


def mapped(scale: Scale, shown: Array, known: Columns, rows: Array, table: Mapping[str, Array]) -> Mapped | None:
    """The scale as a mapping, unless something else, such as a format rule, has had a say in what is ``shown``.

    ``rows`` are the node or edge that each row of the ``table`` stands for.
    """
    try:
        with silenced():
            values = known[scale.column]
    except OptionError:  # a strategy's own scale may show something that is no column
        return None
    if scale.kind == "categories" and values.kind == "numbers":
        values = replace(values, kind="categories")
    column, cells = _column(values, rows, table)
    if scale.kind != "categories":
        found = _continuous(scale, column, values.numbers[rows], shown)
    elif by_users_column := _of_comparison(scale, shown, table):
        return by_users_column
    else:
        found = discrete(column, cells, shown)
    return found and Mapped(found.mapping, found.default, None if column in table else cells)


def _column(values: Values, rows: Array, table: Mapping[str, Array]) -> tuple[str, Array]:
    """The table's column that holds the values, or else a new one. Desktop takes a column's name into routes."""
    name, cells = values.key.removeprefix("$"), values.cells[rows]
    if values.kind != "numbers" and kind_of(cells) in ("number", "list"):  # a discrete mapping takes neither
        own = [None if cell is None else _text(cell, values) for cell in cells_of(cells)]
        cells = make_column(own) if values.kind == "condition" else np.array(own, object)
    elif name in table and cells_of(table[name]) == cells_of(_finite(cells)):
        return name, table[name]
    return OUR_PREFIX + name.replace("/", "_"), _finite(cells)


def _text(cell: Any, values: Values) -> str:
    if values.kind == "condition":
        return "yes" if cell else "no"
    return ", ".join(map(str, cell)) if isinstance(cell, list) else f"{cell:.12g}"


def _finite(cells: Array) -> Array:
    return np.where(np.isinf(cells), np.nan, cells) if cells.dtype.kind == "f" else cells


def _of_comparison(scale: Scale, shown: Array, table: Mapping[str, Array]) -> Mapped | None:
    """A condition such as ``p < 0.05`` is a step at that value, which the user can move."""
    column, sign, constant = comparison_in(scale.column) or ("", "", "")
    if (column := column.strip("`$")) not in table:
        return None
    threshold = as_number(constant)
    if sign in "=≠" or kind_of(table[column]) not in ("integer", "number") or np.isnan(threshold):
        return discrete(column, table[column], shown)
    numbers = np.array(cells_of(table[column]), float)
    is_below = numbers < threshold if sign in "<≥" else numbers <= threshold
    sides = [set(shown[side].tolist()) for side in (is_below, ~is_below & ~np.isnan(numbers), np.isnan(numbers))]
    if scale.channel in _WITHOUT_SHADES or [len(side) for side in sides[:2]] != [1, 1] or len(sides[2]) > 1:
        return None
    below, above = sides[0].pop(), sides[1].pop()
    point = Point(threshold, below, above if sign in "<≥" else below, above)
    return Mapped(Continuous(column, (point,)), sides[2].pop() if sides[2] else above)


def _continuous(scale: Scale, column: str, numbers: Array, shown: Array) -> Mapped | None:
    if not _are_alike(_values_at(scale, numbers), shown):
        return None
    places = np.array([place for place, _ in scale.stops])
    if scale.kind in _CURVED_POINTS:
        places = value_at(scale, np.linspace(0, 1, _CURVED_POINTS[scale.kind]))
    places = np.unique([float(f"{place:.6g}") for place in (*places, *(-places if scale.by_magnitude else ()))]) + 0.0
    pairs = zip(places.tolist(), _values_at(scale, places).tolist(), strict=True)
    points = tuple(Point(place, value, value, value) for place, value in pairs)
    return Mapped(Continuous(column, points), _values_at(scale, np.array([np.nan])).tolist()[0])


def _values_at(scale: Scale, numbers: Array) -> Array:
    values = looks_at(scale, numbers)
    if scale.channel.endswith("colour"):
        return hex_colours(values)
    return (2 * values if scale.channel == "node_radius" else values).round(3)


def _are_alike(expected: Array, shown: Array) -> bool:
    """But for rounding."""
    if expected.dtype == object:
        return bool(np.abs(rgba(expected.tolist()).astype(int) - rgba(shown.tolist())).max() <= 2)
    return bool(np.abs(expected - shown).max() <= 0.06)
