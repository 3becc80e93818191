"""Packing the components' boxes without holes, in the shape that comes out largest on a page."""

from __future__ import annotations

import math
from bisect import bisect_left

import numpy as np

from ....runtime.arrays import Array

_SHAPE = 1.2  # width over height; near a square, since the longer side decides how large the nodes come out
_WIDTHS = np.geomspace(0.9, 1.7, 16)  # over the side of a square of the boxes' area
# Small components with less than this share of the largest one's area go beneath it, not in a strip at its side.
_FEW = 0.04
_SLACK = 0.1  # pixels; boxes that differ by rounding share a row


def close_places(boxes: Array, sizes: Array) -> Array:
    """The top left corner of each box. The first is the largest component's, and isolated nodes come last."""
    areas, widest = boxes.prod(axis=1), boxes[:, 0].max()
    if areas[1:].sum() < _FEW * areas[0]:
        return _filled(boxes, sizes, widest)

    def page_needed(corners: Array) -> float:
        width, height = (corners + boxes).max(axis=0)
        return float(max(width / _SHAPE, height) + 0.01 * (width + height))

    widths = np.unique(np.maximum(math.sqrt(areas.sum()) * _WIDTHS, widest))
    return min((_filled(boxes, sizes, width) for width in widths.tolist()), key=page_needed)


def _filled(boxes: Array, sizes: Array, page_width: float) -> Array:
    """A free space takes the tallest box that fits. That leaves one space beside the box, and one beneath."""
    (widths, heights), corners = boxes.T.tolist(), np.zeros_like(boxes)
    order = 1 + np.lexsort((-sizes[1:], -boxes[1:, 1]))
    spaces = [(0.0, heights[0], page_width, math.inf), (widths[0], 0.0, page_width - widths[0], heights[0])]
    for waiting in (order[sizes[order] > 1].tolist(), order[sizes[order] == 1].tolist()):
        had_boxes = bool(waiting)
        while waiting:
            x, y, width, height = spaces.pop()
            low_enough = bisect_left(waiting, -height - _SLACK, key=lambda box: -heights[box])
            place = next((i for i in range(low_enough, len(waiting)) if widths[waiting[i]] <= width + _SLACK), None)
            if place is not None:
                box = waiting.pop(place)
                corners[box] = x, y
                spaces.append((x, y + heights[box], width, height - heights[box]))
                spaces.append((x + widths[box], y, width - widths[box], heights[box]))
        if had_boxes:
            spaces.pop()  # isolated nodes start a row of their own
    return corners
