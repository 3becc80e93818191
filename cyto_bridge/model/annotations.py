"""Guides as Cytoscape's annotations, which are boxes with a shape or a line of text in them."""

from __future__ import annotations

import math
import uuid
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ...runtime.errors import counted, log
from ...scene.primitives import Guide, Line, Point, Ring, Text
from ...scene.text import printable, text_width

PREFIX = "cytolayout: "
# Desktop takes one request for each. A file has room for more.
MAX_SENT, MAX_STORED = 120, 2000

_NARROWER = 0.88  # Cytoscape's sans-serif font, against the one that we measure
_TICK = 12  # a line shorter than this many times its width shares an annotation with its like
_FEW_CORNERS = 4  # a frame with more is one shape, and not a bar for each side
_JAVA_CLASS = "org.cytoscape.view.presentation.annotations.{}Annotation"
# What a command's arguments are called when Desktop lists the annotation.
_LISTED_AS = {
    **{name: name for name in ("x", "y", "z", "width", "height", "canvas", "customShape", "fillColor")},
    **{name: name for name in ("text", "color", "fontSize", "fontStyle")},
    **{"angle": "rotation", "newName": "name", "type": "shapeType", "opacity": "fillOpacity"},
    **{"borderColor": "edgeColor", "borderThickness": "edgeThickness"},
}


@dataclass(frozen=True)
class Shape:
    """``x`` and ``y`` are the top left corner before the box is turned about its centre. ``path`` is for ``Custom``."""

    kind: str
    x: float
    y: float
    width: float
    height: float
    fill: str | None
    border: str | None = None
    thickness: float = 0.0
    angle: float = 0.0
    path: str = ""


@dataclass(frozen=True)
class Words:
    x: float
    y: float
    text: str
    size: int
    colour: str
    angle: float
    bold: bool


Annotation = Shape | Words


def annotations_of(guides: Iterable[Guide], can_turn: bool, limit: int = MAX_SENT) -> list[Annotation]:
    """Small shapes of one colour become one annotation. Unless ``can_turn``, a slanted line is a thin polygon.

    The first lies in front, as in Cytoscape, where ``z`` is 0 there and grows towards the back.
    """
    frames: list[Annotation] = []
    lines: list[Annotation] = []
    words: list[Words] = []
    polygons: dict[str, list[Sequence[Point]]] = defaultdict(list)
    rims: dict[tuple[str, float], list[Sequence[Point]]] = defaultdict(list)
    for guide in guides:
        if isinstance(guide, Text):
            words += _words(guide)
        elif isinstance(guide, Ring):
            x, y, across = guide.centre[0] - guide.radius, guide.centre[1] - guide.radius, 2 * guide.radius
            lines.append(Shape("Ellipse", x, y, across, across, None, guide.colour, guide.width))
        elif guide.closed and guide.dashed:
            frames.append(_polygon_shape([guide.points], guide.fill, guide.colour, guide.width))
        elif guide.closed and guide.fill:
            polygons[guide.fill].append(guide.points)
            if guide.width and guide.colour != guide.fill:
                rims[guide.colour, guide.width].append(guide.points)
        elif guide.closed and len(guide.points) > _FEW_CORNERS:
            rims[guide.colour, guide.width].append(guide.points)
        else:
            for start, end in pairwise(guide.points + guide.points[:1] * guide.closed):
                if can_turn and math.dist(start, end) > _TICK * guide.width:
                    lines.append(_turned_bar(start, end, guide))
                elif start != end:
                    polygons[guide.colour].append(bar_corners(start, end, guide.width))
    shapes = [*frames, *(_polygon_shape(parts, colour) for colour, parts in polygons.items()), *lines]
    shapes += [_polygon_shape(parts, None, colour, width) for (colour, width), parts in rims.items()]
    every = [*shapes, *sorted(words, key=lambda item: -item.size)]
    if len(every) > limit:
        log.warning("Left out %s, the smallest.", counted(len(every) - limit, "annotation"))
    return every[:limit][::-1]


def bar_corners(start: Point, end: Point, width: float) -> tuple[Point, ...]:
    first, last = complex(*start), complex(*end)
    aside = (last - first) / abs(last - first) * 0.5j * width
    return tuple((corner.real, corner.imag) for corner in (first - aside, last - aside, last + aside, first + aside))


def _turned_bar(start: Point, end: Point, line: Line) -> Shape:
    length, angle = math.dist(start, end), math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
    x, y = (start[0] + end[0] - length) / 2, (start[1] + end[1] - line.width) / 2
    return Shape("Rectangle", x, y, length, line.width, line.colour, angle=angle)


def _polygon_shape(
    polygons: Sequence[Sequence[Point]], fill: str | None, border: str | None = None, thickness: float = 0.0
) -> Shape:
    points = np.concatenate([np.array(polygon) for polygon in polygons])
    (x, y), (width, height) = points.min(axis=0).tolist(), np.ptp(points, axis=0).tolist()
    if len(points) == 4 and all(len(np.unique(axis.round(3))) == 2 for axis in points.T):
        return Shape("Rectangle", x, y, width, height, fill, border, thickness)
    outlines = ("M " + " L ".join(f"{a - x:.2f} {b - y:.2f}" for a, b in polygon) + " Z" for polygon in polygons)
    return Shape("Custom", x, y, width, height, fill, border, thickness, path="NZ " + " ".join(outlines))


def _words(text: Text) -> Iterator[Words]:
    lines, size, turn = text.text.split("\n"), max(1, round(text.size)), np.exp(1j * math.radians(text.angle))
    for number, line in enumerate(lines):
        width, height = text_width(line) * size * _NARROWER * (1.1 if text.bold else 1), 1.2 * size
        along = width * {"start": 0.5, "middle": 0, "end": -0.5}[text.anchor]
        centre = complex(*text.at) + complex(along, (number - (len(lines) - 1) / 2) * height) * turn
        if line.strip():
            corner = float(centre.real - width / 2), float(centre.imag - height / 2)
            yield Words(*corner, printable(line), size, text.colour, text.angle, text.bold)


def command_from_listing(listed: dict[str, Any]) -> dict[str, str]:
    """The arguments that add an annotation again, from what ``annotation list`` says about it."""
    return {name: str(listed[key]) for name, key in _LISTED_AS.items() if key in listed}


def command_of(annotation: Annotation, number: int) -> dict[str, str]:
    """The arguments of Desktop's ``annotation add shape`` or ``annotation add text``, but for the view."""
    arguments: dict[str, Any] = {"x": annotation.x, "y": annotation.y, "z": number, "angle": annotation.angle}
    if isinstance(annotation, Words):
        arguments |= {"text": annotation.text, "fontSize": annotation.size, "color": annotation.colour}
        arguments |= {"fontStyle": "bold" if annotation.bold else "plain", "canvas": "foreground"}
    else:
        arguments |= {"type": annotation.kind, "width": annotation.width, "height": annotation.height}
        arguments |= {"fillColor": annotation.fill, "opacity": 100 if annotation.fill else 0, "canvas": "background"}
        arguments |= {"borderColor": annotation.border, "borderThickness": annotation.thickness}
        arguments |= {"customShape": annotation.path or None}
    return _as_texts({**arguments, "newName": f"{PREFIX}{number + 1}"})


def stored_annotations(guides: Iterable[Guide], can_turn: bool) -> dict[str, list[str]]:
    """The network attribute in which files carry annotations, if there are any."""
    texts = [_stored_text(item, number) for number, item in enumerate(annotations_of(guides, can_turn, MAX_STORED))]
    return {"__Annotations": texts} if texts else {}


def _stored_text(annotation: Annotation, number: int) -> str:
    entry: dict[str, Any] = {"type": _JAVA_CLASS.format("Text" if isinstance(annotation, Words) else "Shape")}
    entry |= {"uuid": uuid.uuid5(uuid.NAMESPACE_OID, f"{number} {annotation}"), "name": f"{PREFIX}{number + 1}"}
    entry |= {"x": annotation.x, "y": annotation.y, "zoom": 1.0, "z": number, "rotation": annotation.angle}
    if isinstance(annotation, Words):
        # The format has no escapes for its two separators, so they give way to signs that look alike.
        entry |= {"canvas": "foreground", "text": annotation.text.translate(str.maketrans("|=", "¦＝"))}
        entry |= {"color": _argb(annotation.colour), "fontFamily": "SansSerif", "fontSize": annotation.size}
        entry |= {"fontStyle": int(annotation.bold)}
    else:
        entry |= {"canvas": "background", "shapeType": annotation.kind.upper(), "customShape": annotation.path or None}
        entry |= {"width": annotation.width, "height": annotation.height, "fillColor": _argb(annotation.fill)}
        entry |= {"fillOpacity": 100.0 if annotation.fill else 0.0, "edgeThickness": annotation.thickness}
        entry |= {
            "edgeColor": _argb(annotation.border or annotation.fill),
            "edgeOpacity": 100.0 * bool(annotation.border),
        }
    return "|".join(f"{key}={value}" for key, value in _as_texts(entry).items())


def _as_texts(values: dict[str, Any]) -> dict[str, str]:
    return {key: f"{v:.3f}" if isinstance(v, float) else str(v) for key, v in values.items() if v is not None}


def _argb(colour: str | None) -> int | None:
    """An opaque colour as Java's signed integer."""
    return None if colour is None else int(colour[1:], 16) - (1 << 24)
