"""Running several strategies on several networks, each with several seeds."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import pandas as pd

from ..layouts import Layout, Strategy
from ..networks import Network
from ..networks.files import PathLike
from .corpus import Corpus
from .evaluation import FIGURES, Evaluation, evaluate_layout
from .settings import ScoreSettings


@dataclass(frozen=True, eq=False)
class Run:
    """One strategy on one network with one seed. Only the first seed keeps its layout, for the pictures."""

    network: str
    algorithm: str
    seed: int
    evaluation: Evaluation
    seconds: float
    layout: Layout | None


@dataclass(frozen=True, eq=False)
class Comparison:
    """The runs of a comparison. In a notebook it shows as its summary table."""

    results: tuple[Run, ...]

    @property
    def runs(self) -> pd.DataFrame:
        """One row per run."""
        counts = ("mean_similarity", "nodes", "edges", "edges_scored")
        return pd.DataFrame(
            {"network": run.network, "algorithm": run.algorithm, "seed": run.seed}
            | {name: getattr(run.evaluation, name) for name in (*FIGURES, *counts)}
            | {"seconds": run.seconds}
            for run in self.results
        )

    @property
    def summary(self) -> pd.DataFrame:
        """Each algorithm's means over networks and seeds, the highest GO score first."""
        means = self.runs.groupby("algorithm", sort=False)[list(FIGURES)].mean()
        return means.sort_values("go_score", ascending=False, kind="stable")

    def save(self, folder: PathLike) -> Path:
        """Write ``index.html``, ``runs.tsv`` and the figures, and return the path of the page."""
        from .report import write_report

        return write_report(self, folder)

    def _repr_html_(self) -> str:
        return self.summary.to_html(float_format="{:.3f}".format)

    def __repr__(self) -> str:
        return self.summary.to_string(float_format="{:.3f}".format)


def run_comparison(
    networks: dict[str, Network],
    strategies: Sequence[Strategy],
    seeds: Sequence[int],
    corpus: Corpus | None,
    settings: ScoreSettings,
    after_each: Callable[[], None] = lambda: None,
) -> Comparison:
    """Lay out and score every combination."""
    results = []
    for (name, network), strategy, seed in product(networks.items(), strategies, seeds):
        started = time.perf_counter()
        layout = strategy(network, seed=seed)
        seconds = time.perf_counter() - started
        evaluation = evaluate_layout(layout, corpus, settings)
        results.append(Run(name, strategy.name, seed, evaluation, seconds, layout if seed == seeds[0] else None))
        after_each()
    return Comparison(tuple(results))
