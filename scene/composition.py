"""Cutting, moving and joining scenes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np

from ..runtime.arrays import Array
from .primitives import Guide, Line, Marks, Point, Ring, Scene, Strokes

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
    )


def moved(scene: Scene, offset: Array) -> Scene:
    def shifted(point: Point) -> Point:
        return point[0] + float(offset[0]), point[1] + float(offset[1])

    def guide(item: Guide) -> Guide:
        if isinstance(item, Line):
            return replace(item, points=tuple(map(shifted, item.points)))
        return (
            replace(item, centre=shifted(item.centre)) if isinstance(item, Ring) else replace(item, at=shifted(item.at))
        )

    curves = scene.strokes.curves
    return replace(
        scene,
        marks=replace(scene.marks, xy=scene.marks.xy + offset),
        strokes=replace(scene.strokes, curves=None if curves is None else curves + offset),
        guides=tuple(map(guide, scene.guides)),
    )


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
        callouts=tuple(mark + first for scene, first in pairs for mark in scene.callouts),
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
