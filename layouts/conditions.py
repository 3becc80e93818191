"""Several conditions of one network on common positions, so that what differs can be seen."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..networks import InputError, Network
from ..networks.columns import Array, cells_of, make_column, object_array
from ..networks.errors import counted, log
from ..networks.union import disjoint_union
from .colours import INK, NEUTRAL, with_opacity
from .composition import moved, overlaid
from .layout import Layout
from .node_link import node_link_scene
from .scene import Line, Text

MOST_CONDITIONS = 16
NAMED_PER_CONDITION = 10


@dataclass(frozen=True, eq=False)
class Conditions:
    """``layouts`` has each condition's own, ``union`` that of them all, and ``figure`` shows them side by side."""

    layouts: dict[str, Layout]
    union: Layout
    figure: Layout


def split_by(network: Network, column: str) -> dict[str, Network]:
    """One network for each value of an edge column, with the nodes that its edges touch."""
    values = object_array("none" if cell is None else str(cell) for cell in cells_of(network.edge_column(column)))
    names = list(dict.fromkeys(values))
    check_count(len(names))
    if unlinked := network.node_count - len(np.union1d(network.sources, network.targets)):
        log.warning("Left out %s without an edge, and so in no condition.", counted(unlinked, "node"))
    parts = {}
    for name in names:
        own = values == name
        touched = np.bincount(
            np.concatenate([network.sources[own], network.targets[own]]), minlength=network.node_count
        )
        parts[name] = replace(network.subnetwork(touched > 0, own), name=name)
    return parts


def check_count(count: int) -> None:
    if not 2 <= count <= MOST_CONDITIONS:
        raise InputError(
            f"Give from 2 to {MOST_CONDITIONS} conditions, as networks or by --split-by; there are {count:,}."
        )


def merged(networks: Mapping[str, Network]) -> Network:
    """Every node once, by name, with every edge. A node's attribute is the first that any condition gives it."""
    apart = disjoint_union(list(networks.values()))
    index: dict[str, int] = {}
    number = np.array([index.setdefault(name, len(index)) for own in networks.values() for name in own.names], np.int32)

    def first_given(column: Array) -> Array:
        given = {
            node: cell
            for node, cell in zip(number[::-1].tolist(), cells_of(column)[::-1], strict=True)
            if cell is not None
        }
        return make_column(given.get(node) for node in range(len(index)))

    columns = {name: first_given(column) for name, column in apart.node_columns.items()}
    weight = next(iter(networks.values())).weight_column
    return Network(
        object_array(index),
        number[apart.sources],
        number[apart.targets],
        apart.directed,
        columns,
        apart.edge_columns,
        weight_column=weight,
    )


def on_common_positions(networks: Mapping[str, Network], union: Layout) -> Conditions:
    """``union`` is a layout of ``merged(networks)``. Each condition keeps its colours, and the whole one's frame."""
    if union.custom_scene or not len(union):
        raise InputError("Conditions need nodes, and a plain layout such as multilevel. For hive plots, use 'panel'.")
    whole, corners = union.scene, np.array([np.nanmin(union.xy, axis=0), np.nanmax(union.xy, axis=0)])
    side = max(float(np.ptp(corners, axis=0).max()), 300.0)
    (left, top), (right, bottom) = (
        corners + np.array([[-0.04], [0.04]]) * side + whole.marks.sizes.max() * np.array([[-1], [1]])
    ).tolist()
    border = Line(((left, top), (right, top), (right, bottom), (left, bottom)), NEUTRAL, side / 900, closed=True)
    across = len(networks) if len(networks) <= 3 else math.ceil(math.sqrt(len(networks)))
    colours = np.zeros((union.network.node_count, 4), np.uint8)
    colours[whole.marks.nodes] = with_opacity(whole.marks.colours, 1.0)
    layouts, scenes, first_node, first_edge = {}, [], 0, 0
    for place, (name, network) in enumerate(networks.items()):
        rows = np.array([union.network.index[node] for node in network.names], int)
        plain = Layout(
            network, union.xy[rows], {key: own[rows] for key, own in union.columns.items()}, settings=union.settings
        )
        scene = replace(node_link_scene(plain, colours[rows]), guides=(border,), legends=whole.legends)
        layouts[name] = replace(plain, custom_scene=scene)
        size = f"{counted(network.node_count, 'node')}, {counted(network.edge_count, 'edge')}"
        headings = (
            Text((left, top - side / 14), name, side / 26, INK, "start", bold=True),
            Text((left, top - side / 36), size, side / 38, INK, "start"),
        )
        scene = replace(
            scene,
            marks=replace(scene.marks, nodes=scene.marks.nodes + first_node),
            strokes=replace(scene.strokes, edges=scene.strokes.edges + first_edge),
            guides=(border, *headings),
            callouts=scene.callouts[: NAMED_PER_CONDITION if network.node_count > 60 else None],
        )
        pitch = np.array([right - left + side / 25, bottom - top + side / 7])
        scenes.append(moved(scene, pitch * (place % across, place // across)))
        first_node, first_edge = first_node + network.node_count, first_edge + network.edge_count

    apart, scene = disjoint_union(list(networks.values())), overlaid(scenes)
    xy = np.full((apart.node_count, 2), np.nan)
    xy[scene.marks.nodes] = scene.marks.xy
    columns = {"condition": np.repeat(object_array(networks), [network.node_count for network in networks.values()])}
    columns |= {key: np.concatenate([own.columns[key] for own in layouts.values()]) for key in union.columns}
    scene = replace(scene, caption="A node has the same place and colour in every condition.", inches=4.0 + 3 * across)
    settings = {**union.settings, "algorithm": f"{len(networks)} conditions on common positions"}
    return Conditions(layouts, union, Layout(apart, xy, columns, scene, settings=settings))
