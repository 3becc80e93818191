"""A grid of text cells from any file, and finding its title rows and header."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....runtime.arrays import Array
from ....runtime.errors import OptionError, did_you_mean, examples, quoted
from ....runtime.source import Source
from ....runtime.spelling import Mention
from ...network import distinct_names
from ..settings import ReadSettings
from .cells import Cells

SAMPLE_ROWS = 200


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of cells, with the line of the file on which each row starts."""

    source: Source
    columns: list[Cells]
    lines: Array
    header: list[str] | None = None
    delimiter: str = "\t"
    # A comment just above the rows, split into cells. Many databases write their header so.
    commented_header: list[str] | None = None

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def names(self) -> list[str]:
        """A distinct name for each column: its heading, or else its number."""
        headings = self.header or [""] * len(self.columns)
        return distinct_names([text or f"column {number}" for number, text in enumerate(headings, 1)])

    def row(self, number: int) -> list[str]:
        return [column[number] for column in self.columns]

    def sample(self) -> list[list[str]]:
        """The first rows: enough to guess from."""
        return [self.row(number) for number in range(min(len(self), SAMPLE_ROWS))]

    def take(self, rows: Array | slice) -> Table:
        return replace(self, columns=[column.take(rows) for column in self.columns], lines=self.lines[rows])

    def typed(self, column: int) -> Array:
        """One column as an attribute. Semicolons between cells go with commas in numbers."""
        return self.columns[column].as_column(decimal_comma=self.delimiter == ";")

    def without_blanks(self) -> Table:
        """Drop the rows and columns that hold nothing."""
        empty = [column.equals("") for column in self.columns]
        filled = [number for number, cells in enumerate(empty) if not cells.all()]
        blank_rows = np.logical_and.reduce(empty) if empty else np.ones(len(self), bool)
        table = replace(self, columns=[self.columns[number] for number in filled])
        if self.commented_header:
            headings = _padded(self.commented_header, len(self.columns))
            table = replace(table, commented_header=[headings[number] for number in filled])
        return table.take(~blank_rows) if blank_rows.any() else table

    def with_header(self, headings: Sequence[str] | None = None) -> Table:
        """Take the first row as the header, or the given headings. Drop repeats of it, as joined files have."""
        table = self if headings else self.take(slice(1, None))
        header = list(headings or self.row(0))
        repeats = np.logical_and.reduce([c.equals(text) for c, text in zip(table.columns, header, strict=True)])
        if repeats.any():
            self.source.note(f"The header stands again on line {table.lines[repeats][0]}; skipped.")
            table = table.take(~repeats)
        return replace(table, header=header)

    def check_width(self, width: int) -> None:
        """Refuse rows that run past ``width`` cells: what they mean cannot be known."""
        for column in self.columns[width:]:
            for row in np.flatnonzero(~column.equals(""))[:1]:
                raise self.source.error(
                    f"this row has more cells than the others ({quoted(column[row])} is one too many). "
                    "Put quotes around a name that holds the separator, or give every column a heading.",
                    self.lines[row],
                )


def choose_ends(headings: list[str], settings: ReadSettings, guesses: Sequence[int]) -> tuple[int, int]:
    """The columns of an edge's two ends: those that the user names, and else the first guesses that are free."""
    candidates = [*guesses, 0, 1]
    source = None if settings.source is None else find_column(headings, settings.source)
    target = None if settings.target is None else find_column(headings, settings.target)
    if source is None:
        source = next(number for number in candidates if number != target)
    if target is None:
        target = next(number for number in [*candidates[1:], 0] if number != source)
    if source == target:
        raise OptionError(
            f"{Mention('source')} and {Mention('target')} both name the column {quoted(headings[source])}."
        )
    return source, target


def find_column(headings: list[str], wanted: str | int) -> int:
    text = str(wanted).strip()
    for candidates, key in ((headings, text), (list(map(simplified, headings)), simplified(text))):
        if key in candidates:
            return candidates.index(key)
    if text.isdecimal() and 1 <= int(text) <= len(headings):
        return int(text) - 1
    raise OptionError(
        f"There is no column {quoted(text)}. The columns are {examples(headings, 20)}; "
        f"their numbers from 1 work too.{did_you_mean(text, headings)}"
    )


def simplified(heading: str) -> str:
    """Reduce a heading to lower-case letters and digits, so that spellings of it compare equal."""
    return re.sub(r"[\W_]+", "", heading).lower()


def filled_width(row: Sequence[str]) -> int:
    """The number of cells up to the last one that holds something."""
    return max((number for number, text in enumerate(row, 1) if text), default=0)


def _padded(row: Sequence[str], width: int) -> list[str]:
    return [*row, *[""] * width][:width]
