"""``cytolayout atlas``."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

import cytolayout
from cytolayout.drawing.settings import FigureSettings
from cytolayout.evaluation.regions.settings import AtlasSettings
from cytolayout.evaluation.settings import ScoreSettings
from cytolayout.runtime.errors import log
from cytolayout.runtime.options import make_options

from ..api.atlas import check_functions
from ..api.saving import FORMATS, check_output
from .shared.flags import (
    StrategyCommand,
    algorithm_flag,
    check_inputs_are_spared,
    declared,
    gathered,
    go_flags,
    positions_flag,
    reading_flags,
    seed_flag,
)
from .shared.inputs import chosen_layout
from .shared.outputs import check_outputs, files_among, write_outputs
from .shared.printing import print_regions

_OVERLAY = "Your data, to test each region for: a list or file of genes, a column of numbers, or a condition."
own_flags = gathered(
    "own",
    [
        click.Option(["--gene-sets"], metavar="FILE", help="Name regions after the sets of a GMT file, instead of GO."),
        click.Option(["--overlay"], metavar="WHAT", help=_OVERLAY),
        click.Option(["--regions"], metavar="FILE", help="This map's --table, after you renamed or deleted regions."),
    ],
)


@click.command(cls=StrategyCommand)
@click.argument("network")
@click.option(
    "-o",
    "--output",
    "outputs",
    metavar="FILE",
    multiple=True,
    help=f"Where to write the map; may be repeated. The suffix chooses the format: {' '.join(FORMATS)}",
)
@click.option("--table", metavar="FILE", help="Where to write the table of regions, as .tsv or .csv.")
@go_flags
@own_flags
@declared("finding", AtlasSettings)
@positions_flag
@algorithm_flag
@seed_flag
@declared("settings", ScoreSettings, leave_out=("measure", "combine"))
@reading_flags()
@declared("picture", FigureSettings)
def atlas(
    network: str,
    outputs: tuple[str, ...],
    table: str | None,
    go_files: dict[str, Any],
    own: dict[str, Any],
    finding: dict[str, Any],
    positions: str | None,
    algorithm: str | None,
    seed: int | None,
    settings: dict[str, Any],
    reading: dict[str, Any],
    picture: dict[str, Any],
    options: dict[str, Any],
) -> None:
    """Draw a named map: the regions where a function gathers.

    The layout is ours, or that of --positions, and never sees the functions. An output that ends in .tsv lists each
    node's position and region; --table lists the regions.

    \b
    Examples:
      cytolayout atlas human-ppi --obo go-2019 --annotations human-2019 -o atlas.png -o atlas.html
      cytolayout atlas edges.tsv --organism yeast --overlay hits.txt --table regions.tsv --width 180mm -o map.pdf
    """
    inputs = [network, positions, reading.get("nodes"), *go_files.values(), *own.values()]
    inputs += files_among(reading, options)
    check_outputs(outputs, inputs, picture)
    if table is not None:
        check_output(table, (".tsv", ".csv"))
        check_inputs_are_spared([table], inputs)
        if any(Path(table).resolve() == Path(output).resolve() for output in outputs):
            raise click.UsageError(f"--table and -o both name {table}. They write different tables.")
    check_functions(go_files | own | settings)
    make_options(AtlasSettings, finding, "atlas")
    layout = chosen_layout(network, positions, algorithm, seed, reading, options, prefer_own_positions=True)
    result = cytolayout.atlas(layout, **go_files, **own, **finding, **settings)
    write_outputs(result.layout, outputs, picture)
    if table is not None:
        result.save_table(table)
        log.info("Wrote %s", table)
    print_regions(result)
