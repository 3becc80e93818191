"""Letting some nodes and their edges stand out, while the rest fades."""

from __future__ import annotations

import numpy as np

from ...networks import Network
from ...networks.name_lists import Found
from ...runtime.arrays import Array
from ..colours import ACCENT, EDGE_GREY, NEUTRAL, rgba
from ..primitives import FADED_LAYER, HIGHLIGHT_LAYER, Legend, Swatch
from .appearance import Appearance
from .palettes import Palette

_EDGE_OPACITY = 0.7
_FADED_NODES, _FADED_EDGES = 0.3, 0.4  # of their opacity


def highlight(
    found: Found, network: Network, marks: Appearance, strokes: Appearance, palette: Palette, recolours: bool
) -> None:
    """Their neighbours stay as strong as they were. Colours that stand for something are kept."""
    chosen = found.mask(network.node_count)
    touching = chosen[network.sources] | chosen[network.targets]
    near = np.zeros(network.node_count, bool)
    near[network.sources[touching]] = near[network.targets[touching]] = True
    own, own_strokes, faded = chosen[marks.owners], touching[strokes.owners], ~(near | chosen)[marks.owners]

    marks.layers[own], marks.layers[faded], marks.named[own] = HIGHLIGHT_LAYER, FADED_LAYER, True
    strokes.layers[own_strokes] = HIGHLIGHT_LAYER
    marks.colours[faded, 3] = np.ceil(marks.colours[faded, 3] * _FADED_NODES)
    strokes.colours[~own_strokes, 3] = np.ceil(strokes.colours[~own_strokes, 3] * _FADED_EDGES)
    if not strokes.explains("edge_opacity"):
        strokes.colours[own_strokes, 3] = np.maximum(strokes.colours[own_strokes, 3], round(255 * _EDGE_OPACITY))
    swatches = [Swatch("highlighted or next to one", NEUTRAL), Swatch("others", NEUTRAL, opacity=_FADED_NODES)]
    if recolours:
        colours = _recolour(found, network, marks, strokes, palette)
        grey = EDGE_GREY if faded.any() else NEUTRAL  # among faded nodes, the neighbours need a darker one
        marks.colours[~own & ~faded, :3] = rgba(grey)[:, :3]
        swatches[:1] = [Swatch("highlighted", ACCENT)] * (set(colours) == {ACCENT}) + [Swatch("neighbours", grey)]
    elif not strokes.explains("edge_colour"):
        strokes.colours[:, :3] = rgba(EDGE_GREY)[:, :3]
    marks.legends.append(Legend("", tuple(swatches[: len(swatches) - (not faded.any())]), "highlight"))


def _recolour(found: Found, network: Network, marks: Appearance, strokes: Appearance, palette: Palette) -> list[str]:
    """Each name gets a colour of its own if there are enough, and its edges get it too."""
    count = len(found.nodes)
    colours = palette.distinct(count) if count <= palette.most else [ACCENT] * count
    number = np.full(network.node_count, -1)
    for place, nodes in enumerate(found.nodes.values()):
        number[nodes] = place
    table: Array = rgba([*colours, NEUTRAL])[:, :3]
    marks.colours[:, :3] = table[number[marks.owners]]
    if not strokes.explains("edge_colour"):
        strokes.colours[:, :3] = table[np.maximum(number[network.sources], number[network.targets])[strokes.owners]]
        if count <= palette.most:
            lines = (Swatch(name, colour, "line") for name, colour in zip(found.nodes, colours, strict=True))
            strokes.legends.append(Legend("edges of", tuple(lines), "highlight"))
    return colours
