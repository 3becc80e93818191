"""jhive's axis rules, such as ``x>5 && x<=10``: a small part of JavaScript, parsed here and never run as code."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from ...networks.columns import as_numbers, kind_of
from ...runtime.arrays import Array
from ...runtime.errors import OptionError, quoted

MAX_NESTING = 50

_TOKEN = re.compile(
    r"""\s*(?:(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|(?P<text>"[^"]*"|'[^']*')|(?P<name>\$?[^\W\d][\w.]*)
        |(?P<sign>[=!]==?|[<>]=?|&&|\|\||[-+*/%!()])|(?P<other>\S))""",
    re.VERBOSE,
)
_EQUALITY = {"==": operator.eq, "===": operator.eq, "!=": operator.ne, "!==": operator.ne}
_ORDER = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
# From the loosest binding to the tightest.
_LEVELS: tuple[dict[str, Any], ...] = (
    {"||": np.logical_or},
    {"&&": np.logical_and},
    _EQUALITY,
    _ORDER,
    {"+": np.add, "-": np.subtract},
    {"*": np.multiply, "/": np.divide, "%": np.fmod},
)
_FUNCTIONS = {"Math.abs": np.abs, "Math.sqrt": np.sqrt, "Math.log": np.log, "Math.log10": np.log10}


def evaluate_rule(rule: str, lookup: Callable[[str], Array]) -> Array:
    """Which nodes satisfy a rule. ``lookup`` gives the values of ``x``, and of any measure that the rule names."""
    reader = _Reader(rule, lookup)
    with np.errstate(all="ignore"):
        result = np.asarray(reader.expression(0, 0))
    if reader.tokens:
        raise reader.error("did not expect")
    if result.dtype != bool:
        raise OptionError(f"The axis rule {quoted(rule)} compares nothing. Write it like x>5 && x<=10.")
    return result


class _Reader:
    def __init__(self, rule: str, lookup: Callable[[str], Array]) -> None:
        self.rule, self.lookup = rule, lookup
        self.tokens = list(_TOKEN.finditer(rule))[::-1]

    def expression(self, level: int, depth: int) -> Any:
        if level == len(_LEVELS):
            return self._operand(depth)
        signs, value, count = _LEVELS[level], self.expression(level + 1, depth), 0
        while self.tokens and (sign := self.tokens[-1]["sign"]) in signs:
            if signs is _ORDER and count:
                raise self.error("use && between two comparisons, not")
            self.tokens.pop()
            other, count = self.expression(level + 1, depth), count + 1
            if signs is _EQUALITY and (_is_text(value) or _is_text(other)):
                value = np.asarray(signs[sign](np.asarray(value).astype(str), np.asarray(other).astype(str)))
            else:
                value = signs[sign](self._numeric(value), self._numeric(other))
        return value

    def error(self, words: str) -> OptionError:
        if not self.tokens:
            return OptionError(f"The axis rule {quoted(self.rule)} ends too early.")
        token = self.tokens[-1]
        column = token.end() - len(token.group().strip()) + 1
        return OptionError(f"Axis rule {quoted(self.rule)}, column {column}: {words} {quoted(token.group().strip())}.")

    def _operand(self, depth: int) -> Any:
        if depth > MAX_NESTING:
            raise self.error(f"nested more than {MAX_NESTING} deep at")
        if not self.tokens or self.tokens[-1]["other"] or self.tokens[-1]["sign"] not in (None, "!", "-", "("):
            raise self.error("expected a number, text, x or a measure, not")
        token = self.tokens.pop()
        if token["number"] or token["text"]:
            return np.float64(token["number"]) if token["number"] else token["text"][1:-1]
        if token["name"] in _FUNCTIONS:
            return _FUNCTIONS[token["name"]](self._numeric(self._operand(depth + 1)))
        if token["name"]:
            if token["name"] in ("true", "false"):
                return np.bool_(token["name"] == "true")
            column = self.lookup(token["name"])
            return column if kind_of(column) == "text" else as_numbers(column)
        if token["sign"] != "(":
            value = self._numeric(self._operand(depth + 1))
            return np.logical_not(value) if token["sign"] == "!" else -value
        value = self.expression(0, depth + 1)
        if not self.tokens or self.tokens[-1]["sign"] != ")":
            raise self.error("expected ')', not")
        self.tokens.pop()
        return value

    def _numeric(self, value: Any) -> Any:
        if _is_text(value):
            raise OptionError(f"The axis rule {quoted(self.rule)} uses text as a number. Compare text with == or !=.")
        return np.asarray(value, np.float64)


def _is_text(value: Any) -> bool:
    return np.asarray(value).dtype.kind in "OU"
