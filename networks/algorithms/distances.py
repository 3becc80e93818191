"""Hop counts between nodes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...runtime.arrays import Array
from ...runtime.parallel.kernels import kernel
from ..adjacency import Adjacency

# How many edges the searches for a diameter may cross in all: about a second's work.
SEARCH_BUDGET = 500_000_000
ORIGINS_AT_ONCE = 64  # one bit of a machine word each


class Extent(NamedTuple):
    """Unless ``exact``, the true diameter may be larger and the true radius smaller."""

    diameter: int
    radius: int
    exact: bool


def extent(graph: Adjacency) -> Extent:
    """The largest and smallest eccentricity of a connected graph.

    Each search bounds every node's eccentricity, so few nodes need their own (Takes and Kosters, 2011).
    """
    if graph.size < 2:
        return Extent(0, 0, True)
    lower, upper = np.zeros(graph.size, np.int32), np.full(graph.size, graph.size, np.int32)
    preference = graph.degrees / (graph.degrees.max() + 1)
    for search in range(max(6, SEARCH_BUDGET // (len(graph.neighbours) + 20 * graph.size))):
        may_be_further, may_be_nearer = upper > lower.max(), lower < upper.min()
        if not may_be_further.any() and not may_be_nearer.any():
            return Extent(int(lower.max()), int(upper.min()), True)
        if may_be_nearer.any() and (search % 2 == 0 or not may_be_further.any()):
            origin = np.where(may_be_nearer, preference - lower, -np.inf).argmax()
        else:
            origin = np.where(may_be_further, preference + upper, -np.inf).argmax()
        hops = hops_from(graph.starts, graph.neighbours, int(origin))
        lower = np.maximum(lower, np.maximum(hops, hops.max() - hops))
        upper = np.minimum(upper, hops.max() + hops)
    return Extent(int(lower.max()), int(upper.min()), False)


@kernel
def hops_from(starts: Array, neighbours: Array, origin: int) -> Array:
    """Each node's distance from ``origin``; -1 if it cannot be reached."""
    hops, queue = np.full(len(starts) - 1, -1, np.int32), np.empty(len(starts) - 1, np.int32)
    hops[origin], queue[0] = 0, origin
    head, tail = 0, 1
    while head < tail:
        node = queue[head]
        head += 1
        for other in neighbours[starts[node] : starts[node + 1]]:
            if hops[other] < 0:
                hops[other], queue[tail] = hops[node] + 1, other
                tail += 1
    return hops


class Search(NamedTuple):
    """A breadth-first search from many origins at once. Each node has a word, with one bit for each origin."""

    seen: Array
    fresh: Array  # for a node of the front, the origins that have just reached it
    arriving: Array
    front: Array
    next_front: Array


@kernel
def start_search(size: int, origins: Array) -> Search:
    """The origins, which are distinct and at most ``ORIGINS_AT_ONCE``, are the first front."""
    seen, front = np.zeros(size, np.uint64), np.empty(size, np.int32)
    for bit, origin in enumerate(origins):
        front[bit], seen[origin] = origin, np.uint64(1) << np.uint64(bit)
    return Search(seen, seen.copy(), np.zeros(size, np.uint64), front, np.empty(size, np.int32))


@kernel
def advance(search: Search, width: int, starts: Array, neighbours: Array) -> int:
    """Move a front of ``width`` nodes one hop on, and return its new width."""
    seen, fresh, arriving, front, next_front = search
    reached = 0
    for node in front[:width]:
        for other in neighbours[starts[node] : starts[node + 1]]:
            new = fresh[node] & ~seen[other]
            if new:
                if not arriving[other]:
                    next_front[reached] = other
                    reached += 1
                arriving[other] |= new
                seen[other] |= new
    for place, node in enumerate(next_front[:reached]):
        front[place], fresh[node], arriving[node] = node, arriving[node], 0
    return reached


@kernel
def hop_totals(starts: Array, neighbours: Array, origins: Array) -> tuple[Array, Array, Array]:
    """For each node, the sum, the count and the largest of its distances from the other origins that reach it."""
    size = len(starts) - 1
    total, count, longest = np.zeros(size, np.int64), np.zeros(size, np.int64), np.zeros(size, np.int64)
    for first in range(0, len(origins), ORIGINS_AT_ONCE):
        batch = origins[first : first + ORIGINS_AT_ONCE]
        search, width, hops = start_search(size, batch), len(batch), 0
        while width:
            width, hops = advance(search, width, starts, neighbours), hops + 1
            for node in search.front[:width]:
                bits, longest[node] = search.fresh[node], max(longest[node], hops)
                while bits:
                    total[node] += hops
                    count[node] += 1
                    bits &= bits - np.uint64(1)
    return total, count, longest
