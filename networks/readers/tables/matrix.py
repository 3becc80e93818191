"""Matrices: adjacency, with the same names on both sides, or two guilds, one in the columns and one in the rows."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import takewhile

import numpy as np

from ....runtime.arrays import Array
from ....runtime.errors import counted, examples, quoted
from ...columns import object_array
from ...network import Network, distinct_names
from ..python_objects import from_matrix
from .cells import Cells
from .headers import is_heading_word, named_ends
from .numbers import MISSING, is_number, standard_spellings
from .table import Table, filled_width

_MARGIN = re.compile(
    r"(?i)(?:(?:relative |plant |species )?abundances?|freq(?:uency|\.)? of .*|n(?:o|um|umber)\.? of .*"
    r'|(?:grand |row |column )?(?:totals?|sums?))[:"]?'
)
_PRESENCE = {"x": 1.0, "+": 1.0, "true": 1.0, "yes": 1.0, "false": 0.0, "no": 0.0}


def looks_like_matrix(table: Table) -> bool:
    """Whether the table is a block of numbers, under a header that does not speak of edges."""
    if len(table.columns) < 3 or any(named_ends(row, guilds=False) for row in table.sample()[:3]):
        return False
    table = _tidied(table)
    if len(table) < 2 or len(table.columns) < 3:
        return False
    if _is_presence_block(table):
        return True
    first, *body = rows = table.sample()
    cells = [text.lower() for row in body for text in row[1:] if not _MARGIN.fullmatch(row[0])]
    values = {text: _value(text) for text in set(cells)}
    # A few words among the numbers are a matrix with a fault, which reading it will name.
    words = {text for text, value in values.items() if value is None}
    allowed = max(1, len(cells) / 20) if len(first) > 5 or not first[0] else 0
    if not cells or sum(text in words for text in cells) > allowed:
        return False
    if sum(row[1].lower() in words for row in body) > 1:
        return False
    row_names = [row[0] for row in body]
    zeros = sum(values[text] == 0 for text in cells) / len(cells)
    if _is_bare(table):
        numbers = np.array([[_value(text) for text in row] for row in rows])
        return zeros > 0 and (len(rows) > 3 or bool((numbers == numbers.T).all()))
    if all(is_number(text) for text in row_names) and all(is_number(text) for text in first):
        return False
    headings = _headings(table)
    if set(headings) == set(table.columns[0].as_text()[1:]) or not first[0] or not first[-1]:
        return all(headings) and (bool(first[-1]) or filled_width(body[0]) == len(first))
    if any(map(is_number, headings)) or sum(map(_heads_a_column, headings)) > len(headings) / 4:
        return False
    return zeros >= 0.2 if all(map(is_number, row_names)) else True


def read_matrix(table: Table, directed: bool | None, header: bool | None = None) -> Network:
    """Each cell that is not zero or empty is an edge, with the cell as its ``weight``."""
    source, table = table.source, _tidied(table, report=True)
    if len(table) < 2 or len(table.columns) < 2:
        raise source.error("a matrix needs at least two rows and two columns.")
    if _is_bare(table):
        source.note("Read as an adjacency matrix without names; its nodes are numbered from 1.")
        return from_matrix(_numbers(table), [str(number + 1) for number in range(len(table))], directed)
    if header is False or (header is None and _is_presence_block(table)):
        source.note(
            "Read as a matrix of two guilds without names: its columns are A1, A2, ... and its rows B1, B2, ..."
        )
        names = (
            [f"{guild}{n + 1}" for n in range(size)] for guild, size in (("A", len(table.columns)), ("B", len(table)))
        )
        return _two_guilds(_numbers(table), *names)
    table = _without_leading_text(table)

    columns, rows = _headings(table), table.columns[0].as_text()[1:].tolist()
    for number in [number for number, name in enumerate(rows) if not name][:1]:
        raise source.error("this row of the matrix has no name.", table.lines[number + 1])
    if "" in columns:
        raise source.error(f"column {columns.index('') + 2} of the matrix has no name.", table.lines[0])
    kept_rows, kept_columns = _without_margins(table, rows, "row"), _without_margins(table, columns, "column")
    block = replace(table, columns=[table.columns[number + 1] for number in kept_columns])
    values = _numbers(block.take(np.array(kept_rows, np.int64) + 1))
    rows, columns = [rows[number] for number in kept_rows], [columns[number] for number in kept_columns]

    order = _matching_columns(rows, columns)
    if order is not None:
        network = from_matrix(values[:, order], rows, directed)
        source.note("Read as an adjacency matrix" + (", with edges from row to column." if network.directed else "."))
        return network
    source.note(f"Read as a matrix of two guilds: {len(columns):,} columns (A) and {len(rows):,} rows (B).")
    if in_both := set(rows) & set(columns):
        source.warn(f"{counted(len(in_both), 'name')} in both guilds ({examples(sorted(in_both))}) became two nodes.")
    return _two_guilds(values, columns, rows)


def _two_guilds(values: Array, columns: list[str], rows: list[str]) -> Network:
    column, row = np.nonzero(values.T)
    return Network.from_nodes(
        [*columns, *rows],
        column,
        len(columns) + row,
        node_columns={"guild": object_array("A" * len(columns) + "B" * len(rows))},
        edge_columns={"weight": values[row, column]},
    )


def _tidied(table: Table, report: bool = False) -> Table:
    """Drop titles above the header and columns of remarks, and see that the rows' names come first."""
    rows = table.sample()
    filled = [sum(map(bool, row)) for row in rows]
    count = next((number for number, cells in enumerate(filled) if cells > 1), 0)
    if count + 1 < len(rows) and filled[count] <= filled[count + 1] and _all_words(rows[count + 1][1:]):
        count += not any(_all_words(row[1:2]) for row in rows[count + 2 :]) and len(rows) > count + 2
    if count:
        table = table.take(slice(count, None)).without_blanks()
    remarks = []
    if len(table) > 2 and table.row(0).count("") == 1:
        wordy = [n for n, column in enumerate(table.columns) if _all_words(column.take(slice(1, None)).texts)]
        if (corner := table.row(0).index("")) in wordy and len(table.columns) - len(wordy) > 1:
            remarks = [table.columns[number][0] for number in wordy if number != corner]
            others = [column for number, column in enumerate(table.columns) if number not in wordy]
            table = replace(table, columns=[table.columns[corner], *others])
    elif len(table) == len(table.columns) + 1 > 3 and _all_words(table.row(0)) and _is_bare(table.take(slice(1, None))):
        names = Cells.of(object_array(["", *table.row(0)]))  # a square under its header, without row names
        if not any(map(is_heading_word, table.row(0))) and sum(_value(c[1]) == 0 for c in table.columns):
            table = replace(table, columns=[names, *table.columns])
    if report and count:
        table.source.warn(f"Skipped {counted(count, 'title row')} above the matrix.")
    if report and remarks:
        table.source.warn(f"Left out {counted(len(remarks), 'column')} of text: {examples(remarks)}.")
    return table


def _without_leading_text(table: Table) -> Table:
    """Of several columns of text before the numbers, such as family and species, the most varied names the rows."""
    wordy = list(takewhile(lambda column: _all_words(column.take(slice(1, None)).texts), table.columns))
    if not 1 < len(wordy) < len(table.columns) or len(table) < 3:
        return table
    names = max(reversed(wordy), key=lambda column: len(set(column.as_text())))
    others = [column[0] for column in wordy if column is not names]
    table.source.warn(f"Left out {counted(len(others), 'column')} of text: {examples(others)}.")
    return replace(table, columns=[names, *table.columns[len(wordy) :]])


def _is_presence_block(table: Table) -> bool:
    """Whether a table that is not square holds only zeros and ones. As edges, it would have two nodes."""
    is_oblong = 2 < len(table.columns) != len(table)
    return is_oblong and set(table.row(0)) <= {"0", "1"} and all(set(c.as_text()) <= {"0", "1"} for c in table.columns)


def _heads_a_column(text: str) -> bool:
    """Whether a heading is a word of edge tables, and not one that could as well be a species."""
    return is_heading_word(text) and text.lower().rstrip("s") not in ("bee", "ant", "bird", "insect")


def _all_words(texts: Iterable[str]) -> bool:
    present = [text for text in texts if text]
    return bool(present) and all(_value(text) is None for text in present)


def _is_bare(table: Table) -> bool:
    """Whether this is a square of numbers with no names around it."""
    edge = [*table.row(0), *table.columns[0].texts]
    return len(table) == len(table.columns) and all(map(is_number, edge))


def _headings(table: Table) -> list[str]:
    """The columns' names. R leaves out the corner cell, so that they start one cell early."""
    first = table.row(0)
    return first[:-1] if first[0] and not first[-1] else first[1:]


def _without_margins(table: Table, names: list[str], kind: str) -> list[int]:
    """Totals and abundances stand at a matrix's edge, and are not species."""
    margins = [n for n, name in enumerate(names) if (n < 2 or n >= len(names) - 2) and _MARGIN.fullmatch(name)]
    for number in margins:
        table.source.warn(f"Dropped the {kind} {quoted(names[number].strip(chr(34)))}: a margin, not a species.")
    return [number for number in range(len(names)) if number not in margins]


def _matching_columns(rows: list[str], columns: list[str]) -> list[int] | None:
    """Each row's column, if both hold the same names. R turns a heading's other signs into dots."""
    for spell in (str, lambda name: re.sub(r"^X(?=\d)", "", re.sub(r"\W", ".", name))):
        place = {name: number for number, name in enumerate(distinct_names(list(map(spell, columns))))}
        wanted = distinct_names(list(map(spell, rows)))
        if place.keys() == set(wanted):
            return [place[name] for name in wanted]
    return None


def _numbers(block: Table) -> Array:
    texts = sorted({text for column in block.columns for text in column.texts})
    known = {text: _value(text) for text in texts if not is_number(text)}
    numbers = [text for text in texts if text not in known]
    spellings = standard_spellings(numbers, block.delimiter == ";")
    faults = [text for text, value in known.items() if value is None]
    if faults or spellings is None:
        fault = (faults or [text for text in numbers if "," in text] or numbers)[0]
        line = min(block.lines[column.equals(fault)].min(initial=block.lines[-1]) for column in block.columns)
        raise block.source.error(f"{quoted(fault)} in the matrix is not a number written like 1234.5.", line)
    known |= zip(numbers, map(float, spellings), strict=True)
    values = np.zeros((len(block), len(block.columns)))
    for number, column in enumerate(block.columns):
        values[:, number] = np.array([known[text] for text in column.texts])[column.codes]
    return values


def _value(text: str) -> float | None:
    """One cell's value, taken alone; ``None`` for a word."""
    if spellings := standard_spellings([text], decimal_comma=True):
        return float(spellings[0])
    return 0.0 if text.lower() in MISSING else _PRESENCE.get(text.lower())
