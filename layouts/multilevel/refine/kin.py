"""Which nodes should stand together: those that are linked, and kin, which share partners with or without an edge."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....networks import Adjacency
from ....runtime.arrays import Array
from ....runtime.parallel.kernels import kernel
from ....runtime.parallel.thread_pool import in_parallel
from ..forces.springs import fewer_if_large

KIN, RANK_EXPONENT = 15, 0.8
KIN_SHARE = 0.55  # of a node's pull; its edges have the rest
# A node counts among its own partners, with this share of the length of their profile.
OWN_PART = 0.2
# Only so many of a node's partners count, and only so many of those that have it as one, so hubs cost no more.
PARTNERS = 60
# Equally good kin would otherwise go by the order of the file: one far off in the drawing counts this much less.
FAR_DISCOUNT, FAR = 0.02, 0.2
# A node whose ties are close knows better where it belongs, and pulls harder by this power of their sum.
CONFIDENCE = 0.5


def pull_graph(ties: Adjacency, xy: Array) -> Adjacency:
    """Edges and kin as one graph, whose weights add up to 1 a node on average. ``xy`` has a mean square of 1."""
    from scipy.sparse import diags_array

    links = ties.matrix()
    kin, strength = find_kin(ties, xy), links.sum(axis=1)
    confidence = (strength / strength.max()) ** CONFIDENCE
    pulls = diags_array((1 - KIN_SHARE) * confidence / strength) @ links
    pulls += diags_array(KIN_SHARE * confidence / np.maximum(kin.sum(axis=1), 1)) @ kin
    pulls = (pulls + pulls.T).tocsr()
    pulls.data *= np.float32(ties.size / pulls.data.sum(dtype=np.float64))
    return _as_graph(pulls)


def find_kin(ties: Adjacency, xy: Array) -> Any:
    """A sparse array with each node's best kin, by the cosine between profiles of partners, weighted by their rank."""
    from scipy.sparse import diags_array, eye_array

    links, unit = ties.matrix(), eye_array(ties.size, dtype=np.float32, format="csr")
    scale = diags_array(links.sum(axis=1) ** -0.5)
    profiles = scale @ links @ scale
    profiles = diags_array(profiles.power(2).sum(axis=1) ** -0.5) @ profiles + np.float32(OWN_PART) * unit
    most = fewer_if_large(PARTNERS, ties.size)
    partners, holders = (
        _best_of_product(side, unit, np.minimum(ties.degrees + 1, most), xy, False)
        for side in (profiles, profiles.T.tocsr())
    )
    count = fewer_if_large(KIN, ties.size)
    kin = _best_of_product(partners, holders, np.full(ties.size, count), xy, True)
    kin.data = (kin.data > 0) * np.tile(np.arange(1, count + 1, dtype=np.float32) ** -RANK_EXPONENT, ties.size)
    kin.eliminate_zeros()
    return kin


def _as_graph(matrix: Any) -> Adjacency:
    return Adjacency(
        matrix.indptr.astype(np.int64),
        matrix.indices.astype(np.int32, copy=False),
        matrix.data.astype(np.float32, copy=False),
    )


def _best_of_product(left: Any, right: Any, counts: Array, xy: Array, are_kin: bool) -> Any:
    """The ``counts`` largest entries in each row of a product, the largest first. A short row is filled with zeros."""
    starts = np.concatenate([[0], np.cumsum(counts)])
    best = Adjacency(starts, np.zeros(starts[-1], np.int32), np.zeros(starts[-1], np.float32))
    rows = [(own.starts, own.neighbours, own.weights) for own in (_as_graph(left), _as_graph(right), best)]
    in_parallel(_keep_best, len(counts), *rows, xy, are_kin, grain=300)
    return best.matrix()


Rows = tuple[Array, Array, Array]


@kernel
def _keep_best(first: int, stop: int, left: Rows, right: Rows, best: Rows, xy: Array, skips_own: bool) -> None:
    left_starts, left_columns, left_values = left
    right_starts, right_columns, right_values = right
    starts, columns, values = best
    discount = np.float32(FAR_DISCOUNT)
    sums, met = np.zeros(len(xy), np.float32), np.empty(len(xy) + 1, np.uint32)
    for node in range(first, stop):
        count = 0
        for slot in range(left_starts[node], left_starts[node + 1]):
            between, factor = left_columns[slot], left_values[slot]
            for entry in range(np.uint64(right_starts[between]), np.uint64(right_starts[between + 1])):
                other = met[np.uint64(count)] = np.uint32(right_columns[entry])
                count += sums[other] == 0
                sums[other] += factor * right_values[entry] + np.float32(1e-30)  # so that none is met twice
        if skips_own:
            sums[node] = 0
        last = starts[node + 1] - 1
        for index in range(count):
            other = met[index]
            value, sums[other] = sums[other], 0
            if value > values[last]:
                dx, dy = xy[other, 0] - xy[node, 0], xy[other, 1] - xy[node, 1]
                value *= np.float32(1) - discount / (np.float32(1) + np.float32(FAR**2) / (dx * dx + dy * dy))
                if value > values[last]:
                    place = last
                    while place > starts[node] and values[place - 1] < value:
                        values[place], columns[place] = values[place - 1], columns[place - 1]
                        place -= 1
                    values[place], columns[place] = value, other
