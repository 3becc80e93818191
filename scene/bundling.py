"""Edge bundling by density (Hurter, Ersoy and Telea 2012): each edge drifts towards where other edges run."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.ndimage import gaussian_filter

from ..runtime.arrays import Array
from .curves import points_along
from .primitives import Strokes

_GRID, _MARGIN = 170, 5  # cells
_ROUNDS = 9
_FIRST_REACH, _LAST_REACH = 0.05, 0.012  # how far an edge feels others, as a share of the drawing's side
_DIRECTIONS = 4  # an edge is drawn only to those that run about its own way
_MOST_DETOUR = 0.25  # of an edge's length
_PIECES, _FEWER_PIECES_FROM = 6, 200_000


def bundled(strokes: Strokes, xy: Array) -> Strokes:
    """The same strokes as smooth curves, whose ends stay where they are."""
    if not len(strokes):
        return strokes
    shares = np.linspace(0, 1, 1 + (_PIECES if len(strokes) < _FEWER_PIECES_FROM else 3))
    if strokes.curves is None:
        starts, ends = xy[strokes.source_marks] @ (1, 1j), xy[strokes.target_marks] @ (1, 1j)
        paths = starts[:, None] + (ends - starts)[:, None] * shares
    else:
        paths = points_along(strokes.curves, shares) @ (1, 1j)
    curves = _through(_drawn_together(paths))
    return replace(strokes, curves=np.stack([curves.real, curves.imag], axis=-1).round(2))


def _drawn_together(paths: Array) -> Array:
    """Points are complex numbers. Each round is a step of mean shift across the edge, and then some smoothing."""
    cell = max(np.ptp(paths.real), np.ptp(paths.imag), 1e-9) / (_GRID - 1 - 2 * _MARGIN)
    corner = complex(paths.real.min(), paths.imag.min()) - _MARGIN * cell * (1 + 1j)
    first = (paths - corner) / cell
    chords = first[:, -1] - first[:, 0]
    lengths = np.abs(chords)
    across = (1j * chords / np.maximum(lengths, 1e-9))[:, None]
    ways = (np.angle(chords) / np.pi * _DIRECTIONS).round().astype(np.int64) % _DIRECTIONS
    weights, most = np.repeat(lengths, paths.shape[1] - 2), _MOST_DETOUR * lengths[:, None]
    detours = np.zeros(paths.shape)
    for reach in np.geomspace(_FIRST_REACH, _LAST_REACH, _ROUNDS) * _GRID:
        inner = (first + detours * across)[:, 1:-1]
        x, y = (axis.round().astype(np.int64).clip(0, _GRID - 1) for axis in (inner.real, inner.imag))
        cells = (ways[:, None] * _GRID + x) * _GRID + y
        density = np.bincount(cells.ravel(), weights, _DIRECTIONS * _GRID**2).reshape(_DIRECTIONS, _GRID, _GRID)
        density = gaussian_filter(density, (0.4, reach, reach), mode=("wrap", "constant", "constant"))
        slope_x, slope_y = np.gradient(density, axis=(1, 2))
        uphill = ((slope_x + 1j * slope_y) / (density + 1e-9)).ravel()[cells]
        detours[:, 1:-1] += reach * np.tanh(3 * reach * (uphill * across.conj()).real)
        detours[:, 1:-1] = np.clip(0.7 * detours[:, 1:-1] + 0.15 * (detours[:, :-2] + detours[:, 2:]), -most, most)
    return np.asarray(paths + detours * across * cell)


def _through(points: Array) -> Array:
    """The control points of a smooth curve through each row of points."""
    tangents = np.gradient(points, axis=1) / 3
    curves = np.empty((len(points), 3 * points.shape[1] - 2), complex)
    curves[:, ::3], curves[:, 1::3], curves[:, 2::3] = points, (points + tangents)[:, :-1], (points - tangents)[:, 1:]
    return curves
