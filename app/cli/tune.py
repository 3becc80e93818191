"""``cytolayout tune``."""

from __future__ import annotations

from typing import Any

import click

import cytolayout
from cytolayout.evaluation.settings import RunSettings, ScoreSettings, TuneSettings
from cytolayout.layouts import get_strategy
from cytolayout.layouts.registry import DEFAULT_ALGORITHM

from .shared.flags import (
    StrategyCommand,
    algorithm_flag,
    declared,
    gene_sets_flag,
    go_flags,
    json_flag,
    reading_flags,
    seed_flag,
)
from .shared.printing import print_json, print_table


@click.command(cls=StrategyCommand)
@click.argument("network")
@algorithm_flag
@seed_flag
@declared("search", TuneSettings)
@declared("running", RunSettings)
@go_flags
@gene_sets_flag
@declared("settings", ScoreSettings)
@json_flag
@reading_flags()
def tune(
    network: str,
    algorithm: str | None,
    seed: int | None,
    search: dict[str, Any],
    running: dict[str, Any],
    go_files: dict[str, Any],
    gene_sets: str | None,
    settings: dict[str, Any],
    as_json: bool,
    reading: dict[str, Any],
    options: dict[str, Any],
) -> None:
    """Find the options that suit one network.

    It searches on half of the genes, and reports the gain on the other half. Options that you give
    stay fixed.

    \b
    Example:
      cytolayout tune ppi.tsv -a multilevel --organism human --aim map_score
    """
    from cytolayout.evaluation.metrics.evaluate import FIGURES

    strategy = get_strategy(algorithm or DEFAULT_ALGORITHM).with_options(**options)
    loaded = cytolayout.read(network, **reading)
    result = cytolayout.tune(
        loaded, strategy, seed=seed or 0, gene_sets=gene_sets, **search, **running, **go_files, **settings
    )
    if as_json:
        print_json(result.to_dict())
        return
    shown = result.trials.loc[sorted({0, *result.trials.nlargest(5, result.aim).index})].astype(object)
    shown = shown.where(shown.notna(), "default").rename(columns={result.aim: f"{FIGURES[result.aim][0]}, first half"})
    print_table(shown.itertuples(), ["Trial", *shown])
    click.echo(f"\n{result.answer}")
