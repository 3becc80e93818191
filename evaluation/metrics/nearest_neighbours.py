"""Figures from which nodes are nearest to each other in a drawing. They take no notice of edges."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ...runtime.arrays import Array

NEIGHBOURS = 5
STABLE_NEIGHBOURS = 10
MOST_NODES = 5_000
CHANCE_PAIRS = 20_000


def neighbour_similarity(xy: Array, genes: Array, similarity: Callable[[Array, Array], Array]) -> tuple[float, float]:
    """The mean similarity of annotated nodes to their five nearest annotated nodes, and that of random pairs."""
    xy, genes = xy[genes >= 0], genes[genes >= 0]
    count = len(genes)
    if count <= NEIGHBOURS + 1:
        return math.nan, math.nan
    nodes = sampled_nodes(count)
    nearest = nearest_others(xy, nodes, NEIGHBOURS)
    first, second = np.triu_indices(count, 1) if count * (count - 1) <= 2 * CHANCE_PAIRS else _random_pairs(count)
    near = similarity(genes[np.repeat(nodes, NEIGHBOURS)], genes[nearest.ravel()])
    return float(near.mean()), float(similarity(genes[first], genes[second]).mean())


def stability(first: Array, second: Array) -> float:
    """The share of each node's ten nearest nodes that two drawings agree on. 1 is the same drawing."""
    placed = np.isfinite(first).all(axis=1) & np.isfinite(second).all(axis=1)
    count = min(STABLE_NEIGHBOURS, int(placed.sum()) // 3)
    if not count:
        return math.nan
    one, other = (nearest_others(xy[placed], sampled_nodes(int(placed.sum())), count) for xy in (first, second))
    return float((one[:, :, None] == other[:, None, :]).any(axis=2).mean())


def _random_pairs(count: int) -> tuple[Array, Array]:
    rng = np.random.default_rng(0)
    first = rng.integers(count, size=CHANCE_PAIRS)
    return first, (first + rng.integers(1, count, CHANCE_PAIRS)) % count


def sampled_nodes(count: int) -> Array:
    """All of them, or a fixed sample of ``MOST_NODES``."""
    return np.sort(np.random.default_rng(0).choice(count, min(count, MOST_NODES), replace=False))


def nearest_others(xy: Array, nodes: Array, count: int) -> Array:
    """For each of these nodes, the others that are nearest to it, in order."""
    from sklearn.neighbors import KDTree

    # Ties must not go by the order of the file, which often follows the biology.
    xy = xy - xy.mean(axis=0)
    xy = xy + np.random.default_rng(1).normal(scale=1e-9 * (np.ptp(xy) or 1), size=xy.shape)
    return np.asarray(KDTree(xy).query(xy[nodes], count + 1, return_distance=False)[:, 1:])
