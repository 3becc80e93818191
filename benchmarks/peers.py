"""The peers, at their defaults, on the simple graph. Converting the input is kept out of their time."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from multiprocessing import get_context
from typing import Any

from cytolayout import Network
from cytolayout.layouts.baselines import run_graph_tsne, run_sfdp, sfdp_input, simple_edges

from .common import median_seconds

Prepared = Callable[[], Any]

_SLOW = ("openTSNE", "Maxent-Stress")


def installed_peers() -> dict[str, Callable[[Network], Prepared]]:
    """OGDF and NetworKit join if they are there: ``pip install ogdf-python ogdf-wheel networkit``."""
    optional = {"OGDF FM3": ("ogdf_python", _fm3), "Maxent-Stress": ("networkit", _maxent_stress)}
    return {"openTSNE": _open_tsne, "sfdp": _sfdp, "igraph FR": _igraph_fr} | {
        name: peer for name, (module, peer) in optional.items() if find_spec(module)
    }


def peer_seconds(name: str, network: Network) -> float:
    """The peer's time, or NaN if it crashes. It gets a process of its own, so that a crash ends only that."""
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        try:
            return process.submit(_seconds, name, network).result()
        except BrokenExecutor:
            return float("nan")


def _seconds(name: str, network: Network) -> float:
    return median_seconds(installed_peers()[name](network), 1 if name in _SLOW else 3)


def _open_tsne(network: Network) -> Prepared:
    import_module("openTSNE")
    return partial(run_graph_tsne, network.node_count, simple_edges(network), 0)


def _sfdp(network: Network) -> Prepared:
    return partial(run_sfdp, sfdp_input(network.node_count, simple_edges(network), 0))


def _igraph_fr(network: Network) -> Prepared:
    import igraph

    return igraph.Graph(network.node_count, simple_edges(network)).layout_fruchterman_reingold


def _fm3(network: Network) -> Prepared:
    from ogdf_python import cppinclude, ogdf

    cppinclude("ogdf/energybased/FMMMLayout.h")
    graph = ogdf.Graph()
    nodes = [graph.newNode() for _ in range(network.node_count)]
    for source, target in simple_edges(network):
        graph.newEdge(nodes[source], nodes[target])
    method = ogdf.FMMMLayout()
    return lambda: method.call(ogdf.GraphAttributes(graph))


def _maxent_stress(network: Network) -> Prepared:
    import networkit

    graph = networkit.Graph(network.node_count)
    for source, target in simple_edges(network):
        graph.addEdge(source, target)
    return lambda: networkit.viz.MaxentStress(graph, 2, 1).run()
