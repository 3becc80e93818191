"""Numbering the distinct values of an array."""

from __future__ import annotations

import numpy as np

from ..runtime.arrays import Array

# pandas is quicker, but for fewer values than this it takes longer to import than it saves.
FEW_VALUES = 200_000


def factorize(values: Array) -> tuple[Array, Array]:
    """Each value's number, and the distinct values in order of first appearance. No value may be missing.

    >>> factorize(np.array([7, 3, 7]))
    (array([0, 1, 0]), array([7, 3]))
    """
    if len(values) > FEW_VALUES:
        import pandas

        return pandas.factorize(values)
    cells = values.tolist()
    numbers = {cell: number for number, cell in enumerate(dict.fromkeys(cells))}
    return np.fromiter(map(numbers.__getitem__, cells), np.intp, len(cells)), np.fromiter(numbers, values.dtype)
