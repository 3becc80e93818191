"""Cytoscape Desktop's own layouts as strategies, named ``cytoscape:NAME``. Each runs on a temporary copy."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ...layouts import Strategy
from ...layouts.layout import clear_gap
from ...networks import Network
from ...runtime.arrays import Array
from ...runtime.errors import OptionError, did_you_mean, quoted
from ...runtime.options import option
from ...runtime.spelling import Mention

if TYPE_CHECKING:
    from .client import Client


@dataclass(frozen=True)
class CytoscapeLayoutOptions:
    cytoscape_url: str | None = option(None, "Where Cytoscape listens, if not at its usual address.", metavar="URL")
    parameters: str | None = option(None, "The layout's own settings: 'numIterations=200 singlePartition=true'.")
    weight: str | None = option(None, "Edge column of weights, for a layout that takes them.", metavar="COLUMN")


def cytoscape_layout(name: str) -> Strategy:
    summary = "One of the running Cytoscape Desktop's own layouts, such as force-directed or kamada-kawai."
    return Strategy(f"cytoscape:{name}", summary, partial(_lay_out, name), CytoscapeLayoutOptions, own_geometry=False)


def _lay_out(name: str, network: Network, options: CytoscapeLayoutOptions, seed: int) -> Array:
    from .client import Client
    from .network_tables import contents_of, post_network, posted_suids
    from .view import View

    client = Client(options.cytoscape_url)
    if name not in (names := client.get("apply/layouts")):
        raise OptionError(f"Cytoscape has no layout {name!r}. It has {', '.join(names)}.{did_you_mean(name, names)}")
    if not network.node_count:
        return np.zeros((0, 2))
    # Some of its layouts start from the present positions, so those come from the seed.
    start = (
        np.random.default_rng(seed).random((network.node_count, 2)) * 2 * clear_gap() * math.sqrt(network.node_count)
    )
    document = _bare_document(network, start, options.weight)
    with _keeping_the_screen(client), _with_parameters(client, name, options.parameters):
        suid = post_network(client, document)
        try:
            view = View.of_network(client, suid)
            suids = posted_suids(contents_of(view))["node"]
            view.move(suids, start)
            client.get(f"apply/layouts/{name}/{suid}", **({"column": "weight"} if options.weight else {}))
            axes = [view.values("nodes", f"NODE_{axis}_LOCATION") for axis in "XY"]
        finally:
            client.delete(f"networks/{suid}")
    return np.array([[float(axis[suid]) for axis in axes] for suid in suids])


def _bare_document(network: Network, xy: Array, weight: str | None) -> dict[str, Any]:
    from ...networks.weights import edge_numbers

    ends = zip(network.sources.tolist(), network.targets.tolist(), strict=True)
    edges: list[dict[str, Any]] = [{"source": str(source), "target": str(target)} for source, target in ends]
    for edge, value in zip(
        edges, edge_numbers(network, weight, f"leave out {Mention('weight')}") if weight else (), strict=False
    ):
        edge.update({} if math.isnan(value) else {"weight": float(value)})
    nodes = [
        {"data": {"id": str(number), "name": name}, "position": {"x": x, "y": y}}
        for number, (name, (x, y)) in enumerate(zip(network.names, xy.tolist(), strict=True))
    ]
    elements = {"nodes": nodes, "edges": [{"data": edge} for edge in edges]}
    return {"data": {"name": "cytolayout (temporary)"}, "elements": elements}


@contextmanager
def _keeping_the_screen(client: Client) -> Iterator[None]:
    """Creating a network takes the user's off the screen."""
    from .view import current_suid

    routes = {"networks/currentNetwork": "networkSUID", "networks/views/currentNetworkView": "networkViewSUID"}
    before = {route: current_suid(client, route) for route in routes}
    try:
        yield
    finally:
        for route, suid in before.items():
            if suid is not None:
                client.put(route, {routes[route]: suid})


@contextmanager
def _with_parameters(client: Client, name: str, text: str | None) -> Iterator[None]:
    """Setting a layout's parameters changes the user's defaults, so they are put back."""
    if not text:
        yield
        return
    route = f"apply/layouts/{name}/parameters"
    usual = {entry["name"]: entry["value"] for entry in client.get(route)}
    given = {}
    for key, _, value in (pair.partition("=") for pair in text.replace(",", " ").replace(";", " ").split()):
        if key not in usual:
            raise OptionError(f"{name} has no parameter {quoted(key)}. It has {', '.join(usual)}.")
        try:
            kind = type(usual[key])
            given[key] = {"true": True, "false": False}[value.lower()] if kind is bool else kind(value)
        except (KeyError, ValueError, TypeError):
            raise OptionError(f"{name}: {key} takes a value like {usual[key]!r}; got {quoted(value)}.") from None
    try:
        client.put(route, [{"name": key, "value": value} for key, value in given.items()])
        yield
    finally:
        client.put(route, [{"name": key, "value": usual[key]} for key in given])
