"""Whether a table is a matrix, and bringing it into one shape: a header, then rows that start with their names."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ....runtime.arrays import Array
from ....runtime.errors import counted, examples
from ....runtime.spelling import Mention
from ...columns import object_array
from .cells import Cells
from .column_kinds import WHOLE_NUMBER, counts_rows
from .cytoscape_edges import column_of_edge_names
from .ends import Readings
from .heading_words import heads_places, heads_remarks, in_series, is_heading_word, named_ends
from .numbers import MISSING, is_number, standard_spellings, without_bound
from .table import SAMPLE_ROWS, Table, filled_width

MARGIN = re.compile(
    r"(?i)(?:(?:relative |plant |species )?abundances?|freq(?:uency|\.)? of .*|n(?:o|um|umber)\.? of .*"
    r'|(?:grand |row |column )?(?:totals?|sums?)|notes|remarks|comments)[:"]?'
)

_PRESENCE = {"x": 1.0, "+": 1.0, "true": 1.0, "yes": 1.0, "false": 0.0, "no": 0.0}
NOT_MEASURED = frozenset({"?", "n.d.", "nd", "n.s.", "ns", "n.a."})


@dataclass(frozen=True, eq=False)
class Shape:
    """``notices`` say what was left out or made up. With ``by_place``, a name may have a row for each site."""

    table: Table
    notices: tuple[str, ...] = ()
    by_place: bool = False


def looks_like_matrix(table: Table) -> bool:
    """Whether the table is a block of numbers whose headings are its row names, or do not speak of edges."""
    if len(table.columns) < 3 or len(table) < 2:
        return False
    whole, table = table, shaped(table).table
    if len(table) < 2 or len(table.columns) < 3:
        return False
    if is_presence_block(table):
        return True
    first, *body = rows = table.sample()
    cells = [text for row in body for text in row[1:] if not MARGIN.fullmatch(row[0])]
    values = {text: cell_value(text) for text in set(cells)}
    # A few words among the numbers are a matrix with a fault, which reading it will name.
    words = sum(values[text] is None for text in cells)
    has_many_words = words > max(1, len(cells) / 20) or sum(cell_value(row[1]) is None for row in body) > 1
    if not cells or (has_many_words and not _are_columns_of_numbers(first, body)):
        return False
    zeros = sum(values[text] == 0 for text in cells) / len(cells)
    if is_bare(table):
        numbers = np.array([[cell_value(text) for text in row] for row in rows])[:, : len(rows)]
        return zeros > 0 and (len(rows) > 3 or bool((numbers == numbers.T).all()))
    if headings_name_rows(table):
        return True
    if _has_ends(whole) or (words and len(cells) < 4):
        return False
    numbered = all(is_number(row[0]) for row in body)
    if numbered and first[0] and not all(WHOLE_NUMBER.fullmatch(row[0]) for row in body):
        return False
    if not first[0] or not first[-1]:
        is_index = numbered and zeros < 0.2
        return all(headings(table)) and (bool(first[-1]) or filled_width(body[0]) == len(first)) and not is_index
    series = in_series(first)
    of_edges = [text for text in first[1:] if _heads_a_column(text) and text not in series]
    if any(map(is_number, first[1:])) or len(of_edges) > (len(first) - 1) / 4:
        return False
    return zeros >= 0.2 if numbered else len(first) > 5 or len({row[0] for row in body}) > len(body) / 2


def _are_columns_of_numbers(first: list[str], body: list[list[str]]) -> bool:
    columns = list(zip(*body, strict=True))[1:]
    is_numeric = (sum(map(is_number, column)) > len(column) / 2 for column in columns)
    return len(columns) > 2 and _all_words(first) and all(is_numeric)


def shaped(table: Table) -> Shape:
    """Drop titles above the header and columns of remarks, and see that the rows' names come first."""
    table, titles = _without_titles(_with_commented_header(table))
    shape = _with_row_names(table) or _without_remarks(table)
    skipped = [f"Skipped {counted(titles, 'title row')} above the matrix."] if titles else []
    return replace(shape, notices=(*skipped, *shape.notices))


def _with_commented_header(table: Table) -> Table:
    """QIIME and FastSpar start the header with ``#OTU ID``."""
    comment = table.commented_header
    if not comment or not len(table) or filled_width(comment) < len(comment) - 1:
        return table
    columns = [Cells.of(object_array([text, *own.as_text()])) for text, own in zip(comment, table.columns, strict=True)]
    restored = Table(table.source, columns, np.insert(table.lines, 0, table.lines[0] - 1), None, table.delimiter)
    cells = (text for text, heading in zip(table.row(0)[1:], comment[1:], strict=True) if not heads_remarks(heading))
    lacks_header = all(cell_value(text) is not None for text in cells) and not headings_name_rows(table)
    repeats_names = headings_name_rows(restored) and not headings_name_rows(table)
    # Any sentence splits at its blanks, so there it must repeat the rows' names.
    return restored if repeats_names or (lacks_header and table.delimiter != " ") else table


def _without_titles(table: Table) -> tuple[Table, int]:
    rows = table.sample()
    filled = [sum(map(bool, row)) for row in rows]
    count = next((number for number, cells in enumerate(filled) if cells > 1), 0)
    if count + 1 < len(rows) and filled[count] <= filled[count + 1] and _all_words(rows[count + 1][1:]):
        count += not any(_all_words(row[1:2]) for row in rows[count + 2 :]) and len(rows) > count + 2
    return table.take(slice(count, None)).without_blanks() if count else table, count


def _with_row_names(table: Table) -> Shape | None:
    """Name the rows of a block of numbers that has a header alone."""
    if len(table) < 3 or len(table.columns) < 3 or not all(table.row(0)) or headings_name_rows(table):
        return None
    first, *body = table.sample()
    if any(cell_value(text) is None for row in body for text in row[:200]):
        return None
    values = np.array([[cell_value(text) for text in row[:200]] for row in body])
    is_worded = _all_words(first) and not any(map(_heads_a_column, set(first) - in_series(first)))
    if len(table) == len(first) + 1:
        square = values[:, : len(values)]
        is_symmetric = np.allclose(square, square.T) and len(set(first)) == len(first)
        has_zeros = (square.diagonal() == 0).all() or (square == 0).mean() > 0.2
        if (is_symmetric and (len(first) > 3 or _all_words(first))) or (is_worded and has_zeros):
            return Shape(_with_first_column(table, first))
    elif is_worded and _is_no_list_of_edges(values):
        notice = f"The rows have no names, and are called B1, B2, ... For edges, give {Mention('format', 'edges')}."
        return Shape(_with_first_column(table, [f"B{row}" for row in range(1, len(table))]), (notice,))
    return None


def _is_no_list_of_edges(values: Array) -> bool:
    """Whether zeros are so common, in the first column too, that it holds neither the rows' names nor edges' ends."""
    zeros = values == 0
    return zeros[:, 0].sum() > 1 and (zeros[:, :2].all(axis=1).any() or (values.shape[1] > 3 and zeros.mean() > 0.3))


def _with_first_column(table: Table, names: list[str]) -> Table:
    return replace(table, columns=[Cells.of(object_array(["", *names])), *table.columns])


def _without_remarks(table: Table) -> Shape:
    """Of the columns of text, the rows' names are under the empty corner, or else in the most varied of the first."""
    if len(table) < 3 or (table.row(0)[0] and any(map(is_number, table.row(0))) and not headings_name_rows(table)):
        return Shape(table)
    first, *body = table.sample()
    short = bool(first[0]) and not first[-1]
    titles = ["", *first[:-1]] if short else first
    wordy = [n for n, title in enumerate(titles) if heads_remarks(title) or _all_words({row[n] for row in body})]
    if not wordy or len(titles) - len(wordy) < 2:
        return Shape(table)
    if titles.count("") == 1 and titles.index("") in wordy:
        names = titles.index("")
    else:
        leading = [number for place, number in enumerate(wordy) if number == place] or [0]
        if len({row[0] for row in body}) < len(body) and all(
            n not in wordy or heads_remarks(titles[n]) for n in leading
        ):
            leading += [n for n in wordy if len({row[n] for row in body}) == len(body)]  # the names may stand last
        names = max(reversed(leading), key=lambda n: (not heads_remarks(titles[n]), len({row[n] for row in body})))
        if wordy[0] == 1 and not heads_remarks(titles[1]) and counts_rows(table.columns[0].take(slice(1, None))):
            names, wordy = 1, [0, *wordy]
    others = [number for number in wordy if number != names]
    if not others and names == 0:
        return Shape(table)
    kept = [names, *(number for number in range(len(titles)) if number != names and number not in others)]
    columns = [table.columns[number] for number in kept]
    if short:
        columns = [Cells.of(object_array([titles[n], *table.columns[n].as_text()[1:]])) for n in kept]
    remarks = [titles[number] or f"column {number + 1}" for number in others if titles[number] or number]
    notices = (f"Left out {counted(len(remarks), 'column')} of text: {examples(remarks)}.",) if remarks else ()
    return Shape(replace(table, columns=columns), notices, any(map(heads_places, remarks)))


def _has_ends(table: Table) -> bool:
    """Whether two columns are an edge's ends: by their headings, or as two columns of names that are no remarks."""
    rows = table.sample()
    for number, row in enumerate(rows[:3]):
        if ends := named_ends(row, guilds=False):
            values = [cell_value(below[end]) for below in rows[number + 1 :] for end in ends]
            # A matrix may have genes called TF and GENE. Most of their cells are then zeros or fractions.
            return sum(value is not None and (value == 0 or value % 1 != 0) for value in values) <= len(values) / 2
    table = _without_titles(table)[0]
    if len(table) < 2 or len(table.columns) < 2:
        return False
    body = replace(table.take(slice(1, SAMPLE_ROWS)), header=table.row(0))
    if column_of_edge_names(body) is not None:
        return True
    readings = Readings(body)
    worded = [n for n, own in readings.columns.items() if own.kind == "names" and own.shapes.get("number", 0) < 0.5]
    pairs = [reading.ends for reading in readings.ranked if set(reading.ends) <= set(worded)]
    has_corner = table.row(0).count("") == 1 and table.row(0).index("") in worded
    return any(
        readings.shared(pair)
        or pair in readings.named
        or (pair == tuple(worded[:2]) and pair[1] <= 2 and not has_corner)
        for pair in pairs
    )


def headings_name_rows(table: Table) -> bool:
    """Whether most columns' names are also rows' names. Numbers meet by chance, so of those it must be all."""
    columns, rows = (
        {as_r_spells(name) for name in names} for names in (headings(table), table.columns[0].as_text()[1:])
    )
    shared = (columns & rows) - {""}
    if all(map(is_number, shared)):
        least = 3 if is_number(table.row(0)[0]) and table.row(0)[-1] else 2
        others = [name for name in headings(table) if not heads_remarks(name)]
        return shared == rows and len(rows) == len(table) - 1 == len(others) >= least
    return len(shared) > max(1, min(len(columns), len(rows)) / 2)


def as_r_spells(name: str) -> str:
    """R turns a heading's other signs into dots, and puts an X before a digit."""
    return re.sub(r"^X(?=\d)", "", re.sub(r"\W", ".", name))


def is_presence_block(table: Table) -> bool:
    """Whether a table that is not square holds only zeros and ones. As edges, it would have two nodes."""
    is_oblong = 2 < len(table.columns) != len(table)
    return is_oblong and set(table.row(0)) <= {"0", "1"} and all(set(c.as_text()) <= {"0", "1"} for c in table.columns)


def is_bare(table: Table) -> bool:
    """Whether this is a square of numbers with no names around it."""
    if len(table) != len(table.columns):
        return False
    return all(map(is_number, [*table.row(0), *table.columns[0].texts])) and not headings_name_rows(table)


def headings(table: Table) -> list[str]:
    """The columns' names. R leaves out the corner cell, so that they start one cell early."""
    first = table.row(0)
    return first[:-1] if first[0] and not first[-1] else first[1:]


def cell_value(text: str) -> float | None:
    """One cell's value, taken alone; ``None`` for a word."""
    if spellings := standard_spellings([without_bound(text)], decimal_comma=True):
        return float(spellings[0])
    return 0.0 if text.lower() in MISSING or text.lower() in NOT_MEASURED else _PRESENCE.get(text.lower())


def _heads_a_column(text: str) -> bool:
    """Whether a heading is a word of edge tables, and not one that could as well be a species or a gene."""
    return (
        is_heading_word(text)
        and text not in ("TF", "SRC")
        and text.lower().rstrip("s") not in ("bee", "ant", "bird", "insect")
    )


def _all_words(texts: Iterable[str]) -> bool:
    present = [text for text in texts if text.lower() not in MISSING]
    return bool(present) and all(cell_value(text) is None for text in present)
