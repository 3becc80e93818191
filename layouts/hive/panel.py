"""Hive panels: one network under a grid of measures, or several networks in one coordinate system."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...networks import Network, OptionError
from ...networks.columns import Array
from ...networks.errors import counted, said_once
from ...networks.measures import Measures
from ...networks.union import disjoint_union
from ..colours import ink_on
from ..composition import moved, only_marks, overlaid
from ..layout import Layout
from ..scene import Scene, Text
from .coordinates import Coordinates, place_nodes
from .geometry import AXIS_LENGTH, INNER_RADIUS, axis_guides
from .options import HiveOptions, PanelOptions
from .plot import draw_hive

PAPER_MEASURES = ("betweenness", "clustering", "closeness", "degree", "branching")
PAPER_RULES = {
    "betweenness-fraction": "x==0; x>0 && x<=0.05; x>0.05",
    "clustering": "x<0.7; x>=0.7 && x<1; x==1",
    "closeness": "x<2; x>=2 && x<=2.5; x>2.5",
    "degree": "x<30; x>=30 && x<=60; x>60",
    "branching": "x<2; x>=2 && x<=5; x>5",
}
MAX_PLOTS = 100

_PITCH = 2 * (INNER_RADIUS + AXIS_LENGTH) + 330
_INCHES_PER_PLOT = 3.4
_FONT = 30.0


def measure_panel(network: Network, options: PanelOptions) -> Layout:
    """One plot for each pair of a measure that chooses the axes (rows) and one that gives positions (columns)."""
    if options.axis_by or options.axis_rules or options.cutoffs or options.position != PanelOptions.position:
        raise OptionError(
            "A panel of one network takes its measures from --rows and --columns, and its cut-offs from them."
        )
    measures = Measures(network)
    rows, columns = (
        [measures.resolve(name) for name in (text.split(",") if text else PAPER_MEASURES)]
        for text in (options.rows, options.columns)
    )
    _check_count(len(rows) * len(columns))
    if options.paper_cutoffs:
        rows = ["betweenness-fraction" if name == "betweenness" else name for name in rows]
        as_in_paper = {"betweenness": "betweenness-fraction", "closeness": "inverse-closeness"}
        columns = [as_in_paper.get(name, name) for name in columns]

    layouts = []
    with said_once():
        for row in rows:
            rules = PAPER_RULES.get(row) if options.paper_cutoffs else None
            axes = None if rules else options.axes or (3 if row == "clustering" else None)
            for column in columns:
                cell = replace(
                    options, axis_by=row, axis_rules=rules, axes=axes, position=column, labels=options.labels or 0
                )
                layouts.append(draw_hive(measures, place_nodes(measures, cell), cell, _FONT))
    ink, reach = ink_on(layouts[0].scene.background), _PITCH / 2 + _FONT
    headings = [
        Text((n * _PITCH, -reach), f"position: {name.lstrip('$')}", 1.6 * _FONT, ink, bold=True)
        for n, name in enumerate(columns)
    ]
    headings += [
        Text((-reach - _FONT, n * _PITCH), f"axes: {name.lstrip('$')}", 1.6 * _FONT, ink, angle=-90, bold=True)
        for n, name in enumerate(rows)
    ]
    caption = f"{counted(network.node_count, 'node')}, {counted(network.edge_count, 'edge')}. "
    caption += "Each row has its own axes, and each column its own positions."
    scene = _tiled([layout.scene for layout in layouts], len(columns), headings, caption)
    # The size of a stack's dot is relative to the largest stack of its own plot, so no one legend fits all.
    scene = replace(scene, legends=tuple(legend for legend in scene.legends if legend.title != "nodes in one place"))
    omissions = tuple(dict.fromkeys(omission for layout in layouts for omission in layout.omissions))
    return replace(layouts[0], custom_scene=scene, omissions=omissions)


def network_panel(networks: Sequence[Network], options: PanelOptions) -> Layout:
    """One plot per network. Axes, scales, colours and sizes are worked out once, over all of them."""
    if options.rows or options.columns or options.paper_cutoffs:
        raise OptionError("--rows, --columns and --paper-cutoffs are for one network; use --axis-by and --position.")
    _check_count(len(networks))
    measures, coordinates = shared_coordinates(networks, options)
    whole = draw_hive(measures, coordinates, options, _FONT)
    across, ink = (
        math.ceil(math.sqrt(len(networks))) if len(networks) > 3 else len(networks),
        ink_on(whole.scene.background),
    )
    offsets = _offsets(len(networks), across)
    scenes, headings = [], []
    for plot, (network, (x, y)) in enumerate(zip(networks, offsets.tolist(), strict=True)):
        own = coordinates.plots == plot
        counts = np.bincount(coordinates.axis[own & (coordinates.axis >= 0)], minlength=len(coordinates.axes))
        guides = tuple(axis_guides(coordinates.axes, counts, ink, _FONT, clearance=10))
        scenes.append(replace(only_marks(whole.scene, own[whole.scene.marks.nodes]), guides=guides))
        headings.append(
            Text((x, y - _PITCH / 2 + _FONT / 2), network.name or f"network {plot + 1}", 1.4 * _FONT, ink, bold=True)
        )
    scene = _tiled(
        scenes, across, headings, f"{counted(len(networks), 'network')} on one scale; in all {whole.scene.caption}"
    )
    return replace(whole, xy=whole.xy + offsets[coordinates.plots], custom_scene=scene)


def shared_coordinates(networks: Sequence[Network], options: HiveOptions) -> tuple[Measures, Coordinates]:
    """Measure each network alone, then place all their nodes in one system."""
    measures = Measures.side_by_side([Measures(network) for network in networks], disjoint_union(networks))
    plots = np.repeat(np.arange(len(networks)), [network.node_count for network in networks])
    return measures, place_nodes(measures, options, plots)


def _check_count(count: int) -> None:
    if count > MAX_PLOTS:
        raise OptionError(f"A panel holds at most {MAX_PLOTS} plots; this would have {count}.")


def _offsets(count: int, across: int) -> Array:
    return np.column_stack([np.arange(count) % across, np.arange(count) // across]) * _PITCH


def _tiled(scenes: list[Scene], across: int, headings: list[Text], caption: str) -> Scene:
    scene = overlaid(
        [moved(scene, offset) for scene, offset in zip(scenes, _offsets(len(scenes), across), strict=True)]
    )
    inches = max(8.0, _INCHES_PER_PLOT * max(across, math.ceil(len(scenes) / across)))
    return replace(scene, guides=(*scene.guides, *headings), caption=caption, inches=min(inches, 30.0))
