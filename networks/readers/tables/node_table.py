"""Joining a table of node attributes to a network."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ....runtime.arrays import Array
from ....runtime.errors import counted, examples, quoted
from ...columns import cells_of, make_column
from ...identifiers import plain_id
from ...network import Network, distinct_names
from .headers import without_titles
from .table import Table


def join_node_table(network: Network, table: Table) -> Network:
    """Match rows to nodes by the column that names most of them. Every other column becomes an attribute."""
    source, table = table.source, without_titles(table, always=True)
    if not len(table):
        raise source.error("the node table is empty.")
    labels = network.node_labels.tolist()
    key, fold = _key_column(table, labels)
    known = set(map(fold, labels))
    if table.commented_header and all(table.commented_header) and len(table.columns) > 1:
        table = table.with_header(table.commented_header)
    elif fold(table.columns[key][0]) not in known:
        first = table.row(0)
        is_short = first[0] and not first[-1] and not table.columns[-1].equals("")[1:].any()  # as R saves
        table = table.take(slice(1, None)).with_header(["", *first[:-1]]) if is_short else table.with_header()

    texts = table.columns[key].as_text().tolist()
    keys = list(map(fold, texts))
    # A row for the very name comes before one for another spelling or isoform.
    row_of_text, row_of_key = ({text: row for row, text in reversed(list(enumerate(own)))} for own in (texts, keys))
    rows = [row_of_text.get(label, row_of_key.get(fold(label), -1)) for label in labels]
    matched = sum(row >= 0 for row in rows)
    if not matched:
        raise source.error(
            f"no column holds the nodes' names. Its first has {examples(table.columns[0].texts)}, "
            f"and the network has {examples(labels)}."
        )
    source.note(f"Joined by the column {quoted(table.names[key])}: {matched:,} of {len(rows):,} nodes have a row.")
    if strangers := list(dict.fromkeys(text for text, own in zip(texts, keys, strict=True) if own not in known)):
        source.warn(f"Ignored {counted(len(strangers), 'name')} not in the network: {examples(strangers)}.")
    used = set(rows)
    if repeats := [row for row, text in enumerate(keys) if row not in used and text in known]:
        source.warn(
            f"Ignored {counted(len(repeats), 'row')} for a node that has one (first: line {table.lines[repeats[0]]})."
        )

    others = [number for number in range(len(table.columns)) if number != key]
    names = distinct_names([*network.node_columns, *(table.names[number] for number in others)])
    columns = [*network.node_columns.values(), *(_picked(table.typed(number), rows) for number in others)]
    joined = replace(network, node_columns=dict(zip(names, columns, strict=True)))
    return joined.noting(*(f"{source.stem}: {note}" for note in source.notes))


def _key_column(table: Table, labels: list[str]) -> tuple[int, Callable[[str], str]]:
    """The column that names most nodes, and the strictest way of comparing names in which it does."""
    best: tuple[int, int, Callable[[str], str]] = (-1, 0, str)
    for fold in (str, str.casefold, plain_id):
        wanted = Counter(map(fold, labels))
        for number, column in enumerate(table.columns):
            count = sum(wanted[text] for text in wanted.keys() & set(map(fold, column.texts)))
            best = max(best, (count, number, fold), key=lambda choice: choice[0])
        if best[0] == len(labels):
            break
    return best[1:]


def _picked(column: Array, rows: list[int]) -> Array:
    if min(rows) >= 0:
        return column[np.array(rows)]
    cells = [*cells_of(column), None]
    return make_column(cells[row] for row in rows)
