"""Parquet, as a Table of text whose first row is the header. It needs the extra ``cytolayout[parquet]``."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....runtime.source import Source, check_expansion, check_size
from ...columns import object_array
from .cells import Cells
from .excel import MAX_CELLS
from .table import Table


def read_parquet(source: Source) -> Table:
    try:
        import pyarrow
        from pyarrow import parquet
    except ImportError:
        raise source.error("reading Parquet needs pyarrow. Install it with: pip install pyarrow") from None
    try:
        about = parquet.read_metadata(pyarrow.BufferReader(source.data))
        size = sum(about.row_group(number).total_byte_size for number in range(about.num_row_groups))
        check_size(source.name, size)
        check_expansion(source.name, size, len(source.stored))
        if about.num_rows * about.num_columns > MAX_CELLS:
            raise source.error(f"the table has over {MAX_CELLS:,} cells, which is past the limit.")
        # As dictionaries, long texts that many rows repeat are held once.
        content = parquet.ParquetFile(pyarrow.BufferReader(source.data), read_dictionary=about.schema.names).read()
    except (pyarrow.ArrowException, OSError) as error:
        raise source.error(f"the Parquet file is damaged or cut short ({error}).") from None
    # pandas saves a table's row names last, and makes up a heading for them.
    headings = ["" if name.startswith("__index_level_") else name for name in content.column_names]
    order = sorted(range(len(headings)), key=lambda number: bool(headings[number]))
    columns = [_cells(headings[number], content.column(number).combine_chunks()) for number in order]
    return Table(source, columns, np.arange(1, content.num_rows + 2)).without_blanks()


def _cells(heading: str, column: Any) -> Cells:
    if column.type.num_fields:  # lists and records
        return Cells.of(object_array([heading, *map(_shown, column.to_pylist())]))
    encoded = column.dictionary_encode()
    distinct = Cells.of(object_array([heading, "", *map(_shown, encoded.dictionary.to_pylist())]))
    rows = encoded.indices.cast("int64").fill_null(-1).to_numpy() + 2
    return distinct.take(np.concatenate([[0], rows]))


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return "|".join(map(_shown, value))
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return "" if value is None or value != value else str(value)
