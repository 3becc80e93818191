"""The layout that a command is about: a new one, or one that was made before."""

from __future__ import annotations

from typing import Any

import click

import cytolayout
from cytolayout import Layout, Network
from cytolayout.layouts.registry import DEFAULT_ALGORITHM
from cytolayout.runtime.errors import log
from cytolayout.scene.style.options import split_style

from ...api.reading import open_input


def chosen_layout(
    network: str | Network,
    positions: str | None,
    algorithm: str | None,
    seed: int | None,
    reading: dict[str, Any],
    options: dict[str, Any],
    prefer_own_positions: bool = False,
) -> Layout:
    """Use ``--positions`` if given; else a saved layout as it is, unless an algorithm is asked for."""
    style, own = split_style(options)
    asks_for_new = bool(algorithm or own or seed is not None)
    if positions is not None and asks_for_new:
        raise click.UsageError("--positions gives a finished layout; leave out -a, --seed and their options.")
    if "min_score" in reading and options.get("weight", "auto") != "auto":
        reading = {"weight_column": options["weight"], **reading}
    found = open_input(network, **reading) if isinstance(network, str) else cytolayout.read(network, **reading)
    if positions is not None:
        return (cytolayout.load(found) if positions == network else cytolayout.load(positions, found)).styled(**style)
    if not asks_for_new and (isinstance(found, Layout) or (prefer_own_positions and has_positions(found))):
        log.info(
            "Using the positions in %s. For a new layout, give -a.",
            network if isinstance(network, str) else "Cytoscape",
        )
        return cytolayout.load(found).styled(**style)
    return cytolayout.layout(found, algorithm or DEFAULT_ALGORITHM, seed=seed or 0, **options)


def check_reading_in_place(reading: dict[str, Any], positions: str | None) -> None:
    """An open network is laid out whole, so of the reading flags only the direction applies."""
    for name in [*(name for name in reading if name != "directed"), *(["positions"] if positions is not None else [])]:
        raise click.UsageError(f"--{name.replace('_', '-')} needs a NETWORK to read.")


def has_positions(network: Network) -> bool:
    """A file that was never laid out may still put every node at the origin."""
    return network.positions is not None and bool((network.positions != network.positions[:1]).any())
