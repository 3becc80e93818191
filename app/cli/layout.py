"""``cytolayout layout``."""

from __future__ import annotations

from typing import Any

import click

import cytolayout
from cytolayout.drawing.settings import FigureSettings
from cytolayout.layouts.options import make_options
from cytolayout.layouts.registry import DEFAULT_ALGORITHM
from cytolayout.networks.errors import log

from ..saving import FORMATS, check_output
from .flags import (
    StrategyCommand,
    algorithm_flag,
    check_inputs_are_spared,
    declared,
    reading_flags,
    seed_flag,
)


@click.command(cls=StrategyCommand)
@click.argument("network")
@click.option(
    "-o",
    "--output",
    "outputs",
    metavar="FILE",
    multiple=True,
    required=True,
    help=f"Where to write; may be repeated. The suffix chooses the format: {' '.join(FORMATS)}",
)
@algorithm_flag
@seed_flag
@reading_flags
@declared("picture", FigureSettings)
def layout(
    network: str,
    outputs: tuple[str, ...],
    algorithm: str | None,
    seed: int,
    reading: dict[str, Any],
    picture: dict[str, Any],
    options: dict[str, Any],
) -> None:
    """Lay out a network; write pictures, tables or Cytoscape files.

    NETWORK is a file, or a name from 'cytolayout datasets'.

    \b
    Example:
      cytolayout layout human-ppi-core -o core.png -o core.cx2
    """
    for output in outputs:
        check_output(output)
    check_inputs_are_spared(outputs, [network])
    make_options(FigureSettings, picture, "layout")
    result = cytolayout.layout(
        cytolayout.read(network, **reading), algorithm or DEFAULT_ALGORITHM, seed=seed, **options
    )
    for output in outputs:
        cytolayout.save(result, output, **picture)
        log.info("Wrote %s", output)
