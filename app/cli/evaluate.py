"""``cytolayout evaluate``."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

import cytolayout
from cytolayout.evaluation.settings import ScoreSettings
from cytolayout.networks.errors import examples, log

from ..saving import PICTURES, check_output
from .choosing import chosen_layout
from .flags import (
    StrategyCommand,
    algorithm_flag,
    check_inputs_are_spared,
    declared,
    go_flags,
    json_flag,
    positions_flag,
    reading_flags,
    seed_flag,
)
from .printing import print_json, print_table

if TYPE_CHECKING:
    from cytolayout.evaluation.evaluation import Evaluation


@click.command(cls=StrategyCommand)
@click.argument("network")
@positions_flag
@algorithm_flag
@seed_flag
@go_flags
@declared("settings", ScoreSettings)
@click.option("--chart", metavar="FILE", help="Draw the trace between the optimal and random lines.")
@click.option("--edge-similarity", metavar="FILE", help="Write each edge's similarity as .tsv or .csv.")
@json_flag
@reading_flags()
def evaluate(
    network: str,
    positions: str | None,
    algorithm: str | None,
    seed: int | None,
    go_files: dict[str, Any],
    settings: dict[str, Any],
    chart: str | None,
    edge_similarity: str | None,
    as_json: bool,
    reading: dict[str, Any],
    options: dict[str, Any],
) -> None:
    """Score one layout by GO similarity and readability.

    If NETWORK holds positions, those are scored, unless -a is given.

    \b
    Example:
      cytolayout evaluate ppi.tsv --organism yeast --chart chart.svg
    """
    if chart:
        check_output(chart, PICTURES)
    if edge_similarity:
        check_output(edge_similarity, (".tsv", ".csv", ".txt"))
    if (chart or edge_similarity) and not go_files:
        raise click.UsageError("--chart and --edge-similarity need --organism, or --obo and --annotations.")
    check_inputs_are_spared([chart, edge_similarity], [network, positions, reading.get("nodes"), *go_files.values()])

    layout = chosen_layout(network, positions, algorithm, seed, reading, options, prefer_own_positions=True)
    result = cytolayout.evaluate(layout, **go_files, **settings)
    if edge_similarity:
        result.save_edge_similarity(edge_similarity)
        log.info("Wrote %s", edge_similarity)
    if chart:
        result.save_chart(chart)
        log.info("Wrote %s", chart)
    if as_json:
        print_json(result.to_dict())
    else:
        print_table(_rows(result))


def _rows(result: Evaluation) -> list[tuple[object, ...]]:
    from cytolayout.evaluation.evaluation import FIGURES

    rows: list[tuple[object, ...]] = [(title, getattr(result, name), hint) for name, (title, hint) in FIGURES.items()]
    if "aspect" not in result.settings:
        return rows[1:]
    without = f"without: {examples(result.unannotated, 3)}" if result.unannotated else ""
    return [
        *rows,
        ("Mean similarity", result.mean_similarity, "what a random order of edges gives"),
        ("Edges scored", f"{result.edges_scored:,} of {result.edges:,}", "those with both ends annotated"),
        ("Nodes annotated", f"{result.nodes_annotated:,} of {result.nodes:,}", without),
        ("GO release", result.settings["go_release"], f"annotations: {result.settings['annotations_release']}"),
    ]
