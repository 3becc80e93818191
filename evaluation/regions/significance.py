"""Fisher's test of every part of a drawing for every term, corrected for the whole search."""

from __future__ import annotations

import math

import numpy as np
import pandas as pd
from scipy.special import gammaln

from ...runtime.arrays import Array
from .parts import Parts
from .terms import Terms

FEWEST_GENES = 3
MOST_GENES = 1000  # with a term, in the network

_ROWS_AT_ONCE = 2000


def significant_terms(parts: Parts, terms: Terms, least_share: float, alpha: float) -> pd.DataFrame:
    """A row for each part and each term that gathers in it.

    The columns are ``part`` and ``term``; the part's ``annotated`` genes, those ``with_term``, and those
    ``in_network``; ``evidence``, which is -ln p; and ``corrected``, the number of rows as good that shuffled names
    would give on average. That number bounds the chance of any such row, so it is a p-value for the whole search.
    """
    population = int(terms.annotated.sum())
    totals, annotated = terms.held.sum(axis=0), parts.counts(terms.annotated)
    tested_terms = np.flatnonzero((totals >= FEWEST_GENES) & (totals <= min(MOST_GENES, population - 1)))
    largest = totals[tested_terms].max(initial=0) / least_share
    tested_parts = np.flatnonzero((annotated >= FEWEST_GENES) & (annotated <= min(largest, population - 1)))
    held = terms.held[:, tested_terms]

    found = [np.zeros((3, 0), int)]
    for first in range(0, len(tested_parts), _ROWS_AT_ONCE):
        some = tested_parts[first : first + _ROWS_AT_ONCE]
        counts = (parts.matrix(some, terms.annotated) @ held).tocoo()
        enough = counts.data >= _fewest(annotated[some], least_share)[counts.row]
        # Where few nodes are annotated, a wide area must not be named after the few.
        enough &= counts.data >= least_share / 2 * parts.sizes[some][counts.row]
        found.append(np.array([some[counts.row[enough]], tested_terms[counts.col[enough]], counts.data[enough]]))
    part, term, with_term = np.hstack(found)
    rows = pd.DataFrame(
        {"part": part, "term": term, "annotated": annotated[part], "with_term": with_term, "in_network": totals[term]}
    )
    sizes = annotated[_distinct_parts(parts, annotated, tested_parts)]
    log_p, corrected = _tested(rows, population, sizes, totals[tested_terms], least_share)
    return rows.assign(evidence=-log_p, corrected=corrected)[corrected < alpha]


def _distinct_parts(parts: Parts, annotated: Array, tested: Array) -> Array:
    """A part that adds only unannotated nodes to one of its halves is the same test again."""
    return np.asarray(tested[annotated[parts.halves[tested - len(parts.order)]].min(axis=1) > 0])


def _fewest(annotated: Array, least_share: float) -> Array:
    return np.asarray(np.maximum(np.ceil(least_share * annotated - 1e-9), FEWEST_GENES), int)


def _tested(rows: pd.DataFrame, population: int, sizes: Array, totals: Array, share: float) -> tuple[Array, Array]:
    """Each row's ln p and corrected p, from the chances of all outcomes of all tests.

    Bonferroni's correction would charge each test the whole threshold. Small parts and rare terms cannot come near it,
    or jump far past it, so each is charged only the chance that it really has.
    """
    log_p = np.zeros(len(rows))
    log_factorials = gammaln(np.arange(population + 1) + 1.0)
    totals, terms_of_total = np.unique(totals, return_counts=True)
    annotated, in_network, with_term = rows[["annotated", "in_network", "with_term"]].to_numpy().T
    outcomes, expected = [np.zeros(0)], [np.zeros(0)]
    for size, parts_of_size in zip(*np.unique(sizes, return_counts=True), strict=True):
        counts = np.arange(min(size, totals[-1]), int(_fewest(size, share)) - 1, -1)
        first = np.searchsorted(totals, counts[-1])
        log_chances = _log_hypergeometric(counts, totals[first:, None], size, log_factorials)
        log_tails = np.logaddexp.accumulate(log_chances, axis=1)
        own = annotated == size
        log_p[own] = log_tails[np.searchsorted(totals, in_network[own]) - first, counts[0] - with_term[own]]
        possible = log_chances > -math.inf
        outcomes.append(log_tails[possible])
        expected.append((np.exp(log_chances) * terms_of_total[first:, None] * parts_of_size)[possible])
    every = np.concatenate(outcomes)
    order = np.argsort(every)
    at_least_as_good = np.searchsorted(every[order], log_p + 1e-9, side="right")
    return log_p, np.cumsum(np.concatenate(expected)[order])[at_least_as_good - 1]


def _log_hypergeometric(counts: Array, totals: Array, size: int, log_factorials: Array) -> Array:
    def log_choices(among: Array | int, chosen: Array | int) -> Array:
        inside = np.clip(chosen, 0, among)
        ways = log_factorials[among] - log_factorials[inside] - log_factorials[among - inside]
        return np.where(inside == chosen, ways, -math.inf)

    population = len(log_factorials) - 1
    ways = log_choices(totals, counts) + log_choices(population - totals, size - counts)
    return np.asarray(ways - log_choices(population, size))
