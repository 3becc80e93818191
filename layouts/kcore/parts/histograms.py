"""Small histograms, as guides."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ....runtime.arrays import Array
from ....scene.colours import INK, PAPER
from ....scene.primitives import Guide, Line, Text
from .box_canvas import MUTED


def round_step(span: float, most: int) -> float:
    """The smallest of 1, 2, 5, 10... or their tenths that cuts ``span`` into at most ``most`` parts."""
    unit = 10.0 ** math.floor(math.log10(span / most))
    return next(unit * size for size in (1, 2, 5, 10) if unit * size * most >= span * (1 - 1e-9))


def histogram(
    title: str, values: Array, limits: Array, colours: Sequence[str], box: Array, font: float, whole: bool = False
) -> Iterator[Guide]:
    """Bars between ``limits``, within the corners ``box``. ``whole`` values get no ticks between them."""
    counts = np.histogram(values.round(9), limits.round(9))[0]
    (left, top), (right, bottom) = (box + np.array([(3.2, 2.4), (-0.8, -1.8)]) * font).tolist()
    rise = max(1.0, round_step(max(int(counts.max()), 1), 4))
    highest = rise * max(1, math.ceil(counts.max() / rise))

    def x(value: float) -> float:
        return float(left + (right - left) * (value - limits[0]) / (limits[-1] - limits[0]))

    def y(count: float) -> float:
        return float(bottom - (bottom - top) * count / highest)

    yield Text((left, top - 1.4 * font), title, 1.1 * font, INK, "start", bold=True)
    for count in np.arange(0, highest + 1, rise):
        yield Text((left - 0.5 * font, y(count)), f"{count:,.0f}", 0.9 * font, MUTED, "end")
        yield Line(((left - 0.25 * font, y(count)), (left, y(count))), MUTED, font / 16)
    for count, start, stop, colour in zip(counts, limits[:-1], limits[1:], colours, strict=False):
        if count:
            corners = ((x(start), y(0)), (x(stop), y(0)), (x(stop), y(count)), (x(start), y(count)))
            yield Line(corners, PAPER, font / 14, closed=True, fill=colour)
    yield Line(((left, top), (left, bottom), (right, bottom)), MUTED, font / 16)
    step = max(round_step(float(limits[-1] - limits[0]), 6), 1.0 if whole else 0.0)
    for tick in np.arange(math.ceil(limits[0] / step), math.floor(limits[-1] / step + 1e-9) + 1) * step:
        yield Text((x(tick), bottom + font), f"{tick:,.6g}", 0.9 * font, MUTED)
