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
    cells, columns = [sheet.room(np.flatnonzero(sides == side), standing=True) for side in (0, 1)], []
    for title, nodes in shell_groups(sheet, options.order).items():
        rows = [(row, cells[side]) for side in (0, 1) if len(row := nodes[sides[nodes] == side])]
        span = max(sheet.heading_length(title) - 2 * PAD, *((cell[0] + GAP) * len(row) for row, cell in rows))
        columns.append((title, rows, span))
    half_gap = 3 * FONT + 0.09 * sum(span for *_, span in columns)
    outer = half_gap + PAD + max(cell[1] for cell in cells)
    x = 0.0
    for title, rows, span in columns:
        for row, cell in rows:
            y = (2 * sides[row] - 1) * (half_gap + cell[1] / 2)
            sheet.put(row, x + (np.arange(len(row)) + 0.5) * span / len(row), y, *cell)
        if options.frames:
            sheet.frame(np.array([(x - PAD, -outer), (x + span + PAD, outer)]))
        sheet.heading(x + span / 2, -outer - 0.8 * sheet.heading_size, title)
        x += span + 3 * PAD
    inward = 1 - 2 * sides[network.sources]
    starts, ends = sheet.point(network.sources, 0, inward), sheet.point(network.targets, 0, -inward)
    sheet.curves = curves_between(starts, ends, UPRIGHT if options.links == "spline" else STRAIGHT)
