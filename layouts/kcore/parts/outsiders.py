"""The nodes outside the giant component, as small two-row graphs."""

from __future__ import annotations

import numpy as np

from ....runtime.arrays import Array
from .box_canvas import FONT, GAP, PAD, BoxCanvas
from .links import curves_between

TITLE = "Outside the giant component"

_BETWEEN = 1.5 * FONT


def walk_order(canvas: BoxCanvas) -> list[Array]:
    """Each outside component's nodes in the order of a depth-first walk, which keeps linked nodes near."""
    graph, outside = canvas.species.network.adjacency, canvas.species.core.outsiders
    nodes = np.flatnonzero(outside)
    seen, walks = ~outside, []
    for start in nodes[np.lexsort((graph.degrees[nodes], graph.components[nodes]))].tolist():
        walk, waiting = [], [start]
        while waiting:
            if not seen[node := waiting.pop()]:
                seen[node] = True
                walk.append(node)
                waiting += graph.neighbours[graph.starts[node] : graph.starts[node + 1]][::-1].tolist()
        if walk:
            walks.append(np.array(walk))
    return walks


def place_outsiders(canvas: BoxCanvas, width: float) -> Array:
    """Set the components in lines of about ``width``, under a heading at the origin. Return the far corner."""
    species = canvas.species
    x, top, bottom, right = 0.0, 2 * canvas.heading_size, 0.0, canvas.heading_length(TITLE)
    for walk in walk_order(canvas):
        rows = [row for side in (0, 1) if len(row := walk[species.sides[walk] == side])]
        standing = max(canvas.room(row)[0] * len(row) for row in rows) > width
        cells = [canvas.room(row, standing) for row in rows]
        span = max((cell[0] + GAP) * len(row) for cell, row in zip(cells, rows, strict=True))
        if x and x + span > width:
            x, top = 0.0, bottom + _BETWEEN
        y = top
        for cell, row in zip(cells, rows, strict=True):
            canvas.put(row, x + (np.arange(len(row)) + 0.5) * span / len(row), y + cell[1] / 2, *cell)
            bottom = max(bottom, y + cell[1])
            y += cell[1] + 2 * FONT + 0.06 * span
        right, x = max(right, x + span), x + span + _BETWEEN
    return np.array([right, bottom]) + 2 * PAD


def settle_outsiders(canvas: BoxCanvas, corner: Array, size: Array, framed: bool) -> None:
    """Move the block that ``place_outsiders`` made to a corner, and give it its links and heading."""
    network, outside = canvas.species.network, canvas.species.core.outsiders
    canvas.xy[outside] += corner + PAD
    edges = np.flatnonzero(outside[network.sources] & (network.sources != network.targets))
    sources, targets = network.sources[edges], network.targets[edges]
    inward = 1 - 2 * canvas.species.sides[sources]
    canvas.link(edges, sources, curves_between(canvas.point(sources, 0, inward), canvas.point(targets, 0, -inward)))
    if framed:
        canvas.frame(np.array([corner, corner + size]))
    canvas.heading(
        corner[0] + PAD + canvas.heading_length(TITLE) / 2, corner[1] + PAD + 0.6 * canvas.heading_size, TITLE
    )
