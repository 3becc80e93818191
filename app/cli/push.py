"""``cytolayout push``."""

from __future__ import annotations

from typing import Any

import click

import cytolayout
from cytolayout.layouts import get_strategy
from cytolayout.runtime.errors import counted

from ..api.cytoscape import with_url
from ..api.saving import PICTURES, check_output
from .shared.flags import StrategyCommand, algorithm_flag, desktop_flags, positions_flag, reading_flags, seed_flag
from .shared.inputs import check_reading_in_place, chosen_layout


@click.command(cls=StrategyCommand)
@click.argument("network", required=False)
@positions_flag
@algorithm_flag
@seed_flag
@desktop_flags
@click.option("--selected", is_flag=True, help="Move only the selected nodes.")
@click.option("--style/--no-style", default=None, help="Apply our style.  [default: if new, or if the layout needs it]")
@click.option("--groups", is_flag=True, help="Make a Cytoscape group of each module.")
@click.option("--image", metavar="FILE", help="Save Cytoscape's own rendering as .png, .svg or .pdf.")
@click.option("--undo", is_flag=True, help="Restore what was there before the last push.")
@reading_flags()
def push(
    network: str | None,
    positions: str | None,
    algorithm: str | None,
    seed: int | None,
    url: str | None,
    open_network: str | None,
    selected: bool,
    style: bool | None,
    groups: bool,
    image: str | None,
    undo: bool,
    reading: dict[str, Any],
    options: dict[str, Any],
) -> None:
    """Send a layout to the running Cytoscape Desktop.

    NETWORK becomes a new network there. Without it, the current network is laid out in place.

    \b
    Examples:
      cytolayout push ppi.tsv -a hive
      cytolayout push --network "My network" --weight score
    """
    if undo:
        values = network, positions, algorithm, seed, open_network, style, image
        if any(value is not None for value in values) or selected or groups or reading or options:
            raise click.UsageError("--undo takes back the last push, and takes no other flag than --url.")
        click.echo(cytolayout.undo_push(url=url))
        return
    sending: dict[str, Any] = {
        "url": url,
        "network": open_network,
        "selected": selected,
        "style": style,
        "groups": groups,
        "image": image,
    }
    if network is not None:
        from cytolayout.cyto_bridge.desktop.client import Client

        if image is not None:
            check_output(image, PICTURES)
        Client(url)  # a closed Cytoscape is reported before any long work
        options = with_url(get_strategy(algorithm), options, url) if algorithm else options
        pushed = cytolayout.push(chosen_layout(network, positions, algorithm, seed, reading, options), **sending)
    else:
        check_reading_in_place(reading, positions)
        pushed = cytolayout.push(None, algorithm, seed=seed or 0, **sending, **reading, **options)
    nodes = counted(len(pushed.layout), "node")
    verb = "Created" if pushed.created else "Laid out"
    click.echo(f"{verb} {pushed.layout.network.name!r} in Cytoscape: {nodes}, SUID {pushed.network}.")
