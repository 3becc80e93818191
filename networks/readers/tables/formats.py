"""Choosing what a table is: a database's download, a matrix, or a list of edges."""

from __future__ import annotations

from dataclasses import replace

from ....runtime.source import Source
from ...network import Network
from ..detect import is_parquet, is_text
from ..settings import ReadSettings
from .databases import read_database
from .delimited import read_delimited
from .edge_table import read_edge_table
from .excel import read_workbook
from .large_table import read_large_edge_table
from .matrix import looks_like_matrix, read_matrix
from .parquet import read_parquet
from .table import Table


def read_cells(source: Source, sheet: str | None) -> Table:
    if is_text(source):
        return read_delimited(source)
    return read_parquet(source) if is_parquet(source) else read_workbook(source, sheet)


def read_tabular(source: Source, kind: str | None, settings: ReadSettings) -> Network:
    if kind != "matrix" and is_text(source) and (network := read_large_edge_table(source, settings)):
        return network
    table = read_cells(source, settings.sheet)
    if is_parquet(source):
        settings = replace(settings, header=True)
    if kind is None and not settings.names_ends:
        if (network := read_database(table, bool(settings.directed))) is not None:
            return network
        kind = "matrix" if looks_like_matrix(table) else None
    if kind == "matrix":
        return read_matrix(table, settings.directed, settings.header)
    source.note("Read as a table of edges.")
    return read_edge_table(table, settings)
