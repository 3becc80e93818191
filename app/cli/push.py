"""``cytolayout push``."""

from __future__ import annotations

from typing import Any

import click

import cytolayout
from cytolayout.networks.errors import counted

from .flags import StrategyCommand, algorithm_flag, reading_flags, seed_flag


@click.command(cls=StrategyCommand)
@click.argument("network", required=False)
@algorithm_flag
@seed_flag
@click.option("--url", metavar="URL", help="Where Cytoscape listens.  [default: http://127.0.0.1:1234/v1]")
@reading_flags
def push(
    network: str | None,
    algorithm: str | None,
    seed: int,
    url: str | None,
    reading: dict[str, Any],
    options: dict[str, Any],
) -> None:
    """Send a layout to the running Cytoscape Desktop.

    NETWORK becomes a new network there. Without it, the current network is laid out in place.
    """
    if reading and not network:
        raise click.UsageError(f"--{next(iter(reading)).replace('_', '-')} is for reading a file: give a NETWORK.")
    loaded = cytolayout.read(network, **reading) if network else None
    pushed = cytolayout.push(loaded, algorithm, url=url, seed=seed, **options)
    nodes = counted(len(pushed.layout), "node")
    verb = "Created" if network else "Laid out"
    click.echo(f"{verb} {pushed.layout.network.name!r} in Cytoscape: {nodes}, SUID {pushed.network}.")
