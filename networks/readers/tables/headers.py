"""Telling titles and headers from data in an edge table, and which columns hold the ends."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace

from ....runtime.errors import counted, examples, quoted
from ....runtime.spelling import Mention
from .numbers import MISSING, is_number
from .table import Table, filled_width, simplified

_THING = (
    "(?:node|gene|protein|prot|interactor|partner|vertex|id|name|symbol|orf|species|uniprot|ensembl|entrez"
    "|official|preferred|entity|item|locus|molecule|label|var|col|column)"
)
_ROLE_PAIRS = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst|dest|tgt|trg|target"),
    ("bait", "prey|hit"),
    ("tf|regulator|transcriptionfactor|mirna|drug|kinase", "target|targetgene|gene|substrate"),
    ("query", "array|subject"),
    ("ligand", "receptor"),
    ("parent", "child"),
    ("start", "end"),
    ("quelle|origen|origem|fuente", "ziel|destino|objetivo"),
    ("source", "cible|destination|sink"),
)
_OF_A_GUILD = "s?(?:species|sp|spp|name|id|taxon|level)?"
_PROVIDER = f"(?:plant|planta|plante|pflanze|flower|fruit|host|resource|lower){_OF_A_GUILD}"
_CONSUMER = (
    "(?:pollinator|polinizador|pollinisateur|visitor|animal|insect|bee|ant|bird|frugivore|disperser|herbivore|parasite"
    f"|parasitoid|pathogen|virus|phage|predator|consumer|higher){_OF_A_GUILD}"
)
_HEADING_WORD = re.compile(
    rf"{_THING}+s?[12ab]?|(?:source|target|from|to){_THING}*|interaction(?:type)?|type|relation|weight|score"
    "|confidence|correlation|[pq]val(?:ue)?|fdr|count|value|evidence|method"
    rf"|{_PROVIDER}|{_CONSUMER}|(?:prey|bait|disease|drug|pathway|term|regulator|tf|enzyme|metabolite|compound|complex"
    "|lipid|mirna|lncrna)s?(?:name|id)?"
)


def with_titles_and_header(table: Table, header: bool | None) -> Table:
    """Drop title rows and take the header, if ``header`` or the rows themselves say that there is one."""
    table = without_titles(table)
    if not len(table):
        return table
    rows = table.sample()
    comment = table.commented_header
    if header is not False and comment and _is_commented_header(comment, rows):
        table = table.with_header(comment)
    elif _is_header(table, rows) if header is None else header:
        table = _with_checked_header(table, rows)
    else:
        if table.delimiter != "\t":  # a comma or blank may as well be part of a name
            widths = Counter(filled_width(row) for row in rows if filled_width(row) > 1)
            table.check_width(max(widths, key=lambda width: (widths[width], -width), default=2))
        table.source.note(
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


def named_ends(headings: list[str], guilds: bool = True) -> tuple[int, int] | None:
    """The columns whose headings say that they hold an edge's two ends: by their roles, or as two ``guilds``."""
    words = [simplified(heading) for heading in headings]
    for source_role, target_role in _ROLE_PAIRS:
        for around in ("", f"{_THING}*"):
            source, target = (
                next(
                    (n for n, word in enumerate(words) if re.fullmatch(f"{around}(?:{role}){around}", word)),
                    None,
                )
                for role in (source_role, target_role)
            )
            if source is not None and target is not None and source != target:
                return source, target
    for source, word in enumerate(words):
        if found := re.fullmatch(f"({_THING}+)([1a])({_THING}*)", word):
            twin = found[1] + {"1": "2", "a": "b"}[found[2]] + found[3]
            if twin in words:
                return source, words.index(twin)
    kinds = [[n for n, word in enumerate(words) if re.fullmatch(kind, word)] for kind in (_PROVIDER, _CONSUMER)]
    if guilds and all(kinds):
        first, second = sorted(columns[0] for columns in kinds)
        return first, second
    return None


def is_heading_word(text: str) -> bool:
    """Whether a cell holds a word that usually heads a column of an edge table."""
    return bool(_HEADING_WORD.fullmatch(simplified(text)))


def _with_checked_header(table: Table, rows: list[list[str]]) -> Table:
    width = filled_width(rows[0])
    if len(rows) > 1 and all(filled_width(row) == width + 1 for row in rows[1:]) and _has_row_names(table):
        return table.take(slice(1, None)).with_header(["", *rows[0][:-1]])  # as R's write.table saves
    table = table.with_header()
    if table.delimiter != "\t":
        table.check_width(width)
    return table


def _has_row_names(table: Table) -> bool:
    first = table.columns[0].take(slice(1, None))
    return len(first.texts) == len(first) and all(text.isdecimal() for text in first.texts)


def _is_commented_header(comment: list[str], rows: list[list[str]]) -> bool:
    return all(comment) and named_ends(comment) is not None and named_ends(rows[0]) is None


def _is_header(table: Table, rows: list[list[str]], quiet: bool = False) -> bool:
    first = rows[0]
    body = [row for row in rows[1:] if row != first]
    named = named_ends(first)
    end_columns = [number for number in named or (0, 1) if number < len(first)]
    ends = [first[number] for number in end_columns]
    names = [row[number] for row in body for number in end_columns if row[number]]
    # gene1 and gene2 head a table of TP53 and MDM2, but are an edge beside gene3.
    like_the_names = bool({_stem(text) for text in ends} & {_stem(text) for text in names})
    if named and not like_the_names:
        return True
    if not first[0] and all(first[1:]) and len(first) > 2 and all(row[0] for row in body):
        return True  # the blank corner above row names

    numeric = [_is_numeric([row[number] for row in body]) for number in range(len(first))]
    above_numbers = [
        text.lower() not in MISSING and not is_number(text)
        for text, holds_numbers in zip(first, numeric, strict=True)
        if holds_numbers
    ]
    if above_numbers and (any(numeric[2:]) or len(above_numbers) > 1):
        return sum(above_numbers) > len(above_numbers) / 2
    if like_the_names:
        return False
    if sum(map(is_heading_word, first)) > 1:
        return True
    words_above_codes = (
        len(names) >= 6
        and not any(map(_looks_like_code, ends))
        and all(ends)
        and sum(map(_looks_like_code, names)) >= 0.95 * len(names)
    )
    if words_above_codes and not quiet:
        table.source.warn(
            f"Took {quoted(ends[0])} and {quoted(ends[1])} for headings. If they are nodes, "
            f"give {Mention('header', False)}."
        )
    return words_above_codes


def _is_numeric(cells: list[str]) -> bool:
    present = [text for text in cells if text.lower() not in MISSING]
    return bool(present) and all(map(is_number, present))


def _stem(text: str) -> str:
    return re.sub(r"(?:\d+|[ _][A-Za-z]|(?<=[a-z])[A-Z])$", "*", text)


def _looks_like_code(text: str) -> bool:
    """Whether text is written like a gene symbol or an accession, rather than like a word."""
    return not re.search(r"[^\W\dA-Z_]{3}", text) or bool(re.search(r"\d\d", text))
