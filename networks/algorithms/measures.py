"""Node measures by name, each computed when first asked for. docs/hive.md defines them."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

import numpy as np

from ...runtime.arrays import Array
from ...runtime.errors import OptionError, did_you_mean, examples
from ..columns import cells_of, make_column, object_array
from ..network import Network

# These come from centrality.py, which is imported late because it brings in the compiler.
_STRUCTURAL = (
    *("betweenness", "betweenness-fraction", "closeness", "inverse-closeness", "eccentricity", "eigenvector"),
    *("pagerank", "clustering", "topological-overlap", "cut-vertex", "branching", "reachability", "core", "module"),
    *("strong-component", "kradius", "kdegree", "krisk"),
)
MEASURES = ("degree", "in-degree", "out-degree", "flow", *_STRUCTURAL, "type", "name")
# These are numbers, but only as labels.
CATEGORICAL = ("cut-vertex", "module", "strong-component")

_SYNONYMS = {
    **{"deg": "degree", "connectivity": "degree", "cc": "clustering", "clusteringcoefficient": "clustering"},
    **{"nnn": "branching", "corenumber": "core", "kcore": "core", "kshell": "core", "overlap": "topological-overlap"},
}


class Measures:
    """A network's node measures and attributes. ``$name`` insists on an attribute that shares a measure's name."""

    def __init__(self, network: Network, compute: Callable[[str], Array] | None = None) -> None:
        self.network = network
        self._compute = compute or self._own
        self._known: dict[str, Array] = {}

    @classmethod
    def side_by_side(cls, parts: Sequence[Measures], union: Network) -> Measures:
        """The measures of several networks, each taken within its own, for the union of those networks."""
        return cls(union, lambda name: make_column(cell for part in parts for cell in cells_of(part[name])))

    def of_nodes(self, nodes: Array, network: Network) -> Measures:
        """The same values, for a network that was made from some of these nodes."""
        return Measures(network, lambda name: self[name][nodes])

    def resolve(self, text: str) -> str:
        """The proper name of a measure, or ``$name`` for an attribute."""
        text, columns = text.strip(), self.network.node_columns
        key = re.sub(r"[\W_]+", "", text.lower())
        measure = _SYNONYMS.get(key) or next((name for name in MEASURES if name.replace("-", "") == key), None)
        if measure and not text.startswith("$"):
            return measure
        for name in (text, text.removeprefix("$")):
            if name in columns:
                return f"${name}"
        offer = f" The node columns are {examples(columns, 20)}." if columns else ""
        raise OptionError(
            f"There is no measure or node column {text!r}. The measures are {', '.join(MEASURES)}.{offer}"
            + did_you_mean(text.removeprefix("$"), [*MEASURES, *columns])
        )

    def __getitem__(self, text: str) -> Array:
        name = self.resolve(text)
        if name.startswith("$"):
            return self.network.node_columns[name[1:]]
        if name not in self._known:
            self._known[name] = self._compute(name)
        return self._known[name]

    def _own(self, name: str) -> Array:
        network = self.network
        if name == "betweenness-fraction":
            others = network.node_count - 1
            return self["betweenness"] / max(1, others * (others - 1) / (1 if network.directed else 2))
        if name == "inverse-closeness":
            distance = self["closeness"]
            return np.asarray(np.divide(1, distance, out=np.zeros(len(distance)), where=distance > 0))
        if name in _STRUCTURAL:
            from . import centrality

            return np.asarray(getattr(centrality, name.replace("-", "_"))(network))
        if name == "name":
            return network.node_labels
        outgoing, incoming = (np.bincount(e, minlength=network.node_count) for e in (network.sources, network.targets))
        degree = outgoing + incoming
        if not network.directed:
            outgoing = incoming = degree
        if name == "type":
            return object_array([None, "source", "sink", "hub"])[(outgoing > 0) + 2 * (incoming > 0)]
        return {"degree": degree, "in-degree": incoming, "out-degree": outgoing, "flow": outgoing - incoming}[name]
