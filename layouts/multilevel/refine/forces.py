"""The forces of t-SNE (van der Maaten and Hinton, 2008) between discs, with q = 1 / (1 + distance squared)."""

from __future__ import annotations

import numpy as np

from ....runtime.arrays import Array
from ....runtime.parallel.kernels import vector_kernel
from ..forces.repulsion import LANES, LEAF, Tree, list_acting


@vector_kernel
def repel(first: int, stop: int, tree: Tree, radii: Array, margin: np.float32, sums: Array) -> None:
    """For the nodes of some leaves: the push of q squared, the shift that would end their overlaps, and the sum of q.

    ``radii`` and ``sums`` go by place on the curve. Discs are seen to overlap up to a distance of about ``margin``.
    """
    bodies, size = tree.bodies, len(radii)
    acting, work = np.zeros((4, size + LANES), np.float32), np.empty((2, tree.tiers[1] + 1), np.int64)
    list_x, list_y, list_charge, list_radius = acting[0], acting[1], acting[2], acting[3]
    zero, one = np.float32(0), np.float32(1)
    for leaf in range(first, stop):
        cells, near_leaves, listed = list_acting(leaf, tree, margin, acting, work)
        nodes_end = cells
        for other in range(near_leaves):
            for place in range(work[0, other] * LEAF, min(size, (work[0, other] + 1) * LEAF)):
                list_radius[np.uint64(nodes_end)] = radii[np.uint64(place)]
                nodes_end += 1
        for place in range(leaf * LEAF, min(size, (leaf + 1) * LEAF)):
            x, y, radius = bodies[0, place], bodies[1, place], radii[place]
            push_x = push_y = shift_x = shift_y = total = zero
            for entry in range(listed):
                dx, dy = x - list_x[entry], y - list_y[entry]
                squared = dx * dx + dy * dy
                q = one / (one + squared)
                total += list_charge[entry] * q
                push_x += list_charge[entry] * q * q * dx
                push_y += list_charge[entry] * q * q * dy
                # The larger disc gives way less. Cells and padding are no discs.
                overlap = max(zero, (radius + list_radius[entry]) / np.sqrt(squared + np.float32(1e-12)) - one)
                share = overlap * list_radius[entry] / (radius + list_radius[entry])
                share = share if (entry >= cells) & (entry < nodes_end) else zero
                shift_x += share * dx
                shift_y += share * dy
            sums[place, 0], sums[place, 1], sums[place, 2], sums[place, 3] = push_x, push_y, shift_x, shift_y
            sums[place, 4] = total - one  # less the node's own entry


@vector_kernel
def attract(first: int, stop: int, starts: Array, neighbours: Array, weights: Array, discs: Array, sums: Array) -> None:
    """For each node, the pull of weight x q, which fades as two discs come to touch, and its stiffness.

    A row of ``discs`` holds x, y and the radius.
    """
    zero, one = np.float32(0), np.float32(1)
    for node in range(np.uint64(first), np.uint64(stop)):
        x, y, radius = discs[node, 0], discs[node, 1], discs[node, 2]
        pull_x = pull_y = stiffness = zero
        for slot in range(np.uint64(starts[node]), np.uint64(starts[node + np.uint64(1)])):
            other = np.uint32(neighbours[slot])
            dx, dy, contact = discs[other, 0] - x, discs[other, 1] - y, radius + discs[other, 2]
            squared = dx * dx + dy * dy + np.float32(1e-12)
            hold = weights[slot] / (one + squared)
            pull = hold * max(zero, one - contact / np.sqrt(squared))
            pull_x += pull * dx
            pull_y += pull * dy
            stiffness += hold
        sums[node, 0], sums[node, 1], sums[node, 2] = pull_x, pull_y, stiffness
