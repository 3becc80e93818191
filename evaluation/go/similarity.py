"""Semantic similarity between genes: a measure between terms, and a way to combine the terms of two genes."""

from __future__ import annotations

import hashlib
import math

import numpy as np

from ...runtime.arrays import Array
from ...runtime.parallel.kernels import kernel
from ...runtime.parallel.thread_pool import in_parallel
from ..settings import COMBINATIONS, MEASURES
from .corpus import Corpus

_LIN, _RESNIK, _JIANG_CONRATH, _RELEVANCE, _WANG, _SIMGIC = range(len(MEASURES))
_MEAN_OF_MEANS, _POOLED, _BETTER_DIRECTION, _MAXIMUM, _MEAN = range(len(COMBINATIONS))

_REMEMBERED = 6
_recent: dict[tuple[bytes, bytes, str, str], Array] = {}


def remembered_similarity(
    corpus: Corpus, first_genes: Array, second_genes: Array, measure: str = "lin", combine: str = "bma"
) -> Array:
    """``gene_similarity``, with the last few results kept: every run on a network asks for the same pairs."""
    pairs = hashlib.sha256(np.array([first_genes, second_genes], np.int32).tobytes()).digest()
    key = corpus.digest, pairs, measure, combine
    if (similarity := _recent.pop(key, None)) is None:
        similarity = gene_similarity(corpus, first_genes, second_genes, measure, combine)
    _recent[key] = similarity
    for old in list(_recent)[:-_REMEMBERED]:
        _recent.pop(old, None)
    return similarity.copy()


def gene_similarity(
    corpus: Corpus, first_genes: Array, second_genes: Array, measure: str = "lin", combine: str = "bma"
) -> Array:
    """The similarity of each pair of genes; NaN where either has no annotation."""
    similarity = np.full(len(first_genes), np.nan)
    pairs = np.ascontiguousarray(first_genes, np.int32), np.ascontiguousarray(second_genes, np.int32)
    arrays = (
        *pairs,
        corpus.gene_starts,
        corpus.gene_terms,
        corpus.ancestor_starts,
        corpus.ancestors,
        corpus.information,
    )
    if measure == "simgic":
        in_parallel(_shared_information, len(similarity), *arrays, similarity, grain=500)
    else:
        choices = list(MEASURES).index(measure), list(COMBINATIONS).index(combine)
        in_parallel(_combined, len(similarity), *arrays, corpus.contributions, *choices, similarity, grain=500)
    return similarity


def term_similarity(corpus: Corpus, first_term: str, second_term: str, measure: str = "lin") -> float:
    """The similarity of two terms; NaN if no gene is annotated at or below one of them."""
    if first_term not in corpus.term_ids or second_term not in corpus.term_ids:
        return np.nan
    first, second = (np.int32(corpus.term_ids.index(term)) for term in (first_term, second_term))
    arrays = corpus.ancestor_starts, corpus.ancestors, corpus.information, corpus.contributions
    return _between_terms(first, second, *arrays, list(MEASURES).index(measure))


@kernel
def _between_terms(
    first: np.int32, second: np.int32, starts: Array, ancestors: Array, information: Array, shares: Array, measure: int
) -> float:
    """Both lists of ancestors are in order of falling information, so the first shared one is the most informative."""
    left, right = starts[first], starts[second]
    common, shared = -1.0, 0.0
    while left < starts[first + 1] and right < starts[second + 1]:
        if ancestors[left] == ancestors[right]:
            if measure != _WANG:
                common = information[ancestors[left]]
                break
            shared += shares[left] + shares[right]
        left, right = left + (ancestors[left] <= ancestors[right]), right + (ancestors[right] <= ancestors[left])
    if measure == _WANG:
        return float(
            shared
            / (shares[starts[first] : starts[first + 1]].sum() + shares[starts[second] : starts[second + 1]].sum())
        )
    common, total = max(common, 0.0), information[first] + information[second]
    if measure == _RESNIK:
        return common
    if measure == _JIANG_CONRATH:
        return float(1 / (1 + total - 2 * common))
    lin = 1.0 if first == second else 2 * common / total if total > 0 else 0.0
    return lin if measure == _LIN else lin * (1 - math.exp(-common))


@kernel
def _combined(
    first: int,
    stop: int,
    row_genes: Array,
    column_genes: Array,
    gene_starts: Array,
    gene_terms: Array,
    ancestor_starts: Array,
    ancestors: Array,
    information: Array,
    shares: Array,
    measure: int,
    combine: int,
    similarity: Array,
) -> None:
    for pair in range(first, stop):
        if row_genes[pair] < 0 or column_genes[pair] < 0:
            continue
        rows = gene_terms[gene_starts[row_genes[pair]] : gene_starts[row_genes[pair] + 1]]
        columns = gene_terms[gene_starts[column_genes[pair]] : gene_starts[column_genes[pair] + 1]]
        column_best = np.zeros(len(columns))
        row_total = total = 0.0
        for row in rows:
            row_best = 0.0
            for position, column in enumerate(columns):
                value = _between_terms(row, column, ancestor_starts, ancestors, information, shares, measure)
                row_best, total = max(row_best, value), total + value
                column_best[position] = max(column_best[position], value)
            row_total += row_best
        one_way, other_way = row_total / len(rows), column_best.sum() / len(columns)
        if combine == _MEAN_OF_MEANS:
            similarity[pair] = (one_way + other_way) / 2
        elif combine == _POOLED:
            similarity[pair] = (row_total + column_best.sum()) / (len(rows) + len(columns))
        elif combine == _BETTER_DIRECTION:
            similarity[pair] = max(one_way, other_way)
        else:
            similarity[pair] = column_best.max() if combine == _MAXIMUM else total / (len(rows) * len(columns))


@kernel
def _shared_information(
    first: int,
    stop: int,
    row_genes: Array,
    column_genes: Array,
    gene_starts: Array,
    gene_terms: Array,
    ancestor_starts: Array,
    ancestors: Array,
    information: Array,
    similarity: Array,
) -> None:
    """simGIC: the information of the terms above both genes, over that of the terms above either."""
    last_seen = np.full(len(information), -1)  # twice the pair, plus one for its second gene
    for pair in range(first, stop):
        if row_genes[pair] < 0 or column_genes[pair] < 0:
            continue
        both = either = 0.0
        for side, gene in enumerate((row_genes[pair], column_genes[pair])):
            for term in gene_terms[gene_starts[gene] : gene_starts[gene + 1]]:
                for above in ancestors[ancestor_starts[term] : ancestor_starts[term + 1]]:
                    if last_seen[above] < 2 * pair:
                        either += information[above]
                    elif last_seen[above] < 2 * pair + side:
                        both += information[above]
                    last_seen[above] = 2 * pair + side
        similarity[pair] = both / either if either > 0 else 0.0
