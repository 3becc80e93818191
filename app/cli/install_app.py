"""``cytolayout install-app``."""

from __future__ import annotations

import click

from cytolayout.layouts import all_strategies, get_strategy
from cytolayout.layouts.registry import is_baseline
from cytolayout.runtime.errors import log


@click.command("install-app")
@click.option(
    "-a",
    "--algorithm",
    "algorithms",
    multiple=True,
    metavar="NAME",
    help="A layout for the menu; repeat for more.  [default: all but the baselines]",
)
@click.option("--folder", metavar="FOLDER", help="Your CytoscapeConfiguration, if it is not in your home folder.")
@click.option("--remove", is_flag=True, help="Take the app out of Cytoscape.")
def install_app(algorithms: tuple[str, ...], folder: str | None, remove: bool) -> None:
    """Put our layouts into Cytoscape Desktop's Layout menu.

    The app starts this Python when it is needed, so no terminal has to stay open. Install it again after you
    upgrade or move cytolayout.
    """
    from cytolayout.cyto_bridge.menu_app import install

    configuration = install.configuration_folder(folder)
    if remove:
        if algorithms:
            raise click.UsageError("--remove takes out the whole app. To list fewer layouts, leave out --remove.")
        was_there = install.remove(configuration)
        click.echo(f"Removed the app from {configuration}." if was_there else f"The app is not in {configuration}.")
        return
    chosen = [*map(get_strategy, algorithms)] or [own for own in all_strategies() if not is_baseline(own.name)]
    strategies = {strategy.label: strategy for strategy in chosen}
    if not configuration.is_dir():
        log.warning("There was no %s, so Cytoscape has not run here yet. Get it at cytoscape.org.", configuration)
    jar = install.install(configuration, list(strategies.values()))
    click.echo(f"Installed {jar.absolute()}\nCytoscape's Layout menu now has: {', '.join(strategies)}.")
