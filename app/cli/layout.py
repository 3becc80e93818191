"""``cytolayout layout``."""

from __future__ import annotations

from typing import Any

import click

import cytolayout
from cytolayout.drawing.settings import FigureSettings
from cytolayout.scene.style.options import split_style

from .shared.flags import StrategyCommand, algorithm_flag, declared, positions_flag, reading_flags, seed_flag
from .shared.inputs import chosen_layout
from .shared.outputs import check_outputs, files_among, outputs_flag, write_outputs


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
    .json keeps its positions, unless -a is given.

    \b
    Examples:
      cytolayout layout human-ppi-core -o core.png -o core.cx2
      cytolayout layout edges.tsv --nodes results.csv --node-colour log2FC --labels all --width 180mm -o figure.pdf
    """
    check_outputs(outputs, [network, positions, reading.get("nodes"), *files_among(reading, options)], picture)
    if overview is None:
        result = chosen_layout(network, positions, algorithm, seed, reading, options)
    else:
        style, own = split_style(options)
        whole = chosen_layout(network, positions, algorithm, seed, reading, own)
        result = cytolayout.overview(whole, overview).styled(**style)
    write_outputs(result, outputs, picture)
