"""Bringing a small drawing within its size, with no overlaps. Lengths are in gaps."""

from __future__ import annotations

import math

import numpy as np

from ....networks import Adjacency
from ....runtime.arrays import Array
from ...layout import nearest_distances
from ..finish.node_sizes import make_room
from ..finish.overlaps import separate
from ..finish.packing import pack
from .room import SMALL, longest_side
from .rounds import Forces

# Squeezed to less than this share, a drawing would be a jam and no longer look like itself.
TIGHTEST = 0.65

_ROUNDS, _OVERSHOOT = 16, 1.06


def parted(xy: Array, radii: Array) -> Array:
    """Positions near these at which no discs overlap."""
    if not np.ptp(radii):
        return separate(xy, 2 * float(radii[0]), 6)
    xy, aim = np.array(xy, np.float32, order="C"), (radii * _OVERSHOOT).astype(np.float32)
    forces = Forces(Adjacency.from_edges(len(xy), *np.zeros((2, 0), int)), xy)
    for _ in range(_ROUNDS):
        shift = forces.on_discs(aim, 8.0)[3]
        xy.view(np.complex64)[:, 0] += shift * (aim / np.maximum(np.abs(shift), aim))
    return make_room(xy, radii)


def squeezed(xy: Array, radii: Array, tightest: float = TIGHTEST) -> Array:
    """A small drawing that is too wide is shrunk, and its nodes are parted again."""
    limit = longest_side(len(xy))
    if len(xy) <= SMALL and tightest * _side(xy) <= limit:
        for tried in range(1, 6):
            if _side(xy) > limit:
                xy = parted(xy * ((1 - 0.01 * tried) * limit / _side(xy)), radii)
    return xy


def shrunk(xy: Array) -> Array:
    """A regular drawing only changes its scale. One that would be too wide even so, such as a long strip, stays."""
    needed = 0.999 * longest_side(len(xy)) / _side(xy)
    return xy * needed if len(xy) <= SMALL and needed < 1 <= needed * nearest_distances(xy).min() else xy


def fits(xy: Array) -> bool:
    return _side(xy) <= longest_side(len(xy))


def packed_closely(xy: Array, sizes: Array, gaps: Array) -> Array:
    """Components side by side, in pixels, with the whole of a small network held to its size."""
    xy = pack(xy, sizes, gaps, closely=True)
    if not 1 < len(sizes) < len(xy) <= SMALL:
        return xy
    gap = math.sqrt(float(np.square(gaps).mean()))
    return squeezed(xy / gap, gaps / (2 * gap)) * gap


def _side(xy: Array) -> float:
    return float(np.ptp(xy, axis=0).max())
