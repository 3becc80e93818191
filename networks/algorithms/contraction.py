"""Merging groups of nodes into single nodes."""

from __future__ import annotations

import numpy as np

from ...runtime.arrays import Array
from ...runtime.parallel.intrinsics import prefetch
from ...runtime.parallel.kernels import kernel
from ...runtime.parallel.thread_pool import in_parallel
from ..adjacency import Adjacency

_AHEAD = 4


def compact(labels: Array) -> tuple[Array, int]:
    """Renumber labels from 0, in their order, and count them."""
    used = np.zeros(len(labels), np.int32)
    used[labels] = 1
    number = used.cumsum(dtype=np.int32)
    return number[labels] - np.int32(1), int(number[-1])


def contract(graph: Adjacency, groups: Array, count: int) -> Adjacency:
    """The graph of the groups, without the edges inside them."""
    groups, size = np.ascontiguousarray(groups, np.int32), len(graph.neighbours)
    members, first_members, room = _by_group(graph.starts, groups, count)
    starts, spread = np.zeros(count + 1, np.int64), _entries(size)
    arguments = (graph.starts, graph.neighbours, graph.weights, groups, members, first_members, room, starts[1:])
    in_parallel(_merge_rows, count, *arguments, *spread, grain=1 + 15_000 * count // (size + 1))
    closed = _entries(starts.cumsum(out=starts)[-1])
    in_parallel(_close_up, count, room, *spread, starts, *closed, grain=1 + 100_000 * count // (size + 1))
    return Adjacency(starts, *closed)


def _entries(size: int) -> tuple[Array, Array]:
    """Room for neighbours and weights. Unlike a kernel, NumPy asks for huge pages, which are cheaper to touch."""
    return np.empty(size, np.int32), np.empty(size, np.float32)


@kernel
def _by_group(starts: Array, groups: Array, count: int) -> tuple[Array, Array, Array]:
    """The nodes group by group, where each group's begin, and where its row can begin however long it gets."""
    first_members, room = np.zeros(count + 2, np.int64), np.zeros(count + 1, np.int64)
    for node in range(len(groups)):
        first_members[groups[node] + 2] += 1
        room[groups[node] + 1] += starts[node + 1] - starts[node]
    for group in range(count):
        first_members[group + 2] += first_members[group + 1]
        room[group + 1] += room[group]
    members = np.empty(len(groups), np.int32)
    for node in range(len(groups)):
        members[first_members[groups[node] + 1]] = node
        first_members[groups[node] + 1] += 1
    return members, first_members, room


@kernel
def _merge_rows(
    first: int,
    stop: int,
    starts: Array,
    neighbours: Array,
    weights: Array,
    groups: Array,
    members: Array,
    first_members: Array,
    room: Array,
    lengths: Array,
    new_neighbours: Array,
    new_weights: Array,
) -> None:
    place_of, last = np.full(len(lengths), -1, np.int32), len(members) - 1
    for group in range(first, stop):
        row, filled = room[group], 0
        for member in range(first_members[group], first_members[group + 1]):
            prefetch(starts, members[min(member + 3 * _AHEAD, last)])
            soon = starts[members[min(member + _AHEAD, last)]]
            prefetch(neighbours, soon)
            prefetch(weights, soon)
            for slot in range(np.uint64(starts[members[member]]), np.uint64(starts[members[member] + 1])):
                other = np.uint32(groups[np.uint32(neighbours[slot])])
                if other == group:
                    continue
                if place_of[other] < 0:
                    place_of[other], new_neighbours[row + filled], new_weights[row + filled] = filled, other, 0
                    filled += 1
                new_weights[row + place_of[other]] += weights[slot]
        for other in new_neighbours[row : row + filled]:
            place_of[other] = -1
        lengths[group] = filled


@kernel
def _close_up(
    first: int,
    stop: int,
    room: Array,
    neighbours: Array,
    weights: Array,
    starts: Array,
    new_neighbours: Array,
    new_weights: Array,
) -> None:
    for group in range(first, stop):
        old, new = np.uint64(room[group]), np.uint64(starts[group])
        for step in range(np.uint64(starts[group + 1] - starts[group])):
            new_neighbours[new + step], new_weights[new + step] = neighbours[old + step], weights[old + step]
