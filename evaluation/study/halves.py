"""A score on each of two halves of the genes. No gene is in both, so that one half can check a search on the other."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...networks import Network
from ...runtime.arrays import Array
from ...runtime.errors import InputError, counted
from ..go.corpus import UNKNOWN, Corpus
from ..go.similarity import gene_similarity
from ..metrics.go_score import Trace
from ..metrics.map_score import map_score
from ..metrics.set_recall import GeneSets, set_recall, usable_sets
from ..settings import ScoreSettings
from .runs import Outcome
from .statistics import EVIDENCE


@dataclass(frozen=True, eq=False)
class Half:
    """``inside`` marks its nodes, and ``count`` is the number of edges, nodes or sets that its score rests on."""

    aim: str
    inside: Array
    count: int
    score: Callable[[Array], float]

    def __post_init__(self) -> None:
        _, fewest, things = EVIDENCE[self.aim]
        if self.count < fewest:
            raise InputError(
                f"Half of the genes give only {counted(self.count, things[:-1])} to score, and tuning needs {fewest}. "
                "Keep the defaults, or tune on a larger network of the same kind."
            )

    def scores(self, outcomes: Sequence[Outcome]) -> Array:
        return np.array([self.score(outcome.xy) if outcome.status == "ok" else math.nan for outcome in outcomes])


def go_halves(network: Network, corpus: Corpus, settings: ScoreSettings, aim: str, seed: int) -> list[Half]:
    genes, edges = corpus.find_genes(network.node_labels), network.distinct_edges()

    def by_nodes(inside: Array) -> Half:
        def score(xy: Array) -> float:
            return map_score(xy, np.where(inside & _placed(xy), genes, UNKNOWN), corpus, settings).value

        return Half(aim, inside, int(inside.sum()), score)

    def by_edges(inside: Array) -> Half:
        chosen = edges[inside[network.sources[edges]] & inside[network.targets[edges]]]
        sources, targets = network.sources[chosen], network.targets[chosen]
        similarity = gene_similarity(corpus, genes[sources], genes[targets], settings.measure, settings.combine)

        def score(xy: Array) -> float:
            lengths = np.hypot(*(xy[sources] - xy[targets]).T)
            return Trace.of(lengths[np.isfinite(lengths)], similarity[np.isfinite(lengths)]).score

        return Half(aim, inside, len(chosen), score)

    return list(map(by_nodes if aim == "map_score" else by_edges, _split(genes, seed)))


def set_halves(network: Network, gene_sets: GeneSets, seed: int) -> list[Half]:
    """The nodes are split, not the sets, since sets overlap."""
    sets = gene_sets.nodes(network)

    def half(inside: Array) -> Half:
        def score(xy: Array) -> float:
            kept = inside & _placed(xy)
            return set_recall(xy[kept], usable_sets(sets, kept)).value

        return Half("set_recall", inside, len(usable_sets(sets, inside)), score)

    return list(map(half, _split(np.arange(network.node_count), seed)))


def _split(genes: Array, seed: int) -> list[Array]:
    shuffled = np.random.default_rng(seed).permutation(np.unique(genes[genes >= 0]))
    return [np.isin(genes, own) for own in np.array_split(shuffled, 2)]


def _placed(xy: Array) -> Array:
    return np.asarray(np.isfinite(xy).all(axis=1))
