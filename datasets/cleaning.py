"""From each study's original file to a plain edge table."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

Rows = Iterator[tuple[Any, ...]]

_PLAIN, _SCORED = ("source", "target"), ("source", "target", "score")


def ccsb(path: Path) -> Rows:
    """The CCSB downloads drop the hyphen of ORF names: YAL034WA is YAL034W-A."""
    yield _PLAIN
    for cells in _cells(path):
        yield tuple(re.sub(r"^(Y[A-P][LR]\d{3}[WC])([A-Z])$", r"\1-\2", name) for name in cells[:2])


def costanzo(path: Path, least: float = 0.0) -> Rows:
    """Query ORF, array ORF and epsilon, without the suffixes of alleles. Repeated measurements all stay."""
    yield _SCORED
    for query, _, array, _, epsilon, *_ in _cells(path):
        if abs(float(epsilon)) >= least:
            yield query.partition("_")[0], array.partition("_")[0], epsilon


def costanzo_stringent(path: Path) -> Rows:
    """The cut-off gives about the size of the network in Tuikkala et al. (2012), who do not state theirs."""
    return costanzo(path, least=0.176)


def e_map(path: Path) -> Rows:
    """Pairs with an S-score of at most -2.5 or at least 2; of several alleles, the largest in magnitude."""
    (matrix,) = _r_objects(path).values()
    genes = ["R0020C" if name == "REP1" else str(name) for name in matrix.coords["dim_0"].values]
    scores = matrix.values
    strongest: dict[tuple[str, ...], float] = {}
    for row, column in zip(*np.nonzero(np.triu((scores <= -2.5) | (scores >= 2), 1)), strict=True):
        pair, score = tuple(sorted((genes[row], genes[column]))), float(scores[row, column])
        strongest[pair] = max(strongest.get(pair, score), score, key=abs)
    yield _SCORED
    yield from ((*pair, score) for pair, score in sorted(strongest.items()) if pair[0] != pair[1])


def von_mering(path: Path) -> Rows:
    """An R igraph object. The score is 2 for high confidence, and 1 for medium."""
    _, _, sources, targets, *_, (_, _, nodes, edges), _ = _r_objects(path)["yeast"]
    yield _SCORED
    for source, target, confidence in zip(sources, targets, edges["Confidence"], strict=True):
        yield nodes["name"][int(source)], nodes["name"][int(target)], 2 if confidence == "high" else 1


def huri(pairs: Path, orfs: Path) -> Rows:
    """Ensembl gene ids become the symbols that the study's own ORF table gives."""
    symbols = {gene.partition(".")[0]: symbol for _, _, _, gene, symbol in _cells(orfs)}
    yield _PLAIN
    for first, second, *_ in list(_cells(pairs))[1:]:
        yield symbols.get(first, first), symbols.get(second, second)


RECIPES: dict[str, Callable[..., Rows]] = {
    recipe.__name__: recipe for recipe in (ccsb, costanzo, costanzo_stringent, e_map, von_mering, huri)
}


def _cells(path: Path) -> Iterator[list[str]]:
    return (
        [cell.strip() for cell in line.split("\t")] for line in path.read_text("utf-8").splitlines() if "\t" in line
    )


def _r_objects(path: Path) -> dict[str, Any]:
    import rdata

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # it has no Python class for an igraph, and gives its parts instead
        return dict(rdata.read_rda(path))
