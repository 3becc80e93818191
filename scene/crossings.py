"""How many pairs of straight edges cross."""

from __future__ import annotations

import numpy as np

from ..runtime.arrays import Array
from ..runtime.parallel.kernels import vector_kernel
from ..runtime.parallel.thread_pool import in_parallel

EXACT_EDGES = 12_000
SAMPLED_PAIRS = 4_000_000


def crossings(xy: Array, sources: Array, targets: Array) -> float:
    """Edges that share an end, touch or lie along each other do not cross. Past ``EXACT_EDGES`` it is an estimate."""
    count = len(sources)
    if count < 2:
        return 0.0
    unit = xy.astype(np.float64) / (np.ptp(xy, axis=0).max() or 1)
    order = np.random.default_rng(0).permutation(count)
    ends = np.ascontiguousarray(np.hstack([unit[sources[order]], unit[targets[order]]]).T)
    # Each edge is paired with the next few in a random circle of them. Half way round, that is every pair.
    reach = count // 2 if count <= EXACT_EDGES else max(1, SAMPLED_PAIRS // count)
    found = np.zeros(reach)
    in_parallel(_count_crossings, reach, np.tile(ends, 2), found, grain=1 + 200_000 // count)
    if count <= EXACT_EDGES:
        return float(found.sum() - (found[-1] / 2 if count % 2 == 0 else 0))
    return float(round(found.mean() * (count - 1) / 2))


@vector_kernel
def _count_crossings(first: int, stop: int, ends: Array, found: Array) -> None:
    count = ends.shape[1] // 2
    for step in range(first, stop):
        total = 0
        for edge in range(count):
            other = np.uint64(edge + step + 1)
            x, y = ends[0, edge], ends[1, edge]
            dx, dy = ends[2, edge] - x, ends[3, edge] - y
            ax, ay, bx, by = ends[0, other] - x, ends[1, other] - y, ends[2, other] - x, ends[3, other] - y
            a, b = dx * ay - dy * ax, dx * by - dy * bx
            c = ax * by - ay * bx
            d = c + a - b
            total += (a * b < 0) & (c * d < 0) & (min(abs(a), abs(b), abs(c), abs(d)) > 1e-13)
        found[step] = total
