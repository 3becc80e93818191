"""Which nodes have which terms, be they GO's or the sets of a GMT file."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ...networks import Network
from ...runtime.arrays import Array
from ..go.corpus import Corpus
from ..metrics.set_recall import GeneSets
from .short_names import set_title

# A term that more of the organism's genes have, such as "cellular process", says too little to name a place.
VAGUE_SHARE, NEVER_VAGUE = 0.1, 200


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


def set_terms(sets: GeneSets, network: Network, placed: Array) -> Terms:
    """A node is annotated if it is in any set."""
    members = sets.nodes(network)
    columns = np.repeat(np.arange(len(members)), list(map(len, members)))
    held = _ones(np.concatenate([np.zeros(0, int), *members]), columns, (network.node_count, len(members)))[placed]
    ids, titles = [name for name, _ in sets.titles], [set_title(*title) for title in sets.titles]
    return Terms(ids, titles, np.zeros(len(ids), int), held, held.sum(axis=1) > 0)


def _ones(rows: Array, columns: Array, shape: tuple[int, int]) -> sparse.csr_array:
    return sparse.csr_array((np.ones(len(rows), np.int32), (rows, columns)), shape)
