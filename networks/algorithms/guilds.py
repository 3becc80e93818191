"""The two guilds of a bipartite network: as its input gave them, or guessed."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from ...runtime.arrays import Array
from ...runtime.errors import InputError, OptionError, counted, examples, log, quoted
from ...runtime.spelling import Mention
from ..columns import cells_of, kind_of, object_array
from ..network import Network, distinct_names

LETTERS = ("A", "B")
IN_BOTH = "both"  # the guild of a name that heads a row and a column of a matrix

_GUILD_COLUMNS = ("guild", "bipartite")  # as a matrix is read, and as networkx marks its two sets
_KINDS = re.compile(
    "plant|pollinator|visitor|animal|insect|bird|bee|flower|fruit|frugivore|disperser|herbivore|host|parasit|pathogen"
    "|virus|phage|predator|consumer|resource|disease|drug|compound|pathway|complex|cofactor|rna|site|guild"
    "|lipid|lower|higher|^row$|^col(?:umn)?$"
)


class NotBipartiteError(InputError):
    """Some edge joins two nodes of one guild, however the guilds are chosen or as they were given."""

    def __init__(self, cause: str, way_out: str) -> None:
        super().__init__(f"{cause} {way_out}")
        self.cause, self.way_out = cause, way_out

    def __reduce__(self) -> tuple[type, tuple[str, str]]:
        return type(self), (self.cause, self.way_out)


@dataclass(frozen=True, eq=False)
class Guilds:
    """``network`` is the one given, unless a name in both guilds had to become two nodes.

    ``second`` is true for the nodes of the second guild, and ``origin`` says how the guilds were found.
    """

    network: Network
    second: Array
    names: tuple[str, str] = LETTERS
    origin: str = ""


def find_guilds(network: Network, by: str = "auto") -> Guilds:
    """``by`` is ``auto``, ``columns``, ``guess``, or a node column; ``$name`` insists on a column."""
    rule = by.strip().lower()
    guilds = Counter(cells_of(network.node_columns["guild"])) if _has_matrix_guilds(network) else Counter()
    if guilds[IN_BOTH]:
        few = are_accidents(guilds[IN_BOTH], *(guilds[letter] + guilds[IN_BOTH] for letter in LETTERS))
        if rule in ("columns", "guild", "$guild") or (rule == "auto" and few):
            return _from_attribute(_rows_apart_from_columns(network), "guild")
        if rule == "auto":
            return _guessed(network)
    if rule == "auto":
        return _automatic(network)
    if rule == "columns":
        return _from_ends(network)
    if rule == "guess":
        return _guessed(network)
    return _from_attribute(network, by if by in network.node_columns else by.strip().removeprefix("$"))


def are_accidents(shared: int, first: int, second: int) -> bool:
    """Whether so few names are in both of two guilds that they are namesakes, such as 'Unidentified'."""
    return shared <= max(1, min(first, second) / 10)


def _has_matrix_guilds(network: Network) -> bool:
    column = network.node_columns.get("guild")
    return column is not None and kind_of(column) == "text" and set(column) <= {*LETTERS, IN_BOTH}


def _rows_apart_from_columns(network: Network) -> Network:
    """Undo the joining of a matrix's rows and columns by name. Its edges then run from column to row."""
    guilds = network.node_columns["guild"]
    shared = np.flatnonzero(guilds == IN_BOTH)
    apart = _with_twins(replace(network, sources=network.targets, targets=network.sources, directed=False), shared)
    guilds = np.concatenate([np.where(guilds == IN_BOTH, "A", guilds), object_array("B" * len(shared))])
    return replace(apart, node_columns={**apart.node_columns, "guild": guilds})


def _automatic(network: Network) -> Guilds:
    pairs = {name: values for name, values in network.node_columns.items() if _has_two_values(values)}
    for name in pairs:
        if name.lower() in _GUILD_COLUMNS:
            return _from_attribute(network, name)
    for name, values in pairs.items():
        if network.edge_count and (values[network.sources] != values[network.targets]).all():
            log.info("Took the guilds from the node column %s, which every edge crosses.", quoted(name))
            return _from_attribute(network, name)
    if _ends_are_guilds(network):
        return _from_ends(network)
    return _guessed(network)


def _has_two_values(column: Array) -> bool:
    if kind_of(column) == "list":
        return False
    values = set(cells_of(column))
    return len(values) == 2 and None not in values


def _from_attribute(network: Network, name: str) -> Guilds:
    column = network.node_column(name)
    cells = [None if cell is None else str(cell) for cell in cells_of(column)]
    if None in cells:
        missing = [node for node, cell in zip(network.names, cells, strict=True) if cell is None]
        raise InputError(
            f"The column {name!r} gives no guild for {counted(len(missing), 'node')}: {examples(missing)}. "
            f"Fill it in, or give {Mention('guilds', 'guess')}."
        )
    values = sorted(set(map(str, cells)))
    if len(values) != 2:
        raise OptionError(f"Guilds need a column of two values; {name!r} has {len(values):,}: {examples(values)}.")
    second = object_array(cells) == values[1]
    inside = (second[network.sources] == second[network.targets]) & (network.sources != network.targets)
    for edge in np.flatnonzero(inside)[:1]:
        raise NotBipartiteError(
            f"The network is not bipartite by {name!r}: both ends of the edge {network.describe_edge(edge)} "
            f"are {quoted(cells[network.sources[edge]])} ({counted(int(inside.sum()), 'such edge')}).",
            f"Correct the column, or choose another with {Mention('guilds')}.",
        )
    names = (values[0], values[1]) if kind_of(column) == "text" else LETTERS
    return Guilds(network, second, names, f"the node column {name!r}")


def _end_roles(network: Network) -> tuple[Array, Array]:
    """Which nodes are some edge's first end, and which some edge's second."""
    first, second = (np.bincount(e, minlength=network.node_count) > 0 for e in (network.sources, network.targets))
    return first, second


def _heading_names(network: Network) -> tuple[str, str] | None:
    """The headings of an edge table's two columns, if they name two kinds of thing rather than two ends."""
    from ..readers.tables.heading_words import named_ends

    first, second = network.end_headings or ("", "")
    stems = {re.sub(r"(?:[\W_]*\d+|[\W_]+[a-z]|(?<=[a-z])[A-Z])$", "", text).lower() for text in (first, second)}
    are_two_words = len(stems) == 2 and min(map(len, stems)) > 2 and not named_ends([first, second])
    return (first, second) if are_two_words or _differ_in_kind(first, second) else None


def _differ_in_kind(first: str, second: str) -> bool:
    return set(_KINDS.findall(first.lower())) != set(_KINDS.findall(second.lower()))


def _ends_are_guilds(network: Network) -> bool:
    """A protein list has many names in both columns. In a list of two guilds, such names are accidents."""
    if network.end_headings is None or not network.edge_count:
        return False
    first, second = _end_roles(network)
    shared = int((first & second).sum())
    if not shared:
        return True
    names = _heading_names(network)
    return names is not None and (_differ_in_kind(*names) or are_accidents(shared, first.sum(), second.sum()))


def _from_ends(network: Network) -> Guilds:
    first, second = _end_roles(network)
    names = _heading_names(network) or LETTERS
    ends, degrees = [network.sources[:1], network.targets[:1]], network.adjacency.degrees
    is_stray = (
        network.edge_count > 3 and (degrees[ends] == 1).all() and (network.adjacency.components == 0).mean() > 0.5
    )
    if network.end_headings == ("", "") and is_stray:
        log.warning(
            f"The first row, %s, is linked to no other. If it is a header, give {Mention('header', True)}.",
            network.describe_edge(0),
        )
    if unlinked := int((~first & ~second).sum()):
        log.warning("%s without an edge went into the guild %s.", counted(unlinked, "node"), quoted(names[0]))
    shared = np.flatnonzero(first & second)
    if len(shared):
        network = _with_twins(network, shared)
    return Guilds(network, np.concatenate([second & ~first, np.ones(len(shared), bool)]), names, "the two columns")


def _with_twins(network: Network, nodes: Array) -> Network:
    """Add a copy of each of these nodes, which takes the edges that end at it."""
    log.warning("%s in both guilds (%s) became two nodes.", counted(len(nodes), "name"), examples(network.names[nodes]))
    count = network.node_count
    originals, new_end = np.concatenate([np.arange(count), nodes]), np.arange(count)
    new_end[nodes] = count + np.arange(len(nodes))
    names = object_array(distinct_names(network.names[originals].tolist()))
    return replace(
        network,
        names=names,
        targets=new_end[network.targets],
        node_columns={name: column[originals] for name, column in network.node_columns.items()},
        positions=None if network.positions is None else network.positions[originals],
        keys=None if network.keys is None else np.concatenate([network.keys, names[count:]]),
        labels=network.node_labels[originals],
    )


def _guessed(network: Network) -> Guilds:
    """Two-colour each component. Which colour is which guild never depends on the order of the input."""
    from scipy import sparse

    graph, count = network.adjacency, network.node_count
    # Two copies of the graph with every edge crossing over: a node reaches its own copy only round an odd cycle.
    crossing = sparse.block_array([[None, graph.matrix()], [graph.matrix(), None]]) if count else None
    copies = sparse.csgraph.connected_components(crossing, directed=False)[1] if count else np.zeros(0, int)
    own, twin = copies[:count], copies[count:]
    for node in np.flatnonzero(own == twin)[:1]:
        raise _odd_cycle_error(network, int(node))
    second, components = own > twin, graph.components
    by_name = np.argsort(network.names, kind="stable")
    leaders = by_name[np.unique(components[by_name], return_index=True)[1]]
    second ^= second[leaders][components]
    if network.directed or network.end_headings is not None:
        votes = np.bincount(components[network.sources], second[network.sources] - 0.5, minlength=len(leaders))
        second ^= (votes > 0)[components]
    if count:
        apart = " Each component was coloured on its own." if len(leaders) > 1 else ""
        log.warning(
            f"Guessed the guilds by two-colouring: A has %s, and B %s.%s {Mention('guilds')} names a node column to "
            "use%s.",
            *(examples(network.names[side], 3) or "none" for side in (~second, second)),
            apart,
            ""
            if network.end_headings is None
            else f"; if the two columns are the guilds, give {Mention('guilds', 'columns')}",
        )
    return Guilds(network, second, origin="a guess")


def _odd_cycle_error(network: Network, start: int) -> NotBipartiteError:
    from scipy.sparse.csgraph import shortest_path

    graph = network.adjacency
    hops, parents = shortest_path(graph.matrix(), unweighted=True, indices=start, return_predecessors=True)
    level = np.where(hops[graph.owners] == hops[graph.neighbours], hops[graph.neighbours], np.inf)
    left, right = [graph.owners[level.argmin()]], [graph.neighbours[level.argmin()]]
    while left[-1] != right[-1]:
        left.append(parents[left[-1]])
        right.append(parents[right[-1]])
    cycle = [quoted(name, 30) for name in network.names[[*reversed(left), *right]]]
    shown = cycle if len(cycle) <= 10 else [*cycle[:5], "...", *cycle[-4:]]
    return NotBipartiteError(
        f"The network is not bipartite: {' - '.join(shown)} is a cycle of {len(cycle) - 1:,} edges, an odd number.",
        f"If the first and second ends of its edges are the two guilds, give {Mention('guilds', 'columns')}.",
    )
