"""The classic interaction matrix: the first guild in the columns and the second in the rows, shell by shell."""

from __future__ import annotations

import numpy as np

from ...networks import Network
from ...runtime.arrays import Array
from ...runtime.spelling import Mention
from ...scene.colours import along_ramp, hex_colours
from ...scene.primitives import Legend, Line, Marks, Strokes, Swatch
from ..layout import Layout
from .bipartite_plot import shell_groups
from .options import MatrixOptions
from .parts.box_canvas import GAP, LINE, BoxCanvas
from .parts.boxes import Links, draw_boxes, link_weights, shared_lines
from .parts.links import curves_between

_SHADES = ("#B4C0CC", "#1F2A37")
_PLAIN_SHADE = 0.8
_BETWEEN_SHELLS = 2 * GAP


def draw_matrix(network: Network, options: MatrixOptions) -> Layout:
    return draw_boxes(network, options, lambda canvas: _arrange(canvas, options), _cells)


def _arrange(canvas: BoxCanvas, options: MatrixOptions) -> None:
    network, sides = canvas.species.network, canvas.species.sides
    groups = shell_groups(canvas, options.order)
    bands: list[dict[str, tuple[float, float]]] = [{}, {}]
    for side in (0, 1):  # also the axis along which this guild runs
        cell = canvas.room(np.flatnonzero(sides == side), standing=side == 0)
        pitch, place = cell[side] + 1, 0.0
        for title, nodes in groups.items():
            if len(run := nodes[sides[nodes] == side]):
                along, across = place + (np.arange(len(run)) + 0.5) * pitch, -cell[1 - side] / 2 - GAP
                canvas.put(run, *((across, along) if side else (along, across)), *cell)
                bands[side][title] = place, place + len(run) * pitch
                place += len(run) * pitch + _BETWEEN_SHELLS
    ends = [max((stop for _, stop in band.values()), default=0.0) for band in bands]
    for left, right in bands[0].values():
        for top, bottom in bands[1].values():
            corners = ((left, top), (right, top), (right, bottom), (left, bottom))
            canvas.guides.append(Line(corners, width=0, closed=True, fill="#F1F3F5"))
    for side, band in enumerate(bands):
        for title, (start, stop) in band.items():
            _name_band(canvas, title, start, stop, ends[1 - side], turned=side == 1)

    columns, rows = np.where(
        sides[network.sources], [network.targets, network.sources], [network.sources, network.targets]
    )
    middles, half = np.column_stack([canvas.xy[columns, 0], canvas.xy[rows, 1]]), np.array([LINE / 2 - 1, 0])
    canvas.link(np.arange(network.edge_count), rows, curves_between(middles - half, middles + half))


def _name_band(canvas: BoxCanvas, title: str, start: float, stop: float, edge: float, turned: bool) -> None:
    """Where a band is narrow, its title stands across it."""
    length, size = canvas.heading_length(title), canvas.heading_size
    across = length > stop - start + _BETWEEN_SHELLS
    if not across or 1.2 * size <= stop - start + _BETWEEN_SHELLS:
        at = (start + stop) / 2, edge + GAP + (length / 2 if across else 0.7 * size)
        canvas.heading(*(at[::-1] if turned else at), title, turned != across)


def _cells(canvas: BoxCanvas, curves: Array, marks: Marks, options: MatrixOptions) -> Links:
    """An edge's cell is a stroke as long as it is wide."""
    network = canvas.species.network
    edges = np.flatnonzero(network.sources != network.targets)
    shares = np.full(len(edges), _PLAIN_SHADE)
    legends: tuple[Legend, ...] = ()
    if options.shade and len(edges) and (options.weight or network.weight_column):
        cells = shared_lines(curves[edges], canvas.species.sides[network.sources[edges]])
        weights = np.bincount(cells, link_weights(network, options.weight, f"give {Mention('shade', False)}")[edges])[
            cells
        ]
        low, high = weights.min(), weights.max()
        if high > low:
            shares = np.log(weights / low) / np.log(high / low)
            steps = np.array(
                sorted({low, high, *np.clip([float(f"{v:.1g}") for v in np.geomspace(low, high, 5)[1:-1]], low, high)})
            )
            shades = hex_colours(along_ramp(_SHADES, np.log(steps / low) / np.log(high / low)))
            swatches = (Swatch(f"{step:.4g}", shade, "rectangle") for step, shade in zip(steps, shades, strict=True))
            legends = (Legend("weight", tuple(swatches), "edge_colour"),)
    colours = along_ramp(_SHADES, shares)
    return Strokes(edges, network.sources[edges], network.targets[edges], colours, LINE - 2, 0, curves[edges]), legends
