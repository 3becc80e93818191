"""Modules: groups of nodes with more weight among them than chance gives (Blondel et al., 2008).

igraph has this method, but draws on one random generator for the whole process, so a seed could not make its
result repeatable beside other threads, and setting one would disturb the caller's own use of igraph.
"""

from __future__ import annotations

import numpy as np

from ...runtime.arrays import Array
from ...runtime.parallel.intrinsics import prefetch
from ...runtime.parallel.kernels import kernel
from ..adjacency import Adjacency
from .contraction import compact, contract

SUPERMODULE_RESOLUTION = 0.35  # relative to that of the modules

# Visits to a node in one pass. In a very large network, where they take longest, the later ones change little.
_MOST_VISITS, _FEWEST_VISITS, _AMPLE_NODES = 8.0, 2.5, 30_000
_AHEAD = 3


def find_modules(graph: Adjacency, rng: np.random.Generator, resolution: float = 1.0) -> Array:
    """Each node's module, numbered from 0. A higher resolution gives smaller modules."""
    return _louvain(graph, rng, resolution, _strengths(graph))[0]


def nested_modules(graph: Adjacency, rng: np.random.Generator, resolution: float, given: Array | None = None) -> Array:
    """Three columns: each node's module, its submodule within that, and the supermodule around it.

    A node whose ``given`` category is not negative has that for its module.
    """
    strength = _strengths(graph)
    modules, first_pass = _louvain(graph, rng, resolution, strength)
    if given is not None:
        modules = np.unique(np.where(given >= 0, given, -1 - modules), return_inverse=True)[1].astype(np.int32)
    count = int(modules.max()) + 1
    submodules = np.unique(first_pass.astype(np.int64) * count + modules, return_inverse=True)[1]
    between, own_strength = contract(graph, modules, count), np.bincount(modules, strength)
    above = _louvain(between, rng, resolution * SUPERMODULE_RESOLUTION, own_strength, absorb=False)[0]
    return np.column_stack([modules, submodules, above[modules]]).astype(np.int32)


def _strengths(graph: Adjacency) -> Array:
    sums = np.add.reduceat(np.append(graph.weights, np.float32(0)), graph.starts[:-1], dtype=np.float64)
    return np.where(graph.degrees > 0, sums, 0)


def _louvain(
    graph: Adjacency, rng: np.random.Generator, resolution: float, strength: Array, absorb: bool = True
) -> tuple[Array, Array]:
    """The modules, and the groups after the first pass."""
    original, passes = graph, [np.arange(graph.size, dtype=np.int32)]
    penalty = resolution / max(strength.sum(), 1e-300)
    visits = float(np.clip(_MOST_VISITS * (_AMPLE_NODES / max(graph.size, 1)) ** 0.35, _FEWEST_VISITS, _MOST_VISITS))
    while len(graph.neighbours):
        order = rng.permutation(graph.size).astype(np.int32)
        groups, count = compact(_moved(graph, strength, penalty, order, visits))
        if count == graph.size:
            break
        passes.append(groups[passes[-1]])
        graph, strength = contract(graph, groups, count), np.bincount(groups, strength)
    modules = passes[-1].copy()
    if absorb:
        _absorb_loners(original.starts, original.neighbours, original.weights, modules, np.bincount(modules))
    return compact(modules)[0], passes[:2][-1]


def modularity(graph: Adjacency, modules: Array) -> float:
    """The share of the weight that lies within modules, less what chance would put there."""
    owners, weights = modules[graph.owners], graph.weights / graph.weights.sum(dtype=np.float64)
    return float(weights[owners == modules[graph.neighbours]].sum() - (np.bincount(owners, weights) ** 2).sum())


@kernel
def _absorb_loners(starts: Array, neighbours: Array, weights: Array, modules: Array, sizes: Array) -> None:
    """Above resolution 1, even a star's leaves may be left alone. Each joins its closest neighbour."""
    for node in range(len(modules)):
        if sizes[modules[node]] == 1 and starts[node] < starts[node + 1]:
            closest = starts[node]
            for slot in range(starts[node], starts[node + 1]):
                closest = slot if weights[slot] > weights[closest] else closest
            sizes[modules[node]] -= 1
            modules[node] = modules[neighbours[closest]]
            sizes[modules[node]] += 1


def _moved(graph: Adjacency, strength: Array, penalty: float, queue: Array, visits: float) -> Array:
    """Each node's group. The arrays are made here: a kernel takes a while to compile each way of making one."""
    groups, touched = np.arange(graph.size, dtype=np.int32), np.empty(graph.size + 1, np.int32)
    # A group's links to the node at hand, beside its strength: the two are always read together.
    about = np.column_stack([np.zeros(graph.size), strength])
    work = groups, about, touched, np.ones(graph.size, bool)
    _move_nodes(graph.starts, graph.neighbours, graph.weights, strength, penalty, queue, visits, *work)
    return groups


@kernel
def _move_nodes(
    starts: Array,
    neighbours: Array,
    weights: Array,
    strength: Array,
    penalty: float,
    queue: Array,
    visits: float,
    groups: Array,
    about: Array,
    touched: Array,
    queued: Array,
) -> None:
    """Move nodes to the neighbouring group that gains most modularity, revisiting only around a move."""
    size = len(queue)
    head, tail = 0, size
    while head < tail and head < visits * size:
        if size > _AMPLE_NODES:
            prefetch(starts, queue[(head + 4 * _AHEAD) % size])
            soon = queue[(head + 3 * _AHEAD) % size]
            prefetch(neighbours, starts[soon])
            prefetch(weights, starts[soon])
            prefetch(strength, soon)
            prefetch(groups, soon)
            soon = queue[(head + 2 * _AHEAD) % size]
            for slot in range(starts[soon], min(starts[soon + 1], starts[soon] + 32)):
                prefetch(groups, neighbours[slot])
            soon = queue[(head + _AHEAD) % size]
            for slot in range(starts[soon], min(starts[soon + 1], starts[soon] + 32)):
                prefetch(about, 2 * groups[neighbours[slot]])
        node = queue[head % size]
        head += 1
        queued[node] = False
        count = 0
        for entry in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
            near = np.uint32(groups[np.uint32(neighbours[entry])])
            touched[count] = near
            count += (about[near, 0] == 0) & (weights[entry] > 0)
            about[near, 0] += weights[entry]
        home = best = groups[node]
        about[home, 1] -= strength[node]
        best_gain = about[home, 0] - penalty * strength[node] * about[home, 1]
        for group in touched[:count]:
            gain = about[group, 0] - penalty * strength[node] * about[group, 1]
            if gain > best_gain:
                best, best_gain = group, gain
            about[group, 0] = 0
        groups[node] = best
        about[best, 1] += strength[node]
        if best != home:
            for other in neighbours[starts[node] : starts[node + 1]]:
                if not queued[other] and groups[other] != best:
                    queue[tail % size], queued[other] = other, True
                    tail += 1
