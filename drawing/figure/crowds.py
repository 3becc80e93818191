"""Keeping the dots of a large network visible at the picture's final size. ``scale`` is in points per pixel."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...runtime.arrays import Array
from ...scene.composition import with_marks_scaled
from ...scene.primitives import FADED_LAYER, HIGHLIGHT_LAYER, Scene, Text

# Among more marks than these, a name may cover those that have none: one that was asked for, and one that was not.
CROWDED, SMALL_NETWORK = 3000, 1000

_SPECK_POINTS, _HIGHLIGHT_POINTS, _NAMED_POINTS, _NEIGHBOUR_POINTS = 4.5, 5.5, 3.6, 3.0
# Of the width that each dot would have if they were spread evenly: where names need room too, and in a map.
_SHARES_OF_ROOM = (0.2, 0.38)
_SHARE_IN_REGIONS = 0.27  # their outlines show the colours, and their dense middles should stay dots
_HAZE = 0.5  # the strength of the edges behind a crowd


def is_highlighted(scene: Scene) -> Array:
    return np.asarray((scene.marks.layers == HIGHLIGHT_LAYER) & (scene.style.highlight is not None))


def has_axes(scene: Scene) -> bool:
    """Whether the marks stand on axes, where they are meant to lie on each other."""
    return scene.strokes.curves is not None and any(isinstance(guide, Text) and guide.pivot for guide in scene.guides)


def edge_strength(scene: Scene) -> float:
    """In a map of many nodes the edges step back, unless they show a column."""
    shows_column = any(scale.channel.startswith("edge") for scale in scene.scales)
    return 1.0 if has_axes(scene) or scene.keys or shows_column or scene.style.edge_opacity else _HAZE


def with_visible_marks(scene: Scene, scale: float, side: float) -> Scene:
    """Enlarge dots that would be specks, and still more those that a name or a highlight points at."""
    marks = scene.marks
    if not len(marks) or (marks.labels != "").any() or scene.keys:
        return scene
    is_map = len(marks) > SMALL_NETWORK and not has_axes(scene) and scene.promised < len(marks) / 20
    share = _SHARE_IN_REGIONS if is_map and scene.regions else _SHARES_OF_ROOM[is_map]
    growth = min(_SPECK_POINTS / scale, share * side / math.sqrt(len(marks))) / float(marks.sizes.max())
    scene = with_marks_scaled(scene, growth) if growth > 1 else scene
    least = np.zeros(len(marks))
    if scene.style.highlight is not None and scene.style.node_radius is None:
        least[(marks.layers != FADED_LAYER) & (not has_axes(scene))] = _NEIGHBOUR_POINTS
        least[is_highlighted(scene)] = _HIGHLIGHT_POINTS
    elif len(marks) > CROWDED and not any(own.channel == "node_radius" for own in scene.scales):
        least[list(scene.callouts)] = _NAMED_POINTS
    return replace(scene, marks=replace(scene.marks, sizes=np.maximum(scene.marks.sizes, least[:, None] / scale)))
