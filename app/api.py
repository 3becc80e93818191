"""The public functions. Each imports its heavy libraries when called, so that starting up stays quick."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from cytolayout.layouts import Layout, Strategy, get_strategy
from cytolayout.layouts.options import make_options
from cytolayout.layouts.registry import DEFAULT_ALGORITHM
from cytolayout.networks.files import PathLike

from .reading import read
from .saving import check_layout

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from cytolayout.evaluation.evaluation import Evaluation
    from cytolayout.networks.kcore import KCore


def layout(network: Any, algorithm: str | Strategy = DEFAULT_ALGORITHM, *, seed: int = 0, **options: Any) -> Layout:
    """Lay out a network. The result maps each node to ``(x, y)``, in Cytoscape's pixels with y downward.

    Parameters
    ----------
    network
        Anything that :func:`read` takes. It is not changed.
    algorithm, options
        A strategy and its options, as ``cytolayout algorithms`` lists them.

    Examples
    --------
    >>> import networkx
    >>> sorted(layout(networkx.path_graph(3), "mll-c", spring_length=200))
    [0, 1, 2]
    """
    return get_strategy(algorithm)(read(network), seed=seed, **options)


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
