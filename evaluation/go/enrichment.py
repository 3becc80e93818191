"""The GO terms in which a module's genes are enriched, without the terms that only repeat a better one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.stats import false_discovery_control, hypergeom

from .corpus import Corpus

FEWEST_GENES = 3
# A term that more of the network's genes have says little about one module, unless the network is small.
BROADEST_SHARE, ALWAYS_NARROW = 0.25, 15
REDUNDANT_OVERLAP = 0.5


@dataclass(frozen=True)
class Enriched:
    term: str
    name: str
    genes: frozenset[int]
    genes_in_network: int
    fold: float
    p: float
    q: float


def enriched_terms(
    corpus: Corpus, modules: Mapping[Any, set[int]], genes: set[int], fdr: float
) -> Iterator[list[Enriched]]:
    """For each module, its terms from the most significant down. ``genes`` are the network's, and the background.

    The test is Fisher's, one-sided. Benjamini and Hochberg's correction counts every term that the network could show.
    """
    genes_of_term = defaultdict(set)
    for gene in genes:
        for term in corpus.terms_above(gene):
            genes_of_term[term].add(gene)
    broadest = max(BROADEST_SHARE * len(genes), ALWAYS_NARROW)
    tested = {term: own for term, own in sorted(genes_of_term.items()) if FEWEST_GENES <= len(own) <= broadest}
    totals = np.array([len(own) for own in tested.values()], np.int64)
    ancestors = np.diff(corpus.ancestor_starts)
    for members in modules.values():
        shared = [frozenset(own & members) for own in tested.values()]
        counts = np.array([len(own) for own in shared], np.int64)
        p = hypergeom.sf(counts - 1, len(genes), totals, len(members))
        q, folds = false_discovery_control(p), counts / len(members) / (totals / len(genes))
        found = [
            # A tie goes to the more specific term, which has more ancestors.
            (p[row], -ancestors[term], corpus.term_ids[term], corpus.term_names[term], row)
            for row, term in enumerate(tested)
            if q[row] < fdr and counts[row] >= FEWEST_GENES
        ]
        yield _thinned(
            Enriched(term, name, shared[row], int(totals[row]), float(folds[row]), float(p[row]), float(q[row]))
            for _, _, term, name, row in sorted(found)
        )


def _thinned(terms: Iterable[Enriched]) -> list[Enriched]:
    """A term is redundant if at least half of its genes in the module are accounted for by better terms."""
    kept: list[Enriched] = []
    covered: set[int] = set()
    for term in terms:
        if len(term.genes & covered) < REDUNDANT_OVERLAP * len(term.genes):
            kept.append(term)
            covered |= term.genes
    return kept
