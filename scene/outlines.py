"""A soft, named outline round each group of marks."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ..runtime.arrays import Array
from .bounds import DEFAULT_INCHES, box_around, mark_size, outline
from .colours import blended, hex_colours, ink_on, rgba
from .contours import Contours, area
from .group_names import Name, place_names
from .primitives import Guide, Line, Point, Scene, Text

NAME_POINTS = 7.0

_TINT, _RIM, _LETTERS = 0.13, 0.7, 0.7  # how much of a group's colour each has
_ROOM_FOR_NAMES = 1.15  # names and margins make a picture about this much wider than its marks
_LEAST_SIZE = 0.45  # of a name, in marks: a picture of a few marks is drawn small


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
    return (*area_guides(scene, curves, colours), *name_guides(scene, names, curves, colours))


def group_curves(scene: Scene, groups: Sequence[Array], *, whole: bool) -> list[list[Array]]:
    """Each group's closed curves, largest first."""
    margin = max(0.5 * mark_size(scene), float(np.ptp(scene.marks.xy, axis=0).max()) / 170)
    contours = Contours(scene.marks.xy, _radii(scene), margin)
    return [(contours.around_all if whole else contours.around_most)(marks) for marks in groups]


def area_guides(scene: Scene, curves: Sequence[Sequence[Array]], colours: Sequence[str]) -> list[Line]:
    """Small areas lie on large ones, and all rims on all areas, so that none is hidden where they overlap."""
    parts = [(curve, colour) for own, colour in zip(curves, colours, strict=True) for curve in own]
    parts.sort(key=lambda part: -area(part[0]))
    areas, rims, width = [], [], name_size(scene) / 11
    for curve, colour in parts:
        tint = _mixed(colour, scene.background, _TINT)
        areas.append(Line(as_points(curve), tint, 0.0, closed=True, fill=tint))
        rims.append(Line(as_points(curve), _mixed(colour, scene.background, _RIM), width, closed=True))
    return areas + rims


def name_guides(
    scene: Scene, names: Sequence[str], curves: Sequence[Sequence[Array]], colours: Sequence[str]
) -> list[Guide]:
    """Each name beside its group's largest curve, or further off with a leader line. Earlier names choose first."""
    size = name_size(scene)
    words = np.array([box_around(outline(guide)) for guide in scene.guides if isinstance(guide, Text)])
    placed = place_names(names, curves, scene.marks.xy, _radii(scene), words.reshape(-1, 2, 2), size)
    guides: list[Guide] = []
    for name, colour in zip(placed, colours, strict=True):
        if name is not None:
            guides += _written(name, size, _mixed(colour, ink_on(scene.background), _LETTERS))
    return guides


def name_size(scene: Scene) -> float:
    """The size in the scene's pixels that comes to the wanted points in the final picture."""
    extent = (np.ptp(scene.marks.xy, axis=0) + 2 * mark_size(scene)) * _ROOM_FOR_NAMES
    points = scene.style.font_size or NAME_POINTS
    if scene.style.inches:
        return float(extent[0] / scene.style.inches / 72 * points)
    size = extent.max() / (scene.inches or DEFAULT_INCHES) / 72 * points
    return float(max(size, _LEAST_SIZE * mark_size(scene) * points / NAME_POINTS))


def as_points(xy: Array) -> tuple[Point, ...]:
    return tuple((x, y) for x, y in np.round(xy, 2).tolist())


def _written(name: Name, size: float, colour: str) -> list[Guide]:
    centre, pivot, target = as_points(np.array([name.centre, name.pivot, name.target]))
    text = Text(centre, name.text, size, colour, bold=True, pivot=pivot)
    return [Line((target, pivot), colour, size / 14), text] if name.needs_leader else [text]


def _radii(scene: Scene) -> Array:
    """Of the circles that hold the marks."""
    sizes = scene.marks.sizes
    return np.where(scene.marks.shapes == "ellipse", sizes.max(axis=1), np.hypot(*sizes.T)) / 2


def _mixed(colour: str, other: str, share: float) -> str:
    return str(hex_colours(blended(rgba(colour), other, share))[0])
