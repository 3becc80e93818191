"""Keeping apart nodes that each have a size of their own."""

from __future__ import annotations

import math

import numpy as np

from ....networks import Network
from ....networks.columns import as_numbers, cells_of
from ....runtime.arrays import Array
from ....runtime.errors import InputError, counted, log, quoted
from ....runtime.parallel.kernels import kernel
from ....runtime.spelling import Mention

SMALLEST, LARGEST = 1.0, 10_000.0

_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def node_sizes(network: Network, column: str, usual: float) -> Array:
    """Widths in pixels from a column. A node without one has the usual size."""
    sizes, cells = as_numbers(network.node_column(column)), cells_of(network.node_column(column))
    given = np.array([cell is not None for cell in cells], bool)
    for node in np.flatnonzero(given & ~((sizes >= SMALLEST) & (sizes <= LARGEST)))[:1]:
        raise InputError(
            f"{Mention('size_by')} takes widths from {SMALLEST:g} to {LARGEST:,g} pixels, but {column!r} of "
            f"{quoted(network.names[node])} is {quoted(cells[node])}. Scale the column first."
        )
    if not given.all():
        log.info(
            f"%s no %s, and get {Mention('node_size')}.", counted(int((~given).sum()), "node has", "nodes have"), column
        )
    return np.where(given, sizes, usual)


def make_room(xy: Array, radii: Array, fixed: Array | None = None) -> Array:
    """Move nodes to the nearest spots where their discs do not meet: the largest first, and the ``fixed`` never."""
    fixed = np.zeros(len(xy), bool) if fixed is None else fixed
    # No disc may cover very many cells, and no cell hold very many discs.
    cell = 2 * math.sqrt(float(np.square(radii).mean()))
    entries = int(np.square(np.ceil(2 * radii / cell) + 1).sum())
    order = np.lexsort((-radii, ~fixed))
    return _place_discs(np.array(xy, np.float64), np.array(radii, np.float64), order, int(fixed.sum()), cell, entries)


@kernel
def _place_discs(xy: Array, radii: Array, order: Array, fixed: int, cell: float, entries: int) -> Array:
    """A placed disc is listed in each cell of a hashed grid that it touches. A node searches outward along a spiral."""
    buckets = 64
    while buckets < 2 * entries:
        buckets *= 2
    heads, chain, owners = np.full(buckets, -1, np.int32), np.empty(entries, np.int32), np.empty(entries, np.int32)
    used = 0
    for rank, node in enumerate(order):
        x, y, radius, step = xy[node, 0], xy[node, 1], radii[node], 0
        while rank >= fixed and _meets(x, y, radius, cell, heads, chain, owners, xy, radii):
            step += 1
            distance = 0.2 * min(2 * radius, cell) * math.sqrt(step) * (1 + step / 300)
            x, y = (
                xy[node, 0] + distance * math.cos(step * _GOLDEN_ANGLE),
                xy[node, 1] + distance * math.sin(step * _GOLDEN_ANGLE),
            )
        xy[node, 0], xy[node, 1] = x, y
        for row in range(math.floor((y - radius) / cell), math.floor((y + radius) / cell) + 1):
            for column in range(math.floor((x - radius) / cell), math.floor((x + radius) / cell) + 1):
                bucket = (column + ((row * 0x9E3779B1) >> 7)) & (buckets - 1)
                owners[used], chain[used], heads[bucket] = node, heads[bucket], used
                used += 1
    return xy


@kernel
def _meets(
    x: float, y: float, radius: float, cell: float, heads: Array, chain: Array, owners: Array, xy: Array, radii: Array
) -> bool:
    for row in range(math.floor((y - radius) / cell), math.floor((y + radius) / cell) + 1):
        for column in range(math.floor((x - radius) / cell), math.floor((x + radius) / cell) + 1):
            entry = heads[(column + ((row * 0x9E3779B1) >> 7)) & (len(heads) - 1)]
            while entry >= 0:
                other = owners[entry]
                if (xy[other, 0] - x) ** 2 + (xy[other, 1] - y) ** 2 < (radius + radii[other]) ** 2:
                    return True
                entry = chain[entry]
    return False
