"""Where axes, nodes and curves lie. Angles grow clockwise on screen, and the first axis points up."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ...runtime.arrays import Array
from ...scene.primitives import Anchor, Guide, Line, Point, Text
from .coordinates import Axis

INNER_RADIUS = 60.0
AXIS_LENGTH = 400.0
# 1 would make an edge between equal radii a circular arc. A little less keeps the sectors' outlines apart.
BULGE = 0.8

_CLONE_ANGLE = math.radians(36)
_TICK_LENGTH = 5.0
_LETTER_WIDTH = 0.62  # in font sizes


@dataclass(frozen=True, eq=False)
class Routes:
    """For each edge, the copy of the axis at each end (0 is the earlier, going clockwise), and the angle turned."""

    source_copies: Array
    target_copies: Array
    sweeps: Array


def copy_angles(axes: list[Axis]) -> Array:
    """The angles of each axis's two copies, which are one if it is not cloned."""
    pitch = 2 * math.pi / len(axes)
    halves = np.array([min(_CLONE_ANGLE, pitch / 3) / 2 * axis.cloned for axis in axes])
    return np.asarray((np.arange(len(axes)) * pitch - math.pi / 2)[:, None] + np.outer(halves, [-1, 1]))


def radius_at(shares: Array) -> Array:
    return INNER_RADIUS + AXIS_LENGTH * shares


def points_at(radii: Array, angles: Array) -> Array:
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles)])


def route(angles: Array, source_axes: Array, target_axes: Array, runs_forward: Array) -> Routes:
    """Send each edge the short way round, between the copies that face each other.

    Within an axis, an edge runs clockwise from its source if ``runs_forward``, and else from its target.
    """
    count = len(angles)
    steps = (target_axes - source_axes) % count
    within = steps == 0
    # Between opposite axes both ways are as short: all such edges take the same one, from the earlier axis.
    clockwise = np.where(
        within, runs_forward, np.where(2 * steps == count, source_axes < target_axes, 2 * steps < count)
    )
    source_copies = (clockwise ^ within).astype(np.int64)
    turn = angles[target_axes, 1 - source_copies] - angles[source_axes, source_copies]
    return Routes(source_copies, 1 - source_copies, np.where(clockwise, turn % (2 * math.pi), -(-turn % (2 * math.pi))))


def curves_between(starts: Array, ends: Array, sweeps: Array, bulges: Array | float) -> Array:
    """Cubic curves that leave and meet the axes at right angles."""
    reach = (4 / 3 * np.tan(sweeps / 4) * bulges)[:, None] * np.array([-1, 1])
    return np.stack([starts, starts + reach * starts[:, ::-1], ends - reach * ends[:, ::-1], ends], axis=1)


def axis_guides(axes: list[Axis], counts: Array, ink: str, font: float, clearance: float) -> Iterator[Guide]:
    """Each axis's lines, ticks and title. ``clearance`` keeps text off the marks."""
    several = len({axis.quantity for axis in axes}) > 1
    for axis, angles, count in zip(axes, copy_angles(axes).tolist(), counts.tolist(), strict=True):
        for angle in dict.fromkeys(angles):
            for start, stop in axis.spans:
                ends = (radius_at(np.array([start, stop])) + np.array([-3, 3])).tolist()
                yield Line((_point(ends[0], angle), _point(ends[1], angle)), ink, 1.6)
        yield from _ticks(axis, angles[0], ink, font * 0.8, clearance)
        middle = sum(angles) / 2
        end = INNER_RADIUS + AXIS_LENGTH * axis.spans[-1][1] + clearance
        (x, y), pivot = _point(end + 1.8 * font, middle), _point(end, middle)
        lines = [f"{count:,} node{'s' * (count != 1)}", *([axis.quantity] if several else [])]
        top = y + (math.sin(middle) - 1) * font * 0.7 * len(lines) + math.sin(middle) * font * 0.5
        anchor = _anchor(math.cos(middle))
        if anchor != "middle" and math.sin(middle) > 0.3:  # beneath its end, a title takes less of a page's width
            pivot = _point(end - clearance, max(angles, key=math.sin))
            x, top = pivot[0], pivot[1] + 2.1 * font
        title = axis.title if len(axis.title) < 48 else axis.title[:46] + "…"
        yield Text((x, top), title, font, ink, anchor, bold=True, pivot=pivot)
        for number, line in enumerate(lines, 1):
            yield Text((x, top + 1.25 * font * number), line, font * 0.8, ink, anchor, pivot=pivot)


def half_width(guides: Iterable[Guide]) -> float:
    """About how far a plot and its titles reach to either side of its centre."""
    shares = {"start": 1, "middle": 0.5, "end": 1}
    texts = (guide for guide in guides if isinstance(guide, Text))
    reaches = (
        abs(text.at[0]) + shares[text.anchor] * 1.1 * _LETTER_WIDTH * text.size * len(text.text) for text in texts
    )
    return max([INNER_RADIUS + AXIS_LENGTH, *reaches])


def _ticks(axis: Axis, angle: float, ink: str, font: float, clearance: float) -> Iterator[Guide]:
    """From the end inward, label the ticks that have room, on the axis's anticlockwise side."""
    side = np.array([math.sin(angle), -math.cos(angle)])
    last_radius = last_room = math.inf
    for share, text in sorted(axis.ticks, reverse=True):
        radius = INNER_RADIUS + AXIS_LENGTH * share
        half = np.array([_LETTER_WIDTH * len(text) / 2, 0.6]) * font
        room = float(np.min(half / np.maximum(np.abs(side[::-1]), 1e-9)))
        if last_radius < math.inf and last_radius - radius < 1.25 * (room + last_room):
            continue
        last_radius, last_room = radius, room
        foot = np.array(_point(radius, angle))
        yield Line((tuple(foot.tolist()), tuple((foot + side * _TICK_LENGTH * 1.6).tolist())), ink, 0.9)
        pivot = foot + side * max(clearance, 2 * _TICK_LENGTH)
        x, y = (pivot + side * (np.abs(side) @ half)).tolist()
        yield Text((x, y), text, font, ink, pivot=tuple(pivot.tolist()))


def _point(radius: float, angle: float) -> Point:
    return round(radius * math.cos(angle), 3), round(radius * math.sin(angle), 3)


def _anchor(rightward: float) -> Anchor:
    return "start" if rightward > 0.4 else "end" if rightward < -0.4 else "middle"
