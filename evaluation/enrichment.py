"""The GO terms in which a module's genes are enriched, by goatools, without the terms that only repeat a better one."""

from __future__ import annotations

import tempfile
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from scipy.stats import hypergeom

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
    """For each module, its terms from the most significant down. ``genes`` are the network's, and the background."""
    from goatools.go_enrichment import GOEnrichmentStudy

    above = {gene: corpus.terms_above(gene) for gene in genes}
    counts = Counter(term for terms in above.values() for term in terms)
    broadest = max(BROADEST_SHARE * len(genes), ALWAYS_NARROW)
    tested = {
        corpus.term_ids[term]: term for term, count in sorted(counts.items()) if FEWEST_GENES <= count <= broadest
    }
    if not tested:
        yield from ([] for _ in modules)
        return
    associations = {gene: {corpus.term_ids[term] for term in terms} & tested.keys() for gene, terms in above.items()}
    study = GOEnrichmentStudy(genes, associations, _flat_ontology(tested), False, fdr, ["fdr_bh"], log=None)
    study.pval_obj.calc_pvalue = _one_sided_fisher  # its own takes a millisecond for each table
    ancestors = np.diff(corpus.ancestor_starts)
    for members in modules.values():
        found = []
        for record in study.run_study(members, log=None):
            (own, size), (total, whole) = record.ratio_in_study, record.ratio_in_pop
            if record.p_fdr_bh < fdr and own >= FEWEST_GENES:
                name, fold = corpus.term_names[tested[record.GO]], own / size / (total / whole)
                found.append(
                    Enriched(
                        record.GO,
                        name,
                        frozenset(record.study_items),
                        total,
                        fold,
                        record.p_uncorrected,
                        record.p_fdr_bh,
                    )
                )
        # A tie goes to the more specific term, which has more ancestors.
        yield _thinned(sorted(found, key=lambda item: (item.p, -ancestors[tested[item.term]], item.term)))


def _thinned(terms: list[Enriched]) -> list[Enriched]:
    """A term is redundant if at least half of its genes in the module are accounted for by better terms."""
    kept: list[Enriched] = []
    covered: set[int] = set()
    for term in terms:
        if len(term.genes & covered) < REDUNDANT_OVERLAP * len(term.genes):
            kept.append(term)
            covered |= term.genes
    return kept


@cache
def _one_sided_fisher(study_count: int, study_size: int, population_count: int, population_size: int) -> float:
    return float(hypergeom.sf(study_count - 1, population_size, population_count, study_size)) if study_count else 1.0


def _flat_ontology(terms: Mapping[str, int]) -> Any:
    """goatools wants its own DAG, but the annotations that it gets are propagated already."""
    from goatools.obo_parser import GODag

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "terms.obo")
        path.write_text(
            "".join(f"[Term]\nid: {term}\nname: {term}\nnamespace: biological_process\n\n" for term in terms)
        )
        return GODag(str(path), prt=None)
