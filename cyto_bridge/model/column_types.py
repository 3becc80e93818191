"""The type that Cytoscape should give a column."""

from __future__ import annotations

from ...networks.columns import cells_of, item_kind, kind_of
from ...runtime.arrays import Array

_TYPES = {"boolean": "boolean", "integer": "integer", "number": "double", "text": "string"}


def column_type(column: Array) -> tuple[str, bool]:
    """The type of the values as CX2 spells it, and whether each cell is a list of them."""
    is_list = kind_of(column) == "list"
    kind = item_kind(column) if is_list else kind_of(column)
    if kind == "integer":
        cells = [cell for cell in cells_of(column) if cell is not None]
        values = [value for cell in cells for value in cell] if is_list else cells
        if max(map(abs, values), default=0) >= 2**31:
            return "long", is_list
    return _TYPES[kind], is_list


def cx2_type(column: Array) -> str:
    kind, is_list = column_type(column)
    return f"list_of_{kind}" if is_list else kind
