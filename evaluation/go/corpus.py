"""An ontology and its annotations, filtered and reduced to arrays: all that similarity needs."""

from __future__ import annotations

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from graphlib import TopologicalSorter
from itertools import chain
from typing import Any

import numpy as np

from ...networks.identifiers import plain_id
from ...runtime.arrays import Array
from ..settings import ScoreSettings
from .annotations import Annotations
from .ontology import ASPECTS, Ontology

UNKNOWN = -1
UNANNOTATED = -2
IS_A_WEIGHT, PART_OF_WEIGHT = 0.8, 0.6


@dataclass(frozen=True, eq=False)
class Corpus:
    """Terms with their information content and ancestors, and genes with their terms.

    Terms are numbered by falling information content. Ancestor lists include the term itself and are sorted,
    so the first entry that two lists share is the most informative common ancestor.

    Attributes
    ----------
    genes_by_name
        For each name in upper case, the gene's number, or ``UNANNOTATED``.
    contributions
        Beside each ancestor, what it contributes to the term's meaning in Wang's measure.
    facts
        The releases, the number of genes, sample names, and how many annotations were skipped and why.
    """

    term_ids: list[str]
    information: Array
    ancestor_starts: Array
    ancestors: Array
    gene_starts: Array
    gene_terms: Array
    genes_by_name: dict[str, int]
    facts: dict[str, Any]
    term_names: list[str]
    contributions: Array

    @cached_property
    def digest(self) -> bytes:
        """Of all that the similarity of two genes depends on."""
        arrays = (value for value in vars(self).values() if isinstance(value, np.ndarray))
        return b"".join(hashlib.sha256(array.tobytes()).digest() for array in arrays)

    def terms_above(self, gene: int) -> set[int]:
        """A gene's terms, and all their ancestors."""
        terms, starts = self.gene_terms[self.gene_starts[gene] : self.gene_starts[gene + 1]], self.ancestor_starts
        return {above for term in terms for above in self.ancestors[starts[term] : starts[term + 1]].tolist()}

    def find_genes(self, names: Iterable[str]) -> Array:
        """Each name's gene; ``UNANNOTATED`` if no annotation of it counts, ``UNKNOWN`` if it is not listed."""
        known, keys = self.genes_by_name, (name.strip().upper() for name in names)
        return np.array([known[key] if key in known else known.get(plain_id(key), UNKNOWN) for key in keys], np.int32)


def build_corpus(ontology: Ontology, annotations: Annotations, settings: ScoreSettings) -> Corpus:
    """Filter first, then count: information content comes from the annotations that are kept."""
    terms_of_gene, tally = _kept_terms(ontology, annotations, settings)
    ancestors_of = cache(ontology.ancestors)
    genes_below: Counter[str] = Counter()
    for terms in terms_of_gene.values():
        genes_below.update(set().union(*map(ancestors_of, terms)))

    term_ids = sorted(genes_below, key=lambda term: (genes_below[term], term))
    number = {term: position for position, term in enumerate(term_ids)}
    information = np.log(len(terms_of_gene) / np.array([genes_below[term] for term in term_ids], np.float64))
    profiles, genes_by_name = _named_profiles(annotations, terms_of_gene)
    contributions = _contributions(ontology, term_ids)
    samples = [(min(annotations.symbols.get(gene) or [gene]), gene) for gene in list(terms_of_gene)[:3]]
    return Corpus(
        term_ids,
        information,
        *_ragged([sorted(number[above] for above in ancestors_of(term)) for term in term_ids]),
        *_ragged([sorted(number[term] for term in terms) for terms in profiles]),
        genes_by_name,
        {
            "go_release": ontology.release,
            "annotations_release": annotations.release,
            "genes": len(terms_of_gene),
            "sample_names": list(dict.fromkeys(chain.from_iterable(zip(*samples, strict=True)))),
            "annotations": dict(tally),
            "first_broken_line": annotations.first_broken_line,
            "guess": annotations.guess,
        },
        [ontology.terms[term].name for term in term_ids],
        np.array(
            [
                contributions[term][above]
                for term in term_ids
                for above in sorted(contributions[term], key=number.__getitem__)
            ]
        ),
    )


def _contributions(ontology: Ontology, terms: Iterable[str]) -> dict[str, dict[str, float]]:
    """Wang et al. (2007): 1 for the term itself, falling with each step on the best way up."""
    found: dict[str, dict[str, float]] = {}
    for key in TopologicalSorter({term: ontology.terms[term].parents for term in terms}).static_order():
        term, own = ontology.terms[key], {key: 1.0}
        for parent in term.parents:
            step = PART_OF_WEIGHT if parent in term.wholes else IS_A_WEIGHT
            for above, share in found[parent].items():
                own[above] = max(own.get(above, 0.0), step * share)
        found[key] = own
    return found


def _kept_terms(
    ontology: Ontology, annotations: Annotations, settings: ScoreSettings
) -> tuple[dict[str, set[str]], Counter[str]]:
    namespace, excluded = ASPECTS[settings.aspect], settings.excluded_codes
    resolve = cache(ontology.resolve)
    terms_of_gene: dict[str, set[str]] = defaultdict(set)
    tally = +annotations.skipped
    for row, count in annotations.rows.items():
        terms = [ontology.terms[term] for term in resolve(row.term)]
        in_aspect = [term for term in terms if term.namespace == namespace]
        below_root = [term.id for term in in_aspect if term.parents]
        if not in_aspect and (terms or row.aspect not in ("", settings.aspect)):
            fate = "other_aspect"
        elif row.negated:
            fate = "negated"
        elif row.evidence in excluded:
            fate = "excluded_evidence"
        elif not terms:
            fate = "obsolete" if ontology.is_obsolete(row.term) else "unknown_term"
        elif not below_root:
            fate = "root"
        else:
            fate = "replaced" if ontology.is_obsolete(row.term) else "kept"
            terms_of_gene[row.gene].update(below_root)
        tally[fate] += count
    return terms_of_gene, tally


def _named_profiles(
    annotations: Annotations, terms_of_gene: dict[str, set[str]]
) -> tuple[list[set[str]], dict[str, int]]:
    """Match ids and symbols first, then synonyms of one gene only. Products of one symbol pool their terms."""
    ids = {row.gene.upper(): {row.gene} for row in annotations.rows}
    ids = {gene.rpartition(":")[2]: genes for gene, genes in ids.items()} | ids  # MGI:88039 is also 88039
    by_symbol = _genes_by_name(annotations.symbols)
    by_plain_id = _genes_by_name({gene: {plain_id(gene)} for gene in set().union(*ids.values())})

    def one_gene(genes: set[str]) -> bool:
        return len(genes) == 1 or bool(set.intersection(*(annotations.symbols[gene] for gene in genes)) - {""})

    by_synonym = {name: genes for name, genes in _genes_by_name(annotations.synonyms).items() if one_gene(genes)}
    by_synonym = {plain_id(name): genes for name, genes in sorted(by_synonym.items())} | by_synonym
    profile_numbers: dict[frozenset[str], int] = {}
    genes_by_name = {}
    for name, genes in sorted((by_plain_id | by_synonym | ids | by_symbol).items()):
        annotated = frozenset(gene for gene in genes if gene in terms_of_gene)
        genes_by_name[name] = profile_numbers.setdefault(annotated, len(profile_numbers)) if annotated else UNANNOTATED
    profiles = [{term for gene in genes for term in terms_of_gene[gene]} for genes in profile_numbers]
    return profiles, genes_by_name


def _genes_by_name(names_of_gene: dict[str, set[str]]) -> dict[str, set[str]]:
    genes = defaultdict(set)
    for gene, names in names_of_gene.items():
        for name in filter(None, map(str.strip, names)):
            genes[name.upper()].add(gene)
    return genes


def _ragged(lists: Sequence[Sequence[int]]) -> tuple[Array, Array]:
    starts = np.cumsum([0, *map(len, lists)], dtype=np.int64)
    return starts, np.fromiter(chain.from_iterable(lists), np.int32)
