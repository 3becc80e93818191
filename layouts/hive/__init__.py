"""Hive plots (Krzywinski et al., 2012), with the features of jhive. See docs/hive.md."""

from __future__ import annotations

from ...networks import Network
from ..layout import Layout
from ..strategy import Strategy
from .options import HiveOptions


def _plot(network: Network, options: HiveOptions, seed: int) -> Layout:
    from ...networks.algorithms.measures import Measures
    from .coordinates import place_nodes
    from .plot import draw_hive

    measures = Measures(network)
    return draw_hive(measures, place_nodes(measures, options), options)


hive = Strategy(
    "hive",
    "Nodes on radial axes, placed by their measures; edges as curves between.",
    _plot,
    HiveOptions,
    uses_seed=False,
    own_geometry=True,
)
