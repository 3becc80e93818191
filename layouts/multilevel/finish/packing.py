"""Turning each component's drawing upright, and packing the drawings in rows."""

from __future__ import annotations

import math

import numpy as np

from ....runtime.arrays import Array
from ....runtime.parallel.kernels import kernel
from .close_packing import close_places

PAGE_SHAPE = 1.3  # width over height

_ANGLES = np.radians(np.arange(0, 180, 0.5))
_DIRECTIONS = np.array([np.cos(_ANGLES), np.sin(_ANGLES)])
_SAMPLE = 2000
_MANY_BOXES = 1000  # more than these fill plain rows well


def upright(xy: Array) -> Array:
    """Rotate into the smallest bounding box, lying on its longer side, so that grids and paths run level."""
    widths = _widths(np.ascontiguousarray(xy[:: 1 + len(xy) // _SAMPLE], np.float64), *_DIRECTIONS)
    heights = np.roll(widths, len(widths) // 2)
    cos, sin = _DIRECTIONS[:, np.where(widths >= heights, widths * heights, np.inf).argmin()]
    return np.column_stack([xy[:, 0] * cos + xy[:, 1] * sin, xy[:, 1] * cos - xy[:, 0] * sin])


@kernel
def _widths(xy: Array, cosines: Array, sines: Array) -> Array:
    """Of the drawing, measured along each direction."""
    low, high = np.empty(len(sines)), np.empty(len(sines))
    for turn in range(len(sines)):
        low[turn], high[turn] = np.inf, -np.inf
    for node in range(len(xy)):
        x, y = xy[node, 0], xy[node, 1]
        for turn in range(len(sines)):
            along, least, most = x * cosines[turn] + y * sines[turn], low[turn], high[turn]
            low[turn], high[turn] = along if along < least else least, along if along > most else most
    for turn in range(len(sines)):
        high[turn] -= low[turn]
    return high


def pack(xy: Array, sizes: Array, gap: float | Array, closely: bool = False) -> Array:
    """Move runs of ``sizes`` nodes, the largest first, so that their boxes are apart. Centred on the origin.

    ``gap`` is the room that a node needs, or that each one needs. Packed ``closely``, the boxes have narrow margins,
    and small ones fill the holes that large ones leave.
    """
    if not len(xy):
        return xy
    starts = np.cumsum(sizes) - sizes
    halves = np.broadcast_to(gap, len(xy))[:, None] / 2
    corners = np.minimum.reduceat(xy - halves, starts)
    margins = np.where(sizes > 1, 0.7 if closely else 1.8, 0.3)[:, None] * np.median(gap)
    boxes = np.maximum.reduceat(xy + halves, starts) - corners + margins
    if closely and 1 < len(boxes) <= _MANY_BOXES:
        places = close_places(boxes, sizes)
    else:
        places = _place_boxes(boxes, sizes, _usual_width(boxes))
    xy = xy + np.repeat(places + margins / 2 - corners, sizes, axis=0)
    return np.asarray(xy - [(axis.min() + axis.max()) / 2 for axis in xy.T])


def _usual_width(boxes: Array) -> float:
    if boxes[1:].prod(axis=1).sum() < boxes[0].prod() / 4:
        return float(boxes[:, 0].max())  # a few crumbs look better under a giant than in a strip at its side
    return max(float(boxes[:, 0].max()), math.sqrt(PAGE_SHAPE * boxes.prod(axis=1).sum()))


def _place_boxes(boxes: Array, sizes: Array, page_width: float) -> Array:
    """Fill rows from the tallest box down: first in the room beside the largest component, then below it."""
    main_width, main_height = boxes[0]
    corners = np.zeros_like(boxes)
    order = 1 + np.lexsort((-sizes[1:], -np.round(boxes[1:, 1], 1)))
    first_lone = np.count_nonzero(sizes > 1)  # isolated nodes start a row of their own
    left, x, y, row_height = main_width, main_width, 0.0, 0.0
    for box, (width, height) in zip(order.tolist(), boxes[order].tolist(), strict=True):
        if x + width > page_width or (box == first_lone and x > left):
            x, y, row_height = left, y + row_height, 0.0
        if left and (x + width > page_width or (y and y + height > main_height)):
            left, x, y, row_height = 0.0, 0.0, max(main_height, y + row_height), 0.0
        corners[box] = x, y
        x, row_height = x + width, max(row_height, height)
    return corners
