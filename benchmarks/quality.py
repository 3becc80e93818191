"""GO score and readability: on the yeast suite, and on human networks that played no part in tuning."""

from __future__ import annotations

import pandas as pd

import cytolayout
from cytolayout.datasets import DEMO_ANNOTATIONS, DEMO_ONTOLOGY

from .common import YEAST, Targets, largest_component, print_table, yeast_go

CONTESTANTS = ("multilevel", "mll-c", "mll", "sfdp")


def run(targets: Targets) -> None:
    obo, annotations = yeast_go()
    suite = [largest_component(f"yeast/{name}") for name in YEAST]
    yeast = cytolayout.compare(suite, CONTESTANTS, runs=3, obo=obo, annotations=annotations)
    _print("Yeast", yeast.summary, yeast.runs)
    means = yeast.summary.loc["multilevel"].to_dict()
    targets.at_least("Yeast GO score", means["go_score"], 0.33)
    targets.at_least("Yeast neighbourhood", means["neighbourhood"], 0.18)
    targets.at_most("Yeast stress", means["stress"], 0.19)
    targets.at_most("Yeast crowding", means["crowding"], 0.02)
    scores = yeast.runs.pivot_table("go_score", "network", "algorithm")
    targets.at_least("Yeast networks above sfdp", (scores["multilevel"] > scores["sfdp"]).sum(), 9)

    held_out = ["human-ppi-core", "human-ppi", largest_component("human/huri"), largest_component("human/menche-2015")]
    human = cytolayout.compare(held_out, CONTESTANTS, runs=3, obo=DEMO_ONTOLOGY, annotations=DEMO_ANNOTATIONS)
    _print("Human", human.summary, human.runs)


def _print(title: str, summary: pd.DataFrame, runs: pd.DataFrame) -> None:
    summary = summary[["go_score", "neighbourhood", "stress", "crowding"]]
    print_table([f"{title}, means", *summary], summary.itertuples())
    scores = runs.pivot_table("go_score", "network", "algorithm", sort=False)
    print_table([f"{title}, GO score", *scores], scores.itertuples())
