"""From a hive plot's coordinates to its Layout."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...networks import Network
from ...networks.columns import Array, object_array
from ...networks.errors import counted
from ...networks.measures import Measures
from ..colours import EDGE_GREY, NEUTRAL, PAPER, ink_on, rgba
from ..layout import Layout, Omission
from ..scene import Marks, Scene, Strokes
from .coordinates import Coordinates, ranks_within
from .format_rules import apply_rules
from .geometry import BULGE, axis_guides, copy_angles, curves_between, points_at, radius_at, route
from .looks import Look, edge_look, highlight, node_look, palette
from .options import HiveOptions

DARK = "#14171C"
FONT = 17.0
NAME_ALL_UP_TO = 30
NAMED_PER_AXIS = 3

_FAN = (0.35, 1.15)  # the least and the most bulge in a stack of edges
_WIDEST_SPREAD = 0.05  # of the axis


def draw_hive(
    measures: Measures,
    coordinates: Coordinates,
    options: HiveOptions,
    font: float = FONT,
    by_origin: tuple[Array, Array] | None = None,
) -> Layout:
    """Nodes and edges take their axis's colour, or the colours ``by_origin``, unless the options give others."""
    network, axis, axes = measures.network, coordinates.axis, coordinates.axes
    placed = axis >= 0
    spots, stacks = _stacked(placed, coordinates.plots, axis, np.nan_to_num(coordinates.shares).round(9))
    shares = _spread(coordinates, spots, stacks) if options.stacked_nodes == "spread" else coordinates.shares
    angles, radii = copy_angles(axes), radius_at(shares)
    points = np.stack([points_at(radii, angles[axis, copy]).round(3) + 0.0 for copy in (0, 1)])
    cloned = np.array([item.cloned for item in axes])[axis] & placed

    sources, targets = network.sources, network.targets
    has_ends = placed[sources] & placed[targets]
    drawable = has_ends & ((axis[sources] != axis[targets]) | cloned[sources])
    routes = route(angles, axis[sources], axis[targets], network.directed | (shares[sources] <= shares[targets]))
    earlier, later = np.where(routes.sweeps > 0, [sources, targets], [targets, sources])
    bundles, edge_stacks = _stacked(drawable, spots[earlier], spots[later])
    _, sectors = _stacked(drawable, coordinates.plots[sources], axis[earlier], axis[later])

    columns = _columns(coordinates)
    measures = _with_columns(measures, columns)
    if by_origin is None:
        node_colours, edge_colours = _axis_colours(network, options, axis, sources if network.directed else earlier)
        nodes = node_look(measures, options, node_colours, stacks)
        edges = edge_look(measures, options, edge_colours, edge_stacks, sectors)
    else:
        # A few changed nodes must not lend their colour to a large stack of unchanged ones, and they lie on top.
        nodes = node_look(measures, options, by_origin[0], _stacked(placed, spots, *by_origin[0].T)[1])
        edges = edge_look(measures, options, by_origin[1], edge_stacks, sectors)
        nodes.layers[:], edges.layers[:] = (np.where((tint == rgba(NEUTRAL)).all(axis=1), -1, 0) for tint in by_origin)
    _name_outermost(nodes, coordinates, options)
    if options.highlight is not None:
        highlight(measures, options, nodes, edges)
    if options.rules is not None:
        apply_rules(options.rules, measures, nodes, edges)

    marks, mark_at = _marks(nodes, points, placed, cloned)
    drawn = np.flatnonzero(drawable & edges.shown & (edges.sizes > 0))
    ends = mark_at[routes.source_copies[drawn], sources[drawn]], mark_at[routes.target_copies[drawn], targets[drawn]]
    bulges: Array | float = BULGE
    if options.stacked_edges == "fan-out":
        bulges = _fanned(ranks_within(bundles[drawn], drawn), edge_stacks[drawn])
    curves = curves_between(marks.xy[ends[0]], marks.xy[ends[1]], routes.sweeps[drawn], bulges)
    strokes = Strokes(drawn, *ends, edges.colours[drawn], edges.sizes[drawn], edges.layers[drawn], curves)

    omissions = _omissions(coordinates, placed & ~nodes.shown, has_ends, drawable, len(drawn))
    background = DARK if options.dark else PAPER
    clearance = float(np.median(nodes.sizes[placed]) + 4) if placed.any() else 0.0
    named = np.flatnonzero(nodes.named & nodes.shown & placed)
    scene = Scene(
        marks,
        strokes,
        tuple(axis_guides(axes, np.bincount(axis[placed], minlength=len(axes)), ink_on(background), font, clearance)),
        (*edges.legends, *nodes.legends),
        tuple(mark_at[1, named[np.argsort(-shares[named], kind="stable")]].tolist()),
        _caption(network, coordinates, omissions),
        background,
    )
    return Layout(network, np.where(placed[:, None], points[0], np.nan), columns, scene, tuple(omissions))


def _axis_colours(network: Network, options: HiveOptions, axis: Array, leading_ends: Array) -> tuple[Array, Array]:
    """Of the nodes and the edges. Once colour means something else for either, the other is grey."""
    node_colours = palette(options)[axis % len(palette(options))]
    edge_colours = node_colours[leading_ends]
    if options.edge_colour in network.edge_columns:
        node_colours = np.tile(rgba(EDGE_GREY), (network.node_count, 1))
    if options.node_colour:
        edge_colours = np.tile(rgba(EDGE_GREY), (network.edge_count, 1))
    return node_colours, edge_colours


def _omissions(
    coordinates: Coordinates, hidden_nodes: Array, has_ends: Array, drawable: Array, drawn_count: int
) -> list[Omission]:
    omissions = [
        *coordinates.omissions,
        Omission("node", int(hidden_nodes.sum()), "hidden by the format rules", "See --rules."),
        Omission("edge", int((~has_ends).sum()), "an end is left out", "Show that node."),
        Omission("edge", int((has_ends & ~drawable).sum()), "both ends are on one axis", "--clone auto shows them."),
        Omission("edge", int(drawable.sum()) - drawn_count, "hidden by the format rules", "See --rules."),
    ]
    return [omission for omission in omissions if omission.count]


def _stacked(counted_items: Array, *keys: Array) -> tuple[Array, Array]:
    """Number the groups of items that agree in all keys, and give each item its group's size."""
    groups = counted_items.astype(np.int64)
    for key in keys:
        values, codes = np.unique(key, return_inverse=True)
        groups = np.unique(groups * len(values) + codes, return_inverse=True)[1]
    return groups, np.where(counted_items, np.bincount(groups)[groups], 1)


def _spread(coordinates: Coordinates, spots: Array, stacks: Array) -> Array:
    """Part stacked nodes along their axis, within the room that the next places leave."""
    shares = coordinates.shares.copy()
    offsets = (ranks_within(spots, np.arange(len(spots))) + 0.5) / stacks - 0.5
    for axis in range(len(coordinates.axes)):
        own = coordinates.axis == axis
        places, place = np.unique(shares[own], return_inverse=True)
        gaps = np.diff(places, prepend=-np.inf, append=np.inf)
        shares[own] += offsets[own] * np.minimum(0.9 * np.minimum(gaps[:-1], gaps[1:]), _WIDEST_SPREAD)[place]
    return shares


def _fanned(ranks: Array, stacks: Array) -> Array:
    width = np.minimum(_FAN[1] - _FAN[0], 0.08 * stacks)
    return np.asarray(np.minimum(BULGE, _FAN[1] - width / 2) + width * ((ranks + 0.5) / stacks - 0.5))


def _columns(coordinates: Coordinates) -> dict[str, Array]:
    titles = object_array([*(axis.title for axis in coordinates.axes), None])
    return {"axis": titles[coordinates.axis], "value": coordinates.values}


def _with_columns(measures: Measures, columns: dict[str, Array]) -> Measures:
    """Let colours and format rules go by ``axis`` and ``value`` too."""
    network = replace(measures.network, node_columns={**columns, **measures.network.node_columns})
    return measures.of_nodes(np.arange(network.node_count), network)


def _name_outermost(nodes: Look, coordinates: Coordinates, options: HiveOptions) -> None:
    """Unless told, name few nodes, and none if the rules or the highlights say which."""
    count = options.labels
    if count is None:
        if options.rules is not None or options.highlight is not None:
            return
        count = len(nodes.named) if len(nodes.named) <= NAME_ALL_UP_TO else NAMED_PER_AXIS
    groups = coordinates.plots * (len(coordinates.axes) + 1) + coordinates.axis
    outward = -np.nan_to_num(coordinates.shares)
    ranks = ranks_within(groups, outward)
    if options.labels is None:  # naming three of fifty nodes in one place would mislead
        spots, _ = _stacked(coordinates.axis >= 0, groups, outward)
        last = np.zeros(len(spots), np.int64)
        np.maximum.at(last, spots, ranks)
        ranks = last[spots]
    nodes.named[:] = ranks < count


def _marks(nodes: Look, points: Array, placed: Array, cloned: Array) -> tuple[Marks, Array]:
    """The marks, larger ones beneath, and for each copy and node its mark."""
    copies, owners = np.nonzero(np.stack([placed, cloned]))
    order = np.argsort(-nodes.sizes[owners], kind="stable")
    copies, owners = copies[order], owners[order]
    mark_at = np.zeros((2, len(placed)), np.int64)
    mark_at[copies, owners] = np.arange(len(owners))
    mark_at[1, ~cloned] = mark_at[0, ~cloned]
    colours = nodes.colours.copy()
    colours[~nodes.shown | (nodes.sizes == 0), 3] = 0  # a hidden node's edges may still need its place
    sizes = 2 * np.maximum(nodes.sizes[owners, None], 0.01)
    return Marks(owners, points[copies, owners], sizes, colours[owners], layers=nodes.layers[owners]), mark_at


def _caption(network: Network, coordinates: Coordinates, omissions: list[Omission]) -> str:
    sentences = [f"{counted(network.node_count, 'node')}, {counted(network.edge_count, 'edge')}.", coordinates.summary]
    if any(axis.cloned for axis in coordinates.axes):
        way = ", running clockwise" if network.directed else ""
        sentences.append(f"An axis that is drawn twice shows the edges within it{way}.")
    missing = [
        counted(total, what)
        for what in ("node", "edge")
        if (total := sum(o.count for o in omissions if o.what == what))
    ]
    return " ".join([*sentences, *([f"Not drawn: {' and '.join(missing)}."] if missing else [])])
