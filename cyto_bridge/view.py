"""A network's view in Cytoscape Desktop: reading it, and moving its nodes."""

from __future__ import annotations

import time
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..networks import Network
from ..networks.columns import Array, columns_from_records
from ..networks.errors import counted
from ..networks.readers.cytoscape_json import without_bookkeeping
from .client import Client, CytoscapeError, Refusal

SETTLING_SECONDS = 4.0

_AXES = ("NODE_X_LOCATION", "NODE_Y_LOCATION")


@dataclass(frozen=True)
class View:
    """One view of one network, by their SUIDs. "Current" can change between two requests; these cannot."""

    client: Client
    network: int
    view: int

    @classmethod
    def of_network(cls, client: Client, network: int) -> View:
        """A network's first view, which is created if there is none."""
        if not client.get(f"networks/{network}/views/count")["count"]:
            return cls(client, network, client.post(f"networks/{network}/views")["networkViewSUID"])
        return cls(client, network, client.get(f"networks/{network}/views")[0])

    @classmethod
    def current(cls, client: Client) -> View:
        """The view that the user is looking at."""
        if not client.get("networks"):
            raise CytoscapeError("Cytoscape has no network. Open one there, or give a file: cytolayout push FILE.")
        try:
            network = client.get("networks/currentNetwork")["data"]["networkSUID"]
        except Refusal as refusal:
            if refusal.status != 404:
                raise
            raise CytoscapeError("No network is selected in Cytoscape. Click one in its Network panel.") from None
        first = cls.of_network(client, network)
        views = client.get(f"networks/{network}/views")
        if len(views) == 1:
            return first
        shown = client.get("networks/views/currentNetworkView")["data"]["networkViewSUID"]
        return replace(first, view=shown) if shown in views else first

    @property
    def route(self) -> str:
        return f"networks/{self.network}/views/{self.view}"

    def read(self) -> tuple[Network, list[int]]:
        """The network as the view shows it, with its columns and positions, and its nodes' SUIDs."""
        document = self.client.get(self.route)
        if "elements" not in document:
            raise CytoscapeError("The view was closed while it was being read. Try again.")
        nodes, edges = (
            sorted(document["elements"].get(kind, []), key=lambda item: int(item["data"]["id"]))
            for kind in ("nodes", "edges")
        )
        suids = [int(node["data"]["id"]) for node in nodes]
        number = {suid: position for position, suid in enumerate(suids)}
        node_rows = self._rows("node", suids)
        network = Network.from_nodes(
            [str(row.get("name") or suid) for row, suid in zip(node_rows, suids, strict=True)],
            np.array([number[int(edge["data"]["source"])] for edge in edges]),
            np.array([number[int(edge["data"]["target"])] for edge in edges]),
            node_columns=_attributes(node_rows),
            edge_columns=_attributes(self._rows("edge", [int(edge["data"]["id"]) for edge in edges])),
            name=str(document.get("data", {}).get("name", "")),
            positions=np.array([(node["position"]["x"], node["position"]["y"]) for node in nodes]).reshape(-1, 2),
        )
        return network, suids

    def node_values(self, visual_property: str) -> dict[int, Any]:
        """One visual property of every node, by SUID. The view must have a node."""
        reply = self.client.get(f"{self.route}/nodes", visualProperty=visual_property)
        return {int(node["SUID"]): node["view"][0]["value"] for node in reply}

    def move(self, suids: list[int], xy: Array) -> None:
        """Set all positions in one request, unlocked, so that the user can still drag the nodes."""
        body = [
            {
                "SUID": suid,
                "view": [{"visualProperty": a, "value": v} for a, v in zip(_AXES, point, strict=True)],
            }
            for suid, point in zip(suids, xy.tolist(), strict=True)
        ]
        self.client.put(f"{self.route}/nodes", body)

    def confirm(self, suids: list[int], xy: Array) -> None:
        """Read positions back. Cytoscape may answer before its view is updated, and never says that a lock won."""
        deadline, pause = time.monotonic() + SETTLING_SECONDS, 0.05
        while suids:
            found = [self.node_values(axis) for axis in _AXES]
            shown = np.array([[float(axis.get(suid, np.nan)) for axis in found] for suid in suids])
            astray = int((~np.isclose(shown, xy, atol=0.05, rtol=1e-6).all(axis=1)).sum())
            if not astray:
                return
            if time.monotonic() > deadline:
                raise CytoscapeError(
                    f"{counted(astray, 'node')} did not move. Either Cytoscape is still busy, or a bypass holds the "
                    "position: look at X Location and Y Location in its Style panel, and remove it there."
                )
            time.sleep(pause)
            pause *= 2

    def check_positions_are_free(self) -> None:
        """A style that maps a column to a position would undo the layout a moment later."""
        style = self.client.get(f"{self.route}/currentStyle")
        for mapping in style.get("mappings", []):
            if mapping["visualProperty"] in _AXES:
                raise CytoscapeError(
                    f"The style {style.get('title')!r} maps the column {mapping.get('mappingColumn')!r} to node "
                    "positions, which would undo any layout. Remove that mapping in the Style panel, then push again."
                )

    def show(self) -> None:
        self.client.put("networks/currentNetwork", {"networkSUID": self.network})
        self.client.put("networks/views/currentNetworkView", {"networkViewSUID": self.view})

    def fit(self) -> None:
        self.client.get(f"apply/fit/{self.network}")

    def _rows(self, kind: str, suids: list[int]) -> list[dict[str, Any]]:
        """Rows come from the table, since the view's document renames columns."""
        rows = {row["SUID"]: row for row in self.client.get(f"networks/{self.network}/tables/default{kind}/rows")}
        return [rows.get(suid, {}) for suid in suids]


def _attributes(rows: list[dict[str, Any]]) -> dict[str, Array]:
    return {name: column for name, column in without_bookkeeping(columns_from_records(rows)).items() if name != "name"}
