"""The nested parts of a drawing, found without any knowledge of function."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from ...runtime.arrays import Array

NEAREST = 8  # each node is tied to this many on the page
REACH = 10  # an edge ties its ends only if each is among this many nearest to the other


@dataclass(frozen=True, eq=False)
class Parts:
    """A binary tree over n nodes, or several. Part i < n is node i, and part n + j joins the two parts ``halves[j]``.

    Each part's nodes stand together in ``order``, from its entry in ``starts``.
    """

    halves: Array
    order: Array
    starts: Array
    sizes: Array

    def nodes(self, part: int) -> Array:
        return np.sort(self.order[self.starts[part] : self.starts[part] + self.sizes[part]])

    def counts(self, chosen: Array) -> Array:
        """How many of each part's nodes are chosen."""
        before = np.concatenate([[0], np.cumsum(chosen[self.order])])
        return np.asarray(before[self.starts + self.sizes] - before[self.starts])

    def matrix(self, parts: Array, chosen: Array) -> sparse.csr_array:
        """A row for each of these parts, with 1 for each of its chosen nodes."""
        before = np.concatenate([[0], np.cumsum(chosen[self.order])])
        counts = self.counts(chosen)[parts]
        rows = np.concatenate([[0], np.cumsum(counts)])
        places = np.arange(rows[-1]) + np.repeat(before[self.starts[parts]] - rows[:-1], counts)
        nodes = self.order[chosen[self.order]][places]
        return sparse.csr_array((np.ones(len(nodes), np.int32), nodes, rows), shape=(len(parts), len(chosen)))


def nested_parts(xy: Array, sources: Array, targets: Array) -> Parts:
    """Join nodes, and then groups, by average linkage on their ties: nearness on the page, and short edges."""
    count = len(xy)
    halves = _joined(_ties(xy, sources, targets)) if count > 1 else np.zeros((0, 2), int)
    sizes, starts = [1] * count, [-1] * (count + len(halves))
    for first, second in halves.tolist():
        sizes.append(sizes[first] + sizes[second])
    filled = 0
    for part in reversed(range(len(sizes))):
        if starts[part] < 0:
            starts[part], filled = filled, filled + sizes[part]
        if part >= count:
            first, second = halves[part - count]
            starts[first], starts[second] = starts[part], starts[part] + sizes[first]
    return Parts(halves, np.argsort(starts[:count]), np.array(starts, int), np.array(sizes, int))


def _ties(xy: Array, sources: Array, targets: Array) -> sparse.coo_array:
    """Each node shares one unit among its nearest, and another among its short edges."""
    count, shape = len(xy), (len(xy), len(xy))
    # Files often list related genes together, so their order must not settle ties in distance.
    xy = xy + np.random.default_rng(0).normal(0, 1e-9 * (np.ptp(xy) or 1), xy.shape)
    distances, nearest = KDTree(xy).query(xy, range(2, min(REACH + 1, count) + 1))
    nearest = nearest[:, :NEAREST]
    weights = np.arange(1, nearest.shape[1] + 1) ** -0.5
    owners = np.repeat(np.arange(count), len(weights))
    near = sparse.csr_array((np.tile(weights / weights.sum(), count), (owners, nearest.ravel())), shape)

    reach = np.minimum(distances[sources, -1], distances[targets, -1])
    short = np.hypot(*(xy[sources] - xy[targets]).T) <= reach * (1 + 1e-9)
    short &= sources != targets
    edges = sparse.csr_array((np.ones(short.sum()), (sources[short], targets[short])), shape)
    edges = (edges + edges.T).sign()
    ties = near + sparse.diags_array(1 / np.maximum(edges.sum(axis=1), 1)) @ edges
    return sparse.triu(ties + ties.T, 1, format="coo")


def _joined(ties: sparse.coo_array) -> Array:
    """In each round, every two groups that are each other's closest become one. The tree is that of one join a time."""
    count = ties.shape[0]
    parts, sizes, halves = np.arange(count), np.ones(count), []
    while ties.nnz:
        order = np.argsort(sizes[ties.row] * sizes[ties.col] / ties.data, kind="stable")
        first, second, ranks = ties.row[order], ties.col[order], np.arange(ties.nnz)
        closest = np.full(len(parts), ties.nnz)
        np.minimum.at(closest, first, ranks)
        np.minimum.at(closest, second, ranks)
        mutual = (closest[first] == ranks) & (closest[second] == ranks)
        kept, gone = first[mutual], second[mutual]
        halves.append(np.column_stack([parts[kept], parts[gone]]))
        parts[kept], count = count + np.arange(len(kept)), count + len(kept)

        stays = np.ones(len(parts), bool)
        stays[gone] = False
        numbers = np.cumsum(stays) - 1
        numbers[gone] = numbers[kept]
        parts, sizes = parts[stays], np.bincount(numbers, sizes)
        ends = np.sort([numbers[ties.row], numbers[ties.col]], axis=0)
        apart = ends[0] != ends[1]
        ties = sparse.csr_array((ties.data[apart], tuple(ends[:, apart])), (len(parts), len(parts))).tocoo()
    return np.vstack(halves)
