"""The legend that explains a scale."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...runtime.arrays import Array
from ..colours import EDGE_GREY, NEUTRAL, PALE, hex_colours
from ..primitives import Legend, Scale, Swatch
from .categories import comparison_in, shown
from .scales import looks_at, share_along, value_at

_RAMP_STEPS = 33
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
# The part of a swatch that each channel sets.
_PARTS = {
    **{"node_colour": "colour", "node_radius": "size", "node_shape": "shape", "node_opacity": "opacity"},
    **{"node_border_colour": "border", "node_border_width": "border_width"},
    **{"edge_colour": "colour", "edge_width": "size", "edge_opacity": "opacity", "edge_dash": "dash"},
    "edge_arrow": "head",
}


def legends_of(scales: Sequence[Scale], ink: str = EDGE_GREY) -> tuple[Legend, ...]:
    """Channels that show the same categories share a legend."""
    legends: dict[tuple[Any, ...], Legend] = {}
    for scale in scales:
        is_shared = scale.kind == "categories" and not scale.slices
        key = (scale.channel[:4], scale.column, *(v for v, _ in scale.stops)) if is_shared else (scale.channel, scale)
        legends[key] = _legend(scale, legends.get(key), ink)
    return tuple(legend for legend in legends.values() if legend.swatches)


def _legend(scale: Scale, earlier: Legend | None, ink: str) -> Legend:
    compared = comparison_in(scale.column) if scale.kind == "categories" else None
    title = "" if scale.slices else compared[0] if compared else scale.column.lstrip("$")
    plain = Swatch("", PALE if "border" in scale.channel else NEUTRAL) if "node" in scale.channel else _line(scale)
    plain = replace(plain, border=ink, border_width=4.0) if "border" in scale.channel else plain
    missing = [replace(plain, label=scale.missing, colour=NEUTRAL)] if scale.missing else []
    if scale.kind != "categories" and scale.channel.endswith("colour"):
        return _ramp_legend(scale, title, plain, missing)
    if scale.kind == "categories":
        entries = [(shown(value), look) for value, look in scale.stops]
        missing = missing if scale.channel.endswith("colour") else []
    else:
        values = _samples(scale)
        entries = list(zip(_tick_labels(scale, values), looks_at(scale, values).tolist(), strict=True))
        entries += [(scale.missing, looks_at(scale, np.array([np.nan]))[0])] if scale.missing else []
        title, missing = f"|{title}|" if scale.by_magnitude else title, []
    bases = earlier.swatches if earlier else [plain] * len(entries)
    swatches = [
        replace(base, label=label, **{_PARTS[scale.channel]: 2 * look if scale.channel == "node_radius" else look})
        for base, (label, look) in zip(bases, entries, strict=False)
    ]
    return Legend(
        title, (*swatches, *(bases[len(entries) :] or missing)), earlier.channel if earlier else scale.channel
    )


def _line(scale: Scale) -> Swatch:
    return Swatch("", NEUTRAL if scale.channel == "edge_width" else EDGE_GREY, "line")


def _ramp_legend(scale: Scale, title: str, plain: Swatch, missing: list[Swatch]) -> Legend:
    low, high = scale.stops[0][0], scale.stops[-1][0]
    middle = [0.0] if low < 0 < high else _samples(scale)[1:-1].tolist()
    values = np.array(list(dict.fromkeys([low, *middle, high])))
    ticks = zip(
        _tick_labels(scale, values), hex_colours(looks_at(scale, values)), share_along(scale, values), strict=True
    )
    swatches = [replace(plain, label=label, colour=colour, at=float(at)) for label, colour, at in ticks]
    if low == high:
        return Legend(title, (replace(swatches[0], at=None), *missing), scale.channel)
    ramp = hex_colours(looks_at(scale, value_at(scale, np.linspace(0, 1, _RAMP_STEPS))))
    return Legend(title, (*swatches, *missing), scale.channel, tuple(ramp))


def _samples(scale: Scale) -> Array:
    """The ends of a scale, and a round value near its middle."""
    low, high = scale.stops[0][0], scale.stops[-1][0]
    middle = float(value_at(scale, np.array(0.5)))
    if scale.kind == "log":
        middle = 10.0 ** round(math.log10(middle))
    elif high > low:
        digits = -math.floor(math.log10((high - low) / 2))
        middle = round(middle, min(digits, 0) if low % 1 == high % 1 == 0 and high > 1 else digits)
    return np.array(list(dict.fromkeys([low, *([middle] if low < middle < high else []), high])), np.float64)


def _tick_labels(scale: Scale, values: Array) -> list[str]:
    labels = [_number(value) for value in values.tolist()]
    if len(set(labels)) < len(labels):
        labels = [f"{value:.8g}" for value in values]
    labels[0], labels[-1] = "≤ " * scale.clipped[0] + labels[0], "≥ " * scale.clipped[1] + labels[-1]
    return labels if len(labels) > 1 else [_number(values[0])]


def _number(value: float) -> str:
    if 0 < abs(value) < 1e-3 or abs(value) >= 1e7:
        digits, exponent = f"{value:.1e}".split("e")
        factor = "" if digits == "1.0" else digits.removesuffix(".0") + "\N{MULTIPLICATION SIGN}"
        text = f"{factor}10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    else:
        text = shown(value + 0.0)
    return text.replace("-", "\N{MINUS SIGN}")
