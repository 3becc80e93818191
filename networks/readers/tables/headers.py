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
from .column_kinds import is_interaction_type, shape_of
from .cytoscape_edges import column_of_edge_names, is_edge_name
from .ends import MOST_COLUMNS, Readings
from .heading_words import (
    are_made_up,
    are_twins,
    heads_remarks,
    heads_statistics,
    heads_types,
    is_heading_word,
    named_ends,
)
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
    if sum(bool(row[-1]) for row in body) <= len(body) / 2:
        return False
    readings, is_numbered = Readings(table.take(slice(1, len(rows)))), all(row[0].isdecimal() for row in body)
    if len({row[0] for row in body}) < len(body):  # pandas' index repeats in tables that were joined
        are_names = readings.columns[1].kind == readings.columns[2].kind == "names"
        return is_numbered and are_names and named_ends(first) == (0, 1) and not readings.shared((0, 1))
    if is_numbered:
        return (
            readings.columns[2].can_be_an_end
            or readings.columns[1].kind != "ids"
            or readings.columns[2].kind == "types"
        )
    best = readings.candidates()
    return bool(best) and all(0 not in pair for pair in best)


def _may_be_header(rows: list[list[str]]) -> bool:
    """Whether the first row shares no name with the rest, and has a heading's word or is the only such row."""
    first, below = rows[0][:2], {text for row in rows[1:] for text in row}
    if len(rows) < 3 or below & set(first):
        return False
    uses = Counter(text for row in rows for text in row[:2])
    stands_alone = len(rows) > 10 and all(any(uses[text] > 1 for text in row[:2]) for row in rows[1:])
    return any(is_heading_word(text) and not text.isupper() for text in first) or (
        stands_alone and not any(map(_looks_like_code, first))
    )


def _is_commented_header(table: Table, comment: list[str], rows: list[list[str]]) -> bool:
    is_wide = len(comment) > 3 and table.delimiter != " " and sum(map(_is_usual_heading, comment)) > 1
    says_so = named_ends(comment) is not None or (is_wide and not _is_header(table, rows, quiet=True))
    # A lone # heads the rows' numbers.
    return all(comment[len(comment) > 2 :]) and says_so and named_ends(rows[0]) is None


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
    below = {text for row in body for text in row}
    is_apart = bool(body) and below.isdisjoint(ends)
    if not first[0] and all(first[1:]) and (len(first) > 2 or is_apart) and all(row[0] for row in body):
        return True  # the blank corner above row names
    if _heads_edge_names(table, first, body) or (is_apart and not like_the_names and are_made_up(first)):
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
    if len(set(filter(_is_usual_heading, first)) - below) > 1 or _heads_types(first, body):
        return True
    is_likely = is_apart and len(ends) == 2 and all(ends) and _look_like_headings(ends, names, first, body)
    if is_likely and not quiet:
        table.source.warn(
            f"Took {quoted(ends[0])} and {quoted(ends[1])} for headings. If they are nodes, "
            f"give {Mention('header', False)}."
        )
    return is_likely


def _look_like_headings(ends: list[str], names: list[str], first: list[str], body: list[list[str]]) -> bool:
    """Of two cells that no other row has."""
    if _are_words_above_codes(ends, names) or (are_made_up(ends) and not is_number(ends[0])):
        return True
    if all(len(text) == 1 and text.isalpha() for text in ends) and len(names) >= 6 and min(map(len, names)) > 1:
        return True  # A and B, above real names
    if any(is_number(text) or text.isupper() or re.search(r"\d\d", text) for text in ends):
        return False
    return _are_worded_as_a_pair(ends, first) or _are_written_otherwise(ends, names) or _heads_categories(first, body)


def _are_words_above_codes(ends: list[str], names: list[str]) -> bool:
    are_words = not any(_looks_like_code(text) and not _is_small_letters(text, names) for text in ends)
    return len(names) >= 6 and are_words and sum(map(_looks_like_code, names)) >= 0.95 * len(names)


def _are_written_otherwise(ends: list[str], names: list[str]) -> bool:
    """Whether two words are written like none of the names: in small letters, say, or with underscores."""
    shapes = set(map(shape_of, names))
    has_other_shapes = not shapes & set(map(shape_of, ends)) and (len(shapes) == 1 or len(names) >= 20)
    has_underscores = all("_" in text for text in ends) and not any("_" in name for name in names)
    return len(names) >= 6 and (has_other_shapes or has_underscores)


def _are_worded_as_a_pair(ends: list[str], first: list[str]) -> bool:
    """Sender and Receiver are, and taxon_1 and taxon_2. Cdk1 and Cdk2 are genes, and 'Apis sp. 1' is a species."""
    return are_twins(ends[0], ends[1], first) and not re.fullmatch(r"[A-Za-z-]+[\dA-Z]\w*|.|.*\s.*", ends[0])


def _heads_categories(first: list[str], body: list[list[str]]) -> bool:
    """Whether a word stands above a column of a few texts, and is none of them."""
    return any(
        text and text not in below and len(set(below)) <= len(body) / 20 and not is_interaction_type(text)
        for text, *below in zip(first, *body, strict=True)
        if not is_number(text)
    )


def _likely_ends(table: Table, body: list[list[str]]) -> tuple[int, int]:
    if len(table.columns) < 3 or not body:
        return 0, 1
    return next(iter(Readings(_table_of(table, body)).candidates()), (0, 1))


def _heads_types(first: list[str], body: list[list[str]]) -> bool:
    """Whether a word such as 'effect' stands above a column of interaction types."""
    return any(
        heads_types(text) and all(row[number] != text for row in body) and is_interaction_type(body[0][number])
        for number, text in enumerate(first if body else ())
    )


def _heads_edge_names(table: Table, first: list[str], body: list[list[str]]) -> bool:
    """Whether a word stands above Cytoscape's names of edges."""
    worded = [n for n, text in enumerate(first) if body and is_edge_name(body[0][n]) and not is_edge_name(text)]
    if any(simplified(first[number]) in ("name", "sharedname") for number in worded):
        return True
    return bool(worded) and column_of_edge_names(_table_of(table, body)) in worded


def _table_of(table: Table, rows: list[list[str]]) -> Table:
    columns = [Cells.of(object_array(column)) for column in list(zip(*rows, strict=True))[:MOST_COLUMNS]]
    return Table(table.source, columns, np.arange(len(rows)))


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
