"""``cytolayout conditions``."""

from __future__ import annotations

import re
from typing import Any

import click

import cytolayout
from cytolayout.drawing.settings import FigureSettings
from cytolayout.layouts.registry import DEFAULT_ALGORITHM
from cytolayout.networks.network import distinct_names

from .shared.flags import StrategyCommand, algorithm_flag, declared, reading_flags, seed_flag
from .shared.outputs import check_outputs, files_among, outputs_flag, write_outputs

_EACH = "{condition}"


@click.command(cls=StrategyCommand)
@click.argument("networks", metavar="NETWORK...", nargs=-1, required=True)
@outputs_flag
@click.option("--split-by", metavar="COLUMN", help="The edge column that tells one network's conditions apart.")
@algorithm_flag
@seed_flag
@reading_flags()
@declared("picture", FigureSettings)
def conditions(
    networks: tuple[str, ...],
    outputs: tuple[str, ...],
    split_by: str | None,
    algorithm: str | None,
    seed: int | None,
    reading: dict[str, Any],
    picture: dict[str, Any],
    options: dict[str, Any],
) -> None:
    """Draw several conditions of one network on common positions.

    An output shows them side by side. With {condition} in its name, each gets a file of its own.

    \b
    Example:
      cytolayout conditions control.tsv treated.tsv -o both.png -o "{condition}.cx2"
    """
    inputs = [*networks, reading.get("nodes"), *files_among(reading, options)]
    check_outputs(outputs, inputs, picture)
    loaded = [cytolayout.read(network, **reading) for network in networks]
    result = cytolayout.conditions(loaded, algorithm or DEFAULT_ALGORITHM, split_by=split_by, seed=seed or 0, **options)
    stems = distinct_names([re.sub(r"[^\w -]+", "_", name)[:80] for name in result.layouts])
    each = [[output.replace(_EACH, stem) for output in outputs if _EACH in output] for stem in stems]
    check_outputs([path for paths in each for path in paths], inputs, picture)
    write_outputs(result.figure, [output for output in outputs if _EACH not in output], picture)
    for layout, paths in zip(result.layouts.values(), each, strict=True):
        write_outputs(layout, paths, picture)
