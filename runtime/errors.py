"""The errors that a user can cause and mend, and the wording that their messages share."""

from __future__ import annotations

import difflib
import logging
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice

log = logging.getLogger("cytolayout")
# The level of the notice that says why a first run is slow. It is about the computer, so it is never silenced.
COMPILING = logging.INFO + 1


class CytolayoutError(Exception):
    """Base of every error whose message names a cause and a way out."""


class InputError(CytolayoutError, ValueError):
    """A file or object cannot be read as what it was given for."""


class OptionError(CytolayoutError, ValueError):
    """An option has an unknown name or a value that is not allowed."""


class OutputError(CytolayoutError):
    """A result cannot be written where, or in the format, it was asked for."""


@contextmanager
def said_once() -> Iterator[None]:
    """Within the block, a notice that was already given is not repeated."""
    said: set[str] = set()

    def is_new(record: logging.LogRecord) -> bool:
        count = len(said)
        said.add(record.getMessage())
        return len(said) > count

    log.addFilter(is_new)
    try:
        yield
    finally:
        log.removeFilter(is_new)


@contextmanager
def silenced(listener: Callable[[int, str], None] = lambda level, text: None) -> Iterator[None]:
    """Within the block, this thread's notices go to the listener, and not to the user."""
    thread = threading.get_ident()

    def diverted(record: logging.LogRecord) -> bool:
        if record.thread != thread or record.levelno == COMPILING:
            return True
        listener(record.levelno, record.getMessage())
        return False

    log.addFilter(diverted)
    try:
        yield
    finally:
        log.removeFilter(diverted)


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """Give a number with its noun.

    >>> counted(1, "edge"), counted(1200, "edge")
    ('1 edge', '1,200 edges')
    """
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def quoted(text: object, limit: int = 60) -> str:
    """Quote a piece of the user's input, cut to a length that fits in a message."""
    text = str(text)
    return repr(text if len(text) <= limit else text[: limit - 3] + "...")


def examples(items: Iterable[object], limit: int = 5) -> str:
    """List the first few items.

    >>> examples("ABCD", limit=2)
    "'A', 'B', ..."
    """
    shown = [quoted(item) for item in islice(items, limit + 1)]
    return ", ".join([*shown[:limit], "..."] if len(shown) > limit else shown)


def did_you_mean(given: object, valid: Iterable[str]) -> str:
    """Return a sentence, with a leading blank, that offers the nearest valid name; empty if none is near."""
    by_lower_case = {name.lower(): name for name in valid}
    nearest = difflib.get_close_matches(str(given).lower(), by_lower_case, n=1)
    return f" Did you mean {by_lower_case[nearest[0]]!r}?" if nearest else ""
