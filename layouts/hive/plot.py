"""From a hive plot's coordinates to its Layout."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...networks import Network
from ...networks.algorithms.measures import MEASURES, Measures
from ...networks.columns import object_array
from ...runtime.arrays import Array
from ...runtime.errors import counted
from ...runtime.spelling import Advice, Mention
from ...scene.colours import CATEGORIES, INK, NEUTRAL, rgba
from ...scene.primitives import Legend, Marks, Scene, Strokes
from ...scene.style.appearance import Appearance
from ...scene.style.channels import constant_size
from ...scene.style.options import Style
from ...scene.style.scale_legends import legends_of
from ..layout import Layout, Omission
from .coordinates import Coordinates, ranks_within
from .geometry import BULGE, axis_guides, copy_angles, curves_between, points_at, radius_at, route
from .options import HiveOptions
from .stacks import fanned, spread, stacked, stacked_edges, stacked_nodes

FONT = 17.0
NAME_ALL_UP_TO = 30
NAMED_PER_AXIS = 3
POSITION_NOTE = "position"


def draw_hive(
    measures: Measures,
    coordinates: Coordinates,
    options: HiveOptions,
    font: float = FONT,
    by_origin: tuple[Array, Array] | None = None,
    legends: tuple[Legend, ...] = (),
) -> Layout:
    """Nodes and edges take their axis's colour, or the colours ``by_origin``, unless the options give others."""
    network, axis, axes = measures.network, coordinates.axis, coordinates.axes
    placed = axis >= 0
    spots, stacks = stacked(placed, coordinates.plots, axis, np.nan_to_num(coordinates.shares).round(9))
    shares = spread(coordinates, spots, stacks) if options.stacked_nodes == "spread" else coordinates.shares
    angles, radii = copy_angles(axes), radius_at(shares)
    points = np.stack([points_at(radii, angles[axis, copy]).round(3) + 0.0 for copy in (0, 1)])
    cloned = np.array([item.cloned for item in axes])[axis] & placed

    sources, targets = network.sources, network.targets
    has_ends = placed[sources] & placed[targets]
    drawable = has_ends & ((axis[sources] != axis[targets]) | cloned[sources])
    routes = route(angles, axis[sources], axis[targets], network.directed | (shares[sources] <= shares[targets]))
    earlier, later = np.where(routes.sweeps > 0, [sources, targets], [targets, sources])
    bundles, edge_stacks = stacked(drawable, spots[earlier], spots[later])
    _, sectors = stacked(drawable, coordinates.plots[sources], axis[earlier], axis[later])

    columns = _columns(coordinates)
    axis_colours = rgba(CATEGORIES)[axis % len(CATEGORIES)]
    colours = by_origin or (axis_colours, axis_colours[sources if network.directed else earlier])
    if by_origin:  # a few changed nodes must not lend their colour to a large stack of unchanged ones
        stacks = stacked(placed, spots, *by_origin[0].T)[1]
    nodes, edges = stacked_nodes(colours[0], stacks, options), stacked_edges(colours[1], edge_stacks, sectors, options)
    if by_origin:  # and they lie on top
        nodes.layers[:], edges.layers[:] = (np.where((tint == rgba(NEUTRAL)).all(axis=1), -1, 0) for tint in by_origin)
    _name_outermost(nodes, coordinates, options)

    marks, mark_at = _marks(nodes, points, placed, cloned)
    drawn = np.flatnonzero(drawable)
    ends = mark_at[routes.source_copies[drawn], sources[drawn]], mark_at[routes.target_copies[drawn], targets[drawn]]
    bulges: Array | float = BULGE
    if options.stacked_edges == "fan-out":
        bulges = fanned(ranks_within(bundles[drawn], drawn), edge_stacks[drawn])
    curves = curves_between(marks.xy[ends[0]], marks.xy[ends[1]], routes.sweeps[drawn], bulges)
    strokes = Strokes(drawn, *ends, edges.colours[drawn], edges.sizes[drawn], edges.layers[drawn], curves)

    omissions = _omissions(coordinates, has_ends, drawable)
    clearance = float(np.median(nodes.sizes[placed]) + 4) if placed.any() else 0.0
    named = np.flatnonzero(nodes.named & placed)
    scales = (*edges.ordered_scales(), *nodes.ordered_scales())
    scene = Scene(
        marks,
        strokes,
        tuple(axis_guides(axes, np.bincount(axis[placed], minlength=len(axes)), INK, font, clearance)),
        (*legends, *legends_of(scales), *_position_note(coordinates)),
        tuple(mark_at[1, named[np.argsort(-shares[named], kind="stable")]].tolist()),
        _caption(network, coordinates, omissions),
        scales=scales,
        promised=0 if options.labels is None and network.node_count > NAME_ALL_UP_TO else len(named),
    )
    layout = Layout(network, np.where(placed[:, None], points[0], np.nan), columns, scene, tuple(omissions))
    return layout.with_style(_remaining_style(options, measures), measures)


def _position_note(coordinates: Coordinates) -> list[Legend]:
    """What the ticks measure, for a figure without a caption. If the axes differ in that, their titles say it."""
    quantities = {axis.quantity for axis in coordinates.axes}
    return [Legend(f"along the axes: {quantities.pop()}", (), POSITION_NOTE)] if len(quantities) == 1 else []


def _remaining_style(options: HiveOptions, measures: Measures) -> Style:
    """Constant opacities and radii are those of a lone node or edge, from which the stacks have started."""
    style = Style.from_options(options)
    for name in ("node_radius", "node_opacity", "edge_opacity"):
        if constant_size(name, getattr(style, name)) is not None:
            style = replace(style, **{name: None})  # type: ignore[arg-type]
    for name in ("node_colour", "node_radius"):  # as for the axes, a measure comes before a column of its name
        if (text := getattr(style, name)) in MEASURES and text in measures.network.node_columns:
            style = replace(style, **{name: f"measure({text})"})  # type: ignore[arg-type]
    return style if _count_per_axis(options) is None else replace(style, labels=None)


def _count_per_axis(options: HiveOptions) -> int | None:
    return int(options.labels[:18]) if options.labels is not None and options.labels.isdecimal() else None


def _omissions(coordinates: Coordinates, has_ends: Array, drawable: Array) -> list[Omission]:
    clone = Advice("{} shows them.", Mention("clone", "auto"))
    omissions = [
        *coordinates.omissions,
        Omission("edge", int((~has_ends).sum()), "an end is left out", "Show that node."),
        Omission("edge", int((has_ends & ~drawable).sum()), "both ends are on one axis", clone),
    ]
    return [omission for omission in omissions if omission.count]


def _columns(coordinates: Coordinates) -> dict[str, Array]:
    titles = object_array([*(axis.title for axis in coordinates.axes), None])
    return {"axis": titles[coordinates.axis], "value": coordinates.values}


def _name_outermost(nodes: Appearance, coordinates: Coordinates, options: HiveOptions) -> None:
    """Unless told, name few nodes, and none if the rules or the highlights say which."""
    count = _count_per_axis(options)
    if count is None:
        if (options.rules, options.highlight) != (None, None) or options.labels not in (None, "auto"):
            return
        count = len(nodes.named) if len(nodes.named) <= NAME_ALL_UP_TO else NAMED_PER_AXIS
    groups = coordinates.plots * (len(coordinates.axes) + 1) + coordinates.axis
    outward = -np.nan_to_num(coordinates.shares)
    ranks = ranks_within(groups, outward)
    if _count_per_axis(options) is None:  # naming three of fifty nodes in one place would mislead
        spots, _ = stacked(coordinates.axis >= 0, groups, outward)
        last = np.zeros(len(spots), np.int64)
        np.maximum.at(last, spots, ranks)
        ranks = last[spots]
    nodes.named[:] = ranks < count


def _marks(nodes: Appearance, points: Array, placed: Array, cloned: Array) -> tuple[Marks, Array]:
    """The marks, larger ones beneath, and for each copy and node its mark."""
    copies, owners = np.nonzero(np.stack([placed, cloned]))
    order = np.argsort(-nodes.sizes[owners], kind="stable")
    copies, owners = copies[order], owners[order]
    mark_at = np.zeros((2, len(placed)), np.int64)
    mark_at[copies, owners] = np.arange(len(owners))
    mark_at[1, ~cloned] = mark_at[0, ~cloned]
    sizes = 2 * nodes.sizes[owners, None]
    return Marks(owners, points[copies, owners], sizes, nodes.colours[owners], layers=nodes.layers[owners]), mark_at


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
