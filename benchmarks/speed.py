"""Warm layout time, from a network in memory to positions, as ratios to the peers."""

from __future__ import annotations

from dataclasses import replace

import cytolayout

from .common import Targets, largest_component, median_seconds, print_table
from .peers import prepared_igraph_fr, prepared_sfdp

NETWORKS = ("yeast/costanzo", "human/huri", "human/menche-2015")


def run(targets: Targets) -> None:
    times = {name.partition("/")[2]: _times(largest_component(name)) for name in NETWORKS}
    print_table(
        ["Network", *(f"{name} (s)" for name in times["huri"]), "sfdp / multilevel", "igraph FR / multilevel"],
        (
            [name, *row.values(), *(f"{row[peer] / row['multilevel']:.1f}" for peer in ("sfdp", "igraph FR"))]
            for name, row in times.items()
        ),
    )
    huri, costanzo = times["huri"], times["costanzo"]
    targets.at_least("HuRI: sfdp's time over multilevel's", huri["sfdp"] / huri["multilevel"], 5)
    targets.at_least("HuRI: igraph FR's time over multilevel's", huri["igraph FR"] / huri["multilevel"], 1)
    targets.at_least("costanzo: sfdp's time over mll-c's", costanzo["sfdp"] / costanzo["mll-c"], 1)


def _times(network: cytolayout.Network) -> dict[str, float]:
    def ours(algorithm: str) -> float:
        cytolayout.layout(network, algorithm)
        # A fresh copy each time, so that building the adjacency is timed too.
        return median_seconds(lambda: cytolayout.layout(replace(network), algorithm))

    return {
        "multilevel": ours("multilevel"),
        "mll-c": ours("mll-c"),
        "sfdp": median_seconds(prepared_sfdp(network)),
        "igraph FR": median_seconds(prepared_igraph_fr(network)),
    }
