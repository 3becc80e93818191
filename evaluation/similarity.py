"""Semantic similarity between genes: Lin's measure between terms, combined by best-match average."""

from __future__ import annotations

import numpy as np

from ..networks.columns import Array
from ..networks.kernels import in_parallel, kernel
from .corpus import Corpus


def gene_similarity(corpus: Corpus, first_genes: Array, second_genes: Array) -> Array:
    """The similarity, from 0 to 1, of each pair of genes; NaN where either has no annotation."""
    similarity = np.full(len(first_genes), np.nan)
    in_parallel(
        _best_match_averages,
        len(similarity),
        np.ascontiguousarray(first_genes, np.int32),
        np.ascontiguousarray(second_genes, np.int32),
        corpus.gene_starts,
        corpus.gene_terms,
        corpus.ancestor_starts,
        corpus.ancestors,
        corpus.information,
        similarity,
        grain=500,
    )
    return similarity


def term_similarity(corpus: Corpus, first_term: str, second_term: str) -> float:
    """Lin's similarity of two terms; NaN if no gene is annotated at or below one of them."""
    if first_term not in corpus.term_ids or second_term not in corpus.term_ids:
        return np.nan
    first, second = (np.int32(corpus.term_ids.index(term)) for term in (first_term, second_term))
    return _lin(first, second, corpus.ancestor_starts, corpus.ancestors, corpus.information)


@kernel
def _lin(first: np.int32, second: np.int32, starts: Array, ancestors: Array, information: Array) -> float:
    if first == second:
        return 1.0
    left, right = starts[first], starts[second]
    while left < starts[first + 1] and right < starts[second + 1]:
        if ancestors[left] == ancestors[right]:
            total = information[first] + information[second]
            return 2 * information[ancestors[left]] / total if total > 0 else 0.0
        left_is_behind = ancestors[left] < ancestors[right]
        left += left_is_behind
        right += not left_is_behind
    return 0.0


@kernel
def _best_match_averages(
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
    for pair in range(first, stop):
        if row_genes[pair] < 0 or column_genes[pair] < 0:
            continue
        rows = gene_terms[gene_starts[row_genes[pair]] : gene_starts[row_genes[pair] + 1]]
        columns = gene_terms[gene_starts[column_genes[pair]] : gene_starts[column_genes[pair] + 1]]
        column_best = np.zeros(len(columns))
        row_total = 0.0
        for row in rows:
            row_best = 0.0
            for position, column in enumerate(columns):
                value = _lin(row, column, ancestor_starts, ancestors, information)
                row_best = max(row_best, value)
                column_best[position] = max(column_best[position], value)
            row_total += row_best
        similarity[pair] = (row_total / len(rows) + column_best.sum() / len(columns)) / 2
