"""Angles at which things of fixed radius stay clear of each other.

Things are taken in the order of evenly spread wishes. One pass packs them against the end, which gives each its
latest angle; a second gives each its wish, or the nearest angle between its neighbours so far and that latest one.
"""

from __future__ import annotations

import math

import numpy as np

from ....runtime.arrays import Array
from ....runtime.parallel.kernels import kernel

_GOLDEN = (math.sqrt(5) - 1) / 2
_MOST_BANDS = 20_000


def spread_angles(radii: Array, discs: Array, span: float, margin: float) -> tuple[Array, float]:
    """Angles from 0 to ``span`` that keep ``margin`` from both ends, and the share of the span that they need.

    ``discs`` holds for each thing two discs that cover it, as their radius and how far outward their centre lies.
    If more than the whole span is needed, the angles are squeezed, and things overlap.
    """
    if not len(radii):
        return np.zeros(0), 0.0
    wishes = np.empty(len(radii))
    wishes[np.lexsort((-discs[:, 0, 0], radii))] = (0.5 + _GOLDEN * np.arange(len(radii))) % 1
    order = np.argsort(wishes, kind="stable")
    centres, sizes = radii[order, None] + discs[order, :, 1], np.ascontiguousarray(discs[order, :, 0])
    outermost = float((centres + sizes).max())
    band = max(1.0, outermost / _MOST_BANDS)
    edges = np.arcsin(np.minimum(margin / (band * (np.arange(int(outermost / band) + 2) + 0.5)), 1))
    nothing = np.zeros(len(radii))
    from_end, needed = _pack(centres[::-1].copy(), sizes[::-1].copy(), band, edges, nothing, nothing + np.inf)
    room = max(span, needed)
    angles = np.empty(len(radii))
    angles[order] = _pack(centres, sizes, band, edges, wishes[order] * room, room - from_end[::-1])[0] * span / room
    return angles, needed / span


@kernel
def _pack(centres: Array, sizes: Array, band: float, edges: Array, wishes: Array, latest: Array) -> tuple[Array, float]:
    """``taken`` is how far round each thin ring is used up. Also returns the angle that all this needs."""
    taken, halves, angles = edges.copy(), np.zeros(len(edges)), np.empty(len(centres))
    for thing in range(len(centres)):
        first = max(0, int(min(centres[thing, 0] - sizes[thing, 0], centres[thing, 1] - sizes[thing, 1]) / band))
        stop = int(max(centres[thing, 0] + sizes[thing, 0], centres[thing, 1] + sizes[thing, 1]) / band) + 1
        earliest = 0.0
        for ring in range(first, stop):
            halves[ring] = 0.0
            for disc in range(2):
                centre, size = centres[thing, disc], sizes[thing, disc]
                radius = max(min(max(centre, ring * band), (ring + 1) * band), 1e-9)
                cosine = (radius * radius + centre * centre - size * size) / (2 * radius * centre)
                halves[ring] = max(halves[ring], math.acos(min(max(cosine, -1.0), 1.0)))
            earliest = max(earliest, taken[ring] + halves[ring])
        angles[thing] = max(earliest, min(wishes[thing], latest[thing]))
        for ring in range(first, stop):
            taken[ring] = angles[thing] + halves[ring]
    needed = 0.0
    for ring in range(len(edges)):
        if taken[ring] > edges[ring]:
            needed = max(needed, taken[ring] + edges[ring])
    return angles, needed
