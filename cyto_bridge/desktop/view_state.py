"""All that a push changes in a view, as one value. A push writes a new one, and undoing it writes the old one back."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...networks.columns import cells_of
from ...networks.readers.graphs.cytoscape_json import OUR_PREFIX, without_bookkeeping
from ...runtime.arrays import Array
from ...runtime.errors import counted, log
from ..model.annotations import PREFIX, command_from_listing
from ..model.column_types import column_type
from ..model.fit_to_view import usual_node_size
from .network_tables import EDGE_KEY, Contents
from .ownership import Record, write_record, write_rows
from .style import BEND_COLUMN
from .view import View, is_shown_elsewhere

_DEFAULT_STYLE = "default"


@dataclass(frozen=True)
class ViewState:
    """Plain values, so that it can be stored. A column is its declaration, with ``cells`` of SUID and value.

    ``style`` is the body of our style. ``shown_style`` is the user's style to show instead, if any. With
    ``moves_only``, our columns, style and annotations stay as they are.
    """

    positions: list[tuple[int, float, float]]
    bends: list[tuple[int, str]]
    columns: dict[str, list[dict[str, Any]]] = field(default_factory=dict)
    style: dict[str, Any] | None = None
    shown_style: str | None = None
    annotations: list[dict[str, str]] = field(default_factory=list)
    high_detail: bool = False
    moves_only: bool = False
    groups: list[dict[str, Any]] = field(default_factory=list)


def column_of(name: str, values: Array, suids: list[int]) -> dict[str, Any]:
    kind, is_list = column_type(values)
    cells = [(suid, cell) for suid, cell in zip(suids, cells_of(values), strict=True) if cell is not None]
    return {"name": name, "type": kind.title(), "list": is_list, "cells": cells}


class ViewWriter:
    """Reads and replaces what is ours in one view. Nothing else in the network is touched."""

    def __init__(self, view: View, contents: Contents) -> None:
        self.view, self.client, self.contents, self.record = view, view.client, contents, contents.record
        self.shown = view.style()
        self._tables = {kind: f"networks/{view.network}/tables/default{kind}" for kind in ("node", "edge")}
        self._columns = {kind: self.client.get(f"{table}/columns") for kind, table in self._tables.items()}
        self._styles = self.client.get("styles")
        self._annotations = self._our_annotations()
        self._groups = self._our_groups()
        self.bends = view.bends() if contents.suids["edge"] else {}

    @property
    def shows_our_style(self) -> bool:
        return self.shown["title"] == self.record.style

    @property
    def users_style(self) -> str:
        """The style on show or, if that is ours, the one before it."""
        title = self.record.users_style if self.shows_our_style else self.shown["title"]
        return str(title) if title in self._styles else _DEFAULT_STYLE

    @property
    def users_node_columns(self) -> list[str]:
        return [column["name"] for column in self._columns["node"] if not self._is_ours("node", column["name"])]

    def users_column_types(self, kind: str) -> list[dict[str, str]]:
        """As a Cytoscape.js document declares them."""
        theirs = without_bookkeeping({c["name"]: c for c in self._columns[kind] if not self._is_ours(kind, c["name"])})
        return [
            {"columnName": name, **{key: column[key] for key in ("type", "listType") if key in column}}
            for name, column in theirs.items()
        ]

    def current(self) -> ViewState:
        """What the view shows now."""
        contents, title = self.contents, self.record.style
        style = self.client.get(f"styles/{title}") if title in self._styles else None
        return ViewState(
            [(suid, x, y) for suid, (x, y) in zip(contents.suids["node"], contents.xy.tolist(), strict=True)],
            list(self.bends.items()),
            {kind: [self._filled(kind, c) for c in self._our_columns(kind)] for kind in self._tables},
            style,
            None if self.shows_our_style else self.shown["title"],
            list(map(command_from_listing, self._annotations)),
            self.record.high_detail,
            groups=[
                {"name": f"module {number}", "nodes": group["nodes"]} for number, group in enumerate(self._groups, 1)
            ],
        )

    def write(self, state: ViewState, token: str) -> Record:
        """The record first claims all that may come to be there, so that whatever a failure leaves can be found."""
        view, present = self.view, set(self.contents.suids["node"])
        suids = [suid for suid, _, _ in state.positions if suid in present]
        xy = np.array([point for suid, *point in state.positions if suid in present]).reshape(-1, 2)
        if state.moves_only:
            record = replace(self.record, push=token)
            write_record(self.client, view.network, record)
            self._set_bend_cells(dict(state.bends))
        else:
            record = self._record_of(state, token)
            write_record(self.client, view.network, self._with_old_claims(record))
            self._remove_style(state)
            self._set_columns(state)
            self._add_style(state, record.style)
        view.move(suids, xy)
        self._set_bends(dict(state.bends))
        if not state.moves_only:
            self._set_annotations(state)
            self._set_groups(state)
            if state.high_detail or self.record.high_detail:
                view.force_detail(state.high_detail)
            write_record(self.client, view.network, record)
        view.confirm(suids, xy)
        return record

    def _record_of(self, state: ViewState, token: str) -> Record:
        size, nodes = self.record.users_node_size, self.contents.suids["node"]
        if state.style and nodes and not self.shows_our_style:
            size = usual_node_size(self.view.node_sizes(nodes))
        return replace(
            self.record,
            push=token,
            columns=[column["name"] for column in state.columns.get("node", [])],
            style=self._title_for(state.style) if state.style else None,
            users_style=self.users_style,
            users_node_size=size,
            groups=[self._digest(group["nodes"]) for group in state.groups],
            annotated=bool(state.annotations),
            high_detail=state.high_detail,
        )

    def _with_old_claims(self, record: Record) -> Record:
        old = self.record
        return replace(
            record,
            columns=sorted({*old.columns, *record.columns}),
            style=self._style_to_replace or record.style,
            groups=sorted({*old.groups, *record.groups}),
            annotated=old.annotated or record.annotated,
            high_detail=old.high_detail or record.high_detail,
        )

    def _is_ours(self, kind: str, name: str) -> bool:
        return (name.startswith(OUR_PREFIX) and name != EDGE_KEY) or (kind == "node" and name in self.record.columns)

    def _our_columns(self, kind: str) -> list[dict[str, Any]]:
        return [column for column in self._columns[kind] if self._is_ours(kind, column["name"])]

    def _filled(self, kind: str, column: dict[str, Any]) -> dict[str, Any]:
        name, is_list = column["name"], column["type"] == "List"
        cells = [(row["SUID"], row[name]) for row in self.contents.rows[kind] if name in row]
        return {
            "name": name,
            "type": column.get("listType", "String") if is_list else column["type"],
            "list": is_list,
            "cells": cells,
        }

    def _set_columns(self, state: ViewState) -> None:
        for kind, table in self._tables.items():
            for column in self._our_columns(kind):
                self.client.delete(f"{table}/columns/{column['name']}")
            if columns := state.columns.get(kind):
                declared = [{key: column[key] for key in ("name", "type", "list")} for column in columns]
                self.client.post(f"{table}/columns", [{**column, "local": True} for column in declared])
                rows: dict[int, dict[str, Any]] = {}
                for column in columns:
                    for suid, cell in column["cells"]:
                        rows.setdefault(suid, {})[column["name"]] = cell
                write_rows(self.client, table, rows)

    @cached_property
    def _style_to_replace(self) -> str | None:
        """Our style so far, unless another network has come to depend on it."""
        title = self.record.style
        is_free = title in self._styles and not is_shown_elsewhere(self.client, str(title), self.view.network)
        return title if is_free else None

    def _title_for(self, style: dict[str, Any]) -> str:
        """Our title so far, or one that no other style has."""
        titles = (style["title"] + (f" ({number})" if number > 1 else "") for number in range(1, len(self._styles) + 2))
        return self._style_to_replace or next(title for title in titles if title not in self._styles)

    def _remove_style(self, state: ViewState) -> None:
        wanted = state.shown_style if state.shown_style in self._styles else self.users_style
        if wanted != self.shown["title"]:
            self.view.apply_style(str(wanted))
        if self._style_to_replace:
            self.client.delete(f"styles/{self._style_to_replace}")

    def _add_style(self, state: ViewState, title: str | None) -> None:
        if state.style:
            title = self.client.post("styles", {**state.style, "title": title})["title"]
            unlocked = [{"visualPropertyDependency": "nodeSizeLocked", "enabled": False}]
            self.client.put(f"styles/{title}/dependencies", unlocked)
            if state.shown_style is None:
                self.view.apply_style(str(title))

    def _set_bend_cells(self, wanted: dict[int, str]) -> None:
        """Our style takes its bends from a column, and would bring the old ones back at its next pass."""
        if self.shows_our_style and any(column["name"] == BEND_COLUMN for column in self._columns["edge"]):
            write_rows(self.client, self._tables["edge"], {suid: {BEND_COLUMN: bend} for suid, bend in wanted.items()})

    def _set_bends(self, wanted: dict[int, str]) -> None:
        """Moving nodes never clears a bend, so old ones are cleared here."""
        wanted = {suid: bend for suid, bend in wanted.items() if suid in self.bends and (bend or self.bends[suid])}
        if wanted:
            self.view.bend(wanted)
            shown = self.view.bends()
            if held := sum(shown.get(suid, "").count(",") != bend.count(",") for suid, bend in wanted.items()):
                log.warning(
                    "%s old bends, which a bypass holds. Layout > Clear All Edge Bends removes them; then push again.",
                    counted(held, "edge keeps its", "edges keep their"),
                )

    def _digest(self, members: list[int]) -> str:
        """By names, since SUIDs do not outlast a session."""
        return hashlib.sha256(repr(sorted(self._names.get(suid, "") for suid in members)).encode()).hexdigest()[:12]

    @cached_property
    def _names(self) -> dict[int, str]:
        return {row["SUID"]: str(row.get("name")) for row in self.contents.rows["node"]}

    def _our_groups(self) -> list[dict[str, Any]]:
        """One that the user has collapsed is left to them."""
        groups = self.client.get(f"networks/{self.view.network}/groups") if self.record.groups else []
        ours = [
            group
            for group in groups
            if not group.get("collapsed") and self._digest(group["nodes"]) in self.record.groups
        ]
        return sorted(ours, key=lambda group: group["SUID"])

    def _set_groups(self, state: ViewState) -> None:
        for group in self._groups:
            self.client.delete(f"networks/{self.view.network}/groups/{group['SUID']}")
        for group in state.groups:
            members = [suid for suid in group["nodes"] if suid in self._names]
            self.client.post(f"networks/{self.view.network}/groups", {**group, "nodes": members})

    def _our_annotations(self) -> list[dict[str, Any]]:
        if not self.record.annotated and not any(c["name"].startswith(OUR_PREFIX) for c in self._columns["node"]):
            return []
        listed = self.client.command("annotation/list", view=f"SUID:{self.view.view}")
        return [item for item in listed or [] if str(item.get("name")).startswith(PREFIX)]

    def _set_annotations(self, state: ViewState) -> None:
        for annotation in self._annotations:
            self.client.command("annotation/delete", uuidOrName=annotation["uuid"])
        for arguments in state.annotations:
            command = "annotation/add text" if "text" in arguments else "annotation/add shape"
            self.client.command(command, view=f"SUID:{self.view.view}", **arguments)
