"""Fitting scales to columns. Each function gives every item's look, and the Scale that explains it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...networks.columns import as_numbers
from ...runtime.arrays import Array
from ...runtime.errors import OptionError, quoted
from ..colours import NEUTRAL, SEQUENCE, along_ramp, rgba
from ..primitives import Legend, Scale, Swatch
from .categories import shown

NO_VALUE = "no value"


def category_colours(
    channel: str, column: str, codes: Array, titles: Sequence[str], palette: Sequence[str], missing: str = NO_VALUE
) -> tuple[Array, Scale]:
    """``codes`` index the titles, with -1 for none. The commonest get the first colours, which differ most."""
    by_frequency = np.argsort(-np.bincount(codes[codes >= 0], minlength=len(titles)), kind="stable")
    colours = [palette[rank] for rank in np.argsort(by_frequency)]
    stops = tuple(zip(titles, colours, strict=True))
    return rgba([*colours, NEUTRAL])[codes], Scale(
        channel, column, "categories", stops, missing if (codes < 0).any() else None
    )


def ramp_colours(channel: str, column: str, values: Array) -> tuple[Array, Scale]:
    known = np.isfinite(values)
    low, high = values[known].min(), values[known].max()
    colours = np.where(
        known[:, None], along_ramp(SEQUENCE, (np.where(known, values, low) - low) / (high - low)), rgba(NEUTRAL)
    )
    stops = tuple(zip(np.linspace(low, high, len(SEQUENCE)).tolist(), SEQUENCE, strict=True))
    return colours, Scale(channel, column, "linear", stops, None if known.all() else NO_VALUE)


def scaled_sizes(
    channel: str, column: str, cells: Array, smallest: float, largest: float, counts: bool = False
) -> tuple[Array, Scale]:
    """Widths grow with the magnitude, and so do the areas of dots. ``counts`` start from one, and are whole."""
    values = np.abs(as_numbers(cells))
    known = values[np.isfinite(values)]
    if not len(known):
        raise OptionError(f"{quoted(column.lstrip('$'))} holds no numbers, so it cannot give sizes.")
    low, high, is_area = 1.0 if counts else float(known.min()), float(known.max()), channel == "node_radius"

    def size(value: Array) -> Array:
        share = (np.nan_to_num(value, nan=low, posinf=high) - low) / (high - low or 1)
        return np.asarray(smallest + (largest - smallest) * (np.sqrt(share) if is_area else share))

    middle = float(f"{low + (high - low) / 4:.1g}")
    samples = [low, *([middle] if low < middle < high and not (counts and middle % 1) else []), high]
    stops = tuple((value, float(size(np.array(value)))) for value in dict.fromkeys(samples))
    return size(values), Scale(channel, column, "area" if is_area else "linear", stops)


def legends_of(scales: Sequence[Scale]) -> tuple[Legend, ...]:
    legends = (Legend(scale.column.lstrip("$"), _swatches(scale)) for scale in scales)
    return tuple(legend for legend in legends if legend.swatches)


def _swatches(scale: Scale) -> tuple[Swatch, ...]:
    shape, across = ("ellipse", 2) if scale.channel.startswith("node") else ("line", 1)
    if not scale.channel.endswith("colour"):
        return tuple(Swatch(shown(value), NEUTRAL, shape, across * size) for value, size in scale.stops)
    stops = [*scale.stops, *([(scale.missing, NEUTRAL)] if scale.missing else [])]
    return tuple(Swatch(shown(value), colour, shape) for value, colour in stops)
