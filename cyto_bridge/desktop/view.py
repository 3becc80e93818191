"""A network's view in Cytoscape Desktop: finding it, and setting and checking positions and bends."""

from __future__ import annotations

import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ...networks.readers.graphs.cytoscape_json import OUR_PREFIX
from ...runtime.arrays import Array
from ...runtime.errors import OptionError, counted, did_you_mean, examples, log, quoted
from ...runtime.files import PathLike, written_whole
from ...runtime.spelling import Mention
from ..model.node_room import NodeLook
from .client import Client, CytoscapeError, Refusal

SETTLING_SECONDS = 4.0
IMAGE_HEIGHT = 2400
FEW_BYPASSES = 500  # each takes a request to remove

_AXES = ("NODE_X_LOCATION", "NODE_Y_LOCATION")
_LOOK = ("WIDTH", "HEIGHT", "BORDER_WIDTH", "LABEL", "LABEL_FONT_SIZE", "LABEL_WIDTH", "LABEL_POSITION")
_COMPASS = {"C": 0, "N": -1j, "S": 1j, "W": -1, "E": 1}


def find_network(client: Client, wanted: str | int | None) -> int:
    """The SUID of the network with this name or SUID, or of the current one."""
    names = {entry["SUID"]: str(entry["name"]) for entry in client.get("networks.names")}
    if not names:
        raise CytoscapeError("Cytoscape has no network. Open one there, or give a file: cytolayout push FILE.")
    if wanted is None:
        if (current := current_suid(client, "networks/currentNetwork")) is None:
            raise CytoscapeError("No network is selected in Cytoscape. Click one in its Network panel.")
        return current
    text = str(wanted).strip()
    by_name = [suid for suid, name in sorted(names.items()) if name.strip() == text and isinstance(wanted, str)]
    found = by_name or [suid for suid in names if str(suid) == text.removeprefix("SUID:")]
    if len(found) > 1:
        suids = ", ".join(map(str, found))
        raise OptionError(f"{len(found)} networks in Cytoscape are called {quoted(text)}. Give one's SUID: {suids}.")
    if not found:
        offer = f"It has {examples(names.values(), 10)}.{did_you_mean(text, names.values())}"
        raise OptionError(f"Cytoscape has no network with the name or SUID {quoted(text)}. {offer}")
    return int(found[0])


def current_suid(client: Client, route: str) -> int | None:
    """The current network or view, if there is one."""
    try:
        return int(next(iter(client.get(route)["data"].values())))
    except Refusal as refusal:
        if refusal.status != 404:
            raise
        return None


def views_of(client: Client, network: int) -> list[int]:
    """Desktop refuses to list the views of a network that has none."""
    has_view = client.get(f"networks/{network}/views/count")["count"]
    return list(client.get(f"networks/{network}/views")) if has_view else []


def is_shown_elsewhere(client: Client, style: str, network: int | None) -> bool:
    """Whether a network other than this one has the style, as a clone or a subnetwork does."""
    return any(
        client.get(f"networks/{other}/views/{view}/currentStyle")["title"] == style
        for other in client.get("networks")
        if other != network
        for view in views_of(client, other)
    )


@dataclass(frozen=True)
class View:
    """One view of one network, by their SUIDs. "Current" can change between two requests; these cannot.

    Desktop applies styles to, and takes pictures of, only a network's ``first`` view.
    """

    client: Client
    network: int
    view: int
    first: int

    @classmethod
    def of_network(cls, client: Client, network: int, wanted: int | None = None) -> View:
        """The wanted view, or the one that the user is looking at, or the first, which is created if need be."""
        views = views_of(client, network) or [client.post(f"networks/{network}/views")["networkViewSUID"]]
        shown = (wanted or current_suid(client, "networks/views/currentNetworkView")) if len(views) > 1 else None
        return cls(client, network, shown if shown and shown in views else views[0], views[0])

    def as_first(self) -> View:
        if self.view != self.first:
            log.warning("Used the network's first view: Cytoscape styles and draws no other from outside.")
        return replace(self, view=self.first)

    @property
    def route(self) -> str:
        return f"networks/{self.network}/views/{self.view}"

    def values(self, kind: str, visual_property: str) -> dict[int, Any]:
        """One visual property of all ``nodes`` or ``edges``, by SUID. The view must have one."""
        reply = self.client.get(f"{self.route}/{kind}", visualProperty=visual_property)
        return {int(item["SUID"]): item["view"][0].get("value") for item in reply}

    def node_rooms(self, suids: list[int]) -> Array:
        """The room that each node takes with its label."""
        values = [self.values("nodes", f"NODE_{name}") for name in _LOOK]
        return np.array([_node_look([own[suid] for own in values]).room for suid in suids])

    def move(self, suids: list[int], xy: Array) -> None:
        """Set all positions in one request, unlocked, so that the user can still drag the nodes."""
        self._set("nodes", {suid: dict(zip(_AXES, p, strict=True)) for suid, p in zip(suids, xy.tolist(), strict=True)})

    def bend(self, bends: dict[int, str]) -> None:
        """A bend that came with a file, or was made by hand, is a bypass, which would hide the new one."""
        self._set("edges", {suid: {"EDGE_BEND": bend} for suid, bend in bends.items()})
        shown = self.bends() if bends else {}
        held = [suid for suid, bend in bends.items() if _handles(shown.get(suid, bend)) != _handles(bend)]
        if len(held) > FEW_BYPASSES:
            self._set("edges", {suid: {"EDGE_BEND": bends[suid]} for suid in held}, bypass="true")
            return
        for suid in held:
            self.client.delete(f"{self.route}/edges/{suid}/EDGE_BEND/bypass")

    def bends(self) -> dict[int, str]:
        return {suid: bend if isinstance(bend, str) else "" for suid, bend in self.values("edges", "EDGE_BEND").items()}

    def _set(self, kind: str, values: dict[int, dict[str, Any]], **parameters: str) -> None:
        body = [
            {"SUID": suid, "view": [{"visualProperty": name, "value": value} for name, value in own.items()]}
            for suid, own in values.items()
        ]
        if body:
            self.client.put(f"{self.route}/{kind}", body, **parameters)

    def confirm(self, suids: list[int], xy: Array) -> None:
        """Read positions back. Cytoscape may answer before its view is updated, and never says that a lock won."""
        deadline, pause = time.monotonic() + SETTLING_SECONDS, 0.05
        while suids:
            found = [self.values("nodes", axis) for axis in _AXES]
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

    def style(self) -> dict[str, Any]:
        return dict(self.client.get(f"{self.route}/currentStyle"))

    def apply_style(self, title: str) -> None:
        self.show()  # applying a style also restyles the current view, which must not be another network's
        if "/" in title:  # it cannot be part of a route
            self.client.command("vizmap/apply", styles=title)
        else:
            self.client.get(f"apply/styles/{title}/{self.network}")

    def force_detail(self, forced: bool) -> None:
        body = [{"visualProperty": "NETWORK_FORCE_HIGH_DETAIL", "value": forced}]
        self.client.put(f"{self.route}/network", body, bypass="true")

    def show(self) -> None:
        self.client.put("networks/currentNetwork", {"networkSUID": self.network})
        self.client.put("networks/views/currentNetworkView", {"networkViewSUID": self.view})

    def fit(self) -> None:
        if self.client.fit_view:
            self.client.fit_view(self.view)
        elif self.view == self.first:
            self.client.get(f"apply/fit/{self.network}")
        else:
            self.client.command("view/fit content", view=f"SUID:{self.view}")

    def save_image(self, path: PathLike) -> None:
        """Write Cytoscape's own rendering of the first view, as the suffix says."""
        suffix = Path(path).suffix.lower()
        size = {"h": IMAGE_HEIGHT} if suffix == ".png" else {}
        content = self.client.download(f"networks/{self.network}/views/first{suffix}", **size)
        with written_whole(path) as scratch:
            scratch.write_bytes(content)


def _node_look(values: list[Any]) -> NodeLook:
    width, height, border, label, font_size, label_width, position = values
    on_node, on_label, _, x, y = position.split(",")
    on_node, on_label = (sum((_COMPASS.get(letter, 0) for letter in anchor), 0j) for anchor in (on_node, on_label))
    offset = complex(float(x), float(y))
    return NodeLook(width, height, border, label or "", font_size, label_width, on_node, on_label, offset)


def _handles(bend: str) -> list[float]:
    """Desktop writes the same numbers in its own way."""
    return [float(number) for number in bend.replace("|", ",").split(",") if number]


def check_mappings(style: dict[str, Any]) -> None:
    """A style that maps a column to positions or bends puts them back a moment later, after they were read back."""
    for mapping in style.get("mappings", []):
        if mapping["visualProperty"] == "EDGE_BEND" and not mapping["mappingColumn"].startswith(OUR_PREFIX):
            log.warning(
                "The style %r maps a column to edge bends, as bundling does, so the edges stay bent. "
                "Layout > Clear All Edge Bends straightens them.",
                style.get("title"),
            )
        if mapping["visualProperty"] in _AXES:
            raise CytoscapeError(
                f"The style {style.get('title')!r} maps the column {mapping.get('mappingColumn')!r} to node "
                "positions, which would undo any layout. Remove that mapping in the Style panel, "
                f"or give {Mention('style', True)}."
            )
