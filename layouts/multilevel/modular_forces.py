"""The forces of ``multilevel``: repulsion, springs, gravity, and a pull to the centre of each module."""

from __future__ import annotations

import math

import numpy as np

from ...networks.columns import Array
from ...networks.kernels import kernel
from ...networks.progress import report
from .coarsening import Level
from .engine import scatter
from .repulsion import Repulsion
from .springs import AMPLE_NODES, Motion, fewer_if_large, total_tension

# The longest step, in node spacings, on a level's first and last round.
FIRST_STEP, LAST_STEP = 3.0, 0.15
MOMENTUM, AGILITY = 0.7, 1.5


def relax(level: Level, xy: Array, gravity: float, cohesion: float, iterations: int, rng: np.random.Generator) -> Array:
    """Settle one level. ``gravity`` is a share of the repulsion's outward pressure; ``cohesion`` is relative to it."""
    graph, charge = level.graph, level.charge
    xy = scatter(xy, _spacing(xy) / 2, rng)
    # Summed over all pairs, force x distance of a 1 / d repulsion does not depend on the positions.
    pressure = (charge.sum(dtype=np.float64) ** 2 - np.square(charge, dtype=np.float64).sum()) / 2
    tension = total_tension(graph, xy)
    xy = (xy - xy.mean(axis=0)) * np.float32(((1 - gravity) * pressure / tension) ** (1 / 3))

    repulsion, motion = Repulsion(charge), Motion(graph, xy, MOMENTUM, AGILITY)
    rounds = 2 * iterations if 8 < graph.size < 500 else fewer_if_large(iterations, graph.size)
    limit, cooling = FIRST_STEP * _spacing(xy), (LAST_STEP / FIRST_STEP) ** (1 / rounds)
    for done in range(rounds):
        if graph.size > AMPLE_NODES:
            report(done / rounds)
        field = repulsion(motion.xy)
        stiffness = _add_pulls(field, motion.xy, charge, level.modules, pressure, gravity, cohesion)
        limit *= cooling
        motion.step(field, charge, stiffness, limit)
    return motion.xy


def _spacing(xy: Array) -> float:
    """About the distance between neighbouring nodes, were they spread evenly over a disc."""
    return 2.5 * math.sqrt(float(xy.var(axis=0, dtype=np.float64).sum()) / len(xy))


@kernel
def _add_pulls(
    field: Array, xy: Array, charge: Array, modules: Array, pressure: float, gravity: float, cohesion: float
) -> float:
    """Add linear pulls to the centres of the drawing and of each module. Returns the field's stiffness."""
    sums = np.zeros((modules.max() + 1, 3))
    total = centre_x = centre_y = inertia = 0.0
    for node in range(len(xy)):
        weight, x, y = np.float64(charge[node]), np.float64(xy[node, 0]), np.float64(xy[node, 1])
        sums[modules[node], 0] += weight * x
        sums[modules[node], 1] += weight * y
        sums[modules[node], 2] += weight
        total, centre_x, centre_y = total + weight, centre_x + weight * x, centre_y + weight * y
        inertia += weight * (x * x + y * y)
    centre_x, centre_y = centre_x / total, centre_y / total
    about_centre = inertia - total * (centre_x**2 + centre_y**2)
    about_modules = inertia
    for x, y, weight in sums:
        about_modules -= (x * x + y * y) / max(weight, 1e-30)
    # Together the pulls cancel a fixed share of the pressure. More than all of it would collapse the drawing.
    unit = pressure / max(about_centre + cohesion * about_modules, 1e-30)
    for node in range(len(xy)):
        module, x, y = modules[node], xy[node, 0], xy[node, 1]
        share = 1 / sums[module, 2]
        field[node, 0] += unit * gravity * (centre_x - x + cohesion * (sums[module, 0] * share - x))
        field[node, 1] += unit * gravity * (centre_y - y + cohesion * (sums[module, 1] * share - y))
    return 1.5 * unit * (1 + cohesion)  # the half more stands for the stiffness of the repulsion
