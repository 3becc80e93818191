"""``cytolayout layout``."""

from __future__ import annotations

from typing import Any

import click

import cytolayout
from cytolayout.drawing.settings import FigureSettings
from cytolayout.layouts.options import make_options
from cytolayout.networks.errors import log

from ..saving import FORMATS, check_output
from .choosing import chosen_layout
from .flags import (
    StrategyCommand,
    algorithm_flag,
    check_inputs_are_spared,
    declared,
    positions_flag,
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
@positions_flag
@algorithm_flag
@seed_flag
@reading_flags()
@declared("picture", FigureSettings)
def layout(
    network: str,
    outputs: tuple[str, ...],
    positions: str | None,
    algorithm: str | None,
    seed: int | None,
    reading: dict[str, Any],
    picture: dict[str, Any],
    options: dict[str, Any],
) -> None:
    """Lay out a network; write pictures, tables or Cytoscape files.

    NETWORK is a file, '-' for standard input, or a name from 'cytolayout datasets'. A layout that was saved as
    .json is written as it is, unless -a is given.

    \b
    Example:
      cytolayout layout human-ppi-core -o core.png -o core.cx2
    """
    for output in outputs:
        check_output(output)
    check_inputs_are_spared(outputs, [network, positions, reading.get("nodes")])
    make_options(FigureSettings, picture, "layout")
    result = chosen_layout(network, positions, algorithm, seed, reading, options)
    for output in outputs:
        cytolayout.save(result, output, **picture)
        log.info("Wrote %s", output)
