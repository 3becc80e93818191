"""The ziggurat plot. Every distance follows from the labels' sizes and from the paths of the links.

The axis is y = 0. The top shell ends at x = 0, and the lower shells follow to the right. ``side`` is -1 above the
axis and 1 below it, and a height is a distance from the axis.
"""

from __future__ import annotations

import numpy as np
from scipy.optimize import isotonic_regression

from ...networks import Network
from ...runtime.arrays import Array
from ..layout import Layout
from .options import ZigguratOptions
from .parts.box_canvas import FONT, GAP, LINE, PAD, BoxCanvas
from .parts.boxes import PAGE_SHAPE, draw_boxes, link_strokes
from .parts.links import DIVE, HOOK, SIDEWAYS, STRAIGHT, SWEEP, Shape, curves_between, reach
from .parts.outsiders import place_outsiders, settle_outsiders
from .parts.tails import BETWEEN, Branches

SIDES = (-1, 1)

_PADDING = np.array([[-PAD], [PAD]])
_CLEARANCE = FONT  # between a box and the links that pass it
_CHANNEL = 2.5 * FONT  # the least room for links between two columns of boxes


def draw_ziggurat(network: Network, options: ZigguratOptions) -> Layout:
    def arrange(canvas: BoxCanvas) -> None:
        _Ziggurat(canvas, options).arrange()

    return draw_boxes(network, options, arrange, link_strokes)


class _Ziggurat:
    def __init__(self, canvas: BoxCanvas, options: ZigguratOptions) -> None:
        species, core = canvas.species, canvas.species.core
        self.canvas, self.options, self.branches = canvas, options, Branches(canvas)
        self.shell_of = np.where(core.outsiders, 0, core.kshell)
        self.top = core.top_shell
        self.shells = [k for k in np.unique(self.shell_of)[::-1].tolist() if 1 < k < self.top]
        # The lower shells swap sides, so that their links to the top shell need not cross the axis.
        self.side_of = (2 * species.sides - 1) * np.where(self.shell_of == self.top, 1, -1)
        self.runs = {
            (k, side): species.ranked((self.shell_of == k) & (self.side_of == side), options.order)
            for k in (self.top, *self.shells)
            for side in SIDES
        }
        sources, targets = species.network.sources, species.network.targets
        downward = self.shell_of[sources] >= self.shell_of[targets]
        self.upper, self.lower = np.where(downward, [sources, targets], [targets, sources])
        self.is_proper = (sources != targets) & ~core.outsiders[sources]
        self.frames: dict[int, Array] = {}

    def arrange(self) -> None:
        if self.top:
            self._place(spare=0.0)
            width, height = np.ptp(self.canvas.bounds(), axis=0)
            if width < PAGE_SHAPE * height:  # a tall plot can afford wider bars and gentler slopes
                self._place((PAGE_SHAPE * height - width) / (len(self.shells) + 2))
            self._link_shells()
            self._link_branches()
            self._name_shells()
        if self.canvas.species.core.outsiders.any():
            self._add_outsiders()

    def _place(self, spare: float) -> None:
        self._place_bars(spare)
        x, columns = PAD + 2 * _CHANNEL + spare / 2, {}
        for k in self.shells:
            left = x + _CHANNEL + spare
            right = self._size_steps(k, left)
            branch_x = right + PAD + _CHANNEL + 0.12 * max(self._overflow(k, side) for side in SIDES)
            ends = {side: self._branches_end(k, side, right, branch_x) for side in SIDES}
            columns[k], x = (branch_x, ends), max(ends.values())
        for side in SIDES:
            floor = float(side * self.frames[self.top][(side + 1) // 2, 1]) + GAP
            fan = np.zeros((0, 4, 2))  # the links from the bars to the shells placed so far
            for k in reversed(self.shells):
                if len(self.runs[k, side]):
                    branch_x, ends = columns[k]
                    floor = max(floor + GAP, reach(fan, side, ends[side]) + _CLEARANCE)
                    self._stack_steps(k, side, floor, branch_x)
                    fan = np.concatenate([fan, self._fan(k, side)])
            self._place_bar_branches(side, fan)
        for k in self.shells:
            self.frames[k] = self.canvas.bounds(np.flatnonzero(self.shell_of == k)) + _PADDING

    def _place_bars(self, spare: float) -> None:
        """Two rows of one length face each other across a gap that suits their links."""
        canvas, rows = self.canvas, [self.runs[self.top, side] for side in SIDES]
        cells = [canvas.room(row, standing=True) for row in rows]
        least_pitch = 2.6 * FONT if max(map(len, rows)) < 15 else 0
        span = max(max(cell[0] + GAP, least_pitch) * len(row) for cell, row in zip(cells, rows, strict=True))
        span += min(spare, 0.6 * span)
        title = canvas.heading_length(f"{self.top}-shell")
        half_gap = max(title / 2, 2 * FONT + span * (0.08 if self.shells else 0.11))
        for side, row, (width, height) in zip(SIDES, rows, cells, strict=True):
            pitch, ranks = span / len(row), np.arange(len(row))
            heights = max(height, 1.5 * LINE) + (1.5 * LINE + 0.03 * span) * (1 - (ranks + 1) / len(row))
            x = (ranks + 0.5) * pitch - span
            canvas.put(row, x, side * (half_gap + heights / 2), min(pitch - GAP, 1.8 * width), heights)
        frame = canvas.bounds(np.concatenate(rows)) + _PADDING
        frame[0, 0] -= 1.3 * canvas.heading_size
        self.frames[self.top] = frame

    def _size_steps(self, k: int, left: float) -> float:
        """Steps narrow towards the axis, which bares a corner of each for its links. Return their right end."""
        canvas, runs = self.canvas, [run for side in SIDES if len(run := self.runs[k, side])]
        most = max(map(len, runs))
        taper = min(12.0 * (most - 1), 70 + 3.5 * most)
        cells = [canvas.room(run) for run in runs]
        width = max(max(cell[0] for cell in cells) + taper, canvas.heading_length(f"{k}-shell") - 2 * PAD, 3.5 * FONT)
        for run, cell in zip(runs, cells, strict=True):
            lost = min(taper, 20.0 * (len(run) - 1)) * np.linspace(0, 1, len(run))
            canvas.put(run, left + width / 2 + lost / 6, 0, width - lost, cell[1])
        return left + width

    def _hosts(self, k: int, side: int) -> list[int]:
        return [node for node in self.runs[k, side].tolist() if node in self.branches.of_host]

    def _overflow(self, k: int, side: int) -> float:
        return sum(self.branches.of_host[host].size[1] + BETWEEN for host in self._hosts(k, side))

    def _branches_end(self, k: int, side: int, right: float, branch_x: float) -> float:
        return max(
            (branch_x + self.branches.of_host[host].size[0] for host in self._hosts(k, side)), default=right + PAD
        )

    def _stack_steps(self, k: int, side: int, floor: float, branch_x: float) -> None:
        """The first node is the outermost step. Each branch is as near its step's height as the others allow."""
        canvas, inward_first = self.canvas, self.runs[k, side][::-1]
        thickness = canvas.sizes[inward_first[0], 1]
        canvas.xy[inward_first, 1] = side * (floor + thickness / 2 + (thickness + GAP) * np.arange(len(inward_first)))
        if hosts := self._hosts(k, side)[::-1]:
            heights = np.array([self.branches.of_host[host].size[1] for host in hosts])
            packed = np.cumsum(heights + BETWEEN) - (heights + BETWEEN)
            wished = side * canvas.xy[hosts, 1] - heights / 2
            starts = packed + np.maximum(isotonic_regression(wished - packed).x, floor)
            for host, start in zip(hosts, starts, strict=True):
                self.branches.place(host, branch_x, start, 1, side)

    def _place_bar_branches(self, side: int, fan: Array) -> None:
        """The first bar's branch, the fat tail, lies to its left. The rest stand over their bars, clear of the fan."""
        canvas, frame = self.canvas, self.frames[self.top]
        taken: list[tuple[float, float]] = []  # the right end and the outer edge of each branch
        for host in self._hosts(self.top, side):
            branch, x = self.branches.of_host[host], canvas.xy[host, 0]
            width, height = branch.size
            if host == self.runs[self.top, side][0]:
                x = right = frame[0, 0] - _CHANNEL - 0.12 * height * (not branch.is_one_tail)
                floor = max(GAP, side * canvas.xy[host, 1] - height / 2)
            else:
                if branch.is_one_tail:
                    right = x = x + min(width, canvas.sizes[host, 0]) / 2
                else:
                    right, x = x, x - 1.5 * FONT
                beneath = [outer + BETWEEN for end, outer in taken if end + GAP > x - width]
                floor = max(side * frame[(side + 1) // 2, 1] + PAD, reach(fan, side, right) + _CLEARANCE, *beneath)
            self.branches.place(host, x, floor, -1, side)
            if branch.is_one_tail and host != self.runs[self.top, side][0]:
                self.branches.inlets[branch.nodes] = canvas.xy[host, 0], side * floor
            taken.append((right, floor + height))

    def _curves(self, starts: Array, ends: Array, shape: Shape) -> Array:
        return curves_between(starts, ends, shape if self.options.links == "spline" else STRAIGHT)

    def _fan(self, k: int, side: int) -> Array:
        """Link the bars' outer ends to the left ends of one ziggurat's steps."""
        chosen = (self.shell_of[self.upper] == self.top) & (self.shell_of[self.lower] == k)
        edges = np.flatnonzero(chosen & (self.side_of[self.lower] == side))
        bars, steps = self.upper[edges], self.lower[edges]
        curves = self._curves(self.canvas.point(bars, 0, side), self.canvas.point(steps, -1, 0), SWEEP)
        self.canvas.link(edges, bars, curves)
        return curves

    def _link_shells(self) -> None:
        """The links that cross the axis."""
        high, low = self.shell_of[self.upper], self.shell_of[self.lower]
        steps = self.is_proper & (low > 1) & (high < self.top)
        for chosen, start, end, shape in (
            (self.is_proper & (low == self.top), 0.0, 0.0, STRAIGHT),
            (steps & (high == low), -1.0, -1.0, STRAIGHT),
            (steps & (high > low), 1.0, -1.0, DIVE),
        ):
            edges = np.flatnonzero(chosen)
            upper, lower = self.upper[edges], self.lower[edges]
            starts = self.canvas.point(upper, start, -self.side_of[upper])
            ends = self.canvas.point(lower, end, -self.side_of[lower])
            self.canvas.link(edges, upper, self._curves(starts, ends, shape))

    def _link_branches(self) -> None:
        canvas, branches = self.canvas, self.branches
        edges = np.flatnonzero(self.is_proper & branches.members[self.lower])
        upper, lower = self.upper[edges], self.lower[edges]
        parents, children = np.where(branches.parents[lower] == upper, [upper, lower], [lower, upper])
        ends, firsts = branches.inlets[children], [self.runs[self.top, side][0] for side in SIDES]
        from_bar = (self.shell_of[parents] == self.top) & ~np.isin(parents, firsts)
        sideways = self._curves(canvas.point(parents, np.sign(ends[:, 0] - canvas.xy[parents, 0]), 0), ends, SIDEWAYS)
        # Even among straight links this one must bend, or it would run behind the boxes that it passes.
        hooks = curves_between(canvas.point(parents, 0, self.side_of[parents]), ends, HOOK)
        canvas.link(edges, parents, np.where(from_bar[:, None, None], hooks, sideways))

    def _name_shells(self) -> None:
        canvas, lift = self.canvas, 0.8 * self.canvas.heading_size
        for k, frame in self.frames.items():
            if self.options.frames:
                canvas.frame(frame)
            if k == self.top:
                canvas.heading(frame[0, 0] + lift, 0, f"{k}-shell", turned=True)
            else:
                y = frame[0, 1] - lift if len(self.runs[k, -1]) else frame[1, 1] + lift
                canvas.heading(frame[:, 0].mean(), y, f"{k}-shell")

    def _add_outsiders(self) -> None:
        """They go at the bottom left, as high as the rest leaves room for."""
        canvas = self.canvas
        inside, bounds = np.flatnonzero(self.shell_of > 0), canvas.bounds()
        bounds[0, 0] = min([bounds[0, 0], *(frame[0, 0] for frame in self.frames.values())])
        width = np.ptp(bounds[:, 0]) * (0.4 if self.shells else 1)
        size = place_outsiders(canvas, max(width, 45 * FONT, 3 * FONT * len(canvas.xy) ** 0.5))
        right = bounds[0, 0] + size[0] + _CLEARANCE
        above = inside[canvas.point(inside, -1, 0)[:, 0] < right + PAD]
        links = canvas.curves[self.is_proper]
        rightward = np.where((links[:, 0, 0] <= links[:, 3, 0])[:, None, None], links, links[:, ::-1])
        top = max(canvas.bounds(above)[1, 1] + PAD + 1.5 * canvas.heading_size, reach(rightward, 1, right)) + _CLEARANCE
        settle_outsiders(canvas, np.array([bounds[0, 0], max(top, bounds[1, 1] - size[1])]), size, self.options.frames)
