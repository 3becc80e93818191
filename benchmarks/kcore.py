"""The k-core analysis of the largest reference network beside a plain networkx version, and the time to draw it."""

from __future__ import annotations

import tempfile
from dataclasses import replace
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import Any

import networkx

import cytolayout

from .common import Targets, median_seconds, print_table, reference


def run(targets: Targets) -> None:
    network = cytolayout.read(reference("kcore/networks/M_PL_062.csv"))
    graph = network.to_networkx()

    def analyse() -> dict[str, Any]:
        return cytolayout.kcore(replace(network)).summary()

    found, plain = analyse(), _plain_analysis(graph)
    targets.at_most("M_PL_062: difference from networkx", max(abs(found[name] - plain[name]) for name in plain), 1e-6)
    ours, theirs = median_seconds(analyse), median_seconds(lambda: _plain_analysis(graph))
    targets.at_least("M_PL_062: networkx's time over ours", theirs / ours, 10)
    rows = [["analysis", ours], ["analysis with networkx", theirs]]
    with tempfile.TemporaryDirectory() as folder:
        for algorithm in ("ziggurat", "polar"):
            for suffix in ("svg", "png"):
                seconds = median_seconds(partial(_draw, network, algorithm, Path(folder, f"plot.{suffix}")))
                rows.append([f"{algorithm}, as {suffix.upper()}", seconds])
                targets.at_most(f"M_PL_062: seconds for {algorithm} as {suffix}", seconds, 10)
    print_table(["M_PL_062", "Seconds"], rows)


def _draw(network: cytolayout.Network, algorithm: str, path: Path) -> None:
    cytolayout.save(cytolayout.layout(replace(network), algorithm), path)


def _plain_analysis(graph: networkx.Graph) -> dict[str, float]:
    """One search from each node of the top shell, and one set intersection for each pair. The graph is connected."""
    shell, guild = networkx.core_number(graph), dict(graph.nodes(data="guild"))
    top = max(shell.values())
    hops: dict[str, list[int]] = {node: [] for node in graph}
    for target in (node for node in graph if shell[node] == top):
        for node, count in networkx.single_source_shortest_path_length(graph, target).items():
            if guild[node] != guild[target]:
                hops[node].append(count)
    radius = {node: sum(counts) / len(counts) for node, counts in hops.items()}
    scores = [
        len(a & b) / min(len(a), len(b)) if len(a) != len(b) else 0
        for side in "AB"
        for a, b in combinations([set(graph[node]) for node in graph if guild[node] == side], 2)
    ]
    return {
        "max_k": top,
        "mean_kradius": sum(radius.values()) / len(graph),
        "mean_kdegree": sum(1 / radius[other] for node in graph for other in graph[node]) / len(graph),
        "nodf": 100 * sum(scores) / len(scores),
    }
