"""Layouts as plain tables: ``node``, ``x``, ``y`` and the computed columns."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from ...networks import Network
from ...networks.columns import as_numbers, cells_of
from ...networks.readers.tables.cells import as_plain_text, cleaned
from ...networks.readers.tables.headers import without_titles
from ...networks.readers.tables.numbers import is_number
from ...networks.readers.tables.table import Table, simplified
from ...runtime.arrays import Array
from ...runtime.errors import counted, examples, quoted
from ...runtime.files import PathLike, write_text
from ...runtime.source import Source
from ..layout import Layout
from .xml_writer import joined_columns

_NAME_HEADINGS = ("node", "name", "sharedname", "id", "label", "gene", "protein")


def write_layout_table(layout: Layout, path: PathLike, carried: str | None = None) -> None:
    """Write one row per placed node. ``carried`` names the user's own columns to add, between commas, or is ``all``."""
    network = layout.network
    columns = {"node": network.names, "x": layout.xy[:, 0], "y": layout.xy[:, 1], **layout.columns}
    if carried is not None:
        names = [carried] if carried in network.node_columns else [name.strip() for name in carried.split(",")]
        own = network.node_columns if carried == "all" else {name: network.node_column(name) for name in names}
        columns = joined_columns((), columns, own)
    write_table({name: values[layout.placed] for name, values in columns.items()}, path)


def write_table(columns: Mapping[str, Array], path: PathLike) -> None:
    """Write columns with commas if the suffix is ``.csv``, and with tabs otherwise."""
    delimiter = "," if Path(path).suffix.lower() == ".csv" else "\t"
    needs_quotes = re.compile(rf'^[#"]|[\n\r{delimiter}]' + ('|"' if delimiter == "," else ""))

    def cell(value: object) -> str:
        if value is None:
            return ""
        text = as_plain_text("|".join(map(str, value)) if isinstance(value, list) else str(value))
        return '"' + text.replace('"', '""') + '"' if needs_quotes.search(text) else text

    def cells(values: Array) -> list[str]:
        if values.dtype.kind in "if":
            return ["" if value is None else repr(value) for value in cells_of(values)]
        return list(map(cell, cells_of(values)))

    rows = zip(*map(cells, columns.values()), strict=True)
    write_text(path, "\n".join([delimiter.join(map(cell, columns)), *map(delimiter.join, rows), ""]))


def read_layout_table(table: Table, network: Network) -> Layout:
    """Place a network's nodes as a table from any tool says."""
    return placed_by_name(network, *read_positions(table), table.source)


def read_positions(table: Table) -> tuple[Array, Array]:
    """The names and positions in a table with columns for the name, x and y."""
    table = without_titles(table, always=True)
    source = table.source
    if len(table.columns) < 3:
        raise source.error("a table of positions needs three columns: node, x and y.")
    if sum(map(is_number, table.row(0)[1:])) < 2:
        table = table.with_header()
    name_column, *axes = _position_columns(table)
    names = table.columns[name_column]
    xy = np.column_stack([_coordinates(table, axis) for axis in axes])
    first_row = np.unique(names.codes, return_index=True)[1][names.codes]
    for row in np.flatnonzero((np.nan_to_num(xy) != np.nan_to_num(xy[first_row])).any(axis=1))[:1]:
        raise source.error(f"{quoted(names[row])} already has another position.", table.lines[row])
    return names.as_text(), xy


def placed_by_name(network: Network, names: Array, xy: Array, source: Source) -> Layout:
    """Match positions to nodes by name, and say what is left over on either side."""
    row_of_name = dict(zip(names.tolist(), range(len(names)), strict=True))
    rows = np.array([row_of_name.get(name, row_of_name.get(cleaned(name), -1)) for name in network.names], int)
    if network.node_count and (rows < 0).all():
        raise source.error(
            f"none of its names ({examples(names)}) is a node of the network ({examples(network.names)}). "
            "Check that the two files belong together."
        )
    if strangers := len(row_of_name) - int((rows >= 0).sum()):
        source.warn(f"Ignored {counted(strangers, 'position')} for names that are not in the network.")
    positions = np.where(rows[:, None] >= 0, xy[rows], np.nan)
    layout = Layout.from_positions(network, positions, settings={"positions": Path(source.name).name})
    for omission in layout.omissions:
        source.warn(str(omission))
    return layout


def _position_columns(table: Table) -> tuple[int, int, int]:
    headings = [simplified(name) for name in table.header or ()]

    def axis(letter: str) -> int | None:
        pattern = re.compile(f"(?:node|pos|position)?{letter}(?:pos|position|location|coord|coordinate)?")
        return next((number for number, heading in enumerate(headings) if pattern.fullmatch(heading)), None)

    x, y = axis("x"), axis("y")
    if x is None or y is None:
        return 0, 1, 2
    named = [headings.index(heading) for heading in _NAME_HEADINGS if heading in headings]
    return next(number for number in [*named, 0, 1, 2] if number not in (x, y)), x, y


def _coordinates(table: Table, column: int) -> Array:
    typed, cells = table.typed(column), table.columns[column]
    values = as_numbers(typed)
    unreadable = np.isnan(values) & ~cells.equals("") if typed.dtype == object else np.zeros(len(values), bool)
    unreadable &= np.array([value is not None for value in typed], bool)
    for row in np.flatnonzero(unreadable | np.isinf(values))[:1]:
        raise table.source.error(f"{quoted(cells[row])} is not a coordinate. Write it like 1234.5.", table.lines[row])
    return values
