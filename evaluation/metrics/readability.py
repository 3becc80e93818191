"""Figures that say whether a drawing can be read. None changes under shift, mirroring or scaling."""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial import KDTree

from ...networks import Adjacency
from ...networks.algorithms.distances import ORIGINS_AT_ONCE, advance, start_search
from ...runtime.arrays import Array
from ...runtime.parallel.kernels import kernel
from ...runtime.parallel.thread_pool import in_parallel
from .go_score import TIE_TOLERANCE

EXACT_STRESS_NODES = 20_000
STRESS_SAMPLE = 1024
CROWDING_SHARE = 0.2


def crowding(xy: Array) -> float:
    """The share of nodes nearer to another than 0.2 x the longer side of the drawing / sqrt(n). 0 is best."""
    if len(xy) < 2:
        return 0.0
    spots, counts = np.unique(xy, axis=0, return_counts=True)
    limit = CROWDING_SHARE * np.ptp(xy, axis=0).max() / math.sqrt(len(xy))
    nearest = KDTree(spots).query(spots, k=2)[0][:, 1]
    return float(counts[(counts > 1) | (nearest < limit)].sum() / len(xy))


def neighbourhood(graph: Adjacency, xy: Array) -> float:
    """How far a node's d neighbours are its d nearest nodes (Jaccard), over linked nodes. 1 is best."""
    degrees = graph.degrees
    if not degrees.any():
        return math.nan
    tree = KDTree(xy)
    last_in, first_out = np.zeros(graph.size), np.zeros(graph.size)
    for degree in np.unique(degrees[degrees > 0]):
        nodes = np.flatnonzero(degrees == degree)
        last_in[nodes], first_out[nodes] = tree.query(xy[nodes], k=[degree + 1, degree + 2])[0].T
    owners = graph.owners
    reach = last_in * (1 + TIE_TOLERANCE)
    within = np.hypot(*(xy[owners] - xy[graph.neighbours]).T) <= reach[owners]
    shared = np.bincount(owners, within, minlength=graph.size)
    for node in np.flatnonzero((first_out <= reach) & (shared > 0)):
        shared[node] = _shared_with_ties(graph, tree, int(node), last_in[node])
    linked = degrees > 0
    return float(np.mean(shared[linked] / (2 * degrees[linked] - shared[linked])))


def stress(graph: Adjacency, xy: Array) -> float:
    """How badly drawn distances match hop counts, at the best scale. 0 is best.

    Beyond ``EXACT_STRESS_NODES`` nodes, only the distances from a fixed sample of nodes are used.
    """
    origins = np.arange(graph.size)
    if graph.size > EXACT_STRESS_NODES:
        origins = np.sort(np.random.default_rng(0).choice(origins, STRESS_SAMPLE, replace=False))
    sums = np.zeros((math.ceil(len(origins) / ORIGINS_AT_ONCE), 3))
    points = np.array(xy, np.float64)
    in_parallel(_sum_ratios, len(sums), origins, graph.starts, graph.neighbours, points, sums, grain=2)
    pairs, total, total_of_squares = sums.sum(axis=0)
    if not pairs:
        return math.nan
    return max(0.0, float(1 - total**2 / (pairs * total_of_squares))) if total_of_squares else 1.0


def length_variation(lengths: Array) -> float:
    """The standard deviation of the edges' lengths over their mean. 0 is the most even."""
    return float(lengths.std() / lengths.mean()) if lengths.any() else math.nan


def _shared_with_ties(graph: Adjacency, tree: KDTree, node: int, radius: float) -> int:
    """Where several nodes lie at the last distance that counts, the earlier ones are the nearer."""
    near = np.array(tree.query_ball_point(tree.data[node], radius * (1 + TIE_TOLERANCE), return_sorted=True))
    near = near[near != node]
    tied = np.hypot(*(tree.data[near] - tree.data[node]).T) >= radius * (1 - TIE_TOLERANCE)
    nearest = near[np.argsort(tied, kind="stable")[: graph.degrees[node]]]
    return int(np.isin(graph.neighbours[graph.starts[node] : graph.starts[node + 1]], nearest).sum())


@kernel
def _sum_ratios(
    first: int, stop: int, origins: Array, starts: Array, neighbours: Array, xy: Array, sums: Array
) -> None:
    """For each batch of origins, sum 1, q and q squared over the nodes that they reach, for q = distance / hops."""
    for batch in range(first, stop):
        members = origins[batch * ORIGINS_AT_ONCE : (batch + 1) * ORIGINS_AT_ONCE]
        search, width, hops = start_search(len(starts) - 1, members), len(members), 0
        pairs = total = total_of_squares = 0.0
        while width:
            width, hops = advance(search, width, starts, neighbours), hops + 1
            for node in search.front[:width]:
                bits = search.fresh[node]
                while bits:
                    rest = bits & (bits - np.uint64(1))
                    origin = members[math.frexp(float(bits ^ rest))[1] - 1]
                    squared = ((xy[node, 0] - xy[origin, 0]) ** 2 + (xy[node, 1] - xy[origin, 1]) ** 2) / hops**2
                    pairs += 1
                    total += math.sqrt(squared)
                    total_of_squares += squared
                    bits = rest
        sums[batch, 0], sums[batch, 1], sums[batch, 2] = pairs, total, total_of_squares
