"""Several conditions of one network on common positions, so that what differs can be seen."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...networks import Network
from ...networks.columns import cells_of, make_column, object_array
from ...networks.union import disjoint_union
from ...runtime.arrays import Array
from ...runtime.errors import InputError, counted, log
from ...runtime.notebook import Displayed
from ...runtime.spelling import Mention
from ...scene.bounds import box_around, frame_of
from ...scene.colours import NEUTRAL, ink_on
from ...scene.composition import moved, overlaid
from ...scene.primitives import Line, Text
from ...scene.style.node_link import node_link_scene
from ...scene.text import printable
from ..layout import Layout

MOST_CONDITIONS = 16
NAMED_PER_CONDITION = 10


@dataclass(frozen=True, eq=False)
class Conditions(Displayed):
    """``layouts`` has each condition's own, and ``figure`` shows them side by side."""

    layouts: dict[str, Layout]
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
            f"Give from 2 to {MOST_CONDITIONS} conditions, as networks or by {Mention('split_by')}; "
            f"there are {count:,}."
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
    """``union`` is a plain layout of ``merged(networks)``. Each condition keeps its colours, and its frame."""
    if not len(union):
        raise InputError("The conditions have no nodes.")
    whole, corners = union.plain_scene, box_around(union.xy[union.placed])
    margin = 0.04 * max(float(np.ptp(corners, axis=0).max()), 300.0) + whole.marks.sizes.max()
    (left, top), (right, bottom) = (corners + np.array([[-margin], [margin]])).tolist()
    border = Line(((left, top), (right, top), (right, bottom), (left, bottom)), NEUTRAL, margin / 40, closed=True)
    colours = np.zeros((union.network.node_count, 4), np.uint8)
    colours[whole.marks.nodes] = whole.marks.colours
    layouts = {}
    for name, network in networks.items():
        rows = np.array([union.network.index[node] for node in network.names], int)
        columns = {key: own[rows] for key, own in union.columns.items()}
        plain = Layout(network, union.xy[rows], columns, settings=union.settings)
        scene = node_link_scene(network, plain.xy, columns, union.settings.get("options", {}), colours[rows])
        scene = replace(scene, guides=(border,), legends=whole.legends, scales=whole.scales)
        layouts[name] = replace(plain, custom_scene=scene)
    bare = {name: replace(own, custom_scene=replace(own.scene, legends=())) for name, own in layouts.items()}
    figure = side_by_side(bare, "A node has the same place and colour in every condition.")
    figure = replace(figure, custom_scene=replace(figure.scene, legends=whole.legends), style=union.style)
    return Conditions({name: replace(own, style=union.style) for name, own in layouts.items()}, figure)


def side_by_side(layouts: Mapping[str, Layout], caption: str) -> Layout:
    """One drawing of them all, on one scale, each under its name and with its own legends."""
    frames = [frame_of(layout.scene) for layout in layouts.values()]
    cell = np.max([np.ptp(frame.bounds, axis=0) for frame in frames], axis=0)
    side, across = float(cell.max()), len(layouts) if len(layouts) <= 3 else math.ceil(math.sqrt(len(layouts)))
    scenes, positions, first_node, first_edge = [], [], 0, 0
    for place, ((name, layout), frame) in enumerate(zip(layouts.items(), frames, strict=True)):
        network, scene, (left, top) = layout.network, layout.scene, frame.bounds[0].tolist()
        size = f"{counted(network.node_count, 'node')}, {counted(network.edge_count, 'edge')}"
        ink, left = ink_on(scene.background), left + side / 40
        headings = (
            Text((left, top - side / 20), printable(name, 40), side / 28, ink, "start", bold=True),
            Text((left, top - side / 100), size, side / 42, ink, "start"),
        )
        scene = replace(
            scene,
            marks=replace(scene.marks, nodes=scene.marks.nodes + first_node),
            strokes=replace(scene.strokes, edges=scene.strokes.edges + first_edge),
            guides=(*scene.guides, *frame.notes, *headings),
            callouts=scene.callouts[: max(NAMED_PER_CONDITION, scene.promised)],
            legends=(),
            keys=(),
        )
        offset = (cell + np.array([0, side / 9])) * (place % across, place // across) - frame.bounds[0]
        scenes.append(moved(scene, offset))
        positions.append(layout.xy + offset)
        first_node, first_edge = first_node + network.node_count, first_edge + network.edge_count

    first, counts = next(iter(layouts.values())), [layout.network.node_count for layout in layouts.values()]
    columns = {"condition": np.repeat(object_array(layouts), counts)}
    columns |= {
        key: make_column(c for own in layouts.values() for c in cells_of(own.columns[key])) for key in first.columns
    }
    inches = min(100.0, max(4.0 + 3 * across, 0.8 * across * max(own.scene.inches or 0 for own in layouts.values())))
    return Layout(
        disjoint_union([layout.network for layout in layouts.values()]),
        np.vstack(positions),
        columns,
        replace(overlaid(scenes), caption=caption, inches=inches),
        tuple(omission for layout in layouts.values() for omission in layout.omissions),
        {**first.settings, "algorithm": f"{first.settings.get('algorithm')} layouts side by side"},
        first.style,
    )
