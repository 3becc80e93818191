"""How sure one score is: intervals, and a permutation p-value. All are the same in every run."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...runtime.arrays import Array
from ...runtime.parallel.kernels import kernel
from ...runtime.parallel.thread_pool import in_parallel
from .go_score import tie_groups

SHUFFLES = 999
RESAMPLES = 400
MOST_SHUFFLED_EDGES = 10_000

_RESAMPLED_EDGES = 8_000_000  # in all resamples together
_FEWEST_RESAMPLES = 40


class Estimate(NamedTuple):
    """A score, and the ends of its 95% interval."""

    value: float
    low: float
    high: float


UNDEFINED = Estimate(math.nan, math.nan, math.nan)


def ratio_estimate(parts: Array, wholes: Array, groups: Array) -> Estimate:
    """The ratio of two sums, with a t interval from how it varies between independent groups, numbered from 0."""
    from scipy.special import stdtrit

    value = float(parts.sum() / wholes.sum())
    residuals = np.bincount(groups, parts - value * wholes)
    freedom = max(len(residuals) - 1, 1)
    error = math.sqrt(np.square(residuals).sum() * len(residuals) / freedom) / wholes.sum()
    margin = float(stdtrit(freedom, 0.975) * error)
    return Estimate(value, value - margin, value + margin)


def bootstrap_interval(lengths: Array, similarity: Array) -> tuple[float, float]:
    """The middle 95% of the scores of edges drawn with replacement. For few resamples, that of a normal curve."""
    order, ties = tie_groups(lengths)
    values = np.ascontiguousarray(similarity[order])
    count = int(np.clip(_RESAMPLED_EDGES // len(values), _FEWEST_RESAMPLES, RESAMPLES))
    scores = np.empty(count)
    in_parallel(_resampled_scores, count, values, ties, np.argsort(-values), _weights_to(len(values)), scores, grain=20)
    scores = scores[np.isfinite(scores)]
    if count < RESAMPLES:
        return float(scores.mean() - 1.96 * scores.std(ddof=1)), float(scores.mean() + 1.96 * scores.std(ddof=1))
    low, high = np.percentile(scores, [2.5, 97.5]).tolist()
    return low, high


def permutation_p_value(lengths: Array, similarity: Array) -> float:
    """How often similarities dealt to the edges at random score as high. It is never below 1 / 1000.

    The score is a weighted sum of the similarities, so for many edges its mean and variance serve for the shuffles.
    """
    order, ties = tie_groups(lengths)
    weights = np.diff(_weights_to(len(order)))
    weights = (np.bincount(ties, weights) / np.bincount(ties))[ties] - weights.mean()
    values = similarity[order] - similarity.mean()
    found, spread = float(weights @ values), math.sqrt((weights @ weights) * (values @ values) / (len(values) - 1))
    if spread < 1e-9:
        return 1.0
    if len(values) > MOST_SHUFFLED_EDGES:
        return max(math.erfc(found / spread / math.sqrt(2)) / 2, 1 / (SHUFFLES + 1))
    rng = np.random.default_rng(0)
    as_high = sum(weights @ rng.permutation(values) >= found - 1e-9 * spread for _ in range(SHUFFLES))
    return (1 + int(as_high)) / (SHUFFLES + 1)


def _weights_to(count: int) -> Array:
    """The area under the trace counts the edge of rank i once in each mean from the ith on. These are running sums."""
    return np.concatenate([[0], np.cumsum(np.cumsum(1 / np.arange(count, 0, -1))[::-1])])


@kernel
def _resampled_scores(
    first: int, stop: int, values: Array, ties: Array, best_first: Array, weights_to: Array, scores: Array
) -> None:
    count = len(values)
    for resample in range(first, stop):
        np.random.seed(resample)  # noqa: NPY002 (numba's generator, of which each thread has its own)
        drawn_times = np.zeros(count, np.int32)
        for _ in range(count):
            drawn_times[int(np.random.random() * count)] += 1  # noqa: NPY002
        area = optimal = total = group_total = 0.0
        rank = group_start = best_rank = 0
        for place in range(count):
            rank += drawn_times[place]
            group_total += drawn_times[place] * values[place]
            if rank > group_start and (place == count - 1 or ties[place + 1] != ties[place]):
                area += group_total / (rank - group_start) * (weights_to[rank] - weights_to[group_start])
                total, group_total, group_start = total + group_total, 0.0, rank
            edge = best_first[place]
            optimal += values[edge] * (weights_to[best_rank + drawn_times[edge]] - weights_to[best_rank])
            best_rank += drawn_times[edge]
        scores[resample] = (area - total) / (optimal - total) if optimal - total > 1e-9 else np.nan
