"""Reading a large edge table beside pandas.read_csv, how that grows with the rows, and what an id map costs."""

from __future__ import annotations

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import cytolayout

from .common import Targets, median_seconds, print_table

ROWS = 5_000_000
MAP_ROWS = 20_000
KINDS = ("symbols", "symbols and weights")


def run(targets: Targets) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for kind in KINDS:
            (_, small_time, small_peak), (peer, time, peak) = (
                _measure(_write(Path(folder, "edges.tsv"), kind, count)) for count in (ROWS // 10, ROWS)
            )
            rows.append([kind, peer, time, *(f"{r:.1f}" for r in (time / peer, time / small_time, peak / small_peak))])
            targets.at_most(f"Reading {kind}: our time over pandas'", time / peer, 3)
            targets.at_most(f"Reading {kind}: time for ten times the rows", time / small_time, 12)
            targets.at_most(f"Reading {kind}: memory for ten times the rows", peak / small_peak, 12)
    print_table(["Names", "pandas (s)", "cytolayout (s)", "Ratio", "Time, 10 x rows", "Memory, 10 x rows"], rows)
    _id_map(targets)


def _id_map(targets: Targets) -> None:
    """One network by its symbols, and by made-up ids with a map of 20,000 rows to those symbols."""
    network = cytolayout.read("human-ppi-core")
    symbols = [*network.names, *(f"GENE{number}" for number in range(MAP_ROWS - network.node_count))]
    ids = [f"ENSG{number:011}" for number in range(MAP_ROWS)]
    renamed = cytolayout.Network.from_edges(
        (ids[a], ids[b]) for a, b in zip(network.sources, network.targets, strict=True)
    )
    evaluate = partial(cytolayout.evaluate, obo="go-2019", annotations="human-2019")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "ids.tsv")
        pd.DataFrame({"id": ids, "symbol": symbols}).to_csv(path, sep="\t", index=False)
        plain, mapped = (
            median_seconds(partial(evaluate, cytolayout.layout(own, "random"), id_map=id_map), 9)
            for own, id_map in ((network, None), (renamed, path))
        )
    print_table(["evaluate() (s)", "With an id map (s)", "Ratio"], [[plain, mapped, f"{mapped / plain:.2f}"]])
    targets.at_most("evaluate() with an id map of 20,000 rows, over without", mapped / plain, 1.5)


def _write(path: Path, kind: str, count: int) -> Path:
    """Random edges among a fifth as many nodes, so that the names grow with the rows."""
    rng = np.random.default_rng(0)
    names = np.array([f"GENE{number}" for number in range(count // 5)], object)
    frame = pd.DataFrame({end: rng.choice(names, count) for end in ("source", "target")})
    if "weights" in kind:
        frame["weight"] = rng.random(count).round(4)
    frame.to_csv(path, sep="\t", index=False)
    return path


def _measure(path: Path) -> tuple[float, float, int]:
    tracemalloc.start()
    cytolayout.read(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return (
        median_seconds(lambda: pd.read_csv(path, sep="\t"), 5),
        median_seconds(lambda: cytolayout.read(path), 5),
        peak,
    )
