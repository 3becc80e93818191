"""The order in which a Hilbert curve passes the nodes: those near on the curve are near in the drawing."""

from __future__ import annotations

import numpy as np

from ....runtime.arrays import Array
from ....runtime.parallel.kernels import kernel


def _curve_table() -> Array:
    """For a curve's four orientations and the cells of a 16 x 16 grid: the cell's orientation, and its place."""
    orientation, x, y = np.indices((4, 16, 16))
    swapped, flipped, place = orientation & 1, orientation >> 1, np.zeros_like(x)
    for bit in (3, 2, 1, 0):
        across, down = (x >> bit & 1) ^ flipped, (y >> bit & 1) ^ flipped
        east, south = np.where(swapped, down, across), np.where(swapped, across, down)
        place = place << 2 | (3 * east) ^ south
        swapped, flipped = swapped ^ (1 - south), flipped ^ ((1 - south) & east)
    return np.asarray((flipped << 9 | swapped << 8 | place).ravel(), np.uint16)


_TABLE = _curve_table()


@kernel
def bounds(xy: Array) -> tuple[float, float, float, float]:
    """Left, top, right and bottom. NumPy is ten times slower along the long side of such an array."""
    left = right = xy[0, 0]
    top = bottom = xy[0, 1]
    for node in range(len(xy)):
        x, y = xy[node, 0], xy[node, 1]
        left, right = x if x < left else left, x if x > right else right
        top, bottom = y if y < top else top, y if y > bottom else bottom
    return left, top, right, bottom


@kernel
def sort_along_curve(xy: Array, order: Array) -> None:
    """Fill ``order``, by a radix sort. Each digit of a key names a cell of a grid within the digit before it."""
    size = len(xy)
    digits = 2 if size <= 256 else 3 if size <= 16_384 else 4
    left, top, right, bottom = bounds(xy)
    scale = (16**digits - 1) / max(right - left, bottom - top, 1e-20)
    keys, spare, starts = np.empty(size, np.int64), np.empty(size, np.int64), np.zeros((digits, 257), np.uint32)
    for node in range(size):
        x, y = np.int64((xy[node, 0] - left) * scale), np.int64((xy[node, 1] - top) * scale)
        key, entry = np.int64(node), np.int64(0)
        for digit in range(digits - 1, -1, -1):
            entry = np.int64(_TABLE[(entry & 768) | (x >> 4 * digit & 15) << 4 | (y >> 4 * digit & 15)])
            key |= (entry & 255) << (31 + 8 * digit)
            starts[digit, (entry & 255) + 1] += 1
        keys[node] = key
    for digit in range(digits):
        for cell in range(256):
            starts[digit, cell + 1] += starts[digit, cell]
        for key in keys:
            home = key >> (31 + 8 * digit) & 255
            spare[starts[digit, home]] = key
            starts[digit, home] += 1
        keys, spare = spare, keys
    for place in range(size):
        order[place] = keys[place] & (2**31 - 1)
