"""``cytolayout push``."""

from __future__ import annotations

from typing import Any

import click

import cytolayout
from cytolayout.networks.errors import counted

from .choosing import chosen_layout
from .flags import StrategyCommand, algorithm_flag, positions_flag, reading_flags, seed_flag


@click.command(cls=StrategyCommand)
@click.argument("network", required=False)
@positions_flag
@algorithm_flag
@seed_flag
@click.option("--url", metavar="URL", help="Where Cytoscape listens.  [default: http://127.0.0.1:1234/v1]")
@reading_flags()
def push(
    network: str | None,
    positions: str | None,
    algorithm: str | None,
    seed: int | None,
    url: str | None,
    reading: dict[str, Any],
    options: dict[str, Any],
) -> None:
    """Send a layout to the running Cytoscape Desktop.

    NETWORK becomes a new network there. Without it, the current network is laid out in place.
    """
    if network is not None:
        from cytolayout.cyto_bridge.client import Client
        from cytolayout.cyto_bridge.desktop import create_network

        client = Client(url)  # a closed Cytoscape is reported before any long work
        pushed = create_network(client, chosen_layout(network, positions, algorithm, seed, reading, options))
    elif reading or positions is not None:
        raise click.UsageError(f"--{next(iter(reading), 'positions').replace('_', '-')} needs a NETWORK to read.")
    else:
        pushed = cytolayout.push(None, algorithm, url=url, seed=seed or 0, **options)
    nodes = counted(len(pushed.layout), "node")
    verb = "Created" if network else "Laid out"
    click.echo(f"{verb} {pushed.layout.network.name!r} in Cytoscape: {nodes}, SUID {pushed.network}.")
