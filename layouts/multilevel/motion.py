"""Rounds of movement under all forces, shared among the cores."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...networks import Adjacency
from ...networks.columns import Array
from ...networks.kernels import kernel, thread_count, vector_kernel
from ...networks.stages import finish_part, in_stages, next_part
from .centres import Pulls, find_centres
from .repulsion import Tree, measure_cells, push_leaves, sort_bodies
from .springs import even_rows, sum_springs

_ROUNDS_PER_SORT = 4
_WORK_PER_THREAD = 6_000  # in entries of the graph, of which a node counts for twenty
_MEASURING, _PUSHING, _MOVING = range(3)


class _Nodes(NamedTuple):
    xy: Array
    velocity: Array
    response: Array
    springs: Array  # the force along x and y, and the stiffness
    momentum: np.float32
    agility: np.float32


class Motion:
    """Nodes that move under springs of force ``weight x length squared``, and under a field: repulsion and pulls.

    The field acts on a node in proportion to its ``response``. A step is the force times ``agility`` over the node's
    own stiffness, as in Newton's method, so stiff and slack parts settle together.
    """

    def __init__(
        self, graph: Adjacency, xy: Array, tree: Tree, pulls: Pulls, response: Array, momentum: float, agility: float
    ) -> None:
        self.xy = np.array(xy, np.float32, order="C")
        self.velocity = np.zeros_like(self.xy)
        springs = np.empty((graph.size, 3), np.float32)
        nodes = _Nodes(self.xy, self.velocity, response, springs, np.float32(momentum), np.float32(agility))
        shares = (len(graph.neighbours) + 20 * graph.size) // _WORK_PER_THREAD
        self._threads = max(1, min(thread_count(), shares))
        cuts = 1 if self._threads == 1 else self._threads * min(16, round((shares / self._threads) ** 0.5) + 1)
        self._parts = (2 + cuts, cuts, self._threads)
        self._arguments = (graph.starts, graph.neighbours, graph.weights, even_rows(graph, cuts), tree, pulls, nodes)
        self._done = 0

    def run(self, limits: Array) -> None:
        """Move every node once for each limit, by a step no longer than that."""
        changing = (limits.astype(np.float32), self._done, self._threads)
        in_stages(_rounds, len(limits), self._parts, *self._arguments, *changing, threads=self._threads)
        self._done += len(limits)


@kernel
def _rounds(
    schedule: Array,
    starts: Array,
    neighbours: Array,
    weights: Array,
    rows: Array,
    tree: Tree,
    pulls: Pulls,
    nodes: _Nodes,
    limits: Array,
    done: int,
    threads: int,
) -> None:
    """The tree and the centres are each one thread's work, so the others sum the springs meanwhile."""
    size, leaves, cuts = len(nodes.xy), tree.tiers[1], len(rows) - 1
    while True:
        number, stage, part = next_part(schedule)
        if number < 0:
            return
        if stage == _MEASURING and part == 0:
            if (done + number) % _ROUNDS_PER_SORT == 0:
                sort_bodies(tree, nodes.xy)
            measure_cells(tree, nodes.xy)
        elif stage == _MEASURING and part == 1:
            find_centres(pulls, nodes.xy, nodes.response)
        elif stage == _MEASURING:
            sum_springs(rows[part - 2], rows[part - 1], starts, neighbours, weights, nodes.xy, nodes.springs)
        elif stage == _PUSHING:
            push_leaves(leaves * part // cuts, leaves * (part + 1) // cuts, tree)
        else:
            _move(size * part // threads, size * (part + 1) // threads, tree, pulls, nodes, limits[number])
        finish_part(schedule)


@vector_kernel
def _move(first: int, stop: int, tree: Tree, pulls: Pulls, nodes: _Nodes, limit: float) -> None:
    xy, velocity, response, springs, momentum, agility = nodes
    push, places, modules, targets = tree.push, tree.places, pulls.modules, pulls.targets
    strength, field_stiffness, tiny = pulls.rates[0], pulls.rates[1], np.float32(1e-20)
    for node in range(np.uint64(first), np.uint64(stop)):
        x, y, place, module = xy[node, 0], xy[node, 1], np.uint32(places[node]), np.uint32(modules[node])
        force_x = springs[node, 0] + response[node] * (push[place, 0] + strength * (targets[module, 0] - x))
        force_y = springs[node, 1] + response[node] * (push[place, 1] + strength * (targets[module, 1] - y))
        stiffness = springs[node, 2] + response[node] * field_stiffness + tiny
        force = np.float32(np.sqrt(np.float64(force_x) ** 2 + np.float64(force_y) ** 2)) + tiny
        share = min(agility / stiffness, limit / force)
        velocity[node, 0] = momentum * velocity[node, 0] + share * force_x
        velocity[node, 1] = momentum * velocity[node, 1] + share * force_y
        xy[node, 0], xy[node, 1] = x + velocity[node, 0], y + velocity[node, 1]
