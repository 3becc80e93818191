"""Layout time as ratios to the peers: warm, from a network in memory to positions; and for the whole command."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

import cytolayout
from cytolayout.layouts.baselines import sfdp_input, simple_edges

from .common import Targets, largest_component, median_seconds, print_table, reference
from .peers import installed_peers, peer_seconds

NETWORKS = ("yeast/costanzo", "human/huri", "human/menche-2015")
OURS = ("multilevel", "multilevel:refine=false", "mll-c")


def run(targets: Targets) -> None:
    networks, peers = {name.partition("/")[2]: largest_component(name) for name in NETWORKS}, installed_peers()
    rows = []
    for name, network in networks.items():
        ours, plain, published = (_seconds(network, own) for own in OURS)
        theirs = {peer: peer_seconds(peer, network) for peer in peers}
        cells = ("crashes" if np.isnan(own) else f"{own:.2f} ({own / ours:.0f}x)" for own in theirs.values())
        rows.append([name, ours, plain, published, *cells])
        targets.at_least(f"{name}: openTSNE's time over multilevel's", theirs["openTSNE"] / ours, 50)
        targets.at_least(f"{name}: sfdp's time over multilevel's", theirs["sfdp"] / ours, 10)
        targets.at_least(f"{name}: igraph FR's time over multilevel's", theirs["igraph FR"] / ours, 2)
        targets.at_least(f"{name}: sfdp's time over mll-c's", theirs["sfdp"] / published, 1)
    print_table(["Seconds", *OURS, *peers], rows)
    _whole_command(targets)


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
