"""Keeping a scene's own text readable at its final size: it is enlarged, and thinned out where it then collides.

``scale`` is in points per pixel of the scene.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...runtime.arrays import Array
from ...scene.bounds import box_around, outline
from ...scene.primitives import Guide, Marks, Scene, Text, label_of
from ...scene.style.options import LEAST_POINTS, Style
from ...scene.text import text_width

_SMALL_TYPE = 0.85  # of the names' size, for ticks and keys
_SNUG = 0.9  # text may touch other text by a little of its box, which is blank


def small_points(style: Style, points: float) -> float:
    """The least size for ticks and keys. Without a wish of the user's, that is the least that can be read."""
    return max(LEAST_POINTS, _SMALL_TYPE * points) if style.width or style.font_size else LEAST_POINTS


def resized_guides(scene: Scene, scale: float, points: float) -> tuple[Guide, ...]:
    """Text with a pivot grows together, so that titles stay larger than ticks. Other text has less room to grow."""
    sizes = [guide.size * scale for guide in scene.guides if isinstance(guide, Text) and guide.pivot]
    growth = max(1.0, small_points(scene.style, points) / min(sizes, default=np.inf))
    largest = 1.2 * points if scene.style.width or scene.style.font_size else np.inf
    if sizes and min(sizes) * growth > largest:
        growth = points / min(sizes)

    def resized(text: Text) -> Text:
        size = max(min(text.size * (growth if text.pivot else 1), largest / scale), LEAST_POINTS / scale)
        pivot = np.array(text.pivot or text.at)
        at = pivot + (text.at - pivot) * (growth if text.pivot else 1)
        return text if size == text.size and growth == 1 else replace(text, at=tuple(at.tolist()), size=size)

    return tuple(resized(guide) if isinstance(guide, Text) else guide for guide in scene.guides)


def thinned_guides(before: tuple[Guide, ...], after: tuple[Guide, ...]) -> tuple[tuple[Guide, ...], list[Text]]:
    """The guides without the enlarged text that would cover larger text, and that text."""
    texts = {n: guide for n, guide in enumerate(after) if isinstance(guide, Text)}
    if all(text.size <= getattr(before[n], "size", 0) for n, text in texts.items()):
        return after, []
    order = sorted(texts, key=lambda n: (not texts[n].bold, -getattr(before[n], "size", 0)))
    free = _free(np.array([box_around(outline(texts[n])) for n in order]))
    dropped = {n for n, is_free in zip(order, free, strict=True) if not is_free}
    return tuple(guide for n, guide in enumerate(after) if n not in dropped), [texts[n] for n in sorted(dropped)]


def resized_labels(scene: Scene, scale: float, points: float) -> tuple[Marks, Array]:
    """The marks with their labels at a readable size, and the marks whose labels then had to go."""
    marks = scene.marks
    labelled = np.flatnonzero(marks.labels != "")
    sizes, is_set = marks.label_sizes.copy(), scene.style.width or scene.style.font_size
    sizes[labelled] = sizes[labelled].clip(LEAST_POINTS / scale, points / scale if is_set else None)
    grown = labelled[sizes[labelled] > marks.label_sizes[labelled]]
    resized = replace(marks, label_sizes=sizes)
    if not len(grown):
        return resized, grown
    # A name that outgrows its box would seem to be its neighbour's. A short number is still clear.
    lengths = np.array([text_width(label) for label in marks.labels[labelled]]) * sizes[labelled]
    fits = lengths <= np.maximum(marks.sizes[labelled].max(axis=1), 2.6 * sizes[labelled])
    boxes = np.array([box_around(outline(label_of(resized, mark, scene.background))) for mark in labelled[fits]])
    fits[fits] = _free(boxes.reshape(-1, 2, 2))
    labels = marks.labels.copy()
    labels[labelled[~fits]] = ""
    return replace(resized, labels=labels), labelled[~fits]


def _free(boxes: Array) -> Array:
    """Which boxes cover none of the free ones before them."""
    centres, halves = boxes.mean(axis=1), np.ptp(boxes, axis=1) / 2
    halves = halves - (1 - _SNUG) * halves.min(axis=1, keepdims=True, initial=np.inf)
    free = np.zeros(len(boxes), bool)
    for number in range(len(boxes)):
        free[number] = not (np.abs(centres[free] - centres[number]) < halves[free] + halves[number]).all(axis=1).any()
    return free
