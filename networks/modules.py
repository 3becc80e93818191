"""Modules: groups of nodes with more weight among them than chance gives (Blondel et al., 2008).

igraph has this method, but draws on one random generator for the whole process, so a seed could not make its
result repeatable beside other threads, and setting one would disturb the caller's own use of igraph.
"""

from __future__ import annotations

import numpy as np

from .adjacency import Adjacency
from .columns import Array
from .contraction import compact, contract
from .kernels import kernel

_MAX_VISITS_PER_NODE = 8


def find_modules(graph: Adjacency, rng: np.random.Generator, resolution: float = 1.0) -> Array:
    """Each node's module, numbered from 0. A higher resolution gives smaller modules."""
    original, modules = graph, np.arange(graph.size, dtype=np.int32)
    strength: Array = np.bincount(graph.owners, graph.weights, minlength=graph.size).astype(np.float64)
    penalty = resolution / max(strength.sum(), 1e-300)
    while len(graph.neighbours):
        order = rng.permutation(graph.size)
        groups, count = compact(_move_nodes(graph.starts, graph.neighbours, graph.weights, strength, penalty, order))
        if count == graph.size:
            break
        modules, graph, strength = (
            groups[modules],
            contract(graph, groups, count),
            np.bincount(groups, strength),
        )
    _absorb_loners(original.starts, original.neighbours, original.weights, modules, np.bincount(modules))
    return compact(modules)[0]


def modularity(graph: Adjacency, modules: Array) -> float:
    """The share of the weight that lies within modules, less what chance would put there."""
    owners, weights = modules[graph.owners], graph.weights / graph.weights.sum(dtype=np.float64)
    return float(weights[owners == modules[graph.neighbours]].sum() - (np.bincount(owners, weights) ** 2).sum())


@kernel
def _absorb_loners(starts: Array, neighbours: Array, weights: Array, modules: Array, sizes: Array) -> None:
    """Above resolution 1, even a star's leaves may be left alone. Each joins its closest neighbour."""
    for node in range(len(modules)):
        if sizes[modules[node]] == 1 and starts[node] < starts[node + 1]:
            closest = neighbours[starts[node] + weights[starts[node] : starts[node + 1]].argmax()]
            sizes[modules[node]] -= 1
            modules[node] = modules[closest]
            sizes[modules[node]] += 1


@kernel
def _move_nodes(
    starts: Array, neighbours: Array, weights: Array, strength: Array, penalty: float, queue: Array
) -> Array:
    """Move nodes to the neighbouring group that gains most modularity, revisiting only around a move."""
    size = len(queue)
    groups, group_strength = np.arange(size), strength.copy()
    links, touched = np.zeros(size), np.empty(size, np.int64)
    queued = np.ones(size, np.bool_)
    head, tail = 0, size
    while head < tail and head < _MAX_VISITS_PER_NODE * size:
        node = queue[head % size]
        head += 1
        queued[node] = False
        count = 0
        for slot in range(starts[node], starts[node + 1]):
            group = groups[neighbours[slot]]
            if links[group] == 0 and weights[slot] > 0:
                touched[count] = group
                count += 1
            links[group] += weights[slot]
        home = best = groups[node]
        group_strength[home] -= strength[node]
        best_gain = links[home] - penalty * strength[node] * group_strength[home]
        for group in touched[:count]:
            gain = links[group] - penalty * strength[node] * group_strength[group]
            if gain > best_gain:
                best, best_gain = group, gain
            links[group] = 0
        groups[node] = best
        group_strength[best] += strength[node]
        if best != home:
            for other in neighbours[starts[node] : starts[node + 1]]:
                if not queued[other] and groups[other] != best:
                    queue[tail % size], queued[other] = other, True
                    tail += 1
    return groups
