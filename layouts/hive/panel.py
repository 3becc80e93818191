"""Hive panels: one network under a grid of measures, or several networks in one coordinate system."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from ...networks import Network
from ...networks.algorithms.measures import Measures
from ...networks.union import disjoint_union
from ...runtime.arrays import Array
from ...runtime.errors import OptionError, counted, said_once
from ...runtime.spelling import Mention
from ...scene.colours import ink_on
from ...scene.composition import moved, only_marks, overlaid
from ...scene.primitives import Scene, Text
from ..layout import Layout
from .coordinates import Coordinates, place_nodes
from .geometry import AXIS_LENGTH, INNER_RADIUS, axis_guides, half_width
from .options import HiveOptions, PanelOptions
from .plot import POSITION_NOTE, draw_hive
from .stacks import STACK_TITLE

PAPER_MEASURES = ("betweenness", "clustering", "closeness", "degree", "branching")
PAPER_RULES = {
    "betweenness-fraction": "x==0; x>0 && x<=0.05; x>0.05",
    "clustering": "x<0.7; x>=0.7 && x<1; x==1",
    "closeness": "x<2; x>=2 && x<=2.5; x>2.5",
    "degree": "x<30; x>=30 && x<=60; x>60",
    "branching": "x<2; x>=2 && x<=5; x>5",
}
MAX_PLOTS = 100

_ROW_PITCH = 2 * (INNER_RADIUS + AXIS_LENGTH) + 220
_PIXELS_PER_INCH = 330
_FONT = 32.0


def measure_panel(network: Network, options: PanelOptions) -> Layout:
    """One plot for each pair of a measure that chooses the axes (rows) and one that gives positions (columns)."""
    if options.axis_by or options.axis_rules or options.cutoffs or options.position != PanelOptions.position:
        raise OptionError(
            f"A panel of one network takes its measures from {Mention('rows')} and {Mention('columns')}, "
            "and its cut-offs from them."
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

    layouts, quantities = [], {}
    with said_once():
        for row, column in product(rows, columns):
            rules = PAPER_RULES.get(row) if options.paper_cutoffs else None
            count = None if rules else options.axes or (3 if row == "clustering" else None)
            cell = replace(
                options, axis_by=row, axis_rules=rules, axes=count, position=column, labels=options.labels or "0"
            )
            coordinates = place_nodes(measures, cell)
            # The row's heading names the measure, which leaves room for the cut-offs.
            axes = [replace(axis, title=axis.title.replace(row.lstrip("$"), "x")) for axis in coordinates.axes]
            layouts.append(draw_hive(measures, replace(coordinates, axes=axes), cell, _FONT))
            quantities[column] = axes[0].quantity
    scenes, ink = [layout.scene for layout in layouts], ink_on(layouts[0].scene.background)
    offsets = _offsets(scenes, len(columns))
    top, left = -_ROW_PITCH / 2 - 3.5 * _FONT, -max(half_width(scene.guides) for scene in scenes) - 2 * _FONT
    headings = [
        Text((x, top), f"position: {quantities[column]}", 1.4 * _FONT, ink, bold=True)
        for column, x in zip(columns, offsets[:, 0].tolist(), strict=False)
    ]
    headings += [
        Text((left, y), f"axes: x = {row.lstrip('$')}", 1.4 * _FONT, ink, angle=-90, bold=True)
        for row, y in zip(rows, offsets[:: len(columns), 1].tolist(), strict=True)
    ]
    caption = f"{counted(network.node_count, 'node')}, {counted(network.edge_count, 'edge')}. "
    caption += "Each row has its own axes, and each column its own positions."
    scene = _tiled(scenes, offsets, headings, caption)
    # The size of a stack's dot is relative to the largest stack of its own plot, so no one legend fits all.
    scales = tuple(scale for scale in scene.scales if scale.column != STACK_TITLE)
    legends = tuple(own for own in scene.legends if own.title != STACK_TITLE and own.channel != POSITION_NOTE)
    scene = replace(scene, scales=scales, legends=legends)
    omissions = tuple(dict.fromkeys(omission for layout in layouts for omission in layout.omissions))
    return replace(layouts[0], custom_scene=scene, omissions=omissions)


def network_panel(networks: Sequence[Network], options: PanelOptions) -> Layout:
    """One plot per network. Axes, scales, colours and sizes are worked out once, over all of them."""
    if options.rows or options.columns or options.paper_cutoffs:
        raise OptionError(
            f"{Mention('rows')}, {Mention('columns')} and {Mention('paper_cutoffs')} are for one network; "
            f"use {Mention('axis_by')} and {Mention('position')}."
        )
    _check_count(len(networks))
    measures, coordinates = shared_coordinates(networks, options)
    whole = draw_hive(measures, coordinates, options, _FONT)
    ink, scenes = ink_on(whole.scene.background), []
    for plot in range(len(networks)):
        own = coordinates.plots == plot
        counts = np.bincount(coordinates.axis[own & (coordinates.axis >= 0)], minlength=len(coordinates.axes))
        guides = tuple(axis_guides(coordinates.axes, counts, ink, _FONT, clearance=10))
        scenes.append(replace(only_marks(whole.scene, own[whole.scene.marks.nodes]), guides=guides))
    offsets = _offsets(scenes, math.ceil(math.sqrt(len(networks))) if len(networks) > 3 else len(networks))
    headings = [
        Text((x, y - _ROW_PITCH / 2 - 2 * _FONT), network.name or f"network {number}", 1.4 * _FONT, ink, bold=True)
        for number, (network, (x, y)) in enumerate(zip(networks, offsets.tolist(), strict=True), 1)
    ]
    caption = f"{counted(len(networks), 'network')} on one scale; in all {whole.scene.caption}"
    scene = _tiled(scenes, offsets, headings, caption)
    return replace(whole, xy=whole.xy + offsets[coordinates.plots], custom_scene=scene)


def shared_coordinates(networks: Sequence[Network], options: HiveOptions) -> tuple[Measures, Coordinates]:
    """Measure each network alone, then place all their nodes in one system."""
    measures = Measures.side_by_side([Measures(network) for network in networks], disjoint_union(networks))
    plots = np.repeat(np.arange(len(networks)), [network.node_count for network in networks])
    return measures, place_nodes(measures, options, plots)


def _check_count(count: int) -> None:
    if count > MAX_PLOTS:
        raise OptionError(f"A panel holds at most {MAX_PLOTS} plots; this would have {count}.")


def _offsets(scenes: list[Scene], across: int) -> Array:
    pitch = 2 * max(half_width(scene.guides) for scene in scenes) + _FONT, _ROW_PITCH + 3 * _FONT
    return np.column_stack([np.arange(len(scenes)) % across, np.arange(len(scenes)) // across]) * pitch


def _tiled(scenes: list[Scene], offsets: Array, headings: list[Text], caption: str) -> Scene:
    scene = overlaid([moved(scene, offset) for scene, offset in zip(scenes, offsets, strict=True)])
    inches = float(np.clip((offsets.max() + 1.5 * _ROW_PITCH) / _PIXELS_PER_INCH, 8, 24))
    return replace(scene, guides=(*scene.guides, *headings), caption=caption, inches=inches)
