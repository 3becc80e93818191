"""Layout time as ratios to the peers: warm, from a network in memory to positions; and for the whole command."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

import cytolayout
from cytolayout.layouts.baselines import sfdp_input, simple_edges

from .common import Targets, largest_component, median_seconds, print_table, reference
from .peers import installed_peers, peer_seconds
from .scale import scale_free

NETWORKS = ("yeast/costanzo", "human/huri", "human/menche-2015")


def run(targets: Targets) -> None:
    networks, peers = {name.partition("/")[2]: largest_component(name) for name in NETWORKS}, installed_peers()
    rows = []
    for name, network in networks.items():
        ours, published = _seconds(network, "multilevel"), _seconds(network, "mll-c")
        theirs = {peer: peer_seconds(peer, network) for peer in peers}
        cells = ("crashes" if np.isnan(own) else f"{own:.2f} ({own / ours:.0f}x)" for own in theirs.values())
        rows.append([name, ours, published, *cells])
        targets.at_least(f"{name}: sfdp's time over multilevel's", theirs["sfdp"] / ours, 10)
        targets.at_least(f"{name}: igraph FR's time over multilevel's", theirs["igraph FR"] / ours, 2)
        targets.at_least(f"{name}: sfdp's time over mll-c's", theirs["sfdp"] / published, 1)
    print_table(["Seconds", "multilevel", "mll-c", *peers], rows)
    _whole_command(targets)


def run_threads(targets: Targets) -> None:
    networks = {name.partition("/")[2]: largest_component(name) for name in NETWORKS}
    rows = []
    for name, network in (networks | {"scale-free, 100,000 nodes": scale_free(100_000)}).items():
        cytolayout.layout(network)
        # In turn, so that a spell of other load on the machine falls on both.
        runs = [
            [_on_threads(network, count) for count in (1, 2)] for _ in range(21 if network.node_count < 50_000 else 7)
        ]
        times = np.median([[seconds for seconds, _ in pair] for pair in runs], axis=0).tolist()
        ratio, is_same = times[0] / times[1], len({positions for pair in runs for _, positions in pair}) == 1
        rows.append([name, *times, f"{ratio:.2f}", "yes" if is_same else "NO"])
        targets.at_least(f"{name}: one thread's time over two's", ratio * is_same, 1.6)
    times = np.median([[_unshared_seconds(count) for count in (1, 2)] for _ in range(21)], axis=0).tolist()
    rows.append(["control: work that shares nothing", *times, f"{times[0] / times[1]:.2f}", ""])
    print_table(["Seconds", "One thread", "Two threads", "Ratio", "Same output"], rows)


def _unshared_seconds(threads: int) -> float:
    """What a second core is worth on this machine at best. NumPy's sine releases the GIL."""
    halves = [np.arange(3e6), np.arange(3e6)]
    with ThreadPoolExecutor(threads) as pool:
        return median_seconds(lambda: list(pool.map(np.sin, halves, halves)), 1)


def _on_threads(network: cytolayout.Network, count: int) -> tuple[float, bytes]:
    os.environ["NUMBA_NUM_THREADS"] = str(count)
    started, layout = time.perf_counter(), cytolayout.layout(replace(network))
    return time.perf_counter() - started, layout.xy.tobytes()


def _seconds(network: cytolayout.Network, algorithm: str) -> float:
    cytolayout.layout(network, algorithm)
    # A fresh copy each time, so that building the adjacency is timed too.
    return median_seconds(lambda: cytolayout.layout(replace(network), algorithm), 7)


def _whole_command(targets: Targets) -> None:
    path = reference("data/human/huri.tsv")
    network = cytolayout.read(path)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "huri.dot").write_text(sfdp_input(network.node_count, simple_edges(network), 0))
        start = partial(subprocess.run, cwd=folder, check=True, capture_output=True)
        ours = median_seconds(
            lambda: start([sys.executable, "-m", "cytolayout", "layout", path.resolve(), "-o", "out.tsv"]), 5
        )
        theirs = median_seconds(lambda: start(["sfdp", "-Tplain", "huri.dot", "-o", "out.txt"]))
    print_table(
        ["HuRI, from start to exit", "cytolayout (s)", "sfdp (s)", "Ratio"],
        [["to a file of positions", ours, theirs, f"{theirs / ours:.1f}"]],
    )
    targets.at_least("HuRI: the sfdp command's time over ours", theirs / ours, 2)
