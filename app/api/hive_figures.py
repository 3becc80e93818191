"""Figures made of several hive plots: panels and differential plots."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import TYPE_CHECKING

from cytolayout.layouts import Layout
from cytolayout.layouts.hive.options import DiffOptions, PanelOptions
from cytolayout.layouts.strategy import recorded
from cytolayout.networks.identifiers import warn_of_other_case
from cytolayout.runtime.errors import OptionError
from cytolayout.runtime.options import make_options

from .reading import read
from .types import Names, NetworkLike, as_list

if TYPE_CHECKING:
    from cytolayout.layouts.hive.differential import Difference


def panel(
    networks: NetworkLike | Sequence[NetworkLike],
    *,
    rows: Names | None = None,
    columns: Names | None = None,
    paper_cutoffs: bool = False,
    **options: object,
) -> Layout:
    """Draw one network under a grid of measures, or several networks on one scale.

    Parameters
    ----------
    rows, columns
        For one network: the measures that choose the axes, and those that give the positions.
    paper_cutoffs
        Use the cut-offs of the paper's Figure 9, not balanced ones.
    options
        Those of the ``hive`` strategy.

    Examples
    --------
    >>> result = panel("human-ppi-core", rows="degree,clustering", columns="pagerank", highlight="TP53")
    """
    from cytolayout.layouts.hive.panel import measure_panel, network_panel

    settings = make_options(
        PanelOptions, {"rows": rows, "columns": columns, "paper_cutoffs": paper_cutoffs, **options}, "panel"
    )
    loaded = [read(network) for network in as_list(networks)]
    if not loaded:
        raise OptionError("A panel needs at least one network.")
    result = measure_panel(loaded[0], settings) if len(loaded) == 1 else network_panel(loaded, settings)
    return recorded(result, "hive panel", asdict(settings))


def diff(
    first: NetworkLike,
    second: NetworkLike,
    operation: str = "union",
    *,
    margin: float | None = None,
    relative_margin: float | None = None,
    match_names: bool = True,
    **options: object,
) -> Difference:
    """Draw a differential hive plot. The result has the ``layout``, and the ``changes`` as columns.

    Parameters
    ----------
    margin, relative_margin
        Values this close count as the same: in their own units, or as a share of the axis's length.
    match_names
        Whether nodes must also have the same name to count as the same.
    options
        Those of the ``hive`` strategy.
    """
    from cytolayout.layouts.hive.differential import differential_plot

    own = {"operation": operation, "margin": margin, "relative_margin": relative_margin, "match_names": match_names}
    settings = make_options(DiffOptions, own | options, "diff")
    networks = read(first), read(second)
    if settings.match_names:
        warn_of_other_case(networks)
    result = differential_plot(*networks, settings)
    return replace(result, layout=recorded(result.layout, "differential hive plot", asdict(settings)))
