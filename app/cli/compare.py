"""``cytolayout compare``."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

import cytolayout
from cytolayout.evaluation.settings import RunSettings, ScoreSettings
from cytolayout.runtime.errors import log

from ..api.studies import RUNS
from .shared.flags import COMMAND_LINE, declared, flag_for, gathered, gene_sets_flag, go_flags, reading_flags, seed_flag
from .shared.printing import print_summary


@click.command()
@click.argument("networks", metavar="NETWORK...", nargs=-1, required=True)
@click.option(
    "-a",
    "--algorithm",
    "algorithms",
    metavar="NAME",
    multiple=True,
    help="Repeat for each; options go as NAME:gravity=0.5,iterations=60.",
)
@click.option(
    "--positions",
    metavar="[LABEL=]FILE",
    multiple=True,
    help="A layout from any tool. {network} in FILE stands for the network's name.",
)
@click.option(
    "-o",
    "--output",
    metavar="DIR",
    type=click.Path(file_okay=False),
    required=True,
    help="Folder for index.html, runs.tsv and figures.",
)
@gathered("repeats", [flag_for(RUNS)])
@seed_flag
@click.option(
    "--reference", metavar="NAME", help="The layout that the others are tested against.  [default: the first]"
)
@click.option(
    "--group", "groups", metavar="NAME=NETWORK,...", multiple=True, help="Networks to test together; repeat for each."
)
@declared("running", RunSettings)
@go_flags
@gene_sets_flag
@declared("settings", ScoreSettings)
@reading_flags()
@click.pass_context
def compare(
    context: click.Context,
    networks: tuple[str, ...],
    algorithms: tuple[str, ...],
    positions: tuple[str, ...],
    output: str,
    repeats: dict[str, Any],
    seed: int | None,
    reference: str | None,
    groups: tuple[str, ...],
    running: dict[str, Any],
    go_files: dict[str, Any],
    gene_sets: str | None,
    settings: dict[str, Any],
    reading: dict[str, Any],
) -> None:
    """Score several layouts side by side, and write a report that says which to trust.

    Finished runs are kept in DIR/runs, so the same command resumes a study that was interrupted.

    \b
    Example:
      cytolayout compare ppi.tsv -a multilevel -a sfdp --positions yFiles=ppi.cyjs --organism human -o report
    """
    saved = dict(map(_labelled_file, positions))
    if len(saved) < len(positions):
        raise click.UsageError("Two --positions have one name. Give each its own, as LABEL=FILE.")
    comparison = cytolayout.compare(
        networks,
        algorithms,
        positions=saved,
        seed=seed or 0,
        reference=reference,
        groups=_groups(groups) or None,
        reading=reading,
        gene_sets=gene_sets,
        command=context.meta.get(COMMAND_LINE),
        **{"store": Path(output).expanduser() / "runs", **running, **repeats, **go_files, **settings},
    )
    log.info("Wrote %s", comparison.save(output))
    print_summary(comparison)
    if not comparison.summary["networks"].any():
        context.exit(1)


def _groups(texts: tuple[str, ...]) -> dict[str, list[str]]:
    """A name that is given again adds to its group."""
    groups: dict[str, list[str]] = {}
    for text in texts:
        name, is_named, members = text.partition("=")
        if not is_named:
            raise click.UsageError("--group takes a name and its networks, as in physical=ito-core,ap-ms.")
        groups.setdefault(name.strip(), []).extend(filter(None, map(str.strip, members.split(","))))
    return groups


def _labelled_file(text: str) -> tuple[str, str]:
    label, _, path = text.partition("=")
    if path and not Path(text).exists():
        return label, path
    return Path(text).stem.replace("{network}", "").strip("._- ") or Path(text).parent.name or "saved", text
