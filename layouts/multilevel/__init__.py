"""The multilevel strategies. Their kernels are imported on first use, so that listing them stays quick."""

from __future__ import annotations

from ...networks import Network
from ..layout import Layout
from ..strategy import Strategy, always
from .options import MllClusterOptions, MllOptions, MultilevelOptions


def _default(network: Network, options: MultilevelOptions, seed: int) -> Layout:
    from .default_layout import lay_out

    return lay_out(network, options, seed)


def _starts_afresh(options: MultilevelOptions) -> bool:
    return options.start_from is None


def _mll(network: Network, options: MllOptions, seed: int) -> Layout:
    from .mll_layout import lay_out

    return lay_out(network, options, seed)


multilevel = Strategy(
    "multilevel",
    "Force-directed; draws nodes that share neighbours together, so that modules stand apart.",
    _default,
    MultilevelOptions,
    own_geometry=False,
    leaves_room=_starts_afresh,
)
mll = Strategy(
    "mll", "The Multilevel Layout of Tuikkala et al. (2012).", _mll, MllOptions, own_geometry=False, leaves_room=always
)
mll_c = Strategy(
    "mll-c",
    "The same, with its clustering-coefficient forces.",
    _mll,
    MllClusterOptions,
    own_geometry=False,
    leaves_room=always,
)
