"""More names for a corpus's genes: from the user's id map, or from a column of the network's nodes."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Sequence, Set
from dataclasses import replace

import numpy as np

from ...networks import Network
from ...networks.columns import cells_of, kind_of
from ...networks.identifiers import listed_names, plain_id
from ...networks.readers.tables.cells import Cells
from ...networks.readers.tables.column_kinds import counts_rows
from ...networks.readers.tables.heading_words import heads_measurements, heads_remarks, named_pairs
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
        for name in (name for text in row for name in _names_in(text.strip().upper(), known)):
            if name in known or (plain := plain_id(name)) in known:
                genes.append(known[name if name in known else plain])
            elif name not in _NO_NAMES:
                aliases += (name, plain)
        for alias in aliases if genes else ():
            genes_of_alias[alias].update(genes)
    return _with_names(corpus, genes_of_alias)


def _names_in(cell: str, known: Container[str]) -> Iterable[str]:
    """A cell may list several names, and may itself be a node's name."""
    return (cell,) if cell.isalnum() or cell in known else dict.fromkeys((cell, *listed_names(cell)))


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


def names_in_use(networks: Sequence[Network]) -> set[str]:
    """All that the nodes are called, by their names and in their columns, as plain ids."""
    columns = (texts for own in networks for texts in (own.node_labels.tolist(), *node_name_columns(own).values()))
    return {plain_id(text) for texts in columns for text in set(texts)} - {""}


def rows_naming(table: Table, names: Set[str]) -> list[tuple[str, ...]]:
    """The rows of an id map that have one of these plain ids. A map is mostly of genes that a network lacks."""

    def is_named(text: str) -> bool:
        if text.isalnum():
            return text.upper() in names
        listed = listed_names(text)
        return plain_id(text) in names or (listed != [text] and not names.isdisjoint(map(plain_id, listed)))

    columns = _name_columns(table)
    named = np.logical_or.reduce([np.fromiter(map(is_named, own.texts), bool)[own.codes] for own in columns])
    return list(zip(*(column.texts[column.codes[named]] for column in columns), strict=True))


def _name_columns(table: Table) -> list[Cells]:
    """The columns of an id map that hold names. A protein's length or a row's number might pass for an Entrez id."""
    if len(table.columns) < 2:
        raise table.source.error("an id map needs two columns: your names, and the names in the annotations.")
    if len(table.columns) == 2:
        return table.columns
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
            kept.append(column)
    return kept if len(kept) > 1 else table.columns[:2]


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
    """The columns that may hold genes' names: text, and whole numbers whose heading says so."""
    return _names_of_ends(network) | {
        name: _texts(column)
        for name, column in network.node_columns.items()
        if kind_of(column) == "text" or (kind_of(column) != "list" and _HEADS_GENE_NUMBERS.fullmatch(simplified(name)))
    }


def _names_of_ends(network: Network) -> dict[str, list[str]]:
    """BioPlex and OmniPath give each end's symbol in a column of the edges, as ``SymbolA`` and ``SymbolB``."""
    headings, found = list(network.edge_columns), {}
    nodes = np.concatenate([network.sources, network.targets])
    for pair in named_pairs(headings, guilds=False):
        columns = [network.edge_columns[headings[number]] for number in pair]
        if all(kind_of(column) == "text" for column in columns):
            texts, names = np.concatenate(columns), np.full(network.node_count, None, object)
            given = np.not_equal(texts, np.array(None))
            names[nodes[given]] = texts[given]
            if (names[nodes[given]] == texts[given]).mean() > 0.95:  # else they do not describe the ends
                found["/".join(headings[number] for number in pair)] = _texts(names)
    return found


def _texts(column: Array) -> list[str]:
    return ["" if cell is None else str(cell) for cell in cells_of(column)]
