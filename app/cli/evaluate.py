"""``cytolayout evaluate``."""

from __future__ import annotations

from typing import Any

import click

import cytolayout
from cytolayout.evaluation.settings import ScoreSettings
from cytolayout.layouts import get_strategy
from cytolayout.runtime.errors import log

from ..api.cytoscape import with_url
from ..api.saving import PICTURES, check_output
from .shared.flags import (
    StrategyCommand,
    algorithm_flag,
    check_inputs_are_spared,
    declared,
    desktop_flags,
    gene_sets_flag,
    go_flags,
    json_flag,
    positions_flag,
    reading_flags,
    seed_flag,
)
from .shared.inputs import chosen_layout, has_positions
from .shared.printing import figure_rows, print_json, print_table


@click.command(cls=StrategyCommand)
@click.argument("network", required=False)
@positions_flag
@algorithm_flag
@seed_flag
@go_flags
@gene_sets_flag
@declared("settings", ScoreSettings)
@click.option("--chart", metavar="FILE", help="Draw the trace between the optimal and random lines.")
@click.option("--edge-similarity", metavar="FILE", help="Write each edge's similarity as .tsv or .csv.")
@json_flag
@desktop_flags
@reading_flags()
def evaluate(
    network: str | None,
    positions: str | None,
    algorithm: str | None,
    seed: int | None,
    go_files: dict[str, Any],
    gene_sets: str | None,
    settings: dict[str, Any],
    chart: str | None,
    edge_similarity: str | None,
    as_json: bool,
    url: str | None,
    open_network: str | None,
    reading: dict[str, Any],
    options: dict[str, Any],
) -> None:
    """Score one layout by GO similarity, by gene sets and by readability.

    If NETWORK holds positions, those are scored, unless -a is given. Without NETWORK, it is the view that is
    on screen in Cytoscape Desktop.

    \b
    Example:
      cytolayout evaluate ppi.tsv --organism yeast --chart chart.svg
    """
    if chart:
        check_output(chart, PICTURES)
    if edge_similarity:
        check_output(edge_similarity, (".tsv", ".csv", ".txt"))
    if (chart or edge_similarity) and not go_files:
        raise click.UsageError("--chart and --edge-similarity need --organism, or --obo and --annotations.")
    inputs = [network, positions, gene_sets, reading.get("nodes"), *go_files.values()]
    check_inputs_are_spared([chart, edge_similarity], inputs)

    if network is not None and open_network is not None:
        raise click.UsageError("Give NETWORK, which is a file, or --network, which is open in Cytoscape; not both.")
    options = with_url(get_strategy(algorithm), options, url) if algorithm else options
    source = _on_screen(open_network, url, algorithm or positions) if network is None else network
    layout = chosen_layout(source, positions, algorithm, seed, reading, options, prefer_own_positions=True)
    result = cytolayout.evaluate(layout, gene_sets=gene_sets, **go_files, **settings)
    if edge_similarity:
        result.save_edge_similarity(edge_similarity)
        log.info("Wrote %s", edge_similarity)
    if chart:
        result.save_chart(chart)
        log.info("Wrote %s", chart)
    if as_json:
        print_json(result.to_dict())
    else:
        print_table(figure_rows(result))


def _on_screen(name: str | None, url: str | None, other_layout: str | None) -> cytolayout.Network:
    network = cytolayout.pull(name, url=url)
    if not other_layout and not has_positions(network):
        raise click.ClickException(f"{network.name!r} has no layout in Cytoscape. Lay it out there, or give -a.")
    return network
