"""All that a push changes in a view, as one value. A push writes a new one, and undoing it writes the old one back."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...networks.readers.graphs.cytoscape_json import OUR_PREFIX
from ...runtime.arrays import Array
from ..model.annotations import PREFIX, command_from_listing
from ..model.network_model import LABEL_COLUMN
from ..model.node_room import ROOM_COLUMN, NodeLook
from .collection import Collection
from .groups import Group, OurGroups
from .network_tables import Contents
from .our_columns import Column, OurColumns
from .ownership import Record, add_record_column, write_record
from .style import BEND_COLUMN
from .view import View, is_shown_elsewhere

_DEFAULT_STYLE = "default"


@dataclass(frozen=True)
class ViewState:
    """Plain values, so that it can be stored.

    ``style`` is the body of our style. ``shown_style`` is the user's style to show instead, if any. With
    ``moves_only``, our columns, style and annotations stay as they are.
    """

    positions: list[tuple[int, float, float]]
    bends: list[tuple[int, str]]
    columns: dict[str, list[Column]] = field(default_factory=dict)
    style: dict[str, Any] | None = None
    shown_style: str | None = None
    annotations: list[dict[str, str]] = field(default_factory=list)
    high_detail: bool = False
    moves_only: bool = False
    groups: list[Group] = field(default_factory=list)


class ViewWriter:
    """Reads and replaces what is ours in one view. Nothing else in the network is touched."""

    def __init__(self, view: View, contents: Contents) -> None:
        self.view, self.client, self.contents, self.record = view, view.client, contents, contents.record
        self.shown = view.style()
        self.collection = Collection.around(self.client, view.network)
        self.columns = OurColumns(self.collection, view.network, contents)
        self.groups = OurGroups(self.client, view.network, contents)
        self.bends = view.bends() if contents.suids["edge"] else {}
        self._styles = self.client.get("styles")
        self._annotations = self._our_annotations()

    @property
    def mapped_columns(self) -> set[str]:
        return {mapping.get("mappingColumn") for mapping in self.shown.get("mappings", [])}

    @property
    def shows_our_style(self) -> bool:
        """The style of a drawing counts too if it came with one of our files, or with the network's parent."""
        return self.shown["title"] == self.record.style or LABEL_COLUMN in self.mapped_columns

    @cached_property
    def known_users_style(self) -> str | None:
        """The style on show or, if that is ours, the one before it."""
        if not self.shows_our_style:
            return str(self.shown["title"])
        title = self.record.users_style or self.collection.style_before(self.shown["title"])
        return title if title in self._styles else None

    @property
    def users_style(self) -> str:
        return self.known_users_style or _DEFAULT_STYLE

    @cached_property
    def users_rooms(self) -> Array:
        """The room that each node takes in the user's style. It is kept in a column while ours is on show."""
        if not self.shows_our_style:
            return self.view.node_rooms(self.contents.suids["node"])
        size = self.record.users_node_size
        usual = (NodeLook(size, size) if size else NodeLook()).room
        return np.array([row.get(ROOM_COLUMN, usual) for row in self.contents.rows["node"]], np.float64)

    def current(self) -> ViewState:
        """What the view shows now."""
        contents, title = self.contents, self.record.style
        return ViewState(
            [(suid, x, y) for suid, (x, y) in zip(contents.suids["node"], contents.xy.tolist(), strict=True)],
            list(self.bends.items()),
            self.columns.current(),
            self.client.get(f"styles/{title}") if title in self._styles else None,
            None if self.shown["title"] == title else self.shown["title"],
            list(map(command_from_listing, self._annotations)),
            self.record.high_detail,
            groups=self.groups.current(),
        )

    def write(self, state: ViewState, token: str) -> Record:
        """The record first claims all that may come to be there, so that whatever a failure leaves can be found."""
        view, present = self.view, set(self.contents.suids["node"])
        suids = [suid for suid, _, _ in state.positions if suid in present]
        xy = np.array([point for suid, *point in state.positions if suid in present]).reshape(-1, 2)
        add_record_column(self.client, view.network)
        if state.moves_only:
            record = replace(self.record, push=token)
            write_record(self.client, view.network, record)
            # Our style takes its bends from this column, and would bring the old ones back at its next pass.
            self.columns.set_cells("edge", BEND_COLUMN, dict(state.bends))
        else:
            record = self._record_of(state, token)
            write_record(self.client, view.network, self._with_old_claims(record))
            self._remove_style(state)
            self.columns.replace_with(state.columns)
            self._add_style(state, record.style)
        view.move(suids, xy)
        # Moving nodes never clears a bend, so old ones are cleared here.
        view.bend({suid: bend for suid, bend in state.bends if suid in self.bends and (bend or self.bends[suid])})
        if not state.moves_only:
            self._set_annotations(state)
            self.groups.replace_with(state.groups)
            if state.high_detail or self.record.high_detail:
                view.force_detail(state.high_detail)
            write_record(self.client, view.network, record)
        view.confirm(suids, xy)
        return record

    def _record_of(self, state: ViewState, token: str) -> Record:
        names = (column["name"] for column in state.columns.get("node", []))
        return replace(
            self.record,
            push=token,
            columns=[name for name in names if not name.startswith(OUR_PREFIX)],
            style=self._title_for(state.style) if state.style else None,
            users_style=self.known_users_style,
            groups=list(map(self.groups.digest, state.groups)),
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

    def _our_annotations(self) -> list[dict[str, Any]]:
        if not self.record.annotated and not self.columns.has_style_columns:
            return []
        listed = self.client.command("annotation/list", view=f"SUID:{self.view.view}")
        return [item for item in listed or [] if str(item.get("name")).startswith(PREFIX)]

    def _set_annotations(self, state: ViewState) -> None:
        for annotation in self._annotations:
            self.client.command("annotation/delete", uuidOrName=annotation["uuid"])
        for arguments in state.annotations:
            command = "annotation/add text" if "text" in arguments else "annotation/add shape"
            self.client.command(command, view=f"SUID:{self.view.view}", **arguments)
