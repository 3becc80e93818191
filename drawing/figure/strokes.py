"""Drawing a scene's strokes, with their dashes and heads."""

from __future__ import annotations

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection, PolyCollection
from matplotlib.path import Path

from ...runtime.arrays import Array
from ...runtime.errors import log
from ...scene.composition import only_strokes
from ...scene.curves import points_along
from ...scene.primitives import Marks, Strokes
from ...scene.shapes import DASH_PATTERNS, HEAD_CORNERS, HEADS

# Past this many lines a vector file is too heavy to open, so the lines become an image inside it.
MAX_VECTOR_STROKES = 20_000
THINNEST_POINTS = 0.25  # what a press can print

_LEAST_DASH_POINTS = 0.55  # the unit of a pattern, for thinner lines
_LOOP = np.array([(0, 0), (-1.3, -1.5), (1.3, -1.5), (0, 0)])


def draw_strokes(ax: Axes, strokes: Strokes, marks: Marks, scale: float, depth: float, haze: float = 1.0) -> None:
    """``scale`` is in points per pixel. Every layer stays within a quarter of ``depth``.

    Lines that are too many to be told apart become an image, which is drawn at the strength ``haze``.
    """
    for layer in np.unique(strokes.layers).tolist():
        own, order = only_strokes(strokes, strokes.layers == layer), depth + math.atan(layer / 100) / 4
        if own.curves is not None:
            _draw(ax, own, own.curves, marks, scale, order, haze)
            continue
        bows = _bows(own)
        is_curved = (own.source_marks == own.target_marks) | (bows != 0)
        straight, curved = only_strokes(own, ~is_curved), only_strokes(own, is_curved)
        ends = np.stack([marks.xy[straight.source_marks], marks.xy[straight.target_marks]], axis=1)
        _draw(ax, straight, ends, marks, scale, order, haze)
        _draw(ax, curved, _bowed(curved, bows[is_curved], marks), marks, scale, order)


def _bows(strokes: Strokes) -> Array:
    """Strokes between the same marks would hide each other, so those that look different bow out to either side."""
    if len(strokes) > MAX_VECTOR_STROKES or not len(strokes):
        return np.zeros(len(strokes))
    pairs = np.sort([strokes.source_marks, strokes.target_marks], axis=0).T
    looks = np.column_stack([pairs, strokes.colours, strokes.widths, strokes.dashes, strokes.shown_heads])
    distinct, which = np.unique(looks, axis=0, return_inverse=True)
    _, first, pair, counts = np.unique(
        distinct[:, :2], axis=0, return_index=True, return_inverse=True, return_counts=True
    )
    ranks = np.arange(len(distinct)) - first[pair.ravel()] - (counts[pair.ravel()] - 1) / 2
    return np.asarray(ranks[which.ravel()] * np.where(strokes.source_marks < strokes.target_marks, 1, -1))


def _bowed(strokes: Strokes, bows: Array, marks: Marks) -> Array:
    starts, ends, sizes = (
        marks.xy[strokes.source_marks],
        marks.xy[strokes.target_marks],
        marks.sizes[strokes.source_marks],
    )
    chords = ends - starts
    aside = (
        chords[:, ::-1]
        * (1, -1)
        / np.maximum(np.hypot(*chords.T), 1e-9)[:, None]
        * (0.7 * bows * sizes.min(axis=1))[:, None]
    )
    curves = np.stack([starts, starts + chords / 3 + aside, ends - chords / 3 + aside, ends], axis=1)
    is_loop = (strokes.source_marks == strokes.target_marks)[:, None, None]
    return np.where(is_loop, starts[:, None] + sizes[:, None] * _LOOP, curves)


def _draw(
    ax: Axes, strokes: Strokes, curves: Array, marks: Marks, scale: float, order: float, haze: float = 1.0
) -> None:
    if not len(strokes):
        return
    widths, colours = strokes.widths * scale, strokes.colours.copy()
    if np.ptp(widths) == 0:  # a line that has to be thicker is fainter by as much
        colours[:, 3] = np.ceil(colours[:, 3] * min(1.0, max(0.6, widths[0] / THINNEST_POINTS)))
    widths, plain = np.maximum(widths, THINNEST_POINTS), (strokes.dashes == 0) & (strokes.heads == 0)
    if len(strokes) > MAX_VECTOR_STROKES:
        from .edge_raster import StrokeImage

        if (~plain).sum() > MAX_VECTOR_STROKES:
            log.warning("Dashes and arrows are left out, since over %s edges have them.", f"{MAX_VECTOR_STROKES:,}")
            plain[:] = True
        ax.add_artist(StrokeImage(curves[plain], colours[plain], widths[plain])).set(zorder=order, alpha=haze)
        _draw(ax, only_strokes(strokes, ~plain), curves[~plain], marks, scale, order)
        return
    curves = _with_heads(ax, strokes, curves, colours, widths, marks, scale, order)
    count = curves.shape[1]
    codes = np.array([Path.MOVETO] + [Path.CURVE4] * (count - 1), Path.code_type) if count > 2 else None
    for dash, pattern in enumerate(DASH_PATTERNS.values()):
        chosen = np.flatnonzero(strokes.dashes == dash)
        chosen = chosen[np.argsort(colours[chosen, 3], kind="stable")]  # the faintest lie beneath
        if len(chosen):
            stretch = np.maximum(_LEAST_DASH_POINTS / widths[chosen], 1).tolist()
            collection = PathCollection(
                [Path(points, codes) for points in curves[chosen]],
                facecolors="none",
                edgecolors=colours[chosen] / 255,
                linewidths=widths[chosen],
                linestyles=[(0, [length * own for length in pattern]) for own in stretch] if pattern else "solid",
                capstyle="butt",
                zorder=order,
            )
            ax.add_collection(collection, autolim=False)


def _with_heads(
    ax: Axes, strokes: Strokes, curves: Array, colours: Array, widths: Array, marks: Marks, scale: float, order: float
) -> Array:
    """Draw the heads at the rims of their marks, and give the curves that stop short of them."""
    heads = strokes.shown_heads
    before = curves[:, -2] if curves.shape[1] == 2 else points_along(curves, np.array([0.93]))[:, 0]
    heading = curves[:, -1] - before
    spans = np.hypot(*heading.T)
    chosen = np.flatnonzero((heads > 0) & (spans > 0))
    if not len(chosen):
        return curves
    along, targets = heading[chosen] / spans[chosen, None], strokes.target_marks[chosen]
    radii = (marks.sizes[targets].min(axis=1) + marks.border_widths[targets]) / 2
    lengths = np.minimum((2.2 + 2.2 * widths[chosen]) / scale, np.maximum(1.5 * radii, 2.5 * widths[chosen] / scale))
    ends_in_mark = np.hypot(*(curves[chosen, -1] - marks.xy[targets]).T) < 0.5 * radii
    tips = curves[chosen, -1] - along * (radii * ends_in_mark)[:, None]
    turns = (along @ (1, 1j)) * lengths
    corners = [
        HEAD_CORNERS[HEADS[head]] @ (1, 1j) * turn for head, turn in zip(heads[chosen].tolist(), turns, strict=True)
    ]
    polygons = [np.column_stack([own.real, own.imag]) + tip for own, tip in zip(corners, tips, strict=True)]
    solid = colours[chosen] / 255
    solid[:, 3] = np.minimum(1.0, 1.3 * solid[:, 3])
    ax.add_collection(PolyCollection(polygons, facecolors=solid, linewidths=0, zorder=order), autolim=False)
    depths = np.array([-own[:, 0].min(initial=0) for own in HEAD_CORNERS.values()])[heads[chosen]]
    curves = curves.copy()
    curves[chosen, -1] = tips - along * (0.95 * depths * lengths)[:, None]
    return curves
