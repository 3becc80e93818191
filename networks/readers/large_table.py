"""A quick way through a large, regular edge table, on which no cell becomes a Python object.

The general reader decides on the file's first lines what its columns are. If the rest holds anything that the
general reader would treat specially or report, this one gives way to it, so that both always agree.
"""

from __future__ import annotations

import csv
import io
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd

from ..columns import Array
from ..errors import CytolayoutError
from ..network import Network
from ..settings import ReadSettings
from ..source import Source
from .cells import Cells
from .databases import is_database
from .delimited import read_delimited
from .edge_table import Plan, plan_edge_table
from .matrix import looks_like_matrix

LARGE_BYTES = 4_000_000

_HEAD_BYTES = 50_000
_PIECE_BYTES = 2_000_000
_WORD = 8
_NUMBERED = "i4"  # the type of a column whose names are whole numbers
_NEVER_TRIMMED = bytes(range(ord("!"), ord("~") + 1)).replace(b"'", b"\n")
_MIXER = np.uint64(0x9E3779B97F4A7C15)


class _Irregular(Exception):
    """The general reader must take this file."""


def read_large_edge_table(source: Source, settings: ReadSettings) -> Network | None:
    """Return ``None`` unless the file is large and regular."""
    data = source.utf8
    if len(data) < LARGE_BYTES or b'"' in data:
        return None
    head = Source(source.name, data[: data.rfind(b"\n", 0, _HEAD_BYTES) + 1], quiet=True)
    try:
        table = read_delimited(head)
        if is_database(table) or (settings.format is None and looks_like_matrix(table)):
            return None
        plan = plan_edge_table(table, settings)
        if plan is None or not len(plan.table) or head.warnings or len(plan.table.columns) != len(table.columns):
            return None
        start = len(head.stored) - len(head.stored.split(b"\n", int(plan.table.lines[0]) - 1)[-1])
        network = _read_rows(data, start, plan)
    except (CytolayoutError, _Irregular, ValueError):
        return None
    source.notes += ["Read as a table of edges.", *head.notes]
    return network


def _read_rows(data: bytes, start: int, plan: Plan) -> Network:
    table = plan.table
    if data.find(b"#", start) >= 0 and data.find(b"\n#", start - 1) >= 0:
        raise _Irregular
    fractions = [] if table.delimiter == ";" else [n for n in plan.attributes if table.typed(n).dtype.kind == "f"]
    longest = {n: max(len(text.encode()) for text in column.texts) for n, column in enumerate(table.columns)}
    longest |= dict.fromkeys(plan.ends, max(longest[end] for end in plan.ends))

    def widths(spare: int) -> dict[int, str]:
        return {n: "f8" if n in fractions else f"S{(size // _WORD + 1) * _WORD + spare}" for n, size in longest.items()}

    trials = [widths(0), widths(4 * _WORD)]
    if all(text.isdecimal() for end in plan.ends for text in table.columns[end].texts):
        trials.insert(0, widths(0) | dict.fromkeys(plan.ends, _NUMBERED))
    columns = next(filter(None, (_parse(data, start, table.delimiter, types) for types in trials)), None)
    if columns is None:
        raise _Irregular

    cells = np.column_stack([columns[end] for end in plan.ends]).ravel()
    ends = _grouped(cells) if cells.dtype.kind == "S" else _grouped_numbers(cells)
    special = {"", *(table.header[end] for end in plan.ends if table.header)}
    if cells.dtype.kind == "S" and not special.isdisjoint(ends.texts):
        raise _Irregular
    attributes = {
        n: columns[n] if n in fractions else _grouped(columns[n]).as_column(table.delimiter == ";")
        for n in plan.attributes
    }
    return Network(ends.texts, ends.codes[0::2], ends.codes[1::2], edge_columns=plan.named(attributes))


def _parse(data: bytes, start: int, delimiter: str, types: dict[int, str]) -> list[Array] | None:
    """Parse pieces of the file side by side, as pandas lets go of the GIL. ``None`` if the types are too narrow."""
    cuts = [start]
    while cuts[-1] < len(data):
        cuts.append(data.find(b"\n", cuts[-1] + _PIECE_BYTES) + 1 or len(data))

    def parse(first: int, stop: int) -> list[Array] | None:
        piece = data[first:stop]
        frame = pd.read_csv(  # type: ignore[call-overload]
            io.BytesIO(piece),
            sep=r"\s+" if delimiter == " " else delimiter,
            header=None,
            dtype={number: kind for number, kind in types.items() if kind != _NUMBERED},
            quoting=csv.QUOTE_NONE,
            keep_default_na=False,
            na_values={number: ["", "NA", "NaN", "nan"] for number, kind in types.items() if kind == "f8"},
            low_memory=False,
        )
        if frame.shape[1] != len(types):
            raise _Irregular
        columns = [frame[number].to_numpy() for number in types]
        numbered = [column for column, kind in zip(columns, types.values(), strict=True) if kind == _NUMBERED]
        if numbered and not _are_plain_numbers(numbered, piece, len(data)):
            return None
        columns = [column.astype(kind, copy=False) for column, kind in zip(columns, types.values(), strict=True)]
        may_be_cut = (c.view(np.uint8)[c.itemsize - 1 :: c.itemsize].any() for c in columns if c.dtype.kind == "S")
        return None if any(may_be_cut) else columns

    with ThreadPoolExecutor(2) as pool:
        pieces = list(pool.map(parse, cuts, cuts[1:]))
    if any(piece is None for piece in pieces):
        return None
    return [np.concatenate(parts) for parts in zip(*filter(None, pieces), strict=True)]


def _are_plain_numbers(columns: list[Array], piece: bytes, file_size: int) -> bool:
    """Whether names can be told by their values: 7 is neither 007 nor +7. They must also fit a small table."""
    if not all(column.dtype.kind == "i" and 0 <= column.min() <= column.max() < file_size / 4 for column in columns):
        return False
    letters = np.frombuffer(b"\n" + piece, np.uint8)
    is_digit = letters - np.uint8(ord("0")) < 10
    zero_first = (letters[1:-1] == ord("0")) & ~is_digit[:-2] & (letters[:-2] != ord("."))
    signed_zero = b"-" in piece and re.search(rb"-0(?!\.)", piece)
    return not (zero_first & is_digit[2:]).any() and b"+" not in piece and not signed_zero


def _grouped_numbers(cells: Array) -> Cells:
    """Group small whole numbers through a table indexed by them, in order of appearance."""
    table = np.full(cells.max() + 1, len(cells), np.int32)
    np.minimum.at(table, cells, np.arange(len(cells), dtype=np.int32))
    distinct = cells[np.sort(table[table < len(cells)])]
    table[distinct] = np.arange(len(distinct))
    with ThreadPoolExecutor(1) as pool:
        codes = pool.submit(table.take, cells)
        powers = 10 ** np.arange(len(str(len(table))) - 1, -1, -1, dtype=np.int32)
        letters = np.zeros((len(distinct), len(powers) + 1), np.uint8)
        for place, power in enumerate(powers):
            letters[:, place] = (distinct // power % 10 + ord("0")) * ((distinct >= power) | (power == 1))
        texts = _texts(_joined(letters))
        return Cells(codes.result(), texts)


def _grouped(cells: Array) -> Cells:
    """Group fixed-width cells as machine words, in order of appearance."""
    words = cells.view(np.uint64).reshape(len(cells), -1)
    digest = np.zeros(len(cells), np.uint64)
    for column in words.T:  # pandas' own hash makes long chains of words that differ in a few letters
        digest += column
        digest *= _MIXER
        digest ^= digest >> np.uint64(29)
    codes, distinct = pd.factorize(digest, size_hint=len(cells) // 8)
    example = np.empty(len(distinct), np.int32)
    example[codes] = np.arange(len(codes), dtype=np.int32)
    texts = words.take(example, axis=0)
    # One word and its digest determine each other. Longer texts could share one.
    if words.shape[1] > 1 and not np.array_equal(texts.take(codes, axis=0), words):
        raise _Irregular
    joined = _joined(texts.view(np.uint8))
    grouped = Cells(codes, _texts(joined))
    return grouped.trimmed() if joined.translate(None, _NEVER_TRIMMED) else grouped


def _joined(letters: Array) -> bytes:
    """Rows of bytes, padded with zeros and with the last one to spare, as lines."""
    letters[:, -1] = ord("\n")
    return letters.tobytes().translate(None, b"\0")


def _texts(lines: bytes) -> Array:
    return np.array(lines.decode().split("\n")[:-1], dtype=object)
