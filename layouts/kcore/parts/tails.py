"""The 1-shell of a ziggurat: the tails and chains of specialists that hang on each node of a higher shell."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import breadth_first_order

from ....runtime.arrays import Array
from .box_canvas import FONT, BoxCanvas

_STEP = 1.6 * FONT  # from a member of a chain to the next
BETWEEN = 6.0  # neighbouring tails and chains
_TAIL_SHAPE = 1.8  # width over height


@dataclass(frozen=True, eq=False)
class Branch:
    """All that hangs on one node, in a block of ``size``. x runs away from that node, and y away from the axis.

    A tail's nodes are the cells of one box, and share the ``inlets`` at which its one link arrives.
    """

    nodes: Array
    xy: Array
    inlets: Array
    size: Array
    is_one_tail: bool


class Branches:
    """Each host's branch, and where the links of the placed ones end."""

    def __init__(self, canvas: BoxCanvas) -> None:
        core, count = canvas.species.core, len(canvas.xy)
        self.canvas = canvas
        self.members = (core.kshell == 1) & ~core.outsiders & (core.top_shell > 1)
        self.parents, self.inlets = np.full(count, -1), np.zeros((count, 2))
        self.of_host: dict[int, Branch] = {}
        self.tails = np.zeros(count, bool)
        if not self.members.any():
            return
        graph = core.network.adjacency
        start = np.flatnonzero(~core.outsiders & ~self.members)[0]
        self.parents = breadth_first_order(graph.matrix(), start)[1]
        self.tails = self.members & (graph.degrees == 1) & ~self.members[np.maximum(self.parents, 0)]
        children = defaultdict(list)
        for node in np.flatnonzero(self.members).tolist():
            children[int(self.parents[node])].append(node)
        self._children = dict(children)
        self.of_host = {host: self._branch(host) for host in children if not self.members[host]}

    def place(self, host: int, x: float, y: float, heading: int, side: int) -> None:
        """Put a branch's near corner at ``x`` and ``side * y``. It grows to the right if ``heading`` is 1."""
        branch, flip = self.of_host[host], np.array([heading, side])
        corner = np.array([x, side * y])
        xy, cells = corner + branch.xy * flip, self.tails[branch.nodes]
        if cells.any():  # they read from left to right and downward, whichever way the branch is turned
            box = (branch.xy[cells] + self.canvas.sizes[branch.nodes[cells]] / 2).max(axis=0)
            xy[cells] = np.minimum(corner, corner + box * flip) + branch.xy[cells]
        self.canvas.xy[branch.nodes], self.inlets[branch.nodes] = xy, corner + branch.inlets * flip

    def _branch(self, host: int) -> Branch:
        own = np.array(self._children[host])
        tail, roots = own[self.tails[own]], own[~self.tails[own]].tolist()
        cells, box = self._cells(tail)
        chain, chain_xy = self._chains(roots, box[1] + BETWEEN if len(tail) else 0.0)
        nodes, xy = np.concatenate([tail, chain]), np.vstack([cells, chain_xy])
        inlets = np.vstack([np.tile((0, box[1] / 2), (len(tail), 1)), chain_xy - self.canvas.sizes[chain] * (0.5, 0)])
        return Branch(nodes, xy, inlets, (xy + self.canvas.sizes[nodes] / 2).max(axis=0), not roots)

    def _cells(self, tail: Array) -> tuple[Array, Array]:
        """The middles of the cells of a merged tail, and the size of its box."""
        if not len(tail):
            return np.zeros((0, 2)), np.zeros(2)
        cell = self.canvas.room(tail)
        rows = math.ceil(len(tail) / max(1, round(math.sqrt(len(tail) * _TAIL_SHAPE * cell[1] / cell[0]))))
        counts = np.diff(-(-np.arange(rows + 1) * len(tail) // rows))
        box = cell * (counts.max(), rows)
        # A row of fewer cells has wider ones, so that the box is whole.
        widths = np.repeat(box[0] / counts, counts)
        places = np.arange(len(tail)) - np.repeat(np.cumsum(counts) - counts, counts)
        self.canvas.sizes[tail] = np.column_stack([widths, np.full(len(tail), cell[1])])
        return np.column_stack([(places + 0.5) * widths, np.repeat(np.arange(rows) + 0.5, counts) * cell[1]]), box

    def _chains(self, roots: list[int], y: float) -> tuple[Array, Array]:
        """Tidy trees: each member is level with the middle of the band that its descendants fill."""
        order = list(roots)
        for node in order:  # grows as it is read, since a chain may be deeper than Python's stack
            order += self._children.get(node, ())
        sizes = self.canvas.sizes
        bands: dict[int, float] = {}
        for node in reversed(order):
            sizes[node] = self.canvas.room(np.array([node]))
            bands[node] = max(sizes[node, 1] + BETWEEN, sum(bands[child] for child in self._children.get(node, ())))
        corners: dict[int, tuple[float, float]] = {}

        def stack(nodes: list[int], x: float, y: float) -> None:
            for node in nodes:
                corners[node] = x, y
                y += bands[node]

        stack(roots, 0.0, y)
        for node in order:
            x, y = corners[node]
            stack(self._children.get(node, []), x + sizes[node, 0] + _STEP + 0.1 * bands[node], y)
        xy = [(corners[n][0] + sizes[n, 0] / 2, corners[n][1] + (bands[n] - BETWEEN) / 2) for n in order]
        return np.array(order, np.int64), np.reshape(xy, (-1, 2))
