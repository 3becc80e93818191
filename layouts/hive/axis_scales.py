"""From values to shares of an axis's length, with ticks."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...runtime.arrays import Array
from ...runtime.errors import OptionError, counted, log
from ...runtime.spelling import Mention
from ...scene.style.categories import shown
from .options import ScaleOptions


@dataclass(frozen=True, eq=False)
class AxisScale:
    """``share`` gives 0 at an axis's start and 1 at its full length. Each tick is a value and its text."""

    share: Callable[[Array], Array]
    ticks: list[tuple[float, str]]


def make_scale(values: Array, options: ScaleOptions, labels: Sequence[str] | None = None) -> AxisScale:
    """The scale for these values, which may be those of several axes. ``labels`` name the values 0, 1, 2..."""
    if options.minimum is not None and options.maximum is not None and options.minimum >= options.maximum:
        raise OptionError(
            f"{Mention('minimum')} ({options.minimum:g}) must be below {Mention('maximum')} ({options.maximum:g})."
        )
    low = values.min(initial=np.inf) if options.minimum is None else options.minimum
    high = values.max(initial=-np.inf) if options.maximum is None else options.maximum
    if outside := int(((values < low) | (values > high)).sum()):
        log.warning(
            f"%s beyond {Mention('minimum')} or {Mention('maximum')}, and at the scale's end.",
            counted(outside, "node is", "nodes are"),
        )
    if not low < high:
        ticks = [(value, labels[int(value)] if labels else shown(value)) for value in values[:1]]
        return AxisScale(lambda given: np.full(len(given), 0.5), ticks)

    # A logarithm cannot start at zero or below, so then the scale is shifted by the smallest step up.
    offset = low if low > 0 else min(1.0, float((values[values > low] - low).min(initial=high - low)))

    def share(given: Array) -> Array:
        rise, span = np.clip(given, low, high) - low, high - low
        shares = np.log1p(rise / offset) / math.log1p(span / offset) if options.log else rise / span
        return np.asarray(1 - shares if options.reverse else shares)

    if labels:
        return AxisScale(share, [(value, labels[int(value)]) for value in np.unique(values) if len(labels) <= 8])
    whole = bool((values % 1 == 0).all())
    return AxisScale(share, [(value, shown(value)) for value in _tick_values(low, high, bool(options.log), whole)])


def binned(shares: Array, bins: int | None) -> Array:
    """Move each share to the middle of its bin."""
    return shares if bins is None else (np.minimum(np.floor(shares * bins + 1e-9), bins - 1) + 0.5) / bins


def _tick_values(low: float, high: float, logarithmic: bool, whole: bool) -> list[float]:
    if logarithmic and high > 0:
        powers = 10.0 ** np.arange(math.floor(math.log10(low if low > 0 else high / 1e4)), math.log10(high) + 1)
        ticks = np.outer(powers, [1, 3] if len(powers) < 5 else [1]).ravel()
    else:
        unit = 10.0 ** math.floor(math.log10((high - low) / 5))
        step = max(next(unit * size for size in (1, 2, 5, 10) if unit * size * 6 >= high - low), 1 if whole else 0)
        ticks = (math.ceil(low / step) + np.arange(8)) * step
    return [low, *(tick for tick in ticks.round(12).tolist() if low < tick <= high and not (whole and tick % 1))]
