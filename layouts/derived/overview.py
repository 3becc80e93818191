"""A drawing of a drawing's modules: one metanode for each, where its members are."""

from __future__ import annotations

import math

import numpy as np

from ...networks import Network
from ...networks.columns import cells_of, object_array
from ...networks.network import distinct_names
from ...runtime.errors import OptionError, counted, did_you_mean, examples
from ...scene.colours import EDGE_GREY, NEUTRAL, rgba
from ...scene.primitives import NODE_SIZE, Legend, Marks, Scene, Strokes, Swatch
from ...scene.style.options import Style
from ..layout import Layout

NAMED_METANODES = 60

_KEPT_STYLE = ("dark", "width", "font", "font_size")  # the rest is about the nodes, which are not drawn


def overview_of(layout: Layout, by: str = "module") -> Layout:
    """A metanode's area shows its nodes, and a metaedge's width its edges. It is named after its best-linked member."""
    from ..multilevel.finish.node_sizes import make_room

    network, columns = layout.network, {**layout.network.node_columns, **layout.columns}
    if by not in columns:
        raise OptionError(
            f"There is no column {by!r} to group by. There are: {examples(columns, 20) or 'none'}."
            + did_you_mean(by, columns)
        )
    marks = layout.plain_scene.marks
    nodes, first_marks = np.unique(marks.nodes, return_index=True)
    if not len(nodes):
        return layout
    numbers: dict[str, int] = {}
    group = np.array(
        [numbers.setdefault("none" if c is None else str(c), len(numbers)) for c in cells_of(columns[by][nodes])]
    )
    sizes = np.bincount(group)
    by_degree = np.lexsort((-network.adjacency.degrees[nodes], group))
    hubs = by_degree[np.cumsum(sizes) - sizes]
    titles = network.node_labels[nodes[hubs]] if columns[by].dtype.kind in "if" else object_array(numbers)
    names = distinct_names([f"{title} ({size:,})" for title, size in zip(titles, sizes.tolist(), strict=True)])

    group_of = np.full(network.node_count, -1)
    group_of[nodes] = group
    ends = np.sort(group_of[[network.sources, network.targets]], axis=0)
    between = ends[:, (ends[0] >= 0) & (ends[0] != ends[1])]
    (sources, targets), counts = np.unique(between, axis=1, return_counts=True)
    centres = np.column_stack([np.bincount(group, axis) for axis in layout.xy[nodes].T]) / sizes[:, None]
    unit = max(NODE_SIZE, 0.3 * float(np.ptp(layout.xy[nodes], axis=0).max()) / math.sqrt(len(nodes)))
    widths = unit * np.sqrt(sizes)
    xy = make_room(centres, 0.55 * widths).round(3)

    widest, most = 0.2 * float(np.percentile(widths, 90)), int(counts.max(initial=1))
    strength = np.sqrt(counts / most)
    strokes = Strokes(
        np.arange(len(counts)), sources, targets, rgba(EDGE_GREY, 0.05 + 0.6 * strength), widest * strength
    )
    legends = (
        Legend(
            "nodes",
            tuple(Swatch(f"{n:,}", NEUTRAL, size=unit * math.sqrt(n)) for n in _samples(int(sizes.max()))),
            "node_radius",
        ),
        Legend(
            "edges",
            tuple(Swatch(f"{n:,}", EDGE_GREY, "line", widest * math.sqrt(n / most)) for n in _samples(most)),
            "edge_width",
        ),
    )
    scene = Scene(
        Marks(np.arange(len(xy)), xy, widths[:, None], marks.colours[first_marks[hubs]]),
        strokes,
        legends=legends[: 1 + bool(len(counts))],
        callouts=tuple(np.argsort(-sizes, kind="stable")[:NAMED_METANODES].tolist()),
        caption=f"{counted(len(nodes), 'node')} in {counted(len(xy), 'group')} by {by}. Numbers count nodes.",
    )
    metanodes = Network(
        object_array(names), sources, targets, edge_columns={"edges": counts}, name=network.name, weight_column="edges"
    )
    style = Style(**{name: value for name, value in layout.style.given.items() if name in _KEPT_STYLE})
    settings = {**layout.settings, "algorithm": f"overview by {by}"}
    return Layout(metanodes, xy, {by: columns[by][nodes[hubs]], "nodes": sizes}, scene, settings=settings, style=style)


def _samples(most: int) -> list[int]:
    return sorted({max(1, int(float(f"{most * share:.1g}"))) for share in (0.08, 0.6)})
