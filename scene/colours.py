"""Colours as arrays of red, green, blue and opacity bytes, and palettes that survive colour blindness."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..networks.columns import object_array
from ..runtime.arrays import Array

# Okabe and Ito's palette without its pale yellow, then the darker half of Paul Tol's "muted" scheme.
CATEGORIES = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#56B4E9",
    "#CC79A7",
    "#332288",
    "#999933",
    "#882255",
)
CATEGORIES_ON_DARK = ("#56B4E9", "#E69F00", "#2FD1A0", "#FF7F50", "#F0E442", "#E79AC6", "#A99BFF", "#C5C56A", "#FFFFFF")
# Stops of the viridis scale, which keeps its order in grey and for colour-blind readers.
SEQUENCE = ("#440154", "#3B528B", "#21918C", "#5EC962", "#D8C800")
# Blue to red through a pale grey, from ColorBrewer's RdBu.
DIVERGING = ("#2166AC", "#67A9CF", "#EFEFEF", "#EF8A62", "#B2182B")
# From the smallest p-value, dark red, to the largest, which is hardly coloured. From ColorBrewer's OrRd.
SIGNIFICANCE = ("#7F0000", "#D7301F", "#FC8D59", "#FDD49E", "#FFF7EC")
ACCENT = "#D55E00"
PALE = "#CDD1D6"
NEUTRAL = "#9AA0A6"
EDGE_GREY = "#6B7280"
INK = "#1F2328"
PAPER = "#FFFFFF"
DARK = "#14171C"


def rgba(colours: str | Sequence[str], opacity: float | Array = 1.0) -> Array:
    """Turn ``#RRGGBB`` text into rows of four bytes.

    >>> rgba("#FF8000", 0.5).tolist()
    [[255, 128, 0, 128]]
    """
    texts = [colours] if isinstance(colours, str) else colours
    rows = np.array([[*bytes.fromhex(text[1:]), 255] for text in texts], np.uint8).reshape(-1, 4)
    return with_opacity(rows, opacity)


def with_opacity(colours: Array, opacity: float | Array) -> Array:
    """The same colours at other opacities, from 0 to 1."""
    alpha = np.round(np.clip(opacity, 0, 1) * 255).astype(np.uint8)
    result = np.empty((*np.broadcast_shapes(colours.shape[:1], alpha.shape), 4), np.uint8)
    result[:, :3], result[:, 3] = colours[:, :3], alpha
    return result


def hex_colours(colours: Array) -> Array:
    """The ``#RRGGBB`` text of each row."""
    numbers = colours[:, :3].astype(np.int64) @ np.array([1 << 16, 1 << 8, 1])
    distinct, which = np.unique(numbers, return_inverse=True)
    return object_array(f"#{number:06X}" for number in distinct)[which]


def blended(colours: Array, background: str, strength: float | Array) -> Array:
    """The opaque colours that these give on a background, at a strength from 0 to 1."""
    share = np.reshape(strength, (-1, 1))
    return with_opacity(np.round(colours * share + rgba(background) * (1 - share)).astype(np.uint8), 1.0)


def along_ramp(ramp: Sequence[str], shares: Array) -> Array:
    """The colours at shares from 0 to 1 of the way through evenly spaced colours."""
    stops = rgba(ramp)
    channels = [np.interp(shares, np.linspace(0, 1, len(stops)), channel) for channel in stops.T]
    return np.column_stack(channels).round().astype(np.uint8)


def ink_on(background: str) -> str:
    """A colour for text that can be read on this background."""
    return PAPER if rgba(background)[0, :3] @ np.array([0.299, 0.587, 0.114]) < 120 else INK
