"""Placing names at their marks.

A name stands on or right beside its mark, nearer to it than to any other, and covers no mark or text. Failing that, it
stands further off with a leader line that crosses none. Points are rows of x and y, and a box is a centre and halves.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from ..runtime.arrays import Array
from .text import printable, text_width

LONGEST_NAME = 60
# In font sizes: a name's height, its gap to its own mark, and by how much any other mark must be further away.
HEIGHT, GAP, CLEARER = 1.12, 0.08, 0.22

# Below comes first: that is where a layout leaves room. Then right, left, above, and the slants.
_ANGLES = np.radians([90, 0, 180, 270, 45, 135, 225, 315, 70, 110, 250, 290, 20, 160, 200, 340])
_PREFERENCE = np.array([0.0, 0.0, 0.02, 0.02, *[0.15] * 4, *[0.1] * 8])
_LEADER_ANGLES, _LEADER_LENGTHS = np.radians(np.arange(0, 360, 15)), (0.8, 1.4, 2.2, 3.2, 4.5)
_MOST_LEADERS = 300
_NEAREST_MARKS = 24
_REPAIR_DEPTH = 3


@dataclass(frozen=True)
class Name:
    """Where a mark's name goes. ``leader`` runs from the mark's edge to the name's."""

    mark: int
    text: str
    centre: tuple[float, float]
    half: tuple[float, float]
    leader: tuple[tuple[float, float], tuple[float, float]] | None = None
    is_inside: bool = False


@dataclass(frozen=True, eq=False)
class Surroundings:
    """What names must keep clear of. ``words`` and ``bounds`` are lowest and highest corners.

    ``lines`` are points along the strokes, each of which stands for ``line_step`` of their length.
    """

    xy: Array
    halves: Array
    is_round: Array
    words: Array
    bounds: Array
    lines: Array
    line_step: float


def name_text(name: str) -> str:
    return printable(name, LONGEST_NAME)


def name_halves(texts: list[str], font: float, widening: Array | float = 1.0) -> Array:
    widths = np.array([text_width(text) for text in texts]) * widening + 0.3
    return np.column_stack([widths, np.full(len(texts), HEIGHT)]) * font / 2


def place_names(
    around: Surroundings, marks: Array, texts: list[str], halves: Array, leaders: int, may_cover: bool
) -> list[Name]:
    """Place as many as have room, the first ones first. At most ``leaders`` get a leader line.

    Among very many marks nothing is free, so with ``may_cover`` a name may lie on marks that are not named.
    """
    if not len(marks):
        return []
    placer = _Placer(around, marks, halves, may_cover)
    placer.place_beside()
    lines = placer.place_with_leaders(leaders)
    return [
        Name(
            int(marks[name]),
            texts[name],
            tuple(placer.centres[name].tolist()),
            tuple(halves[name].tolist()),
            lines.get(name),
            bool(placer.inside[name]),
        )
        for name in np.flatnonzero(~np.isnan(placer.centres[:, 0])).tolist()
    ]


class _Placer:
    """``centres`` is NaN for a name that has no place yet, and ``costs`` infinite for a place that it may not take."""

    def __init__(self, around: Surroundings, marks: Array, halves: Array, may_cover: bool) -> None:
        self.around, self.marks, self.halves, self.may_cover = around, marks, halves, may_cover
        self.font, self.tree = 2 * float(halves[0, 1]) / HEIGHT, KDTree(around.xy)
        self.is_named = np.isin(np.arange(len(around.xy)), marks)
        radii = around.halves.max(axis=1)
        largest = np.argsort(-radii, kind="stable")[:_NEAREST_MARKS]
        self.giants = largest[radii[largest] > 1.5 * np.median(radii)]
        room = np.where(around.is_round, 1.0, 0.7)[marks] * around.halves[marks].min(axis=1)
        self.inside = np.hypot(*halves.T) <= room
        self.centres = np.where(self.inside[:, None], around.xy[marks], np.nan)
        self.places = self._places(np.arange(len(marks)), _ANGLES, GAP)
        parts = np.array_split(np.arange(len(marks)), 1 + len(marks) // 500)
        self.costs = np.vstack([self._costs(part) for part in parts]) + self._ink_beneath() + _PREFERENCE

    def place_beside(self) -> None:
        beside = np.flatnonzero(~self.inside).tolist()
        for name in beside if not self.may_cover else ():
            if np.isfinite(self.costs[name, 0]) and not self._blockers(name, self.places[name, :1]).any():
                self.centres[name] = self.places[name, 0]
        for name in beside:
            if np.isnan(self.centres[name, 0]):
                self._settle(name, {name}, 0 if self.may_cover else _REPAIR_DEPTH)
        for name in beside:  # now that all have a place, each takes the best that is free
            self._settle(name, {name}, 0)

    def place_with_leaders(self, count: int) -> dict[int, tuple[tuple[float, float], tuple[float, float]]]:
        around, lines, taken = self.around, {}, np.zeros((0, 2))
        for name in np.flatnonzero(np.isnan(self.centres[:, 0]))[: min(count, _MOST_LEADERS)].tolist():
            mark, half = self.marks[name], self.halves[name]
            places = np.hstack([self._places(np.array([name]), _LEADER_ANGLES, gap) for gap in _LEADER_LENGTHS])[0]
            ends = np.clip(around.xy[mark], places - half, places + half)
            way = (ends - around.xy[mark]) / np.hypot(*(ends - around.xy[mark]).T)[:, None]
            starts = around.xy[mark] + way * around.halves[mark].min()
            paths = starts[:, None] + (ends - starts)[:, None] * np.linspace(0, 1, 16)[:, None]
            free = self._within_bounds(places, half) & ~self._blockers(name, places).any(axis=1)
            free &= ~(np.abs(places[:, None] - taken) < half).all(axis=2).any(axis=1)
            free[free] = self._is_clear(name, places[free], paths[free])
            for best in np.flatnonzero(free)[:1]:
                self.centres[name], taken = places[best], np.vstack([taken, paths[best]])
                lines[name] = tuple(starts[best].tolist()), tuple(ends[best].tolist())
        return lines

    def _places(self, names: Array, angles: Array, gap: float) -> Array:
        """For each name and direction, the centre at which its box is ``gap`` from its mark."""
        marks, way = self.marks[names], np.column_stack([np.cos(angles), np.sin(angles)]).round(9)
        own = self.around.halves[marks, None]
        to_side = 1 / (np.abs(way) / own).max(axis=2, keepdims=True)
        reach = np.where(self.around.is_round[marks, None, None], own, to_side) + gap * self.font
        sliding = np.clip(1.5 * way, -1, 1)
        return np.asarray(self.around.xy[marks, None] + way * reach + sliding * self.halves[names, None])

    def _costs(self, names: Array) -> Array:
        places, halves = self.places[names], self.halves[names, None, None]
        others = self._marks_near(places)
        is_other = others != self.marks[names, None, None]
        own = self.marks[names, None, None]
        unclear = self._gaps(places, halves, others) < self._gaps(places, halves, own).clip(0) + CLEARER * self.font
        unclear |= self._gaps(places, 0, others) <= self._gaps(places, 0, own)
        unclear &= is_other
        allowed = self._within_bounds(places, self.halves[names, None])
        if not self.may_cover:
            return np.where(allowed & ~unclear.any(axis=2), 0.0, np.inf)
        allowed &= ~(unclear & self.is_named[others]).any(axis=2)
        return np.where(allowed, unclear.sum(axis=2) / 4, np.inf)

    def _marks_near(self, points: Array) -> Array:
        nearest = self.tree.query(points, k=range(1, min(self.tree.n, _NEAREST_MARKS) + 1))[1]
        extra = self.marks[:200] if self.may_cover else self.giants
        return np.concatenate([nearest, np.broadcast_to(extra, (*points.shape[:-1], len(extra)))], axis=-1)

    def _gaps(self, centres: Array, halves: Array | float, marks: Array) -> Array:
        """From each box to each of its marks; negative where a round one is covered, and 0 for a square one."""
        around = self.around
        radii = np.where(around.is_round[marks], around.halves[marks].max(axis=-1), 0)
        corners = np.where(around.is_round[marks, None], 0, around.halves[marks])
        apart = (np.abs(centres[..., None, :] - around.xy[marks]) - halves - corners).clip(0)
        return np.asarray(np.hypot(apart[..., 0], apart[..., 1]) - radii)

    def _within_bounds(self, centres: Array, halves: Array) -> Array:
        low, high = self.around.bounds
        free = ((centres - halves >= low) & (centres + halves <= high)).all(axis=-1)
        for low, high in self.around.words:
            free &= ~((centres + halves > low) & (centres - halves < high)).all(axis=-1)
        return np.asarray(free)

    def _ink_beneath(self) -> Array:
        """The length of line under each place, in the name's own widths, but at most 1."""
        if not len(self.around.lines):
            return np.zeros(self.places.shape[:2])
        spots = self.places[:, :, None] + (self.halves[:, None] * [(-0.6, 0), (0, 0), (0.6, 0)])[:, None]
        counts = KDTree(self.around.lines).query_ball_point(spots, 0.6 * self.font, return_length=True).sum(axis=2)
        return np.asarray(np.tanh(counts * self.around.line_step / (8 * self.font)))

    def _blockers(self, name: int, places: Array) -> Array:
        """For each place, the other names that are in the way."""
        reach = self.halves + self.halves[name]
        hit = np.abs(places[:, None, 0] - self.centres[:, 0]) < reach[:, 0]
        hit &= np.abs(places[:, None, 1] - self.centres[:, 1]) < reach[:, 1]
        hit[:, name] = False
        return np.asarray(hit)

    def _settle(self, name: int, moving: set[int], depth: int) -> bool:
        """Take the cheapest free place, or else one whose single blocker can itself go elsewhere."""
        order = np.argsort(self.costs[name], kind="stable")[: np.isfinite(self.costs[name]).sum()]
        places, before = self.places[name, order], self.centres[name].copy()
        blockers = self._blockers(name, places)
        counts = blockers.sum(axis=1)
        for place in places[counts == 0][:1]:
            self.centres[name] = place
            return True
        for place, row in zip(places[counts == 1], blockers[counts == 1], strict=True) if depth else ():
            if (other := int(row.argmax())) not in moving and not self.inside[other]:
                moving.add(other)
                self.centres[name] = place
                if self._settle(other, moving, depth - 1):
                    return True
                self.centres[name] = before
        return False

    def _is_clear(self, name: int, places: Array, paths: Array) -> Array:
        """Whether a name further off covers no mark, and its leader crosses no mark or text."""
        around, mark = self.around, self.marks[name]
        near, passed = self._marks_near(places), self._marks_near(paths)
        covered = self._gaps(places, self.halves[name], near) <= GAP * self.font
        # Marks that already lie on its own, as in a hive's stack, cannot be avoided.
        is_apart = (
            around.halves[passed].max(axis=-1) + around.halves[mark].min()
            < np.hypot(*(around.xy[passed] - around.xy[mark]).T).T
        )
        crossed = (self._gaps(paths, 0, passed) <= GAP * self.font) & is_apart
        if self.may_cover:
            covered, crossed = covered & self.is_named[near], crossed & self.is_named[passed]
        placed = ~np.isnan(self.centres[:, 0])
        on_names = (np.abs(paths[:, :, None] - self.centres[placed]) < self.halves[placed]).all(axis=3).any(axis=(1, 2))
        on_words = ~self._within_bounds(paths, np.zeros(2)).all(axis=1)
        return np.asarray(~(covered.any(axis=1) | crossed.any(axis=(1, 2)) | on_names | on_words))
