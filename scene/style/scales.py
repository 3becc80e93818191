"""Fitting scales to columns, and reading looks off them."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...networks.columns import as_number
from ...runtime.arrays import Array
from ...runtime.errors import OptionError, quoted
from ...runtime.spelling import Mention
from ..colours import NEUTRAL, PALE, along_ramp, hex_colours, rgba
from ..primitives import Scale
from .categories import OTHERS
from .palettes import Palette

NO_VALUE = "no value"
MISSING_SHARE = 0.6  # of the least size, so that a missing value does not pass for a small one

_P_VALUE = re.compile(
    r"(^|[\W_])(adj)?[\W_]?[pq]([\W_]|$)|[pq][\W_]?val|padj|adjp|fdr|fwer|bonferroni|sig(nificance)?$|^e[\W_]?val", re.I
)
_USUAL_SHARE = 0.97  # of the values, which a scale always spans
_OUTLIER, _OUTLIER_AMONG_FEW, _FEW_VALUES = 1.5, 4.0, 30  # times that span

Limits = tuple[float, float]


@dataclass(frozen=True)
class _Span:
    """The ends of a scale. Of p-values, the small ones are the strong ones."""

    low: float
    high: float
    are_p_values: bool

    def clipped(self, values: Array) -> tuple[bool, bool]:
        return bool((values < self.low).any()), bool((values > self.high).any())


def limits_of(text: str) -> Limits:
    ends = [as_number(end) for end in re.split(r"\s*[,;:]\s*|\s+", text.strip().replace("\N{MINUS SIGN}", "-"))]
    if len(ends) != 2 or not np.isfinite(ends).all() or ends[0] >= ends[1]:
        raise OptionError(f"{Mention('limits')} takes a lower and a higher number, such as -2,2; got {quoted(text)}.")
    return ends[0], ends[1]


def category_colours(
    channel: str, column: str, codes: Array, titles: Sequence[str], palette: Palette, missing: str = NO_VALUE
) -> tuple[Array, Scale]:
    """``codes`` index the titles, with -1 for none.

    The user's colours go by the order of the titles. Of ours, the commonest get the first, which differ most.
    """
    counts = np.bincount(codes[codes >= 0], minlength=len(titles))
    has_others = len(titles) == palette.most and titles[-1] == OTHERS
    own = len(titles) - has_others
    ranks = np.arange(own) if palette.is_given else np.argsort(np.argsort(-counts[:own], kind="stable"))
    choices = palette.distinct(own)
    colours = [*(choices[rank] for rank in ranks), *[PALE] * has_others]
    stops = tuple(zip(titles, colours, strict=True))
    scale = Scale(channel, column, "categories", stops, missing if (codes < 0).any() else None)
    return rgba([*colours, NEUTRAL])[codes], scale


def colour_scale(channel: str, column: str, values: Array, palette: Palette, limits: Limits | None = None) -> Scale:
    span = _span(column, values, limits)
    if span.are_p_values:
        ramp = palette.significance
        places = np.geomspace(span.low, span.high, len(ramp))
    elif span.low < 0 < span.high:
        ramp = palette.diverging
        if len(ramp) % 2 == 0:  # zero needs a stop of its own
            ramp = tuple(hex_colours(along_ramp(ramp, np.linspace(0, 1, 2 * len(ramp) - 1))))
        places = np.interp(np.linspace(-1, 1, len(ramp)), (-1, 0, 1), (span.low, 0, span.high))
    else:
        ramp = palette.sequence
        places = np.linspace(span.low, span.high, len(ramp))
    stops = dict(zip((float(f"{place:.12g}") for place in places), ramp, strict=True))
    kind = "log" if span.are_p_values else "linear"
    return Scale(channel, column, kind, tuple(stops.items()), _missing(values), span.clipped(values))  # type: ignore[arg-type]


def size_scale(
    channel: str, column: str, values: Array, least: float, most: float, limits: Limits | None = None
) -> Scale:
    """Widths and opacities grow with the magnitude, and so do the areas of dots."""
    signed = bool((values < 0).any()) and not (limits and limits[0] < 0)
    values = np.abs(values) if signed else values
    span = _span(column, values, limits, centred=False)
    ends = ((span.low, most), (span.high, least)) if span.are_p_values else ((span.low, least), (span.high, most))
    kind = "log" if span.are_p_values else "area" if channel == "node_radius" else "linear"
    stops = ends if span.low < span.high else ((span.low, math.sqrt(least * most)),)
    return Scale(channel, column, kind, stops, _missing(values), span.clipped(values), signed)  # type: ignore[arg-type]


def looks_at(scale: Scale, values: Array) -> Array:
    """What a continuous scale makes of values: rows of colour, or numbers."""
    places, looks = zip(*scale.stops, strict=True)
    shares, stops = share_along(scale, values), share_along(scale, np.array(places))
    missing = np.isnan(values)
    if not isinstance(looks[0], str):
        return np.where(missing, MISSING_SHARE * min(looks), np.interp(shares, stops, looks))
    channels = [np.interp(shares, stops, channel) for channel in rgba(looks).T]
    return np.where(missing[:, None], rgba(NEUTRAL), np.column_stack(channels).round().astype(np.uint8))


def share_along(scale: Scale, values: Array) -> Array:
    """How far each value lies from the first stop to the last, from 0 to 1."""
    low, high = scale.stops[0][0], scale.stops[-1][0]
    values = np.clip(np.nan_to_num(np.abs(values) if scale.by_magnitude else values, nan=low), low, high)
    if scale.kind == "log":
        values, low, high = np.log(values), math.log(low), math.log(high)
    shares = (values - low) / (high - low or 1)
    return np.asarray(np.sqrt(shares) if scale.kind == "area" else shares)


def value_at(scale: Scale, shares: Array) -> Array:
    """The inverse of ``share_along``."""
    low, high = scale.stops[0][0], scale.stops[-1][0]
    if scale.kind == "log":
        return np.exp(math.log(low) + shares * (math.log(high) - math.log(low)))
    return np.asarray(low + (high - low) * (shares**2 if scale.kind == "area" else shares))


def _missing(values: Array) -> str | None:
    return NO_VALUE if np.isnan(values).any() else None


def _span(column: str, values: Array, limits: Limits | None, centred: bool = True) -> _Span:
    known = values[np.isfinite(values)]
    if not len(known):
        raise OptionError(f"{quoted(column.lstrip('$'))} holds no numbers for this network.")
    if _are_p_values(column, known) and not (limits and limits[0] <= 0):
        exponents = -np.log10(known[known > 0].clip(1e-300))
        return _Span(*(limits or (10.0 ** -max(1, math.ceil(_reach(exponents))), 1.0)), True)
    if limits:
        return _Span(*limits, False)
    if centred and known.min() < 0 < known.max():
        reach = _rounded(_reach(np.abs(known)), math.ceil)
        return _Span(-reach, reach, False)
    middle = float(np.median(known))
    least_reach = _OUTLIER * float(np.ptp(np.quantile(known, (0.05, 0.95))))
    above, below = _reach(known - middle, least_reach), _reach(middle - known, least_reach)
    low = known.min() if below >= middle - known.min() else max(known.min(), _rounded(middle - below, math.floor))
    high = known.max() if above >= known.max() - middle else min(known.max(), _rounded(middle + above, math.ceil))
    return _Span(float(low), float(high), False)


def _are_p_values(column: str, known: Array) -> bool:
    """Named so, or so spread out towards 0 that nothing else is likely."""
    if known.min() < 0 or known.max() > 1 or not (positive := known[known > 0]).size or (known % 1 == 0).all():
        return False
    is_named = bool(_P_VALUE.search(column.lstrip("$"))) and "log" not in column.lower()
    return is_named or bool(np.quantile(positive, 0.2) < 1e-4 * known.max())


def _reach(distances: Array, least: float = 0.0) -> float:
    """The largest distance, unless a few lie so far out that they would wash out the rest."""
    usual = max(float(np.quantile(distances, _USUAL_SHARE, method="lower")), least)
    outlier = _OUTLIER if len(distances) >= _FEW_VALUES else _OUTLIER_AMONG_FEW
    return usual if usual > 0 and distances.max() > outlier * usual else float(distances.max())


def _rounded(value: float, way: Callable[[float], int]) -> float:
    """To two digits."""
    if not value:
        return 0.0
    unit = 10.0 ** (math.floor(math.log10(abs(value))) - 1)
    return float(f"{way(round(value / unit, 9)) * unit:.6g}")
