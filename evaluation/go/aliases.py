"""More names for a corpus's genes: from the user's id map, or from a column of the network's nodes."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ...networks import Network
from ...networks.columns import cells_of, kind_of
from ...networks.identifiers import plain_id
from ...networks.readers.tables.column_kinds import counts_rows
from ...networks.readers.tables.heading_words import heads_measurements, heads_remarks
from ...networks.readers.tables.table import Table, simplified
from ...runtime.arrays import Array
from ...runtime.errors import counted, examples, log, quoted
from .corpus import UNANNOTATED, UNKNOWN, Corpus

_NO_NAMES = frozenset({"", "-", "NA", "N/A", "NAN", "NONE", "NULL"})
_HEADS_NO_NAMES = re.compile(
    r"\w*(?:annotation|source|type|status|strand)|chr(?:om(?:osome)?)?\w*|\w*(?:start|end)(?:bp)?"
)
_HEADS_GENE_NUMBERS = re.compile(r"\w*(?:entrez|ncbi|geneid)\w*")


def with_aliases(corpus: Corpus, rows: Iterable[Sequence[str]]) -> Corpus:
    """Teach a corpus more names. The names in one row mean the same gene; one in several rows pools their terms."""
    genes_of_alias: dict[str, set[int]] = defaultdict(set)
    known = corpus.genes_by_name
    for row in rows:
        genes: list[int] = []
        aliases: list[str] = []
        for text in row:
            name, plain = text.strip().upper(), plain_id(text)
            if name in known or plain in known:
                genes.append(known[name if name in known else plain])
            elif name not in _NO_NAMES:
                aliases += (name, plain)
        for alias in aliases if genes else ():
            genes_of_alias[alias].update(genes)
    return _with_names(corpus, genes_of_alias)


def _with_names(corpus: Corpus, genes_of_name: dict[str, set[int]]) -> Corpus:
    """A name of several genes becomes a new gene, which has the terms of them all."""
    starts, terms = corpus.gene_starts, corpus.gene_terms
    pooled: dict[frozenset[int], int] = {}
    names = dict(corpus.genes_by_name)
    for name, genes in genes_of_name.items():
        annotated = genes - {UNANNOTATED} if len(genes) > 1 else genes
        is_pooled = len(annotated) > 1
        names[name] = (
            pooled.setdefault(frozenset(annotated), len(starts) - 1 + len(pooled)) if is_pooled else max(genes)
        )
    added = [np.unique(np.concatenate([terms[starts[g] : starts[g + 1]] for g in genes])) for genes in pooled]
    ends = starts[-1] + np.cumsum(list(map(len, added)), dtype=np.int64)
    return replace(
        corpus,
        gene_starts=np.concatenate([starts, ends]),
        gene_terms=np.concatenate([terms, *added]),
        genes_by_name=names,
    )


def name_columns(table: Table) -> list[Array]:
    """The columns of an id map that hold names. A protein's length or a row's number might pass for an Entrez id."""
    if len(table.columns) < 2:
        raise table.source.error("an id map needs two columns: your names, and the names in the annotations.")
    if len(table.columns) == 2:
        return [column.as_text() for column in table.columns]
    comment, first = table.commented_header, table.row(0)
    headings = comment if comment and all(comment) else first
    kept = []
    for number, (heading, column) in enumerate(zip(headings, table.columns, strict=True)):
        describes = (
            heads_measurements(heading) or heads_remarks(heading) or _HEADS_NO_NAMES.fullmatch(simplified(heading))
        )
        is_index = number == 0 and not heading and counts_rows(column.take(slice(1, None)))
        is_category = number > 1 and len(column.texts) <= min(30, len(table) / 10)
        if not ((describes and not heading.isupper()) or is_index or is_category):
            kept.append(column.as_text())
    return kept if len(kept) > 1 else [column.as_text() for column in table.columns[:2]]


def with_names_from_columns(corpus: Corpus, networks: Sequence[Network]) -> Corpus:
    """Where under half of a network's names match, know the others by the node column that matches best."""
    genes_of_name: dict[str, set[int]] = defaultdict(set)
    for network in networks:
        unknown = corpus.find_genes(network.node_labels) == UNKNOWN
        if unknown.sum() <= network.node_count / 2:
            continue
        found = {name: corpus.find_genes(texts) for name, texts in node_name_columns(network).items()}
        # A column of categories, such as each prey's bait, may hold genes too, but few.
        matches = {name: len(np.unique(genes[unknown & (genes >= 0)])) for name, genes in found.items()}
        best = max(matches, key=matches.__getitem__, default=None)
        if best is None or matches[best] <= max((~unknown).sum(), (found[best] >= 0).sum() / 2):
            continue
        matched = np.flatnonzero(unknown & (found[best] != UNKNOWN))
        log.warning(
            "%s of %s are matched to the annotations by the column %s, since their names (%s) are not there.",
            *(counted(len(matched), "node"), network.name or "the network", quoted(best)),
            examples(network.node_labels[matched], 2),
        )
        for node in matched:
            genes_of_name[network.node_labels[node].strip().upper()].add(int(found[best][node]))
    if unclear := [name for name, genes in genes_of_name.items() if len(genes) > 1]:
        log.warning(
            "Left out %s that nodes of different genes share: %s.", counted(len(unclear), "name"), examples(unclear)
        )
    clear = {name: genes for name, genes in genes_of_name.items() if len(genes) == 1}
    return _with_names(corpus, clear) if clear else corpus


def node_name_columns(network: Network) -> dict[str, list[str]]:
    """The node columns that may hold genes' names: text, and whole numbers whose heading says so."""
    return {
        name: ["" if cell is None else str(cell) for cell in cells_of(column)]
        for name, column in network.node_columns.items()
        if kind_of(column) == "text" or (kind_of(column) != "list" and _HEADS_GENE_NUMBERS.fullmatch(simplified(name)))
    }
