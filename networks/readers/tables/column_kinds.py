"""What a column of a table holds, by its content and its heading: names, or something that cannot be an edge's end."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ....runtime.arrays import Array
from .cells import Cells
from .heading_words import heads_measurements, heads_remarks, heads_row_numbers, heads_types
from .numbers import MISSING, is_number, without_bound

Kind = Literal["names", "ids", "row numbers", "measurements", "flags", "types", "remarks"]

WHOLE_NUMBER = re.compile(r"\d+(?:[.,]0+)?|\de\+0\d", re.ASCII)  # R writes 100000 as 1e+05

_FRACTION = re.compile(r"-?\d+\.\d*[1-9]\d*", re.ASCII)
_FEW_TEXTS = 300  # distinct ones: enough to tell a column's kind
_MOST_TYPES = 40
_FLAGS = frozenset({"true", "false", "yes", "no", "y", "n", "t", "f", "+", "up", "down", "directed", "undirected"})
_INTERACTION_TYPE = re.compile(
    r"\(?(?:pp|pd|pr|rc|cr|gl|pm|mp|ppi|[-+]?-+[>|]|<-*>|(?:in-|controls-|[a-z]+-controlled-)[a-z-]+"
    r"|(?:co|de|up|down)?[- ]?(?:interact|activat|inhibit|repress|regulat|bind|phosphorylat|express|stimulat|associat"
    r"|cataly[sz]|react|target|induc|suppress|treat|caus|prevent|degrad|produc|consum|transport|modulat|encod|cleav"
    r"|ubiquitinat|methylat|acetylat|infect|pollinat|visit|parasiti[sz]|increas|decreas)"
    r"(?:e?s|e|ion|ing|is|ed)?(?:[- _](?:with|to|of|by|precedes))?"
    r"|neighbor-of|chemical-affects|used-to-produce|physical|genetic|positive|negative|is_a|part_of|eats)\)?",
    re.IGNORECASE,
)
_SHAPES = {
    "number": r"[\d.,+<>~-]+",
    "yeast gene": r"Y[A-P][LR]\d{3}[WC](?:-?[A-Z])?",
    "UniProt": r"(?:[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z\d]{2}\d){1,2})(?:-\d+)?",
    "sentence": r"(?:\S+\s+){5}.*",
    "words": r"\S+\s.*",
    "symbol": r"[^a-z]+|C\w+orf\d+",
    "capital word": r"[A-Z].*",
}
_ACCESSION = re.compile(r"(?:\d+\.)?([A-Za-z]+[:_]?)\d{4,}")


@dataclass(frozen=True, eq=False)
class Column:
    """``codes`` number the texts alike in all of a table's columns, and are -1 where a cell is empty.

    ``shapes`` gives the share of its names that are written in each way, such as ``symbol`` or ``UniProt``.
    """

    heading: str
    kind: Kind
    codes: Array
    distinct: Array
    shapes: dict[str, float]

    @property
    def can_be_an_end(self) -> bool:
        return self.kind in ("names", "ids", "remarks")

    @property
    def filled(self) -> int:
        return int((self.codes >= 0).sum())

    @property
    def is_key(self) -> bool:
        """Whether nearly every row has a name of its own."""
        return len(self.distinct) >= 0.95 * len(self.codes)


def describe_columns(columns: list[Cells], headings: list[str]) -> list[Column]:
    numbers: dict[str, int] = {}
    described = []
    for cells, heading in zip(columns, headings, strict=True):
        own = [
            -1 if text.lower() in MISSING else numbers.setdefault(_plain(text), len(numbers)) for text in cells.texts
        ]
        codes = np.array(own, np.int64)[cells.codes]
        texts = [text for text, number in zip(cells.texts, own, strict=True) if number >= 0]
        texts = texts[:: len(texts) // _FEW_TEXTS + 1]
        shapes = {shape: count / len(texts) for shape, count in Counter(map(shape_of, texts)).items()}
        described.append(Column(heading, _kind(cells, texts, heading), codes, np.unique(codes[codes >= 0]), shapes))
    return described


def is_interaction_type(text: str) -> bool:
    return bool(_INTERACTION_TYPE.fullmatch(text))


def counts_rows(cells: Cells) -> bool:
    """Whether the cells run 1, 2, 3, ... or 0, 1, 2, ..."""
    if len(cells.texts) != len(cells) or len(cells) < 2 or cells[0] not in ("0", "1"):
        return False
    return all(text == str(number) for number, text in enumerate(cells.as_text(), int(cells[0])))


def _kind(cells: Cells, texts: list[str], heading: str) -> Kind:
    if not texts:
        return "flags"
    numbers = [text for text in texts if is_number(without_bound(text))]
    if sum(bool(_FRACTION.fullmatch(text)) for text in numbers) > 0.6 * len(texts):
        return "measurements"
    if len(numbers) > 0.9 * len(texts):
        if not all(map(WHOLE_NUMBER.fullmatch, numbers)) or heads_measurements(heading):
            return "measurements"
        is_key = len(cells.texts) == len(cells)
        return "row numbers" if is_key and heads_row_numbers(heading) else "ids"
    if all(text.lower() in _FLAGS for text in texts) and (len(cells) > 2 * len(texts) or min(map(len, texts)) > 1):
        return "flags"
    if len(texts) <= _MOST_TYPES and (heads_types(heading) or sum(map(is_interaction_type, texts)) > len(texts) / 2):
        return "types"
    return "remarks" if heads_remarks(heading) else "names"


def _plain(text: str) -> str:
    return text.partition(".")[0] if text.endswith(".0") and WHOLE_NUMBER.fullmatch(text) else text


def shape_of(text: str) -> str:
    """How a name is written, such as ``symbol``, ``UniProt`` or ``small word``."""
    shape = next((name for name, pattern in _SHAPES.items() if re.fullmatch(pattern, text, re.DOTALL)), "small word")
    accession = shape not in ("UniProt", "words", "sentence") and _ACCESSION.match(text)
    return accession[1] if accession else shape
