"""Joining a table of node attributes to a network."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....runtime.arrays import Array
from ....runtime.errors import counted, examples, quoted
from ...columns import cells_of, make_column
from ...network import Network, distinct_names
from .headers import without_titles
from .table import Table


def join_node_table(network: Network, table: Table) -> Network:
    """Match rows to nodes by the column that names most of them. Every other column becomes an attribute."""
    source, table = table.source, without_titles(table, always=True)
    if not len(table):
        raise source.error("the node table is empty.")
    labels = network.node_labels.tolist()
    key, fold = max(
        ((number, fold) for fold in (str, str.casefold) for number in range(len(table.columns))),
        key=lambda choice: len(set(map(choice[1], labels)) & set(map(choice[1], table.columns[choice[0]].texts))),
    )
    wanted = list(map(fold, labels))
    if table.commented_header and all(table.commented_header) and len(table.columns) > 1:
        table = table.with_header(table.commented_header)
    elif fold(table.columns[key][0]) not in wanted:
        table = table.with_header()

    keys = list(map(fold, table.columns[key].as_text()))
    row_of_key: dict[str, int] = {}
    for row, text in enumerate(keys):
        row_of_key.setdefault(text, row)
    rows = [row_of_key.get(text, -1) for text in wanted]
    matched = sum(row >= 0 for row in rows)
    if not matched:
        raise source.error(
            f"no column holds the nodes' names. Its first has {examples(table.columns[0].texts)}, "
            f"and the network has {examples(labels)}."
        )
    source.note(f"Joined by the column {quoted(table.names[key])}: {matched:,} of {len(rows):,} nodes have a row.")
    known = set(wanted)
    if strangers := [text for text in row_of_key if text not in known]:
        source.warn(f"Ignored {counted(len(strangers), 'name')} not in the network: {examples(strangers)}.")
    if repeats := [row for row, text in enumerate(keys) if row_of_key[text] != row and text in known]:
        source.warn(
            f"Ignored {counted(len(repeats), 'row')} for a node that has one (first: line {table.lines[repeats[0]]})."
        )

    others = [number for number in range(len(table.columns)) if number != key]
    names = distinct_names([*network.node_columns, *(table.names[number] for number in others)])
    columns = [*network.node_columns.values(), *(_picked(table.typed(number), rows) for number in others)]
    joined = replace(network, node_columns=dict(zip(names, columns, strict=True)))
    return joined.noting(*(f"{source.stem}: {note}" for note in source.notes))


def _picked(column: Array, rows: list[int]) -> Array:
    if min(rows) >= 0:
        return column[np.array(rows)]
    cells = [*cells_of(column), None]
    return make_column(cells[row] for row in rows)
