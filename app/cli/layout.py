"""``cytolayout layout``."""

from __future__ import annotations

from typing import Any

import click

import cytolayout
from cytolayout.drawing.settings import FigureSettings

from .shared.flags import StrategyCommand, algorithm_flag, declared, positions_flag, reading_flags, seed_flag
from .shared.inputs import chosen_layout
from .shared.outputs import check_outputs, outputs_flag, write_outputs


@click.command(cls=StrategyCommand)
@click.argument("network")
@outputs_flag
@positions_flag
@algorithm_flag
@seed_flag
@click.option("--overview", metavar="COLUMN", help="Draw one metanode for each module, supermodule or other value.")
@reading_flags()
@declared("picture", FigureSettings)
def layout(
    network: str,
    outputs: tuple[str, ...],
    positions: str | None,
    algorithm: str | None,
    seed: int | None,
    overview: str | None,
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
    check_outputs(outputs, [network, positions, reading.get("nodes"), options.get("rules")], picture)
    result = chosen_layout(network, positions, algorithm, seed, reading, options)
    write_outputs(result if overview is None else cytolayout.overview(result, overview), outputs, picture)
