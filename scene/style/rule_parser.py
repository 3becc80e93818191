"""Parsing jhive's format rules: a selector and appearance modifiers on each line."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

from ...runtime.errors import InputError, did_you_mean, quoted
from ..colour_names import colour_names, find_colour
from ..colours import CATEGORIES

MAX_NESTING = 20

_MODIFIERS = {
    **dict.fromkeys(("thickness", "width"), "width"),
    **dict.fromkeys(("size", "radius"), "radius"),
    **dict.fromkeys(("rgb", "color", "colour"), "colour"),
    **dict.fromkeys(("depth", "level", "z", "layer"), "layer"),
    **dict.fromkeys(("show", "visible", "appear"), "show"),
    **{name: name for name in ("opacity", "autonode", "label")},
}
_RANGES = {"width": (0, 10_000), "radius": (0, 10_000), "opacity": (0, 100), "layer": (-(2**31) - 1, 2**31 - 1)}
_TRUTH = dict.fromkeys(("yes", "y", "true", "t"), True) | dict.fromkeys(("no", "n", "false", "f"), False)
_SELECTOR_START = r"([!¬]?)\s*([ne])([12]?)\s*\("
_WORD = r'"([^"]*)"|((?:(?!//)[^\s\[\]();#="{}])+)'


@dataclass(frozen=True)
class Comparison:
    attribute: str
    sign: str
    value: str
    column: int


@dataclass(frozen=True)
class Selector:
    """``kind`` is n or e. Nested, ``end`` 1 means an edge's source or a node's incoming edges, and 2 the reverse."""

    kind: str
    conditions: tuple[Comparison | Selector, ...] = ()
    negated: bool = False
    end: int = 0


@dataclass(frozen=True)
class Rule:
    """``target`` is a selector, or the names along a path: one for a node, more for edges. ``None`` is any name."""

    target: Selector | tuple[str | None, ...]
    modifiers: dict[str, Any]
    line: int


def parse_rules(text: str, name: str) -> list[Rule]:
    """Parse a file's rules. A line of modifiers alone sets the defaults of the rules after it."""
    rules: list[Rule] = []
    defaults: dict[str, Any] = {}
    for number, content in enumerate(text.split("\n"), 1):
        line = _Line(content, number, name)
        if line.at_end():
            continue
        if line.take(r"clear\s*(?=$|#|//)"):
            rules += [Rule(Selector(kind), {"show": False, "layer": 0}, number) for kind in "ne"]
        elif line.peek(r"\["):
            defaults = defaults | line.modifiers()
        else:
            target = line.selector(None, 1) if line.peek(_SELECTOR_START) else line.names()
            own = {} if line.at_end() else line.modifiers()
            rules.append(Rule(target, {"layer": 1} | defaults | own, number))
        if not line.at_end():
            raise line.error("expected the end of the line")
    return rules


def rule_error(name: str, line: int, column: int, cause: str) -> InputError:
    return InputError(f"{name}, line {line}, column {column}: {cause}")


class _Line:
    def __init__(self, text: str, number: int, name: str) -> None:
        self.text, self.number, self.name, self.place = text, number, name, 0

    def peek(self, pattern: str) -> re.Match[str] | None:
        while self.text[self.place : self.place + 1].isspace():
            self.place += 1
        return re.compile(pattern).match(self.text, self.place)

    def take(self, pattern: str) -> re.Match[str] | None:
        if found := self.peek(pattern):
            self.place = found.end()
        return found

    def at_end(self) -> bool:
        return bool(self.peek(r"$|#|//"))

    def error(self, cause: str, hint: str = "") -> InputError:
        found = "the line ends" if self.at_end() else f"found {quoted(self.text[self.place :], 20)}"
        return rule_error(self.name, self.number, self.place + 1, f"{cause}, but {found}.{hint}")

    def names(self) -> tuple[str | None, ...]:
        names: list[str | None] = []
        while not names or not (self.at_end() or self.peek(r"\[")):
            if len(names) == 3:
                raise self.error("expected '[' after at most three names")
            names.append(None if self.take(r"\. ?\*(?![^\s\[])") else self._word("a node's name, .*, n(...) or e(...)"))
        return tuple(names)

    def selector(self, outer_kind: str | None, depth: int) -> Selector:
        start = self.peek(_SELECTOR_START)
        if start is None or start[2] == outer_kind or (start[3] and outer_kind is None):
            inner = {"n": "e(...), e1(...) or e2(...)", "e": "n(...), n1(...) or n2(...)", None: "n(...) or e(...)"}
            raise self.error(f"expected {inner[outer_kind]}")
        if depth > MAX_NESTING:
            raise self.error(f"selectors may nest {MAX_NESTING} deep")
        self.place = start.end()
        conditions: list[Selector | Comparison] = []
        while not self.take(r"\)"):
            if conditions and not self.take(","):
                raise self.error("expected ',' or ')'")
            conditions.append(self.selector(start[2], depth + 1) if self.peek(_SELECTOR_START) else self._comparison())
        return Selector(start[2], tuple(conditions), bool(start[1]), int(start[3] or 0))

    def modifiers(self) -> dict[str, Any]:
        if not self.take(r"\["):
            raise self.error("expected '['")
        modifiers = {}
        while not self.take(r"[\s;,]*\]"):
            self.take(r"[\s;,]*")
            word = self.peek(r"\w+")
            if word is None or word.group().lower() not in _MODIFIERS:
                hint = did_you_mean(word.group(), _MODIFIERS) if word else ""
                raise self.error(f"expected ']' or one of {', '.join(_MODIFIERS)}", hint)
            self.place, name = word.end(), _MODIFIERS[word.group().lower()]
            if self.take("="):
                modifiers[name] = self._colour() if name == "colour" else self._value(name)
            elif name in ("show", "autonode", "label"):
                modifiers[name] = True
            else:
                raise self.error(f"expected '=' after {word.group()}")
        return modifiers

    def _comparison(self) -> Comparison:
        self.peek("")
        column, attribute = self.place + 1, self._word("an attribute", stop="<>~,")
        sign = self.take(r"~!|[<>=]=|[=~<>]")
        if sign is None:
            raise self.error("expected one of = ~ ~! > >= == <= <")
        if sign.group() not in ("=", "~", "~!") and not self.peek(
            r'"?[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?"?([\s,)\[]|$)'
        ):
            raise self.error(f"expected a number after {sign.group()}")
        return Comparison(attribute, sign.group(), self._word("a value", stop=","), column)

    def _word(self, what: str, stop: str = "") -> str:
        found = self.take(_WORD.format(stop))
        if found is None:
            raise self.error(f"expected {what}")
        return found[2] or found[1]

    def _value(self, name: str) -> bool | float:
        if name not in _RANGES:
            word = self.peek(r"\w+")
            if word is None or word.group().lower() not in _TRUTH:
                raise self.error(f"{name} takes one of {', '.join(_TRUTH)}")
            self.place = word.end()
            return _TRUTH[word.group().lower()]
        (low, high), number = _RANGES[name], self.peek(r"[+-]?\d{1,12}(\.\d+)?(?![\w.])")
        if number is None or not low <= float(number.group()) <= high:
            raise self.error(f"{name} takes a number from {low} to {high}")
        self.place = number.end()
        return float(number.group())

    def _colour(self) -> str:
        """``#RRGGBB``, ``brighter`` or ``darker``."""
        triplet = self.peek(r"\(\s*(\d{1,3})\s*,\s*(\d{1,3})\s*,\s*(\d{1,3})\s*\)")
        found = triplet or self.peek(r'"?(#?\w+)"?')
        colour = None
        if triplet and all(int(part) <= 255 for part in triplet.groups()):
            colour = "#" + bytes(map(int, triplet.groups())).hex().upper()
        elif found and not triplet:
            word = found[1].lower()
            colour = word if word in ("brighter", "darker") else find_colour(word)
            colour = CATEGORIES[int(word) % len(CATEGORIES)] if re.fullmatch("[0-9]{1,9}", word) else colour
        if found is None or colour is None:
            hint = did_you_mean(found[1], colour_names()) if found else ""
            raise self.error("expected a colour's name or number, (r,g,b) up to 255, brighter or darker", hint)
        self.place = found.end()
        return colour
