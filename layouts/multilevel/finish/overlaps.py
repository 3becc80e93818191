"""Moving nodes apart until no two are nearer than a given gap."""

from __future__ import annotations

import math

import numpy as np

from ....runtime.arrays import Array
from ....runtime.parallel.kernels import kernel
from ....runtime.parallel.thread_pool import in_parallel

_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
# Pushing aims past the gap, since it only ever approaches its aim.
_OVERSHOOT = 1.12


def separate(xy: Array, gap: float, rounds: int = 12) -> Array:
    """Return positions at least ``gap`` apart: push gently first, then move the rest to the nearest free spot."""
    xy = xy.astype(np.float32)
    for _ in range(rounds):
        if not push_apart(xy, gap):
            break
    return _settle(xy.astype(np.float64), float(gap))


def push_apart(xy: Array, gap: float) -> bool:
    """Move each node, in place, away from those that it overlaps. Returns whether any moved."""
    reach, shift = float(gap * _OVERSHOOT), np.empty_like(xy)
    starts, nodes, points = _bucketed(xy, reach)
    in_parallel(_collide, len(xy), starts, points, reach, shift, grain=400)
    return _shift_nodes(xy, nodes, shift)


@kernel
def _shift_nodes(xy: Array, nodes: Array, shift: Array) -> bool:
    """Apart from finding the shifts, since threads that write all over one array slow each other down."""
    has_moved = False
    for place, node in enumerate(nodes):
        xy[node, 0] += shift[place, 0]
        xy[node, 1] += shift[place, 1]
        has_moved |= (shift[place, 0] != 0) | (shift[place, 1] != 0)
    return has_moved


@kernel
def _bucket(column: int, row: int, buckets: int) -> int:
    """Hash a grid cell, so that memory follows the nodes and not the drawing's area. Rows stay contiguous."""
    return (column + ((row * 0x9E3779B1) >> 7)) & (buckets - 1)


@kernel
def _bucket_count(size: int) -> int:
    buckets = 64
    while buckets < 3 * size:
        buckets *= 2
    return buckets


@kernel
def _bucketed(xy: Array, cell: float) -> tuple[Array, Array, Array]:
    """Sort nodes by bucket: where each bucket starts, the nodes, and their positions."""
    buckets = _bucket_count(len(xy))
    starts, home = np.zeros(buckets + 1, np.uint32), np.empty(len(xy), np.uint32)
    for node in range(len(xy)):
        home[node] = _bucket(math.floor(xy[node, 0] / cell), math.floor(xy[node, 1] / cell), buckets)
    for own in home:
        starts[own] += 1
    total = 0
    for bucket in range(buckets + 1):
        total += starts[bucket]
        starts[bucket] = total
    nodes, points = np.empty(len(xy), np.uint32), np.empty_like(xy)
    for node in range(len(xy)):  # each bucket is filled from its end
        starts[home[node]] -= 1
        place = starts[home[node]]
        nodes[place], points[place, 0], points[place, 1] = node, xy[node, 0], xy[node, 1]
    return starts, nodes, points


@kernel
def _collide(first: int, stop: int, starts: Array, points: Array, reach: float, shift: Array) -> None:
    buckets = len(starts) - 1
    for place in range(first, stop):
        x, y = points[place, 0], points[place, 1]
        column, row = math.floor(x / reach), math.floor(y / reach)
        shift_x = shift_y = 0.0
        for near_row in range(row - 1, row + 2):
            for near_column in range(column - 1, column + 2):
                bucket = _bucket(near_column, near_row, buckets)
                for other in range(starts[bucket], starts[bucket + 1]):
                    dx, dy = x - points[other, 0], y - points[other, 1]
                    squared = dx * dx + dy * dy
                    if 0 < squared < reach * reach:
                        share = 0.5 * (reach / math.sqrt(squared) - 1)
                        shift_x += share * dx
                        shift_y += share * dy
        limit = reach / max(reach, math.sqrt(shift_x * shift_x + shift_y * shift_y))
        shift[place, 0], shift[place, 1] = shift_x * limit, shift_y * limit


@kernel
def _is_free(x: float, y: float, gap: float, heads: Array, chain: Array, xy: Array) -> bool:
    column, row = math.floor(x / gap), math.floor(y / gap)
    for near_row in range(row - 1, row + 2):
        for near_column in range(column - 1, column + 2):
            other = heads[_bucket(near_column, near_row, len(heads))]
            while other >= 0:
                if (xy[other, 0] - x) ** 2 + (xy[other, 1] - y) ** 2 < gap * gap:
                    return False
                other = chain[other]
    return True


@kernel
def _settle(xy: Array, gap: float) -> Array:
    """Fix every node that has room where it is; each of the others then searches outward along a spiral."""
    heads, chain = np.full(_bucket_count(len(xy)), -1, np.int32), np.full(len(xy), -2, np.int32)
    searched = np.zeros(len(heads), np.int64)
    for may_move in (False, True):
        for node in range(len(xy)):
            if chain[node] != -2:
                continue
            x, y = xy[node, 0], xy[node, 1]
            home = _bucket(math.floor(x / gap), math.floor(y / gap), len(heads))
            # Far out in a crowd, go on from where the last search from this cell ended.
            step = max(0, searched[home] - 200)
            free = _is_free(x, y, gap, heads, chain, xy)
            while may_move and not free:
                step += 1
                radius = 0.15 * gap * math.sqrt(step) * (1 + step / 2000)
                x = xy[node, 0] + radius * math.cos(step * _GOLDEN_ANGLE)
                y = xy[node, 1] + radius * math.sin(step * _GOLDEN_ANGLE)
                free, searched[home] = _is_free(x, y, gap, heads, chain, xy), step
            if free:
                bucket = _bucket(math.floor(x / gap), math.floor(y / gap), len(heads))
                xy[node, 0], xy[node, 1], chain[node], heads[bucket] = x, y, heads[bucket], node
    return xy
