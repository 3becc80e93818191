"""Drawing a small component again if its edges cross: it may have settled with a twist, which shows at once."""

from __future__ import annotations

from collections.abc import Callable

from ....networks import Adjacency
from ....runtime.arrays import Array
from ....scene.crossings import crossings

MOST_NODES, TRIES = 150, 8


def least_tangled(graph: Adjacency, draw: Callable[[], Array]) -> Array:
    """The first drawing without a crossing, or else that with the fewest. A large or dense graph is drawn once."""
    if not 4 <= graph.size <= MOST_NODES or len(graph.neighbours) > 4 * graph.size:
        return draw()
    drawings: dict[float, Array] = {}
    for _ in range(TRIES):
        xy = draw()
        drawings.setdefault(crossing_count(graph, xy), xy)
        if 0 in drawings:
            break
    return drawings[min(drawings)]


def crossing_count(graph: Adjacency, xy: Array) -> float:
    once = graph.owners < graph.neighbours
    return crossings(xy, graph.owners[once], graph.neighbours[once])
