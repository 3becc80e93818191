"""The similarity of some genes to all of many: the values of ``gene_similarity``, with each pair of terms met once."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.sparse import csr_array

from ...runtime.arrays import Array
from ...runtime.parallel.kernels import vector_kernel
from .corpus import Corpus


class SimilarityTable:
    """Between annotated genes. Memory follows the rows that are asked for at once, times the genes and their terms."""

    def __init__(self, corpus: Corpus, genes: Array, measure: str = "lin", combine: str = "bma") -> None:
        count, self._measure, self._combine = len(corpus.information), measure, combine
        self._information = corpus.information.astype(np.float32)
        self._terms, self._holds = _used(_lists(corpus.gene_starts, corpus.gene_terms, count)[genes])
        self._above = _lists(corpus.ancestor_starts, corpus.ancestors, count, corpus.contributions)[self._terms]
        if measure == "simgic":
            self._holds = _marked(self._holds @ _marked(self._above))

    def rows(self, chosen: Array) -> Array:
        """A row for each of the genes at these places in the list, and a column for every gene."""
        if self._measure == "simgic":
            totals = self._holds @ self._information
            both = (self._holds @ (self._holds[chosen].toarray() * self._information).T).T
            return _ratio(both, totals[chosen, None] + totals - both)
        own_terms, own = _used(self._holds[chosen])
        between, counts = self._between_terms(own_terms), np.diff(self._holds.indptr).astype(np.float32)
        own_counts = counts[chosen, None]
        if self._combine == "mean":
            return np.asarray(own @ (self._holds @ between).T / (own_counts * counts))
        best_in_others = _largest(self._holds, between).T
        if self._combine == "max":
            return _largest(own, best_in_others)
        one_way, other_way = own @ best_in_others, (self._holds @ _largest(own, between.T).T).T
        if self._combine == "bma-pooled":
            return np.asarray((one_way + other_way) / (own_counts + counts))
        one_way, other_way = one_way / own_counts, other_way / counts
        return np.asarray(np.maximum(one_way, other_way) if self._combine == "bma-best" else (one_way + other_way) / 2)

    def _between_terms(self, chosen: Array) -> Array:
        """A row for each term that any of the genes has, and a column for each of the chosen ones."""
        ancestors, own = _used(self._above[chosen])
        above = self._above[:, ancestors]
        shares, is_above = own.T.toarray(order="C"), _marked(own).T.toarray(order="C")
        if self._measure == "wang":
            totals = self._above.sum(axis=1)
            return np.asarray((above @ is_above + _marked(above) @ shares) / (totals[:, None] + totals[chosen]))
        common = _largest(above, is_above * self._information[ancestors, None])
        if self._measure == "resnik":
            return common
        information = self._information[self._terms]
        halves = information[:, None] / 2 + information[chosen] / 2
        if self._measure == "jiang-conrath":
            return np.asarray(1 / (1 + 2 * (halves - common)))
        lin = _ratio(common, halves)
        lin[chosen, np.arange(len(chosen))] = 1
        return lin if self._measure == "lin" else np.asarray(lin * (1 - np.exp(-common)))


def _lists(starts: Array, members: Array, width: int, values: Array | None = None) -> Any:
    entries = np.ones(len(members), np.float32) if values is None else values.astype(np.float32)
    return csr_array((entries, members, starts), shape=(len(starts) - 1, width))


def _marked(lists: Any) -> Any:
    return _lists(lists.indptr, lists.indices, lists.shape[1])


def _used(lists: Any) -> tuple[Array, Any]:
    """The columns that have an entry, and the lists with those alone."""
    used, places = np.unique(lists.indices, return_inverse=True)
    return used, _lists(lists.indptr, places, len(used), lists.data)


def _ratio(part: Array, whole: Array) -> Array:
    """0 where both are."""
    return np.asarray(part / (whole + np.float32(1e-30)))


def _largest(lists: Any, table: Array) -> Array:
    """For each list, the largest values among the rows of the table that it names."""
    largest = np.zeros((lists.shape[0], table.shape[1]), np.float32)
    _keep_largest(lists.indptr.astype(np.int64), lists.indices.astype(np.int64), np.ascontiguousarray(table), largest)
    return largest


@vector_kernel
def _keep_largest(starts: Array, members: Array, table: Array, largest: Array) -> None:
    for row in range(len(largest)):
        own = largest[row]
        for slot in range(starts[row], starts[row + 1]):
            other = table[members[slot]]
            for column in range(np.uint64(len(own))):
                own[column] = other[column] if other[column] > own[column] else own[column]
