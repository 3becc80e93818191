"""Choosing what a table is: a database's download, a matrix, or a list of edges."""

from __future__ import annotations

from dataclasses import replace

from ....runtime.errors import examples
from ....runtime.source import Source
from ....runtime.spelling import Mention
from ...network import Network
from ..detect import is_parquet, is_text
from ..settings import ReadSettings
from .choice import node_table_error
from .databases import read_database
from .delimited import read_delimited
from .edge_details import with_clean_ids, with_stated_direction
from .edge_table import read_edge_table
from .excel import read_workbook
from .extended_sif import read_extended_sif
from .large_table import read_large_edge_table
from .matrix import read_matrix
from .matrix_shape import headings, looks_like_matrix, shaped
from .measurements import holds_measurements, may_hold_measurements
from .parquet import read_parquet
from .table import Table


def read_cells(source: Source, sheet: str | None) -> Table:
    if is_text(source):
        return read_delimited(source)
    return read_parquet(source) if is_parquet(source) else read_workbook(source, sheet)


def read_tabular(source: Source, kind: str | None, settings: ReadSettings) -> Network:
    if kind != "matrix" and is_text(source) and (network := read_large_edge_table(source, settings)):
        return _finished(network, source, settings)
    table = read_cells(source, settings.sheet)
    if is_parquet(source):
        settings = replace(settings, header=True)
    if kind is None and not settings.names_ends:
        if (network := read_database(table, bool(settings.directed))) is not None:
            return network
        if looks_like_matrix(table):
            kind, shape = "matrix", shaped(table).table
            if holds_measurements(shape):
                raise node_table_error(source, headings(shape), may_be_matrix=True)
            if may_hold_measurements(shape):
                source.warn(
                    f"Read as a matrix: each number links its row to its column ({examples(headings(shape), 3)}). "
                    f"If this is a node table, give it beside a network, with {Mention('nodes')}."
                )
    if kind == "matrix":
        return read_matrix(table, settings.directed, settings.header)
    if (network := read_extended_sif(table, settings)) is not None:
        return network
    source.note("Read as a table of edges.")
    return _finished(read_edge_table(table, settings), source, settings)


def _finished(network: Network, source: Source, settings: ReadSettings) -> Network:
    network = with_clean_ids(network, source)
    return with_stated_direction(network, source) if settings.directed is None else network
