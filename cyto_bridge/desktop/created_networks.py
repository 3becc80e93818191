"""The networks that we create in Desktop: making one, knowing it again, and removing it."""

from __future__ import annotations

from dataclasses import asdict, replace
from typing import Any

from ...networks.readers.graphs.cytoscape_json import without_bookkeeping
from .client import Client
from .network_tables import contents_of, post_network, posted_suids
from .ownership import COLUMN, Record, read_record, write_record
from .view import View, is_shown_elsewhere, views_of
from .view_state import ViewState, ViewWriter

_MOST_NAMESAKES = 10


def create_network(client: Client, document: dict[str, Any], record: Record) -> int:
    return post_network(client, {**document, "data": {**document["data"], COLUMN: record.text}})


def finish(view: View) -> None:
    """Note what a finished network holds, so that the user's later changes can be told, and put it on screen."""
    # Desktop may leave its window blank although the new view is current, until that view becomes current again.
    # Without arguments, this command makes none current. Desktop has dealt with it by the time the tables are read.
    view.client.command("view/set current")
    contents = contents_of(view)
    record = replace(contents.record, fingerprint=contents.fingerprint(), arrangement=contents.arrangement())
    write_record(view.client, view.network, record)
    view.show()
    view.fit()


def earlier_network(client: Client, name: str, origin: str) -> ViewWriter | None:
    """The newest network that we made with this name and origin, unless the user has worked on it since."""
    suids = sorted((entry["SUID"] for entry in client.get("networks.names") if entry["name"] == name), reverse=True)
    suid = next((suid for suid in suids[:_MOST_NAMESAKES] if read_record(client, suid).origin == origin), None)
    if suid is None or len(views := views_of(client, suid)) != 1:
        return None
    contents = contents_of(view := View(client, suid, views[0], views[0]))
    record = contents.record
    is_untouched = (record.fingerprint, record.arrangement) == (contents.fingerprint(), contents.arrangement())
    if not is_untouched or len(client.get(f"networks/{view.network}/groups")) != len(record.groups):
        return None
    writer = ViewWriter(view, contents)
    listed = client.command("annotation/list", view=f"SUID:{view.view}") or []
    return writer if len(listed) == len(writer.current().annotations) else None


def remove_network(client: Client, network: int, successor: int | None = None) -> None:
    """Its style goes too, unless a network other than its ``successor`` shows it."""
    style = read_record(client, network).style
    client.delete(f"networks/{network}")
    if style in client.get("styles") and not is_shown_elsewhere(client, str(style), successor):
        client.delete(f"styles/{style}")


def replica(writer: ViewWriter) -> dict[str, Any]:
    """All that ``restore_network`` needs to make one of our networks again."""
    contents, suids = writer.contents, posted_suids(writer.contents)
    rows = {row["SUID"]: without_bookkeeping(row) for rows in contents.rows.values() for row in rows}
    ids = [str(row["id"]) for row in contents.rows["node"]]
    ends = dict(zip(contents.suids["edge"], contents.ends.tolist(), strict=True))
    nodes = [
        {name: v for name, v in rows[suid].items() if name not in contents.record.columns} for suid in suids["node"]
    ]
    edges = [rows[suid] | {"source": ids[ends[suid][0]], "target": ids[ends[suid][1]]} for suid in suids["edge"]]
    document = {
        "data": {"name": contents.name, "directed": contents.directed},
        "columnTypes": {kind: writer.columns.users_types(kind) for kind in ("node", "edge")},
        "elements": {"nodes": [{"data": node} for node in nodes], "edges": [{"data": edge} for edge in edges]},
    }
    state = asdict(writer.current())
    return {
        "suid": writer.view.network,
        "record": {name: getattr(contents.record, name) for name in ("push", "origin", "repeats_nodes", "source")},
        "document": document,
        "suids": suids,
        "view_state": state,
    }


def restore_network(client: Client, stored: dict[str, Any]) -> None:
    view = View.of_network(client, create_network(client, stored["document"], Record(**stored["record"])))
    contents = contents_of(view)
    suids = posted_suids(contents)
    new = {old: suid for kind in suids for old, suid in zip(stored["suids"][kind], suids[kind], strict=True)}

    def renumbered(entries: list[Any]) -> list[Any]:
        return [(new[suid], *rest) for suid, *rest in entries]

    state = ViewState(**stored["view_state"])
    columns = {kind: [{**c, "cells": renumbered(c["cells"])} for c in own] for kind, own in state.columns.items()}
    state = replace(state, positions=renumbered(state.positions), bends=renumbered(state.bends), columns=columns)
    state = replace(
        state, groups=[{**group, "nodes": [new[suid] for suid in group["nodes"]]} for group in state.groups]
    )
    ViewWriter(view, contents).write(state, contents.record.push)
    finish(view)
