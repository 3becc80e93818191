"""Very many lines as one image, made at the resolution of whatever the figure is saved to.

matplotlib blends each line into 8-bit pixels, which is slow and turns thousands of faint lines into false colours.
Here their ink is summed exactly and blended once.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from matplotlib.artist import Artist

from ...runtime.arrays import Array
from ...runtime.parallel.kernels import vector_kernel
from ...runtime.parallel.thread_pool import in_parallel

# Even the densest bundle stays a little lighter than the marks that lie on it.
DARKEST = 0.8

_PIXELS_PER_PIECE = 20


class StrokeImage(Artist):
    """``curves`` holds each stroke's two ends, or the points of its joined cubics. ``widths`` are in points."""

    def __init__(self, curves: Array, colours: Array, widths: Array) -> None:
        super().__init__()
        self._curves, self._colours, self._widths = curves, colours, widths

    def draw(self, renderer: Any) -> None:
        if self.axes is None or not self.get_visible():
            return
        zoom, box = renderer.get_image_magnification(), self.axes.bbox
        (left, right), (top, bottom) = self.axes.get_xlim(), self.axes.get_ylim()
        size = np.array([math.ceil(box.width * zoom), math.ceil(box.height * zoom)])
        pixels = ((self._curves - (left, top)) * (size / (right - left, bottom - top))).astype(np.float32)
        widths = (self._widths * renderer.points_to_pixels(zoom)).astype(np.float32)
        image = render_strokes(pixels, self._colours, widths, *size)
        image[:, :, 3] = image[:, :, 3] * np.float32(self.get_alpha() or 1)
        context = renderer.new_gc()
        context.set_clip_rectangle(box)
        renderer.draw_image(context, box.x0, box.y0, image)
        context.restore()


def render_strokes(curves: Array, colours: Array, widths: Array, width: int, height: int) -> Array:
    """An RGBA image of strokes whose points and widths are in pixels."""
    ink = np.empty((len(colours), 4), np.float32)
    ink[:, 3] = -np.log1p(colours[:, 3] / np.float32(-256))
    ink[:, :3] = colours[:, :3] * ink[:, 3:]
    sums, image = np.zeros((height, width, 4), np.float32), np.zeros((height, width, 4), np.uint8)
    in_parallel(_draw_rows, height, np.ascontiguousarray(curves), ink, widths, sums, image, grain=100)
    return image


@vector_kernel
def _draw_rows(first: int, stop: int, curves: Array, ink: Array, widths: Array, sums: Array, image: Array) -> None:
    for stroke in range(len(curves)):
        points = curves[stroke]
        if len(points) == 2:
            _draw_line(
                first, stop, points[0, 0], points[0, 1], points[1, 0], points[1, 1], ink[stroke], widths[stroke], sums
            )
        for start in range(0, len(points) - 3, 3):
            a, b, c, d = points[start], points[start + 1], points[start + 2], points[start + 3]
            span = abs(b[0] - a[0]) + abs(b[1] - a[1]) + abs(d[0] - c[0]) + abs(d[1] - c[1])
            pieces = min(4 + int(span / _PIXELS_PER_PIECE), 40)
            x, y = a[0], a[1]
            for piece in range(1, pieces + 1):
                t = piece / pieces
                s = 1 - t
                next_x: Any = np.float32(s * s * (s * a[0] + 3 * t * b[0]) + t * t * (3 * s * c[0] + t * d[0]))
                next_y: Any = np.float32(s * s * (s * a[1] + 3 * t * b[1]) + t * t * (3 * s * c[1] + t * d[1]))
                _draw_line(first, stop, x, y, next_x, next_y, ink[stroke], widths[stroke], sums)
                x, y = next_x, next_y
    for row in range(first, stop):
        for column in range(sums.shape[1]):
            depth = sums[row, column, 3]
            if depth > 0:
                for channel in range(3):
                    image[row, column, channel] = min(255.0, sums[row, column, channel] / depth + 0.5)
                image[row, column, 3] = 255 * DARKEST * (1 - math.exp(-depth / DARKEST)) + 0.5


@vector_kernel
def _draw_line(
    first: int, stop: int, x0: float, y0: float, x1: float, y1: float, ink: Array, width: float, sums: Array
) -> None:
    """Step along the longer axis, and share each step's ink among the pixels that the line's width covers."""
    if max(y0, y1) + width + 1 < first or min(y0, y1) - width - 1 > stop:
        return
    steep = abs(y1 - y0) > abs(x1 - x0)
    along0, across0, along1, across1 = (y0, x0, y1, x1) if steep else (x0, y0, x1, y1)
    if along0 == along1:
        return
    slope = (across1 - across0) / (along1 - along0)
    thickness = width * math.sqrt(1 + slope * slope)
    half, weight = max(thickness, 1.0) / 2, min(thickness, 1.0)
    low_along, high_along, low_across, high_across = (
        (first, stop, 0, sums.shape[1]) if steep else (0, sums.shape[1], first, stop)
    )
    red, green, blue, depth = ink[0], ink[1], ink[2], ink[3]
    begin, end = math.ceil(min(along0, along1) - 0.5), math.ceil(max(along0, along1) - 0.5)
    if not steep and abs(slope) > 1e-6:  # skip the stretches that lie in other rows
        top, bottom = along0 + (first - half - 2 - across0) / slope, along0 + (stop + half + 2 - across0) / slope
        begin, end = max(begin, math.floor(min(top, bottom))), min(end, math.ceil(max(top, bottom)))
    for along in range(max(begin, low_along), min(end, high_along)):
        middle = across0 + slope * (along + 0.5 - along0)
        for across in range(max(math.floor(middle - half), low_across), min(math.ceil(middle + half), high_across)):
            share = np.float32(weight * (min(across + 1, middle + half) - max(across, middle - half)))
            row, column = (np.uint32(along), np.uint32(across)) if steep else (np.uint32(across), np.uint32(along))
            sums[row, column, 0] += share * red
            sums[row, column, 1] += share * green
            sums[row, column, 2] += share * blue
            sums[row, column, 3] += share * depth
