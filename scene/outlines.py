"""A soft, named outline round each group of marks."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..runtime.arrays import Array
from .bounds import DEFAULT_INCHES, MARGIN_POINTS, NAME_POINTS, TALLEST, box_around, mark_size, outline
from .colours import blended, hex_colours, ink_on, rgba
from .contours import Contours, area
from .group_names import LINE_HEIGHT, Name, place_names
from .primitives import Guide, Line, Point, Scene, Text
from .style.options import LEAST_POINTS
from .text import using_font

_TINT, _RIM, _LETTERS = 0.13, 0.7, 0.7  # how much of a group's colour each has
_GREY = 0.6  # of the ink, in an outline whose colour would mean nothing
_ROOM_FOR_NAMES = 1.12  # a first guess of how much wider names make a picture
_LEAST_SIZE = 0.45  # of a name, in marks: a picture of a few marks is drawn small
_ROOM_PER_NAME = 1.9  # square inches of picture for each name at full size; with less, the type is smaller


def with_region_guides(scene: Scene) -> Scene:
    """Outline and name the regions of level 0. Where the user's data colours the nodes, plain regions turn grey."""
    if scene.style.node_colour is not None:
        grey = _mixed(ink_on(scene.background), scene.background, _GREY)
        scene = replace(scene, regions=tuple(r if r.note else replace(r, colour=grey) for r in scene.regions))
    shown = [region for region in scene.regions if region.level == 0]
    if not shown:
        return scene
    if (inches := scene.style.inches) and not scene.style.font_size:
        points = NAME_POINTS * inches / (_ROOM_PER_NAME * len(shown)) ** 0.5
        if (points := max(round(2 * points) / 2, LEAST_POINTS)) < NAME_POINTS:
            scene = replace(scene, style=replace(scene.style, font_size=points))
    curves, colours = [list(map(np.array, region.outlines)) for region in shown], [region.colour for region in shown]
    names = name_guides(scene, [(region.name, region.note) for region in shown], curves, colours)
    return replace(scene, guides=(*scene.guides, *area_guides(scene, curves, colours), *names))


def outline_guides(
    scene: Scene, groups: Mapping[str, Array], colours: Sequence[str], *, whole: bool
) -> tuple[Guide, ...]:
    """Tinted areas, then their rims, then leader lines and names. ``groups`` holds indices of the scene's marks.

    If ``whole``, every member lies inside an outline of its group. Otherwise only the dense parts are outlined.
    """
    kept = [(name, np.asarray(marks), colour) for (name, marks), colour in zip(groups.items(), colours, strict=True)]
    kept = [(name, marks, colour) for name, marks, colour in kept if len(marks)]
    if not kept:
        return ()
    names, members, colours = zip(*kept, strict=True)
    curves = group_curves(scene, members, whole=whole)
    return (*area_guides(scene, curves, colours), *name_guides(scene, [(n, "") for n in names], curves, colours))


def group_curves(scene: Scene, groups: Sequence[Array], *, whole: bool, apart: int = 0) -> list[list[Array]]:
    """Each group's closed curves, largest first. Those of the first ``apart`` groups give way to each other."""
    margin = max(0.5 * mark_size(scene), float(np.ptp(scene.marks.xy, axis=0).max()) / 170)
    contours = Contours(scene.marks.xy, _radii(scene), margin)
    if whole:
        return [contours.around_all(marks) for marks in groups]
    taken = np.concatenate([np.zeros(0, int), *groups[:apart]])
    return [
        contours.around_most(marks, np.setdiff1d(taken, marks) if number < apart else taken[:0])
        for number, marks in enumerate(groups)
    ]


def area_guides(scene: Scene, curves: Sequence[Sequence[Array]], colours: Sequence[str]) -> list[Line]:
    """Small areas lie on large ones, and all rims on all areas, so that none is hidden where they overlap."""
    parts = [(curve, colour) for own, colour in zip(curves, colours, strict=True) for curve in own]
    parts.sort(key=lambda part: -area(part[0]))
    areas, rims, width = [], [], _name_size(scene) / 11
    for curve, colour in parts:
        tint = _mixed(colour, scene.background, _TINT)
        areas.append(Line(as_points(curve), tint, 0.0, closed=True, fill=tint))
        rims.append(Line(as_points(curve), _mixed(colour, scene.background, _RIM), width, closed=True))
    return areas + rims


def name_guides(
    scene: Scene, names: Sequence[tuple[str, str]], curves: Sequence[Sequence[Array]], colours: Sequence[str]
) -> list[Guide]:
    """Each name, with its note, beside its group's largest curve, or further off with a leader line.

    Names that stand outside the drawing make the picture wider, and so need larger letters. They are therefore placed
    for letters that are a little too large, and then shrunk.
    """
    with using_font(scene.style.font):
        words = np.array([box_around(outline(guide)) for guide in scene.guides if isinstance(guide, Text)])
        drawn = np.vstack([*(curve for own in curves for curve in own), *map(outline, scene.guides)])

        def needed(placed: Sequence[Name | None]) -> float:
            return _name_size(scene, np.vstack([drawn, *(name.box for name in placed if name)]))

        size = _name_size(scene)
        for _ in range(4):
            placed = place_names(names, curves, scene.marks.xy, _radii(scene), words.reshape(-1, 2, 2), size)
            if needed(placed) <= size or not scene.style.width:
                break
            size = 1.03 * needed(placed)
        for _ in range(3):
            size = needed(placed)
            placed = [name and name.shrunk_to(min(size, name.size)) for name in placed]
    inks = [_mixed(colour, ink_on(scene.background), _LETTERS) for colour in colours]
    return [guide for name, ink in zip(placed, inks, strict=True) if name for guide in _written(name, ink)]


def _name_size(scene: Scene, others: Array | None = None) -> float:
    """The size in the scene's pixels that comes to the wanted points, in a picture of the marks and other points."""
    marks, points = scene.marks, scene.style.font_size or NAME_POINTS
    corners = box_around(np.vstack([marks.xy - marks.sizes / 2, marks.xy + marks.sizes / 2]))
    extent = np.ptp(corners, axis=0) * _ROOM_FOR_NAMES if others is None else np.ptp([*corners, *others], axis=0)
    if scene.style.inches:
        size = max(extent[0], extent[1] / (TALLEST + 0.15)) / (72 * scene.style.inches - 2 * MARGIN_POINTS) * points
    else:
        size = 1.04 * extent.max() / (scene.inches or DEFAULT_INCHES) / 72 * points
    return float(max(1.004 * size, _LEAST_SIZE * mark_size(scene) * points / NAME_POINTS))


def as_points(xy: Array) -> tuple[Point, ...]:
    return tuple((x, y) for x, y in np.round(xy, 2).tolist())


def _written(name: Name, colour: str) -> list[Guide]:
    count, line = name.text.count("\n") + 1, np.array([0, LINE_HEIGHT * name.size / 2])
    centres = name.centre - line * bool(name.note), name.centre + line * count
    above, below, pivot, target = as_points(np.array([*centres, name.pivot, name.target]))
    guides: list[Guide] = [Line((target, pivot), colour, name.size / 14)] if name.needs_leader else []
    guides.append(Text(above, name.text, name.size, colour, bold=True, pivot=pivot))
    return [*guides, Text(below, name.note, name.size, colour, pivot=pivot)] if name.note else guides


def _radii(scene: Scene) -> Array:
    """Of the circles that hold the marks."""
    sizes = scene.marks.sizes
    return np.where(scene.marks.shapes == "ellipse", sizes.max(axis=1), np.hypot(*sizes.T)) / 2


def _mixed(colour: str, other: str, share: float) -> str:
    return str(hex_colours(blended(rgba(colour), other, share))[0])
