"""Results on standard output."""

from __future__ import annotations

import json
import math
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import click

from cytolayout.networks.errors import log

if TYPE_CHECKING:
    from cytolayout.evaluation.comparison import Comparison


def print_json(document: Any) -> None:
    click.echo(json.dumps(document, indent=2, allow_nan=False))


def print_table(rows: Iterable[Sequence[object]], headings: Sequence[str] = ()) -> None:
    """Print aligned columns. Cells are plain text: brackets in a name are not markup."""
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    columns = (Column(heading, overflow="fold") for heading in headings)
    table = Table(*columns, box=None, show_header=bool(headings), pad_edge=False)
    for row in rows:
        table.add_row(*(Text(cell_text(cell)) for cell in row))
    console = Console(width=None if sys.stdout.isatty() else 200)
    with console.capture() as captured:
        console.print(table)
    click.echo("\n".join(line.rstrip() for line in captured.get().splitlines()))


def print_summary(comparison: Comparison) -> None:
    from cytolayout.evaluation.evaluation import FIGURES

    titles = {name: title for name, (title, _) in FIGURES.items() if name != "length_variation"} | {
        "seconds": "Seconds"
    }
    means = comparison.summary[list(titles)].dropna(axis=1, how="all").dropna(how="all")
    rows = ([name, *(round(v) if c == "crossings" else v for c, v in row.items())] for name, row in means.iterrows())
    if len(means):
        print_table(rows, ["Layout", *(titles[name] for name in means.columns)])
    click.echo("\n" + comparison.answer)
    for caution in comparison.cautions:
        log.warning("%s", caution)


def cell_text(value: object) -> str:
    if value is None or isinstance(value, list):
        return ", ".join(value or ()) or "none"
    if isinstance(value, dict):
        return ", ".join(f"{name}: {cell_text(item)}" for name, item in value.items())
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return "undefined" if math.isnan(value) else f"{value:.2g}" if 0 < abs(value) < 0.01 else f"{value:.3f}"
    return f"{value:,}" if isinstance(value, int) else str(value)
