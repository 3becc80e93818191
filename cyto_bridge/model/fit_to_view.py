"""Fitting a layout to a network that is already on screen, in Desktop or Web."""

from __future__ import annotations

import numpy as np

from ...layouts import Layout
from ...layouts.layout import clear_gap
from ...networks import Network
from ...runtime.arrays import Array
from ...runtime.errors import counted, log
from ...scene.bounds import frame_of


def needs_more_nodes(layout: Layout, network: Network) -> bool:
    """Whether some node is drawn twice, as on a cloned axis."""
    nodes = layout.scene.marks.nodes
    return layout.network.node_count > network.node_count or len(np.unique(nodes)) < len(nodes)


def with_all_placed(layout: Layout, count: int) -> Array:
    """The first ``count`` nodes' positions. Those that the layout leaves out stand in rows beneath it."""
    xy = layout.xy[:count].copy()
    missing = np.flatnonzero(~layout.placed[:count])
    if len(missing):
        (left, _), (right, bottom) = frame_of(layout.scene).bounds
        across = max(10, int((right - left) / clear_gap()))
        rows, places = np.divmod(np.arange(len(missing)), across)
        xy[missing] = np.column_stack([places, rows + 1]) * clear_gap() + (left, bottom)
        log.info(
            "%s beneath the drawing.",
            counted(len(missing), "node that it leaves out is", "nodes that it leaves out are"),
        )
    return xy


def centred_on(xy: Array, old: Array) -> Array:
    """Move positions so that their box has the middle that the old ones had."""
    return np.asarray(xy + (old.min(axis=0) + old.max(axis=0) - xy.min(axis=0) - xy.max(axis=0)) / 2)
