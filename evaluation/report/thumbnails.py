"""Small pictures of one network's layouts, in which a node has the same colour everywhere."""

from __future__ import annotations

import io
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from PIL import Image

from ...drawing.figure.picture import figure_bytes, layout_figure
from ...drawing.settings import FigureSettings
from ...layouts import Layout
from ...networks.adjacency import numbered_by_size
from ...networks.algorithms.louvain import find_modules
from ...runtime.arrays import Array
from ...runtime.errors import silenced
from ...scene.colours import EDGE_GREY, NEUTRAL, rgba

_INCHES, _DPI = 4, 170


def coloured_alike(layouts: Mapping[str, Layout]) -> dict[str, Layout]:
    """Colours go by modules that are found from the edges alone, so that no layout is shown in its own."""
    if not layouts:
        return {}
    fullest = max(layouts.values(), key=len)
    network = fullest.network
    modules = numbered_by_size(find_modules(network.adjacency, np.random.default_rng(0))) + 1
    marks = Layout(network, fullest.xy, {"module": modules}).scene.marks
    colours = np.tile(rgba(NEUTRAL), (network.node_count, 1))
    colours[marks.nodes] = marks.colours
    return {
        name: _recoloured(layout, modules, colours) if layout.network.node_count == len(modules) else layout
        for name, layout in layouts.items()
    }


def _recoloured(layout: Layout, modules: Array, colours: Array) -> Layout:
    scene = layout.custom_scene or Layout(layout.network, layout.xy, {"module": modules}).scene
    marks, strokes = scene.marks, scene.strokes
    sources, targets = marks.nodes[strokes.source_marks], marks.nodes[strokes.target_marks]
    edge_colours = np.where((modules[sources] == modules[targets])[:, None], colours[sources], rgba(EDGE_GREY))
    edge_colours[:, 3] = strokes.colours[:, 3]
    marks, strokes = replace(marks, colours=colours[marks.nodes]), replace(strokes, colours=edge_colours)
    return replace(layout, custom_scene=replace(scene, marks=marks, strokes=strokes, legends=(), scales=(), caption=""))


def thumbnail(layout: Layout) -> bytes:
    """As WebP, without names."""
    layout = replace(layout, custom_scene=replace(layout.scene, callouts=(), promised=0, legends=()))
    with silenced():
        figure = layout_figure(layout, FigureSettings(size=_INCHES, title=""))
        image, content = Image.open(io.BytesIO(figure_bytes(figure, "png", _DPI))), io.BytesIO()
    image.convert("RGB").save(content, "webp", quality=88)
    return content.getvalue()
