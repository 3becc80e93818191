"""The simple undirected graph behind a network, as the arrays that kernels work on."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..runtime.arrays import Array
from ..runtime.parallel.thread_pool import alongside

_WORTH_TWO_THREADS = 100_000


@dataclass(frozen=True, eq=False)
class Adjacency:
    """Compressed rows: node ``i``'s neighbours are ``neighbours[starts[i]:starts[i + 1]]``.

    Each edge stands in the rows of both its ends. There are no loops and no parallel edges.
    """

    starts: Array
    neighbours: Array
    weights: Array

    @classmethod
    def from_edges(cls, size: int, sources: Array, targets: Array, weights: Array | None = None) -> Adjacency:
        """Drop loops and merge parallel edges, which keep the largest of their weights. Rows are sorted."""
        proper = sources != targets
        sources, targets = sources[proper], targets[proper]
        slots = np.concatenate([sources, targets], dtype=np.int64, casting="unsafe")
        slots <<= 32
        slots[: len(sources)] |= targets
        slots[len(sources) :] |= sources
        if weights is None:
            _sort(slots)
            repeats = np.flatnonzero(slots[1:] == slots[:-1])
            slots = np.delete(slots, repeats) if len(repeats) else slots
            merged = np.ones(len(slots), np.float32)
        else:
            slots, slot_of_edge = np.unique(slots, return_inverse=True)
            merged = np.full(len(slots), -np.inf, np.float32)
            np.maximum.at(merged, slot_of_edge, np.tile(weights[proper].astype(np.float32), 2))
        starts = np.searchsorted(slots, np.arange(size + 1, dtype=np.int64) << 32)
        return cls(starts.astype(np.int64), slots.astype(np.int32), merged)  # the cast keeps the low half

    @property
    def size(self) -> int:
        """The number of nodes."""
        return len(self.starts) - 1

    @cached_property
    def degrees(self) -> Array:
        """Each node's number of distinct neighbours."""
        return np.diff(self.starts)

    @property
    def owners(self) -> Array:
        """For each entry of ``neighbours``, the node in whose row it stands."""
        return np.repeat(np.arange(self.size, dtype=np.int32), self.degrees)

    @cached_property
    def components(self) -> Array:
        """Each node's connected component, numbered from 0 by falling size, then by first node."""
        from scipy.sparse.csgraph import connected_components

        # Each edge is there in both directions, so the strong components are the same, and need no transpose.
        return numbered_by_size(connected_components(self.matrix(), connection="strong")[1])

    def matrix(self) -> Any:
        """The weights as a SciPy sparse array."""
        from scipy.sparse import csr_array

        return csr_array((self.weights, self.neighbours, self.starts), shape=(self.size, self.size))

    def with_weights(self, weights: Array) -> Adjacency:
        """The same edges with other weights."""
        return Adjacency(self.starts, self.neighbours, weights.astype(np.float32, copy=False))

    def reordered(self, order: Array) -> Adjacency:
        """The same graph with node ``order[i]`` renumbered to ``i``. Each row keeps its inner order."""
        rank = np.empty(self.size, np.int32)
        rank[order] = np.arange(self.size)
        degrees = self.degrees[order]
        starts = np.concatenate([[0], np.cumsum(degrees)])
        slots = np.repeat(self.starts[order] - starts[:-1], degrees) + np.arange(starts[-1])
        return Adjacency(starts, rank[self.neighbours[slots]], self.weights[slots])

    def block(self, first: int, stop: int) -> Adjacency:
        """The graph on a run of nodes that has no edge to the rest."""
        slots = slice(self.starts[first], self.starts[stop])
        starts = self.starts[first : stop + 1] - self.starts[first]
        return Adjacency(starts, self.neighbours[slots] - np.int32(first), self.weights[slots])


def _sort(values: Array) -> None:
    if len(values) < _WORTH_TWO_THREADS:
        values.sort()
        return
    half = len(values) // 2
    values.partition(half)
    alongside(values[:half].sort, values[half:].sort, size=len(values))


def numbered_by_size(labels: Array) -> Array:
    """Renumber groups from 0 by falling size, then by first member."""
    if len(labels) and labels.min() >= 0 and labels.max() < len(labels):  # counting is far quicker than sorting
        group, sizes = labels, np.bincount(labels)
        first = np.full(len(sizes), len(labels))
        np.minimum.at(first, labels, np.arange(len(labels)))
    else:
        _, first, group, sizes = np.unique(labels, return_index=True, return_inverse=True, return_counts=True)
    rank = np.empty(len(sizes), np.int64)
    rank[np.lexsort((first, -sizes))] = np.arange(len(sizes))
    return rank[group]
