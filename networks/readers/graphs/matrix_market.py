"""Matrix Market (.mtx). The Network Repository's files bend the format, which SciPy's reader does not allow."""

from __future__ import annotations

import io
import re
from dataclasses import replace
from typing import Any

import numpy as np

from ....runtime.arrays import Array
from ....runtime.errors import counted
from ....runtime.source import Source
from ...network import Network
from ..python_objects import from_matrix, from_two_guilds
from .builder import MAX_IMPLIED

_BANNER = re.compile(rb"(?i)\s*(%+) ?MatrixMarket\s+matrix\s+(coordinate|array)\s+(\w+)[ \t]+([\w-]+)")
_FIRST_ROW = re.compile(rb"(?m)^[ \t]*[^%\s].*")


def read_matrix_market(source: Source, directed: bool | None = None) -> Network:
    """Nodes are numbered from 1. A matrix that is not square has two guilds."""
    from scipy import sparse

    banner, first = _BANNER.match(source.utf8), _FIRST_ROW.search(source.utf8)
    if not banner or not first:
        raise source.error("Matrix Market starts like '%%MatrixMarket matrix coordinate real general', then its size.")
    marks, storage, field, symmetry = (word.decode().lower() for word in banner.groups())
    if field == "complex":
        raise source.error("complex numbers cannot be the weights of edges.")
    size = first.group().split()
    if storage == "coordinate" and len(size) == 2 and marks == "%":
        entries = _numbers(source, first.start())
        shape = (int(entries[:, :2].max()),) * 2
        source.note("There is no line with the size, so the highest number gives it.")
    elif len(size) == 2 + (storage == "coordinate") and all(word.isdigit() for word in size):
        entries, shape = _numbers(source, first.end()), (int(size[0]), int(size[1]))
        _check_count(source, len(entries), int(size[2]) if len(size) > 2 else _array_length(shape, symmetry))
    else:
        raise source.error("the line with the matrix's size is missing or broken.", _line(source, first.start()))
    if max(shape) > MAX_IMPLIED + 2 * len(entries):
        raise source.error(f"it implies over {MAX_IMPLIED:,} nodes without an edge, which is past the limit.")
    if symmetry != "general" and shape[0] != shape[1]:
        raise source.error(f"a {symmetry} matrix must be square.")

    places = _array_places(shape, symmetry) if storage == "array" else _coordinates(source, entries, shape)
    has_values = storage == "array" or entries.shape[1] > 2
    matrix = sparse.coo_array((entries[:, -1] if has_values else np.ones(len(entries)), places), shape).tocsr()
    if shape[0] != shape[1]:
        source.note("Read as a matrix of two guilds: its columns are A1, A2, ... and its rows B1, B2, ...")
        network = from_two_guilds(matrix)
    else:
        if symmetry != "general":
            matrix = _mirrored(matrix, symmetry)
        network = from_matrix(matrix, [str(number + 1) for number in range(shape[0])], directed)
    return network if has_values else replace(network, edge_columns={})


def _numbers(source: Source, start: int) -> Array:
    body = io.BytesIO(source.utf8[start:])
    import pandas as pd

    try:
        entries = pd.read_csv(body, sep=r"\s+", comment="%", header=None, dtype=np.float64).to_numpy()
    except pd.errors.EmptyDataError:
        return np.zeros((0, 2))
    except ValueError as error:
        raise source.error(f"the entries are not all numbers, as many on each line ({str(error).strip()}).") from None
    for entry in np.flatnonzero(~np.isfinite(entries).all(axis=1))[:1]:
        raise source.error(f"entry {entry + 1:,} lacks a finite number. The file may be cut short.")
    return entries


def _check_count(source: Source, found: int, expected: int) -> None:
    if found != expected:
        raise source.error(
            f"it announces {counted(expected, 'entry', 'entries')} and has {found:,}. It may be cut short."
        )


def _coordinates(source: Source, entries: Array, shape: tuple[int, int]) -> tuple[Array, ...]:
    places = entries[:, :2]
    outside = ((places < 1) | (places > shape) | (places % 1 != 0)).any(axis=1) | (entries.shape[1] < 2)
    for entry in np.flatnonzero(outside)[:1]:
        raise source.error(f"entry {entry + 1:,} is not within rows 1 to {shape[0]:,} and columns 1 to {shape[1]:,}.")
    return tuple(places.T.astype(np.int64) - 1)


def _array_length(shape: tuple[int, int], symmetry: str) -> int:
    if symmetry == "general":
        return shape[0] * shape[1]
    return shape[0] * (shape[0] + (-1 if symmetry == "skew-symmetric" else 1)) // 2


def _array_places(shape: tuple[int, int], symmetry: str) -> tuple[Array, ...]:
    """An array is listed column by column; of a symmetric one, only the lower triangle."""
    if symmetry == "general":
        return np.unravel_index(np.arange(shape[0] * shape[1]), shape, order="F")
    return np.triu_indices(shape[0], int(symmetry == "skew-symmetric"))[::-1]


def _mirrored(matrix: Any, symmetry: str) -> Any:
    """Fill in the other triangle, except where the file lists it too."""
    mirror = matrix.T - matrix.T.multiply(matrix != 0)
    return matrix - mirror if symmetry == "skew-symmetric" else matrix + mirror


def _line(source: Source, offset: int) -> int:
    return source.utf8.count(b"\n", 0, offset) + 1
