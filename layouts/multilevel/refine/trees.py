"""Drawing a small tree without crossings: a start that has no twists, and a repair. Lengths are in gaps."""

from __future__ import annotations

import numpy as np

from ....networks import Adjacency
from ....runtime.arrays import Array
from ..finish.untangle import crossing_count

MOST_NODES = 300

_PASSES = 6
# Steps along a spiral, as complex numbers: the nearest first, out to five gaps.
_STEPS = 0.25 * np.sqrt(np.arange(400)) * np.exp(1j * np.pi * (3 - np.sqrt(5)) * np.arange(400))
_CLEAR = 0.8  # of a node's radius: an edge that passes nearer than this seems to end there


def is_small_tree(graph: Adjacency) -> bool:
    """For a connected graph."""
    return graph.size <= MOST_NODES and len(graph.neighbours) < 2 * graph.size


def radial(graph: Adjacency) -> Array:
    """Rings round the tree's middle, on which each branch has a wedge as wide as its share of the nodes."""
    from scipy.sparse.csgraph import depth_first_order, shortest_path

    hops = shortest_path(graph.matrix(), unweighted=True)
    middle, sizes = int(hops.sum(axis=1).argmin()), np.ones(graph.size)
    order, parents = depth_first_order(graph.matrix(), middle)
    for node in order[:0:-1]:
        sizes[parents[node]] += sizes[node]
    angles = 2 * np.pi * (np.argsort(order) + sizes / 2) / graph.size
    return np.asarray(np.column_stack([np.cos(angles), np.sin(angles)]) * hops[middle, :, None])


def uncrossed(graph: Adjacency, xy: Array, radii: Array) -> Array:
    """Each end of a crossed edge goes to the nearest free spot, within the drawing, where its edges cross least."""
    if not is_small_tree(graph) or not crossing_count(graph, xy):
        return xy
    points, once = xy[:, 0] + 1j * xy[:, 1].astype(np.float64), graph.owners < graph.neighbours
    edges = np.column_stack([graph.owners[once], graph.neighbours[once]])
    for _ in range(_PASSES):
        first, second = points[edges.T]
        nodes = np.unique(edges[_cross(first[:, None], second[:, None], first, second).any(axis=1)])
        for node in nodes[np.argsort(graph.degrees[nodes], kind="stable")].tolist():
            points[node] = _best_spot(node, points, edges, radii)
    return np.column_stack([points.real, points.imag])


def _best_spot(node: int, points: Array, edges: Array, radii: Array) -> complex:
    is_own = (edges == node).any(axis=1)
    partners, (first, second) = points[edges[is_own].sum(axis=1) - node, None], points[edges[~is_own].T]
    if not _cross(points[node], partners, first, second).any():
        return complex(points[node])
    spots, others = points[node] + _STEPS, np.arange(len(points)) != node
    is_free = (np.abs(spots[:, None] - points[others]) >= radii[others] + radii[node]).all(axis=1)
    for axis in (np.real, np.imag):
        is_free &= (axis(points).min() <= axis(spots)) & (axis(spots) <= axis(points).max())
    is_free &= (_distance(spots[:, None], first, second) >= _CLEAR * radii[node]).all(axis=1)
    spots = np.r_[points[node], spots[is_free]]
    return complex(spots[_cross(spots[:, None, None], partners, first, second).sum(axis=(1, 2)).argmin()])


def _cross(a: Array, b: Array, c: Array, d: Array) -> Array:
    """Whether the edge from a to b crosses that from c to d. Edges that share an end do not."""

    def parts(start: Array, end: Array, one: Array, other: Array) -> Array:
        along = np.conj(end - start)
        return np.asarray((along * (one - start)).imag * (along * (other - start)).imag < -1e-9)

    return np.asarray(parts(a, b, c, d) & parts(c, d, a, b))


def _distance(points: Array, first: Array, second: Array) -> Array:
    along = ((points - first) / (second - first)).real.clip(0, 1)
    return np.asarray(np.abs(points - first - along * (second - first)))
