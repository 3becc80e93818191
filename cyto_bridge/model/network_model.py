"""A layout in Cytoscape's terms: tables, a style, bends and annotations. Files, Desktop and Web all take this."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...layouts import Layout
from ...layouts.io.xml_writer import joined_columns, value_text
from ...networks import Network
from ...networks.algorithms.measures import Measures
from ...networks.columns import cells_of, object_array
from ...networks.readers.graphs.cytoscape_json import OUR_PREFIX
from ...networks.values import Columns
from ...runtime.arrays import Array
from ...scene.bounds import frame_of
from ...scene.colours import EDGE_GREY, hex_colours, ink_on, rgba
from ...scene.composition import joined
from ...scene.primitives import Guide, Line, Scene, Strokes, Text
from .annotations import bar_corners
from .bends import edge_handles
from .on_screen import LOW_DETAIL, with_corner_labels, with_larger_names, with_pale_edges
from .pies import slice_columns
from .visual_properties import Elements, edge_properties, node_properties, scale_mappings, shown_labels, styled

LABEL_COLUMN = f"{OUR_PREFIX}label"
# In a drawing that shows a node twice, it says which are the same.
NODE_COLUMN = f"{OUR_PREFIX}node"
# Cytoscape keeps these for itself, or its readers take them for the structure.
_RESERVED = ("SUID", "selected", "shared name", "shared interaction", "id", "source", "target")
# From these sizes on, Desktop stops drawing bends and labels unless it is told to.
_FEW_EDGES, _FEW_NODES = 1200, 400
# Each shade of patches takes an annotation, so more than a few are rounded to steps of a byte.
_FEW_SHADES, _SHADE_STEP = 16, 32


@dataclass(frozen=True, eq=False)
class CytoscapeModel:
    """One Cytoscape node per mark, and one edge per stroke. ``node_numbers`` and ``edge_numbers`` are the network's."""

    name: str
    description: str
    xy: Array
    sources: Array
    targets: Array
    nodes: Elements
    edges: Elements
    background: str
    directed: bool
    node_numbers: Array
    edge_numbers: Array
    handles: list[Array]
    guides: tuple[Guide, ...]

    @property
    def has_bends(self) -> bool:
        return any(map(len, self.handles))

    @property
    def needs_high_detail(self) -> bool:
        nodes, edges = self.nodes.count, self.edges.count
        hides_bends = self.has_bends and (edges >= _FEW_EDGES or nodes + edges >= LOW_DETAIL)
        return hides_bends or (LABEL_COLUMN in self.nodes.columns and nodes >= _FEW_NODES)


def cytoscape_model(layout: Layout, taken: Iterable[str] = (), for_web: bool = False) -> CytoscapeModel:
    """``taken`` are further names of node columns, which a computed column must not have."""
    network, scene = layout.network, layout.scene
    guides = _guides(layout, with_entries=for_web)
    handles = edge_handles(scene.marks, scene.strokes)
    scene, patches = _without_patches(scene)
    scene = _with_every_edge(network, scene)
    scene = scene if any(map(len, handles)) else with_pale_edges(scene)
    scene = scene if layout.custom_scene else with_larger_names(scene, _labels(layout, scene))
    scene, displaced = with_corner_labels(scene, guides if for_web and not _names_all(layout) else ())
    marks, strokes = scene.marks, scene.strokes

    measures = Measures(network)
    nodes = _nodes(layout, scene, computed_columns(layout, taken), Columns(measures, "node", layout.columns))
    edges = _edges(network, scene, Columns(measures, "edge"))
    algorithm = layout.settings.get("algorithm")
    return CytoscapeModel(
        network.name or "network",
        f"Laid out by cytolayout ({algorithm}, seed {layout.settings.get('seed')})." if algorithm else "",
        marks.xy,
        strokes.source_marks,
        strokes.target_marks,
        nodes,
        edges,
        scene.background,
        network.directed,
        marks.nodes,
        strokes.edges,
        handles + [np.zeros(0, complex)] * (len(strokes) - len(handles)),
        (*guides, *patches, *displaced),
    )


def _nodes(layout: Layout, scene: Scene, computed: dict[str, Array], known: Columns) -> Elements:
    network, marks = layout.network, scene.marks
    given = _table({"name": network.node_labels}, network.node_columns)
    columns = {name: values[marks.nodes] for name, values in (given | computed).items()} | slice_columns(marks.slices)
    labels = {"NODE_LABEL": _users_label_column(layout, given) or LABEL_COLUMN}
    if labels["NODE_LABEL"] == LABEL_COLUMN:
        columns[LABEL_COLUMN] = _labels(layout, scene)
    if labels["NODE_LABEL"] != "name":
        labels["NODE_TOOLTIP"] = "name"
    if len(np.unique(marks.nodes)) < len(marks):
        columns[NODE_COLUMN] = marks.nodes
    properties = node_properties(scene)
    by_scales = scale_mappings(scene.scales, properties, known, marks.nodes, columns)
    return styled(columns, list(columns)[len(given) :], properties, by_scales, labels)


def _edges(network: Network, scene: Scene, known: Columns) -> Elements:
    columns = {name: values[scene.strokes.edges] for name, values in _edge_table(network).items()}
    properties = edge_properties(scene)
    by_scales = scale_mappings(scene.scales, properties, known, scene.strokes.edges, columns)
    return styled(columns, [], properties, by_scales, {})


def _names_all(layout: Layout) -> bool:
    """On screen there is room for every name, so all are shown unless the user or the plot has chosen some."""
    style, unnamed = layout.style, len(layout.scene.marks) - len(layout.scene.callouts)
    return layout.custom_scene is None and (unnamed < 2 or (style.labels is None and style.highlight is None))


def _users_label_column(layout: Layout, table: Mapping[str, Array]) -> str | None:
    """The column that holds the labels just as they are to be shown, if there is one."""
    if not _names_all(layout):
        return None
    if layout.style.node_label is None:
        return "name"
    names = layout.shown_names.tolist()
    return next((name for name, cells in table.items() if cells.dtype == object and cells.tolist() == names), None)


def _labels(layout: Layout, scene: Scene) -> Array:
    if layout.custom_scene:
        return shown_labels(scene, layout.shown_names)
    is_named = np.isin(np.arange(len(scene.marks)), scene.callouts) | _names_all(layout)
    return np.where(is_named, layout.shown_names[scene.marks.nodes], scene.marks.labels)


def computed_columns(layout: Layout, taken: Iterable[str] = ()) -> dict[str, Array]:
    """The layout's columns, under names that the network's own do not have."""
    given = _table({"name": layout.network.node_labels}, layout.network.node_columns)
    further = {name.lower() for name in taken} - {name.lower() for name in (*given, *_RESERVED)}
    # Desktop takes a column's name as part of a route, so one with a slash could never be removed again.
    computed = {name.replace("/", "_"): column for name, column in layout.columns.items()}
    columns = joined_columns([*_RESERVED, *sorted(further)], given, computed)
    return {name: _finite(column) for name, column in columns.items() if name not in given}


def _guides(layout: Layout, with_entries: bool) -> tuple[Guide, ...]:
    """A drawing's guides, legends and title. Desktop needs no entries in a key, since a node's tooltip has its name."""
    if not layout.has_own_look:
        return ()
    scene = layout.scene
    frame = frame_of(scene if with_entries else replace(scene, keys=tuple(replace(k, entries=()) for k in scene.keys)))
    size = float(np.ptp(frame.bounds, axis=0).max()) / 45
    (left, top), (right, bottom) = frame.bounds.tolist()
    title = Text((left, top - size), layout.title, size, ink_on(scene.background), "start", bold=True)
    # Fitting a view takes in annotations but not curves. The title marks one corner, and an unseen dot the other.
    corner = Line(((right - 1, bottom), (right, bottom)), scene.background, 1)
    return (*scene.guides, *frame.notes, title, corner)


def _without_patches(scene: Scene) -> tuple[Scene, list[Guide]]:
    """A stroke no longer than it is wide, such as a matrix's cell, is a patch. Its edge becomes a faint line."""
    strokes = scene.strokes
    if strokes.curves is None:
        return scene, []
    starts, ends = strokes.curves[:, 0], strokes.curves[:, -1]
    centres = scene.marks.xy[strokes.source_marks]
    lengths = np.hypot(*(ends - starts).T)
    is_patch = (lengths > 0) & (lengths <= 1.01 * strokes.widths) & (starts != centres).any(axis=1)
    fills = strokes.colours[is_patch]
    if len(np.unique(fills, axis=0)) > _FEW_SHADES:
        fills = fills // _SHADE_STEP * _SHADE_STEP + _SHADE_STEP // 2
    shades = hex_colours(fills)
    patches: list[Guide] = [
        Line(bar_corners(start, end, width), width=0, closed=True, fill=shade)
        for start, end, width, shade in zip(
            starts[is_patch], ends[is_patch], strokes.widths[is_patch], shades, strict=True
        )
    ]
    colours = np.where(is_patch[:, None], rgba(EDGE_GREY, 0.15), strokes.colours)
    strokes = replace(strokes, colours=colours, widths=np.where(is_patch, 1.0, strokes.widths))
    return replace(scene, strokes=strokes), patches


def _with_every_edge(network: Network, scene: Scene) -> Scene:
    """A picture may leave an edge out, but a network that lacked it would be another network. So it is unseen."""
    mark_of_node = np.full(network.node_count, -1)
    mark_of_node[scene.marks.nodes] = np.arange(len(scene.marks))
    sources, targets = mark_of_node[network.sources], mark_of_node[network.targets]
    missing = np.setdiff1d(np.flatnonzero((sources >= 0) & (targets >= 0)), scene.strokes.edges)
    if not len(missing):
        return scene
    others = Strokes(missing, sources[missing], targets[missing], rgba(EDGE_GREY, 0), widths=1)
    return replace(scene, strokes=joined([replace(scene.strokes, curves=None), others]))


def _edge_table(network: Network) -> dict[str, Array]:
    """Cytoscape has its own ``name`` and ``interaction``, which hold text. The user's, in any case, fill them."""
    own, built_in = dict(network.edge_columns), {}
    for name in ("name", "interaction"):
        spellings = [name] if name in own else [heading for heading in own if heading.lower() == name]
        if spellings:
            cells = cells_of(own.pop(spellings[0]))
            built_in[name] = object_array(None if cell is None else value_text(cell) for cell in cells)
    if "name" not in built_in:
        labels, kinds = network.node_labels, built_in.get("interaction", [None] * network.edge_count)
        ends = zip(labels[network.sources], kinds, labels[network.targets], strict=True)
        built_in["name"] = object_array(f"{a} ({kind or 'interacts with'}) {b}" for a, kind, b in ends)
    return _table(built_in, own)


def _table(first: Mapping[str, Array], own: Mapping[str, Array]) -> dict[str, Array]:
    own = {name: values for name, values in own.items() if not name.startswith(OUR_PREFIX)}
    return {name: _finite(column) for name, column in joined_columns(_RESERVED, first, own).items()}


def _finite(column: Array) -> Array:
    """JSON has no infinity, so it becomes a missing value."""
    if column.dtype.kind == "f":
        return np.where(np.isinf(column), np.nan, column)
    if column.dtype == object and any(isinstance(cell, list) for cell in column):
        return object_array(cell and [v for v in cell if v not in (math.inf, -math.inf)] for cell in column)
    return column
