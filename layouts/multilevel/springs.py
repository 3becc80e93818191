"""Springs along edges, and one round of movement under all forces."""

from __future__ import annotations

import numpy as np

from ...networks import Adjacency
from ...networks.columns import Array
from ...networks.kernels import in_parallel, kernel, vector_kernel

AMPLE_NODES = 20_000


class Motion:
    """Nodes that move under springs of force ``weight x length squared``, and a field from outside.

    A step is the force times ``agility`` over the node's own stiffness, as in Newton's method, so stiff and
    slack parts settle together. It is cut to the round's ``limit``.
    """

    def __init__(self, graph: Adjacency, xy: Array, momentum: float, agility: float) -> None:
        self.xy = np.array(xy, np.float32, order="C")
        self.velocity = np.zeros_like(self.xy)
        self._next = np.empty_like(self.xy)
        self._constants = (
            graph.starts,
            graph.neighbours,
            graph.weights,
            np.float32(momentum),
            np.float32(agility),
        )
        self._grain = rows_per_thread(graph)

    def step(self, field: Array, charge: Array, field_stiffness: float, limit: float) -> None:
        """Move every node once. ``field`` and its stiffness are per unit of ``charge``."""
        changing = (
            field,
            charge,
            np.float32(field_stiffness),
            np.float32(limit),
            self.xy,
            self.velocity,
            self._next,
        )
        in_parallel(_move, len(self.xy), *self._constants, *changing, grain=self._grain)
        self.xy, self._next = self._next, self.xy


def fewer_if_large(rounds: int, size: int) -> int:
    """A large level starts nearer to its end, and no picture shows its last fine moves."""
    return max(min(rounds, 4), round(rounds * min(1.0, (AMPLE_NODES / size) ** 0.2)))


def rows_per_thread(graph: Adjacency) -> int:
    """How many nodes have enough edges among them to be worth a thread."""
    return 1 + 12_000 * graph.size // (len(graph.neighbours) + 5 * graph.size)


def total_tension(graph: Adjacency, xy: Array) -> float:
    """The sum over the edges of force x length."""
    own = np.empty(graph.size)
    in_parallel(
        _tensions, graph.size, graph.starts, graph.neighbours, graph.weights, xy, own, grain=rows_per_thread(graph)
    )
    return float(own.sum() / 2)


@vector_kernel
def _tensions(first: int, stop: int, starts: Array, neighbours: Array, weights: Array, xy: Array, own: Array) -> None:
    for node in range(first, stop):
        total = 0.0
        for slot in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
            other = np.uint32(neighbours[slot])
            squared = np.float64(xy[other, 0] - xy[node, 0]) ** 2 + np.float64(xy[other, 1] - xy[node, 1]) ** 2
            total += weights[slot] * squared * np.sqrt(squared)
        own[node] = total


@kernel
def edge_lengths(starts: Array, neighbours: Array, xy: Array) -> Array:
    """The drawn length of each entry of ``neighbours``."""
    lengths = np.empty(len(neighbours), np.float32)
    for node in range(len(xy)):
        for slot in range(starts[node], starts[node + 1]):
            dx, dy = xy[neighbours[slot], 0] - xy[node, 0], xy[neighbours[slot], 1] - xy[node, 1]
            lengths[slot] = np.sqrt(dx * dx + dy * dy)
    return lengths


@vector_kernel
def _move(
    first: int,
    stop: int,
    starts: Array,
    neighbours: Array,
    weights: Array,
    momentum: float,
    agility: float,
    field: Array,
    charge: Array,
    field_stiffness: float,
    limit: float,
    xy: Array,
    velocity: Array,
    moved: Array,
) -> None:
    tiny = np.float32(1e-20)
    for node in range(first, stop):
        x, y = xy[node, 0], xy[node, 1]
        force_x, force_y = charge[node] * field[node, 0], charge[node] * field[node, 1]
        stiffness = charge[node] * field_stiffness + tiny
        # Unsigned indices spare numba its test for negative ones.
        for slot in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
            other = np.uint32(neighbours[slot])
            dx, dy = xy[other, 0] - x, xy[other, 1] - y
            pull = weights[slot] * np.sqrt(dx * dx + dy * dy)
            force_x += pull * dx
            force_y += pull * dy
            stiffness += pull + pull
        force = np.float32(np.sqrt(np.float64(force_x) ** 2 + np.float64(force_y) ** 2)) + tiny
        share = min(agility / stiffness, limit / force)
        velocity[node, 0] = momentum * velocity[node, 0] + share * force_x
        velocity[node, 1] = momentum * velocity[node, 1] + share * force_y
        moved[node, 0], moved[node, 1] = x + velocity[node, 0], y + velocity[node, 1]
