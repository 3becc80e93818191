"""jhive's differential hive plot: a set operation on two networks in one coordinate system."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from ...networks import Network
from ...networks.columns import cells_of, make_column, object_array
from ...networks.network import distinct_names
from ...runtime.arrays import Array
from ...runtime.errors import OptionError
from ...runtime.notebook import Displayed
from ...runtime.spelling import Mention
from ...scene.colours import NEUTRAL, rgba
from ...scene.primitives import Legend, Swatch
from ..layout import Layout
from .coordinates import Coordinates
from .options import DiffOptions
from .panel import shared_coordinates
from .plot import draw_hive

_SHOWN = {"union": ("A", "B", "AB"), "intersection": ("AB",), "complement": ("A",), "symmetric-difference": ("A", "B")}
_COLOURS = {"A": "#D55E00", "B": "#0072B2", "AB": NEUTRAL}


@dataclass(frozen=True, eq=False)
class Difference(Displayed):
    """The plot, and a table with one row for each node and edge that the two networks do not share."""

    layout: Layout
    changes: dict[str, Array]


def differential_plot(first: Network, second: Network, options: DiffOptions) -> Difference:
    if options.margin is not None and options.relative_margin is not None:
        raise OptionError(f"Give either {Mention('margin')} or {Mention('relative_margin')}.")
    measures, coordinates = shared_coordinates([first, second], options)
    union, plots, placed = measures.network, coordinates.plots, coordinates.axis >= 0
    names = np.concatenate([first.names, second.names])
    twins = _twins(first, second)
    edge_plots, edges_placed = plots[union.sources], placed[union.sources] & placed[union.targets]
    node_in_both, edge_in_both = _similar(union, coordinates, twins, options)
    node_src = np.where(node_in_both, "AB", np.array(["A", "B"])[plots]).astype(object)
    edge_src = np.where(edge_in_both, "AB", np.array(["A", "B"])[edge_plots]).astype(object)
    has_twin = (twins >= 0) & placed[twins] & placed
    how = np.where(has_twin, np.where(coordinates.axis[twins] == coordinates.axis, "onaxis", "offaxis"), "offplot")
    diff = np.where(node_in_both, np.array(None), how.astype(object))

    # What both have is drawn once, as A has it. B's other edges then end on A's copy of a shared node.
    merged = node_in_both & (plots == 1)
    stand_in = np.where(merged & options.match_names, twins, np.arange(len(plots)))
    edges = np.isin(edge_src, _SHOWN[options.operation]) & ~(edge_in_both & (edge_plots == 1)) & edges_placed
    nodes = np.isin(node_src, _SHOWN[options.operation]) & ~merged & placed
    sources, targets = stand_in[union.sources], stand_in[union.targets]
    nodes[sources[edges]] = nodes[targets[edges]] = True
    network = replace(
        union,
        sources=sources,
        targets=targets,
        node_columns={**union.node_columns, "src": node_src, "diff": diff},
        edge_columns={**union.edge_columns, "src": edge_src},
    ).subnetwork(nodes, edges)
    titles = {"A": "only in A", "B": "only in B", "AB": "in both"}
    network = replace(
        network,
        names=object_array(distinct_names(names[nodes].tolist())),
        name=f"A ({first.name}) and B ({second.name})" if first.name and second.name else "",
    )

    swatches = tuple(Swatch(titles[src], colour, "line") for src, colour in _COLOURS.items())
    legends = () if options.highlight else (Legend(options.operation, swatches, "edge_colour"),)
    layout = draw_hive(
        measures.of_nodes(np.flatnonzero(nodes), network),
        coordinates.of_nodes(nodes),
        options,
        by_origin=(_tinted(node_src[nodes]), _tinted(edge_src[edges])),
        legends=legends,
    )
    layout = replace(layout, custom_scene=layout.scene)  # only here are the measures of each network known
    changes = _changes(union, names, coordinates, twins, (node_src, diff), edge_src)
    return Difference(replace(layout, columns={**layout.columns, "src": node_src[nodes], "diff": diff[nodes]}), changes)


def _tinted(origins: Array) -> Array:
    return rgba(list(_COLOURS.values()))[(origins == "B") + 2 * (origins == "AB")]


def _twins(first: Network, second: Network) -> Array:
    """For each node of the union, the other network's node of the same name, or -1."""
    in_first = {name: number for number, name in enumerate(first.names)}
    in_second = {name: first.node_count + number for number, name in enumerate(second.names)}
    return np.array(
        [*(in_second.get(n, -1) for n in first.names), *(in_first.get(n, -1) for n in second.names)], np.int64
    )


def _similar(union: Network, coordinates: Coordinates, twins: Array, options: DiffOptions) -> tuple[Array, Array]:
    """Which nodes, and which edges, have a counterpart in the other network."""
    relative = options.relative_margin is not None
    places = np.nan_to_num(coordinates.shares if relative else coordinates.numbers, posinf=0, neginf=0)
    margin = (options.relative_margin if relative else options.margin) or 0.0
    margin += 1e-9 * max(margin, float(np.abs(places).max(initial=1e-3)))
    own = np.arange(len(twins))
    identity = np.where(twins >= 0, np.minimum(own, twins), own) * options.match_names
    # Counterparts must agree exactly in axis and name, so those lie further apart than any margin.
    points = np.column_stack([(identity * (len(coordinates.axes) + 1) + coordinates.axis) * 4 * margin, places])
    plots, placed = coordinates.plots, coordinates.axis >= 0

    def with_counterpart(items: Array, spellings: list[Array], owners: Array, usable: Array) -> Array:
        found = np.zeros(len(items), bool)
        for plot in (0, 1):
            others = np.unique(np.vstack([spelling[usable & (owners != plot)] for spelling in spellings]), axis=0)
            mine = usable & (owners == plot)
            if len(others) and mine.any():
                found[mine] = KDTree(others).query(items[mine], p=np.inf, distance_upper_bound=2 * margin)[0] <= margin
        return found

    forward = np.hstack([points[union.sources], points[union.targets]])
    spellings = [forward] if union.directed else [forward, forward[:, [2, 3, 0, 1]]]
    edges_placed = placed[union.sources] & placed[union.targets]
    return with_counterpart(points, [points], plots, placed), with_counterpart(
        forward, spellings, plots[union.sources], edges_placed
    )


def _changes(
    union: Network,
    names: Array,
    coordinates: Coordinates,
    twins: Array,
    node_marks: tuple[Array, Array],
    edge_src: Array,
) -> dict[str, Array]:
    (node_src, diff), plots = node_marks, coordinates.plots
    titles = object_array([*(axis.title for axis in coordinates.axes), None, None])
    axes, values = [*titles[coordinates.axis], None], [*cells_of(coordinates.values), None]
    changed = node_src != "AB"
    rows: list[tuple[object, ...]] = []
    # A node that changed its place is in both plots, but gets one row.
    for node in np.flatnonzero(changed & ((plots == 0) | (twins < 0) | ~changed[twins])).tolist():
        a, b = (node, twins[node]) if plots[node] == 0 else (twins[node], node)
        src = node_src[node] if twins[node] < 0 else "A, B"
        rows.append(("node", names[node], None, src, diff[node], axes[a], values[a], axes[b], values[b]))
    pairs = list(zip(names[union.sources], names[union.targets], strict=True))
    keys = pairs if union.directed else [tuple(sorted(pair)) for pair in pairs]
    present = [{key for key, plot in zip(keys, plots[union.sources], strict=True) if plot == side} for side in (0, 1)]
    for edge in np.flatnonzero(edge_src != "AB").tolist():
        in_second = edge_src[edge] == "B"
        moved = keys[edge] in present[not in_second]
        if not (moved and in_second):
            rows.append(
                (
                    "edge",
                    *pairs[edge],
                    "A, B" if moved else edge_src[edge],
                    "moved" if moved else "offplot",
                    *[None] * 4,
                )
            )
    headings = ("kind", "source", "target", "src", "diff", "axis_a", "value_a", "axis_b", "value_b")
    return {heading: make_column(row[number] for row in rows) for number, heading in enumerate(headings)}
