"""From a hive plot's coordinates to its Layout."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...networks import Network
from ...networks.algorithms.measures import Measures
from ...networks.columns import object_array
from ...runtime.arrays import Array
from ...runtime.errors import counted
from ...runtime.spelling import Advice, Mention
from ...scene.colours import DARK, EDGE_GREY, NEUTRAL, PAPER, ink_on, rgba
from ...scene.primitives import Marks, Scene, Strokes
from ...scene.style.appearance import Appearance
from ...scene.style.channels import apply_style, constant_size, palette
from ...scene.style.options import Style
from ...scene.style.scales import legends_of
from ..layout import Layout, Omission
from .coordinates import Coordinates, ranks_within
from .geometry import BULGE, axis_guides, copy_angles, curves_between, points_at, radius_at, route
from .options import HiveOptions
from .stacks import fanned, spread, stacked, stacked_edges, stacked_nodes

FONT = 17.0
NAME_ALL_UP_TO = 30
NAMED_PER_AXIS = 3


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
    measures = _with_columns(measures, columns)
    style = _remaining_style(options)
    colours = by_origin or _axis_colours(network, style, axis, sources if network.directed else earlier)
    if by_origin:  # a few changed nodes must not lend their colour to a large stack of unchanged ones
        stacks = stacked(placed, spots, *by_origin[0].T)[1]
    nodes, edges = stacked_nodes(colours[0], stacks, options), stacked_edges(colours[1], edge_stacks, sectors, options)
    if by_origin:  # and they lie on top
        nodes.layers[:], edges.layers[:] = (np.where((tint == rgba(NEUTRAL)).all(axis=1), -1, 0) for tint in by_origin)
    _name_outermost(nodes, coordinates, options)
    apply_style(style, measures, nodes, edges)

    marks, mark_at = _marks(nodes, points, placed, cloned)
    drawn = np.flatnonzero(drawable & edges.shown & (edges.sizes > 0))
    ends = mark_at[routes.source_copies[drawn], sources[drawn]], mark_at[routes.target_copies[drawn], targets[drawn]]
    bulges: Array | float = BULGE
    if options.stacked_edges == "fan-out":
        bulges = fanned(ranks_within(bundles[drawn], drawn), edge_stacks[drawn])
    curves = curves_between(marks.xy[ends[0]], marks.xy[ends[1]], routes.sweeps[drawn], bulges)
    strokes = Strokes(drawn, *ends, edges.colours[drawn], edges.sizes[drawn], edges.layers[drawn], curves)

    omissions = _omissions(coordinates, placed & ~nodes.shown, has_ends, drawable, len(drawn))
    background = DARK if options.dark else PAPER
    clearance = float(np.median(nodes.sizes[placed]) + 4) if placed.any() else 0.0
    named = np.flatnonzero(nodes.named & nodes.shown & placed)
    scales = (*edges.ordered_scales(), *nodes.ordered_scales())
    scene = Scene(
        marks,
        strokes,
        tuple(axis_guides(axes, np.bincount(axis[placed], minlength=len(axes)), ink_on(background), font, clearance)),
        legends_of(scales),
        tuple(mark_at[1, named[np.argsort(-shares[named], kind="stable")]].tolist()),
        _caption(network, coordinates, omissions),
        background,
        scales=scales,
    )
    return Layout(network, np.where(placed[:, None], points[0], np.nan), columns, scene, tuple(omissions))


def _remaining_style(options: HiveOptions) -> Style:
    """Opacities and a constant radius are those of a lone node or edge, from which the stacks start."""
    is_constant = constant_size("node_radius", options.node_radius) is not None
    radius = None if is_constant else options.node_radius
    return replace(Style.from_options(options), node_radius=radius, node_opacity=None, edge_opacity=None)


def _axis_colours(network: Network, style: Style, axis: Array, leading_ends: Array) -> tuple[Array, Array]:
    """Of the nodes and the edges. Once colour means something else for either, the other is grey."""
    node_colours = rgba(palette(style))[axis % len(palette(style))]
    edge_colours = node_colours[leading_ends]
    if style.edge_colour in network.edge_columns:
        node_colours = np.tile(rgba(EDGE_GREY), (network.node_count, 1))
    if style.node_colour:
        edge_colours = np.tile(rgba(EDGE_GREY), (network.edge_count, 1))
    return node_colours, edge_colours


def _omissions(
    coordinates: Coordinates, hidden_nodes: Array, has_ends: Array, drawable: Array, drawn_count: int
) -> list[Omission]:
    see_rules = Advice("See {}.", Mention("rules"))
    omissions = [
        *coordinates.omissions,
        Omission("node", int(hidden_nodes.sum()), "hidden by the format rules", see_rules),
        Omission("edge", int((~has_ends).sum()), "an end is left out", "Show that node."),
        Omission(
            "edge",
            int((has_ends & ~drawable).sum()),
            "both ends are on one axis",
            Advice("{} shows them.", Mention("clone", "auto")),
        ),
        Omission("edge", int(drawable.sum()) - drawn_count, "hidden by the format rules", see_rules),
    ]
    return [omission for omission in omissions if omission.count]


def _columns(coordinates: Coordinates) -> dict[str, Array]:
    titles = object_array([*(axis.title for axis in coordinates.axes), None])
    return {"axis": titles[coordinates.axis], "value": coordinates.values}


def _with_columns(measures: Measures, columns: dict[str, Array]) -> Measures:
    """Let colours and format rules go by ``axis`` and ``value`` too."""
    network = replace(measures.network, node_columns={**columns, **measures.network.node_columns})
    return measures.of_nodes(np.arange(network.node_count), network)


def _name_outermost(nodes: Appearance, coordinates: Coordinates, options: HiveOptions) -> None:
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
