"""``multilevel``: the default strategy, which draws a network's modules apart. See docs/multilevel.md."""

from __future__ import annotations

from functools import partial

import numpy as np

from ...networks import Adjacency, Network
from ...networks.adjacency import numbered_by_size
from ...networks.columns import Array
from ...networks.modules import find_modules
from ..layout import Layout, clear_gap
from .affinity import affinity, weighted_graph
from .coarsening import Level, join_strongest
from .engine import draw_components, draw_levels
from .finishing import finish
from .modular_forces import relax
from .options import MultilevelOptions

HUB_DISCOUNT = 0.55
SPRING_EXPONENT = 1.3
# How much more an edge inside a module pulls, and counts when lengths are ranked.
MODULE_SPRING, MODULE_RANK = 4.0, 2.0
# A component this small is one module: splitting a square or a short path would mean nothing.
SMALLEST_SPLIT = 12


def lay_out(network: Network, options: MultilevelOptions, seed: int) -> Layout:
    draw = partial(_draw_component, options=options)
    graph = weighted_graph(network, options.weight)
    xy, modules = draw_components(graph, draw, clear_gap(options.node_size), seed)
    return Layout(network, xy, {"module": numbered_by_size(modules) + 1})


def _draw_component(graph: Adjacency, rng: np.random.Generator, options: MultilevelOptions) -> tuple[Array, Array]:
    shaping = _irregularity(graph)
    closeness = affinity(graph, HUB_DISCOUNT * shaping)
    modules = np.zeros(graph.size, np.int32)
    if graph.size >= SMALLEST_SPLIT:
        modules = find_modules(graph.with_weights(closeness**0.75), rng, options.resolution)
    inside = modules[graph.owners] == modules[graph.neighbours]

    springs = closeness**SPRING_EXPONENT * np.where(inside, np.float32(MODULE_SPRING**shaping), np.float32(1))
    springs /= np.exp(np.log(springs).mean())
    finest = Level.finest(graph.with_weights(springs), np.sqrt(graph.degrees), modules)
    settle = partial(
        relax,
        gravity=options.gravity * shaping,
        cohesion=options.cohesion * shaping,
        iterations=options.iterations,
        rng=rng,
    )
    xy = draw_levels(finest, join_strongest, settle, rng)
    closeness = np.where(inside, closeness * np.float32(MODULE_RANK), closeness)
    return finish(graph, xy, closeness, shaping) * clear_gap(options.node_size), modules


def _irregularity(graph: Adjacency) -> float:
    """From 0 for a lattice, ring or path to 1 for a network with hubs, by how much degrees vary.

    Gravity, the module forces and the hub discount are scaled by it. They sort out a hairball, but would
    only bend a grid.
    """
    if graph.size < SMALLEST_SPLIT:
        return 0.0
    variation = graph.degrees.std() / graph.degrees.mean()
    return float(np.clip((variation - 0.25) / 0.5, 0, 1))
