"""Legends as guides: in a column beside a drawing, or in rows beneath it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..runtime.arrays import Array
from .colours import EDGE_GREY, along_ramp, blended, hex_colours, ink_on, rgba
from .composition import moved_guides
from .keys import swatch_guide
from .primitives import Guide, Legend, Line, Point, Scene, Swatch, Text
from .shapes import DASH_PATTERNS, HEAD_CORNERS
from .text import BOLD, printable, text_width

# In font sizes.
_RAMP_LENGTH, _RAMP_THICKNESS, _LINE_LENGTH, _DOT = 7.0, 0.8, 2.2, 0.9
_ROW = 1.45


def legend_column(scene: Scene, corner: Point, font: float, shades: int) -> list[Guide]:
    """Stack the legends downward from a top left corner. ``shades`` is the number of steps in a ramp."""
    guides: list[Guide] = []
    (left, y), ink = corner, ink_on(scene.background)
    for legend in scene.legends:
        if legend.title:
            guides.append(_title(legend, (left, y + 0.7 * font), font, ink))
            y += _ROW * font
        plain = [swatch for swatch in legend.swatches if swatch.at is None]
        if legend.ramp:
            guides += _upright_ramp(legend, (left, y + 0.7 * font), font, ink, shades)
            y += (_RAMP_LENGTH + 1.6) * font
        key_width = max((_key_size(swatch, font)[0] for swatch in plain), default=0)
        for swatch in plain:
            height = max(_ROW * font, _key_size(swatch, font)[1] + 0.4 * font)
            guides += _entry(swatch, (left, y + height / 2), key_width, font, scene.background)
            y += height
        y += 0.9 * font
    return guides


def legend_rows(scene: Scene, corner: Point, width: float, font: float, shades: int) -> list[Guide]:
    """Set the legends like lines of text. One goes to the next line whole, unless it is too long for any."""
    lines: list[list[tuple[list[Guide], Array]]] = [[]]
    for legend in scene.legends:
        pieces = _pieces(legend, font, scene.background, shades)
        for number, (guides, size) in enumerate(pieces):
            used, needed = sum(own[0] for _, own in lines[-1]), size[0] if number else sum(own[0] for _, own in pieces)
            if used and used + needed > width + font:
                lines.append([])
            lines[-1].append((guides, size))
        lines[-1].append(([], np.array([1.2 * font, 0])))
    placed: list[Guide] = []
    y = corner[1]
    for line in lines:
        x, height = corner[0], max((size[1] for _, size in line), default=0)
        for guides, size in line:
            placed += moved_guides(guides, np.array([x, y + height / 2]))
            x += size[0]
        y += height
    return placed


def _pieces(legend: Legend, font: float, background: str, shades: int) -> list[tuple[list[Guide], Array]]:
    """What may not be parted, each starting at the origin, with its width and height."""
    ink = ink_on(background)
    pieces: list[tuple[list[Guide], Array]] = []
    if legend.title:
        title = _title(legend, (0.0, 0.0), font, ink)
        pieces.append(([title], np.array([BOLD * text_width(title.text) + 0.7, _ROW]) * font))
    if legend.ramp:
        pieces.append(_lying_ramp(legend, font, ink, shades))
    for swatch in (swatch for swatch in legend.swatches if swatch.at is None):
        across, down = _key_size(swatch, font)
        size = across + (text_width(printable(swatch.label, 40)) + 1.3) * font, max(_ROW * font, down + 0.3 * font)
        pieces.append((list(_entry(swatch, (0.0, 0.0), across, font, background)), np.array(size)))
    return pieces


def _title(legend: Legend, at: Point, font: float, ink: str) -> Text:
    return Text(at, printable(legend.title, 40), font, ink, "start", bold=bool(legend.swatches))


def _key_size(swatch: Swatch, font: float) -> tuple[float, float]:
    if swatch.shape == "line":
        return _LINE_LENGTH * font, swatch.size or 0
    return (across := (swatch.size or _DOT * font) + swatch.border_width), across


def _entry(swatch: Swatch, start: Point, key_width: float, font: float, background: str) -> Iterator[Guide]:
    (left, y), ink = start, ink_on(background)
    swatch = replace(swatch, colour=hex_colours(blended(rgba(swatch.colour), background, swatch.opacity))[0])
    centre, across = (left + key_width / 2, y), swatch.size or _DOT * font
    if swatch.shape == "line":
        yield from _line_key(swatch, left, left + key_width, y, font)
    elif swatch.part:
        angles = 2 * np.pi * np.linspace(swatch.part[0], swatch.part[0] + 1, 12) / swatch.part[1]
        wedge = np.vstack([(0, 0), np.column_stack([np.sin(angles), -np.cos(angles)])]) * across / 2 + centre
        yield Line(tuple(map(tuple, wedge.tolist())), width=0, closed=True, fill=swatch.colour)
        yield replace(swatch_guide(swatch, centre, across), colour=ink, width=font / 20, fill=None)
    else:
        yield replace(swatch_guide(swatch, centre, across), colour=swatch.border or ink, width=swatch.border_width)
    yield Text((left + key_width + 0.4 * font, y), printable(swatch.label, 40), font, ink, "start")


def _line_key(swatch: Swatch, left: float, right: float, y: float, font: float) -> Iterator[Guide]:
    width = swatch.size or font / (
        5 if (swatch.dash, swatch.head) == ("solid", "none") and swatch.colour != EDGE_GREY else 10
    )
    if swatch.head != "none":
        corners = HEAD_CORNERS[swatch.head] * 0.7 * font + (right, y)
        yield Line(tuple(map(tuple, corners.tolist())), width=0, closed=True, fill=swatch.colour)
        right = float(corners[:, 0].min()) + 0.1 * font
    pattern = DASH_PATTERNS[swatch.dash]
    ends = left + np.cumsum([0, *pattern * 20]) * font / 10 if pattern else np.array([left, right])
    for start, stop in zip(ends[::2].tolist(), ends[1::2].tolist(), strict=False):
        if start < right:
            yield Line(((start, y), (min(stop, right), y)), swatch.colour, width)


def _ramp(legend: Legend, low: Point, along: Array, across: Array, shades: int) -> Iterator[Guide]:
    """Each shade reaches a little under the next, so that no seam shows."""
    for step, colour in enumerate(hex_colours(along_ramp(legend.ramp, np.linspace(0, 1, shades)))):
        start, stop = low + along * step / shades, low + along * min(1, (step + 1.5) / shades)
        corners = np.array([start, stop, stop + across, start + across])
        yield Line(tuple(map(tuple, corners.tolist())), width=0, closed=True, fill=colour)


def _ticks(legend: Legend, room: float) -> list[Swatch]:
    """The ends, and those between that are at least ``room`` from them."""
    return [s for s in legend.swatches if s.at is not None and (s.at in (0, 1) or room <= s.at <= 1 - room)]


def _upright_ramp(legend: Legend, corner: Point, font: float, ink: str, shades: int) -> Iterator[Guide]:
    (left, top), length, thickness = corner, _RAMP_LENGTH * font, _RAMP_THICKNESS * font
    yield from _ramp(legend, (left, top + length), np.array([0, -length]), np.array([thickness, 0]), shades)
    for tick in _ticks(legend, 1.2 / _RAMP_LENGTH):
        y = top + length * (1 - (tick.at or 0))
        yield Line(((left + thickness, y), (left + thickness + 0.3 * font, y)), ink, font / 16)
        yield Text((left + thickness + 0.55 * font, y), tick.label, font, ink, "start")


def _lying_ramp(legend: Legend, font: float, ink: str, shades: int) -> tuple[list[Guide], Array]:
    ticks = _ticks(legend, 0.3)
    widest = max(text_width(tick.label) for tick in ticks) * font
    left, length = (
        text_width(ticks[0].label) * font / 2,
        max(1.3 * _RAMP_LENGTH * font, (widest + 0.4 * font) / 0.3 * (len(ticks) > 2)),
    )
    half = _RAMP_THICKNESS * font / 2
    guides = list(_ramp(legend, (left, -half), np.array([length, 0]), np.array([0, 2 * half]), shades))
    for tick in ticks:
        x = left + length * (tick.at or 0)
        guides += [
            Line(((x, half), (x, half + 0.25 * font)), ink, font / 16),
            Text((x, half + 0.9 * font), tick.label, font, ink),
        ]
    return guides, np.array([left + length + text_width(ticks[-1].label) * font / 2 + 0.8 * font, 3.8 * font])
