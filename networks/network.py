"""The Network: what every reader makes and every strategy takes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np

from ..runtime.arrays import Array
from ..runtime.errors import InputError, OptionError, counted, did_you_mean, examples, quoted
from .adjacency import Adjacency
from .columns import object_array, read_only, records_from_columns

if TYPE_CHECKING:
    import networkx


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """An immutable network that keeps direction, parallel edges and loops.

    Attributes
    ----------
    names
        Each node's name, as text. No two are equal.
    sources, targets
        Each edge's ends, as indices into ``names``.
    node_columns, edge_columns
        Attributes, one array each (see :mod:`cytolayout.networks.columns`).
    positions
        The ``(x, y)`` that the input gave each node, y downward, NaN where it gave none; or ``None``.
    keys
        The caller's own node objects, by which layouts are keyed; ``None`` where the names serve.
    labels
        What the input called each node, if that had repeats and ``names`` had to differ from it.
    notes
        What the reader found and guessed, in sentences.
    weight_column
        The edge column that holds strengths or scores, if one was named or recognised.
    end_headings
        For a list of edges, the headings of its two columns of names, empty where it has none.

    Examples
    --------
    >>> Network.from_edges([("TP53", "MDM2"), ("TP53", "ATM")])
    <Network: 3 nodes, 2 edges>
    """

    names: Array
    sources: Array
    targets: Array
    directed: bool = False
    node_columns: Mapping[str, Array] = field(default_factory=dict)
    edge_columns: Mapping[str, Array] = field(default_factory=dict)
    name: str = ""
    positions: Array | None = None
    keys: Array | None = None
    labels: Array | None = None
    notes: tuple[str, ...] = ()
    weight_column: str | None = None
    end_headings: tuple[str, str] | None = None

    def __post_init__(self) -> None:
        for name, dtype in _ARRAY_FIELDS.items():
            if getattr(self, name) is not None:
                object.__setattr__(self, name, read_only(getattr(self, name), dtype))
        if len(self.sources) != len(self.targets):
            raise InputError(f"There are {len(self.sources)} sources but {len(self.targets)} targets.")
        for ends in (self.sources, self.targets):
            check_indices("An edge's end", ends, self.node_count)
        for name in ("positions", "keys", "labels"):
            if getattr(self, name) is not None and len(getattr(self, name)) != self.node_count:
                raise InputError(f"There must be as many {name} as names.")
        object.__setattr__(self, "node_columns", frozen_columns(self.node_columns, self.node_count))
        object.__setattr__(self, "edge_columns", frozen_columns(self.edge_columns, self.edge_count))

    @classmethod
    def from_edges(cls, edges: Iterable[Sequence[Hashable]], *, nodes: Iterable[Hashable] = (), **more: Any) -> Network:
        """Build a network from pairs of nodes. ``nodes`` come first, and may be isolated."""
        index = {node: number for number, node in enumerate(dict.fromkeys(nodes))}
        ends = [index.setdefault(node, len(index)) for source, target in edges for node in (source, target)]
        return cls.from_nodes(list(index), np.array(ends[::2]), np.array(ends[1::2]), **more)

    @classmethod
    def from_nodes(cls, nodes: Sequence[Hashable], sources: Array, targets: Array, **more: Any) -> Network:
        """Build a network on any node objects. Where their texts repeat, a number tells the names apart."""
        labels = [str(node) for node in nodes]
        names = distinct_names(labels)
        return cls(
            object_array(names),
            sources,
            targets,
            keys=None if all(isinstance(node, str) for node in nodes) else object_array(nodes),
            labels=None if names == labels else object_array(labels),
            **more,
        )

    @property
    def node_count(self) -> int:
        return len(self.names)

    @property
    def edge_count(self) -> int:
        """The number of edges, with every loop and parallel edge."""
        return len(self.sources)

    @property
    def node_keys(self) -> Array:
        """What results are keyed by: the caller's node objects, or else the names."""
        return self.names if self.keys is None else self.keys

    @property
    def node_labels(self) -> Array:
        """What to show beside each node, and to look up in annotations."""
        return self.names if self.labels is None else self.labels

    @cached_property
    def index(self) -> Mapping[Hashable, int]:
        """Each node's number, by key."""
        return dict(zip(self.node_keys.tolist(), range(self.node_count), strict=True))

    @cached_property
    def adjacency(self) -> Adjacency:
        """The simple undirected graph: no direction, loops or parallel edges."""
        return Adjacency.from_edges(self.node_count, self.sources, self.targets)

    def distinct_edges(self) -> Array:
        """The numbers of the edges that make up the simple graph: the first of each pair, and no loop."""
        low = np.minimum(self.sources, self.targets).astype(np.int64)
        high = np.maximum(self.sources, self.targets)
        first = np.sort(np.unique(low * self.node_count + high, return_index=True)[1])
        return first[low[first] != high[first]]

    def edge_column(self, name: str) -> Array:
        """One edge attribute, or an error that lists those there are."""
        return _column(self.edge_columns, name, "edge")

    def node_column(self, name: str) -> Array:
        """One node attribute, or an error that lists those there are."""
        return _column(self.node_columns, name, "node")

    def describe_edge(self, edge: int) -> str:
        """Name an edge for a message."""
        return f"{quoted(self.names[self.sources[edge]])} - {quoted(self.names[self.targets[edge]])}"

    def subnetwork(self, nodes: Array, edges: Array | None = None) -> Network:
        """Keep the nodes where the mask ``nodes`` is true, and the edges among them (that ``edges`` allows)."""
        kept = nodes[self.sources] & nodes[self.targets]
        if edges is not None:
            kept &= edges
        number = np.cumsum(nodes) - 1
        per_node = {name: getattr(self, name) for name in ("names", "positions", "keys", "labels")}
        return replace(
            self,
            sources=number[self.sources[kept]],
            targets=number[self.targets[kept]],
            node_columns={name: column[nodes] for name, column in self.node_columns.items()},
            edge_columns={name: column[kept] for name, column in self.edge_columns.items()},
            **{name: values[nodes] for name, values in per_node.items() if values is not None},
        )

    def largest_component(self) -> Network:
        """The largest connected component, direction ignored."""
        return self.subnetwork(self.adjacency.components == 0)

    def noting(self, *notes: str) -> Network:
        """The same network with more notes."""
        return replace(self, notes=(*self.notes, *notes))

    def to_networkx(self) -> networkx.Graph:
        """Convert to a networkx graph; to a multigraph if there are parallel edges."""
        import networkx

        keys = self.node_keys
        graph: Any = networkx.MultiDiGraph() if self.directed else networkx.MultiGraph()
        graph.name = self.name
        graph.add_nodes_from(zip(keys, records_from_columns(self.node_columns, len(keys)), strict=True))
        records = records_from_columns(self.edge_columns, self.edge_count)
        edge_keys = graph.add_edges_from(zip(keys[self.sources], keys[self.targets], records, strict=True))
        if any(edge_keys):
            return graph
        return networkx.DiGraph(graph) if self.directed else networkx.Graph(graph)

    def __reduce__(self) -> tuple[Any, ...]:
        return pickled_fields(self)

    def __repr__(self) -> str:
        title = f" {self.name!r}" if self.name else ""
        edges = counted(self.edge_count, "directed edge" if self.directed else "edge")
        return f"<Network{title}: {counted(self.node_count, 'node')}, {edges}>"


_ARRAY_FIELDS = {
    "names": object,
    "sources": np.int32,
    "targets": np.int32,
    "positions": np.float64,
    "keys": object,
    "labels": object,
}


def distinct_names(labels: Sequence[str]) -> list[str]:
    """Number the repeats among labels.

    >>> distinct_names(["A", "B", "A"])
    ['A', 'B', 'A (2)']
    """
    taken = set(labels)
    if len(taken) == len(labels):
        return list(labels)
    seen: Counter[str] = Counter()
    names = []
    for label in labels:
        seen[label] += 1
        while seen[label] > 1 and f"{label} ({seen[label]})" in taken:
            seen[label] += 1
        names.append(label if seen[label] == 1 else f"{label} ({seen[label]})")
    return names


def check_indices(what: str, indices: Array, count: int) -> None:
    """Kernels do not check their bounds, so an index from outside is checked once, on the way in."""
    if len(indices) and not 0 <= indices.min() <= indices.max() < count:
        raise InputError(f"{what} must be an index from 0 to {count - 1}.")


def frozen_columns(columns: Mapping[str, Array], length: int) -> Mapping[str, Array]:
    """Check that every column has ``length`` values, and make the whole unchangeable."""
    for name, column in columns.items():
        if len(column) != length:
            raise InputError(f"Column {name!r} has {counted(len(column), 'value')}; it needs {length:,}.")
    return MappingProxyType({name: read_only(column) for name, column in columns.items()})


def pickled_fields(record: Any) -> tuple[Any, ...]:
    """Tell pickle how to rebuild a dataclass that holds read-only mappings, which it cannot store."""
    values = (getattr(record, item.name) for item in fields(record))
    return type(record), tuple(dict(v) if isinstance(v, MappingProxyType) else v for v in values)


def _column(columns: Mapping[str, Array], name: str, owner: str) -> Array:
    if name in columns:
        return columns[name]
    offer = f"Its {owner} columns are {examples(columns, 20)}." if columns else f"It has no {owner} columns."
    raise OptionError(f"The network has no {owner} column {name!r}. {offer}{did_you_mean(name, columns)}")
