"""Conditions and formulas on columns, such as ``abs(score) >= 0.2``. They are parsed here and never run as code.

While one is worked out, true is 1, false is 0, and NaN is what a missing value leaves open.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..runtime.arrays import Array
from ..runtime.errors import OptionError, did_you_mean, log, quoted
from .columns import as_number, as_numbers, cells_of, kind_of

MAX_NESTING = 50

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_TEXT = r""""[^"]*"|'[^']*'|“[^”]*”|‘[^’]*’"""
_BARE_TEXT = r"(?:(?!\s+(?:and|or)\b|\s*[&|])[^(),<>=!'\"])+"
_NAME = r"`[^`]+`|\$?[^\W\d][\w.]*"
_EQUAL = {"===": True, "==": True, "=": True, "!==": False, "!=": False, "≠": False}
_ORDER = {"<=": operator.le, "≤": operator.le, ">=": operator.ge, "≥": operator.ge, "<": operator.lt, ">": operator.gt}
_SUMS = {"+": np.add, "-": np.subtract}
_PRODUCTS = {"*": np.multiply, "/": np.divide, "%": np.fmod}
_FUNCTIONS = {"abs": np.abs, "sqrt": np.sqrt, "log": np.log, "log2": np.log2, "log10": np.log10, "sign": np.sign}


@dataclass(frozen=True, eq=False)
class Value:
    """A column or a constant, the words that it came from, and whether it is true or false."""

    cells: Any
    words: str = ""
    is_truth: bool = False

    @property
    def is_text(self) -> bool:
        return isinstance(self.cells, str) or (np.ndim(self.cells) > 0 and kind_of(self.cells) in ("text", "list"))


def evaluate(
    text: str,
    lookup: Callable[[str], Array],
    names: Iterable[str],
    noun: str = "condition",
    open_if_missing: bool = True,
) -> Value:
    """``lookup`` gives a column by name. Those in ``names`` may be written as they are, even with blanks or signs.

    >>> evaluate("p-value < 0.05 or not p-value < 0.5", lambda _: np.array([0.01, 0.2, np.nan]), ["p-value"]).cells
    array([ 1.,  0., nan])
    """
    parser = _Parser(text.replace("\N{MINUS SIGN}", "-"), lookup, names, noun, open_if_missing)
    with np.errstate(all="ignore"):
        value = parser.either()
    if parser.rest:
        raise parser.error("write decimals with a point, not" if re.match(r",\d", parser.rest) else "did not expect")
    return value


class _Parser:
    """Each method reads what binds more loosely than the next one does."""

    def __init__(
        self, text: str, lookup: Callable[[str], Array], names: Iterable[str], noun: str, open_if_missing: bool
    ) -> None:
        self.text, self.lookup, self.noun, self.open_if_missing = text, lookup, noun, open_if_missing
        self.names = sorted((name for name in names if name and np.isnan(as_number(name))), key=len, reverse=True)
        self.at = self.depth = 0

    @property
    def rest(self) -> str:
        return self.text[self.at :].strip()

    def either(self) -> Value:
        value = self._both()
        while self._take(r"\|\|?|(?i:or)\b"):
            a, b = self._truth(value), self._truth(self._both())
            value = Value(np.where((a == 1) | (b == 1), 1.0, a + b), is_truth=True)
        return value

    def error(self, words: str) -> OptionError:
        if not self.rest:
            return OptionError(f"The {self.noun} {quoted(self.text)} ends too early.")
        column, found = len(self.text.rstrip()) - len(self.rest) + 1, re.split(r"(?<=.)\b|\s", self.rest)[0]
        return OptionError(f"{self.noun.capitalize()} {quoted(self.text)}, column {column}: {words} {quoted(found)}.")

    def _take(self, pattern: str) -> str | None:
        found = re.compile(rf"\s*({pattern})").match(self.text, self.at)
        if found:
            self.at = found.end()
        return found and found[1]

    def _take_sign(self, signs: Iterable[str]) -> str | None:
        return self._take("|".join(map(re.escape, signs)))

    def _both(self) -> Value:
        value = self._negation()
        while self._take(r"&&?|(?i:and)\b"):
            a, b = self._truth(value), self._truth(self._negation())
            value = Value(np.where((a == 0) | (b == 0), 0.0, a * b), is_truth=True)
        return value

    def _negation(self) -> Value:
        if self._take(r"(?i:not)\b"):
            return Value(1 - self._truth(self._nested(self._negation)), is_truth=True)
        value = self._ordering()
        while sign := self._take_sign(_EQUAL) or self._take(r"(?i:(?:not\s+)?in)\b"):
            others = [self._compared_with(value)] if sign in _EQUAL else self._choices(value)
            same = np.max([self._same(value, other) for other in others], axis=0)
            value = Value(same if _EQUAL.get(sign, sign.lower() == "in") else 1 - same, is_truth=True)
        return value

    def _ordering(self) -> Value:
        value = self._chain(_SUMS, self._product)
        if sign := self._take_sign(_ORDER):
            a, b = self._numbers(value), self._numbers(self._chain(_SUMS, self._product))
            value = Value(self._unless_missing(_ORDER[sign](a, b), np.isnan(a) | np.isnan(b)), is_truth=True)
            if self.rest.startswith(tuple(_ORDER)):
                raise self.error("use && or 'and' between two comparisons, not")
        return value

    def _product(self) -> Value:
        return self._chain(_PRODUCTS, self._operand)

    def _chain(self, signs: dict[str, Any], read: Callable[[], Value]) -> Value:
        value = read()
        while sign := self._take_sign(signs):
            value = Value(signs[sign](self._numbers(value), self._numbers(read())))
        return value

    def _operand(self) -> Value:
        if function := self._take(rf"(?:Math\.)?(?:{'|'.join(_FUNCTIONS)})(?=\s*\()|Math\.(?:abs|sqrt|log10|log)\b"):
            return Value(_FUNCTIONS[function.removeprefix("Math.")](self._numbers(self._nested(self._operand))))
        if self.names and (name := self._take(rf"\$?(?:{'|'.join(map(re.escape, self.names))})(?![\w.])")):
            return self._column(name)
        if truth := self._take(r"(?i:true|false)\b"):
            return Value(np.float64(truth.lower() == "true"), truth, is_truth=True)
        if number := self._take(_NUMBER):
            return Value(np.float64(number), number)
        if text := self._take(_TEXT):
            return Value(text[1:-1], text)
        if name := self._take(_NAME):
            return self._column(name.strip("`"))
        if sign := self._take("[-!]"):
            value = self._nested(self._operand)
            return Value(-self._numbers(value)) if sign == "-" else Value(1 - self._truth(value), is_truth=True)
        if not self._take(r"\("):
            raise self.error("expected a number, text or a column, not")
        value = self._nested(self.either)
        if not self._take(r"\)"):
            raise self.error("expected ')', not")
        return value

    def _nested(self, read: Callable[[], Value]) -> Value:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise self.error(f"nested more than {MAX_NESTING} deep at")
        value = read()
        self.depth -= 1
        return value

    def _column(self, name: str) -> Value:
        column = self.lookup(name)
        return Value(column, name, is_truth=kind_of(column) == "boolean")

    def _compared_with(self, value: Value) -> Value:
        """Beside a column of text, a word needs no quotes: a shell would take them off anyway."""
        start = self.at
        if value.is_text and not re.match(_TEXT, self.rest) and (word := (self._take(_BARE_TEXT) or "").strip()):
            if word.strip("`$") not in self.names or word in np.atleast_1d(value.cells).tolist():
                return Value(word, word)
            self.at = start
        return self._ordering()

    def _choices(self, value: Value) -> list[Value]:
        if not self._take(r"\("):
            raise self.error("expected a list in brackets, not")
        choices = [self._compared_with(value)]
        while self._take(","):
            choices.append(self._compared_with(value))
        if not self._take(r"\)"):
            raise self.error("expected ')', not")
        return choices

    def _same(self, a: Value, b: Value) -> Array:
        a, b = (b, a) if np.ndim(b.cells) and not np.ndim(a.cells) else (a, b)
        if not a.is_text:
            x, y = self._numbers(a), self._numbers(b)
            return self._unless_missing(x == y, np.isnan(x) | np.isnan(y))
        cells = cells_of(np.atleast_1d(a.cells))
        missing = np.array([cell is None for cell in cells], bool)
        if np.ndim(b.cells):
            return self._unless_missing(a.cells == b.cells, missing | np.equal(b.cells, np.array(None)))
        items = [[] if cell is None else list(map(str, cell)) if isinstance(cell, list) else [cell] for cell in cells]
        wanted = _spellings(b.cells if b.is_text else b.words, {item for own in items for item in own}, a.words)
        return self._unless_missing(np.array([not wanted.isdisjoint(own) for own in items], bool), missing)

    def _unless_missing(self, result: Array, missing: Array) -> Array:
        return np.where(missing & self.open_if_missing, np.nan, result)

    def _truth(self, value: Value) -> Array:
        numbers = self._numbers(value)
        return self._unless_missing(numbers != 0, np.isnan(numbers))

    def _numbers(self, value: Value) -> Array:
        cells = np.atleast_1d(np.array(value.cells, object) if isinstance(value.cells, str) else value.cells)
        numbers = as_numbers(cells)
        for cell in cells[np.isnan(numbers) & np.not_equal(cells, np.array(None))][:1] if value.is_text else ():
            where = f" of {value.words}" if np.ndim(value.cells) else ""
            raise OptionError(
                f"The {self.noun} {quoted(self.text)} uses text as a number: {quoted(cell)}{where}. "
                "Compare text with == or !=."
            )
        return numbers if np.ndim(value.cells) else numbers[0]


def _spellings(word: str, values: set[str], column: str) -> set[str]:
    """The word itself if the column has it, and else the values that differ from it in case alone."""
    found = {word} & values or {value for value in values if value.casefold() == word.casefold()}
    if not found:
        log.warning("No value of %s is %s.%s", column, quoted(word), did_you_mean(word, values))
    return found
