"""Springs along edges."""

from __future__ import annotations

import numpy as np

from ....networks import Adjacency
from ....runtime.arrays import Array
from ....runtime.parallel.kernels import kernel, vector_kernel
from ....runtime.parallel.thread_pool import in_parallel

AMPLE_NODES = 20_000


def fewer_if_large(rounds: int, size: int) -> int:
    """A large level starts nearer to its end, and no picture shows its last fine moves."""
    return max(min(rounds, 4), round(rounds * min(1.0, (AMPLE_NODES / size) ** 0.2)))


def rows_per_thread(graph: Adjacency) -> int:
    """How many nodes have enough edges among them to be worth a thread."""
    return 1 + 12_000 * graph.size // (len(graph.neighbours) + 5 * graph.size)


def even_rows(graph: Adjacency, parts: int) -> Array:
    """Where to cut the nodes into parts of equal work."""
    if parts == 1:
        return np.array([0, graph.size], np.int64)
    work = graph.starts + 5 * np.arange(graph.size + 1)
    return np.searchsorted(work, work[-1] * np.arange(parts + 1) // parts).astype(np.int64)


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


def edge_lengths(graph: Adjacency, xy: Array) -> Array:
    """The drawn length of each entry of ``neighbours``."""
    lengths = np.empty(len(graph.neighbours), np.float32)
    in_parallel(_lengths, graph.size, graph.starts, graph.neighbours, xy, lengths, grain=rows_per_thread(graph))
    return lengths


@kernel
def _lengths(first: int, stop: int, starts: Array, neighbours: Array, xy: Array, lengths: Array) -> None:
    for node in range(first, stop):
        for slot in range(starts[node], starts[node + 1]):
            dx, dy = xy[neighbours[slot], 0] - xy[node, 0], xy[neighbours[slot], 1] - xy[node, 1]
            lengths[slot] = np.sqrt(dx * dx + dy * dy)


@vector_kernel
def sum_springs(
    first: int, stop: int, starts: Array, neighbours: Array, weights: Array, xy: Array, sums: Array
) -> None:
    """For each node, its springs' force along x and y, and their stiffness."""
    # Unsigned indices spare numba its test for negative ones.
    for node in range(np.uint64(first), np.uint64(stop)):
        x, y = xy[node, 0], xy[node, 1]
        force_x = force_y = stiffness = np.float32(0)
        for slot in range(np.uint64(starts[node]), np.uint64(starts[node + np.uint64(1)])):
            other = np.uint32(neighbours[slot])
            dx, dy = xy[other, 0] - x, xy[other, 1] - y
            pull = weights[slot] * np.sqrt(dx * dx + dy * dy)
            force_x += pull * dx
            force_y += pull * dy
            stiffness += pull
        sums[node, 0], sums[node, 1], sums[node, 2] = force_x, force_y, stiffness + stiffness
