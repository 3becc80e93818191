"""Conversion between Network and the graph objects of other Python libraries."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

import numpy as np

from .columns import columns_from_records, records_from_columns
from .errors import InputError
from .network import Network

if TYPE_CHECKING:
    import networkx


def from_object(graph: Any) -> Network:
    """Convert a graph object, which is left unchanged."""
    if isinstance(graph, Network):
        return graph
    if _is_instance(graph, "networkx", "Graph"):
        return from_networkx(graph)
    raise InputError(
        f"Cannot read a {type(graph).__name__} as a network. Give a file, a catalogue name or a networkx graph."
    )


def from_networkx(graph: networkx.Graph) -> Network:
    """Convert any kind of networkx graph, with its attributes."""
    index = {node: number for number, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    return Network.from_nodes(
        list(index),
        np.array([index[source] for source, _, _ in edges]),
        np.array([index[target] for _, target, _ in edges]),
        directed=graph.is_directed(),
        node_columns=columns_from_records([data for _, data in graph.nodes(data=True)]),
        edge_columns=columns_from_records([data for _, _, data in edges]),
        name=str(graph.name),
    )


def to_networkx(network: Network) -> networkx.Graph:
    """Convert to the simplest kind of networkx graph that holds every edge."""
    import networkx

    keys = network.node_keys
    graph: Any = networkx.MultiDiGraph() if network.directed else networkx.MultiGraph()
    graph.name = network.name
    graph.add_nodes_from(zip(keys, records_from_columns(network.node_columns, len(keys)), strict=True))
    records = records_from_columns(network.edge_columns, network.edge_count)
    edge_keys = graph.add_edges_from(zip(keys[network.sources], keys[network.targets], records, strict=True))
    if any(edge_keys):
        return graph
    return networkx.DiGraph(graph) if network.directed else networkx.Graph(graph)


def _is_instance(thing: Any, module: str, class_name: str) -> bool:
    # A library that was never imported made no object, so there is no need to pay for importing it.
    return module in sys.modules and isinstance(thing, getattr(sys.modules[module], class_name))
