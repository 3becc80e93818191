"""The steps from a component's settled drawing to its map. Lengths are in gaps."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from ....networks import Adjacency
from ....runtime.arrays import Array
from ..affinity import affinity
from ..finish.packing import upright
from ..finish.untangle import crossing_count, least_tangled
from .fitting import TIGHTEST, fits, parted, shrunk, squeezed
from .room import rooms
from .rounds import refined
from .trees import is_small_tree, radial, uncrossed

# Kin already stand for shared partners, so here an edge counts for more by itself, and a hub's for less.
HUB_DISCOUNT, OWN_SHARE = 0.66, 1.4
# From this many nodes, a ring, strip or path keeps its shape even if that is too wide for a small network.
SMALLEST_PATTERN = 12


def map_maker(graph: Adjacency, closeness: Array, radii: Array, categories: Array | None) -> Callable[[Array], Array]:
    """What turns a settled drawing of this graph into a map, on which no discs of these radii overlap."""
    ties = graph.with_weights(affinity(graph, HUB_DISCOUNT, OWN_SHARE))
    room = rooms(graph.with_weights(closeness), radii)

    def as_map(xy: Array) -> Array:
        xy = squeezed(parted(upright(refined(ties, xy, room, categories)), radii), radii)
        return uncrossed(graph, xy, radii) if categories is None else xy

    return as_map


def untangled_map(graph: Adjacency, draw: Callable[[], Array], as_map: Callable[[Array], Array]) -> Array:
    """Forces can leave a tree's branches twisted round each other, which a radial start avoids."""
    if not is_small_tree(graph):
        return least_tangled(graph, draw)
    drawings: dict[float, Array] = {}
    for attempt in (draw, lambda: as_map(radial(graph)), partial(least_tangled, graph, draw)):
        xy = attempt()
        drawings.setdefault(crossing_count(graph, xy), xy)
        if 0 in drawings:
            break
    return drawings[min(drawings)]


def kept_if_regular(graph: Adjacency, xy: Array) -> Array | None:
    """The drawing of a graph without hubs, if it lies nearly flat as a mesh does. Refining would only make it lumpy."""
    if graph.size < 4:
        return shrunk(xy)
    crossings, xy = crossing_count(graph, xy), shrunk(xy)
    if crossings > len(graph.neighbours) / 20:
        return None
    if graph.size >= SMALLEST_PATTERN:
        return xy
    # A map of so few nodes would show their weights only faintly, so a weighted drawing may be squeezed further.
    xy = squeezed(xy, np.full(graph.size, 0.5), 0.4 if np.ptp(graph.weights) else TIGHTEST)
    return xy if fits(xy) and crossing_count(graph, xy) <= crossings else None
