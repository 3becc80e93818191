"""Setting a scene's keys in columns."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..runtime.arrays import Array
from .colours import ink_on
from .primitives import Guide, Key, Line, Point, Swatch, Text
from .shapes import CORNERS
from .text import printable, text_width

_LEADING = 1.3
_FIGURE_SPACE = "\u2007"  # as wide as a digit


def swatch_guide(swatch: Swatch, centre: Point, across: float) -> Line:
    corners = np.add(centre, CORNERS[swatch.shape] * across / 2)
    return Line(tuple(map(tuple, corners.tolist())), width=0, closed=True, fill=swatch.colour)


def key_guides(
    keys: Sequence[Key], corner: Point, width: float, background: str, italic: bool = False
) -> tuple[list[Guide], Array]:
    """The keys below a top left corner, in as many columns as ``width`` holds, and the size that they take.

    Headings without entries share a line.
    """
    guides: list[Guide] = []
    ink, (left, top) = ink_on(background), corner
    x, y, right, bottom = left, top, left, top
    for key in keys:
        size, title = 1.25 * key.size, printable(key.swatch.label, 60)
        if key.entries or bottom > y + 2 * size:
            x, y = left, bottom
        guides.append(swatch_guide(key.swatch, (x + size / 2, y + size), size))
        guides.append(Text((x + 1.5 * size, y + size), title, size, ink, "start", bold=True))
        x += (1.15 * text_width(title) + 3.5) * size
        right, bottom = max(right, x), y + 2 * size
        column_x, rows = left, 0
        for column, column_width in _columns(key, width):
            for row, line in enumerate(column):
                entry = Text((column_x, bottom + (row + 0.5) * _LEADING * key.size), line, key.size, ink, "start")
                guides += _with_italic_name(entry) if italic else [entry]
            column_x, rows = column_x + column_width, max(rows, len(column))
        right, bottom = max(right, column_x), bottom + (rows + 0.5 * bool(rows)) * _LEADING * key.size
    return guides, np.array([right - left, bottom - top])


def _with_italic_name(entry: Text) -> list[Text]:
    number, _, name = entry.text.rpartition(_FIGURE_SPACE)
    x = entry.at[0] + text_width(number + _FIGURE_SPACE) * entry.size
    return [replace(entry, text=number), replace(entry, at=(x, entry.at[1]), text=name, italic=True)]


def _columns(key: Key, width: float) -> list[tuple[list[str], float]]:
    """The fewest rows whose columns, each as wide as its longest line, fit into the width."""
    digits = max((len(label) for label, _ in key.entries), default=0)
    lines = [f"{label.rjust(digits, _FIGURE_SPACE)}{_FIGURE_SPACE}{name}" for label, name in key.entries]
    widths = (np.array([text_width(line) for line in lines]) + 1.2) * key.size
    for rows in range(max(1, math.ceil(widths.sum() / width)), len(lines) + 1):
        column_widths = np.maximum.reduceat(widths, np.arange(0, len(lines), rows))
        if column_widths.sum() <= width + 1.2 * key.size:
            return [(lines[n * rows : (n + 1) * rows], float(own)) for n, own in enumerate(column_widths)]
    return [(lines, float(widths.max()))] if lines else []
