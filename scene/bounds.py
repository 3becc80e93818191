"""How far a scene reaches, once its legends and keys are set around it."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..runtime.arrays import Array
from .curves import points_along
from .keys import key_guides
from .legends import legend_column
from .primitives import NODE_SIZE, Guide, Line, Ring, Scene
from .text import BOLD, text_width

DEFAULT_INCHES = 8.0
NAME_POINTS = 7.0
MARGIN_POINTS = 3.0  # round a picture of a given width
LARGEST_MARK_POINTS = 16.0  # a few nodes are drawn small, not blown up to fill the page
TALLEST = 1.2  # times its width, where a picture's height is free

_LEGEND_POINTS = 9.0
_FEW_SHADES = 11  # in a ramp; Cytoscape needs an annotation for each
_WIDEST_PAGE = 20.0  # inches; the legends of a larger picture grow with it


@dataclass(frozen=True, eq=False)
class Frame:
    """The lowest and highest corner of all that a scene holds, with a margin; and its legends and keys as guides."""

    bounds: Array
    notes: tuple[Guide, ...]


def frame_of(scene: Scene) -> Frame:
    marks, strokes = scene.marks, scene.strokes
    points = [marks.xy - marks.sizes / 2, marks.xy + marks.sizes / 2, *map(outline, scene.guides)]
    if strokes.curves is not None and len(strokes):
        ends_and_middles = np.linspace(0, 1, 2 * (strokes.curves.shape[1] // 3) + 1)  # near enough to their reach
        points.append(points_along(strokes.curves, ends_and_middles).reshape(-1, 2))
    beside = marks.label_offsets.any(axis=1)
    points.append(marks.xy[beside] + 1.5 * marks.label_offsets[beside])
    bounds = box_around(np.vstack(points) if len(marks) or scene.guides else np.zeros((1, 2)))
    whole = np.ptp(bounds, axis=0)
    whole[1] += key_guides(scene.keys, (0, 0), max(whole[0], 1.0), scene.background)[1][1]
    inches = scene.inches or DEFAULT_INCHES
    font = float(whole.max() / min(inches, _WIDEST_PAGE) * _LEGEND_POINTS / 72)
    notes = legend_column(scene, (float(bounds[1, 0]) + font, float(bounds[0, 1])), font, _FEW_SHADES)
    bounds = box_around(np.vstack([bounds, *map(outline, notes)]))
    if scene.keys:
        corner = float(bounds[0, 0]), float(bounds[1, 1]) + scene.keys[0].size
        keys = key_guides(scene.keys, corner, max(float(np.ptp(bounds[:, 0])), 1.0), scene.background)[0]
        bounds, notes = box_around(np.vstack([bounds, *map(outline, keys)])), notes + keys
    reach = (
        2.3 * mark_size(scene) if scene.callouts else 0.6 * min(mark_size(scene), NODE_SIZE if scene.keys else math.inf)
    )
    margin = 0.02 * np.ptp(bounds, axis=0).max() + reach
    return Frame(bounds + np.array([[-margin], [margin]]), tuple(notes))


def box_around(points: Array) -> Array:
    return np.array([[axis.min() for axis in points.T], [axis.max() for axis in points.T]])


def mark_size(scene: Scene) -> float:
    """The size of a typical mark, to which margins and the largest useful scale are tied."""
    return float(np.median(scene.marks.sizes[:1000].max(axis=1))) if len(scene.marks) else NODE_SIZE


def outline(guide: Guide) -> Array:
    """Points that enclose a guide."""
    if isinstance(guide, Line):
        return np.array(guide.points)
    if isinstance(guide, Ring):
        return np.add(guide.centre, [[-guide.radius], [guide.radius]])
    lines = guide.text.split("\n")
    width = max(map(text_width, lines)) * guide.size * (BOLD if guide.bold else 1)
    left = -width * {"start": 0, "middle": 0.5, "end": 1}[guide.anchor]
    corners = np.add.outer([left, left + width], np.array([-0.6j, 0.6j]) * len(lines) * guide.size).ravel()
    corners = corners * np.exp(1j * math.radians(guide.angle))
    return np.add(guide.at, np.column_stack([corners.real, corners.imag]))
