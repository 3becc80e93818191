"""What in a network is ours. It is kept in the network's own table, so that it is saved with the session."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field, fields
from typing import Any

from ...networks.readers.graphs.cytoscape_json import OUR_PREFIX
from .client import Client, CytoscapeError

COLUMN = f"{OUR_PREFIX}record"
VERSION = 1


@dataclass(frozen=True)
class Record:
    """``push`` is the token of the last push, and ``columns`` are the computed ones in the node table.

    ``style`` is our style's title. The one whose place it took is ``users_style``; earlier versions also noted
    its ``users_node_size``.
    ``groups`` are digests of our groups' members. A network that we created has an ``origin``, the algorithm that
    drew it, and digests of what it then held and where. If it ``repeats_nodes``, it may be drawn from an open
    network, whose name is ``source``.
    """

    push: str = ""
    columns: list[str] = field(default_factory=list)
    style: str | None = None
    users_style: str | None = None
    users_node_size: float | None = None
    groups: list[str] = field(default_factory=list)
    annotated: bool = False
    high_detail: bool = False
    origin: str | None = None
    repeats_nodes: bool = False
    source: str | None = None
    fingerprint: str | None = None
    arrangement: str | None = None

    @property
    def text(self) -> str:
        return json.dumps({"version": VERSION, **asdict(self)})

    @classmethod
    def from_text(cls, text: object) -> Record:
        try:
            stored = dict(json.loads(str(text)))
        except (ValueError, TypeError):
            return cls()
        if stored.get("version") != VERSION:
            raise CytoscapeError("A newer cytolayout has pushed to this network. Upgrade cytolayout.")
        return cls(**{item.name: stored[item.name] for item in fields(cls) if item.name in stored})


def network_row(client: Client, network: int) -> dict[str, object]:
    rows = client.get(f"networks/{network}/tables/defaultnetwork/rows")
    return dict(next((row for row in rows if row.get("SUID") == network), {}))


def read_record(client: Client, network: int) -> Record:
    return Record.from_text(network_row(client, network).get(COLUMN))


def add_record_column(client: Client, network: int) -> None:
    """A column that is merely written to would come to be in every network of the collection."""
    route = f"networks/{network}/tables/defaultnetwork/columns"
    if all(column["name"] != COLUMN for column in client.get(route)):
        client.post(route, {"name": COLUMN, "type": "String", "local": True})


def write_record(client: Client, network: int, record: Record) -> None:
    write_rows(client, f"networks/{network}/tables/defaultnetwork", {network: {COLUMN: record.text}})


def write_rows(client: Client, table: str, rows: dict[int, dict[str, Any]]) -> None:
    """Set cells, by their rows' SUIDs."""
    data = [{"SUID": suid, **cells} for suid, cells in rows.items()]
    client.put(table, {"key": "SUID", "dataKey": "SUID", "data": data})
