"""Changes to a scene that make up for how Desktop and Web draw and fit a view."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from ...runtime.arrays import Array
from ...scene.bounds import box_around, outline
from ...scene.colours import blended, hex_colours, rgba
from ...scene.primitives import Guide, Scale, Scene, label_of
from ...scene.text import text_width

# From this many nodes and edges on, Desktop draws in low detail, which has no transparency.
LOW_DETAIL = 8000
BLANK = "\u200b"  # a space without width; Web would trim any other

_PALEST, _DARKEST = 0.16, 0.3
_MOST_NAMES = 1000  # more cannot be read in a fitted view, whatever their size


def with_pale_edges(scene: Scene) -> Scene:
    """Fade a large network's straight edges by their colour, so that however many cross, the nodes stand out."""
    strokes = scene.strokes
    if len(scene.marks) + len(strokes) < LOW_DETAIL or scene.style.edge_opacity is not None:
        return scene
    opacity = strokes.colours[:, 3] / 255
    # An edge that is more than half opaque in such a crowd is meant to stand out.
    strength = np.where(opacity > 0.5, opacity, np.clip(opacity, _PALEST, _DARKEST)) * (opacity > 0)
    strokes = replace(strokes, colours=blended(strokes.colours, scene.background, strength))

    def paled(scale: Scale) -> Scale:
        values, colours = zip(*scale.stops, strict=True)
        pale = hex_colours(blended(rgba(colours), scene.background, float(np.median(strength))))
        return replace(scale, stops=tuple(zip(values, pale, strict=True)))

    scales = tuple(paled(scale) if scale.channel == "edge_colour" else scale for scale in scene.scales)
    return replace(scene, strokes=strokes, scales=scales)


def with_larger_names(scene: Scene, names: Array) -> Scene:
    """Names beneath their nodes grow, up to a node's height, for as long as none covers another name or node."""
    marks = scene.marks
    named = np.flatnonzero((names != "") & (marks.labels == ""))
    if not len(named) or len(marks) > _MOST_NAMES:
        return scene
    letters = np.array([(text_width(name), 1.0) for name in names[named]])
    for size in range(int(np.median(marks.sizes[:, 1])), int(marks.label_sizes[named].max()), -1):
        halves = letters * size / 2
        centres = marks.xy[named] + (marks.sizes[named] / 2 + halves) * (0, 1)
        owners = np.concatenate([named, np.arange(len(marks))])
        centres, halves = np.vstack([centres, marks.xy]), np.vstack([halves, marks.sizes / 2])
        first, second = KDTree(centres).query_pairs(2 * halves.max(), np.inf, output_type="ndarray").T
        touch = (np.abs(centres[first] - centres[second]) < halves[first] + halves[second]).all(axis=1)
        if not (touch & (first < len(named)) & (owners[first] != owners[second])).any():
            sizes = marks.label_sizes.copy()
            sizes[named] = size
            return replace(scene, marks=replace(marks, label_sizes=sizes))
    return scene


def with_corner_labels(scene: Scene, guides: Sequence[Guide]) -> tuple[Scene, list[Guide]]:
    """Web fits a view to nodes and labels alone, so two nodes get a blank label, in opposite corners of the guides.

    Nodes without a label are taken if there are any. Otherwise their own labels are returned as further guides.
    """
    marks = scene.marks
    if not guides or len(marks) < 2:
        return scene, []
    is_named = np.isin(np.arange(len(marks)), scene.callouts)
    chosen = np.lexsort((marks.label_angles != 0, is_named, marks.labels != ""))[:2]
    displaced: list[Guide] = [label_of(marks, mark, scene.background) for mark in chosen if marks.labels[mark]]
    labels, offsets = marks.labels.copy(), marks.label_offsets.copy()
    labels[chosen], offsets[chosen] = BLANK, box_around(np.vstack([*map(outline, guides)])) - marks.xy[chosen]
    callouts = tuple(mark for mark in scene.callouts if mark not in chosen)
    return replace(scene, marks=replace(marks, labels=labels, label_offsets=offsets), callouts=callouts), displaced
