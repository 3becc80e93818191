"""Fitting a layout to a network that is already on screen, in Desktop or Web."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...layouts import Layout, Strategy
from ...layouts.layout import clear_gap
from ...networks import Network
from ...runtime.arrays import Array
from ...runtime.errors import counted, log
from ...runtime.spelling import Mention
from ...scene.bounds import frame_of

GIANT = 6  # times the median size


def takes_node_size(strategy: Strategy, options: dict[str, Any]) -> bool:
    given = {name.replace("-", "_") for name in (*options, *strategy.presets)}
    return "node_size" not in given and any(option.name == "node_size" for option in strategy.options)


def usual_node_size(sizes: Array) -> float:
    """The largest node on screen, but for the odd giant, such as a group, which would blow the drawing up."""
    return float(sizes[sizes <= min(GIANT * np.median(sizes), 10_000)].max(initial=1.0))


def size_for_spacing(sizes: Array) -> float:
    """The usual size, with a warning about the nodes that exceed it."""
    size = usual_node_size(sizes)
    if giants := int((sizes > size).sum()):
        log.warning(f"No room was made for %s; {Mention('node_size')} would.", counted(giants, "very large node"))
    return size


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
