"""One column of a table as text, and reading that text as numbers."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..columns import Array, object_array

MISSING = frozenset({"", "-", "–", "?", ".", "na", "n/a", "#n/a", "nan", "null", "none"})

_POINT_NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[+-]?[iI]nf(?:inity)?"
_NUMBER = re.compile(_POINT_NUMBER, re.ASCII)
_COMMA_NUMBER = re.compile(r"[+-]?\d+(?:,\d+)?(?:[eE][+-]?\d+)?", re.ASCII)
_GROUPED_NUMBER = re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?", re.ASCII)
_WHOLE_NUMBER = re.compile(r"[+-]?\d{1,18}", re.ASCII)
# Reading these as numbers would lose digits: they are identifiers.
_IDENTIFIER = re.compile(r"0\d+|\d{19,}", re.ASCII)
_RUNS_AS_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_INVISIBLE = "\ufeff\u200b"


@dataclass(frozen=True, eq=False)
class Cells:
    """Row ``i`` holds ``texts[codes[i]]``, so work on the text is done once per distinct value."""

    codes: Array
    texts: Array

    @classmethod
    def of(cls, raw: Array) -> Cells:
        """Group equal cells, after trimming them."""
        return cls(*pd.factorize(raw)).trimmed()

    def trimmed(self) -> Cells:
        clean = object_array(map(trim, self.texts))
        if (clean == self.texts).all():
            return self
        merged, texts = pd.factorize(clean)
        return Cells(merged[self.codes], texts)

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, row: int) -> str:
        return str(self.texts[self.codes[row]])

    def take(self, rows: Array | slice) -> Cells:
        """Keep some rows, and forget the texts that only the others had."""
        codes = self.codes[rows]
        used = np.zeros(len(self.texts), bool)
        used[codes] = True
        return Cells(codes, self.texts) if used.all() else Cells((np.cumsum(used) - 1)[codes], self.texts[used])

    def equals(self, text: str) -> Array:
        """Which rows hold exactly this text."""
        return np.asarray(self.texts == text)[self.codes]

    def as_text(self) -> Array:
        return self.texts[self.codes]

    def as_column(self, decimal_comma: bool = False) -> Array:
        """Type the column: numbers or truth values if all that is present reads so, and text otherwise."""
        missing = np.array([text.lower() in MISSING for text in self.texts], dtype=bool)
        values = _typed(self.texts[~missing].tolist(), decimal_comma)
        if values is None:
            return np.where(self.texts == "", np.array(None), self.texts)[self.codes]
        if not missing.any():
            return values[self.codes]
        filled = np.full(len(missing), np.nan if values.dtype.kind == "f" else None)
        filled[~missing] = values.tolist()
        return filled[self.codes]


def trim(text: str) -> str:
    """Remove blanks around a cell, and the apostrophe that :func:`as_plain_text` put before it."""
    text = text.strip().strip(_INVISIBLE).strip()
    return text[1:] if text[:1] == "'" and _RUNS_AS_FORMULA.match(text) else text


def as_plain_text(text: str) -> str:
    """Mark text that a spreadsheet would run as a formula.

    >>> as_plain_text("=1+1"), trim(as_plain_text("=1+1")), as_plain_text("-1")
    ("'=1+1", '=1+1', '-1')
    """
    return f"'{text}" if _RUNS_AS_FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def is_number(text: str) -> bool:
    """Whether a cell is a number, with a decimal point or comma."""
    text = text.replace("\u2212", "-")
    return any(pattern.fullmatch(text) for pattern in (_NUMBER, _COMMA_NUMBER, _GROUPED_NUMBER))


def number_in(text: str, decimal_comma: bool = False) -> float | None:
    """One cell's number; ``None`` if it has none, or an ambiguous one such as 1,234."""
    value = _typed([text.lstrip("0") or text if text.isdecimal() else text], decimal_comma)
    return None if value is None else float(value[0])


def _typed(texts: list[str], decimal_comma: bool) -> Array | None:
    if not texts:
        return None
    if all(text.lower() in ("true", "false") for text in texts):
        return np.array([text.lower() == "true" for text in texts])
    if not all(map(is_number, texts)) or any(map(_IDENTIFIER.fullmatch, texts)):
        return None
    texts = [text.replace("\u2212", "-") for text in texts]
    if with_comma := [text for text in texts if "," in text]:
        can_be_decimal = all(map(_COMMA_NUMBER.fullmatch, texts))
        can_be_grouped = all(map(_GROUPED_NUMBER.fullmatch, with_comma))
        if can_be_decimal and (decimal_comma or not can_be_grouped):
            texts = [text.replace(",", ".") for text in texts]
        elif can_be_grouped and not can_be_decimal:
            texts = [text.replace(",", "") for text in texts]
        else:
            return None  # 1,234 could be either; whatever needs the number will say so
    if all(map(_WHOLE_NUMBER.fullmatch, texts)):
        return np.array(list(map(int, texts)), dtype=np.int64)
    return np.array(list(map(float, texts)), dtype=np.float64)
