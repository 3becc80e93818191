"""The public functions. Each imports its heavy libraries when called, so that starting up stays quick."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from cytolayout.layouts import Layout, Strategy, get_strategy
from cytolayout.layouts.options import make_options
from cytolayout.layouts.registry import DEFAULT_ALGORITHM
from cytolayout.networks import CytolayoutError, InputError, Network
from cytolayout.networks.errors import silenced
from cytolayout.networks.files import PathLike
from cytolayout.networks.network import distinct_names
from cytolayout.networks.progress import watched

from .reading import read
from .saving import check_layout

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from cytolayout.evaluation.evaluation import Evaluation
    from cytolayout.layouts.conditions import Conditions
    from cytolayout.networks.kcore import KCore

_QUICK_SIZE = 200_000  # nodes and edges; below it, no kernel runs for long


def layout(network: Any, algorithm: str | Strategy = DEFAULT_ALGORITHM, *, seed: int = 0, **options: Any) -> Layout:
    """Lay out a network. The result maps each node to ``(x, y)``, in Cytoscape's pixels with y downward.

    Parameters
    ----------
    network
        Anything that :func:`read` takes. It is not changed.
    algorithm, options
        A strategy and its options, as ``cytolayout algorithms`` lists them. ``start_from`` may be an earlier Layout.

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
    return watched("Laying out", draw_it) if loaded.node_count + loaded.edge_count > _QUICK_SIZE else draw_it()


def _with_positions(network: Network, earlier: Mapping[Any, Any]) -> Network:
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
    from cytolayout.layouts.overview import overview_of

    check_layout(result)
    return overview_of(result, by)


def conditions(
    networks: Any,
    algorithm: str | Strategy = DEFAULT_ALGORITHM,
    *,
    split_by: str | None = None,
    seed: int = 0,
    **options: Any,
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
    from cytolayout.layouts import conditions as common

    by_name = isinstance(networks, dict)
    loaded = list(
        map(read, networks.values() if by_name else networks if isinstance(networks, list | tuple) else [networks])
    )
    names = distinct_names(list(map(str, networks)) if by_name else [network.name or "network" for network in loaded])
    named = {name: replace(network, name=name) for name, network in zip(names, loaded, strict=True)}
    if split_by is not None:
        if len(loaded) != 1:
            raise InputError("--split-by is for one network that holds all the conditions.")
        named = common.split_by(loaded[0], split_by)
    common.check_count(len(named))

    def draw_one(network: Network) -> Layout:
        return layout(network, algorithm, seed=seed, **options)

    with silenced():
        has_own_drawing = _draws_its_own(get_strategy(algorithm))
    if not has_own_drawing:
        return common.on_common_positions(named, draw_one(common.merged(named)))
    layouts = {name: draw_one(network) for name, network in named.items()}
    return common.Conditions(layouts, common.side_by_side(layouts, "Each is drawn from its own edges alone."))


def _draws_its_own(strategy: Strategy) -> bool:
    """Whether its positions stand for a network's own measures, as in a ziggurat, and so cannot be common ones."""
    try:
        return replace(strategy, presets={})(Network.from_edges(["AB", "BC", "CD", "DA"])).custom_scene is not None
    except CytolayoutError:
        return False


def kcore(network: Any, **options: Any) -> KCore:
    """The k-shell, k-radius, k-degree and k-risk of each node, and the maximum k, means and NODF of the network.

    Parameters
    ----------
    options
        ``guilds`` and ``guild_names``, as for the ziggurat plot. A network that is not bipartite is one guild.

    Examples
    --------
    >>> kcore("human-ppi-core").max_k
    4
    """
    from cytolayout.layouts.kcore.options import GuildOptions
    from cytolayout.networks.kcore import analyse

    chosen = make_options(GuildOptions, options, "kcore")
    return analyse(read(network), chosen.guilds, chosen.guild_names)


def draw(result: Layout, ax: Axes | None = None) -> Axes:
    """Draw a layout on matplotlib axes, by default those of a new figure, and return them."""
    from cytolayout.drawing.figure import draw_layout

    check_layout(result)
    return draw_layout(result, ax)


def evaluate(
    result: Layout,
    *,
    obo: PathLike | None = None,
    annotations: PathLike | None = None,
    organism: str | None = None,
    id_map: PathLike | None = None,
    **settings: Any,
) -> Evaluation:
    """Score a layout by GO similarity (Tuikkala et al., 2012) and by readability.

    Parameters
    ----------
    obo, annotations
        Files, plain or gzipped, or names from the catalogue. Without them only readability is measured.
    organism
        ``"yeast"``, ``"human"`` and so on: download whichever of the two is not given.
    id_map
        A table that gives, for the network's names, names that the annotations know.
    settings
        ``aspect``, ``exclude_evidence`` or ``only_evidence``, ``taxon``, ``measure`` and ``combine``.

    Examples
    --------
    >>> evaluate(layout("human-ppi-core"), obo="go-2019", annotations="human-2019").edges
    1594
    """
    from cytolayout.evaluation.evaluation import evaluate_layout

    from .scoring import prepare_scoring

    check_layout(result)
    return evaluate_layout(result, *prepare_scoring([result.network], obo, annotations, organism, id_map, settings))
