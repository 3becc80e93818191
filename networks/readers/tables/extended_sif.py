"""Pathway Commons' extended SIF: a table of edges, and below it one of nodes."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...columns import make_column, object_array
from ...network import Network
from ..settings import ReadSettings
from .edge_table import read_edge_table
from .table import Table, filled_width

EDGE_HEADINGS = ["PARTICIPANT_A", "INTERACTION_TYPE", "PARTICIPANT_B"]


def read_extended_sif(table: Table, settings: ReadSettings) -> Network | None:
    """Return ``None`` unless the table has that second header."""
    if len(table.columns) < 3 or not len(table) or table.row(0)[:3] != EDGE_HEADINGS:
        return None
    starts = np.flatnonzero(table.columns[0].equals("PARTICIPANT") & table.columns[1].equals("PARTICIPANT_TYPE"))
    if not len(starts):
        return None
    table.source.note("Read as extended SIF: edges, and then a table of nodes.")
    edges, nodes = (_narrowed(table.take(rows)) for rows in (slice(starts[0]), slice(starts[0], None)))
    network, nodes = read_edge_table(edges, settings), nodes.with_header()
    row_of_name = {name: row for row, name in enumerate(nodes.columns[0].as_text())}
    names = object_array(dict.fromkeys([*network.names, *filter(None, row_of_name)]))
    columns = {
        heading: make_column(cells[row_of_name[name]] or None if name in row_of_name else None for name in names)
        for heading, cells in zip(nodes.names[1:], nodes.columns[1:], strict=True)
    }
    return replace(network, names=names, node_columns=columns)


def _narrowed(table: Table) -> Table:
    return replace(table, columns=table.columns[: filled_width(table.row(0))])
