"""Telling titles and headers from data in an edge table."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from ....runtime.errors import counted, examples, quoted
from ....runtime.spelling import Mention
from ...columns import object_array
from .cells import Cells
from .column_kinds import is_interaction_type
from .cytoscape_edges import is_edge_name
from .ends import MOST_COLUMNS, Readings
from .heading_words import heads_remarks, heads_statistics, heads_types, is_heading_word, named_ends
from .numbers import MISSING, is_number
from .table import Table, filled_width, simplified


def with_titles_and_header(table: Table, header: bool | None) -> Table:
    """Drop title rows and take the header, if ``header`` or the rows themselves say that there is one."""
    table = without_titles(table)
    if not len(table):
        return table
    rows = table.sample()
    comment = table.commented_header
    if header is not False and comment and _is_commented_header(table, comment, rows):
        table = table.with_header(comment)
    elif header is not False and _header_is_short(table, rows):
        table = table.take(slice(1, None)).with_header(["", *rows[0][:-1]])
    elif _is_header(table, rows) if header is None else header:
        table = table.with_header()
        if table.delimiter != "\t":
            table.check_width(filled_width(rows[0]))
    else:
        if table.delimiter != "\t":  # a comma or blank may as well be part of a name
            widths = Counter(filled_width(row) for row in rows if filled_width(row) > 1)
            table.check_width(max(widths, key=lambda width: (widths[width], -width), default=2))
        is_doubtful = header is None and _may_be_header(rows)
        (table.source.warn if is_doubtful else table.source.note)(
            f"There is no header: the first row is data. If that is wrong, give {Mention('header', True)}."
        )
        return table
    table.source.note(f"The header is {examples(table.names, 8)}. If that is wrong, give {Mention('header', False)}.")
    return table


def without_titles(table: Table, always: bool = False) -> Table:
    """Drop the rows of one cell above the table, unless they could be nodes without an edge and not ``always``."""
    rows = table.sample()
    count = next((number for number, row in enumerate(rows) if sum(map(bool, row)) > 1), 0)
    if count < len(rows) and not named_ends(rows[count]):  # a title may have several cells, or blanks may split it
        headers = (
            n for n, row in enumerate(rows[:10]) if n > count and named_ends(row) and _is_header(table, rows[n:])
        )
        count = next(headers, count)
    if not count:
        return table
    titles = [" ".join(row).strip() for row in rows[:count]]
    rest = table.take(slice(count, None)).without_blanks()
    sentences = any(" " in title for title in titles) and not any(" " in row[0] for row in rows[count:])
    if not always and not sentences and not _is_header(rest, rest.sample(), quiet=True):
        return table
    table.source.warn(f"Skipped {counted(count, 'title row')}: {examples(titles, 2)}.")
    return replace(rest, commented_header=None)


def _header_is_short(table: Table, rows: list[list[str]]) -> bool:
    """R's write.table gives the rows' names no heading. But a header may as well lack its last one."""
    first, *body = rows
    if not body or len(first) < 3 or first[-1] or not all(first[:-1]) or any(map(is_number, first)):
        return False
    if sum(bool(row[-1]) for row in body) <= len(body) / 2 or len({row[0] for row in body}) < len(body):
        return False
    readings = Readings(table.take(slice(1, len(rows))))
    if all(row[0].isdecimal() for row in body):
        return (
            readings.columns[2].can_be_an_end
            or readings.columns[1].kind != "ids"
            or readings.columns[2].kind == "types"
        )
    best = readings.candidates()
    return bool(best) and all(0 not in pair for pair in best)


def _may_be_header(rows: list[list[str]]) -> bool:
    """Whether the first row has a heading's word, and shares no name with the rows below."""
    first, below = rows[0][:2], {text for row in rows[1:] for text in row}
    return len(rows) > 2 and not below & set(first) and any(is_heading_word(t) and not t.isupper() for t in first)


def _is_commented_header(table: Table, comment: list[str], rows: list[list[str]]) -> bool:
    is_wide = len(comment) > 3 and table.delimiter != " " and sum(map(_is_usual_heading, comment)) > 1
    says_so = named_ends(comment) is not None or (is_wide and not _is_header(table, rows, quiet=True))
    return all(comment) and says_so and named_ends(rows[0]) is None


def _is_header(table: Table, rows: list[list[str]], quiet: bool = False) -> bool:
    first = rows[0]
    body = [row for row in rows[1:] if row != first]
    named = named_ends(first)
    end_columns = [number for number in named or _likely_ends(table, body) if number < len(first)]
    ends = [first[number] for number in end_columns]
    names = [row[number] for row in body for number in end_columns if row[number]]
    # gene1 and gene2 head a table of TP53 and MDM2, but are an edge beside gene3.
    like_the_names = bool({_stem(text) for text in ends} & {_stem(text) for text in names})
    if named and not like_the_names:
        return True
    if not first[0] and all(first[1:]) and len(first) > 2 and all(row[0] for row in body):
        return True  # the blank corner above row names

    if _heads_edge_names(first, body):
        return True

    numeric = [_is_numeric([row[number] for row in body]) for number in range(len(first))]
    above_numbers = [
        text.lower() not in MISSING and not is_number(text)
        for text, holds_numbers in zip(first, numeric, strict=True)
        if holds_numbers
    ]
    beside_the_ends = any(holds_numbers for number, holds_numbers in enumerate(numeric) if number not in end_columns)
    if above_numbers and (beside_the_ends or len(above_numbers) > 1):
        return sum(above_numbers) > len(above_numbers) / 2
    if like_the_names:
        return False
    if len(
        {text for text in first if _is_usual_heading(text)} - {text for row in body for text in row}
    ) > 1 or _heads_types(first, body):
        return True
    words_above_codes = (
        len(names) >= 6
        and not any(_looks_like_code(text) and not _is_small_letters(text, names) for text in ends)
        and all(ends)
        and sum(map(_looks_like_code, names)) >= 0.95 * len(names)
    )
    if words_above_codes and not quiet:
        table.source.warn(
            f"Took {quoted(ends[0])} and {quoted(ends[1])} for headings. If they are nodes, "
            f"give {Mention('header', False)}."
        )
    return words_above_codes


def _likely_ends(table: Table, body: list[list[str]]) -> tuple[int, int]:
    if len(table.columns) < 3 or not body:
        return 0, 1
    columns = [Cells.of(object_array(column)) for column in list(zip(*body, strict=True))[:MOST_COLUMNS]]
    return next(iter(Readings(Table(table.source, columns, np.arange(len(body)))).candidates()), (0, 1))


def _heads_types(first: list[str], body: list[list[str]]) -> bool:
    """Whether a word such as 'effect' stands above a column of interaction types."""
    return any(
        heads_types(text) and all(row[number] != text for row in body) and is_interaction_type(body[0][number])
        for number, text in enumerate(first if body else ())
    )


def _heads_edge_names(first: list[str], body: list[list[str]]) -> bool:
    return bool(body) and any(
        simplified(text) in ("name", "sharedname") and is_edge_name(below)
        for text, below in zip(first, body[0], strict=True)
    )


def _is_usual_heading(text: str) -> bool:
    """In capitals, the rarer words may be genes, as REF and DB are."""
    return is_heading_word(text) or (not text.isupper() and (heads_remarks(text) or heads_statistics(text)))


def _is_small_letters(text: str, names: list[str]) -> bool:
    return text.isalpha() and text.islower() and not any(map(str.islower, names))


def _is_numeric(cells: list[str]) -> bool:
    present = [text for text in cells if text.lower() not in MISSING]
    return bool(present) and all(map(is_number, present))


def _stem(text: str) -> str:
    return re.sub(r"(?:\d+|[ _][A-Za-z]|(?<=[a-z])[A-Z])$", "*", text)


def _looks_like_code(text: str) -> bool:
    """Whether text is written like a gene symbol or an accession, rather than like a word."""
    return not re.search(r"[^\W\dA-Z_]{3}", text) or bool(re.search(r"\d\d", text))
