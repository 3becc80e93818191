"""Splitting delimited text into a Table: the separator, quotes and comments."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from itertools import islice

import numpy as np

from ....runtime.errors import counted
from ....runtime.source import Source
from ...columns import object_array
from ...factorize import FEW_VALUES
from .cells import Cells, trim
from .cytoscape_edges import is_edge_name
from .table import SAMPLE_ROWS, Table

MAX_COLUMNS = 20_000
MAX_PADDING = 20_000_000  # empty cells that short rows may be filled up with
DELIMITER_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "blanks"}

_SEPARATOR_LINE = re.compile(rb'"?sep=(.)"?[,;\t]*(?=\n)')
# The comments of KONECT and the Network Repository start with %.
_LEADING_COMMENTS = re.compile(rb"(?:[ \t]*\n|(?:#|%(?=[% \n])(?![^\n]*[\t;]))[^\n]*(?:\n|$))*")
_QUOTED_CELL = rb'"[^"]*+(?:""[^"]*+)*+"'


def read_delimited(source: Source) -> Table:
    """Split a file into cells. Blank rows and comments are dropped; the header is not looked for."""
    data = source.utf8
    declared = _SEPARATOR_LINE.match(data)  # Excel's way to name the separator
    if declared:
        data = data[declared.end() :]
    leading = _LEADING_COMMENTS.match(data)
    preamble = leading.group() if leading else b""
    body = data[len(preamble) :]
    lines = sample_lines(body)
    delimiter = declared.group(1).decode() if declared else _guess_delimiter(lines, source.suffix)
    first_line = preamble.count(b"\n") + 1
    body, quoting = _checked_quotes(source, body, delimiter, first_line)
    body = _without_comments(source, body, quoting, first_line)
    width = max((len(split_line(line, delimiter)) for line in lines), default=1)
    columns = _split_plain(body, delimiter, width) or _split_columns(source, body, delimiter, quoting, width)
    source.note(f"Cells are separated by {DELIMITER_NAMES.get(delimiter, repr(delimiter))}.")

    last_comment = preamble.decode().strip().rpartition("\n")[2].lstrip("# ")
    headings = [trim(cell) for cell in split_line(last_comment, delimiter)]
    line_numbers = first_line + _line_offsets(columns, quoting and b'"' in body)
    return Table(source, columns, line_numbers, None, delimiter, headings or None).without_blanks()


def sample_lines(data: bytes) -> list[str]:
    """The first lines that are neither blank nor comments."""
    lines = (line.decode().rstrip("\n") for line in io.BytesIO(data))
    return list(islice((line for line in lines if line.strip() and line[0] != "#"), SAMPLE_ROWS))


def split_line(line: str, delimiter: str) -> list[str]:
    """Split one line, honouring quotes."""
    if delimiter == " ":
        line = line.replace("\t", " ").strip()
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return line.split(delimiter)


def _guess_delimiter(lines: list[str], suffix: str) -> str:
    """Choose the separator that splits most lines into the same number of cells."""
    if not lines or sum("\t" in line.strip() for line in lines) >= len(lines) / 2:
        return "\t"

    def agreement(delimiter: str) -> int:
        widths = Counter(len(split_line(line, delimiter)) for line in lines)
        return max((count for width, count in widths.items() if width > 1), default=0)

    marks = {delimiter: agreement(delimiter) for delimiter in "\t;,|"}
    best = max(marks, key=marks.__getitem__)
    # Blanks are common inside names, so they separate only where no mark does.
    by_blanks = 0 if all(map(is_edge_name, lines[1:] or lines)) and not any(marks.values()) else agreement(" ")
    if marks[best] and (marks[best] >= by_blanks / 2 or best == {".csv": ",", ".tsv": "\t"}.get(suffix)):
        return " " if best == "," and _commas_are_decimal(lines) else best
    return " " if by_blanks else "\t"


def _commas_are_decimal(lines: list[str]) -> bool:
    return all("," not in re.sub(r"(?<=\s)[+-]?\d+,\d+(?=[eE\s]|$)", "", line) for line in lines)


def _checked_quotes(source: Source, body: bytes, delimiter: str, first_line: int) -> tuple[bytes, bool]:
    """Find whether quotes enclose cells. One that is never closed would swallow the rows after it."""
    if b'"' not in body:
        return body, False
    mark = rb" \t" if delimiter == " " else re.escape(delimiter.encode())
    cell_start, cell_end = rb"(?<![^\n" + mark + rb"]) *+", rb"(?= *+(?:[\n" + mark + rb"]|\Z))"
    if delimiter == " ":
        cell_start, cell_end = rb"(?<!\S)", rb"(?!\S)"
    pattern = re.compile(rb"(?m:^#.*)|" + cell_start + rb"(?:" + _QUOTED_CELL + cell_end + rb'|(?P<stray>"))')
    stray = next((found for found in pattern.finditer(body) if found["stray"]), None)
    if stray is None:
        return body, True
    if delimiter == "\t":  # plain tab-separated text has no quoting: its quotes belong to the names
        return body, False
    raise source.error(
        'a quote (") opens here and is not closed at the end of its cell. Close it, or remove it.',
        first_line + body.count(b"\n", 0, stray.end()),
    )


def _without_comments(source: Source, body: bytes, quoting: bool, first_line: int) -> bytes:
    if b"\n#" not in body:
        return body
    starts = []

    def blanked(found: re.Match[bytes]) -> bytes:
        if found.group().startswith(b'"'):
            return found.group()
        starts.append(found.start())
        return b""

    cleaned = re.sub(rb"(?m:^#.*)" + (rb"|(?<![^\s,;|])" + _QUOTED_CELL if quoting else b""), blanked, body)
    if starts:
        line = first_line + body.count(b"\n", 0, starts[0])
        source.warn(
            f"Skipped {counted(len(starts), 'comment line')} among the rows (first: line {line}). "
            "To start a row with a name that begins with #, put the name in quotes."
        )
    return cleaned


def _split_plain(body: bytes, delimiter: str, width: int) -> list[Cells] | None:
    """A small table without quotes, whose rows are all as wide. It is split before pandas could be imported."""
    if not body or delimiter == " " or b'"' in body or width > MAX_COLUMNS or body.count(b"\n") * width > FEW_VALUES:
        return None
    lines = body.decode().removesuffix("\n").split("\n")
    if any(line.count(delimiter) != width - 1 for line in lines):
        return None
    cells = object_array(delimiter.join(lines).split(delimiter))
    return [Cells.of(cells[column::width]) for column in range(width)]


def _split_columns(source: Source, body: bytes, delimiter: str, quoting: bool, width: int) -> list[Cells]:
    import pandas as pd

    rows = body.count(b"\n") + 1
    while width <= MAX_COLUMNS:
        if rows * width > 2 * len(body) + MAX_PADDING:
            raise source.error(f"one row of some {width:,} cells makes a mostly empty table that is past the limit.")
        try:
            frame = pd.read_csv(
                io.BytesIO(body),
                sep=r"\s+" if delimiter == " " else delimiter,
                header=None,
                names=range(width),
                dtype=object,
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
                quoting=csv.QUOTE_MINIMAL if quoting else csv.QUOTE_NONE,
                low_memory=False,
            )
        except pd.errors.ParserError as error:
            wider = re.search(r"saw (\d+)", str(error))
            if not wider:
                raise source.error(f"cannot split this file into cells ({str(error).strip()}).") from None
            width = max(int(wider.group(1)), min(2 * width, MAX_COLUMNS))
        else:
            if isinstance(frame.index, pd.RangeIndex):
                return [Cells.of(frame[number].to_numpy()) for number in range(width)]
            width += frame.index.nlevels  # pandas took the surplus cells of the first row for an index
    raise source.error(f"a row has more than {MAX_COLUMNS:,} cells, which is past the limit.")


def _line_offsets(columns: list[Cells], may_span_lines: bool) -> np.ndarray:
    offsets = np.arange(len(columns[0]))
    if may_span_lines:
        for column in columns:
            breaks = np.array([text.count("\n") for text in column.texts], dtype=np.int64)[column.codes]
            offsets += np.cumsum(breaks) - breaks
    return offsets
