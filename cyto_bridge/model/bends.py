"""Curves as Cytoscape's edge bends.

A handle H is stored relative to its edge's ends S and T, as the complex number (H - S) / (T - S). The drawn curve
passes through the midpoints between handles, and cuts the corner at each handle.
"""

from __future__ import annotations

import numpy as np

from ...runtime.arrays import Array
from ...scene.curves import points_along
from ...scene.primitives import Marks, Strokes

TOLERANCE = 0.008  # of the distance between an edge's ends

_PIECES = (1, 6, 12, 24, 48)
_CUT = 0.135  # the share of a handle's second difference by which the drawn curve misses it
_PIN = 0.25  # pixels between two handles that hold the curve to one point


def edge_handles(marks: Marks, strokes: Strokes) -> list[Array]:
    """Each stroke's handles. A loop, or a straight stroke between two centres, has none."""
    handles = [np.zeros(0, complex)] * len(strokes)
    if strokes.curves is None:
        return handles
    centres = marks.xy @ (1, 1j)
    starts, ends = centres[strokes.source_marks], centres[strokes.target_marks]
    waiting = np.flatnonzero(starts != ends)
    for pieces in _PIECES:
        fine = points_along(strokes.curves[waiting], np.linspace(0, 1, 3 * pieces + 1)) @ (1, 1j)
        points = fine[:, ::3].copy()
        # How far the curve strays from straight lines between the points bounds what is left after the correction.
        strays = np.abs(fine[:, 1::3] - (2 * points[:, :-1] + points[:, 1:]) / 3).max(axis=1, initial=0)
        strays = np.maximum(strays, np.abs(fine[:, 2::3] - (points[:, :-1] + 2 * points[:, 1:]) / 3).max(axis=1))
        done = (strays <= TOLERANCE * np.abs(ends - starts)[waiting]) | (pieces == _PIECES[-1])
        points[:, 1:-1] -= _CUT * np.diff(points, 2)
        for stroke, own in zip(waiting[done].tolist(), points[done], strict=True):
            for mark in (strokes.source_marks[stroke], strokes.target_marks[stroke]):
                own = _clear_of(own[::-1], centres[mark], marks.sizes[mark] / 2) if len(own) else own
            handles[stroke] = (own - starts[stroke]) / (ends[stroke] - starts[stroke])
        waiting = waiting[~done]
    return handles


def _clear_of(points: Array, centre: complex, half: Array) -> Array:
    """Fit the last handles to the node that they lead to: Desktop does not draw an edge whose handle is within it."""
    offsets = points - centre
    depth = np.maximum(np.abs(offsets.real) / half[0], np.abs(offsets.imag) / half[1])
    if depth[-1] < 0.99:
        return points[: np.flatnonzero(depth > 1).max(initial=-1) + 1]
    step = points[-2] - points[-1] if len(points) > 1 else 0
    back = _PIN * step / (abs(step) or 1)
    if depth[-1] < 1.01:  # the curve ends on the node's border
        return np.append(points[:-1], points[-1] + _PIN * offsets[-1] / abs(offsets[-1]))
    return np.append(points[:-1], [points[-1] + back, points[-1]])


def bend_numbers(handles: Array) -> list[tuple[float, float, float]]:
    """The cosine, sine and ratio of each handle."""
    return [(round(z.real / abs(z), 7), round(z.imag / abs(z), 7), round(abs(z), 7)) for z in handles.tolist() if z]


def bend_text(handles: Array) -> str:
    """The value of ``EDGE_BEND``."""
    return "|".join(f"{cos:.7f},{sin:.7f},{ratio:.7f}" for cos, sin, ratio in bend_numbers(handles))


def absolute_bend_text(handles: Array, source: Array, target: Array) -> str:
    """The value of ``EDGE_BEND`` in XGMML, whose reader would put a relative handle at (0, 0)."""
    start, end = complex(*source), complex(*target)
    return "|".join(f"{z.real:.3f},{z.imag:.3f}" for z in (start + handles * (end - start)).tolist())
