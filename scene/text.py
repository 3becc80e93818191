"""Users' text in a figure: never read as markup, and measured before it is placed."""

from __future__ import annotations

import re
import textwrap
import warnings
from functools import lru_cache
from typing import Any

FONT = "DejaVu Sans"  # ships with matplotlib, so a figure is the same on every machine
AS_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False, "fontfamily": FONT}

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def printable(text: str, limit: int = 200) -> str:
    """One line of at most ``limit`` characters, all of which XML allows. Names often differ at their ends."""
    text = _UNPRINTABLE.sub(" ", text)
    return text if len(text) <= limit else f"{text[: limit // 2]}…{text[-(limit // 2 - 1) :]}"


def text_width(text: str) -> float:
    """The width of a line, in font sizes. Kerning, which this ignores, narrows a line by a little."""
    return sum(map(_advance, text))


@lru_cache(maxsize=65_536)
def _advance(letter: str) -> float:
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import text_to_path

    def width(text: str) -> float:
        return text_to_path.get_text_width_height_descent(text, FontProperties(FONT, size=100), False)[0] / 100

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
