"""Merging groups of nodes into single nodes."""

from __future__ import annotations

import numpy as np

from .adjacency import Adjacency
from .columns import Array
from .kernels import kernel


def compact(labels: Array) -> tuple[Array, int]:
    """Renumber labels from 0, in their order, and count them."""
    used = np.zeros(len(labels), np.int32)
    used[labels] = 1
    number = used.cumsum(dtype=np.int32)
    return number[labels] - np.int32(1), int(number[-1])


def contract(graph: Adjacency, groups: Array, count: int) -> Adjacency:
    """The graph of the groups, without the edges inside them."""
    return Adjacency(*_contract(graph.starts, graph.neighbours, graph.weights, groups, count))


@kernel
def _contract(
    starts: Array, neighbours: Array, weights: Array, groups: Array, count: int
) -> tuple[Array, Array, Array]:
    first_member, next_member = np.full(count, -1), np.empty(len(groups), np.int64)
    for node in range(len(groups)):
        next_member[node], first_member[groups[node]] = first_member[groups[node]], node
    new_starts = np.zeros(count + 1, np.int64)
    new_neighbours, new_weights = np.empty(len(neighbours), np.int32), np.empty(len(neighbours), np.float32)
    slot_of = np.full(count, -1)
    filled = 0
    for group in range(count):
        node = first_member[group]
        while node >= 0:
            for slot in range(starts[node], starts[node + 1]):
                other = groups[neighbours[slot]]
                if other == group:
                    continue
                if slot_of[other] < new_starts[group]:
                    slot_of[other], new_neighbours[filled], new_weights[filled] = filled, other, 0
                    filled += 1
                new_weights[slot_of[other]] += weights[slot]
            node = next_member[node]
        new_starts[group + 1] = filled
    return new_starts, new_neighbours[:filled].copy(), new_weights[:filled].copy()
