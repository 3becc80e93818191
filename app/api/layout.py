"""Laying networks out, and the drawings and measures that follow from that."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from cytolayout.layouts import Layout, Strategy, get_strategy
from cytolayout.layouts.registry import DEFAULT_ALGORITHM
from cytolayout.networks import Network
from cytolayout.networks.identifiers import warn_of_other_case
from cytolayout.networks.network import distinct_names
from cytolayout.runtime.errors import InputError, silenced
from cytolayout.runtime.progress import step, watched
from cytolayout.runtime.spelling import Mention

from .keywords import Keywords
from .reading import read
from .saving import check_layout
from .types import Names, NetworkLike, Positions, as_list

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from cytolayout.layouts.derived.conditions import Conditions
    from cytolayout.networks.algorithms.kcore import KCore

_QUICK_SIZE = 200_000  # nodes and edges; below it, no kernel runs for long


def layout(
    network: NetworkLike, algorithm: str | Strategy = DEFAULT_ALGORITHM, *, seed: int = 0, **options: object
) -> Layout:
    """Lay out a network. The result maps each node to ``(x, y)``, in Cytoscape's pixels with y downward.

    Parameters
    ----------
    network
        Anything that :func:`read` takes. It is not changed.
    algorithm, options
        A strategy and its options, as ``cytolayout algorithms`` lists them. ``start_from`` may be an earlier Layout.
        The options of the style, such as ``node_colour``, ``labels`` and ``width``, go with every strategy.

    Examples
    --------
    >>> import networkx
    >>> sorted(layout(networkx.path_graph(3), "mll-c", spring_length=200))
    [0, 1, 2]
    """
    strategy, loaded = get_strategy(algorithm), read(network)
    if isinstance(earlier := options.get("start_from"), Mapping):
        loaded, options = _with_positions(loaded, earlier), {**options, "start_from": "current"}
    draw_it = partial(strategy, loaded, seed=seed, **options)
    if loaded.node_count + loaded.edge_count > _QUICK_SIZE:
        return watched("Laying out", draw_it)
    with step("Laying out"):
        return draw_it()


def _with_positions(network: Network, earlier: Positions) -> Network:
    try:
        xy = np.array([earlier.get(key, (np.nan, np.nan)) for key in network.node_keys], np.float64).reshape(-1, 2)
    except (TypeError, ValueError):
        raise InputError("start_from must give a pair of numbers for each node.") from None
    if not np.isfinite(xy).any():
        raise InputError("start_from places none of the network's nodes.")
    return replace(network, positions=xy)


def overview(result: Layout, by: str = "module") -> Layout:
    """Draw one metanode for each module of a layout, or for each value of any other column of its nodes.

    Examples
    --------
    >>> int(overview(layout("human-ppi-core"), "supermodule").columns["nodes"].sum())
    1195
    """
    from cytolayout.layouts.derived.overview import overview_of

    check_layout(result)
    return overview_of(result, by)


def conditions(
    networks: NetworkLike | Sequence[NetworkLike] | Mapping[str, NetworkLike],
    algorithm: str | Strategy = DEFAULT_ALGORITHM,
    *,
    split_by: str | None = None,
    seed: int = 0,
    **options: object,
) -> Conditions:
    """Lay out several conditions of one network on common positions. Save ``.figure`` to see them side by side.

    A strategy with a drawing of its own, such as ``ziggurat``, draws each condition alone.

    Parameters
    ----------
    networks
        A list of networks, or a dictionary of them by condition. Nodes are matched by name.
    split_by
        For a single network, the edge column that names each edge's condition.
    """
    from cytolayout.layouts.derived import conditions as common

    by_name = networks if isinstance(networks, dict) else {}
    loaded = [read(network) for network in as_list(list(by_name.values()) or networks)]
    names = distinct_names(list(map(str, by_name)) or [network.name or "network" for network in loaded])
    named = {name: replace(network, name=name) for name, network in zip(names, loaded, strict=True)}
    if split_by is not None:
        if len(loaded) != 1:
            raise InputError(f"{Mention('split_by')} is for one network that holds all the conditions.")
        named = common.split_by(loaded[0], split_by)
    common.check_count(len(named))
    warn_of_other_case(loaded)

    def draw_one(network: Network) -> Layout:
        return layout(network, algorithm, seed=seed, **options)

    own_geometry = get_strategy(algorithm).own_geometry
    if own_geometry is None:
        with silenced():
            own_geometry = draw_one(next(iter(named.values()))).custom_scene is not None
    if not own_geometry:
        return common.on_common_positions(named, draw_one(common.merged(named)))
    layouts = {name: draw_one(network) for name, network in named.items()}
    return common.Conditions(layouts, common.side_by_side(layouts, "Each is drawn from its own edges alone."))


def kcore(network: NetworkLike, *, guilds: str = "auto", guild_names: Names | None = None, **others: object) -> KCore:
    """The k-shell, k-radius, k-degree and k-risk of each node, and the maximum k, means and NODF of the network.

    Parameters
    ----------
    guilds, guild_names
        As for the ziggurat plot. A network that is not bipartite is one guild.

    Examples
    --------
    >>> kcore("human-ppi-core").max_k
    4
    """
    from cytolayout.layouts.kcore.options import GuildOptions
    from cytolayout.networks.algorithms.kcore import analyse

    chosen = Keywords(kcore, locals(), others).checked(GuildOptions)
    return analyse(read(network), chosen.guilds, chosen.guild_names)


def draw(result: Layout, ax: Axes | None = None) -> Axes:
    """Draw a layout on matplotlib axes, by default those of a new figure, and return them."""
    from cytolayout.drawing.figure.picture import draw_layout

    check_layout(result)
    return draw_layout(result, ax)
