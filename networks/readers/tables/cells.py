"""One column of a table as text, and reading that text as numbers."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

import numpy as np

from ....runtime.arrays import Array
from ...columns import object_array
from ...factorize import factorize
from .numbers import MISSING, standard_spellings

_PLAIN_NUMBER = re.compile(r"[+-]?\d+\.?\d*(?:[eE][+-]?\d+)?", re.ASCII)
_WHOLE_NUMBER = re.compile(r"[+-]?\d{1,18}", re.ASCII)
# Reading these as numbers would lose digits: they are identifiers.
_IDENTIFIER = re.compile(r"0\d+|\d{19,}", re.ASCII)
_RUNS_AS_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_INVISIBLE = str.maketrans("\xa0\u202f", "  ", "\ufeff\u200b")


@dataclass(frozen=True, eq=False)
class Cells:
    """Row ``i`` holds ``texts[codes[i]]``, so work on the text is done once per distinct value."""

    codes: Array
    texts: Array

    @classmethod
    def of(cls, raw: Array) -> Cells:
        """Group equal cells, after trimming them."""
        return cls(*factorize(raw)).trimmed()

    def trimmed(self) -> Cells:
        clean = object_array(map(trim, self.texts))
        if (clean == self.texts).all():
            return self
        merged, texts = factorize(clean)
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


def cleaned(text: str) -> str:
    """Remove the differences that nobody can see: blanks around, no-break spaces, two spellings of one accent."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return text.strip()


def trim(text: str) -> str:
    """Clean a cell, and remove the apostrophe that :func:`as_plain_text` put before it."""
    text = cleaned(text)
    return text[1:] if text[:1] == "'" and _RUNS_AS_FORMULA.match(text) else text


def as_plain_text(text: str) -> str:
    """Mark text that a spreadsheet would run as a formula.

    >>> as_plain_text("=1+1"), trim(as_plain_text("=1+1")), as_plain_text("-1")
    ("'=1+1", '=1+1', '-1')
    """
    return f"'{text}" if _RUNS_AS_FORMULA.match(text) and not _PLAIN_NUMBER.fullmatch(text) else text


def _typed(texts: list[str], decimal_comma: bool) -> Array | None:
    if not texts:
        return None
    if all(text.lower() in ("true", "false") for text in texts):
        return np.array([text.lower() == "true" for text in texts])
    numbers = standard_spellings(texts, decimal_comma)
    if numbers is None or any(map(_IDENTIFIER.fullmatch, texts)):
        return None
    if all(map(_WHOLE_NUMBER.fullmatch, numbers)):
        return np.array(list(map(int, numbers)), dtype=np.int64)
    return np.array(list(map(float, numbers)), dtype=np.float64)
