"""Numbering the distinct cells of a table's columns, straight from its bytes, through a hash table.

A row of the hash table holds a cell's first and second key word, and an entry whose halves are the cell's place in
the pool of distinct cells and its number plus 1. Up to 16 bytes, the keys are the cell itself; beyond, a digest.
"""

from __future__ import annotations

import numpy as np

from ....runtime.arrays import Array
from ....runtime.parallel.kernels import kernel

_NEWLINE = 10
_BATCH = 256
_KEY_BYTES = 16
_ONE, _BYTE, _HALF, _TOP_BYTE = (np.uint64(bits) for bits in (1, 8, 32, 56))
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_IS_DIGEST = np.uint64(0xFF << 56)  # a byte that UTF-8 never uses
_LOW, _HIGH, _ENTRY = range(3)


def number_cells(data: Array, delimiter: int, wanted: Array, codes: Array) -> tuple[int, Array]:
    """Fill ``codes`` row by row, numbering cells in order of appearance. ``data`` must end with a line end.

    ``wanted`` gives each column's place among the columns to number, or -1. Returns the number of rows, or -1 if
    one has another width, and the distinct cells as lines.
    """
    # NumPy asks the system for large pages, which makes the table's scattered reads much cheaper.
    table = np.zeros((max(4 * _BATCH, len(codes) // 4), 3), np.uint64)
    return _number_cells(data, delimiter, wanted, codes, table)


@kernel
def _number_cells(data: Array, delimiter: int, wanted: Array, codes: Array, table: Array) -> tuple[int, Array]:
    per_row = wanted.max() + 1
    keys, spans = np.empty((_BATCH, 2), np.uint64), np.empty((_BATCH, 2), np.int64)
    pool, used = np.empty(len(data), np.uint8), np.zeros(2, np.int64)  # most of the pool is never touched
    place = filled = 0
    while place < len(data):
        count, place = _split_rows(data, place, delimiter, wanted, per_row, keys, spans)
        if count < 0:
            return -1, pool[:0]
        if 2 * (used[0] + _BATCH) > len(table):
            table = _doubled(table)
        _number_batch(data, keys, spans, table, pool, used, codes[filled : filled + count])
        filled += count
    return filled // per_row, pool[: used[1]]


@kernel
def _split_rows(
    data: Array, place: int, delimiter: int, wanted: Array, per_row: int, keys: Array, spans: Array
) -> tuple[int, int]:
    """Find the wanted cells of as many rows as fill a batch. Returns their count, and where to go on."""
    count = 0
    while place < len(data) and count + per_row <= _BATCH:
        if data[place] == _NEWLINE:
            place += 1
            continue
        for column in range(len(wanted)):
            first, letter = place, data[np.uint64(place)]
            low = high = np.uint64(0)
            while letter != delimiter and letter != _NEWLINE:
                high = ((high << _BYTE) | (low >> _TOP_BYTE)) ^ ((high >> _TOP_BYTE) * _MIXER)
                low = (low << _BYTE) | np.uint64(letter)
                place += 1
                letter = data[np.uint64(place)]
            if (letter == _NEWLINE) != (column == len(wanted) - 1):
                return -1, place
            if wanted[column] >= 0:
                cell = count + wanted[column]
                keys[cell, _LOW], keys[cell, _HIGH] = low, high if place - first <= _KEY_BYTES else high | _IS_DIGEST
                spans[cell, 0], spans[cell, 1] = first, place - first
            place += 1
        count += per_row
    return count, place


@kernel
def _home(low: np.uint64, high: np.uint64, size: int) -> int:
    mixed = (low + high * _MIXER) * _MIXER
    mixed = (mixed ^ (mixed >> _HALF)) * _MIXER
    return int(((mixed >> _HALF) * np.uint64(size)) >> _HALF)


@kernel
def _number_batch(data: Array, keys: Array, spans: Array, table: Array, pool: Array, used: Array, codes: Array) -> None:
    """Look each cell up, adding a new one to the table and the pool. ``used`` counts their cells and bytes."""
    size = len(table)
    # These loads do not wait for each other, so the whole batch's cache misses overlap.
    for cell in range(len(codes)):
        slot = np.uint64(_home(keys[cell, _LOW], keys[cell, _HIGH], size))
        codes[cell] = table[slot, _LOW] | table[min(slot + _ONE, np.uint64(size - 1)), _ENTRY]
    for cell in range(len(codes)):
        low, high, first, length = keys[cell, _LOW], keys[cell, _HIGH], spans[cell, 0], spans[cell, 1]
        row = np.int64(_home(low, high, size))
        while table[row, _ENTRY]:
            same = table[row, _LOW] == low and table[row, _HIGH] == high
            if same and length > _KEY_BYTES:
                start = np.int64(table[row, _ENTRY] >> _HALF)
                same = pool[start + length] == _NEWLINE
                for letter in range(length):
                    same &= data[first + letter] == pool[start + letter]
            if same:
                break
            row = row + 1 if row + 1 < size else np.int64(0)
        if not table[row, _ENTRY]:
            for letter in range(length):
                pool[used[1] + letter] = data[first + letter]
            pool[used[1] + length] = _NEWLINE
            table[row, _LOW], table[row, _HIGH], table[row, _ENTRY] = low, high, (used[1] << 32) + used[0] + 1
            used[0] += 1
            used[1] += length + 1
        codes[cell] = np.uint32(table[row, _ENTRY]) - 1


@kernel
def _doubled(table: Array) -> Array:
    larger = np.zeros((2 * len(table), 3), np.uint64)
    for old in range(len(table)):
        if table[old, _ENTRY]:
            row = np.int64(_home(table[old, _LOW], table[old, _HIGH], len(larger)))
            while larger[row, _ENTRY]:
                row = (row + 1) % len(larger)
            for word in range(3):
                larger[row, word] = table[old, word]
    return larger
