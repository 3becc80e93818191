"""Figures made of several hive plots: panels and differential plots."""

from __future__ import annotations

from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Any

from cytolayout.layouts import Layout
from cytolayout.layouts.hive.options import DiffOptions, PanelOptions
from cytolayout.layouts.options import make_options
from cytolayout.layouts.strategy import recorded
from cytolayout.networks import OptionError

from .reading import read

if TYPE_CHECKING:
    from cytolayout.layouts.hive.differential import Difference


def panel(networks: Any, **options: Any) -> Layout:
    """Draw one network under a grid of measures, or several networks on one scale.

    ``options`` are those of the ``hive`` strategy, and ``rows``, ``columns`` and ``paper_cutoffs``.

    Examples
    --------
    >>> result = panel("human-ppi-core", rows="degree,clustering", columns="pagerank", highlight="TP53")
    """
    from cytolayout.layouts.hive.panel import measure_panel, network_panel

    settings = make_options(PanelOptions, options, "panel")
    loaded = [read(network) for network in (networks if isinstance(networks, list | tuple) else [networks])]
    if not loaded:
        raise OptionError("A panel needs at least one network.")
    result = measure_panel(loaded[0], settings) if len(loaded) == 1 else network_panel(loaded, settings)
    return recorded(result, "hive panel", asdict(settings))


def diff(first: Any, second: Any, operation: str = "union", **options: Any) -> Difference:
    """Draw a differential hive plot. The result has the ``layout``, and the ``changes`` as columns.

    ``options`` are those of the ``hive`` strategy, and ``margin``, ``relative_margin`` and ``match_names``.
    """
    from cytolayout.layouts.hive.differential import differential_plot

    settings = make_options(DiffOptions, {"operation": operation, **options}, "diff")
    result = differential_plot(read(first), read(second), settings)
    return replace(result, layout=recorded(result.layout, "differential hive plot", asdict(settings)))
