"""Cubic curves between two rows of points. Each function gives one row of four points per curve."""

from __future__ import annotations

import numpy as np

from ....runtime.arrays import Array

Shape = tuple[tuple[float, float], tuple[float, float]]

# The two control points, as shares of the way in x and in y.
STRAIGHT: Shape = ((1 / 3, 1 / 3), (2 / 3, 2 / 3))
SIDEWAYS: Shape = ((0.6, 0.0), (0.5, 1.0))
UPRIGHT: Shape = ((0.0, 0.35), (1.0, 0.65))
SWEEP: Shape = ((0.25, 0.28), (0.8, 0.88))
HOOK: Shape = ((0.0, 0.9), (0.0, 1.0))
DIVE: Shape = ((0.0, 0.55), (0.45, 0.75))


def curves_between(starts: Array, ends: Array, shape: Shape = STRAIGHT) -> Array:
    shares = np.array([(0, 0), *shape, (1, 1)])
    return np.asarray(starts[:, None] + (ends - starts)[:, None] * shares)


def reach(curves: Array, side: int, x: float) -> float:
    """How far from the axis, towards ``side``, rising curves get by ``x``."""
    curves = curves[curves[:, 0, 0] <= x]
    low, high = np.zeros(len(curves)), np.ones(len(curves))
    for _ in range(12):
        middle = (low + high) / 2
        before = _at(curves[..., 0], middle) < x
        low, high = np.where(before, middle, low), np.where(before, high, middle)
    return float((side * _at(curves[..., 1], high)).max(initial=0))


def _at(values: Array, t: Array) -> Array:
    s = 1 - t
    return np.asarray(s**3 * values[:, 0] + 3 * s * t * (s * values[:, 1] + t * values[:, 2]) + t**3 * values[:, 3])
