"""Linear pulls to the centre of the drawing, and to that of each module."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ....runtime.arrays import Array
from ....runtime.parallel.kernels import kernel


class Pulls(NamedTuple):
    """The two pulls on a node add up to one, toward its module's target. ``rates`` are its strength and stiffness."""

    modules: Array
    pressure: float
    gravity: float
    cohesion: float
    targets: Array
    rates: Array


def pulls_on(modules: Array, pressure: float = 0.0, gravity: float = 0.0, cohesion: float = 0.0) -> Pulls:
    """Pulls that cancel the share ``gravity`` of an outward ``pressure``. ``cohesion`` is relative to gravity."""
    targets = np.zeros((modules.max() + 1, 2), np.float32)
    return Pulls(modules, float(pressure), float(gravity), float(cohesion), targets, np.zeros(2, np.float32))


@kernel
def find_centres(pulls: Pulls, xy: Array, charge: Array) -> None:
    """Set the targets and the rates for these positions."""
    modules, pressure, gravity, cohesion, targets, rates = pulls
    sums = np.zeros((len(targets), 3))
    total = centre_x = centre_y = inertia = 0.0
    for node in range(len(xy)):
        weight, x, y = np.float64(charge[node]), np.float64(xy[node, 0]), np.float64(xy[node, 1])
        own = np.uint32(modules[node])
        sums[own, 0] += weight * x
        sums[own, 1] += weight * y
        sums[own, 2] += weight
        total, centre_x, centre_y = total + weight, centre_x + weight * x, centre_y + weight * y
        inertia += weight * (x * x + y * y)
    centre_x, centre_y = centre_x / total, centre_y / total
    about_centre, about_modules = inertia - total * (centre_x**2 + centre_y**2), inertia
    for module in range(len(targets)):
        x, y, weight = sums[module, 0], sums[module, 1], np.maximum(sums[module, 2], 1e-30)
        about_modules -= (x * x + y * y) / weight
        targets[module, 0] = (centre_x + cohesion * x / weight) / (1 + cohesion)
        targets[module, 1] = (centre_y + cohesion * y / weight) / (1 + cohesion)
    # Together the pulls cancel a fixed share of the pressure. More than all of it would collapse the drawing.
    unit = (1 + cohesion) * pressure / max(about_centre + cohesion * about_modules, 1e-30)
    rates[0], rates[1] = gravity * unit, 1.5 * unit  # the half more stands for the stiffness of the repulsion
