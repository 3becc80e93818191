"""Nudging the nodes of a force layout apart, so that the sizes and names that a style asks for have room."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..networks.algorithms.measures import Measures
from ..runtime.arrays import Array
from ..runtime.errors import silenced
from ..scene.bounds import DEFAULT_INCHES, LARGEST_MARK_POINTS, MARGIN_POINTS, NAME_POINTS, TALLEST
from ..scene.style.options import LEAST_POINTS, Style
from ..scene.style.restyle import restyled, with_files_read
from ..scene.text import using_font
from .layout import Layout

MOST_NODES = 3000  # among more, names may lie on the nodes that have none

_NEEDING_ROOM = ("node_radius", "labels", "node_label", "width", "font", "font_size")
# The share of the picture that nodes and names may fill: with ease, and at a pinch.
_EASY, _TIGHT = 0.33, 0.6
_GROWING_ROUNDS, _MOST_ROUNDS = 40, 400


def with_room(layout: Layout, style: Style) -> Layout:
    """Only the options that need room are looked at, so that no other can move a node."""
    needs = Style(**{name: value for name, value in style.given.items() if name in _NEEDING_ROOM})
    if not needs.given or layout.custom_scene or len(layout) < 2:
        return layout
    with silenced():
        needs = with_files_read(needs, layout.network, Style())
        scene = restyled(layout.plain_scene, needs, Measures(layout.network), layout.columns).scene
    xy, radii = scene.marks.xy, scene.marks.sizes.max(axis=1) / 2
    if needs.node_radius is not None:
        xy = _with_room_for_sizes(xy, radii, layout.plain_scene.marks.sizes.max(axis=1) / 2)
    if scene.promised and len(xy) <= MOST_NODES:
        named = np.array(scene.callouts[: scene.promised])
        with using_font(style.font):
            xy = _with_room_for_names(
                xy, radii, named, replace(layout, style=needs).shown_names[scene.marks.nodes[named]], needs
            )
    positions = layout.xy.copy()
    positions[scene.marks.nodes] = xy.round(3)
    return replace(layout, xy=positions)


def _with_room_for_sizes(xy: Array, radii: Array, before: Array) -> Array:
    from .multilevel.finish.node_sizes import make_room

    growth = math.sqrt(np.square(radii).sum() / np.square(before).sum())
    return make_room(xy * max(1.0, growth), 1.1 * radii + 1)


def _with_room_for_names(xy: Array, radii: Array, named: Array, names: Array, style: Style) -> Array:
    """Each node becomes a box that holds its name beneath it. The drawing keeps its width if that can be done."""
    from ..scene.labels import CLEARER, GAP, HEIGHT, name_halves, name_text

    widths, has_name = np.zeros(len(xy)), np.isin(np.arange(len(xy)), named)
    widths[named] = name_halves(list(map(name_text, names)), 1.0)[:, 0]

    def boxes(font: float) -> tuple[Array, Array]:
        """Their halves, and how far their centres lie beneath the nodes'."""
        drops = has_name * (HEIGHT + GAP) * font / 2
        spare = (GAP + CLEARER) * font / 2 + 0.07 * font
        return np.column_stack([np.maximum(radii, widths * font), radii + drops]) + spare, drops

    width, height = np.ptp(xy, axis=0) + 2 * radii.max()
    font, width, height = _font_and_frame(
        float(width), float(height), float(np.median(radii)), lambda f: 4 * boxes(f)[0].prod(axis=1).sum(), style
    )
    halves, drops = boxes(font)
    frame = np.maximum((width, height), 2 * halves.max(axis=0)) / 2
    centres = xy - (xy.min(axis=0) + xy.max(axis=0)) / 2
    centres *= np.minimum(1.0, (frame - np.median(halves, axis=0)) / np.maximum(np.abs(centres).max(axis=0), 1e-9))
    shift = np.column_stack([np.zeros(len(xy)), drops])
    return _pushed_apart(centres + shift, halves, frame) - shift + xy.mean(axis=0)


def _font_and_frame(
    width: float, height: float, radius: float, area_at: Callable[[float], float], style: Style
) -> tuple[float, float, float]:
    """The size of the names in the drawing's pixels, and the width and height that the drawing may take."""
    points = 72 * (style.inches or DEFAULT_INCHES) - 2 * MARGIN_POINTS
    least_width = points * 2 * radius / LARGEST_MARK_POINTS if style.inches else 0.0
    width = max(width, height / TALLEST, least_width)
    scale = 0.98 * min(points / width, LARGEST_MARK_POINTS / (2 * radius))
    fonts = np.linspace(style.font_size or NAME_POINTS, style.font_size or LEAST_POINTS, 5) / scale
    # Wider spacing makes the nodes smaller in the picture, which gives their names more of it.
    for spacing in (1.0, 1.15, 1.3, 1.5):
        frame = spacing * width, spacing * max(height, min(1.15 * height, TALLEST * width), 0.5 * width)
        for font in spacing * fonts:
            if area_at(font) <= _EASY * frame[0] * frame[1]:
                return font, *frame
    frame = 1.3 * width, 1.3 * TALLEST * width
    font = 1.3 * fonts[-1]
    if style.inches and area_at(font) <= _TIGHT * frame[0] * frame[1]:
        return font, frame[0], max(1.3 * height, min(frame[1], area_at(font) / (0.4 * frame[0])))
    frame = width, max(height, width)  # they need a larger picture, in which they will be smaller beside the drawing
    while area_at(font) > max(_EASY * frame[0] * frame[1], 1.5 * area_at(0.0)):
        font *= 0.95
    return font, *frame


def _pushed_apart(centres: Array, halves: Array, frame: Array) -> Array:
    """The boxes grow from nothing, and push each other along the line between them, which keeps their order."""
    from scipy.spatial import KDTree

    count, unit = len(centres), np.median(halves, axis=0)
    reach = 2 * float(np.hypot(*(halves / unit).max(axis=0)))
    centres = centres + 1e-3 * unit * np.random.default_rng(0).standard_normal((count, 2))
    step = np.zeros((count, 2))
    for number in range(_MOST_ROUNDS):
        grown = halves * min(1.0, 0.4 + 0.6 * number / _GROWING_ROUNDS)
        if number % 4 == 0 or not np.any(step):
            first, second = KDTree(centres / unit).query_pairs(reach + 1, output_type="ndarray").T
        apart = centres[first] - centres[second]
        share = (np.abs(apart) / (grown[first] + grown[second])).max(axis=1)
        hit = np.flatnonzero(share < 1)
        if not len(hit) and number >= _GROWING_ROUNDS:
            break
        push = apart[hit] / np.maximum(share[hit], 1e-9)[:, None] * (1.02 - share[hit])[:, None]
        force = np.column_stack(
            [np.bincount(first[hit], axis, count) - np.bincount(second[hit], axis, count) for axis in push.T]
        )
        step = (0.6 * step + 0.4 * force).clip(-unit, unit)
        centres = (centres + step).clip(np.minimum(grown - frame, 0), np.maximum(frame - grown, 0))
    return centres
