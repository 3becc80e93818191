"""Going on from an earlier drawing, so that the picture that the user knows stays."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.sparse.csgraph import dijkstra

from ...networks import Adjacency, Network
from ...runtime.arrays import Array
from ...runtime.errors import InputError, counted, log
from ...runtime.spelling import Mention
from ..layout import nearest_distances
from .finish.node_sizes import make_room
from .finish.rescale import approach, dealt_lengths
from .forces.springs import edge_lengths

CURRENT = "current"
# An old edge pulls only when it is this many times as long as others between equally close nodes.
SLACK = 3.0
OLD_ANCHORING, NEW_ANCHORING = 3.0, 0.02

_ROUNDING = 0.995  # of a gap: saved positions have lost some digits


def old_positions(network: Network, source: str) -> Array:
    """Each node's earlier place, NaN for a new node: from a file, or the ``current`` ones of the network."""
    if source.strip().lower() != CURRENT:
        from ..io.start_positions import matched_positions

        return matched_positions(source, network)
    if network.positions is None or not np.isfinite(network.positions).any():
        raise InputError(
            f"{Mention('start_from', 'current')} needs a network that has positions. Give a file of positions instead."
        )
    return network.positions


def continued(
    graph: Adjacency,
    closeness: Array,
    old: Array,
    radii: Array,
    pin: bool,
    draw_new: Callable[[Array], Array],
    seed: int,
) -> Array:
    """New nodes join their neighbours. ``draw_new`` draws the components that have no old node, which go beneath."""
    known, gap = np.isfinite(old.sum(axis=1)), 2 * float(np.median(radii))
    reached = np.isin(graph.components, graph.components[known])
    log.info(
        "Kept the places of %s; %s new.", counted(int(known.sum()), "node"), counted(int((~known).sum()), "is", "are")
    )
    xy = np.where(known[:, None], old, 0.0)
    if not pin and len(spots := np.unique(xy[known], axis=0)) > 1:
        xy *= max(1.0, _ROUNDING * gap / np.median(nearest_distances(spots)))
    if not reached.all():
        fresh, corner = draw_new(~reached), np.array([xy[known, 0].min(), (xy[:, 1] + radii)[known].max()])
        xy[~reached] = fresh - (fresh - radii[~reached, None]).min(axis=0) + corner + (0, 3 * gap)
    _join_neighbours(graph, closeness, xy, known, gap, np.random.default_rng(seed))
    is_set = known | ~reached
    if len(graph.neighbours):
        origin = xy[known].mean(axis=0)  # single precision is too coarse far from the origin
        unit = ((xy - origin) / gap).astype(np.float32)
        lengths = np.maximum(edge_lengths(graph, unit), np.float32(1.1))
        dealt = dealt_lengths(lengths, closeness)
        wanted = np.minimum(lengths, np.where(is_set[graph.owners] & is_set[graph.neighbours], SLACK * dealt, dealt))
        holds = np.where(is_set, 1e6 if pin else OLD_ANCHORING, NEW_ANCHORING)
        shift = (approach(graph, unit, wanted, holds, collide=False) - unit) * gap
        xy = xy + np.where((is_set & pin)[:, None], 0, shift)
    return np.where((known & pin)[:, None], old, make_room(xy, radii * _ROUNDING, known & pin).round(3))


def _join_neighbours(
    graph: Adjacency, closeness: Array, xy: Array, known: Array, gap: float, rng: np.random.Generator
) -> None:
    """Outward from the old nodes, put each new one a little way from the weighted mean of its placed neighbours."""
    hops = dijkstra(graph.matrix(), indices=np.flatnonzero(known), unweighted=True, min_only=True)
    owners = graph.owners
    inward = np.flatnonzero(hops[owners] > hops[graph.neighbours])
    inward = inward[np.argsort(hops[owners[inward]], kind="stable")]
    for slots in np.split(inward, np.flatnonzero(np.diff(hops[owners[inward]])) + 1) if len(inward) else ():
        nodes, which = np.unique(owners[slots], return_inverse=True)
        weights = closeness[slots].astype(np.float64) ** 2
        sums = np.column_stack([np.bincount(which, weights * axis) for axis in xy[graph.neighbours[slots]].T])
        turn = rng.random(len(nodes)) * 2 * np.pi
        xy[nodes] = sums / np.bincount(which, weights)[:, None] + 1.5 * gap * np.column_stack(
            [np.cos(turn), np.sin(turn)]
        )
