"""A quick way through a large, regular edge table, on which no cell becomes a Python object.

The general reader decides on a sample of the file's lines what its columns are. If the rest holds anything that the
general reader would treat specially or report, this one gives way to it, so that both always agree.
"""

from __future__ import annotations

import io
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....runtime.arrays import Array
from ....runtime.errors import CytolayoutError
from ....runtime.source import Source
from ...columns import object_array
from ...network import Network
from ..settings import ReadSettings
from .cells import Cells
from .databases import is_database
from .delimited import read_delimited
from .edge_table import Plan, plan_edge_table
from .matrix_shape import looks_like_matrix
from .table import Table

LARGE_BYTES = 4_000_000

_HEAD_BYTES = 50_000
_SPREAD_LINES = 1000
_MOST_COLUMNS = 100
_NEVER_TRIMMED = bytes(range(ord("!"), ord("~") + 1)).replace(b"'", b"\n")


class _Irregular(Exception):
    """The general reader must take this file."""


def read_large_edge_table(source: Source, settings: ReadSettings) -> Network | None:
    """Return ``None`` unless the file is large and regular."""
    data = source.utf8
    if len(data) < LARGE_BYTES or b'"' in data:
        return None
    head = Source(source.name, _sample(data), quiet=True)
    try:
        table = read_delimited(head)
        if len(table.columns) > _MOST_COLUMNS or (data.startswith(b"PARTICIPANT_A") and b"\nPARTICIPANT\t" in data):
            return None
        if head.warnings or is_database(table) or (settings.format is None and looks_like_matrix(table)):
            return None
        notes_on_cells = list(head.notes)
        plan = plan_edge_table(table, settings)
        if plan is None or not len(plan.table) or len(plan.table.columns) != len(table.columns):
            return None
        if plan.table.lines[0] > data.count(b"\n", 0, _HEAD_BYTES) or plan.is_rewritten:
            return None
        start = len(head.stored) - len(head.stored.split(b"\n", int(plan.table.lines[0]) - 1)[-1])
        network = _read_rows(data, start, plan)
    except (CytolayoutError, _Irregular, ValueError):
        return None
    source.notes += ["Read as a table of edges.", *(notes_on_cells if head.warnings else head.notes)]
    if head.warnings:  # of titles or the header: plan again, aloud
        plan_edge_table(replace(table, source=source), settings)
    if plan.notice:
        source.warn(plan.notice)
    return network


def _sample(data: bytes) -> bytes:
    """The first lines, and others from all over the file: in a sorted one, the first all have one source."""
    head = data.rfind(b"\n", 0, _HEAD_BYTES) + 1
    starts = {data.find(b"\n", at) + 1 for at in range(head, len(data), max(len(data) // _SPREAD_LINES, 1))}
    lines = (data[start : data.find(b"\n", start, start + _HEAD_BYTES) + 1] for start in sorted(starts - {0}))
    return b"".join([data[:head], *lines])


def _read_rows(data: bytes, start: int, plan: Plan) -> Network:
    table = plan.table
    has_comments = data.find(b"#", start) >= 0 and data.find(b"\n#", start - 1) >= 0
    if has_comments or (table.delimiter == " " and b"\t" in data):
        raise _Irregular
    rows = np.frombuffer(data if data.endswith(b"\n") else data + b"\n", np.uint8)[start:]
    fractions = [n for n in plan.attributes if table.delimiter != ";" and table.typed(n).dtype.kind == "f"]
    ends = _cells(rows, table, plan.ends, table.header or ())
    parsed = _fractions(data, table, fractions)
    attributes = {
        n: parsed[n] if n in parsed else _cells(rows, table, [n]).as_column(table.delimiter == ";")
        for n in plan.attributes
    }
    columns = plan.named(attributes)
    return Network(ends.texts, ends.codes[0::2], ends.codes[1::2], edge_columns=columns, end_headings=plan.end_headings)


def _cells(rows: Array, table: Table, columns: Sequence[int], headings: Sequence[str] | None = None) -> Cells:
    """The cells of some columns, row by row. With ``headings``, a cell that is one of them or empty is irregular."""
    from .cell_scan import number_cells

    wanted = np.full(len(table.columns), -1)
    wanted[list(columns)] = range(len(columns))
    codes = np.empty(len(columns) * (len(rows) // len(wanted)), np.int32)
    count, pool = number_cells(rows, ord(table.delimiter), wanted, codes)
    if count < 0:
        raise _Irregular
    lines = pool.tobytes()
    cells = Cells(codes[: count * len(columns)], object_array(lines.decode().split("\n")[:-1]))
    if lines.translate(None, _NEVER_TRIMMED):
        cells = cells.trimmed()
        lines = "\n".join([*cells.texts, ""]).encode()
    if headings is not None and any(_has_line(lines, f"{text}\n".encode()) for text in ("", *headings)):
        raise _Irregular
    return cells


def _has_line(lines: bytes, line: bytes) -> bool:
    return lines.startswith(line) or b"\n" + line in lines


def _fractions(data: bytes, table: Table, columns: list[int]) -> dict[int, Array]:
    if not columns:
        return {}
    import pandas as pd

    frame = pd.read_csv(
        io.BytesIO(data),
        sep=table.delimiter,
        header=None,
        skiprows=int(table.lines[0]) - 1,
        usecols=columns,
        dtype=np.float64,
        keep_default_na=False,
        na_values=["", "NA", "NaN", "nan"],
    )
    return {number: frame[number].to_numpy() for number in columns}
