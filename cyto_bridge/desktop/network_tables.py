"""Reading a network out of Cytoscape Desktop, and creating one there."""

from __future__ import annotations

import hashlib
import json
import secrets
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...networks import Network
from ...networks.columns import columns_from_records
from ...networks.readers.graphs.cytoscape_json import OUR_PREFIX, without_bookkeeping
from ...runtime.arrays import Array
from .client import Client, CytoscapeError
from .ownership import COLUMN, Record, network_row, write_rows
from .view import View

EDGE_KEY = f"{OUR_PREFIX}edge"

Rows = list[dict[str, Any]]


@dataclass(frozen=True, eq=False)
class Contents:
    """What a view shows, in the order of the SUIDs. A collapsed group is one node."""

    name: str
    directed: bool
    record: Record
    suids: dict[str, list[int]]
    rows: dict[str, Rows]
    ends: Array
    xy: Array

    def network(self, with_computed: bool = False) -> Network:
        """The user's network. What earlier pushes computed is part of it only if asked for."""
        left_out = {"name", *([] if with_computed else self.record.columns), *(["id"] if self.record.origin else [])}
        return Network.from_nodes(
            [str(row.get("name") or suid) for row, suid in zip(self.rows["node"], self.suids["node"], strict=True)],
            *self.ends.T,
            directed=self.directed,
            node_columns=_attributes(self.rows["node"], left_out),
            edge_columns=_attributes(
                self.rows["edge"], {"name", *(("source", "target") if self.record.origin else ())}
            ),
            name=self.name,
            positions=self.xy,
            end_headings=("", ""),
        )

    def fingerprint(self) -> str:
        """It changes when the user adds, removes or edits a node, an edge or a cell, but not when a session is opened.

        That renumbers the nodes and edges, and fills some empty cells with empty text.
        """
        nodes, edges = self.posted_order("node"), self.posted_order("edge")
        theirs = [
            [
                sorted(
                    (name, cell)
                    for name, cell in without_bookkeeping(self.rows[kind][place]).items()
                    if name not in ours and cell not in ("", [])
                )
                for place in order
            ]
            for kind, order, ours in (("node", nodes, self.record.columns), ("edge", edges, []))
        ]
        ends = np.argsort(nodes)[self.ends[edges]]
        return hashlib.sha256(json.dumps([self.name, theirs, ends.tolist()]).encode()).hexdigest()

    def arrangement(self) -> str:
        """It changes when the user moves a node."""
        return hashlib.sha256(self.xy[self.posted_order("node")].tobytes()).hexdigest()

    def posted_order(self, kind: str) -> list[int]:
        """The rows of a network that ``post_network`` made, in the order in which they were sent."""
        keys = [str(row.get({"node": "id", "edge": EDGE_KEY}[kind])) for row in self.rows[kind]]
        return sorted(range(len(keys)), key=lambda place: (len(keys[place]), keys[place]))


def read_contents(client: Client, network: int, view: int | None) -> Contents:
    """Without a view there are no positions, and all are zero."""
    document = client.get(f"networks/{network}" + ("" if view is None else f"/views/{view}"))
    if "elements" not in document:
        raise CytoscapeError("The view was closed while it was being read. Try again.")
    items = {
        kind: sorted(document["elements"].get(f"{kind}s", []), key=lambda item: int(item["data"]["id"]))
        for kind in ("node", "edge")
    }
    suids = {kind: [int(item["data"]["id"]) for item in own] for kind, own in items.items()}
    number = {suid: place for place, suid in enumerate(suids["node"])}
    ends = [[number[int(edge["data"][end])] for end in ("source", "target")] for edge in items["edge"]]
    xy = [[node.get("position", {}).get(axis, 0.0) for axis in "xy"] for node in items["node"]]
    rows = {}
    for kind, own in suids.items():  # from the table, since the document renames columns
        table = {row["SUID"]: row for row in client.get(f"networks/{network}/tables/default{kind}/rows")}
        rows[kind] = [table.get(suid, {}) for suid in own]
    about = network_row(client, network)
    return Contents(
        str(about.get("name", "")),
        about.get("directed") is True,
        Record.from_text(about.get(COLUMN)),
        suids,
        rows,
        np.array(ends, np.int32).reshape(-1, 2),
        np.array(xy, np.float64).reshape(-1, 2),
    )


def post_network(client: Client, document: dict[str, Any]) -> int:
    """Create a network from Cytoscape.js JSON whose nodes' ids are their numbers. Edges get such a key too."""
    for number, edge in enumerate(document["elements"]["edges"]):
        edge["data"][EDGE_KEY] = number
    document.setdefault("columnTypes", {}).setdefault("edge", []).append({"columnName": EDGE_KEY, "type": "Integer"})
    name = document["data"]["name"]
    # Given the name of an open collection, Desktop would put the network and its columns into that.
    suid = client.post("networks", document, format="json", title=name, collection=secrets.token_hex(8))["networkSUID"]
    collection = client.get("collections", subsuid=suid)[0]
    write_rows(client, f"collections/{collection}/tables/default", {collection: {"name": name}})
    return int(suid)


def posted_suids(contents: Contents) -> dict[str, list[int]]:
    """The SUIDs of a network that ``post_network`` made, in the order in which it was sent."""
    return {kind: [suids[place] for place in contents.posted_order(kind)] for kind, suids in contents.suids.items()}


def contents_of(view: View) -> Contents:
    return read_contents(view.client, view.network, view.view)


def _attributes(rows: Rows, left_out: set[str]) -> dict[str, Array]:
    columns = columns_from_records([without_bookkeeping(row) for row in rows])
    return {name: column for name, column in columns.items() if name not in left_out}
