"""How the layout's time grows with ten times the nodes, and the time and memory for a million."""

from __future__ import annotations

import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

import cytolayout
from cytolayout import Network
from cytolayout.runtime.arrays import Array

from .common import Targets, median_seconds, print_table

# A child's peak would include what it shared with this large process when it was forked, so it reports its own.
_COMMAND = """
import re, sys
from cytolayout.cli import main
main(sys.argv[1:], standalone_mode=False)
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def run(targets: Targets) -> None:
    cytolayout.layout(scale_free(30_000))
    rows = []
    for name, make, size in (
        ("scale-free", scale_free, 100_000),
        ("star", star, 100_000),
        ("tiny components", tiny_components, 10_000),
    ):
        pair = make(size), make(10 * size)
        # In turn, so that a spell of other load on the machine falls on both.
        runs = [[median_seconds(partial(_lay_out, network), 1) for network in pair] for _ in range(5)]
        small, large = np.median(runs, axis=0).tolist()
        rows.append([f"{name}: {size:,} and {10 * size:,}", small, large, f"{large / small:.1f}"])
        targets.at_most(f"{name}: time for ten times the size", large / small, 13)
    print_table(["Network", "Smaller (s)", "Larger (s)", "Ratio"], rows)


def run_million(targets: Targets) -> None:
    cytolayout.layout(scale_free(30_000))
    cytolayout.layout(scale_free(30_000), refine=False)
    network = scale_free(1_000_000)
    runs = [[median_seconds(partial(_lay_out, network, refine), 1) for refine in (True, False)] for _ in range(3)]
    refined, plain = np.median(runs, axis=0).tolist()
    print_table(
        ["1,000,000 nodes, warm", "Default (s)", "--no-refine (s)", "Ratio"],
        [["the layout alone", refined, plain, f"{refined / plain:.2f}"]],
    )
    targets.at_most("A million nodes: time over that with --no-refine", refined / plain, 2.5)

    with tempfile.TemporaryDirectory() as folder:
        ends = zip(network.names[network.sources], network.names[network.targets], strict=True)
        Path(folder, "big.tsv").write_text("".join(f"{source}\t{target}\n" for source, target in ends))
        started, command = time.perf_counter(), ["layout", "big.tsv", "-o", "out.tsv", "-o", "out.png"]
        done = subprocess.run([sys.executable, "-c", _COMMAND, *command], cwd=folder, check=True, capture_output=True)
        seconds, gigabytes = time.perf_counter() - started, int(done.stdout) * 1024 / 1e9
    print_table(
        ["1,000,000 nodes, 5,000,000 edges", "Seconds", "GB"], [["file to positions and a PNG", seconds, gigabytes]]
    )
    targets.at_most("A million nodes: GB", gigabytes, 3)


def _lay_out(network: Network, refine: bool = True) -> None:
    cytolayout.layout(replace(network), refine=refine)


def scale_free(count: int, links: int = 5) -> Network:
    """Preferential attachment: each edge goes to a random end of an earlier one. The nodes are then shuffled."""
    rng = np.random.default_rng(0)
    sources = np.repeat(np.arange(1, count), links)
    copied = (rng.random(len(sources)) * 2 * links * (sources - 1)).astype(np.int64)
    targets = np.where(copied % 2 == 0, sources[copied // 2], -1)
    targets[:links] = 0
    while len(waiting := np.flatnonzero(targets < 0)):
        targets[waiting] = targets[copied[waiting] // 2]
    shuffled = rng.permutation(count)
    return _network(count, shuffled[sources], shuffled[targets])


def star(count: int) -> Network:
    return _network(count, np.zeros(count - 1, int), np.arange(1, count))


def tiny_components(count: int) -> Network:
    """Random trees of two to eight nodes."""
    rng = np.random.default_rng(0)
    sizes = rng.integers(2, 9, count)
    roots = np.repeat(np.cumsum(sizes) - sizes, sizes)
    sources = np.flatnonzero(np.arange(len(roots)) > roots)
    return _network(len(roots), sources, rng.integers(roots[sources], sources))


def _network(count: int, sources: Array, targets: Array) -> Network:
    return Network(np.array([f"n{number}" for number in range(count)], object), sources, targets)
