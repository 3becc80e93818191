"""Gene-to-term annotations, as read from a file and before any filter."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from ..networks.source import Source

_GAF_COLUMNS = 15
_ASPECT_OF_LETTER = {"P": "BP", "F": "MF", "C": "CC"}


class Annotation(NamedTuple):
    """``aspect`` and ``evidence`` are empty where the format does not give them."""

    gene: str
    term: str
    evidence: str
    negated: bool
    aspect: str


@dataclass
class Annotations:
    """How often each annotation stands in a file, and the names that its genes go by."""

    rows: Counter[Annotation] = field(default_factory=Counter)
    symbols: dict[str, set[str]] = field(default_factory=dict)
    synonyms: dict[str, set[str]] = field(default_factory=dict)
    release: str = "undated"


def read_annotations(source: Source) -> Annotations:
    """Read a GAF file, of any version from 1.0 to 2.2."""
    # goatools' file reader prints, and exits the process at a bad row. Its row parser does neither.
    from goatools.anno.init.reader_gaf import GafData

    parser = GafData("1.0")  # the later versions only add columns that similarity does not use
    record = parser.get_ntobj()
    annotations = Annotations(release=release_date(source.text[:20_000]))
    for cells, count in _distinct_gaf_rows(source).items():
        gene, symbol, qualifier, term, evidence, aspect, synonyms = cells
        fields = [
            "",
            gene,
            symbol,
            qualifier,
            term,
            "",
            evidence,
            "",
            "",
            "",
            synonyms,
            "",
            "",
            "20000101",
            "",
        ]
        row = record._make(parser.get_gafvals(fields, _ASPECT_OF_LETTER[aspect]))
        annotations.rows[Annotation(gene, row.GO_ID, row.Evidence_Code, "NOT" in row.Qualifier, row.NS)] += count
        annotations.symbols.setdefault(gene, set()).add(row.DB_Symbol)
        annotations.synonyms.setdefault(gene, set()).update(row.DB_Synonym)
    if not annotations.rows:
        raise source.error("there are no annotations in this file.")
    return annotations


def release_date(header: str) -> str:
    """The first date in a file's comments, as year-month-day."""
    for line in re.findall(r"^!.*(?:date|generated).*", header, re.IGNORECASE | re.MULTILINE):
        if found := re.search(r"(\d{4})-?(\d\d)-?(\d\d)", line):
            return "-".join(found.groups())
        if found := re.search(r"(\d\d)/(\d\d)/(\d{4})", line):
            return f"{found[3]}-{found[1]}-{found[2]}"
    return "undated"


def _distinct_gaf_rows(source: Source) -> Counter[tuple[str, ...]]:
    rows: Counter[tuple[str, ...]] = Counter()
    for number, line in enumerate(source.text.split("\n"), 1):
        if not line.strip() or line.lstrip('" ')[:1] == "!":
            continue
        cells = line.split("\t")
        if len(cells) < _GAF_COLUMNS:
            raise source.error(
                f"a GAF row has at least {_GAF_COLUMNS} tab-separated columns, and this one has {len(cells)}. "
                "The file is cut short, or is not a GAF file.",
                number,
            )
        gene, symbol, qualifier, term, evidence, aspect, synonyms = (
            cells[column].strip(' "') for column in (1, 2, 3, 4, 6, 8, 10)
        )
        if aspect.upper() not in _ASPECT_OF_LETTER or not gene or not term:
            raise source.error("a GAF row needs a gene in column 2, a term in 5, and P, F or C in 9.", number)
        rows[gene, symbol, qualifier, term, evidence.upper(), aspect.upper(), synonyms] += 1
    return rows
