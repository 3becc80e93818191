"""The size at which a picture has room for all the names that were asked for."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...layouts import Layout
from ...runtime.arrays import Array
from ...runtime.errors import counted, examples, log
from ...runtime.spelling import Mention
from ...scene.bounds import NAME_POINTS, TALLEST
from ...scene.primitives import Scene
from ...scene.style.options import LEAST_POINTS
from .arrangement import MOST_NAMES, Arrangement, Space, arranged_at
from .crowds import has_axes

_LARGEST_UNASKED = 24 * 72.0  # points
_WIDEST_INCHES = 100.0
_GROWTH = 1.2
_MM = 25.4


def print_space(scene: Scene, inches: float) -> Space:
    """A plot whose own text sets its size is as tall as it has to be."""
    return Space(72 * inches, math.inf if scene.inches else 72 * inches * (TALLEST + 0.15), True, True)


def with_all_names(scene: Scene, names: Array, space: Space) -> Arrangement:
    """Where the size is left to us, the picture grows until nearly all names stand beside their marks."""
    points = scene.style.font_size or NAME_POINTS
    trials = [arranged_at(scene, names, space, points)]
    extent = np.ptp(trials[0].bounds, axis=0).max() * trials[0].scale
    few = scene.promised if has_axes(scene) or scene.inches else scene.promised // 30
    while trials[-1].left_out or trials[-1].leaders > max(few, len(scene.callouts) - scene.promised):
        extent *= _GROWTH
        if extent > _LARGEST_UNASKED or len(trials) > 4 or scene.promised > MOST_NAMES:
            break
        trials.append(arranged_at(scene, names, replace(space, width=extent, height=extent, caps_marks=False), points))
    return min(trials, key=lambda trial: (len(trial.left_out), max(trial.leaders, few)))


def report_left_out(layout: Layout, arrangement: Arrangement, option: str | None) -> None:
    """Say which names had no room, and at which width they would."""
    if not (names := arrangement.left_out) or (option is None and not layout.style.given):
        return
    inches = _width_for_all(layout, float(np.ptp(arrangement.bounds[:, 0])) * arrangement.scale / 72)
    way_out = f"No width has room for them all; choose fewer with {Mention('labels')}."
    if inches is not None:
        way_out = f"All fit at {Mention('width', f'{inches * _MM:.0f}mm')}."
    log.warning("There was no room for %s: %s. %s", counted(len(names), "name"), examples(names, 8), way_out)


def _width_for_all(layout: Layout, too_narrow: float) -> float | None:
    def fits(inches: float) -> bool:
        scene = replace(layout.scene, style=replace(layout.scene.style, width=f"{inches:f}in"))
        points = layout.style.font_size or LEAST_POINTS
        return not arranged_at(scene, layout.shown_names, print_space(scene, inches), points).left_out

    def whole(inches: float) -> float:
        return min(math.ceil(inches * _MM - 1e-6) / _MM, _WIDEST_INCHES)

    if layout.scene.promised > MOST_NAMES:
        return None
    low, high = too_narrow, whole(max(too_narrow * _GROWTH, 1.0))
    while not fits(high):
        if high >= _WIDEST_INCHES:
            return None
        low, high = high, whole(high * 1.6)
    while high > 1.08 * low and (middle := whole(math.sqrt(low * high))) < high:
        low, high = (low, middle) if fits(middle) else (middle, high)
    return high
