"""Drawing a small component again if its edges cross: it may have settled with a twist, which shows at once."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...networks import Adjacency
from ...networks.columns import Array

MOST_NODES, TRIES = 150, 8


def least_tangled(graph: Adjacency, draw: Callable[[], Array]) -> Array:
    """The first drawing without a crossing, or else that with the fewest. A large or dense graph is drawn once."""
    if not 4 <= graph.size <= MOST_NODES or len(graph.neighbours) > 4 * graph.size:
        return draw()
    edges = np.stack([graph.owners, graph.neighbours])[:, graph.owners < graph.neighbours]
    drawings: dict[int, Array] = {}
    for _ in range(TRIES):
        xy = draw()
        drawings.setdefault(_crossings(xy, *edges), xy)
        if 0 in drawings:
            break
    return drawings[min(drawings)]


def _crossings(xy: Array, sources: Array, targets: Array) -> int:
    along, to_nodes = (xy[targets] - xy[sources])[:, None], xy - xy[sources][:, None]
    sides = np.sign(along[..., 0] * to_nodes[..., 1] - along[..., 1] * to_nodes[..., 0])
    straddles = sides[:, sources] * sides[:, targets] < 0
    return int((straddles & straddles.T).sum()) // 2
