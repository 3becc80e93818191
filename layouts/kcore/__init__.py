"""The plots of García-Algarra et al. (2018), and the two classic views that they compare with. See docs/kcore.md."""

from __future__ import annotations

from ...networks import Network
from ..layout import Layout
from ..strategy import Strategy
from .options import BipartiteOptions, MatrixOptions, PolarOptions, ZigguratOptions


def _ziggurat(network: Network, options: ZigguratOptions, seed: int) -> Layout:
    from .ziggurat_plot import draw_ziggurat

    return draw_ziggurat(network, options)


def _polar(network: Network, options: PolarOptions, seed: int) -> Layout:
    from .polar_plot import draw_polar

    return draw_polar(network, options)


def _bipartite(network: Network, options: BipartiteOptions, seed: int) -> Layout:
    from .bipartite_plot import draw_bipartite

    return draw_bipartite(network, options)


def _matrix(network: Network, options: MatrixOptions, seed: int) -> Layout:
    from .matrix_plot import draw_matrix

    return draw_matrix(network, options)


ziggurat = Strategy(
    "ziggurat",
    "Two guilds, stacked shell by shell, with every link.",
    _ziggurat,
    ZigguratOptions,
    uses_seed=False,
    own_geometry=True,
    fixed_channels=("node_radius",),
)
polar = Strategy(
    "polar",
    "Nodes by their distance from the top k-shell; one guild or two.",
    _polar,
    PolarOptions,
    uses_seed=False,
    own_geometry=True,
    fixed_channels=("node_radius", "node_shape"),
)
bipartite = Strategy(
    "bipartite",
    "Two guilds in two rows, ordered by k-shell.",
    _bipartite,
    BipartiteOptions,
    uses_seed=False,
    own_geometry=True,
    fixed_channels=("node_radius",),
)
matrix = Strategy(
    "matrix",
    "Two guilds as columns and rows, ordered by k-shell.",
    _matrix,
    MatrixOptions,
    uses_seed=False,
    own_geometry=True,
    fixed_channels=("node_radius", "edge_width", "edge_dash", "edge_arrow", "bundle"),
)
