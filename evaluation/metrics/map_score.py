"""The map score: are genes that stand near each other alike? Edges play no part, so sorting them cannot raise it."""

from __future__ import annotations

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from ...runtime.arrays import Array
from ...runtime.parallel.thread_pool import run_all, thread_count
from ..go.corpus import Corpus
from ..go.similarity import gene_similarity
from ..go.similarity_table import SimilarityTable
from ..settings import ScoreSettings
from .nearest_neighbours import nearest_others, sampled_nodes
from .uncertainty import UNDEFINED, Estimate, ratio_estimate

NEAREST = 50
FEW_NODES = 30
# Neighbours' scores are not independent, so the interval takes patches of the drawing as its units.
PATCH, FEWEST_PATCHES = 25, 15

_ROWS_AT_ONCE, _MOST_THREADS, _REMEMBERED = 32, 4, 3
_WHOLE_TABLE = 3000  # genes; the similarities of so few are kept, in 36 MB at most


class _Limits(NamedTuple):
    """What each node gets by chance and at best and, for few nodes, all their similarities."""

    chance: Array
    ideal: Array
    whole: Array | None


_limits_of: dict[tuple[object, ...], _Limits] = {}


def map_score(xy: Array, genes: Array, corpus: Corpus, settings: ScoreSettings) -> Estimate:
    """0 if near genes are as alike as any two, and 1 if each stands among those most like it.

    Past ``MOST_NODES`` annotated nodes, it is taken over a fixed sample of them, whose neighbours are among all.
    """
    xy, genes = xy[genes >= 0], genes[genes >= 0]
    if len(genes) < 3:
        return UNDEFINED
    nodes, weights = sampled_nodes(len(genes)), _rank_weights(min(NEAREST, len(genes) - 1))
    chance, ideal, whole = _limits(corpus, genes, settings, nodes, weights)
    if (ideal - chance).mean() < 1e-6:
        return UNDEFINED
    nearest = nearest_others(xy, nodes, len(weights))
    if whole is None:
        similarity = _similarity(corpus, genes[nodes, None], genes[nearest], settings)
    else:
        similarity = whole[nodes[:, None], nearest]
    drawn = (similarity * weights).sum(axis=1)
    estimate = ratio_estimate(drawn - chance, ideal - chance, _patches(xy[nodes]))
    return estimate if len(genes) >= FEW_NODES else Estimate(estimate.value, math.nan, math.nan)


def _rank_weights(count: int) -> Array:
    """The mean over the k nearest counts 1 / k, so the jth nearest counts 1 / k squared for each k from j on."""
    weights = np.cumsum(np.arange(count, 0, -1.0) ** -2)[::-1]
    return np.asarray(weights / weights.sum())


def _similarity(corpus: Corpus, first: Array, second: Array, settings: ScoreSettings) -> Array:
    """Most neighbours are mutual, and each pair is worked out once."""
    count = len(corpus.gene_starts)
    keys = np.minimum(first, second).astype(np.int64) * count + np.maximum(first, second)
    pairs, which = np.unique(keys.ravel(), return_inverse=True)
    values = gene_similarity(corpus, pairs // count, pairs % count, settings.measure, settings.combine)
    return values[which].reshape(keys.shape)


def _limits(corpus: Corpus, genes: Array, settings: ScoreSettings, nodes: Array, weights: Array) -> _Limits:
    """The last few are kept, since every run on a network has the same."""
    key = corpus.digest, genes.tobytes(), settings.measure, settings.combine
    if (limits := _limits_of.get(key)) is not None:
        return limits
    table, count = SimilarityTable(corpus, genes, settings.measure, settings.combine), len(genes)
    whole = np.empty((count, count), np.float32) if count <= _WHOLE_TABLE else None

    def of_block(block: Array) -> Array:
        rows = np.ascontiguousarray(table.rows(block))
        rows[np.arange(len(block)), block] = 0
        if whole is not None:
            whole[block] = rows
        best = np.sort(rows, axis=1)[:, : -len(weights) - 1 : -1]
        return np.array([rows.sum(axis=1, dtype=np.float64) / (count - 1), (best * weights).sum(axis=1)])

    tasks = (partial(of_block, block) for block in np.array_split(nodes, math.ceil(len(nodes) / _ROWS_AT_ONCE)))
    chance, ideal = np.hstack(run_all(tasks, min(thread_count(), _MOST_THREADS)))
    limits = _limits_of[key] = _Limits(chance, ideal, whole)
    for old in list(_limits_of)[:-_REMEMBERED]:
        _limits_of.pop(old, None)
    return limits


def _patches(xy: Array) -> Array:
    from scipy.spatial import KDTree

    places = np.argsort(KDTree(xy, leafsize=1).indices)
    return np.asarray(places * max(len(xy) // PATCH, min(len(xy), FEWEST_PATCHES)) // len(xy))
