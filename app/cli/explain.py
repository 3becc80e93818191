"""``cytolayout explain``."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

import cytolayout
from cytolayout.drawing.settings import FigureSettings
from cytolayout.evaluation.settings import ExplainSettings, ScoreSettings
from cytolayout.runtime.errors import log

from .shared.flags import StrategyCommand, algorithm_flag, declared, go_flags, positions_flag, reading_flags, seed_flag
from .shared.inputs import chosen_layout
from .shared.outputs import check_outputs, write_outputs
from .shared.printing import print_table


@click.command(cls=StrategyCommand)
@click.argument("network")
@click.option(
    "-o",
    "--output",
    "outputs",
    metavar="FILE",
    multiple=True,
    help="The table as .tsv or .csv, or the labelled drawing in any other format; may be repeated.",
)
@positions_flag
@algorithm_flag
@seed_flag
@declared("explaining", ExplainSettings)
@go_flags
@declared("settings", ScoreSettings, leave_out=("measure", "combine"))
@reading_flags()
@declared("picture", FigureSettings)
def explain(
    network: str,
    outputs: tuple[str, ...],
    positions: str | None,
    algorithm: str | None,
    seed: int | None,
    explaining: dict[str, Any],
    go_files: dict[str, Any],
    settings: dict[str, Any],
    reading: dict[str, Any],
    picture: dict[str, Any],
    options: dict[str, Any],
) -> None:
    """Say what is where: label a drawing's modules with their enriched GO terms.

    This runs after the layout, which never sees GO.

    \b
    Example:
      cytolayout explain human-ppi-core --obo go-2019 --annotations human-2019 -o modules.png -o modules.tsv
    """
    check_outputs(outputs, [network, positions, reading.get("nodes"), *go_files.values()], picture)
    layout = chosen_layout(network, positions, algorithm, seed, reading, options, prefer_own_positions=True)
    result = cytolayout.explain(layout, **explaining, **go_files, **settings)
    tables = [output for output in outputs if Path(output).suffix.lower() in (".tsv", ".csv")]
    write_outputs(result.layout, [output for output in outputs if output not in tables], picture)
    for output in tables:
        result.save_table(output)
        log.info("Wrote %s", output)
    best = result.table[result.table["rank"] == 1]
    rows = best[["module", "nodes", "genes", "q", "term", "name"]].itertuples(index=False)
    if len(best):
        print_table(rows, ["Module", "Nodes", "With the term", "q", "Term", "Name"])
