"""The k-core analysis of García-Algarra et al. (2018). docs/kcore.md defines the measures."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ...runtime.arrays import Array
from ...runtime.errors import OptionError, counted, log, quoted
from ...runtime.notebook import Displayed
from ...runtime.progress import step
from ...runtime.spelling import Mention
from ..adjacency import Adjacency
from ..columns import as_numbers, object_array
from ..network import Network
from .distances import hop_totals
from .guilds import Guilds, NotBipartiteError, find_guilds

if TYPE_CHECKING:
    import pandas

# How many edges the searches from the top shell may cross before only a sample of it is used: some seconds.
STEP_BUDGET = 2_000_000_000
FEWEST_TARGETS = 64


@dataclass(frozen=True, eq=False, repr=False)
class KCore(Displayed):
    """The k-magnitudes of a network, one value per node of ``network``.

    Attributes
    ----------
    guilds
        ``None`` for a network of one guild.
    kradius
        Infinite for an outsider: a node outside the giant component.
    top_shell
        The highest shell of the giant component, to which k-radii are measured.
    estimated
        Whether the top shell was so large that k-radii were measured to a sample of it.
    """

    network: Network
    guilds: Guilds | None
    kshell: Array
    kradius: Array
    kdegree: Array
    krisk: Array
    top_shell: int
    estimated: bool = False

    @property
    def max_k(self) -> int:
        return int(self.kshell.max(initial=0))

    @cached_property
    def outsiders(self) -> Array:
        return np.isinf(self.kradius)

    @property
    def mean_kradius(self) -> float | None:
        """Over the nodes that are not outsiders."""
        return None if self.outsiders.all() else float(self.kradius[~self.outsiders].mean())

    @property
    def mean_kdegree(self) -> float | None:
        """Over all nodes."""
        return float(self.kdegree.mean()) if len(self.kdegree) else None

    @cached_property
    def nodf(self) -> float | None:
        """Nestedness, from 0 to 100; ``None`` without two guilds."""
        return None if self.guilds is None else nodf(self.network.adjacency, self.guilds.second)

    @property
    def columns(self) -> dict[str, Array]:
        if self.guilds is None:
            guild = np.full(self.network.node_count, "A", object)
        else:
            guild = object_array(self.guilds.names)[self.guilds.second.astype(int)]
        return {"guild": guild, **{name: getattr(self, name) for name in ("kshell", "kradius", "kdegree", "krisk")}}

    def to_frame(self) -> pandas.DataFrame:
        """One row per node: ``node``, ``guild``, ``kshell``, ``kradius``, ``kdegree`` and ``krisk``."""
        import pandas

        return pandas.DataFrame({"node": self.network.names, **self.columns})

    def summary(self) -> dict[str, Any]:
        """The figures for the whole network."""
        guilds = self.guilds
        sizes = guilds and dict(zip(guilds.names, np.bincount(guilds.second, minlength=2).tolist(), strict=True))
        return {
            "guilds": sizes,
            "max_k": self.max_k,
            "mean_kradius": self.mean_kradius,
            "mean_kdegree": self.mean_kdegree,
            "nodf": self.nodf,
            "outsiders": int(self.outsiders.sum()),
        }

    def __repr__(self) -> str:
        return f"<KCore of {self.network!r}: maximum k {self.max_k}>"


@step("Finding k-shells")
def analyse(
    network: Network, by: str = "auto", names: str | None = None, need_guilds: bool = False, quiet: bool = False
) -> KCore:
    """Find the guilds as ``by`` says, and measure.

    A network without them is refused if ``need_guilds``. Otherwise it is one guild, with a notice unless ``quiet``.
    """
    given_names = None if names is None else _two_names(names)
    if by.strip().lower() == "none":
        if need_guilds:
            raise OptionError(
                f"This plot needs two guilds. With {Mention('guilds', 'none')}, use {Mention('algorithm', 'polar')}."
            )
        return measure(network, None)
    try:
        guilds = find_guilds(network, by)
    except NotBipartiteError as error:
        if need_guilds:
            raise NotBipartiteError(
                error.cause, f"{error.way_out} For one guild, use {Mention('algorithm', 'polar')}."
            ) from None
        if not quiet:
            log.info("%s It is measured as one guild. %s", error.cause, error.way_out)
        return measure(network, None)
    return measure(_without_absences(guilds.network), replace(guilds, names=given_names or guilds.names))


def links_of(network: Network) -> Array:
    """Which edges between two guilds are links. A matrix in long form lists its zeros too."""
    weights = network.edge_columns.get(network.weight_column or "")
    return np.ones(network.edge_count, bool) if weights is None else as_numbers(weights) != 0


def _without_absences(network: Network) -> Network:
    links = links_of(network)
    if links.all():
        return network
    log.warning(
        "%s with a %s of 0, and no link.",
        counted(int((~links).sum()), "row is a pair", "rows are pairs"),
        network.weight_column,
    )
    return network.subnetwork(np.ones(network.node_count, bool), links)


def measure(network: Network, guilds: Guilds | None) -> KCore:
    """Direction, loops, parallel edges and weights play no part."""
    graph = network.adjacency
    shells = core_numbers(graph)
    giant = _giant_component(network, shells)
    top_shell = int(shells[giant].max(initial=0))
    if elsewhere := int((~giant & (shells >= max(top_shell, 1))).sum()):
        log.warning(
            "The top shell is not all in one piece: %s in shell %d or higher outside the giant component. "
            "k-radius is measured to the giant component's %d-shell.",
            *(counted(elsewhere, "node is", "nodes are"), top_shell, top_shell),
        )
    top = giant & (shells == top_shell)
    radius, estimated = np.full(graph.size, np.inf), False
    sides = [(top, giant)] if guilds is None else [(top & s, giant & ~s) for s in (guilds.second, ~guilds.second)]
    for targets, measured in sides if top_shell else []:
        origins = _affordable(np.flatnonzero(targets), network)
        estimated |= len(origins) < targets.sum()
        others = len(origins) - np.bincount(origins, minlength=graph.size)
        radius[measured] = hop_totals(graph.starts, graph.neighbours, origins)[0][measured] / others[measured]
    if estimated:
        log.warning("Estimated k-radius from a sample of the top shell's %s.", counted(int(top.sum()), "node"))
    owners, neighbours = graph.owners, graph.neighbours
    degree = np.bincount(owners, 1 / radius[neighbours], minlength=graph.size).astype(np.float64)
    drop = np.bincount(owners, np.maximum(shells[owners] - shells[neighbours], 0), minlength=graph.size)
    return KCore(network, guilds, shells, radius, degree, (100 * drop + shells) / 100, top_shell, bool(estimated))


def core_numbers(graph: Adjacency) -> Array:
    import igraph

    once = graph.owners < graph.neighbours
    ends = zip(graph.owners[once].tolist(), graph.neighbours[once].tolist(), strict=True)
    return np.array(igraph.Graph(graph.size, ends).coreness(), np.int64)


def nodf(graph: Adjacency, second: Array) -> float | None:
    """Almeida-Neto et al. (2008), whatever the order of rows and columns.

    A pair scores its shared partners over its smaller degree. So each partner gives a node one share for each
    other neighbour of higher degree, and no pair has to be visited.
    """
    pairs = sum(size * (size - 1) // 2 for size in np.bincount(second, minlength=2).tolist())
    if not pairs:
        return None
    stride = graph.size + 1
    keys = np.sort(graph.owners.astype(np.int64) * stride + graph.degrees[graph.neighbours])
    higher = graph.starts[keys // stride + 1] - np.searchsorted(keys, keys, side="right")
    return float(100 * (higher / (keys % stride)).sum() / pairs)


def _giant_component(network: Network, shells: Array) -> Array:
    """Among components of one size, that with the highest shell, then the first name."""
    components = network.adjacency.components
    sizes = np.bincount(components)
    largest = np.flatnonzero(sizes[components] == sizes.max(initial=0))
    if not len(largest):
        return np.zeros(0, bool)
    highest = largest[shells[largest] == shells[largest].max()]
    return np.asarray(components == components[highest[network.names[highest].argmin()]])


def _affordable(targets: Array, network: Network) -> Array:
    count = max(FEWEST_TARGETS, STEP_BUDGET // (len(network.adjacency.neighbours) + network.node_count))
    if len(targets) <= count:
        return targets
    by_name = targets[np.argsort(network.names[targets])]
    return np.asarray(np.random.default_rng(0).choice(by_name, count, replace=False))


def _two_names(text: str) -> tuple[str, str]:
    names = [name.strip() for name in text.split(";" if ";" in text else ",")]
    if len(names) != 2 or not all(names) or names[0] == names[1]:
        raise OptionError(
            f"{Mention('guild_names')} takes two different names, as in 'Bees,Plants'; got {quoted(text)}."
        )
    return names[0], names[1]
