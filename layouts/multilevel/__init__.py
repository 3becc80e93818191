"""The multilevel strategies. Their kernels are imported on first use, so that listing them stays quick."""

from __future__ import annotations

from ...networks import Network
from ..layout import Layout
from ..strategy import Strategy
from .options import MllClusterOptions, MllOptions, MultilevelOptions


def _modular(network: Network, options: MultilevelOptions, seed: int) -> Layout:
    from .modular import lay_out

    return lay_out(network, options, seed)


def _published(network: Network, options: MllOptions, seed: int) -> Layout:
    from .published import lay_out

    return lay_out(network, options, seed)


multilevel = Strategy(
    "multilevel",
    "Force-directed; draws nodes that share neighbours together, so that modules stand apart.",
    _modular,
    MultilevelOptions,
)
mll = Strategy("mll", "The Multilevel Layout of Tuikkala et al. (2012).", _published, MllOptions)
mll_c = Strategy("mll-c", "The same, with its clustering-coefficient forces.", _published, MllClusterOptions)
