"""Excel workbooks (.xlsx), as a Table of the text that their cells show."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from contextlib import suppress
from itertools import islice, zip_longest
from typing import Any
from xml.parsers import expat

import numpy as np

from ....runtime.errors import CytolayoutError, did_you_mean, examples
from ....runtime.source import Source, check_expansion, check_size
from ....runtime.spelling import Mention
from ...columns import object_array
from ..graphs.xml_tree import guarded_parser
from .cells import Cells
from .table import Table

MAX_CELLS = 50_000_000
MAX_ROWS = 1_048_576  # Excel's own limit


def read_workbook(source: Source, sheet: str | None = None) -> Table:
    """Read the named sheet, or else the first that holds a table."""
    import openpyxl

    try:
        _check_archive(source)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not read
            workbook = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
            return _table(source, _choose_sheet(source, workbook.worksheets, sheet))
    except (CytolayoutError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part happens to raise
        raise source.error(f"the workbook is damaged or cut short ({error}). Save it again as .xlsx.") from None


def _check_archive(source: Source) -> None:
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        if not any(name.startswith("xl/") for name in archive.namelist()):
            raise source.error("this is a Cytoscape session, not a table. Export the table from Cytoscape.")
        size = sum(member.file_size for member in archive.infolist())
        check_size(source.name, size)
        check_expansion(source.name, size, len(source.stored))
        for member in archive.infolist():
            with archive.open(member) as stream:
                _check_prolog(source, stream)


def _check_prolog(source: Source, stream: Any) -> None:
    """Entities can only be declared before a part's first element, so that is as far as we look."""
    parser, started = guarded_parser(source), []
    parser.StartElementHandler = lambda tag, _: started.append(tag)
    with suppress(expat.ExpatError):  # not XML: a picture, perhaps
        while not started and (chunk := stream.read(1024)):
            parser.Parse(chunk)


def _choose_sheet(source: Source, sheets: list[Any], wanted: str | None) -> Any:
    for sheet in sheets:
        sheet.reset_dimensions()  # the size that a file claims is often wrong
    titles = [sheet.title for sheet in sheets]
    if wanted is not None:
        if wanted not in titles:
            raise source.error(
                f"it has no sheet {wanted!r}, only {examples(titles, 20)}.{did_you_mean(wanted, titles)}"
            )
        return sheets[titles.index(wanted)]
    tables = [
        sheet
        for sheet in sheets
        if any(sum(cell is not None for cell in row) > 1 for row in islice(sheet.iter_rows(values_only=True), 100))
    ]
    tables.sort(key=lambda sheet: not re.search("(?i)edge|interaction|network|link", sheet.title))
    chosen = (tables or sheets)[0]
    if len(tables) > 1:
        source.warn(
            f"Read the sheet {chosen.title!r} of {examples(titles, 8)}. Choose another with {Mention('sheet')}."
        )
    return chosen


def _table(source: Source, sheet: Any) -> Table:
    rows, lines, width, visited = [], [], 0, 0
    for line, row in enumerate(sheet.iter_rows(), 1):
        texts = [_shown(cell) for cell in row]
        while texts and not texts[-1]:
            texts.pop()
        if texts:
            rows.append(texts)
            lines.append(line)
        width, visited = max(width, len(texts)), visited + len(row)
        if max(width * len(rows), visited) > MAX_CELLS or line > MAX_ROWS:
            raise source.error(f"the sheet has over {MAX_CELLS:,} cells or {MAX_ROWS:,} rows: past the limit.", line)
    columns = [Cells.of(object_array(column)) for column in zip_longest(*rows, fillvalue="")]
    return Table(source, columns, np.array(lines, np.int64)).without_blanks()


def _shown(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.date):
        if cell.number_format.lower() in ("d-mmm", "dd-mmm"):  # how Excel shows the gene MARCH1
            return f"{value.day}-{value:%b}"
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    if type(value) is int and re.fullmatch("00+", cell.number_format):
        return str(value).zfill(len(cell.number_format))
    return str(value)
