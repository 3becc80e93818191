"""Matrices: adjacency, with the same names on both sides; a food web, with some; or two guilds, with none."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....runtime.arrays import Array
from ....runtime.errors import counted, examples, quoted
from ....runtime.spelling import Mention
from ...algorithms.guilds import IN_BOTH, are_accidents
from ...columns import object_array
from ...network import Network, distinct_names
from ..python_objects import from_matrix, from_two_guilds
from .heading_words import are_made_up
from .matrix_shape import MARGIN, NOT_MEASURED, as_r_spells, cell_value, headings, is_bare, is_presence_block, shaped
from .numbers import is_number, standard_spellings, without_bound
from .table import Table


def read_matrix(table: Table, directed: bool | None, header: bool | None = None) -> Network:
    """Each cell that is not zero or empty is an edge, with the cell as its ``weight``."""
    source, shape = table.source, shaped(table)
    table = shape.table
    for notice in shape.notices:
        source.warn(notice)
    if len(table) < 2 or len(table.columns) < 2:
        raise source.error("a matrix needs at least two rows and two columns.")
    if is_bare(table):
        source.note("Read as an adjacency matrix without names; its nodes are numbered from 1.")
        return _adjacency(table, _numbers(table), [str(number + 1) for number in range(len(table))], directed)
    if header is False or (header is None and is_presence_block(table)):
        source.note(
            "Read as a matrix of two guilds without names: its columns are A1, A2, ... and its rows B1, B2, ..."
        )
        return from_two_guilds(_numbers(table))

    values, columns, rows = _named_numbers(table)
    if shape.by_place and len(set(rows)) < len(rows):
        import pandas as pd

        sums = pd.DataFrame(values).groupby(np.array(rows), sort=False).sum()
        source.warn(f"Added up the rows with one name: {len(rows):,} became {len(sums):,}.")
        values, rows = sums.to_numpy(), sums.index.tolist()
    is_half_numbered = len(rows) == len(columns) > 2 and any(map(are_made_up, (rows, columns)))
    if is_half_numbered and set(rows) != set(columns) and np.allclose(values, values.T):
        source.warn("The matrix is symmetric and one side is only numbered, so each row is one node with its column.")
        rows = columns = rows if are_made_up(columns) else columns
    order = _matching_columns(rows, columns)
    if order is not None:
        network = _adjacency(table, values[:, order], rows, directed)
        source.note("Read as an adjacency matrix" + (", with edges from row to column." if network.directed else "."))
        return network
    row_spelt = {as_r_spells(name): name for name in rows} | {name: name for name in rows}
    columns = [
        row_spelt.get(name.removeprefix("X") if name not in row_spelt and name[1:2].isdigit() else name, name)
        for name in columns
    ]
    _warn_of_other_case(table, rows, columns)
    if set(rows) & set(columns):
        return _food_web(table, values, columns, rows)
    source.note(f"Read as a matrix of two guilds: {len(columns):,} columns (A) and {len(rows):,} rows (B).")
    return from_two_guilds(values, columns, rows)


def _warn_of_other_case(table: Table, rows: list[str], columns: list[str]) -> None:
    row_spelt = {name.casefold(): name for name in sorted(set(rows) - set(columns))}
    if alike := [name for name in columns if name.casefold() in row_spelt and name not in rows]:
        table.source.warn(
            f"{counted(len(alike), 'column')} would match a row but for upper and lower case, such as "
            f"{quoted(alike[0])} and {quoted(row_spelt[alike[0].casefold()])}. To join them, spell them alike."
        )


def _named_numbers(table: Table) -> tuple[Array, list[str], list[str]]:
    """The numbers without the margins, the columns' names, and the rows' names."""
    columns, rows = headings(table), table.columns[0].as_text()[1:].tolist()
    for number in [number for number, name in enumerate(rows) if not name][:1]:
        raise table.source.error("this row of the matrix has no name.", table.lines[number + 1])
    if "" in columns:
        raise table.source.error(f"column {columns.index('') + 2} of the matrix has no name.", table.lines[0])
    kept_rows, kept_columns = _without_margins(table, rows, "row"), _without_margins(table, columns, "column")
    block = replace(table, columns=[table.columns[number + 1] for number in kept_columns])
    values = _numbers(block.take(np.array(kept_rows, np.int64) + 1))
    return values, [columns[number] for number in kept_columns], [rows[number] for number in kept_rows]


def _adjacency(table: Table, values: Array, names: list[str], directed: bool | None) -> Network:
    diagonal = values.diagonal()  # it is missing for a gene that does not vary
    has_ones = np.allclose(diagonal[diagonal != 0], 1) and (diagonal != 0).mean() > 0.5
    is_correlation = has_ones and np.abs(values).max() <= 1 + 1e-6 and (values % 1).any()
    if is_correlation:
        table.source.warn("Left out the diagonal of ones: that each node correlates with itself is no edge.")
        values = values - np.diag(diagonal)
    return from_matrix(values, names, directed)


def _food_web(table: Table, values: Array, columns: list[str], rows: list[str]) -> Network:
    """A name that heads a row and a column is one node. Its ``guild`` says so, which lets it be split again."""
    shared = sorted(set(rows) & set(columns))
    # A name that is twice on one side stays two nodes, of which the first meets its namesake on the other side.
    label_of = {key: name for side in (columns, rows) for key, name in zip(distinct_names(side), side, strict=True)}
    number = {key: place for place, key in enumerate(label_of)}
    column_nodes, row_nodes = (np.array([number[key] for key in distinct_names(side)]) for side in (columns, rows))
    guilds = object_array("A" * len(columns) + "B" * (len(number) - len(columns)))
    guilds[row_nodes[row_nodes < len(columns)]] = IN_BOTH
    table.source.warn(
        f"Read as a matrix with edges from row to column, in which a name that heads both is one node "
        f"({len(shared):,}: {examples(shared, 3)}). If rows and columns are two guilds, give "
        f"{Mention('guilds', 'columns')}."
    )
    row, column = np.nonzero(values)
    return Network.from_nodes(
        list(label_of.values()),
        row_nodes[row],
        column_nodes[column],
        directed=not are_accidents(len(shared), len(columns), len(rows)),
        node_columns={"guild": guilds},
        edge_columns={"weight": values[row, column]},
    )


def _without_margins(table: Table, names: list[str], kind: str) -> list[int]:
    """Totals and abundances stand at a matrix's edge, and are not species."""
    margins = [n for n, name in enumerate(names) if (n < 2 or n >= len(names) - 2) and MARGIN.fullmatch(name)]
    for number in margins:
        table.source.warn(f"Dropped the {kind} {quoted(names[number].strip(chr(34)))}: a margin, not a species.")
    return [number for number in range(len(names)) if number not in margins]


def _matching_columns(rows: list[str], columns: list[str]) -> list[int] | None:
    """Each row's column, if both hold the same names."""
    for spell in (str, as_r_spells):
        place = {name: number for number, name in enumerate(distinct_names(list(map(spell, columns))))}
        wanted = distinct_names(list(map(spell, rows)))
        if place.keys() == set(wanted):
            return [place[name] for name in wanted]
    return None


def _numbers(block: Table) -> Array:
    texts = sorted({text for column in block.columns for text in column.texts})
    known = {text: cell_value(text) for text in texts if not is_number(without_bound(text))}
    numbers = [text for text in texts if text not in known]
    spellings = standard_spellings(list(map(without_bound, numbers)), block.delimiter == ";")
    faults = [text for text, value in known.items() if value is None]
    if faults or spellings is None:
        fault = (faults or [text for text in numbers if "," in text] or numbers)[0]
        line = min(block.lines[column.equals(fault)].min(initial=block.lines[-1]) for column in block.columns)
        raise block.source.error(f"{quoted(fault)} in the matrix is not a number written like 1234.5.", line)
    if bounds := [text for text in numbers if without_bound(text) != text]:
        block.source.warn(f"Took {examples(bounds, 3)} for {examples(map(without_bound, bounds), 3)}.")
    if unmeasured := [text for text in known if text.lower() in NOT_MEASURED]:
        block.source.warn(f"Took {examples(unmeasured, 3)} for no link.")
    known |= zip(numbers, map(float, spellings), strict=True)
    values = np.zeros((len(block), len(block.columns)))
    for number, column in enumerate(block.columns):
        values[:, number] = np.array([known[text] for text in column.texts])[column.codes]
    return values
