"""Values as categories, in the order in which people would list them."""

from __future__ import annotations

import re
from collections import Counter
from typing import Any

import numpy as np

from ...networks.columns import cells_of, kind_of
from ...runtime.arrays import Array

OTHERS = "others"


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
    return f"{value:,.0f}" if value == int(value) or abs(value) >= 1000 else f"{value:.3g}"
