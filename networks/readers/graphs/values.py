"""Attribute values that a file gives as text, with or without a declared type."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ....runtime.errors import quoted
from ....runtime.source import Source
from ...columns import cells_of, object_array
from ..tables.cells import Cells
from ..tables.numbers import MISSING


def _truth(text: str) -> bool:
    return {"true": True, "1": True, "false": False, "0": False}[text.lower()]


def _whole_number(text: str) -> int | float:
    return int(text) if re.fullmatch(r"[+-]?\d+", text) else float(text)


_PARSERS: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(("int", "integer", "long", "short", "byte", "biginteger"), _whole_number),
    **dict.fromkeys(("float", "double", "real", "bigdecimal"), float),
    **dict.fromkeys(("boolean", "bool"), _truth),
}


def declared_value(source: Source, name: str, text: str, kind: str | None, line: int | None) -> Any:
    """Read text as the type that the file declares for it. A type that we do not know stays text."""
    kind = (kind or "").lower()
    if kind.startswith("list"):
        return as_list(text)
    if kind not in _PARSERS:
        return text
    if text.strip().lower() in MISSING:
        return None
    try:
        return _PARSERS[kind](text.strip())
    except (ValueError, KeyError):
        raise source.error(f"{quoted(name)} is declared {kind}, but has the value {quoted(text)}.", line) from None


def as_list(text: str) -> list[Any]:
    """Read a JSON array, or the looser ``[a, b]`` and ``a|b`` of Gephi."""
    items = json_list(text)
    if items is not None:
        return items
    return [item.strip(" '\"") for item in re.split("[|,;]", text.strip().strip("[]")) if item.strip()]


def json_list(text: str) -> list[Any] | None:
    with suppress(ValueError, RecursionError):
        if text.startswith("[") and not any(isinstance(item, list | dict) for item in json.loads(text)):
            return list(json.loads(text))
    return None


def guess_types(records: list[dict[str, Any]]) -> None:
    """In a format with no types, give each attribute the type that all of its values fit, as in a table."""
    holders: dict[str, list[dict[str, Any]]] = {}
    for record in records:
        for name in record:
            holders.setdefault(name, []).append(record)
    for name, owners in holders.items():
        texts = [record[name] for record in owners]
        values: list[Any] = [json_list(text) for text in texts]
        if None in values:
            typed = Cells.of(object_array(texts)).as_column()
            values = texts if any(isinstance(cell, str) for cell in typed) else cells_of(typed)
        for record, value in zip(owners, values, strict=True):
            record[name] = value
