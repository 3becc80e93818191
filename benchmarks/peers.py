"""The peers, at their defaults, on the simple graph. Converting the input is kept out of their time."""

from __future__ import annotations

import shutil
import subprocess
import sys
from collections.abc import Callable
from typing import Any

import igraph
import numpy as np

from cytolayout import Network
from cytolayout.layouts import Strategy
from cytolayout.networks.columns import Array


def prepared_sfdp(network: Network, seed: int = 0) -> Callable[[], Array]:
    """Graphviz sfdp with point nodes and no edge routing, which is its quickest honest use."""
    if not shutil.which("sfdp"):
        sys.exit("The benchmarks need Graphviz's sfdp. On Debian: apt-get install graphviz")
    lines = [f"graph {{ start={seed + 1}; splines=none; overlap=true; node [shape=point];"]
    lines += [*map(str, range(network.node_count)), *(f"{a} -- {b}" for a, b in _pairs(network)), "}"]
    dot = "\n".join(lines)

    def run() -> Array:
        output = subprocess.run(["sfdp", "-Tplain"], input=dot, capture_output=True, text=True, check=True).stdout
        return np.array([line.split()[2:4] for line in output.splitlines() if line.startswith("node")], float)

    return run


def prepared_igraph_fr(network: Network) -> Callable[[], Any]:
    return igraph.Graph(network.node_count, _pairs(network)).layout_fruchterman_reingold


def _pairs(network: Network) -> list[list[int]]:
    edges = network.distinct_edges()
    return np.column_stack([network.sources[edges], network.targets[edges]]).tolist()


SFDP = Strategy("sfdp", "Graphviz sfdp.", lambda network, _, seed: prepared_sfdp(network, seed)())
