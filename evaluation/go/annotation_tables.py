"""Annotations that users make themselves: a table of genes and GO ids, or gene sets in GMT."""

from __future__ import annotations

import re
from collections.abc import Callable, Set
from itertools import chain

from ...networks.identifiers import listed_names, plain_id
from ...networks.readers import read_table
from ...networks.readers.gene_sets import gene_set_lines, looks_like_gmt
from ...networks.readers.tables.column_kinds import counts_rows
from ...networks.readers.tables.delimited import sample_lines
from ...networks.readers.tables.table import Table
from ...runtime.errors import examples
from ...runtime.source import Source
from ..settings import EVIDENCE_CODES
from .annotations import Annotation, Annotations

# Gives the network's names, as plain ids. It is called only if they are needed.
WantedNames = Callable[[], Set[str]]

_GO_ID = re.compile(r"(?<![A-Za-z])GO[:_](\d{7})(?!\d)", re.IGNORECASE)
_BROKEN_GO_ID = re.compile(r"GO\W?\d|GO:", re.IGNORECASE)
_HEADS_GENES = re.compile(r"(?i).*(?:gene|protein|symbol|locus|orf|entrez|uniprot|ensembl)")


def is_gmt(source: Source) -> bool:
    """Enrichr's libraries are GMT in files named .txt."""
    rows = [line.rstrip().split("\t") for line in sample_lines(source.utf8)]
    if source.suffix == ".gmt":
        return True
    if not rows or not all(len(row) > 2 and _GO_ID.search(f"{row[0]} {row[1]}") for row in rows):
        return False
    if any(_GO_ID.search(text) or text in EVIDENCE_CODES for row in rows for text in row[2:4]):
        return False
    has_own_lines = len({row[0] for row in rows}) == len(rows) and len(set(map(len, rows))) > 1
    return (
        looks_like_gmt(source) or (has_own_lines and all(all(row[2:]) for row in rows)) or not any(r[1] for r in rows)
    )


def read_gmt_annotations(source: Source) -> Annotations:
    """A set's term is the GO id in its name or description. Without one, the ontology may know the name."""
    annotations = Annotations()
    for name, description, genes in gene_set_lines(source):
        found = _GO_ID.search(f"{name} {description}")
        annotations.rows.update(Annotation(gene, f"GO:{found[1]}" if found else name, "", False, "") for gene in genes)
    return annotations


def read_pairs(source: Source, wanted: WantedNames) -> Annotations:
    """One gene per row, with one or more GO ids, in any order, and perhaps an evidence code."""
    table, annotations = read_table(source), Annotations()
    has_terms = [any(map(_GO_ID.search, column.texts)) for column in table.columns]
    if all(has_terms) or not any(has_terms) or "[Term]" in table.columns[0].texts:
        raise source.error(
            "this is none of GAF, GPAD, gene2go, GMT, or a table with a column of genes and one of GO ids."
        )
    others = [number for number, is_terms in enumerate(has_terms) if not is_terms]
    has_header = not any(map(_GO_ID.search, table.row(0)))
    coded = [number for number in others if len(others) > 1 and _holds_evidence(table, number)]
    candidates = _gene_columns(table, [number for number in others if number not in coded] or others, has_header)
    if len(candidates) > 1:
        names = wanted()
        matches = {n: names & set(map(plain_id, chain(*_genes_of_texts(table, n)))) for n in candidates}
        candidates.sort(key=lambda number: -len(matches[number]))
        shown = examples(table.columns[candidates[0]].texts[has_header:], 2)
        annotations.guess = f"Took the genes of the annotations from column {candidates[0] + 1} ({shown})."

    listed = _genes_of_texts(table, candidates[0])
    terms = zip(*(c.as_text() for c, is_terms in zip(table.columns, has_terms, strict=True) if is_terms), strict=True)
    for row, (code, cells) in enumerate(zip(table.columns[candidates[0]].codes, terms, strict=True)):
        genes, found = list(filter(None, listed[code])), _GO_ID.findall(" ".join(cells))
        if not genes and len(candidates) > 1:  # as when a gene has an id, but no symbol
            annotations.skipped["no_gene"] += len(found)
            continue
        if annotations.rows and (not genes or (not found and _BROKEN_GO_ID.search(" ".join(cells)))):
            raise source.error("a row needs a gene and a GO id of seven digits, such as GO:0006281.", table.lines[row])
        evidence = table.columns[coded[0]][row] if coded else ""
        annotations.rows.update(Annotation(g, f"GO:{digits}", evidence, False, "") for g in genes for digits in found)
    return annotations


def _genes_of_texts(table: Table, number: int) -> list[list[str]]:
    """For each distinct text of a column. Where lists are rare, a comma or slash is part of a name."""
    texts = table.columns[number].texts
    if table.row(0)[number].lower() == "gene names":  # UniProt's: the symbol, and then its synonyms
        return [text.split()[:1] for text in texts]
    lists = list(map(listed_names, texts))
    has_lists = sum(len(own) > 1 for own in lists) > len(texts) / 3
    return lists if has_lists else [[text] for text in texts]


def _holds_evidence(table: Table, number: int) -> bool:
    texts = set(table.columns[number].texts) - {""}
    return 0 < len(texts) <= 2 * len(EVIDENCE_CODES & texts)


def _gene_columns(table: Table, numbers: list[int], has_header: bool) -> list[int]:
    """Those that are not the rows' numbers; first those whose heading speaks of genes."""
    first = table.row(0)
    headings = ["", *first[:-1]] if first[0] and not first[-1] else first  # R gives the rows' names no heading
    of_genes = {number for number in numbers if has_header and _HEADS_GENES.match(headings[number])}

    def is_index(number: int) -> bool:
        cells = table.columns[number].take(slice(int(has_header), None))
        is_unnamed = has_header and number == 0 and not headings[0] and all(map(str.isdecimal, cells.texts))
        return number not in of_genes and (is_unnamed or counts_rows(cells))

    kept = [number for number in numbers if not is_index(number)]
    return sorted(kept or numbers, key=lambda number: number not in of_genes)
