"""What a dropped file is: a network, or something that goes with one."""

from __future__ import annotations

from pathlib import Path

import numpy as np

import cytolayout
from cytolayout import CytolayoutError, Network
from cytolayout.runtime.arrays import Array
from cytolayout.runtime.errors import silenced
from cytolayout.runtime.source import Source as Text

from .plot_request import Source

_BY_SUFFIX = {".obo": "obo", ".gaf": "annotations", ".gpad": "annotations"}
_LEAST_FILLED = 0.8
_LEAST_KNOWN = 0.5  # of a table's names, or of the network's, must be in the other


def role_of(path: Path, beside: list[Source]) -> str:
    """``network``, or the option that takes the file. ``beside`` are the networks that are there already.

    A file that is nothing that we know counts as a network, whose reader then says what is wrong with it.
    """
    with silenced():
        try:
            return _role(path, beside)
        except CytolayoutError:
            return "network"


def _role(path: Path, beside: list[Source]) -> str:
    from cytolayout.networks.readers import read_table
    from cytolayout.networks.readers.detect import find_format
    from cytolayout.networks.readers.tables.choice import NodeTableError

    text = Text.open(path)
    if text.suffix in _BY_SUFFIX:
        return _BY_SUFFIX[text.suffix]
    if found := find_format(text):
        return "gene_sets" if found == "gmt" and beside else "network"
    table = read_table(text)
    headings = {cell.strip().lower() for cell in table.row(0)} if len(table) else set()
    if beside and {"number", "region"} <= headings:
        return "regions"
    if beside and len(table.columns) == 1:
        return "overlay"
    try:
        as_edges = cytolayout.read(path)
        if not (beside and _only_describes(as_edges, cytolayout.read(beside[0]))):
            return "network"
    except NodeTableError:
        pass
    return "positions" if {"x", "y"} <= headings else "nodes"


def _only_describes(table: Network, network: Network) -> bool:
    """Whether each row has one of the network's nodes, and beside it no other: its cluster, or its measurements."""
    known = {name.casefold() for name in (*network.names, *network.node_labels)}
    is_known = np.array([name.casefold() in known for name in table.names], bool)

    def has_rows(ends: Array, other_ends: Array) -> bool:
        rows, others = np.unique(ends), np.unique(other_ends[other_ends != ends])
        is_full_matrix = table.edge_count >= _LEAST_FILLED * len(rows) * len(others)
        return bool(
            (len(rows) == table.edge_count or is_full_matrix)
            and is_known[rows].sum() >= max(1, _LEAST_KNOWN * min(len(rows), network.node_count))
            and not is_known[others].any()
        )

    return has_rows(table.sources, table.targets) or has_rows(table.targets, table.sources)  # as in a matrix
