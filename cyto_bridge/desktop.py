"""Putting a layout into the running Cytoscape Desktop."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..layouts import Layout, Strategy
from ..networks.errors import counted, log
from .client import Client, CytoscapeError
from .cyjs import cyjs_document
from .desktop_style import style_body
from .model import CytoscapeModel, cytoscape_model
from .view import View

GIANT = 6  # times the median size


@dataclass(frozen=True)
class Pushed:
    """Where a layout went: the SUIDs by which py4cytoscape can go on to address it."""

    network: int
    view: int
    layout: Layout


def create_network(client: Client, layout: Layout) -> Pushed:
    """Create a network with its positions, and give it a style of its own."""
    model = cytoscape_model(layout)
    suid = client.post("networks", cyjs_document(model), format="json", title=model.name, collection=model.name)
    try:
        view = View.of_network(client, suid["networkSUID"])
        _dress(view, model)
    except CytoscapeError as error:
        raise CytoscapeError(
            f"{error} The network {model.name!r} was created, but is unfinished: delete it before you push again."
        ) from None
    return Pushed(view.network, view.view, layout)


def _dress(view: View, model: CytoscapeModel) -> None:
    client = view.client
    rows = client.get(f"networks/{view.network}/tables/defaultnode/rows")
    suids = [row["SUID"] for row in sorted(rows, key=lambda row: int(row["id"]))]

    # Applying a style also restyles the current view, which must not be one of the user's.
    view.show()
    title = client.post("styles", style_body(model, f"cytolayout {view.network}"))["title"]
    client.put(f"styles/{title}/dependencies", [{"visualPropertyDependency": "nodeSizeLocked", "enabled": False}])
    client.get(f"apply/styles/{title}/{view.network}")
    if suids:
        view.move(suids, model.xy)  # a view that had to be created afterwards has no positions yet
    view.confirm(suids, model.xy)
    view.fit()


def lay_out_current(client: Client, strategy: Strategy, seed: int, options: dict[str, Any]) -> Pushed:
    """Lay out the network that is on screen. Only positions change."""
    view = View.current(client)
    view.check_positions_are_free()
    network, suids = view.read()
    if not suids:
        raise CytoscapeError(f"The current network, {network.name!r}, has no nodes. Select another in Cytoscape.")
    if "node_size" not in options and any(option.name == "node_size" for option in strategy.options):
        options = {**options, "node_size": _node_size(view, suids)}
    layout = strategy(network, seed=seed, **options)
    placed = [suid for suid, is_placed in zip(suids, layout.placed, strict=True) if is_placed]
    view.move(placed, layout.xy[layout.placed])
    view.confirm(placed, layout.xy[layout.placed])
    view.fit()
    return Pushed(view.network, view.view, layout)


def _node_size(view: View, suids: list[int]) -> float:
    """The largest node on screen, but for the odd giant, such as a group, which would blow the drawing up."""
    widths, heights = view.node_values("NODE_WIDTH"), view.node_values("NODE_HEIGHT")
    sizes = np.array([max(float(widths[suid]), float(heights[suid]), 1.0) for suid in suids])
    giant = sizes > min(GIANT * np.median(sizes), 10_000)
    if giant.any():
        log.warning("No room was made for %s; --node-size would.", counted(int(giant.sum()), "very large node"))
    return float(sizes[~giant].max(initial=1.0))
