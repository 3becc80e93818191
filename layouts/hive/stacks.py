"""Nodes and edges that share a place: finding them, and showing how many there are."""

from __future__ import annotations

import math

import numpy as np

from ...runtime.arrays import Array
from ...scene.colours import with_opacity
from ...scene.primitives import Scale
from ...scene.style.appearance import Appearance
from ...scene.style.channels import constant_size
from ...scene.style.scales import looks_at
from .coordinates import Coordinates, ranks_within
from .geometry import BULGE
from .options import HiveOptions

NODE_RADIUS = 5.0
LARGEST_STACK = 3.0  # times the radius of a single node
STACK_TITLE = "nodes in one place"

_FAN = (0.35, 1.15)  # the least and the most bulge in a stack of edges
_WIDEST_SPREAD = 0.05  # of the axis


def stacked(counted_items: Array, *keys: Array) -> tuple[Array, Array]:
    """Number the groups of items that agree in all keys, and give each item its group's size."""
    groups = counted_items.astype(np.int64)
    for key in keys:
        values, codes = np.unique(key, return_inverse=True)
        groups = np.unique(groups * len(values) + codes, return_inverse=True)[1]
    return groups, np.where(counted_items, np.bincount(groups)[groups], 1)


def spread(coordinates: Coordinates, spots: Array, stacks: Array) -> Array:
    """Part stacked nodes along their axis, within the room that the next places leave."""
    shares = coordinates.shares.copy()
    offsets = (ranks_within(spots, np.arange(len(spots))) + 0.5) / stacks - 0.5
    for axis in range(len(coordinates.axes)):
        own = coordinates.axis == axis
        places, place = np.unique(shares[own], return_inverse=True)
        gaps = np.diff(places, prepend=-np.inf, append=np.inf)
        shares[own] += offsets[own] * np.minimum(0.9 * np.minimum(gaps[:-1], gaps[1:]), _WIDEST_SPREAD)[place]
    return shares


def fanned(ranks: Array, stacks: Array) -> Array:
    width = np.minimum(_FAN[1] - _FAN[0], 0.08 * stacks)
    return np.asarray(np.minimum(BULGE, _FAN[1] - width / 2) + width * ((ranks + 0.5) / stacks - 0.5))


def stacked_nodes(colours: Array, stacks: Array, options: HiveOptions) -> Appearance:
    """``stacks`` counts the nodes that share each node's place. What goes by a column is left to the style."""
    opacity = constant_size("node_opacity", options.node_opacity)
    opacity = 1.0 if opacity is None else opacity
    radius = constant_size("node_radius", options.node_radius) or NODE_RADIUS
    nodes = Appearance.of_each(with_opacity(colours, np.full(len(stacks), opacity)), np.full(len(stacks), radius))
    if options.stacked_nodes in ("opacity", "both"):
        _fade_by_number(nodes, "node_opacity", STACK_TITLE, min(opacity, 0.5), stacks)
    if options.stacked_nodes in ("size", "both") and (most := int(stacks.max(initial=1))) > 1:
        # Two stacked nodes are not worth the largest dot, though they are the most in a small plot.
        stops = ((1, radius), (most, radius * min(LARGEST_STACK, math.sqrt(most))))
        scale = nodes.scales["node_radius"] = Scale("node_radius", STACK_TITLE, "area", stops)
        nodes.sizes = looks_at(scale, stacks.astype(np.float64))
    return nodes


def stacked_edges(colours: Array, stacks: Array, sectors: Array, options: HiveOptions) -> Appearance:
    """``stacks`` counts the edges that share both of each edge's places, and ``sectors`` both of its axes."""
    opacity = constant_size("edge_opacity", options.edge_opacity)
    if opacity is None:  # one for all, so that a sector with more edges looks denser
        opacity = float(np.clip(9 / np.mean(sectors**0.58), 0.008, 0.7)) if len(sectors) else 0.7
    edges = Appearance.of_each(with_opacity(colours, np.full(len(stacks), opacity)), np.ones(len(stacks)))
    if options.stacked_edges == "opacity":
        _fade_by_number(edges, "edge_opacity", "edges in one place", opacity, stacks)
    return edges


def _fade_by_number(items: Appearance, channel: str, title: str, least: float, stacks: Array) -> None:
    """Give each item the opacity at which a whole stack goes from ``least`` for one item to 1 for the largest."""
    most = int(stacks.max(initial=1))
    whole = least + (1 - least) * (stacks - 1) / max(most - 1, 1)
    items.colours = with_opacity(items.colours, np.maximum(1 - (1 - whole) ** (1 / stacks), 1 / 255))
    if most > 1:
        items.scales[channel] = Scale(channel, title, "linear", ((1, least), (most, 1.0)))
