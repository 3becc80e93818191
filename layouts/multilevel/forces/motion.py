"""Rounds of movement under all forces, shared among the cores."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from ....networks import Adjacency
from ....runtime.arrays import Array
from ....runtime.parallel.kernels import inlined_kernel, kernel, vector_kernel
from ....runtime.parallel.thread_pool import in_parallel, run_all, threads_for
from .gravity import Pulls, find_centres
from .repulsion import Tree, measure_cells, push_leaves, sort_bodies
from .springs import even_rows, sum_springs

_ROUNDS_PER_SORT = 4
_MOVES_PER_THREAD = 30_000
_WORK_PER_THREAD = 30_000  # in entries of the graph, of which a node counts for twenty


class Nodes(NamedTuple):
    xy: Array
    velocity: Array
    response: Array
    springs: Array  # the force along x and y, and the stiffness
    momentum: np.float32
    agility: np.float32


class State(NamedTuple):
    starts: Array
    neighbours: Array
    weights: Array
    rows: Array  # where the nodes are cut into parts
    tree: Tree
    pulls: Pulls
    nodes: Nodes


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
        nodes = Nodes(self.xy, self.velocity, response, springs, np.float32(momentum), np.float32(agility))
        shares = (len(graph.neighbours) + 20 * graph.size) // _WORK_PER_THREAD
        self._threads = threads_for(shares)
        cuts = 1 if self._threads == 1 else self._threads * min(16, round((shares / self._threads) ** 0.5) + 1)
        self._state = State(graph.starts, graph.neighbours, graph.weights, even_rows(graph, cuts), tree, pulls, nodes)
        self._done = 0

    def run(self, limits: Array) -> None:
        """Move every node once for each limit, by a step no longer than that."""
        state, limits = self._state, limits.astype(np.float32)
        if self._threads == 1:
            _rounds(state, self._done, limits)
        else:
            parts = [partial(_sum_forces, state, part) for part in range(len(state.rows))]
            for number, limit in enumerate(limits, self._done):
                _measure_tree(state, number)
                run_all(parts, self._threads)
                in_parallel(_move, len(self.xy), state, limit, grain=_MOVES_PER_THREAD)
        self._done += len(limits)


@kernel
def _rounds(state: State, done: int, limits: Array) -> None:
    """The rounds of a small level are too short to come back to Python for each."""
    for number, limit in enumerate(limits):
        _measure_tree(state, done + number)
        for part in range(len(state.rows)):
            _sum_forces(state, part)
        _move(state.rows[0], state.rows[-1], state, limit)


@inlined_kernel
def _measure_tree(state: State, number: int) -> None:
    if number % _ROUNDS_PER_SORT == 0:
        sort_bodies(state.tree, state.nodes.xy)
    measure_cells(state.tree, state.nodes.xy)


@inlined_kernel
def _sum_forces(state: State, part: int) -> None:
    """Each part has some of the springs and some of the repulsion, but for the last and least, which has the pulls."""
    starts, neighbours, weights, rows, tree, pulls, nodes = state
    cuts, leaves = len(rows) - 1, tree.tiers[1]
    if part == cuts:
        find_centres(pulls, nodes.xy, nodes.response)
    else:
        sum_springs(rows[part], rows[part + 1], starts, neighbours, weights, nodes.xy, nodes.springs)
        push_leaves(leaves * part // cuts, leaves * (part + 1) // cuts, tree)


@vector_kernel
def _move(first: int, stop: int, state: State, limit: float) -> None:
    tree, pulls = state.tree, state.pulls
    xy, velocity, response, springs, momentum, agility = state.nodes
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
