"""Moving a settled drawing under the forces of t-SNE, while each node grows into its room."""

from __future__ import annotations

import math
from functools import partial
from itertools import pairwise

import numpy as np

from ....networks import Adjacency
from ....runtime.arrays import Array
from ....runtime.parallel.thread_pool import run_all, threads_for
from ....runtime.progress import report
from ..forces.repulsion import measure_cells, sort_bodies, tree_of
from ..forces.springs import even_rows, fewer_if_large
from .categories import gathered, held_together
from .forces import attract, repel
from .kin import pull_graph
from .room import span

# Tiny networks need few rounds. Those of some hundred nodes gain from many, and can afford them.
_SIZES, _ROUNDS = (100, 400, 1000, 4000), (40, 200, 160, 40)
# The drawing's deviation along an axis at the start, over sqrt(n), in the unit of t-SNE's kernel.
START_SPREAD = 0.37
# Attraction begins at the first of these, and is at the second from half time.
EXAGGERATION = (2.2, 1.1)
STEP, DAMPING, MOMENTUM = 1.0, 0.07, 0.85
# The share of the rounds by which rooms are full-grown, and that from which steps shorten.
GROWN, COOLING = 0.6, 0.75
GIVE = 0.8  # the share of an overlap that one round ends
CONTACT = 0.7  # attraction is gone at this share of the distance at which two rooms touch
# Beyond this many times the radius of an even disc with the drawing's spread, a node comes this share of the way back
# in each round. A hard rim would line nodes up along it.
RIM, RIM_PULL = 1.05, 0.25
ACROSS_CATEGORIES = 0.03
# In the last step, pulls count by this power, and a node goes this share of the way, but at most so many gaps.
LAST_POWER, LAST_SHARE, LAST_REACH = 4, 0.15, 0.5

_WIDEST_MARGIN = 8.0  # gaps; a larger node is left to the final separation, or it would make every leaf near
_WORK_PER_THREAD = 60_000  # in entries of the graph, of which a node counts for forty


def refined(ties: Adjacency, xy: Array, room: Array, categories: Array | None = None) -> Array:
    """New positions, in gaps, at which few nodes still overlap. The weights of ``ties`` say how close their ends are.

    Points are complex numbers here, since NumPy is ten times slower along the long side of two columns.
    """
    xy, count = np.array(xy, np.float32, order="C"), ties.size
    points = xy.view(np.complex64)[:, 0]
    points -= points.mean()
    if categories is not None:
        categories = np.unique(categories, return_inverse=True)[1]
        points[:] = gathered(points, categories)
        points -= points.mean()
    points /= _spread(points)
    pulls = pull_graph(ties, xy)
    if categories is not None:
        pulls.weights[categories[pulls.owners] != categories[pulls.neighbours]] *= ACROSS_CATEGORIES
    points *= START_SPREAD * math.sqrt(2 * count)
    forces, velocity = Forces(pulls, xy), np.zeros_like(points)
    rounds = fewer_if_large(round(np.interp(math.log(count), np.log(_SIZES), _ROUNDS)), count)
    for done in range(rounds):
        report(0.2 + 0.8 * done / rounds)
        time, gap = (done + 1) / rounds, _gap(points)
        grown = room * np.float32(gap * min(1.0, time / GROWN))
        pull, stiffness, push, shift = forces.on_discs(grown, _WIDEST_MARGIN * gap)
        exaggeration = float(np.interp(time, (0, 0.5), EXAGGERATION))
        velocity = MOMENTUM * velocity + (exaggeration * pull + push) * (STEP / (exaggeration * stiffness + DAMPING))
        points += velocity * min(1.0, 0.1 + (1 - time) / (1 - COOLING)) + _at_most(GIVE * shift, grown)
        points -= points.mean()
        if categories is not None and categories.any():
            points[:] = held_together(points, categories)
        points += RIM_PULL * (_at_most(points, RIM * math.sqrt(2) * _spread(points)) - points)
    points /= np.float32(_gap(points))
    # Nodes now stand about equally far from all around them. A last step makes the closest relative the nearest.
    pulls.weights[:] **= LAST_POWER
    pull, stiffness = forces.on_discs(np.full(count, 0.5 / CONTACT, np.float32), 0.0)[:2]
    points += _at_most(LAST_SHARE * pull / (stiffness + np.float32(1e-30)), LAST_REACH)
    return xy


def _spread(points: Array) -> float:
    return math.sqrt(float((np.square(points.real) + np.square(points.imag)).mean()))


def _gap(points: Array) -> float:
    """The length that will become one gap. The drawing is free to grow or shrink: holding its size would shear it."""
    return math.sqrt(8 / len(points)) * _spread(points) / span(len(points))


def _at_most(vectors: Array, length: Array | float) -> Array:
    return np.asarray(vectors * (length / np.maximum(np.abs(vectors), length)))


class Forces:
    """Sums the forces on the nodes at ``xy``, which the caller moves in place."""

    def __init__(self, pulls: Adjacency, xy: Array) -> None:
        self._pulls, self._xy, self._tree = pulls, xy, tree_of(np.ones(len(xy)))
        self._discs, self._pulled, self._pushed = (np.empty((len(xy), width), np.float32) for width in (3, 3, 5))
        shares = (len(pulls.neighbours) + 40 * len(xy)) // _WORK_PER_THREAD
        self._threads = threads_for(shares)
        parts = 1 if self._threads == 1 else self._threads * min(8, shares // self._threads)
        self._rows = even_rows(pulls, parts).tolist()
        self._leaves = (self._tree.tiers[1] * np.arange(parts + 1) // parts).tolist()

    def on_discs(self, radii: Array, widest: float) -> tuple[Array, Array, Array, Array]:
        """For each node: the pull, its stiffness, the push, and the shift that would end its overlaps."""
        tree, pulls, pulled = self._tree, self._pulls, self._pulled
        sort_bodies(tree, self._xy)
        measure_cells(tree, self._xy)
        self._discs[:, 0], self._discs[:, 1], self._discs[:, 2] = *self._xy.T, CONTACT * radii
        pushing = tree, radii[tree.order], np.float32(min(radii.max(), widest)), self._pushed
        pulling = pulls.starts, pulls.neighbours, pulls.weights, self._discs, pulled
        tasks = [partial(repel, first, stop, *pushing) for first, stop in pairwise(self._leaves)]
        tasks += [partial(attract, first, stop, *pulling) for first, stop in pairwise(self._rows)]
        run_all(tasks, self._threads)
        pushed = self._pushed.take(tree.places, axis=0)
        push, shift = pushed[:, :4].view(np.complex64).T
        return pulled[:, :2].view(np.complex64)[:, 0], pulled[:, 2], push / pushed[:, 4].mean(), shift
