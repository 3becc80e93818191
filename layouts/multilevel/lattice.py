"""Drawing a grid or a ring from its hop counts: multidimensional scaling from a few pivots, then local repair.

Forces serve them badly: coarsening turns a narrow strip into a path, whose pieces then unfold with twists between them.
"""

from __future__ import annotations

import math

import numpy as np

from ...networks import Adjacency
from ...networks.algorithms.distances import hops_from
from ...runtime.arrays import Array
from ...scene.crossings import EXACT_EDGES
from .finish.rescale import finish
from .finish.untangle import crossing_count

PIVOTS = 48

_ROUNDS = 60
_HOLD = 1e-6  # on each node's last place, or the drawing as a whole could be anywhere


def lattice_drawing(graph: Adjacency) -> Array | None:
    """Positions as from ``finish``, or none unless the graph has a cycle and equal weights, and comes out flat."""
    edges = len(graph.neighbours) // 2
    if not graph.size <= edges <= min(3 * graph.size, EXACT_EDGES) or np.ptp(graph.weights):
        return None
    xy = _with_even_edges(graph, _main_axes(_hops_from_pivots(graph)))
    if crossing_count(graph, xy) > edges / 4:
        return None
    xy = finish(graph, _trued(graph, xy))
    return None if crossing_count(graph, xy) else xy


def _hops_from_pivots(graph: Adjacency) -> Array:
    """Each pivot is the node farthest from those before it."""
    rows, nearest = [], np.full(graph.size, graph.size)
    for _ in range(min(PIVOTS, graph.size)):
        rows.append(hops_from(graph.starts, graph.neighbours, int(nearest.argmax())))
        nearest = np.minimum(nearest, rows[-1])
    return np.array(rows)


def _main_axes(hops: Array) -> Array:
    squared = np.square(hops, dtype=np.float64)
    squared -= squared.mean(axis=0)
    squared -= squared.mean(axis=1, keepdims=True)
    # einsum, unlike a matrix product, sums in one order whatever the number of threads.
    vectors = np.linalg.eigh(np.einsum("pn,qn->pq", squared, squared))[1]
    return np.asarray(np.einsum("pa,pn->na", vectors[:, -2:], squared))


def _with_even_edges(graph: Adjacency, xy: Array) -> Array:
    """Stretch the two axes so that the edges' lengths are as near to 1 as they can be."""
    spans = np.square(xy[graph.owners] - xy[graph.neighbours])
    totals = spans.sum(axis=0) + 1e-12
    stretches = np.linalg.lstsq(spans / totals, np.ones(len(spans)), rcond=None)[0]
    return np.asarray(xy * np.sqrt(np.maximum(stretches, 0.1 * stretches.max()) / totals))


def _trued(graph: Adjacency, xy: Array) -> Array:
    """Stress majorisation over the pairs within two hops. Edges alone would let a square fold."""
    from scipy.sparse import csr_array, eye_array, triu
    from scipy.sparse.linalg import splu

    links = graph.with_weights(np.ones_like(graph.weights)).matrix()
    pairs = triu(links @ links - graph.size * links, 1).tocoo()  # negative for an edge, else the ways between the two
    wanted = np.select([pairs.data < 0, pairs.data > 1], [1, math.sqrt(2)], 2)
    count = len(wanted)
    ends = np.tile(np.arange(count), 2), np.r_[pairs.row, pairs.col]
    spans = csr_array((np.r_[1 / wanted, -1 / wanted], ends), shape=(count, graph.size))
    solve = splu((spans.T @ spans + _HOLD * eye_array(graph.size)).tocsc()).solve
    for _ in range(_ROUNDS):
        along = spans @ xy
        xy = solve(spans.T @ (along / (np.hypot(*along.T)[:, None] + 1e-12)) + _HOLD * xy)
    return xy
