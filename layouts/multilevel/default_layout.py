"""``multilevel``: the default strategy, which draws a network's modules apart. See docs/multilevel.md."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...networks import Adjacency, Network
from ...networks.adjacency import numbered_by_size
from ...networks.algorithms.louvain import nested_modules
from ...runtime.arrays import Array
from ...runtime.errors import OptionError
from ...runtime.progress import part, report
from ...runtime.spelling import Mention
from ..layout import Layout, clear_gap
from .affinity import affinity, weighted_graph
from .coarsening import Level, join_strongest
from .engine import draw_components, draw_levels
from .finish.node_sizes import make_room, node_sizes
from .finish.packing import pack
from .finish.rescale import finish
from .finish.untangle import least_tangled
from .forces.relax import relax
from .guide_by import SAME_CATEGORY, guide_categories
from .lattice import lattice_drawing
from .options import MultilevelOptions
from .refine.fitting import packed_closely
from .refine.maps import kept_if_regular, map_maker, untangled_map

HUB_DISCOUNT = 0.55
SPRING_EXPONENT = 1.3
# How much more an edge inside a module pulls, and counts when lengths are ranked.
MODULE_SPRING, MODULE_RANK = 4.0, 2.0
# A component this small is one module: splitting a square or a short path would mean nothing.
SMALLEST_SPLIT = 12
# A category's members need not be linked, so it takes a stronger pull to gather them.
GUIDED_COHESION = 3.0
MODULE_COLUMNS = ("module", "submodule", "supermodule")


def lay_out(network: Network, options: MultilevelOptions, seed: int) -> Layout:
    graph, count = weighted_graph(network, options.weight), network.node_count
    categories, more = np.full(count, -1, np.int32), {}
    if options.guide_by is not None:
        categories, more["guide"] = guide_categories(network, options.guide_by)
    if options.size_by is not None:
        more["size"] = node_sizes(network, options.size_by, options.node_size)
    radii = more.get("size", np.full(count, options.node_size)) * clear_gap(0.5)
    if options.start_from is None:
        if options.pin:
            raise OptionError(
                f"{Mention('pin')} needs {Mention('start_from')}, which says where the nodes are to stay."
            )
        xy, modules = _draw(graph, categories, radii, options, seed)
    else:
        xy, modules = _draw_onward(network, graph, categories, radii, options, seed)
    columns = {name: numbered_by_size(own) + 1 for name, own in zip(MODULE_COLUMNS, modules.T, strict=True)}
    return Layout(network, xy, columns | more)


@dataclass(frozen=True, eq=False)
class _Structure:
    """What a component's edges say: how close each holds its ends, the nested modules, and the shaping it needs."""

    closeness: Array
    modules: Array
    shaping: float


def _draw(
    graph: Adjacency, categories: Array, radii: Array, options: MultilevelOptions, seed: int
) -> tuple[Array, Array]:
    draw = partial(_draw_component, options=options)
    packing = packed_closely if options.refine else pack
    return draw_components(graph, draw, radii, seed, (categories, radii), len(MODULE_COLUMNS), packing)


def _draw_onward(
    network: Network, graph: Adjacency, categories: Array, radii: Array, options: MultilevelOptions, seed: int
) -> tuple[Array, Array]:
    from .incremental import continued, old_positions

    def modules_only(block: Adjacency, rng: np.random.Generator, own: Array) -> tuple[Array, Array]:
        return np.zeros((block.size, 2)), _structure(block, rng, own, options.resolution).modules

    def draw_new(chosen: Array) -> Array:
        count = int(chosen.sum())
        block = graph.reordered(np.argsort(~chosen, kind="stable")).block(0, count)
        return _draw(block, categories[chosen], radii[chosen], options, seed)[0]

    old = old_positions(network, str(options.start_from))
    modules = draw_components(graph, modules_only, radii, seed, (categories,), len(MODULE_COLUMNS))[1]
    inside = modules[graph.owners, 0] == modules[graph.neighbours, 0]
    closeness = affinity(graph, HUB_DISCOUNT) * np.where(inside, np.float32(MODULE_RANK), np.float32(1))
    return continued(graph, closeness, old, radii, options.pin, draw_new, seed), modules


def _structure(graph: Adjacency, rng: np.random.Generator, categories: Array, resolution: float) -> _Structure:
    is_guided = bool((categories >= 0).any())
    shaping = 1.0 if is_guided and graph.size >= SMALLEST_SPLIT else _irregularity(graph)
    closeness = affinity(graph, HUB_DISCOUNT * shaping)
    if is_guided:
        own = categories[graph.owners]
        closeness = np.where(
            (own >= 0) & (own == categories[graph.neighbours]), closeness * np.float32(SAME_CATEGORY), closeness
        )
    report(0.08)
    modules = np.zeros((graph.size, len(MODULE_COLUMNS)), np.int32)
    if graph.size >= SMALLEST_SPLIT or is_guided:
        given = categories if is_guided else None
        modules = nested_modules(graph.with_weights(closeness**0.75), rng, resolution, given)
    return _Structure(closeness, modules, shaping)


def _draw_component(
    graph: Adjacency, rng: np.random.Generator, categories: Array, radii: Array, options: MultilevelOptions
) -> tuple[Array, Array]:
    structure, is_guided = _structure(graph, rng, categories, options.resolution), bool((categories >= 0).any())
    shaping, modules = structure.shaping, np.ascontiguousarray(structure.modules[:, 0])
    inside = np.repeat(modules, graph.degrees) == modules.take(graph.neighbours)
    closeness = np.where(inside, structure.closeness * np.float32(MODULE_RANK), structure.closeness)
    usual_radius = math.sqrt(float(np.square(radii).mean()))
    gap, settled_share = 2 * usual_radius, 0.5 if options.refine else 0.85
    settled = _settling(graph, structure, inside, radii / usual_radius, is_guided, options, rng)

    def draw(end: Callable[[Array], Array]) -> Array:
        with part(0.25, settled_share):
            xy = settled()
        with part(settled_share, 1):
            return end(xy)

    xy = lattice_drawing(graph) if shaping == 0 and graph.size >= SMALLEST_SPLIT else None
    if xy is None and (shaping == 0 or not options.refine):
        xy = least_tangled(graph, partial(draw, partial(finish, graph, closeness=closeness, ranking=shaping)))
    if xy is not None and options.refine:
        xy = kept_if_regular(graph, xy)
    if xy is None:
        as_map = map_maker(graph, closeness, radii / gap, modules if is_guided else None)
        return untangled_map(graph, partial(draw, as_map), as_map) * gap, structure.modules
    return make_room(xy * gap, radii) if np.ptp(radii) else xy * gap, structure.modules


def _settling(
    graph: Adjacency,
    structure: _Structure,
    inside: Array,
    sizes: Array,
    is_guided: bool,
    options: MultilevelOptions,
    rng: np.random.Generator,
) -> Callable[[], Array]:
    """What draws a component level by level, anew at each call. ``inside`` marks the edges within a module."""
    shaping, modules = structure.shaping, np.ascontiguousarray(structure.modules[:, 0])
    springs = structure.closeness**SPRING_EXPONENT * np.where(inside, np.float32(MODULE_SPRING**shaping), np.float32(1))
    springs /= np.exp(np.log(springs).mean())
    # A large node pushes harder, so that most of its room is there before nodes are separated.
    finest = Level.finest(graph.with_weights(springs), np.sqrt(graph.degrees) * np.maximum(sizes, 1), modules)
    cohesion = options.cohesion * shaping * (GUIDED_COHESION if is_guided else 1)
    settle = partial(
        relax, gravity=options.gravity * shaping, cohesion=cohesion, iterations=options.iterations, rng=rng
    )
    return partial(draw_levels, finest, partial(join_strongest, by_module=shaping > 0), settle, rng)


def _irregularity(graph: Adjacency) -> float:
    """From 0 for a lattice, ring or path to 1 for a network with hubs, by how much degrees vary.

    Gravity, the module forces and the hub discount are scaled by it. They sort out a hairball, but would
    only bend a grid.
    """
    if graph.size < SMALLEST_SPLIT:
        return 0.0
    variation = graph.degrees.std() / graph.degrees.mean()
    return float(np.clip((variation - 0.25) / 0.5, 0, 1))
