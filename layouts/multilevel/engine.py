"""The multilevel scheme that all three strategies share (Walshaw, 2003).

Each component is coarsened, drawn from the coarsest level to the finest, finished, and packed beside the rest.
A strategy supplies the grouping, the forces and the finishing.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ...networks import Adjacency
from ...runtime.arrays import Array
from ...runtime.progress import part, report
from .coarsening import Grouping, Level, hierarchy
from .finish.packing import pack

# Moves a level's nodes, which start on their metanodes' spots, and returns where they end.
Relaxation = Callable[[Level, Array], Array]
# From a connected graph, a generator and its nodes' traits: positions in pixels, and columns of modules.
ComponentDrawing = Callable[..., tuple[Array, Array]]
# From the components' positions, their sizes and each node's gap: the positions side by side.
Packing = Callable[[Array, Array, Array], Array]


def draw_levels(finest: Level, grouping: Grouping, relax: Relaxation, rng: np.random.Generator) -> Array:
    """Coarsen a connected graph, then place each level on the one above it and relax it."""
    levels, parents = hierarchy(finest, grouping, rng)
    coarsest = levels.pop()
    xy = relax(coarsest, rng.random((coarsest.graph.size, 2), np.float32))
    done, total = 0, sum(level.graph.size for level in levels)
    while levels:
        with part(done / total, (done := done + levels[-1].graph.size) / total):
            xy = relax(levels.pop(), xy[parents.pop()])
        report(done / total)
    return xy


def draw_components(
    graph: Adjacency,
    draw: ComponentDrawing,
    radii: Array,
    seed: int,
    traits: Sequence[Array] = (),
    columns: int = 1,
    packing: Packing = pack,
) -> tuple[Array, Array]:
    """Draw each component alone and pack them. Returns positions, and modules numbered across components.

    Every component starts from the same seed, so its drawing does not depend on what else is in the network,
    and equal components are drawn once. ``traits`` are arrays with a value for each node.
    """
    sizes = np.bincount(graph.components)
    stops = np.cumsum(sizes)
    order = np.argsort(graph.components, kind="stable")
    if len(sizes) > 1:
        graph, traits = graph.reordered(order), [trait[order] for trait in traits]
    xy, modules = np.zeros((graph.size, 2)), np.repeat(np.arange(graph.size)[:, None], columns, axis=1)
    drawn: dict[bytes, tuple[Array, Array]] = {}
    for first, stop in zip((stops - sizes)[sizes > 1].tolist(), stops[sizes > 1].tolist(), strict=True):
        block, own = graph.block(first, stop), [trait[first:stop] for trait in traits]
        arrays = (block.starts, block.neighbours, block.weights, *own)
        shape = b"" if first == 0 and block.size > 1000 else b"".join(array.tobytes() for array in arrays)
        if shape not in drawn:
            with part(first / graph.size, stop / graph.size):
                drawn[shape] = draw(block, np.random.default_rng(seed), *own)
        xy[first:stop], modules[first:stop] = drawn[shape][0], drawn[shape][1].reshape(block.size, -1) + first
    place = np.empty_like(order)
    place[order] = np.arange(len(order))
    return np.round(packing(xy, sizes, 2 * radii[order]), 3)[place] + 0.0, modules[place]


def scatter(xy: Array, distance: float, rng: np.random.Generator) -> Array:
    """Part nodes that share a spot, between which no force has a direction."""
    return xy + (rng.random(xy.shape, np.float32) - np.float32(0.5)) * np.float32(distance)
