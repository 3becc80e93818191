"""Placing names beside marks, so that no name covers another name or another named mark."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..runtime.arrays import Array

# In order of preference: right, left, above, below, then the corners.
_DIRECTIONS = np.array([(1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)], np.float64)
_DISTANCES = (0.15, 0.9, 1.8, 2.8, 4.0)  # from the mark's edge, in label heights
_COST_OF_DISTANCE = 1.0  # in marks covered, per label height


@dataclass(frozen=True)
class Callout:
    """Where a mark's name goes. One that is not beside its mark needs a leader line."""

    mark: int
    centre: tuple[float, float]
    needs_leader: bool


def place_callouts(
    xy: Array,
    radii: Array,
    headings: Mapping[int, Array],
    widths: Sequence[float],
    heights: float | Sequence[float],
    bounds: Array,
    words: Array,
) -> Iterator[Callout]:
    """Give each name, in turn, the free place near its mark that hides fewest marks. Skip one that has none.

    ``headings`` holds, for each mark to name, the unit vectors along which its edges leave it.
    All lengths are in one unit. ``bounds`` holds the lowest and the highest corner that a name may reach,
    and ``words`` those corners for each piece of text that is there already.
    """
    marks = list(headings)
    taken_centres, taken_halves = xy[marks], np.repeat(radii[marks, None], 2, axis=1)
    taken_centres = np.vstack([taken_centres, words.mean(axis=1)])
    taken_halves = np.vstack([taken_halves, np.ptp(words, axis=1) / 2])
    distances = np.repeat(_DISTANCES, len(_DIRECTIONS))
    directions = np.tile(_DIRECTIONS, (len(_DISTANCES), 1))
    units = directions / np.hypot(*directions.T)[:, None]
    leaders = np.empty((0, 2))  # points along the leader lines, which names must not cover either
    for mark, width, height in zip(marks, widths, np.broadcast_to(heights, len(marks)), strict=True):
        half = np.array([width, height]) / 2
        centres = xy[mark] + units * (radii[mark] + distances * height)[:, None] + directions * half
        free = ~_overlaps(centres, half, taken_centres, taken_halves).any(axis=1)
        free &= ~_overlaps(centres, half, leaders, np.zeros(2)).any(axis=1)
        paths = xy[mark] + np.linspace(0.1, 1, 10)[:, None, None] * (centres - xy[mark])
        crossing = _overlaps(paths.reshape(-1, 2), np.zeros(2), taken_centres[len(marks) :], taken_halves[len(marks) :])
        free &= ~crossing.any(axis=1).reshape(paths.shape[:2]).any(axis=0)
        free &= ((centres - half >= bounds[0]) & (centres + half <= bounds[1])).all(axis=1)
        if not free.any():
            continue
        near = np.flatnonzero((np.abs(xy - xy[mark]) < 2 * half + 5 * height + 2 * radii[mark]).all(axis=1))
        hidden = _overlaps(centres, half, xy[near], radii[near, None]).sum(axis=1)
        hidden = hidden / (1 + np.median(hidden) / 4)  # where every place hides many, a near one is best
        on_edges = np.maximum(units @ headings[mark].T, 0) ** 8
        others = [other for other in marks if other != mark]
        unclear = _overlaps(centres, half + 0.5 * height, xy[others], radii[others, None]).sum(axis=1) > 0
        cost = hidden + _COST_OF_DISTANCE * distances + 2 * unclear + 0.5 * on_edges.max(axis=1, initial=0)
        best = np.where(free, cost, np.inf).argmin()
        taken_centres, taken_halves = (
            np.vstack([taken_centres, centres[best]]),
            np.vstack([taken_halves, half]),
        )
        leaders = np.vstack([leaders, paths[:, best]])
        yield Callout(
            mark, (centres[best, 0], centres[best, 1]), bool(distances[best] > _DISTANCES[0] or unclear[best])
        )


def _overlaps(centres: Array, half: Array, other_centres: Array, other_halves: Array) -> Array:
    return np.asarray((np.abs(centres[:, None] - other_centres) < half + other_halves).all(axis=2))
