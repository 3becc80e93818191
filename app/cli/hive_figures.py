"""``cytolayout panel`` and ``cytolayout diff``."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

import cytolayout
from cytolayout.drawing.settings import FigureSettings
from cytolayout.layouts.hive.options import DiffOptions, PanelOptions
from cytolayout.runtime.errors import log

from ..api.saving import check_output
from .shared.flags import check_inputs_are_spared, declared, reading_flags
from .shared.outputs import check_outputs, files_among, outputs_flag, write_outputs


@click.command()
@click.argument("networks", metavar="NETWORK...", nargs=-1, required=True)
@outputs_flag
@declared("options", PanelOptions)
@reading_flags()
@declared("picture", FigureSettings)
def panel(
    networks: tuple[str, ...],
    outputs: tuple[str, ...],
    options: dict[str, Any],
    reading: dict[str, Any],
    picture: dict[str, Any],
) -> None:
    """Draw a grid of hive plots.

    One network is drawn under every pair of five measures; several are drawn side by side, on one scale.

    \b
    Example:
      cytolayout panel human-ppi-core --highlight TP53,EGFR -o panel.pdf
    """
    check_outputs(outputs, [*networks, reading.get("nodes"), *files_among(reading, options)], picture)
    write_outputs(
        cytolayout.panel([cytolayout.read(name, **reading) for name in networks], **options), outputs, picture
    )


@click.command()
@click.argument("first", metavar="A")
@click.argument("second", metavar="B")
@outputs_flag
@click.option("--table", metavar="FILE", help="Where to list what changed.  [default: beside OUTPUT, as .changes.tsv]")
@declared("options", DiffOptions)
@reading_flags()
@declared("picture", FigureSettings)
def diff(
    first: str,
    second: str,
    outputs: tuple[str, ...],
    table: str | None,
    options: dict[str, Any],
    reading: dict[str, Any],
    picture: dict[str, Any],
) -> None:
    """Draw how two networks differ, as one hive plot.

    \b
    Example:
      cytolayout diff before.tsv after.tsv --operation symmetric-difference -o change.png
    """
    from cytolayout.layouts.io.tables import write_table

    inputs = [first, second, reading.get("nodes"), *files_among(reading, options)]
    check_outputs(outputs, inputs, picture)
    table = table or str(Path(outputs[0]).with_suffix(".changes.tsv"))
    check_output(table, (".tsv", ".csv", ".txt"))
    check_inputs_are_spared([table], inputs)
    result = cytolayout.diff(cytolayout.read(first, **reading), cytolayout.read(second, **reading), **options)
    write_outputs(result.layout, outputs, picture)
    write_table(result.changes, table)
    log.info("Wrote %s", table)
