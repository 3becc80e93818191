"""A study's runs, and the tables and conclusions that follow from them."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ...layouts import Layout
from ...networks import Network
from ...networks.algorithms.triangles import clustering
from ...runtime.notebook import Displayed
from ..metrics.evaluate import FIGURES, NUMBERS, SCORES
from . import conclusions, statistics
from .advice import Advice, advise
from .runs import Outcome

_COUNTS = ("nodes", "edges", "nodes_annotated", "edges_scored", "sets_scored")


@dataclass(frozen=True, eq=False)
class Run:
    """One contestant on one network with one seed. Only the first seed keeps its layout, for the pictures."""

    network: str
    algorithm: str
    seed: int
    outcome: Outcome
    stability: float = math.nan

    @property
    def layout(self) -> Layout | None:
        return self.outcome.layout


@dataclass(frozen=True, eq=False, repr=False)
class StudyResults(Displayed):
    """The runs of a study. In a notebook it shows as its answer and its summary table.

    Attributes
    ----------
    networks
        One row per network: its size, density and clustering.
    groups
        The networks in each named group.
    reference
        The algorithm that the others are tested against.
    method
        The settings, releases and versions, and the command.
    """

    results: tuple[Run, ...]
    networks: pd.DataFrame
    reference: str
    groups: Mapping[str, Sequence[str]] = field(default_factory=dict)
    method: Mapping[str, Any] = field(default_factory=dict)

    @cached_property
    def runs(self) -> pd.DataFrame:
        """One row per run. ``status`` is ok, failed or timeout."""
        return pd.DataFrame(
            {"network": run.network, "algorithm": run.algorithm, "seed": run.seed, "status": run.outcome.status}
            | {name: run.outcome.figures.get(name, math.nan) for name in NUMBERS}
            | {"stability": run.stability}
            | {name: run.outcome.figures.get(name, math.nan) for name in ("seconds", "compile_seconds")}
            | {"message": run.outcome.message}
            for run in self.results
        )

    @cached_property
    def summary(self) -> pd.DataFrame:
        """Each algorithm's means over networks, the best first. One that drew fewer networks whole comes after."""
        names = (*FIGURES, "stability", "seconds")
        means = pd.DataFrame({name: statistics.by_network(self.runs, name).mean() for name in names})
        for score in SCORES:
            means[score] = statistics.network_scores(self.runs, score).mean()
        means["networks"] = statistics.by_network(self.runs, "nodes").count()
        ranked = means.assign(whole=statistics.drawn_whole(self.runs).sum())
        ranked = ranked.sort_values(["whole", *SCORES, "neighbourhood"], ascending=False, kind="stable")
        return ranked.drop(columns="whole").rename_axis("algorithm")

    @cached_property
    def tests(self) -> pd.DataFrame:
        """For each group and algorithm, the mean GO score, its SEM, and the paired t-test against the reference."""
        return self.tests_of("go_score")

    def tests_of(self, score: str) -> pd.DataFrame:
        """As :attr:`tests`, for ``"map_score"``, ``"set_recall"`` or ``"go_score"``."""
        return statistics.score_tests(self.runs, self.groups, self.reference, score)

    @cached_property
    def group_differences(self) -> pd.DataFrame:
        return statistics.group_differences(self.runs, self.groups)

    @cached_property
    def correlations(self) -> pd.DataFrame:
        """Of each algorithm's scores and time with the networks' size, density and clustering."""
        return statistics.correlations(self.runs, self.networks)

    @property
    def answer(self) -> str:
        return conclusions.answer(self.runs, self.summary)

    @property
    def advice(self) -> Advice | None:
        """The layout to use, the command that draws it, and what it costs. There is none if no run finished."""
        return advise(self.runs, self.summary, self.method.get("drawing_commands", {}))

    @property
    def cautions(self) -> list[str]:
        return conclusions.cautions(self.runs)

    def __repr__(self) -> str:
        table = self.summary.dropna(axis=1, how="all").to_string(float_format="{:.3f}".format, na_rep="")
        return "\n".join([self.answer, *self.cautions, table, str(self.advice or "")]).rstrip()


def network_table(networks: Mapping[str, Network]) -> pd.DataFrame:
    rows = {}
    for name, network in networks.items():
        graph, count = network.adjacency, network.node_count
        density = len(graph.neighbours) / (count * (count - 1)) if count > 1 else math.nan
        mean_clustering = float(clustering(graph).mean()) if count else math.nan
        rows[name] = dict(
            zip(statistics.PROPERTIES, (count, len(graph.neighbours) // 2, density, mean_clustering), strict=True)
        )
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("network")


def written_runs(comparison: StudyResults) -> dict[str, Any]:
    """The columns of ``runs.tsv``, where a count is a whole number and a missing figure is empty."""
    runs = comparison.runs
    columns = {str(name): runs[name].to_numpy() for name in runs}
    for name in (*_COUNTS, "crossings"):
        columns[name] = np.array([None if math.isnan(count) else round(count) for count in runs[name]], object)
    return columns
