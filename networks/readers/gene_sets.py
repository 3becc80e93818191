"""GMT files: on each line a set's name, a description, and then its genes."""

from __future__ import annotations

import re

from ...runtime.errors import counted, quoted
from ...runtime.source import Source
from ..network import Network
from .tables.cells import cleaned
from .tables.delimited import sample_lines
from .tables.numbers import is_number

_NO_DESCRIPTION = re.compile(r"(?i)|n/?a|null|https?://.*")


def looks_like_gmt(source: Source) -> bool:
    """Whether lines of differing lengths have, in place of a description, a link or nothing."""
    rows = [line.rstrip().split("\t") for line in sample_lines(source.utf8)]
    widths = set(map(len, rows))
    if len(widths) < 2 or max(widths) < 4 or not all(all(row[2:]) for row in rows):
        return False
    has_no_description = all(len(row) < 2 or _NO_DESCRIPTION.fullmatch(row[1]) for row in rows)
    return has_no_description and not any(is_number(text) and "." in text for row in rows for text in row[2:])


def read_gmt(source: Source) -> Network:
    """Link each set to its genes. A set that is named after a gene, as a regulator's is, is that gene's node."""
    lines = gene_set_lines(source)
    memberships = [(name, gene) for name, _, genes in lines for gene in genes]
    edges = dict.fromkeys(memberships)
    if repeats := len(memberships) - len(edges):
        source.warn(f"Skipped {counted(repeats, 'repeat')} of a gene within its set.")
    return Network.from_edges(edges, end_headings=("set", "gene"))


def merged_sets(lines: list[tuple[str, str, list[str]]]) -> dict[str, list[str]]:
    """Each set's distinct genes, in the file's order. Lines with one name make one set."""
    sets: dict[str, dict[str, None]] = {}
    for name, _, genes in lines:
        sets.setdefault(name, {}).update(dict.fromkeys(genes))
    return {name: list(genes) for name, genes in sets.items()}


def gene_set_lines(source: Source) -> list[tuple[str, str, list[str]]]:
    """The name, description and genes of each line that has genes."""
    found, empty = [], []
    for number, line in enumerate(source.text.split("\n"), 1):
        if not line.strip() or line[0] == "#":
            continue
        name, *rest = (cleaned(cell).strip('"') for cell in line.split("\t"))
        genes = [gene.removesuffix(",1.0") for gene in rest[1:] if gene]  # Enrichr gives each gene a weight
        if not genes:
            empty.append(number)
        elif not name:
            raise source.error(f"the set that starts with {quoted(genes[0])} has no name.", number)
        else:
            found.append((name, rest[0], genes))
    if not found:
        raise source.error("this is not GMT: no line has a name, a description and genes, with tabs between them.")
    if empty:
        source.warn(f"Skipped {counted(len(empty), 'set')} without genes (first: line {empty[0]}).")
    return found
