"""Repulsion between all pairs of nodes, in n log n time, through a spatial index (Barnes and Hut, 1986).

Nodes are sorted along a Hilbert curve and cut into leaves of ``LEAF`` nodes; every four neighbours on the curve
form a cell of the next tier. Cells are measured anew each round, so an old order costs time but no accuracy.
Each leaf walks the tree once, to list the cells and nodes that act on it, and its nodes then run through that
list in a loop of vector instructions.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ....runtime.arrays import Array
from ....runtime.parallel.kernels import kernel, vector_kernel
from .hilbert import sort_along_curve

LEAF = 16
# A cell acts as one body if its radius is below this share of its distance from the leaf.
OPENING = 0.75

_BRANCHES = 4
LANES = 32  # lists are padded to a multiple of this, so that no slow scalar loop is left over
_X, _Y, _CHARGE, _RADIUS = range(4)


class Tree(NamedTuple):
    """``order`` lists the nodes along the curve, and ``places`` is its inverse. ``bodies`` and ``push`` go by place."""

    charge: Array
    reach: np.float32
    tiers: Array
    order: Array
    places: Array
    bodies: Array
    cells: Array
    push: Array


def tree_of(charge: Array, reach: float = np.inf) -> Tree:
    """For the push ``charge[j] / distance`` that each node gets from every other within ``reach``."""
    size, tiers = len(charge), _tier_starts(len(charge))
    return Tree(
        np.ascontiguousarray(charge, np.float32),
        np.float32(reach),
        tiers,
        order=np.empty(size, np.int32),
        places=np.empty(size, np.int32),
        bodies=np.empty((3, size), np.float32),
        cells=np.empty((tiers[-1], 4), np.float32),
        push=np.empty((size, 2), np.float32),
    )


def _tier_starts(size: int) -> Array:
    """Where each tier's cells start in the one array that holds them all, from the leaves to the root."""
    counts = [-(-size // LEAF)]
    while counts[-1] > 1:
        counts.append(-(-counts[-1] // _BRANCHES))
    return np.cumsum([0, *counts], dtype=np.int64)


@kernel
def sort_bodies(tree: Tree, xy: Array) -> None:
    charge, order, places, bodies = tree.charge, tree.order, tree.places, tree.bodies
    sort_along_curve(xy, order)
    for place in range(len(order)):
        places[order[place]], bodies[_CHARGE, place] = place, charge[order[place]]


@vector_kernel
def measure_cells(tree: Tree, xy: Array) -> None:
    tiers, order, bodies, cells, size = tree.tiers, tree.order, tree.bodies, tree.cells, len(xy)
    for place in range(size):
        node = np.uint32(order[place])
        bodies[_X, place], bodies[_Y, place] = xy[node, 0], xy[node, 1]
    for leaf in range(tiers[1]):
        first, stop = np.uint64(leaf * LEAF), np.uint64(min(size, (leaf + 1) * LEAF))
        x = y = total = radius = np.float32(0)
        for place in range(first, stop):
            x += bodies[_X, place] * bodies[_CHARGE, place]
            y += bodies[_Y, place] * bodies[_CHARGE, place]
            total += bodies[_CHARGE, place]
        x, y = x / total, y / total
        for place in range(first, stop):
            dx, dy = bodies[_X, place] - x, bodies[_Y, place] - y
            radius = max(radius, dx * dx + dy * dy)
        cells[leaf, _X], cells[leaf, _Y], cells[leaf, _CHARGE], cells[leaf, _RADIUS] = x, y, total, np.sqrt(radius)
    for tier in range(1, len(tiers) - 1):
        for cell in range(tiers[tier], tiers[tier + 1]):
            first = tiers[tier - 1] + (cell - tiers[tier]) * _BRANCHES
            stop = min(tiers[tier], first + _BRANCHES)
            x = y = total = radius = np.float32(0)
            for child in range(first, stop):
                x += cells[child, _X] * cells[child, _CHARGE]
                y += cells[child, _Y] * cells[child, _CHARGE]
                total += cells[child, _CHARGE]
            x, y = x / total, y / total
            for child in range(first, stop):
                dx, dy = cells[child, _X] - x, cells[child, _Y] - y
                radius = max(radius, np.sqrt(dx * dx + dy * dy) + cells[child, _RADIUS])
            cells[cell, _X], cells[cell, _Y], cells[cell, _CHARGE], cells[cell, _RADIUS] = x, y, total, radius


@vector_kernel
def list_acting(leaf: int, tree: Tree, margin: np.float32, acting: Array, work: Array) -> tuple[int, int, int]:
    """Fill the rows of ``acting`` with the far cells that act on a leaf, and then with the nodes of the near leaves.

    Returns the number of cells, that of the near leaves, which ``work[0]`` lists, and the padded length of the rows.
    The leaf counts as wider by ``margin`` on each side.
    """
    reach, tiers, bodies, cells, size = tree.reach, tree.tiers, tree.bodies, tree.cells, len(tree.order)
    zero = np.float32(0)
    widest = reach / np.float32(4)  # a cell is within reach or beyond it as a whole, so it must be small
    left = right = bodies[_X, leaf * LEAF]
    top = bottom = bodies[_Y, leaf * LEAF]
    for place in range(leaf * LEAF, min(size, (leaf + 1) * LEAF)):
        left, right = min(left, bodies[_X, place]), max(right, bodies[_X, place])
        top, bottom = min(top, bodies[_Y, place]), max(bottom, bodies[_Y, place])
    left, right, top, bottom = left - margin, right + margin, top - margin, bottom + margin

    # Tier by tier, every cell is written to both lists and kept in one: a branch here would be a coin toss.
    listed, waiting, work[(len(tiers) - 1) & 1, 0] = 0, 1, 0
    for tier in range(len(tiers) - 2, -1, -1):
        near, pending, opened = 0, np.uint64((tier + 1) & 1), np.uint64(tier & 1)
        for parent in range(waiting):
            first_child = tiers[tier] + work[pending, parent] * _BRANCHES
            for child in range(first_child, min(first_child + _BRANCHES, tiers[tier + 1])):
                cell = np.uint64(child)
                x, y, radius = cells[cell, _X], cells[cell, _Y], cells[cell, _RADIUS]
                dx, dy = max(left - x, x - right, zero), max(top - y, y - bottom, zero)
                squared = dx * dx + dy * dy
                far = (radius * radius < np.float32(OPENING**2) * squared) & (radius < widest)
                in_reach = squared <= (reach + radius) * (reach + radius)
                slot = np.uint64(listed)
                acting[_X, slot], acting[_Y, slot], acting[_CHARGE, slot] = x, y, cells[cell, _CHARGE]
                work[opened, np.uint64(near)] = child - tiers[tier]
                listed += far & in_reach
                near += (not far) & in_reach
        waiting = near
    far_cells = listed
    for other in range(waiting):
        start = np.uint64(work[0, other] * LEAF)
        count, slot = min(LEAF, size - work[0, other] * LEAF), np.uint64(listed)
        for step in range(np.uint64(count)):
            acting[_X, slot + step], acting[_Y, slot + step] = bodies[_X, start + step], bodies[_Y, start + step]
            acting[_CHARGE, slot + step] = bodies[_CHARGE, start + step]
        listed += count
    while listed % LANES:
        acting[_X, listed] = acting[_Y, listed] = acting[_CHARGE, listed] = zero
        listed += 1
    return far_cells, waiting, listed


@vector_kernel
def push_leaves(first: int, stop: int, tree: Tree) -> None:
    """Each push is per unit of the node's own charge."""
    bodies, push, size = tree.bodies, tree.push, len(tree.push)
    acting, work = np.empty((3, size + LANES), np.float32), np.empty((2, tree.tiers[1] + 1), np.int64)
    list_x, list_y, list_charge = acting[_X], acting[_Y], acting[_CHARGE]
    zero, reach_squared = np.float32(0), tree.reach * tree.reach
    for leaf in range(first, stop):
        begin, end = leaf * LEAF, min(size, (leaf + 1) * LEAF)
        listed = list_acting(leaf, tree, zero, acting, work)[2]
        for place in range(begin, end):
            x, y = bodies[_X, place], bodies[_Y, place]
            push_x = push_y = zero
            for entry in range(listed):
                dx, dy = x - list_x[entry], y - list_y[entry]
                squared = dx * dx + dy * dy + np.float32(1e-12)  # a node's own entry has dx = dy = 0
                strength = list_charge[entry] / squared
                strength = strength if squared < reach_squared else zero
                push_x += strength * dx
                push_y += strength * dy
            push[place, 0], push[place, 1] = push_x, push_y
