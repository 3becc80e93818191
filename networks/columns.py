"""Attribute columns: one array per attribute, with one type.

A column is an array of ``bool``, ``int64`` or ``float64`` (NaN where missing), or of objects (``None`` where
missing) that are all text, all whole numbers, all truth values or all lists.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

import numpy as np

from ..runtime.arrays import Array

Kind = Literal["boolean", "integer", "number", "text", "list"]


def object_array(values: Iterable[Any]) -> Array:
    """Make a flat array of objects, also of tuples and lists, which ``np.array`` would unpack."""
    return np.fromiter(values, dtype=object)


def read_only(values: Any, dtype: Any = None) -> Array:
    """Return an array that nobody can change: a copy, unless it is such an array already."""
    array = np.asarray(values, dtype=dtype)
    if array.flags.writeable:
        array = array.copy()
        array.flags.writeable = False
    return array


def make_column(values: Iterable[Any]) -> Array:
    """Give Python values one type: whole numbers widen to numbers, and any other mixture becomes text."""
    cells = [_plain(value) for value in values]
    kind = common_kind(cells)
    if kind == "number":
        return np.array([math.nan if cell is None else cell for cell in cells], dtype=np.float64)
    if kind in ("integer", "boolean") and None not in cells:
        return np.array(cells, dtype=np.int64 if kind == "integer" else bool)
    if kind == "list":
        lists = [cell if cell is None or isinstance(cell, list) else [cell] for cell in cells]
        convert = _CONVERTERS[item_kind(lists)]
        return object_array(None if items is None else [convert(item) for item in items] for items in lists)
    convert = _CONVERTERS[kind]
    return object_array(None if cell is None else convert(cell) for cell in cells)


def columns_from_records(records: Sequence[Mapping[Any, Any]]) -> dict[str, Array]:
    """Turn one mapping per node or edge into one column per key."""
    keys = dict.fromkeys(key for record in records for key in record)
    return {str(key): make_column(record.get(key) for record in records) for key in keys}


def records_from_columns(columns: Mapping[str, Array], count: int) -> list[dict[str, Any]]:
    """Turn columns into one dictionary per node or edge, leaving missing values out."""
    records: list[dict[str, Any]] = [{} for _ in range(count)]
    for name, column in columns.items():
        for record, cell in zip(records, cells_of(column), strict=True):
            if cell is not None:
                record[name] = cell
    return records


def cells_of(column: Array) -> list[Any]:
    """Return a column as plain Python values, with ``None`` where one is missing."""
    if column.dtype.kind == "f":
        return [None if math.isnan(cell) else cell for cell in column.tolist()]
    return list(column.tolist())


def kind_of(column: Array) -> Kind:
    """Name the type of a column's values."""
    if column.dtype.kind in _KIND_OF_DTYPE:
        return _KIND_OF_DTYPE[column.dtype.kind]
    return next((_kind_of_cell(cell) for cell in column if cell is not None), "text")


def item_kind(lists: Iterable[list[Any] | None]) -> Kind:
    """Name the type of the items in a column of lists."""
    kind = common_kind([item for items in lists for item in items or ()])
    return "text" if kind == "list" else kind


def common_kind(cells: Iterable[Any]) -> Kind:
    """Name the narrowest type that holds all of these values."""
    kinds = {_kind_of_cell(cell) for cell in cells if cell is not None}
    if "list" in kinds:
        return "list"
    if kinds == {"integer", "number"}:
        return "number"
    return kinds.pop() if len(kinds) == 1 else "text"


def as_numbers(column: Array) -> Array:
    """Read a column as floats, with NaN for whatever is missing or no number."""
    if column.dtype.kind in _KIND_OF_DTYPE:
        return column.astype(np.float64)
    return np.array([as_number(cell) for cell in column], dtype=np.float64)


def as_number(cell: Any) -> float:
    """Read one value as a float, or NaN."""
    try:
        return float(cell)
    except (TypeError, ValueError, OverflowError):
        return math.nan


_KIND_OF_DTYPE: dict[str, Kind] = {"b": "boolean", "i": "integer", "u": "integer", "f": "number"}
_CONVERTERS: dict[Kind, Any] = {"boolean": bool, "integer": int, "number": float, "text": str}


def _plain(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    if isinstance(value, list | tuple):
        return [item for item in map(_plain, value) if item is not None]
    return None if isinstance(value, float) and math.isnan(value) else value


def _kind_of_cell(cell: Any) -> Kind:
    if isinstance(cell, bool):
        return "boolean"
    if isinstance(cell, int):
        return "integer" if abs(cell) < 2**63 else "text"
    if isinstance(cell, float):
        return "number"
    return "list" if isinstance(cell, list) else "text"
