"""The steps from a component's settled drawing to its map. Lengths are in gaps."""

from __future__ import annotations

from collections.abc import Callable

from ....networks import Adjacency
from ....runtime.arrays import Array
from ..affinity import affinity
from ..finish.packing import upright
from ..finish.untangle import crossing_count
from .fitting import parted, squeezed
from .room import rooms
from .rounds import refined

# Kin already stand for shared partners, so here an edge counts for more by itself, and a hub's for less.
HUB_DISCOUNT, OWN_SHARE = 0.66, 1.0


def map_maker(graph: Adjacency, closeness: Array, radii: Array, categories: Array | None) -> Callable[[Array], Array]:
    """What turns a settled drawing of this graph into a map, on which no discs of these radii overlap."""
    ties = graph.with_weights(affinity(graph, HUB_DISCOUNT, OWN_SHARE))
    room = rooms(graph.with_weights(closeness), radii)
    return lambda xy: squeezed(parted(upright(refined(ties, xy, room, categories)), radii), radii)


def is_regular(graph: Adjacency, xy: Array) -> bool:
    """Whether a graph without hubs lies nearly flat, as a mesh does. Refining would only make it lumpy."""
    return graph.size < 4 or crossing_count(graph, xy) <= len(graph.neighbours) / 20
