"""``cytolayout info``, ``algorithms`` and ``datasets``: what was read, and what is on offer."""

from __future__ import annotations

from typing import Any

import click

import cytolayout
from cytolayout.datasets import CATALOGUE
from cytolayout.layouts import all_strategies, get_strategy
from cytolayout.layouts.kcore.options import GuildOptions
from cytolayout.layouts.registry import strategy_families
from cytolayout.runtime.options import make_options

from .shared.flags import declared, json_flag, reading_flags
from .shared.printing import print_json, print_table

_TITLES = {"nodf": "NODF", "mean_kradius": "Mean k-radius", "mean_kdegree": "Mean k-degree"}


@click.command()
@click.argument("network")
@json_flag
@reading_flags("--weight")
@declared("guilds", GuildOptions)
def info(network: str, as_json: bool, reading: dict[str, Any], guilds: dict[str, Any]) -> None:
    """Say what a file holds, what was guessed in reading it, and how it falls into k-shells."""
    from cytolayout.networks.algorithms.kcore import analyse
    from cytolayout.networks.algorithms.summary import summarise

    loaded, chosen = cytolayout.read(network, **reading), make_options(GuildOptions, guilds, "info")
    # Most networks have no guilds, which is news only to a user who expects them.
    summary = summarise(loaded, analyse(loaded, chosen.guilds, chosen.guild_names, quiet=not guilds))
    if as_json:
        print_json({**summary, "notes": loaded.notes})
        return
    print_table((_TITLES.get(name, name.replace("_", " ").capitalize()), value) for name, value in summary.items())
    click.echo("\n" + "\n".join(loaded.notes))


@click.command()
@json_flag
def algorithms(as_json: bool) -> None:
    """List the layout algorithms."""
    strategies = all_strategies()
    if as_json:
        print_json(
            {
                strategy.name: {
                    "summary": strategy.summary,
                    "options": {
                        o.name: {"default": o.default, "allowed": o.allowed, "help": o.help} for o in strategy.options
                    },
                }
                for strategy in strategies
            }
        )
        return
    print_table((s.name, s.summary) for s in [*strategies, *map(get_strategy, strategy_families())])
    click.echo("\nFor one's options: cytolayout layout -a NAME --help")


@click.command()
@json_flag
def datasets(as_json: bool) -> None:
    """List the networks and GO files that can be given by name."""
    fields = ("kind", "nodes", "edges", "description", "citation", "licence")
    if as_json:
        print_json(
            {d.name: {f: getattr(d, f) for f in fields} | {"bundled": bool(d.bundled)} for d in CATALOGUE.values()}
        )
        return
    print_table(
        (
            (
                dataset.name + ("*" if dataset.bundled else ""),
                f"{dataset.nodes:,} nodes, {dataset.edges:,} edges" if dataset.nodes else dataset.kind,
                f"{dataset.description}. {dataset.citation}.",
                dataset.licence,
            )
            for dataset in CATALOGUE.values()
        ),
        ["Name", "Size", "What it is, and whom to cite", "Licence"],
    )
    click.echo("\n* is bundled; the others are downloaded on first use.")
    click.echo("In 'compare', yeast-suite stands for all ten yeast networks.")
