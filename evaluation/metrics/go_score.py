"""The GO score of Tuikkala et al. (2012): do a drawing's short edges join similar genes?"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...runtime.arrays import Array

# Lengths this close, relative to their size, are equal: rounding must not rank the edges of a grid.
TIE_TOLERANCE = 1e-9


def tie_groups(lengths: Array) -> tuple[Array, Array]:
    """The edges from the shortest up, and for each of them the number of its group of equal lengths."""
    order = np.argsort(lengths, kind="stable")
    ranked = lengths[order]
    return order, np.cumsum(np.diff(ranked, prepend=ranked[:1]) > TIE_TOLERANCE * ranked)


@dataclass(frozen=True, eq=False)
class Trace:
    """For each k, the mean similarity of the k shortest edges, and of the k most similar ones."""

    drawn: Array
    optimal: Array

    @classmethod
    def of(cls, lengths: Array, similarity: Array) -> Trace:
        """Rank edges by length. Edges of equal length share their mean similarity."""
        order, tie = tie_groups(lengths)
        shared = (np.bincount(tie, similarity[order]) / np.bincount(tie))[tie]
        counts = np.arange(1, len(order) + 1)
        return cls(np.cumsum(shared) / counts, np.cumsum(np.sort(similarity)[::-1]) / counts)

    def sampled(self, points: int) -> Array:
        """Rows of shares of the edges, and of both lines there. The first hundredth is only noise, and left out."""
        count = len(self.drawn)
        if not count:
            return np.zeros((3, 0))
        shares = np.linspace(max(1 / count, 0.01), 1, points)
        return np.array(
            [shares, *(np.interp(shares * count, np.arange(count) + 1, v) for v in (self.drawn, self.optimal))]
        )

    @property
    def mean_similarity(self) -> float:
        """The level of the random line."""
        return float(self.optimal[-1]) if len(self.optimal) else math.nan

    @property
    def score(self) -> float:
        """The area over the random line, as a share of the optimal one; NaN if all edges are alike."""
        if not len(self.optimal) or self.optimal[0] - self.optimal[-1] < 1e-12:
            return math.nan
        return float((self.drawn - self.mean_similarity).sum() / (self.optimal - self.mean_similarity).sum())
