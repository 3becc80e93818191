"""Coarsening: merging nodes into metanodes, level by level, down to two."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...networks import Adjacency
from ...networks.algorithms.contraction import compact, contract
from ...runtime.arrays import Array
from ...runtime.parallel.intrinsics import prefetch
from ...runtime.parallel.kernels import kernel

# A plain matching that leaves more than this share of the nodes has met a star.
STALLED = 0.75
JOINING_MERIT = 0.25
# Joining within modules is over when it would leave this share of the nodes.
_MODULES_ARE_WHOLE = 0.85


@dataclass(frozen=True, eq=False)
class Level:
    """A graph of metanodes, whose edge weights are the sums of the original edges' weights.

    ``mass`` counts the original nodes in each metanode and ``charge`` sums their repulsion. ``modules`` gives
    the module of the member that leads it.
    """

    graph: Adjacency
    mass: Array
    charge: Array
    modules: Array

    @classmethod
    def finest(cls, graph: Adjacency, charge: Array | None = None, modules: Array | None = None) -> Level:
        ones = np.ones(graph.size, np.float32)
        charge = ones if charge is None else charge.astype(np.float32)
        return cls(graph, ones, charge, np.zeros(graph.size, np.int32) if modules is None else modules)


# Gives each node the node that leads its group.
Grouping = Callable[[Level, np.random.Generator], Array]


def hierarchy(finest: Level, grouping: Grouping, rng: np.random.Generator) -> tuple[list[Level], list[Array]]:
    """The levels of a connected graph, finest first, and for each but the last its nodes' metanodes."""
    levels, parents = [finest], []
    while (level := levels[-1]).graph.size > 2:
        leaders = grouping(level, rng)
        groups, count = compact(leaders)
        if count == 1:
            break
        mass, charge = (np.bincount(groups, values).astype(np.float32) for values in (level.mass, level.charge))
        modules = np.empty(count, np.int32)
        modules[groups] = level.modules[leaders]
        parents.append(groups)
        levels.append(Level(contract(level.graph, groups, count), mass, charge, modules))
    return levels, parents


def match_lightest(level: Level, rng: np.random.Generator, by_degree: bool) -> Array:
    """Walshaw's matching: in random order, pair each node with its lightest free neighbour."""
    graph = level.graph
    order = rng.permutation(graph.size)
    weight = level.mass.astype(np.float64) * (graph.degrees if by_degree else 1)
    partners = _match_lightest(graph.starts, graph.neighbours, weight, order)
    if np.count_nonzero(partners < 0) > (2 * STALLED - 1) * graph.size:
        _match_siblings(graph.starts, graph.neighbours, order, partners)
    own = np.arange(graph.size)
    return np.where(partners < 0, own, np.minimum(own, partners))


def join_strongest(level: Level, rng: np.random.Generator, by_module: bool = False) -> Array:
    """In random order, each free node joins the neighbour, or neighbouring group, of most weight per mass.

    ``by_module``, nodes join only within their module until that is nearly one node, so that it moves as a unit.
    """
    graph, order = level.graph, rng.permutation(level.graph.size)
    arguments = (graph.starts, graph.neighbours, graph.weights, level.mass, order)
    if by_module:
        leaders = _join_strongest(*arguments, level.modules)
        if np.count_nonzero(leaders == np.arange(graph.size)) < _MODULES_ARE_WHOLE * graph.size:
            return leaders
    return _join_strongest(*arguments, np.zeros(graph.size, np.int32))


@kernel
def _match_lightest(starts: Array, neighbours: Array, weight: Array, order: Array) -> Array:
    partners = np.full(len(order), -1)
    for node in order:
        if partners[node] >= 0:
            continue
        best = -1
        for other in neighbours[starts[node] : starts[node + 1]]:
            if partners[other] < 0 and (best < 0 or weight[other] < weight[best]):
                best = other
        if best >= 0:
            partners[node], partners[best] = best, node
    return partners


@kernel
def _match_siblings(starts: Array, neighbours: Array, order: Array, partners: Array) -> None:
    """Pair free nodes that share a neighbour. Without this a star of n nodes needs n levels."""
    for hub in order:
        waiting = -1
        for other in neighbours[starts[hub] : starts[hub + 1]]:
            if partners[other] < 0:
                if waiting >= 0:
                    partners[other], partners[waiting] = waiting, other
                waiting = other if waiting < 0 else -1


@kernel
def _join_strongest(
    starts: Array, neighbours: Array, weights: Array, mass: Array, order: Array, modules: Array
) -> Array:
    leaders = np.full(len(order), -1, np.int32)
    group_mass = np.zeros(len(order), np.float32)
    for place, node in enumerate(order):
        prefetch(starts, order[min(place + 12, len(order) - 1)])
        soon = starts[order[min(place + 4, len(order) - 1)]]
        prefetch(neighbours, soon)
        prefetch(weights, soon)
        if leaders[node] >= 0:
            continue
        best, best_merit = node, -1.0
        for slot in range(starts[node], starts[node + 1]):
            other = neighbours[slot]
            if modules[other] != modules[node]:
                continue
            if leaders[other] < 0:
                merit = weights[slot] / mass[other]
            else:
                merit = JOINING_MERIT * weights[slot] / group_mass[leaders[other]]
            if merit > best_merit:
                best, best_merit = other, merit
        if leaders[best] < 0:
            leaders[best], group_mass[best] = best, mass[best]
        leaders[node] = leaders[best]
        group_mass[leaders[best]] += mass[node]
    return leaders
