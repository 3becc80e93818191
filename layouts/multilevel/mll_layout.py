"""``mll`` and ``mll-c``: the method of Tuikkala et al. (2012).

Where the paper gives no formula, the constants are those of Walshaw (2003), on whom it builds.
docs/multilevel.md lists each choice.
"""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from ...networks import Adjacency, Network
from ...networks.algorithms.triangles import clustering
from ...runtime.arrays import Array
from ..layout import Layout, clear_gap
from .coarsening import Level, match_lightest
from .engine import draw_components, draw_levels, scatter
from .finish.overlaps import separate
from .finish.packing import upright
from .finish.rescale import SHORTEST_MEDIAN_EDGE, finish
from .forces.gravity import pulls_on
from .forces.motion import Motion
from .forces.repulsion import tree_of
from .options import MllClusterOptions, MllOptions

COOLING = 0.9
# Springs shrink by sqrt(4/7) each time the number of nodes doubles.
SPRING_EXPONENT = math.log2(7 / 4) / 2


def lay_out(network: Network, options: MllOptions, seed: int) -> Layout:
    draw = partial(_draw_component, options=options)
    xy, _ = draw_components(
        network.adjacency, draw, np.full(network.node_count, clear_gap(options.node_size) / 2), seed
    )
    return Layout(network, xy)


def _draw_component(graph: Adjacency, rng: np.random.Generator, options: MllOptions) -> tuple[Array, Array]:
    # In mll-c a clustered node pulls harder on its neighbours, and pushes harder on everything.
    emphasis = 1 + options.clustering * clustering(graph) if isinstance(options, MllClusterOptions) else None
    finest = Level.finest(graph, charge=emphasis)
    grouping = partial(match_lightest, by_degree=options.weighting == "degree")
    relax = partial(_relax, node_count=graph.size, options=options, rng=rng)
    xy = draw_levels(finest, grouping, relax, rng)
    if options.separate:
        xy = finish(graph, xy) * (options.spring_length / SHORTEST_MEDIAN_EDGE)
        if options.spring_length / SHORTEST_MEDIAN_EDGE < clear_gap(options.node_size):
            xy = separate(xy, clear_gap(options.node_size))
    else:
        xy = upright(xy) * options.spring_length
    return xy, np.zeros(graph.size, np.int32)


def _relax(level: Level, xy: Array, node_count: int, options: MllOptions, rng: np.random.Generator) -> Array:
    """Node-weighted Fruchterman-Reingold, in units of the finest level's spring length.

    Attraction is d^2 / k along an edge. Repulsion is C w k^2 / d from each node of weight w within 2 (l + 1) k.
    """
    size = level.graph.size
    spring = (node_count / size) ** SPRING_EXPONENT
    depth = math.log2(node_count / size)
    # An edge between metanodes pulls like one edge, however many it stands for.
    emphasis = level.charge / level.mass
    graph = level.graph.with_weights((emphasis[level.graph.owners] + emphasis[level.graph.neighbours]) / (2 * spring))
    tree = tree_of(level.charge * (options.repulsion * spring**2), reach=2 * (depth + 1) * spring)
    start, response = scatter(xy, spring / 100, rng), np.ones(size, np.float32)
    motion = Motion(graph, start, tree, pulls_on(level.modules), response, momentum=0.0, agility=1.0)
    temperature = spring
    while True:
        motion.run(np.array([temperature]))
        temperature *= COOLING
        if np.hypot(*motion.velocity.T).max() <= options.tolerance * spring:
            return motion.xy
