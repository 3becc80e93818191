"""Which nodes have which terms, be they GO's or the sets of a GMT file."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ...runtime.arrays import Array
from ..go.corpus import Corpus
from .short_names import set_title

# A term that more of the organism's genes have, such as "cellular process", says too little to name a place.
VAGUE_SHARE, NEVER_VAGUE = 0.1, 200

GeneSet = tuple[str, str, Sequence[str]]  # name, description, genes


@dataclass(frozen=True, eq=False)
class Terms:
    """``held`` has a row for each node and a column for each term. ``annotated`` are the nodes that tests count.

    Nodes that stand for one gene count once. Of two terms that fit equally well, the one with the higher entry in
    ``depths`` is the more specific.
    """

    ids: list[str]
    titles: list[str]
    depths: Array
    held: sparse.csr_array
    annotated: Array


def go_terms(corpus: Corpus, labels: Array) -> Terms:
    """Each gene has its own terms and all their ancestors."""
    genes = corpus.find_genes(labels)
    annotated = np.zeros(len(genes), bool)
    annotated[np.unique(genes, return_index=True)[1]] = True
    annotated &= genes >= 0
    count, nodes = len(corpus.term_ids), np.flatnonzero(annotated)
    chosen = _ones(nodes, genes[nodes], (len(genes), len(corpus.gene_starts) - 1))
    own, above = (
        sparse.csr_array((np.ones(len(items), np.int32), items, starts), (len(starts) - 1, count))
        for items, starts in ((corpus.gene_terms, corpus.gene_starts), (corpus.ancestors, corpus.ancestor_starts))
    )
    shares = np.exp(-corpus.information)
    kept = np.flatnonzero((shares <= VAGUE_SHARE) | (shares * corpus.facts["genes"] <= NEVER_VAGUE) & (shares < 1))
    return Terms(
        [corpus.term_ids[term] for term in kept],
        [corpus.term_names[term] for term in kept],
        np.diff(corpus.ancestor_starts)[kept],
        (chosen @ own @ above[:, kept]).sign(),
        annotated,
    )


def set_terms(sets: Sequence[GeneSet], labels: Array) -> Terms:
    """Sets with one name are one. Genes match the nodes without regard to case."""
    nodes = {label.strip().upper(): node for node, label in reversed(list(enumerate(labels)))}
    titles: dict[str, str] = {}
    members: dict[str, set[int]] = {}
    for name, description, genes in sets:
        titles.setdefault(name, set_title(name, description))
        members.setdefault(name, set()).update(nodes[key] for gene in genes if (key := gene.upper()) in nodes)
    rows = np.array([node for own in members.values() for node in own], int)
    columns = np.repeat(np.arange(len(members)), [len(own) for own in members.values()])
    held = _ones(rows, columns, (len(labels), len(members)))
    return Terms(list(titles), list(titles.values()), np.zeros(len(titles), int), held, held.sum(axis=1) > 0)


def _ones(rows: Array, columns: Array, shape: tuple[int, int]) -> sparse.csr_array:
    return sparse.csr_array((np.ones(len(rows), np.int32), (rows, columns)), shape)
