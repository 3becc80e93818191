"""Other people's layouts, at their defaults, on the simple undirected graph: what ours are compared with."""

from __future__ import annotations

import random
import shutil
import subprocess
import threading
from collections.abc import Callable
from functools import cache, partial
from importlib.metadata import version
from importlib.util import find_spec
from typing import Any

import numpy as np

from ..networks import Network
from ..runtime.arrays import Array
from ..runtime.errors import CytolayoutError, InputError
from ..runtime.options import NoOptions
from .strategy import Strategy, always

Draw = Callable[[int, list[list[int]], int], Any]

_SPECTRAL_NODES = 12  # fewer start at random: their eigenvectors are too few, or often not unique
_igraph_lock = threading.Lock()  # its random generator belongs to the whole process


class MissingProgramError(CytolayoutError):
    """A strategy needs a program that is not installed."""


def simple_edges(network: Network) -> list[list[int]]:
    edges = network.distinct_edges()
    return list(np.column_stack([network.sources[edges], network.targets[edges]]).tolist())


def _baseline(name: str, summary: str, draw: Draw, most_nodes: int | None = None, **more: Any) -> Strategy:
    return Strategy(
        name, summary, partial(_positions, name, draw, most_nodes), own_geometry=False, leaves_room=always, **more
    )


def _positions(name: str, draw: Draw, most: int | None, network: Network, options: NoOptions, seed: int) -> Array:
    count = network.node_count
    if most and count > most:
        raise InputError(f"{name} takes up to {most:,} nodes, since it visits every pair; the network has {count:,}.")
    if count < 2:
        return np.zeros((count, 2))
    xy = np.asarray(draw(count, simple_edges(network), seed % 2**31), np.float64)
    # Their units mean nothing, and some could be taken for pixels. A unit square is always enlarged to fit the nodes.
    return xy / (np.ptp(xy, axis=0).max() or 1)


def _networkx(function: str, count: int, edges: list[list[int]], seed: int) -> list[Any]:
    import networkx

    graph = networkx.empty_graph(count)
    graph.add_edges_from(map(tuple, edges))
    positions = getattr(networkx, function)(graph, **({} if function == "kamada_kawai_layout" else {"seed": seed}))
    return [positions[node] for node in range(count)]


def _igraph(method: str, count: int, edges: list[list[int]], seed: int) -> list[Any]:
    import igraph

    with _igraph_lock:
        igraph.set_random_number_generator(random.Random(seed))
        try:
            return list(getattr(igraph.Graph(count, edges), method)().coords)
        finally:
            igraph.set_random_number_generator(random)


def run_graph_tsne(count: int, edges: list[list[int]], seed: int) -> Any:
    """t-SNE with the edges as its affinities, each node's adding up to 1, from a spectral start."""
    if not find_spec("openTSNE"):
        raise MissingProgramError("graph-tsne needs openTSNE. Install it with: pip install openTSNE")
    import openTSNE
    from scipy.sparse import csr_matrix

    rng = np.random.default_rng(seed)
    if not edges:
        return rng.random((count, 2))
    owners, others = np.concatenate([edges, np.fliplr(edges)]).T
    shares = csr_matrix((1 / np.bincount(owners)[owners], (owners, others)), shape=(count, count))
    affinities = (shares + shares.T) / (2 * shares.sum())
    start = rng.normal(scale=1e-4, size=(count, 2))
    if count > _SPECTRAL_NODES and shares.getnnz(axis=1).all():  # it divides by the degrees
        spectral = openTSNE.initialization.spectral(affinities, random_state=seed)
        # A star's first axis has no spread. Scaled by that, the second is so wide that openTSNE crashes.
        start = spectral if np.abs(spectral).max() < 1 else start
    given = openTSNE.affinity.PrecomputedAffinities(affinities, normalize=False)
    return openTSNE.TSNE(random_state=seed).fit(affinities=given, initialization=start)


def _tsne_version() -> str:
    return version("openTSNE") if find_spec("openTSNE") else ""


def sfdp_input(count: int, edges: list[list[int]], seed: int) -> str:
    """Point nodes and no edge routing, which is its quickest honest use."""
    settings = f"graph {{ start={seed + 1}; splines=none; overlap=true; node [shape=point];"
    return "\n".join([settings, *map(str, range(count)), *(f"{a} -- {b}" for a, b in edges), "}"])


def run_sfdp(dot: str) -> list[list[str]]:
    if not shutil.which("sfdp"):
        raise MissingProgramError("sfdp is not installed. It comes with Graphviz: https://graphviz.org/download/")
    run = subprocess.run(["sfdp", "-Tplain"], input=dot, capture_output=True, text=True, check=False)
    if run.returncode:
        raise CytolayoutError(f"sfdp failed: {run.stderr.strip()[:300]}")
    return [line.split()[2:4] for line in run.stdout.splitlines() if line.startswith("node")]


@cache
def _sfdp_version() -> str:
    said = subprocess.run(["sfdp", "-V"], capture_output=True, text=True).stderr if shutil.which("sfdp") else ""
    return said.rpartition("version")[2].strip()


random_layout = _baseline(
    "random",
    "Baseline: every node at a random place.",
    lambda count, edges, seed: np.random.default_rng(seed).random((count, 2)),
)
spring = _baseline("spring", "Baseline: networkx's spring layout.", partial(_networkx, "spring_layout"), 20_000)
kamada_kawai = _baseline(
    "kamada-kawai",
    "Baseline: networkx's Kamada-Kawai, a spring embedder.",
    partial(_networkx, "kamada_kawai_layout"),
    6_000,
    uses_seed=False,
)
forceatlas2 = _baseline(
    "forceatlas2", "Baseline: networkx's ForceAtlas2.", partial(_networkx, "forceatlas2_layout"), 9_000
)
igraph_fr = _baseline(
    "igraph-fr", "Baseline: igraph's Fruchterman-Reingold.", partial(_igraph, "layout_fruchterman_reingold")
)
igraph_drl = _baseline("igraph-drl", "Baseline: igraph's DrL.", partial(_igraph, "layout_drl"))
sfdp = _baseline(
    "sfdp",
    "Baseline: Graphviz's sfdp, if it is installed.",
    lambda count, edges, seed: run_sfdp(sfdp_input(count, edges, seed)),
    program_version=_sfdp_version,
)
graph_tsne = _baseline(
    "graph-tsne",
    "Baseline: t-SNE of the graph, if openTSNE is installed.",
    run_graph_tsne,
    program_version=_tsne_version,
)
