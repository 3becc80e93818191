"""Putting a layout into the running Cytoscape Desktop."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..layouts import Layout, Strategy
from .client import Client, CytoscapeError
from .cyjs import cyjs_document
from .desktop_style import style_body
from .model import cytoscape_model
from .view import View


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
    view = View.of_network(client, suid["networkSUID"])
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
    return Pushed(view.network, view.view, layout)


def lay_out_current(client: Client, strategy: Strategy, seed: int, options: dict[str, Any]) -> Pushed:
    """Lay out the network that is on screen. Only positions change."""
    view = View.current(client)
    view.check_positions_are_free()
    network, suids = view.read()
    if not suids:
        raise CytoscapeError(f"The current network, {network.name!r}, has no nodes. Select another in Cytoscape.")
    if "node_size" not in options and any(option.name == "node_size" for option in strategy.options):
        sizes = [float(size) for name in ("NODE_WIDTH", "NODE_HEIGHT") for size in view.node_values(name).values()]
        # The odd giant, such as a group, must not blow the whole drawing up.
        options = {**options, "node_size": max(1.0, sorted(sizes)[int(0.95 * len(sizes))])}
    layout = strategy(network, seed=seed, **options)
    placed = [suid for suid, is_placed in zip(suids, layout.placed, strict=True) if is_placed]
    view.move(placed, layout.xy[layout.placed])
    view.confirm(placed, layout.xy[layout.placed])
    view.fit()
    return Pushed(view.network, view.view, layout)
