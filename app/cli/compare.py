"""``cytolayout compare``."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

import cytolayout
from cytolayout.evaluation.settings import ScoreSettings
from cytolayout.networks.errors import log
from cytolayout.networks.files import make_folder

from ..studies import RUNS, SpreadSettings, expand_suites
from .flags import COMMAND_LINE, declared, flag_for, gathered, go_flags, reading_flags, seed_flag
from .printing import print_summary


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
@click.option("-o", "--output", metavar="DIR", required=True, help="Folder for index.html, runs.tsv and figures.")
@gathered("repeats", [flag_for(RUNS)])
@seed_flag
@click.option(
    "--reference", metavar="NAME", help="The layout that the others are tested against.  [default: the first]"
)
@click.option(
    "--group", "groups", metavar="NAME=NETWORK,...", multiple=True, help="Networks to test together; repeat for each."
)
@declared("spreading", SpreadSettings)
@go_flags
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
    spreading: dict[str, Any],
    go_files: dict[str, Any],
    settings: dict[str, Any],
    reading: dict[str, Any],
) -> None:
    """Score several layouts side by side, and write a report that says which to trust.

    Finished runs are kept in DIR/runs, so the same command resumes a study that was interrupted.

    \b
    Example:
      cytolayout compare ppi.tsv -a multilevel -a sfdp --positions yFiles=ppi.cyjs --organism human -o report
    """
    if not all("=" in group for group in groups):
        raise click.UsageError("--group takes a name and its networks, as in physical=ito-core,ap-ms.")
    grouped = {name: members.split(",") for name, _, members in (group.partition("=") for group in groups)}
    saved = dict(map(_labelled_file, positions))
    if len(saved) < len(positions):
        raise click.UsageError("Two --positions have one name. Give each its own, as LABEL=FILE.")
    loaded = [cytolayout.read(network, **reading) for network in expand_suites(networks)]
    comparison = cytolayout.compare(
        loaded,
        algorithms,
        positions=saved,
        seed=seed or 0,
        reference=reference,
        groups=grouped or None,
        command=context.meta.get(COMMAND_LINE),
        **{"store": Path(output).expanduser() / "runs", **spreading, **repeats, **go_files, **settings},
    )
    log.info("Wrote %s", comparison.save(make_folder(output)))
    print_summary(comparison)
    if not comparison.summary["networks"].any():
        context.exit(1)


def _labelled_file(text: str) -> tuple[str, str]:
    label, _, path = text.partition("=")
    if path and not Path(text).exists():
        return label, path
    return Path(text).stem.replace("{network}", "").strip("._- ") or Path(text).parent.name or "saved", text
