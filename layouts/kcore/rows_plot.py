"""The classic bipartite graph: two rows, with each shell's nodes together."""

from __future__ import annotations

import numpy as np

from ...networks import Network
from ...networks.columns import Array
from ..layout import Layout
from .box_plot import draw_boxes, link_strokes
from .curves import STRAIGHT, UPRIGHT, curves_between
from .options import BipartiteOptions
from .outsiders import walk_order
from .sheet import FONT, GAP, PAD, Sheet


def draw_rows(network: Network, options: BipartiteOptions) -> Layout:
    return draw_boxes(network, options, lambda sheet: _arrange(sheet, options), link_strokes)


def shell_groups(sheet: Sheet, order: str) -> dict[str, Array]:
    """The nodes of each shell by its title, from the top shell down, and then the outsiders."""
    species, core = sheet.species, sheet.species.core
    shells = np.unique(core.kshell[~core.outsiders])[::-1]
    groups = {f"{k}-shell": species.ranked((core.kshell == k) & ~core.outsiders, order) for k in shells}
    return groups | ({"outsiders": np.concatenate(walk_order(sheet))} if core.outsiders.any() else {})


def _arrange(sheet: Sheet, options: BipartiteOptions) -> None:
    network, sides = sheet.species.network, sheet.species.sides
    groups, rows = shell_groups(sheet, options.order), []
    for side in (0, 1):
        cell = sheet.room(np.flatnonzero(sides == side), standing=True)
        runs = {title: run for title, nodes in groups.items() if len(run := nodes[sides[nodes] == side])}
        lengths = [max(sheet.heading_length(title), (cell[0] + GAP) * len(run)) for title, run in runs.items()]
        rows.append((cell, runs, np.array(lengths)))
    width = max(spans.sum() + 3 * PAD * len(spans) for *_, spans in rows)
    half_gap = 3 * FONT + 0.09 * width
    for side, (cell, runs, spans) in zip((-1, 1), rows, strict=True):
        x, stretch = 0.0, (width - 3 * PAD * len(spans)) / max(spans.sum(), 1)
        outer = side * (half_gap + cell[1] + PAD)
        for (title, run), span in zip(runs.items(), spans * stretch, strict=True):
            sheet.put(run, x + (np.arange(len(run)) + 0.5) * span / len(run), side * (half_gap + cell[1] / 2), *cell)
            if options.frames:
                sheet.frame(np.array([(x - PAD, side * (half_gap - PAD)), (x + span + PAD, outer)]))
            sheet.heading(x + span / 2, outer + side * 0.8 * sheet.heading_size, title)
            x += span + 3 * PAD
    inward = 1 - 2 * sides[network.sources]
    starts, ends = sheet.point(network.sources, 0, inward), sheet.point(network.targets, 0, -inward)
    sheet.curves = curves_between(starts, ends, UPRIGHT if options.links == "spline" else STRAIGHT)
