"""The atlas: how many known regions and complexes it finds, what it finds by chance, and what it adds to the time."""

from __future__ import annotations

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

import cytolayout
from cytolayout.runtime.errors import silenced

from .common import Targets, print_table, reference

SEEDS, SHUFFLES = 5, 10
LEAST_F1, LEAST_COMPLEX = 0.4, 5
HUMAN_GO: dict[str, Any] = {"obo": "go-2019", "annotations": "human-2019"}
OTHERS = {
    "maps/yeast-krogan-core": "yeast",
    "yeast/ap-ms": "yeast",
    "yeast/lc-multiple": "yeast",
    "maps/human-opencell": "human",
}


def run(targets: Targets) -> None:
    with silenced():
        _published_regions(targets)
        print_table(["Network", "Regions", "Complexes", "Found", "Shuffles with a region"], _other_networks())
    _speed(targets)


def _yeast_go() -> dict[str, Any]:
    return {"obo": reference("data/go/go-basic.2021-12.obo.gz"), "annotations": reference("data/go/sgd.2021-11.gaf.gz")}


def _published_regions(targets: Targets) -> None:
    network = cytolayout.read(reference("data/maps/costanzo-2016.tsv"))
    published = pd.read_csv(reference("data/maps/costanzo-2016.regions.tsv"), sep="\t")
    known = published.groupby("region")["name"].agg(set).tolist()
    ours = {f"ours, seed {seed}": cytolayout.layout(network, seed=seed) for seed in range(SEEDS)}
    theirs = cytolayout.load(reference("data/maps/costanzo-2016.positions.tsv"), network)
    rows: list[list[Any]] = []
    for name, layout in {**ours, "published": theirs}.items():
        table = cytolayout.atlas(layout, **_yeast_go()).table
        regions, shown = table[table["within"].isna()], table[table["in_picture"]]
        rows.append([name, len(regions), _found(known, regions["genes"]), _found(known, shown["genes"])])
    print_table(["Positions of costanzo-2016", "Regions", "Found, of 17", "Found in the picture"], rows)
    targets.at_least("Published regions found, worst seed", min(row[2] for row in rows[:SEEDS]), 15)
    targets.at_most(f"Of {SHUFFLES} shuffles, those with a region", _by_chance(ours["ours, seed 0"], _yeast_go()), 1)


def _other_networks() -> Iterator[list[object]]:
    """The complexes are curated apart from GO, and the atlas does not see them."""
    for name, species in OTHERS.items():
        layout, go = cytolayout.layout(reference(f"data/{name}.tsv")), _yeast_go() if species == "yeast" else HUMAN_GO
        table, nodes = cytolayout.atlas(layout, **go).table, frozenset(layout.network.names)
        lines = reference(f"data/maps/{species}-complexes.gmt").read_text().splitlines()
        complexes = [set(own) for own in {nodes & set(line.split("\t")[2:]) for line in lines}]
        complexes = [own for own in complexes if len(own) >= LEAST_COMPLEX]
        found = _found(complexes, table["genes"])
        yield [layout.network.name, len(table), len(complexes), found, f"{_by_chance(layout, go)} of {SHUFFLES}"]


def _found(known: Iterable[set[str]], regions: Iterable[list[str]]) -> int:
    ours = list(map(set, regions))
    return sum(any(2 * len(own & genes) >= LEAST_F1 * (len(own) + len(genes)) for own in ours) for genes in known)


def _by_chance(layout: cytolayout.Layout, go: dict[str, Any]) -> int:
    """A layout never sees the names, so shuffling them leaves the drawing as it is."""
    network = layout.network
    shuffled = (np.random.default_rng(seed).permutation(network.names) for seed in range(SHUFFLES))
    layouts = (replace(layout, network=replace(network, names=names, keys=None, labels=None)) for names in shuffled)
    return sum(not cytolayout.atlas(own, **go).table.empty for own in layouts)


def _speed(targets: Targets) -> None:
    huri = str(reference("data/human/huri.tsv"))
    commands = {"layout": [], "atlas": [f"--{name}={value}" for name, value in HUMAN_GO.items()]}
    times: dict[str, list[float]] = {name: [] for name in commands}
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(4):  # the first round fills the caches
            for name, flags in commands.items():
                started = time.perf_counter()
                command = [sys.executable, "-m", "cytolayout", name, huri, *flags, "-o", f"{folder}/huri.png"]
                subprocess.run(command, check=True, capture_output=True)
                times[name].append(time.perf_counter() - started)
    drawing, atlas = (statistics.median(own[1:]) for own in times.values())
    print_table(["HuRI to a PNG", "layout (s)", "atlas (s)"], [["whole command", drawing, atlas]])
    targets.at_most("The atlas's time over the layout's", atlas / drawing, 3)
