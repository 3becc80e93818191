"""Points along the curves of strokes."""

from __future__ import annotations

import numpy as np

from ..runtime.arrays import Array


def points_along(curves: Array, shares: Array) -> Array:
    """For each row of joined cubic curves, its points at ``shares`` from 0 to 1. The pieces get equal shares."""
    pieces = curves.shape[1] // 3
    piece = np.minimum((shares * pieces).astype(int), pieces - 1)
    t = shares * pieces - piece
    weights = np.zeros((len(shares), curves.shape[1]))
    for point, weight in enumerate(((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3)):
        weights[np.arange(len(shares)), 3 * piece + point] = weight
    return np.asarray(weights @ curves)
