"""Nodes and edges that share a place: finding them, and showing how many there are."""

from __future__ import annotations

import math

import numpy as np

from ...runtime.arrays import Array
from ...scene.colours import with_opacity
from ...scene.style.appearance import Appearance
from ...scene.style.channels import constant_size
from ...scene.style.scales import scaled_sizes
from .coordinates import Coordinates, ranks_within
from .geometry import BULGE
from .options import HiveOptions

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
    """``stacks`` counts the nodes that share each node's place. Sizes that go by a column are left to the style."""
    opacity = np.full(len(stacks), options.node_opacity)
    if options.stacked_nodes in ("opacity", "both"):
        opacity = _by_popularity(min(options.node_opacity, 0.5), stacks)
    radius = constant_size("node_radius", options.node_radius)
    nodes = Appearance(with_opacity(colours, opacity), np.full(len(stacks), radius or 0.0))
    if radius and options.stacked_nodes in ("size", "both") and stacks.max(initial=1) > 1:
        # Two stacked nodes are not worth the largest dot, though they are the most in a small plot.
        largest = radius * min(LARGEST_STACK, math.sqrt(stacks.max()))
        nodes.sizes, nodes.scales["node_radius"] = scaled_sizes(
            "node_radius", STACK_TITLE, stacks, radius, largest, counts=True
        )
    return nodes


def stacked_edges(colours: Array, stacks: Array, sectors: Array, options: HiveOptions) -> Appearance:
    """``stacks`` counts the edges that share both of each edge's places, and ``sectors`` both of its axes."""
    usual = np.clip(9 / sectors**0.58, 0.008, 0.7) if options.edge_opacity is None else options.edge_opacity
    opacity = _by_popularity(usual, stacks) if options.stacked_edges == "opacity" else np.full(len(stacks), usual)
    return Appearance(with_opacity(colours, opacity), np.ones(len(stacks)))


def _by_popularity(least: Array | float, stacks: Array) -> Array:
    """Each item's opacity, such that a whole stack goes from ``least`` for one item to 1 for the largest."""
    whole = least + (1 - least) * (stacks - 1) / max(stacks.max(initial=1) - 1, 1)
    return np.maximum(1 - (1 - whole) ** (1 / stacks), 1 / 255)
