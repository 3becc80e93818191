"""Users' text in a figure: never read as markup, and measured before it is placed."""

from __future__ import annotations

import re
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from typing import Any

from ..runtime.errors import OptionError, did_you_mean, examples, quoted
from ..runtime.spelling import Mention

FONT = "DejaVu Sans"  # ships with matplotlib, so a figure is the same on every machine
AS_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False, "fontfamily": FONT}
BOLD = 1.15  # how much wider bold text is

# Free fonts whose letters are exactly as wide as those that journals ask for.
_SUBSTITUTES = {
    "arial": ("Liberation Sans", "Arimo", "Helvetica", "Nimbus Sans"),
    "helvetica": ("Nimbus Sans", "Arial", "Liberation Sans", "Arimo"),
    "times new roman": ("Liberation Serif", "Tinos", "Times", "Nimbus Roman"),
    "times": ("Nimbus Roman", "Times New Roman", "Liberation Serif", "Tinos"),
}
_font: ContextVar[str] = ContextVar("font", default=FONT)

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def printable(text: str, limit: int = 200) -> str:
    """One line of at most ``limit`` characters, all of which XML allows. Names often differ at their ends."""
    text = _UNPRINTABLE.sub(" ", text)
    return text if len(text) <= limit else f"{text[: limit // 2]}…{text[-(limit // 2 - 1) :]}"


def text_width(text: str) -> float:
    """The width of a line, in font sizes. Kerning, which this ignores, narrows a line by a little."""
    font = _font.get()
    return sum(_advance(letter, font) for letter in text)


def current_font() -> str:
    return _font.get()


@contextmanager
def using_font(wanted: str | None) -> Iterator[None]:
    """Within the block, text is measured and drawn in this font."""
    token = _font.set(FONT if wanted is None else installed_font(wanted))
    try:
        yield
    finally:
        _font.reset(token)


def installed_font(wanted: str) -> str:
    from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font

    name, installed = wanted.strip().lower(), {font.name.lower(): font.name for font in fontManager.ttflist}
    if name in ("serif", "sans-serif", "monospace"):
        return str(get_font(findfont(FontProperties([name]))).family_name)
    for choice in (name, *_SUBSTITUTES.get(name, ())):
        if choice.lower() in installed:
            return installed[choice.lower()]
    hint = did_you_mean(wanted, installed.values()) or f" There are {examples(sorted(installed.values()), 12)}."
    raise OptionError(f"{Mention('font')}: no font called {quoted(wanted)} is installed.{hint}")


@lru_cache(maxsize=65_536)
def _advance(letter: str, font: str) -> float:
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import text_to_path

    def width(text: str) -> float:
        return text_to_path.get_text_width_height_descent(text, FontProperties([font], size=100), False)[0] / 100

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # a missing glyph is reported once, when the figure is saved
        return width(f"|{letter}|") - width("||")


def wrapped(text: str, width: float) -> list[str]:
    """Break text into lines that are at most ``width`` font sizes wide."""
    for letters in range(len(text), 0, -2):
        lines = textwrap.wrap(text, letters)
        if max(map(text_width, lines), default=0) <= width:
            return lines
    return [text] if text else []
