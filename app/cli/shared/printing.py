"""Results on standard output."""

from __future__ import annotations

import json
import math
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import click

from cytolayout.runtime.errors import counted, examples, log

if TYPE_CHECKING:
    from cytolayout.evaluation.comparison import Comparison
    from cytolayout.evaluation.metrics.evaluate import Evaluation
    from cytolayout.evaluation.regions.atlas import Atlas
    from cytolayout.evaluation.study.results import StudyResults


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


def summary_rows(comparison: StudyResults) -> tuple[list[str], list[list[str]]]:
    """The headings, and each layout's main figures."""
    from cytolayout.evaluation.metrics.evaluate import FIGURES

    titles = {name: title for name, (title, _) in FIGURES.items() if name not in ("neighbour_lift", "length_variation")}
    titles["seconds"] = "Seconds"
    means = comparison.summary[list(titles)].dropna(axis=1, how="all").dropna(how="all")
    rows = [[str(label), *(_figure_text(name, row[name]) for name in means.columns)] for label, row in means.iterrows()]
    return ["Layout", *(titles[name] for name in means.columns)], rows


def print_summary(comparison: Comparison) -> None:
    headings, rows = summary_rows(comparison)
    if rows:
        print_table(rows, headings)
    click.echo("\n" + comparison.answer)
    if advice := comparison.advice:
        click.echo(f"\n{advice}")
    for caution in comparison.cautions:
        log.warning("%s", caution)


def print_regions(atlas: Atlas) -> None:
    summary = atlas.summary
    if len(summary):
        print_table(summary.to_numpy().tolist(), list(summary.columns))
    if others := len(atlas.table) - len(summary):
        log.info("For %s, see --table, or zoom into an .html page.", counted(others, "smaller region"))


def figure_rows(result: Evaluation) -> list[tuple[str, str, str]]:
    """Each figure's title, its value, and how to read it."""
    from cytolayout.evaluation.metrics.evaluate import FIGURES

    has_go, has_sets = ("aspect" in result.settings), ("gene_sets" in result.settings)
    is_asked = {"go_score": has_go, "map_score": has_go, "neighbour_lift": has_go, "set_recall": has_sets}
    rows = []
    for name, (title, hint) in FIGURES.items():
        if is_asked.get(name, True):
            rows += [(title, _figure_text(name, getattr(result, name)), hint), *_interval_rows(result, name)]
    if has_sets:
        rows.append(("Sets scored", f"{result.sets_scored:,}", "those with 3 to 200 members in the drawing"))
    if not has_go:
        return rows
    without = f"without: {examples(result.unannotated, 3)}" if result.unannotated else ""
    return [
        *rows,
        ("Mean similarity", cell_text(result.mean_similarity), "what a random order of edges gives"),
        ("Edges scored", f"{result.edges_scored:,} of {result.edges:,}", "those with both ends annotated"),
        ("Nodes annotated", f"{result.nodes_annotated:,} of {result.nodes:,}", without),
        ("GO release", str(result.settings["go_release"]), f"annotations: {result.settings['annotations_release']}"),
    ]


def _interval_rows(result: Evaluation, name: str) -> list[tuple[str, str, str]]:
    ends = [getattr(result, f"{name}_{end}", math.nan) for end in ("low", "high")]
    if math.isnan(ends[0]):
        return []
    note = ""
    if name == "go_score":
        note = f"p {'≤' if result.p_value <= 0.001 else '='} {result.p_value:.3f} against a random order"
    elif sample := result.settings.get(f"{name}_sampled_from"):
        note = f"from a sample of {sample:,} nodes"
    return [("  95% interval", " to ".join(_figure_text(name, end) for end in ends), note)]


def _figure_text(name: str, value: float) -> str:
    from cytolayout.evaluation.metrics.evaluate import figure_text

    if name == "seconds":
        return "" if math.isnan(value) else cell_text(value)
    if math.isnan(value):
        return "undefined"
    return figure_text(name, value)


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
