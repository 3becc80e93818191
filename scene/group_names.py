"""Placing the names of groups: near their outline, clear of it and of each other, over as few marks as can be."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from ..runtime.arrays import Array
from .bounds import box_around
from .text import BOLD, printable, text_width

LONGEST_NAME = 90
LINE_HEIGHT = 1.2  # font sizes

_LINE_WIDTH, _MOST_LINES = 9.0, 3  # a name wider than this, in font sizes, may be broken
_CELLS_PER_SIZE, _MOST_CELLS = 2.5, 400
_BESIDE, _TOUCHING = 0.9, 0.3  # in font sizes; a name further from its outline gets a leader line, or may get one
_TRIED = 150  # of the cheapest places, for the cost of their leader lines

# Costs, in font sizes of distance between a name and its outline.
_OVER_MARKS, _OVER_GROUPS, _BY_OTHER_GROUP, _OUTSIDE, _EXTRA_LINE = 4.0, 40.0, 6.0, 1.0, 0.4
_LEADER_OVER_GROUP, _LEADER_OVER_LEADER, _LEADER_OVER_NAME, _LEFT_OUT = 2.5, 6.0, 100.0, 1000.0


@dataclass(frozen=True, eq=False)
class Name:
    """``target`` is the nearest point of the group's outline, and ``pivot`` the nearest of the name's own box."""

    text: str
    note: str
    size: float
    centre: Array
    half: Array
    target: Array
    needs_leader: bool
    cost: float

    @property
    def pivot(self) -> Array:
        return np.asarray(np.clip(self.target, self.centre - self.half, self.centre + self.half))

    @property
    def box(self) -> Array:
        return np.array([self.centre - self.half, self.centre + self.half])

    def is_near(self, other: Name) -> bool:
        """Whether the two come close, with their leader lines."""
        own, others = (box_around(np.vstack([name.box, name.target])) for name in (self, other))
        return bool((own[0] < others[1] + self.size).all() and (others[0] < own[1] + self.size).all())

    def shrunk_to(self, size: float) -> Name:
        """Its pivot stays where it is, so it covers nothing new."""
        share = size / self.size
        return replace(self, size=size, centre=self.pivot + (self.centre - self.pivot) * share, half=self.half * share)


def place_names(
    names: Sequence[tuple[str, str]],
    outlines: Sequence[Sequence[Array]],
    xy: Array,
    radii: Array,
    words: Array,
    size: float,
) -> list[Name | None]:
    """A place for each name with its note, or ``None`` where there is no room. Earlier names choose first.

    ``outlines`` holds each group's curves, largest first. ``words`` holds the lowest and the highest corner of each
    piece of text that is there already.
    """
    page = _Page(outlines, xy, radii, words, size)
    choices = [page.choices(name, note, group) for group, (name, note) in enumerate(names)]

    def placed_in_turn(groups: Iterable[int], fixed: Mapping[int, Name]) -> dict[int, Name]:
        placed = dict(fixed)
        for group in groups:
            if name := page.best(choices[group], group, [name for other, name in placed.items() if other != group]):
                placed[group] = name
        return placed

    def cost(placed: Mapping[int, Name]) -> float:
        return sum(name.cost for name in placed.values()) + _LEFT_OUT * (len(names) - len(placed))

    placed = placed_in_turn(range(len(names)), {})
    # A name that lost its best place to others may choose before them, if that does more good than harm.
    for group in range(len(names)):
        wish = page.best(choices[group], group, [])
        if wish and (group not in placed or placed[group].cost > wish.cost + _BESIDE):
            rivals = [other for other, name in placed.items() if other != group and name.is_near(wish)]
            others = {other: name for other, name in placed.items() if other != group and other not in rivals}
            placed = min(placed, placed_in_turn([group, *rivals], others), key=cost)
    placed = placed_in_turn(range(len(names)), placed)  # now each knows where all others went
    return [placed.get(group) for group in range(len(names))]


def line_breaks(name: str) -> list[list[str]]:
    """The ways to write a name, on lines of about equal width.

    >>> line_breaks("DNA replication and repair")
    [['DNA replication and repair'], ['DNA replication', 'and repair']]
    """
    words = re.split(r" (?![IVX\d]{1,3}\b)", " ".join(printable(name, LONGEST_NAME).split()))  # "Pol II" stays whole
    ways = [[" ".join(words)]]
    while len(ways) < min(_MOST_LINES, len(words)) and max(map(text_width, ways[-1])) > _LINE_WIDTH:
        cuts = combinations(range(1, len(words)), len(ways))
        splits = ([" ".join(words[a:b]) for a, b in pairwise([0, *cut, len(words)])] for cut in cuts)
        ways.append(min(splits, key=lambda lines: max(map(text_width, lines))))
    return [lines for lines in ways[:-1] if max(map(text_width, lines)) < 1.7 * _LINE_WIDTH] + ways[-1:]


@dataclass(frozen=True, eq=False)
class _Choice:
    """One way to write a name: the places that it could have, cheapest first, with their costs."""

    text: str
    note: str
    half: Array
    centres: Array
    costs: Array


class _Page:
    """The drawing as a grid of cells, indexed by x and then y, with room for names on all sides."""

    def __init__(self, outlines: Sequence[Sequence[Array]], xy: Array, radii: Array, words: Array, size: float) -> None:
        points = np.vstack([xy, *(curve for curves in outlines for curve in curves)])
        self.corners, self.size, self.words = np.array([points.min(axis=0), points.max(axis=0)]), size, words
        border = np.array([22.0, 10.0]) * size
        self.low, extent = self.corners[0] - border, np.ptp(self.corners, axis=0) + 2 * border
        self.cell = max(size / _CELLS_PER_SIZE, extent.max() / _MOST_CELLS)
        self.shape = tuple((extent / self.cell).astype(int) + 2)
        self.outlines = outlines
        self.groups = [self._filled(curves) for curves in outlines]
        self.group_count = np.sum(self.groups, axis=0)
        owners = np.full(self.shape, -1)
        owners[self._cells(xy)] = np.arange(len(xy))
        distances, nearest = ndimage.distance_transform_edt(owners < 0, return_indices=True)
        covering, usual = radii[owners[tuple(nearest)]], float(np.median(radii))
        # A speck may be covered, but hardly a mark that stands out by its size.
        self.marks = (distances * self.cell <= covering + self.cell) * np.where(covering > 1.5 * usual, 50, 1)
        self.over_marks = _OVER_MARKS * max(1.0, 8 * usual / size)

    def choices(self, name: str, note: str, group: int) -> list[_Choice]:
        own, curve = self.groups[group], self.outlines[group][0]
        gaps = ndimage.distance_transform_edt(~self._filled([curve]))
        others = self.group_count > own
        choices = []
        for extra, lines in enumerate(line_breaks(name)):
            width = max(BOLD * max(map(text_width, lines)), text_width(note))
            half = np.array([width + 0.1, LINE_HEIGHT * (len(lines) + bool(note)) + 0.1]) * self.size / 2
            box = 2 * np.ceil(half / self.cell).astype(int) + 1
            gap = ndimage.minimum_filter(gaps, box, mode="nearest") * self.cell / self.size
            cells = np.nonzero((gap < 25) & ~ndimage.maximum_filter(own, box, mode="constant", cval=True))
            centres = self.low + np.column_stack(cells) * self.cell
            beyond = np.maximum(
                np.abs(centres - self.corners.mean(axis=0)) + half - np.ptp(self.corners, axis=0) / 2, 0
            )
            covered = _share(others, box)[cells]
            costs = (
                gap[cells]
                + 0.15 * np.hypot(*(centres - curve.mean(axis=0)).T) / self.size
                + self.over_marks * np.sqrt(_share(self.marks, box)[cells])
                + _OVER_GROUPS * (0.5 * (covered > 1e-4) + covered)
                + _BY_OTHER_GROUP * np.sqrt(_share(others, box + 4)[cells])
                + _OUTSIDE * beyond.sum(axis=1) / self.size
                + _EXTRA_LINE * extra
            )
            order = np.argsort(costs, kind="stable")
            choices.append(_Choice("\n".join(lines), note, half, centres[order], costs[order]))
        return choices

    def best(self, choices: Sequence[_Choice], group: int, others: Sequence[Name]) -> Name | None:
        """The cheapest place that covers no other name and no leader line."""
        boxes = np.vstack([self.words, *(name.box[None] for name in others)])
        boxes = boxes + np.array([[-0.3, -0.15], [0.3, 0.15]]) * self.size
        leaders = np.array([(name.pivot, name.target) for name in others if name.needs_leader]).reshape(-1, 2, 2)
        curve = _with_midpoints(self.outlines[group][0])
        least, best = np.inf, None
        for choice in choices:
            free = self._free(choice, boxes, leaders)
            if not len(free):
                continue
            centres = choice.centres[free]
            apart = np.maximum(np.abs(curve - centres[:, None]) - choice.half, 0)
            gaps = np.hypot(apart[..., 0], apart[..., 1])
            # Along a side of the box, the point nearest its middle.
            targets = curve[(gaps + 0.05 * np.abs(curve - centres[:, None]).sum(axis=2)).argmin(axis=1)]
            pivots = np.clip(targets, centres - choice.half, centres + choice.half)
            costs = choice.costs[free] + self._leader_costs(pivots, targets, group, boxes, leaders)
            if costs.min() < least:
                least, row = costs.min(), costs.argmin()
                gap = np.hypot(*(pivots[row] - targets[row])) / self.size
                far = gap > _BESIDE or (gap > _TOUCHING and self._is_by_another(centres[row], choice.half, gap, group))
                best = Name(
                    choice.text,
                    choice.note,
                    self.size,
                    centres[row],
                    choice.half,
                    targets[row],
                    bool(far),
                    float(least),
                )
        return best

    def _is_by_another(self, centre: Array, half: Array, gap: float, group: int) -> bool:
        """Whether a reader could take the name for that of another group, which is about as near."""
        reach = half + (gap + 0.6) * self.size
        (left, right), (top, bottom) = self._cells(np.array([centre - reach, centre + reach]))
        around = slice(left, right + 1), slice(top, bottom + 1)
        return bool((self.group_count[around] > self.groups[group][around]).any())

    def _free(self, choice: _Choice, boxes: Array, leaders: Array) -> Array:
        taken = np.zeros(self.shape, bool)
        along = _along(leaders[:, 0], leaders[:, 1]).reshape(-1, 1, 2)
        for low, high in np.vstack([boxes, np.repeat(along, 2, axis=1)]):
            (left, right), (top, bottom) = self._cells(np.array([low - choice.half, high + choice.half]))
            taken[left : right + 1, top : bottom + 1] = True
        return np.flatnonzero(~taken[self._cells(choice.centres)])[: 3 * _TRIED : 3]

    def _leader_costs(self, starts: Array, ends: Array, group: int, boxes: Array, leaders: Array) -> Array:
        points = _along(starts, ends)
        cells = self._cells(points.reshape(-1, 2))
        over_groups = (self.group_count[cells] > self.groups[group][cells]).reshape(points.shape[:2]).mean(axis=1)
        over_names = ((points[:, :, None] > boxes[:, 0]) & (points[:, :, None] < boxes[:, 1])).all(axis=3)
        a, b, c, d = (ends @ np.array([1, 1j]) for ends in (starts[:, None], ends[:, None], *leaders.swapaxes(0, 1)))
        crossings = (_side(a, b, c) != _side(a, b, d)) & (_side(c, d, a) != _side(c, d, b))
        return np.asarray(
            _LEADER_OVER_GROUP * over_groups * np.hypot(*(ends - starts).T) / self.size
            + _LEADER_OVER_LEADER * crossings.sum(axis=1)
            + _LEADER_OVER_NAME * np.any(over_names, axis=(1, 2))
        )

    def _cells(self, xy: Array) -> tuple[Array, ...]:
        return tuple(np.clip(np.round((xy - self.low) / self.cell).astype(int), 0, np.subtract(self.shape, 1)).T)

    def _filled(self, curves: Sequence[Array]) -> Array:
        image = Image.new("1", self.shape)
        for curve in curves:
            ImageDraw.Draw(image).polygon(np.column_stack(self._cells(curve)).ravel().tolist(), fill=1, outline=1)
        return np.asarray(image).T


def _share(cells: Array, box: Array) -> Array:
    """For each cell, the mean of the cells in the box around it."""
    return np.asarray(np.maximum(ndimage.uniform_filter(cells.astype(np.float32), box, mode="constant"), 0))


def _along(starts: Array, ends: Array) -> Array:
    return np.asarray(starts[:, None] + np.linspace(0.05, 1, 20)[:, None] * (ends - starts)[:, None])


def _side(start: Array, end: Array, point: Array) -> Array:
    return np.asarray(((point - start) * (end - start).conjugate()).imag > 0)


def _with_midpoints(curve: Array) -> Array:
    return np.vstack([curve, (curve + np.roll(curve, 1, axis=0)) / 2])
