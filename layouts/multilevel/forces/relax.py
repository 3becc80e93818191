"""The forces of ``multilevel``: repulsion, springs, gravity, and a pull to the centre of each module."""

from __future__ import annotations

import math

import numpy as np

from ....runtime.arrays import Array
from ....runtime.progress import report
from ..coarsening import Level
from ..engine import scatter
from .gravity import pulls_on
from .motion import Motion
from .repulsion import tree_of
from .springs import fewer_if_large, total_tension

# The longest step, in node spacings, on a level's first and last round.
FIRST_STEP, LAST_STEP = 3.0, 0.15
MOMENTUM, AGILITY = 0.7, 1.5

_ENTRIES_PER_REPORT = 50_000_000  # about a tenth of a second's work


def relax(level: Level, xy: Array, gravity: float, cohesion: float, iterations: int, rng: np.random.Generator) -> Array:
    """Settle one level. ``gravity`` is a share of the repulsion's outward pressure; ``cohesion`` is relative to it."""
    graph, charge = level.graph, level.charge
    xy = scatter(xy, _spacing(xy) / 2, rng)
    # Summed over all pairs, force x distance of a 1 / d repulsion does not depend on the positions.
    pressure = (charge.sum(dtype=np.float64) ** 2 - np.square(charge, dtype=np.float64).sum()) / 2
    tension = total_tension(graph, xy)
    xy = _centred(xy) * np.float32(((1 - gravity) * pressure / tension) ** (1 / 3))

    pulls = pulls_on(level.modules, pressure, gravity, cohesion)
    motion = Motion(graph, xy, tree_of(charge), pulls, charge, MOMENTUM, AGILITY)
    rounds = 2 * iterations if 8 < graph.size < 500 else fewer_if_large(iterations, graph.size)
    limits = FIRST_STEP * _spacing(xy) * (LAST_STEP / FIRST_STEP) ** (np.arange(1, rounds + 1) / rounds)
    at_once = 1 + _ENTRIES_PER_REPORT // (len(graph.neighbours) + 20 * graph.size)
    for done in range(0, rounds, at_once):
        report(done / rounds)
        motion.run(limits[done : done + at_once])
    return motion.xy


def _spacing(xy: Array) -> float:
    """About the distance between neighbouring nodes, were they spread evenly over a disc."""
    return 2.5 * math.sqrt(float(np.square(_centred(xy)).sum(dtype=np.float64))) / len(xy)


def _centred(xy: Array) -> Array:
    """As complex numbers, since NumPy is ten times slower along the long side of two columns."""
    points = np.ascontiguousarray(xy, np.float32).view(np.complex64)
    return np.asarray(points - points.sum() / np.float32(len(points))).view(np.float32)
