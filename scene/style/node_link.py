"""The default style of a layout: dots coloured by module, named hubs, and edges that fade as they crowd."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping
from typing import Any, cast

import numpy as np

from ...networks import Network
from ...runtime.arrays import Array
from ...runtime.errors import counted
from ..colours import CATEGORIES, EDGE_GREY, NEUTRAL, rgba, with_opacity
from ..primitives import NODE_SIZE, Legend, Marks, Scale, Scene, Strokes, Swatch, Text
from ..text import printable, text_width
from .palettes import palette_of
from .restyle import GROUP_COLOURS
from .scale_legends import legends_of
from .scales import category_colours

NAME_ALL_UP_TO = 100
NAMED_HUBS = 30
NAMED_HUBS_PER_MODULE = 3
COLOURED_MODULES = 300
NAMED_CATEGORIES = 40

_DENSITY_CELLS = 40
_HUB_SPACING = 0.1  # of the drawing's side


def node_link_scene(
    network: Network,
    positions: Array,
    columns: Mapping[str, Array],
    options: Mapping[str, Any],
    node_colours: Array | None = None,
) -> Scene:
    """One mark per placed node, and one straight stroke per edge between two. ``options`` are the strategy's."""
    placed = np.asarray(np.isfinite(positions).all(axis=1))
    nodes, xy = np.flatnonzero(placed), positions[placed]
    edges = np.flatnonzero(placed[network.sources] & placed[network.targets])
    mark_of_node = np.cumsum(placed) - 1
    sources, targets = mark_of_node[network.sources[edges]], mark_of_node[network.targets[edges]]
    side = float(np.ptp(xy, axis=0).max()) if len(xy) else 0.0

    caption = f"{counted(len(nodes), 'node')}, {counted(len(edges), 'edge')}."
    scales: tuple[Scale, ...] = ()
    legends: tuple[Legend, ...] = ()
    names: tuple[Text, ...] = ()
    if options.get("guide_by") and "guide" in columns:
        modules, colours, scales = _by_category(columns["guide"][placed], xy, options["guide_by"])
        names = () if scales else _category_names(columns["guide"][placed], xy, side)
        caption += f" Guided and coloured by {options['guide_by']}."
    elif "module" in columns:
        numbers, modules = np.unique(columns["module"][placed], return_inverse=True)
        shades = _module_colours(modules, xy)
        colours, legends = rgba(shades)[modules], _module_legends(numbers, shades)
        caption += " Colours tell neighbouring modules apart." if modules.any() else ""
    else:
        modules, colours = np.arange(len(nodes)), rgba([CATEGORIES[0]])[np.zeros(len(nodes), int)]
    colours = colours if node_colours is None else node_colours[placed]
    inside, size = modules[sources] == modules[targets], options.get("node_size", NODE_SIZE)
    sizes = columns["size"][placed, None] if options.get("size_by") and "size" in columns else size
    width = max(2 * size / NODE_SIZE, side / 1100)
    opacity = opacity_by_density(xy[sources], xy[targets], width, side)
    edge_colours = np.where(inside[:, None], colours[sources], rgba(EDGE_GREY))

    degrees = network.adjacency.degrees[placed]
    hubs = np.argsort(-degrees, kind="stable")
    if len(nodes) > NAME_ALL_UP_TO:
        hubs = _spread_out(hubs[degrees[hubs] > 1.5 * np.median(degrees)], modules, xy, side)
        caption += " The main hubs are named." if len(hubs) else ""
    return Scene(
        Marks(nodes, xy, sizes, colours),
        Strokes(edges, sources, targets, with_opacity(edge_colours, opacity), width, arrows=network.directed),
        guides=names,
        legends=(*legends, *legends_of(scales)),
        callouts=tuple(hubs.tolist()),
        caption=caption,
        scales=scales,
        promised=len(hubs) if len(nodes) <= NAME_ALL_UP_TO else 0,
    )


def _by_category(categories: Array, xy: Array, title: str) -> tuple[Array, Array, tuple[Scale, ...]]:
    """Each node's group and colour. There is a legend if every category can have a colour of its own."""
    names = [name for name, _ in Counter(filter(None, categories)).most_common()]
    number = {name: place for place, name in enumerate(names)}
    groups = np.array([number.get(name, len(names)) for name in categories], int)
    if len(names) > len(CATEGORIES):
        return groups, rgba([*_module_colours(groups, xy)[: len(names)], NEUTRAL])[groups], ()
    codes = np.where(groups < len(names), groups, -1)
    colours, scale = category_colours("node_colour", f"${title}", codes, names, palette_of(None), missing="none")
    return groups, colours, (scale,)


def _category_names(categories: Array, xy: Array, side: float) -> tuple[Text, ...]:
    """Too many for a legend, categories are named amid their members: the largest first, as far as there is room."""
    size, written, halves = max(side / 60, 16.0), cast("list[Text]", []), np.zeros((0, 2))
    for name, _ in Counter(filter(None, categories)).most_common(NAMED_CATEGORIES):
        label, middle = printable(name, 40), np.median(xy[categories == name], axis=0)
        half = np.array([0.6 * text_width(label) + 0.2, 0.7]) * size
        distances = np.abs(np.reshape([text.at for text in written], (-1, 2)) - middle)
        if not (distances < halves + half).all(axis=1).any():
            written.append(Text(tuple(middle.tolist()), label, size, bold=True))
            halves = np.vstack([halves, half])
    return tuple(written)


def _spread_out(hubs: Array, modules: Array, xy: Array, side: float) -> Array:
    """The first hubs, but few from any one module or place: the highest degrees often all lie in the middle."""
    named: Counter[int] = Counter()
    chosen: list[int] = []
    for hub in hubs[: 100 * NAMED_HUBS].tolist():
        is_apart = (np.abs(xy[chosen] - xy[hub]) > _HUB_SPACING * side * np.array([1, 0.6])).any(axis=1).all()
        if is_apart and named[modules[hub]] < NAMED_HUBS_PER_MODULE and len(chosen) < NAMED_HUBS:
            named[modules[hub]] += 1
            chosen.append(hub)
    return np.array(chosen, np.int64)


def _module_legends(numbers: Array, colours: list[str]) -> tuple[Legend, ...]:
    """Where colours repeat, the legend can only say what they are for."""
    own = {str(number): colour for number, colour in zip(numbers.tolist(), colours, strict=True) if colour != NEUTRAL}
    if len(set(colours)) < 2:
        return ()
    if len(set(own.values())) < len(own):
        return (Legend("colours tell modules apart", (), GROUP_COLOURS),)
    alone = [Swatch("none", NEUTRAL)] * (NEUTRAL in colours)
    return (Legend("module", (*map(Swatch, own, own.values()), *alone), GROUP_COLOURS),)


def _module_colours(modules: Array, xy: Array) -> list[str]:
    """There are more modules than safe colours, so each takes the colour that is least used near it."""
    sizes = np.bincount(modules)
    centres = np.column_stack([np.bincount(modules, axis) for axis in xy.T]) / sizes[:, None]
    radii = np.sqrt(np.bincount(modules, ((xy - centres[modules]) ** 2).sum(axis=1)) / sizes) + NODE_SIZE
    largest = np.argsort(-sizes, kind="stable")[:COLOURED_MODULES]
    largest = largest[sizes[largest] > 1]
    choices = np.zeros(len(largest), np.int64)
    colours = [NEUTRAL] * len(sizes)
    for rank, module in enumerate(largest):
        earlier = largest[:rank]
        distances = np.hypot(*(centres[earlier] - centres[module]).T) + 1
        nearness = ((radii[earlier] + radii[module]) / distances) ** 3
        choices[rank] = np.bincount(choices[:rank], nearness, minlength=len(CATEGORIES)).argmin()
        colours[module] = CATEGORIES[choices[rank]]
    return colours


def opacity_by_density(starts: Array, ends: Array, width: float, side: float) -> float:
    """Estimate how many layers of line cover a typical edge's path, and fade them all so that none turn solid."""
    if not len(starts) or not side:
        return 0.7
    corner = np.minimum(starts.min(axis=0), ends.min(axis=0))
    across = int(np.clip(math.sqrt(len(starts)) / 1.5, 2, _DENSITY_CELLS))
    cell, shares = side / across, (0.15, 0.5, 0.85)
    cells = [
        ((starts + share * (ends - starts) - corner) / cell).astype(np.int32) @ np.array([across + 1, 1])
        for share in shares
    ]
    ink = np.hypot(*(ends - starts).T) * width / (len(shares) * cell**2)
    cover = sum(np.bincount(crossed, ink, minlength=(across + 1) ** 2) for crossed in cells)
    layers = sum(np.asarray(cover)[crossed] - ink for crossed in cells) / len(shares)
    return round(float(np.clip(0.75 / (1 + 3 * np.median(layers)) ** 0.8, 0.006, 0.7)), 3)
