"""Counting the neighbours that an edge's two ends share, in time that hubs cannot blow up."""

from __future__ import annotations

import numpy as np

from ...runtime.arrays import Array
from ...runtime.parallel.intrinsics import prefetch
from ...runtime.parallel.kernels import kernel
from ...runtime.parallel.thread_pool import in_parallel
from ..adjacency import Adjacency


def shared_neighbours(graph: Adjacency, worth: Array | None = None) -> Array:
    """For each entry of ``graph.neighbours``, sum the ``worth`` (default 1) of the ends' common neighbours."""
    worth = np.ones(graph.size, np.float32) if worth is None else worth.astype(np.float32)
    shared = np.zeros(len(graph.neighbours), np.float32)
    # Hubs often come first in a file, so the rows are dealt out in turn rather than in blocks.
    hands = 1 + min(len(shared) // 10_000, 15)
    in_parallel(_sum_at_larger_ends, hands, hands, graph.starts, graph.neighbours, worth, shared, grain=1)
    _copy_to_other_ends(graph.starts, graph.neighbours, shared)
    return shared


def clustering(graph: Adjacency) -> Array:
    """Each node's clustering coefficient: the share of its neighbours' pairs that are linked."""
    closed = np.bincount(graph.owners, shared_neighbours(graph), minlength=graph.size)
    return closed / np.maximum(graph.degrees * (graph.degrees - 1), 1)


@kernel
def _copy_to_other_ends(starts: Array, neighbours: Array, shared: Array) -> None:
    """Copy each edge's sum to its entry in the other end's row. Rows must be sorted."""
    cursor = starts[:-1].copy()
    for slot in range(len(neighbours)):
        if shared[slot] > 0:
            shared[cursor[neighbours[slot]]] = shared[slot]
        cursor[neighbours[slot]] += 1


@kernel
def _sum_at_larger_ends(
    first: int, stop: int, hands: int, starts: Array, neighbours: Array, worth: Array, shared: Array
) -> None:
    """Mark the neighbours of an edge's larger end, and scan only those of its smaller end."""
    size = len(starts) - 1
    marked = np.zeros(size, np.float32)
    for hand in range(first, stop):
        for node in range(hand, size, hands):
            degree = starts[node + 1] - starts[node]
            for slot in range(starts[node], starts[node + 1]):
                marked[neighbours[slot]] = worth[neighbours[slot]]
                prefetch(neighbours, starts[neighbours[slot]])
            for slot in range(starts[node], starts[node + 1]):
                other = neighbours[slot]
                other_degree = starts[other + 1] - starts[other]
                if other_degree < degree or (other_degree == degree and other < node):
                    total = np.float32(0)
                    for far in range(starts[other], starts[other + 1]):
                        total += marked[neighbours[far]]
                    shared[slot] = total
            for slot in range(starts[node], starts[node + 1]):
                marked[neighbours[slot]] = 0
