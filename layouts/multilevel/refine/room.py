"""How wide a refined drawing is, and how much of it each node gets. Lengths are in gaps, the usual least distance."""

from __future__ import annotations

import math

import numpy as np

from ....networks import Adjacency
from ....runtime.arrays import Array
from ...layout import clear_gap

# Up to this many nodes, a drawing's longer side is held to 4 x sqrt(n) node widths, so that names can be read.
SMALL = 1100
# A drawing's diameter over sqrt(n), for small and large networks. More shows closeness better, and nodes smaller.
_SIZES, _SPANS = (SMALL, 1600), (2.5, 4.3)
# The share of the drawing that the nodes' rooms cover. The rest is what parts the modules.
FILL = 0.37
LOOSENESS_EXPONENT = 0.38
# In a network of a few dozen nodes every one will be named, so all get nearly the same room.
_EVEN_SIZES, _EVENNESS = (30, 300), (0.8, 0.0)


def span(count: int) -> float:
    return float(np.interp(math.log(count), np.log(_SIZES), _SPANS))


def longest_side(count: int) -> float:
    """The most that a small drawing may measure between the centres of its outermost nodes."""
    return (4 * math.sqrt(count) - 1) / clear_gap(1.0)


def rooms(ties: Adjacency, radii: Array) -> Array:
    """The radius that each node keeps clear: its own if it has the closest tie of all, and more the looser its closest.

    So a complex packs tightly and its edges are short, while weakly tied nodes stand loosely.
    """
    closest = np.maximum.reduceat(ties.weights, ties.starts[:-1])
    sample = np.sort(ties.weights[:: 1 + len(ties.weights) // 200_000])
    loose = (1 - np.searchsorted(sample, closest * np.float32(1.0001)) / len(sample)) ** LOOSENESS_EXPONENT
    evenness = np.interp(math.log(ties.size), np.log(_EVEN_SIZES), _EVENNESS)
    loose = np.maximum(evenness + (1 - evenness) * loose, 0.01)
    # Solve mean((radii + x * loose) ** 2) = the room that there is for each.
    a, b, c = np.square(loose).mean(), (loose * radii).mean(), np.square(radii).mean() - FILL * span(ties.size) ** 2 / 4
    return np.asarray(radii + loose * (math.sqrt(b * b - a * c) - b) / a, np.float32)
