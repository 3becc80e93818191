"""Giving each category of a guided layout a patch of its own. Points are complex numbers, centred on 0."""

from __future__ import annotations

import math

import numpy as np

from ....runtime.arrays import Array
from ..finish.node_sizes import make_room

# A category's radius, over that of its even share of the drawing. The rest is what parts it from the others.
PATCH = 0.85


def gathered(points: Array, categories: Array) -> Array:
    """Each category keeps its own arrangement, shrunk into a disc near where its members were."""
    counts, centres = np.bincount(categories), _centres(points, categories)
    offsets, radii = points - centres[categories], _radii(points, counts)
    extents = np.sqrt(2 * np.bincount(categories, np.abs(offsets) ** 2) / counts)
    places = make_room(np.column_stack([centres.real, centres.imag]), radii) @ np.array([1, 1j])
    return np.asarray(places[categories] + offsets * (radii / np.maximum(extents, radii))[categories])


def held_together(points: Array, categories: Array) -> Array:
    """Members that have strayed from their category's disc are put back on its rim."""
    centres, radii = _centres(points, categories)[categories], _radii(points, np.bincount(categories))[categories]
    return np.asarray(centres + (points - centres) * (radii / np.maximum(np.abs(points - centres), radii)))


def _centres(points: Array, categories: Array) -> Array:
    sums = np.bincount(categories, points.real) + 1j * np.bincount(categories, points.imag)
    return np.asarray(sums / np.bincount(categories))


def _radii(points: Array, counts: Array) -> Array:
    whole = math.sqrt(2 * float(np.mean(np.abs(points) ** 2)))
    return np.asarray(PATCH * whole * np.sqrt(counts / len(points)))
