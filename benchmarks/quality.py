"""The three scores and readability: on the yeast suite, and on networks that played no part in tuning."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

import cytolayout
from cytolayout import Layout, Network
from cytolayout.datasets import DEMO_ANNOTATIONS, DEMO_ONTOLOGY
from cytolayout.layouts import get_strategy
from cytolayout.runtime.files import cache_folder, make_folder

from .common import YEAST, Targets, largest_component, print_table, reference, yeast_go

SUITE = tuple(f"yeast/{name}" for name in YEAST)
HUMAN = ("human-ppi", "human/huri")
OTHERS = ("maps/costanzo-2016", "maps/yeast-krogan-core", "maps/human-opencell")
SEEDS = range(3)
FIGURES = ["map_score", "go_score", "set_recall", "neighbourhood", "stress", "crowding"]

OURS, TSNE = "multilevel", "graph-tsne"


def run(targets: Targets) -> None:
    names = (*SUITE, *HUMAN, *OTHERS)
    means = (
        pd.DataFrame(row for name in names for row in _scored(name)).groupby(["network", "layout"], sort=False).mean()
    )
    twelve, yeast = _means_over(means, SUITE + HUMAN), _means_over(means, SUITE)
    tables = {"The twelve": twelve, "Yeast suite": yeast, "Human": _means_over(means, HUMAN)}
    for title, table in (tables | {name: means.loc[name] for name in HUMAN + OTHERS}).items():
        print_table([title, *FIGURES], table.itertuples())
    for figure in FIGURES[:3]:
        scores = means[figure].unstack(sort=False)
        print_table([figure, *scores], scores.itertuples())

    ours = twelve.loc[OURS].to_dict()
    targets.at_least("The twelve: map score", ours["map_score"], 0.255)
    targets.at_least("The twelve: GO score", ours["go_score"], 0.30)
    targets.at_most("The twelve: stress", ours["stress"], 0.20)
    targets.at_most("The twelve: crowding", ours["crowding"], 0)
    scores = means["map_score"].unstack().loc[list(SUITE + HUMAN)]
    targets.at_least("The twelve: map score not below graph t-SNE's", (scores[OURS] >= scores[TSNE]).sum(), 9)
    targets.at_least("Yeast suite: complex recall", yeast["set_recall"][OURS], 0.31)


def _means_over(means: pd.DataFrame, names: Sequence[str]) -> pd.DataFrame:
    """Only for the layouts that all of these networks have."""
    layouts = means.loc[list(names)].groupby("layout", sort=False)
    return layouts.mean()[layouts.size() == len(names)]


def _scored(name: str) -> Iterator[dict[str, Any]]:
    for title, layout in _layouts(name):
        result = cytolayout.evaluate(layout, **scoring_files(name))
        yield {"network": name, "layout": title} | {figure: getattr(result, figure) for figure in FIGURES}


def _layouts(name: str) -> Iterator[tuple[str, Layout]]:
    network = network_of(name)
    for seed in SEEDS:
        yield OURS, cytolayout.layout(network, seed=seed)
        yield "multilevel --no-refine", cytolayout.layout(network, seed=seed, refine=False)
    for peer in (TSNE, "sfdp"):
        yield peer, cytolayout.load(_kept_positions(name, peer), network)
    folder, stem = reference("data"), Path(name).name
    published = {
        "Cytoscape force-directed": folder / f"cytoscape-layouts/{stem}.force-directed.tsv",
        "Cytoscape spring-embedded": folder / f"cytoscape-layouts/{stem}.kamada-kawai.tsv",
        "as published": folder / f"{name}.positions.tsv",
    }
    for title, path in published.items():
        if path.exists():
            yield title, cytolayout.load(path, network)


def _kept_positions(name: str, peer: str) -> Path:
    """t-SNE takes minutes in all, so the peers draw each network once, with the seed 0, for each of their versions."""
    version = get_strategy(peer).program_version().partition(" ")[0]
    path = make_folder(cache_folder() / "benchmarks" / f"{peer}-{version}") / f"{Path(name).name}.tsv"
    if not path.exists():
        cytolayout.save(cytolayout.layout(network_of(name), peer), path)
    return path


@cache
def network_of(name: str) -> Network:
    return largest_component(name) if "/" in name else cytolayout.read(name, largest_component=True)


def scoring_files(name: str) -> dict[str, Any]:
    species = "human" if "human" in name else "yeast"
    obo, annotations = (DEMO_ONTOLOGY, DEMO_ANNOTATIONS) if species == "human" else yeast_go()
    return {"obo": obo, "annotations": annotations, "gene_sets": reference(f"data/maps/{species}-complexes.gmt")}
