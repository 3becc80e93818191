"""From a settled drawing to pixels: choosing the scale, ordering edge lengths, and removing overlaps."""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from ....networks import Adjacency
from ....runtime.arrays import Array
from ....runtime.parallel.kernels import vector_kernel
from ....runtime.parallel.thread_pool import alongside, in_parallel
from ....runtime.progress import report
from ..forces.hilbert import bounds, sort_along_curve
from ..forces.springs import edge_lengths, fewer_if_large, rows_per_thread
from .overlaps import push_apart, separate
from .packing import upright

# The gap between nodes, as a share of their mean spacing. With less, nodes are specks in a picture of the
# whole; with much more, large complexes jam into blobs.
GAP_SHARE = 0.22
SHORTEST_MEDIAN_EDGE = 2.0  # in gaps
ANCHORING = 0.1
# Stretching an edge further than this would throw hubs out of their own modules.
LONGEST_STRETCH = 2.0

_RANKING_ROUNDS = 12
_RANKS = 1024


def finish(graph: Adjacency, xy: Array, closeness: Array | None = None, ranking: float = 0.0) -> Array:
    """Return positions in units of the least gap between nodes.

    Edges are moved, by the share ``ranking`` of the way, toward lengths in the order of their ``closeness``.
    """
    xy = np.ascontiguousarray(upright(xy), np.float32)
    xy /= np.float32(_gap(graph, xy))
    if closeness is not None and ranking > 0:
        xy = _rank_lengths(graph, xy, closeness, ranking)
    return separate(xy / max(1.0, _gap(graph, xy)), 1.0, fewer_if_large(12, graph.size))


def _gap(graph: Adjacency, xy: Array) -> float:
    """The distance that will become the least gap."""
    lengths = edge_lengths(graph, xy)
    sample = np.sort(lengths[:: 1 + len(lengths) // 20_000])
    typical, long = sample[len(sample) // 2], sample[len(sample) * 9 // 10]
    order, (left, top, right, bottom) = np.empty(len(xy), np.int32), bounds(xy)
    sort_along_curve(xy, order)
    closest_pair = min(sample[0], np.abs(np.diff(xy.view(np.complex64)[order, 0])).min())
    visible = GAP_SHARE * max(right - left, bottom - top) / math.sqrt(len(xy))
    # Small and regular drawings need no more room than their edges give, and a long path cannot have it.
    roomy = min(closest_pair, typical / SHORTEST_MEDIAN_EDGE)
    return max(float(roomy), min(visible, float(long) / SHORTEST_MEDIAN_EDGE))


def _rank_lengths(graph: Adjacency, xy: Array, closeness: Array, ranking: float) -> Array:
    """Deal the drawing's own edge lengths out again, the shortest to the closest ends, and move toward them."""
    for _ in range(4):
        push_apart(xy, 1.0)
    lengths = np.maximum(edge_lengths(graph, xy), np.float32(1.1))
    dealt = np.minimum(dealt_lengths(lengths, closeness), lengths * np.float32(LONGEST_STRETCH))
    wanted = dealt if ranking == 1 else dealt**ranking * lengths ** (1 - ranking)
    return approach(graph, xy, wanted, np.full(graph.size, ANCHORING), collide=True)


def dealt_lengths(lengths: Array, closeness: Array) -> Array:
    """Edges of one closeness have no order among them: any length of their band will do."""
    (rank, counts), ordered = alongside(partial(_ranks, closeness), partial(np.sort, lengths), size=len(lengths))
    stops = np.cumsum(counts)
    bands = (partial(ordered[ends].take, rank) for ends in (stops - counts, stops - 1))
    shortest, longest = alongside(*bands, size=len(lengths))
    return np.asarray(np.minimum(np.maximum(lengths, shortest), longest))


def _ranks(closeness: Array) -> tuple[Array, Array]:
    """Each entry's rank, the closest first, and how many have each."""
    spread = np.log(closeness.max() / closeness)
    rank = (spread * ((_RANKS - 1) / max(spread.max(), 1e-3))).astype(np.intp)
    return rank, np.bincount(rank)


def approach(graph: Adjacency, xy: Array, wanted: Array, holds: Array, collide: bool) -> Array:
    """Move toward the wanted lengths. ``holds`` says how firmly each node keeps its place, relative to its edges."""
    fixed = (graph.starts, graph.neighbours, wanted.astype(np.float32, copy=False), holds.astype(np.float32), xy.copy())
    rounds = fewer_if_large(_RANKING_ROUNDS, graph.size)
    for done in range(rounds):
        moved = np.empty_like(xy)
        in_parallel(
            _approach_lengths,
            graph.size,
            *fixed,
            np.float32(1 - done / rounds),
            xy,
            moved,
            grain=rows_per_thread(graph) // 2 + 1,
        )
        xy = moved
        if collide:
            push_apart(xy, 1.0)
        report(0.7 * done / rounds)
    return xy


@vector_kernel
def _approach_lengths(
    first: int,
    stop: int,
    starts: Array,
    neighbours: Array,
    wanted: Array,
    holds: Array,
    anchors: Array,
    rate: float,
    xy: Array,
    moved: Array,
) -> None:
    """Go to the weighted mean of where each edge would have the node, and of where it was."""
    for node in range(first, stop):
        x, y = xy[node, 0], xy[node, 1]
        shift_x = shift_y = hold = np.float32(0)
        total = np.float32(1e-30)
        for slot in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
            other, aim = np.uint32(neighbours[slot]), wanted[slot]
            dx, dy = xy[other, 0] - x, xy[other, 1] - y
            length = np.sqrt(dx * dx + dy * dy) + np.float32(1e-3)
            weight = np.float32(1) / (min(length, aim) * np.sqrt(length * aim))  # short edges matter most
            pull = weight * (np.float32(1) - aim / length)
            shift_x += pull * dx
            shift_y += pull * dy
            total += weight
            hold += holds[node] / (aim * aim)
        moved[node, 0] = x + rate * (shift_x + hold * (anchors[node, 0] - x)) / (total + hold)
        moved[node, 1] = y + rate * (shift_y + hold * (anchors[node, 1] - y)) / (total + hold)
