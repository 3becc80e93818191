"""Options, declared once. Validation, flags, help and the options page of the docs all read this declaration.

>>> from dataclasses import dataclass
>>> @dataclass(frozen=True)
... class RingOptions:
...     radius: float = option(300.0, "Radius of the ring, in pixels.", above=0)
>>> make_options(RingOptions, {"radius": "120"}, "ring")
RingOptions(radius=120.0)
"""

from __future__ import annotations

import dataclasses
import math
import numbers
import os
import types
import typing
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

from .errors import OptionError, did_you_mean
from .spelling import Mention

Options = TypeVar("Options")

_TRUTH = {
    "true": True,
    "yes": True,
    "on": True,
    "1": True,
    "false": False,
    "no": False,
    "off": False,
    "0": False,
}
_PLACE_WORDS = {"file", "files", "filename", "path", "dir", "directory", "folder", "url", "uri", "positions"}
_TYPE_WORDS = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}


@dataclass(frozen=True)
class Option:
    """One option: its type, default, range and help."""

    name: str
    type: type
    default: Any
    help: str = ""
    minimum: float | None = None
    above: float | None = None
    maximum: float | None = None
    choices: tuple[str, ...] = ()
    metavar: str | None = None
    tunable: bool = True

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def names_a_place(self) -> bool:
        """Whether its value is a file, folder or URL, as its metavar or name says. A service never takes those."""
        words = {*self.name.lower().split("_"), (self.metavar or "").lower()}
        return self.type is str and not self.choices and bool(words & _PLACE_WORDS)

    @property
    def allowed(self) -> str:
        """The values that it takes, in words."""
        if self.choices:
            return "one of " + ", ".join(self.choices)
        bounds = (("at least", self.minimum), ("above", self.above), ("at most", self.maximum))
        limits = " and ".join(f"{words} {bound:,.10g}" for words, bound in bounds if bound is not None)
        return _TYPE_WORDS[self.type] + (f", {limits}" if limits else "")

    def checked(self, given: Any, owner: str) -> Any:
        """Convert a value, which may come as text from a flag or a form, or explain what is wrong with it."""
        if given is None and self.default is None:
            return None
        try:
            value = self._converted(given)
        except (TypeError, ValueError, KeyError, OverflowError):
            value = None
        if value is None or not self._in_range(value):
            raise self.error(owner, f"must be {self.allowed}; got {given!r}.{did_you_mean(given, self.choices)}")
        return value

    def error(self, owner: str, fault: str) -> OptionError:
        """Without an ``owner``, the message is one that stands beside the option's own field."""
        return OptionError(f"{owner}: {Mention(self.name)} {fault}" if owner else fault[0].upper() + fault[1:])

    def _converted(self, given: Any) -> Any:
        if self.choices:
            return {choice.lower(): choice for choice in self.choices}[str(given).strip().lower()]
        if self.type is bool:
            return _TRUTH[str(given).strip().lower()]
        if (
            self.type is str
            and isinstance(given, numbers.Real)
            and (self.metavar == "WHAT" or not isinstance(given, bool))
        ):
            return str(given)
        if self.metavar == "NAMES" and isinstance(given, Iterable) and not isinstance(given, str):
            names = sorted(map(str, given)) if isinstance(given, set | frozenset) else list(map(str, given))
            is_plain = len(names) > 1 and not any("," in name for name in names)
            return ",".join(names) if is_plain else "\n".join([*names, ""])
        if self.type is str:
            return ",".join(map(str, given)) if isinstance(given, list | tuple) else os.fspath(given)
        if isinstance(given, bool) or (self.type is int and not isinstance(given, str | numbers.Integral)):
            return None
        return self.type(given)

    def _in_range(self, value: Any) -> bool:
        if self.type is float and not math.isfinite(value):
            return False
        return (
            (self.minimum is None or value >= self.minimum)
            and (self.above is None or value > self.above)
            and (self.maximum is None or value <= self.maximum)
        )


@dataclass(frozen=True)
class NoOptions:
    """For a strategy that takes none."""


def option(
    default: Any,
    help: str,
    *,
    minimum: float | None = None,
    above: float | None = None,
    maximum: float | None = None,
    choices: tuple[str, ...] = (),
    metavar: str | None = None,
    tunable: bool = True,
) -> Any:
    """Declare a field of a dataclass as an option. Its annotation is bool, int, float or str, or one | None.

    ``tune`` searches the range or choices of each option that is ``tunable``.
    """
    details = {"minimum": minimum, "above": above, "maximum": maximum, "choices": choices, "metavar": metavar}
    return dataclasses.field(default=default, metadata={"help": help, "tunable": tunable, **details})


@cache
def options_of(declaration: type) -> tuple[Option, ...]:
    """The options that a dataclass declares."""
    hints = typing.get_type_hints(declaration)
    return tuple(
        Option(field.name, _plain_type(field.name, hints[field.name]), field.default, **field.metadata)
        for field in dataclasses.fields(declaration)
    )


def make_options(
    declaration: type[Options], given: Mapping[str, Any], owner: str, others: Iterable[str] = ()
) -> Options:
    """Check the given values against a declaration, and fill in the defaults. A hint may point to ``others`` too."""
    known = {declared.name: declared for declared in options_of(typing.cast("type", declaration))}
    values = {}
    for spelling, value in given.items():
        name = spelling.replace("-", "_")
        name = name if name in known else name.replace("color", "colour")
        if name not in known:
            offer = f"Its options are {', '.join(known)}." if known else "It takes none."
            hint = "" if name == "weight" else did_you_mean(name, [*known, *others])  # "weighting" is something else
            raise OptionError(f"{owner} has no option {spelling!r}. {offer}{hint}")
        values[name] = known[name].checked(value, owner)
    return declaration(**values)


def _plain_type(name: str, hint: Any) -> type:
    kinds = [kind for kind in typing.get_args(hint) or [hint] if kind is not types.NoneType]
    if len(kinds) != 1 or kinds[0] not in _TYPE_WORDS:
        raise TypeError(f"Option {name!r} must be annotated bool, int, float or str, or one of them | None.")
    return typing.cast("type", kinds[0])
