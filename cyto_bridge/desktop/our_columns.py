"""The columns that we add to a network. Each is its declaration, with ``cells`` of SUID and value."""

from __future__ import annotations

from typing import Any

from ...networks.columns import cells_of
from ...networks.readers.graphs.cytoscape_json import OUR_PREFIX, without_bookkeeping
from ...runtime.arrays import Array
from ..model.column_types import column_type
from .collection import Collection
from .network_tables import EDGE_KEY, Contents
from .ownership import write_rows

KINDS = ("node", "edge")

Column = dict[str, Any]


def column_of(name: str, values: Array, suids: list[int]) -> Column:
    kind, is_list = column_type(values)
    cells = [(suid, cell) for suid, cell in zip(suids, cells_of(values), strict=True) if cell is not None]
    return {"name": name, "type": kind.title(), "list": is_list, "cells": cells}


class OurColumns:
    """They are local to their network. One of ours that the whole collection shares came with a file, and stays."""

    def __init__(self, collection: Collection, network: int, contents: Contents) -> None:
        self._client, self._contents = collection.client, contents
        self._tables = {kind: f"networks/{network}/tables/default{kind}" for kind in KINDS}
        self._all = {kind: self._client.get(f"{table}/columns") for kind, table in self._tables.items()}
        ours = {kind: [c for c in self._all[kind] if self._is_ours(kind, c["name"])] for kind in KINDS}
        self._shared = {kind: collection.shared_columns(kind) if ours[kind] else set() for kind in KINDS}
        self._ours = {kind: [c for c in ours[kind] if c["name"] not in self._shared[kind]] for kind in KINDS}

    @property
    def users_node_columns(self) -> list[str]:
        return [column["name"] for column in self._all["node"] if not self._is_ours("node", column["name"])]

    @property
    def has_style_columns(self) -> bool:
        return any(column["name"].startswith(OUR_PREFIX) for column in self._all["node"])

    @property
    def shares_style_columns(self) -> bool:
        return any(name.startswith(OUR_PREFIX) and name != EDGE_KEY for kind in KINDS for name in self._shared[kind])

    def users_types(self, kind: str) -> list[dict[str, str]]:
        """As a Cytoscape.js document declares them."""
        theirs = without_bookkeeping({c["name"]: c for c in self._all[kind] if not self._is_ours(kind, c["name"])})
        return [
            {"columnName": name, **{key: column[key] for key in ("type", "listType") if key in column}}
            for name, column in theirs.items()
        ]

    def current(self) -> dict[str, list[Column]]:
        return {kind: [self._filled(kind, column) for column in self._ours[kind]] for kind in KINDS}

    def replace_with(self, wanted: dict[str, list[Column]]) -> None:
        for kind, table in self._tables.items():
            for column in self._ours[kind]:
                self._client.delete(f"{table}/columns/{column['name']}")
            if columns := wanted.get(kind):
                declared = [{key: column[key] for key in ("name", "type", "list")} for column in columns]
                self._client.post(f"{table}/columns", [{**column, "local": True} for column in declared])
                present, rows = set(self._contents.suids[kind]), dict[int, dict[str, Any]]()
                for column in columns:
                    for suid, cell in column["cells"]:
                        rows.setdefault(suid, {})[column["name"]] = cell
                write_rows(self._client, table, {suid: row for suid, row in rows.items() if suid in present})

    def set_cells(self, kind: str, name: str, cells: dict[int, Any]) -> None:
        """Nothing happens if we have no such column."""
        if any(column["name"] == name for column in self._ours[kind]):
            write_rows(self._client, self._tables[kind], {suid: {name: cell} for suid, cell in cells.items()})

    def _is_ours(self, kind: str, name: str) -> bool:
        is_computed = kind == "node" and name in self._contents.record.columns
        return is_computed or (name.startswith(OUR_PREFIX) and name != EDGE_KEY)

    def _filled(self, kind: str, column: dict[str, Any]) -> Column:
        name, is_list = column["name"], column["type"] == "List"
        cells = [(row["SUID"], row[name]) for row in self._contents.rows[kind] if name in row]
        kind_of_cells = column.get("listType", "String") if is_list else column["type"]
        return {"name": name, "type": kind_of_cells, "list": is_list, "cells": cells}
