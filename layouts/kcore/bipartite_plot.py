"""The classic bipartite graph: two rows, with each shell's nodes together."""

from __future__ import annotations

import numpy as np

from ...networks import Network
from ...runtime.arrays import Array
from ..layout import Layout
from .options import BipartiteOptions
from .parts.box_canvas import FONT, GAP, PAD, BoxCanvas
from .parts.boxes import draw_boxes, link_strokes
from .parts.links import STRAIGHT, UPRIGHT, curves_between
from .parts.outsiders import walk_order


def draw_bipartite(network: Network, options: BipartiteOptions) -> Layout:
    return draw_boxes(network, options, lambda canvas: _arrange(canvas, options), link_strokes)


def shell_groups(canvas: BoxCanvas, order: str) -> dict[str, Array]:
    """The nodes of each shell by its title, from the top shell down, and then the outsiders."""
    species, core = canvas.species, canvas.species.core
    shells = np.unique(core.kshell[~core.outsiders])[::-1]
    groups = {f"{k}-shell": species.ranked((core.kshell == k) & ~core.outsiders, order) for k in shells}
    return groups | ({"outsiders": np.concatenate(walk_order(canvas))} if core.outsiders.any() else {})


def _arrange(canvas: BoxCanvas, options: BipartiteOptions) -> None:
    network, sides = canvas.species.network, canvas.species.sides
    groups, rows = shell_groups(canvas, options.order), []
    for side in (0, 1):
        cell = canvas.room(np.flatnonzero(sides == side), standing=True)
        runs = {title: run for title, nodes in groups.items() if len(run := nodes[sides[nodes] == side])}
        lengths = [max(canvas.heading_length(title), (cell[0] + GAP) * len(run)) for title, run in runs.items()]
        rows.append((cell, runs, np.array(lengths)))
    width = max(spans.sum() + 3 * PAD * len(spans) for *_, spans in rows)
    half_gap = 3 * FONT + 0.09 * width
    for side, (cell, runs, spans) in zip((-1, 1), rows, strict=True):
        x, stretch = 0.0, (width - 3 * PAD * len(spans)) / max(spans.sum(), 1)
        outer = side * (half_gap + cell[1] + PAD)
        for (title, run), span in zip(runs.items(), spans * stretch, strict=True):
            canvas.put(run, x + (np.arange(len(run)) + 0.5) * span / len(run), side * (half_gap + cell[1] / 2), *cell)
            if options.frames:
                canvas.frame(np.array([(x - PAD, side * (half_gap - PAD)), (x + span + PAD, outer)]))
            canvas.heading(x + span / 2, outer + side * 0.8 * canvas.heading_size, title)
            x += span + 3 * PAD
    inward = 1 - 2 * sides[network.sources]
    starts, ends = canvas.point(network.sources, 0, inward), canvas.point(network.targets, 0, -inward)
    canvas.curves = curves_between(starts, ends, UPRIGHT if options.links == "spline" else STRAIGHT)
