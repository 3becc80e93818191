"""``cytolayout compare``."""

from __future__ import annotations

from typing import Any

import click

import cytolayout
from cytolayout.evaluation.settings import ScoreSettings
from cytolayout.networks.errors import log
from cytolayout.networks.files import make_folder

from ..api import RUNS, expand_suites
from .flags import declared, flag_for, gathered, go_flags, reading_flags, seed_flag
from .printing import print_summary


@click.command()
@click.argument("networks", metavar="NETWORK...", nargs=-1, required=True)
@click.option("-a", "--algorithm", "algorithms", metavar="NAME", multiple=True, required=True, help="Repeat for each.")
@click.option("-o", "--output", metavar="DIR", required=True, help="Folder for index.html, runs.tsv and figures.")
@gathered("repeats", [flag_for(RUNS)])
@seed_flag
@go_flags
@declared("settings", ScoreSettings)
@reading_flags()
def compare(
    networks: tuple[str, ...],
    algorithms: tuple[str, ...],
    output: str,
    repeats: dict[str, Any],
    seed: int | None,
    go_files: dict[str, Any],
    settings: dict[str, Any],
    reading: dict[str, Any],
) -> None:
    """Score several algorithms side by side, and write a report.

    \b
    Example:
      cytolayout compare ppi.tsv -a multilevel -a mll-c --obo go-basic.obo --annotations sgd.gaf.gz -o report
    """
    loaded = [cytolayout.read(network, **reading) for network in expand_suites(networks)]
    make_folder(output)
    comparison = cytolayout.compare(loaded, algorithms, seed=seed or 0, **repeats, **go_files, **settings)
    log.info("Wrote %s", comparison.save(output))
    print_summary(comparison)
