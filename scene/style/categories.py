"""Values as categories, in the order in which people would list them."""

from __future__ import annotations

import re
from collections import Counter
from typing import Any

import numpy as np

from ...networks.columns import cells_of, kind_of
from ...runtime.arrays import Array

OTHERS = "others"

_OPPOSITES = {"<": "≥", "≤": ">", ">": "≤", "≥": "<"}


def natural_key(value: Any) -> tuple[Any, ...]:
    """Sorts i2 before i10, without regard to case."""
    if not isinstance(value, str):
        return (value,)
    pieces = re.split(r"(\d{1,18})", value.casefold(), flags=re.ASCII)
    return [int(piece) if number % 2 else piece for number, piece in enumerate(pieces)], value


def is_numeric(column: Array) -> bool:
    return kind_of(column) in ("integer", "number")


def categories(column: Array, most: int | None = None) -> tuple[Array, list[str]]:
    """Each value's category (-1 if missing), and their titles. Beyond ``most``, the smallest become one."""
    cells = [", ".join(map(str, cell)) if isinstance(cell, list) else cell for cell in cells_of(column)]
    counts = Counter(cell for cell in cells if cell is not None)
    kept = sorted(counts, key=natural_key)
    lumped = most is not None and len(kept) > most
    if most is not None and lumped:
        kept = sorted(sorted(kept, key=lambda cell: -counts[cell])[: most - 1], key=natural_key)
    number = {cell: place for place, cell in enumerate(kept)} | {None: -1}
    codes = np.array([number.get(cell, len(kept)) for cell in cells], np.int64)
    return codes, [*map(shown, kept), *[OTHERS] * lumped]


def shown(value: Any) -> str:
    """A value as a tick or a title shows it."""
    if isinstance(value, str | bool):
        return str(value)
    return f"{value:,.0f}" if abs(value) >= 1000 or value == int(value) else f"{value:.3g}"


def condition_titles(condition: str) -> tuple[str, str]:
    """What a legend calls the items for which a condition holds, and the others.

    >>> condition_titles("p < 0.05"), condition_titles("$essential")
    (('< 0.05', '≥ 0.05'), ('yes', 'no'))
    """
    found = comparison_in(condition)
    if found is None:
        return "yes", "no"
    _, sign, value = found
    if sign == "=":
        return value, OTHERS
    return (OTHERS, value) if sign == "≠" else (f"{sign} {value}", f"{_OPPOSITES[sign]} {value}")


def comparison_in(condition: str) -> tuple[str, str, str] | None:
    """The left side, the sign and the value, if a condition is one comparison with a constant."""
    found = re.fullmatch(r"([^<>=!≤≥≠&|]+?)\s*([<>]=?|={1,3}|!==?|[≤≥≠])\s*([^<>=!≤≥≠&|()]+)", condition.strip())
    if not found or condition.startswith("$") or re.search(r"(?i)\b(and|or|not)\s", condition):
        return None
    sign = {"<=": "≤", ">=": "≥", "==": "=", "===": "=", "!=": "≠", "!==": "≠"}.get(found[2], found[2])
    return found[1], sign, found[3].strip("'\"")
