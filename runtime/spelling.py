"""How a message names an option. The message says which one, and whoever called us says how to spell it.

>>> f"Give {Mention('axis_by', 'degree')}."
"Give `axis_by='degree'`."
>>> with spelled(as_flag):
...     f"Give {Mention('axis_by', 'degree')}."
'Give --axis-by degree.'
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass(frozen=True)
class Mention:
    """An option, by its name in Python, and perhaps a value for it. It is spelled when it is turned into text."""

    name: str
    value: str | bool | None = None

    def __str__(self) -> str:
        return current_spelling()(self)


Spelling = Callable[[Mention], str]

# What is an option in one place, but something else in the other.
_OWN_KEYWORDS = {Mention("undo"): "`undo_push()`", Mention("output"): "`save()`"}
_OWN_FLAGS = {Mention("directed", False): "--undirected", Mention("undo"): "'cytolayout push --undo'"}
_SHORT_FLAGS = {"algorithm": "-a", "output": "-o"}


def as_keyword(mention: Mention) -> str:
    value = "" if mention.value is None else f"={mention.value!r}"
    return _OWN_KEYWORDS.get(mention, f"`{mention.name}{value}`")


def as_flag(mention: Mention) -> str:
    start = "--no-" if mention.value is False else "--"
    flag = _OWN_FLAGS.get(mention) or _SHORT_FLAGS.get(mention.name) or start + mention.name.replace("_", "-")
    return f"{flag} {mention.value}" if isinstance(mention.value, str) else flag


def as_field(label: str, value: str | bool | None) -> str:
    """For a form, which has its own labels."""
    answer = {True: "yes", False: "no"}[value] if isinstance(value, bool) else value
    return f"“{label}”" if answer is None else f"“{label}: {answer}”"


_spelling: ContextVar[Spelling] = ContextVar("spelling", default=as_keyword)


def current_spelling() -> Spelling:
    return _spelling.get()


@contextmanager
def spelled(spelling: Spelling) -> Iterator[None]:
    token = _spelling.set(spelling)
    try:
        yield
    finally:
        _spelling.reset(token)


class Advice(str):
    """A sentence that goes into files, which must not depend on who wrote them. So as plain text, it has flags.

    >>> advice = Advice("See {}.", Mention("rules"))
    >>> advice, advice.for_the_caller()
    ('See --rules.', 'See `rules`.')
    """

    _template: str
    _mentions: tuple[Mention, ...]

    def __new__(cls, template: str, *mentions: Mention) -> Advice:
        advice = super().__new__(cls, template.format(*map(as_flag, mentions)))
        advice._template, advice._mentions = template, mentions
        return advice

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self._template, *self._mentions)

    def for_the_caller(self) -> str:
        return self._template.format(*self._mentions)
