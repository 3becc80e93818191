"""Hop counts between nodes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .adjacency import Adjacency
from .columns import Array
from .kernels import kernel

# How many edges the searches for a diameter may cross in all: about a second's work.
SEARCH_BUDGET = 500_000_000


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


@kernel
def first_reachable(starts: Array, neighbours: Array) -> Array:
    """For each node, the first node of its component: by union-find, which reads the edges in their order."""
    roots = np.arange(len(starts) - 1).astype(np.int32)
    for node in range(len(roots)):
        own = node
        for other in neighbours[starts[node] : starts[node + 1]]:
            if other < node:
                while roots[other] != other:
                    roots[other] = roots[roots[other]]
                    other = roots[other]
                roots[max(own, other)] = min(own, other)
                own = min(own, other)
    for node in range(len(roots)):
        roots[node] = roots[roots[node]]
    return roots


@kernel
def summed_hops(starts: Array, neighbours: Array, origins: Array) -> Array:
    """Each node's distances to the origins that reach it, added up. One search serves 64 origins, a bit each."""
    size, none, one = len(starts) - 1, np.uint64(0), np.uint64(1)
    total = np.zeros(size, np.int64)
    seen, fresh, arriving = np.zeros(size, np.uint64), np.zeros(size, np.uint64), np.zeros(size, np.uint64)
    front, next_front = np.empty(size, np.int32), np.empty(size, np.int32)
    for first in range(0, len(origins), 64):
        seen[:] = none
        count, hops = min(64, len(origins) - first), 0
        for bit in range(count):
            front[bit] = origins[first + bit]
            seen[front[bit]] = fresh[front[bit]] = one << np.uint64(bit)
        while count:
            reached, hops = 0, hops + 1
            for node in front[:count]:
                for other in neighbours[starts[node] : starts[node + 1]]:
                    new = fresh[node] & ~seen[other]
                    if new and not arriving[other]:
                        next_front[reached] = other
                        reached += 1
                    arriving[other] |= new
                    seen[other] |= new
            for node in next_front[:reached]:
                bits = fresh[node] = arriving[node]
                arriving[node] = none
                while bits:
                    total[node] += hops
                    bits &= bits - one
            front, next_front, count = next_front, front, reached
    return total
