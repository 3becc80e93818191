"""Legends, as guides to the right of a drawing."""

from __future__ import annotations

from collections.abc import Iterator

from ..runtime.arrays import Array
from .colours import ink_on
from .keys import swatch_guide
from .primitives import Guide, Line, Scene, Text
from .text import printable


def legend_guides(scene: Scene, bounds: Array, font: float) -> Iterator[Guide]:
    """Stack the legends downward from the top right corner of ``bounds``."""
    ink, y = ink_on(scene.background), float(bounds[0, 1]) + font
    left = float(bounds[1, 0]) + font
    key_width = max([1.8 * font, *(swatch.size or 0 for legend in scene.legends for swatch in legend.swatches)])
    x = left + key_width / 2
    for legend in scene.legends:
        yield Text((left, y), printable(legend.title, 30), font, ink, "start", bold=True)
        y += 0.9 * font
        for swatch in legend.swatches:
            height = max(1.45 * font, (swatch.size or 0) + 0.4 * font)
            y += height / 2
            if swatch.shape == "line":
                yield Line(((left, y), (left + key_width, y)), swatch.colour, swatch.size or font / 5)
            else:
                yield swatch_guide(swatch, (x, y), swatch.size or 0.8 * font)
            yield Text((left + key_width + font / 2, y), printable(swatch.label, 32), font, ink, "start")
            y += height / 2
        y += 1.6 * font
