"""Cutting, moving and joining scenes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np

from ..runtime.arrays import Array
from .primitives import NODE_SIZE, Guide, Legend, Line, Marks, Point, Ring, Scale, Scene, Strokes

Items = TypeVar("Items", Marks, Strokes)


def only_marks(scene: Scene, kept: Array) -> Scene:
    """Keep the marks where ``kept`` is true, and the strokes between them."""
    number = np.cumsum(kept) - 1
    strokes = _rows(scene.strokes, kept[scene.strokes.source_marks] & kept[scene.strokes.target_marks])
    return replace(
        scene,
        marks=_rows(scene.marks, kept),
        strokes=replace(strokes, source_marks=number[strokes.source_marks], target_marks=number[strokes.target_marks]),
        callouts=tuple(int(number[mark]) for mark in scene.callouts if kept[mark]),
        promised=int(kept[list(scene.callouts[: scene.promised])].sum()),
    )


def only_strokes(strokes: Strokes, kept: Array) -> Strokes:
    return strokes if kept.all() else _rows(strokes, kept)


def with_marks_scaled(scene: Scene, factor: float) -> Scene:
    """Resize all marks alike, and with them what explains their sizes."""

    def legend(item: Legend) -> Legend:
        swatches = (
            replace(own, size=own.size and own.size * factor, border_width=own.border_width * factor)
            for own in item.swatches
        )
        return item if item.channel.startswith("edge") else replace(item, swatches=tuple(swatches))

    def scale(item: Scale) -> Scale:
        if item.channel not in ("node_radius", "node_border_width"):
            return item
        return replace(item, stops=tuple((value, look * factor) for value, look in item.stops))

    marks = replace(scene.marks, sizes=scene.marks.sizes * factor, border_widths=scene.marks.border_widths * factor)
    return replace(
        scene, marks=marks, legends=tuple(map(legend, scene.legends)), scales=tuple(map(scale, scene.scales))
    )


def without_overlaps(scene: Scene) -> Scene:
    """Where a column gave the sizes and no room was left for them, shrink them all: at most until none has grown."""
    marks = scene.marks
    if len(marks) < 2 or not any(scale.channel == "node_radius" for scale in scene.scales):
        return scene
    from scipy.spatial import KDTree

    radii = marks.sizes.max(axis=1) / 2
    distances, nearest = KDTree(marks.xy).query(marks.xy, k=range(2, min(len(marks), 7) + 1))
    factor = max(float((distances / (radii[:, None] + radii[nearest])).min()), NODE_SIZE / 2 / radii.max())
    return with_marks_scaled(scene, factor) if factor < 1 else scene


def moved(scene: Scene, offset: Array) -> Scene:
    curves = scene.strokes.curves
    return replace(
        scene,
        marks=replace(scene.marks, xy=scene.marks.xy + offset),
        strokes=replace(scene.strokes, curves=None if curves is None else curves + offset),
        guides=moved_guides(scene.guides, offset),
    )


def moved_guides(guides: Sequence[Guide], offset: Array) -> tuple[Guide, ...]:
    def shifted(point: Point) -> Point:
        return point[0] + float(offset[0]), point[1] + float(offset[1])

    def guide(item: Guide) -> Guide:
        if isinstance(item, Line):
            return replace(item, points=tuple(map(shifted, item.points)))
        if isinstance(item, Ring):
            return replace(item, centre=shifted(item.centre))
        return replace(item, at=shifted(item.at), pivot=item.pivot and shifted(item.pivot))

    return tuple(map(guide, guides))


def overlaid(scenes: Sequence[Scene]) -> Scene:
    """All the scenes of one network in one, on the background of the first."""
    firsts = np.cumsum([0, *(len(scene.marks) for scene in scenes)]).tolist()
    pairs = list(zip(scenes, firsts, strict=False))
    strokes = [
        replace(s.strokes, source_marks=s.strokes.source_marks + first, target_marks=s.strokes.target_marks + first)
        for s, first in pairs
    ]
    return replace(
        scenes[0],
        marks=joined([scene.marks for scene in scenes]),
        strokes=joined(strokes),
        guides=tuple(guide for scene in scenes for guide in scene.guides),
        legends=tuple(dict.fromkeys(legend for scene in scenes for legend in scene.legends)),
        scales=tuple(dict.fromkeys(scale for scene in scenes for scale in scene.scales)),
        callouts=(
            *(mark + first for scene, first in pairs for mark in scene.callouts[: scene.promised]),
            *(mark + first for scene, first in pairs for mark in scene.callouts[scene.promised :]),
        ),
        promised=sum(scene.promised for scene in scenes),
    )


def _array_names(items: Marks | Strokes) -> list[str]:
    return [field.name for field in fields(items) if isinstance(getattr(items, field.name), np.ndarray)]


def _rows(items: Items, kept: Array) -> Items:
    return replace(items, **{name: getattr(items, name)[kept] for name in _array_names(items)})


def joined(parts: list[Items]) -> Items:
    """Marks, or strokes, one after the other."""
    arrays: dict[str, Any] = {
        name: np.concatenate([getattr(part, name) for part in parts]) for name in _array_names(parts[0])
    }
    return replace(parts[0], **arrays)
