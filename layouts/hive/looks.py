"""The colour, size and opacity of each node and edge, from the options, with the legends that explain them."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ...networks import OptionError
from ...networks.columns import Array, as_number, as_numbers
from ...networks.errors import did_you_mean, quoted
from ...networks.measures import CATEGORICAL, Measures
from ..colours import CATEGORIES, NEUTRAL, hex_colours, rgba, with_opacity
from ..named_colours import find_colour
from ..scene import Legend, Swatch
from .categories import categories, is_numeric, shown
from .options import HiveOptions

LARGEST_STACK = 3.0  # times the radius of a single node

# Stops of the viridis scale, which keeps its order in grey and for colour-blind readers.
_SEQUENCE = rgba(["#440154", "#3B528B", "#21918C", "#5EC962", "#D8C800"])
_ON_DARK = ("#56B4E9", "#E69F00", "#2FD1A0", "#FF7F50", "#F0E442", "#E79AC6", "#A99BFF", "#C5C56A", "#FFFFFF")
_RADII, _WIDTHS = (2.5, 14.0), (0.5, 5.0)


@dataclass(eq=False)
class Look:
    """One row per node, where ``sizes`` are radii, or per edge, where they are widths."""

    colours: Array
    sizes: Array
    legends: list[Legend]
    layers: Array = field(init=False)
    shown: Array = field(init=False)
    named: Array = field(init=False)

    def __post_init__(self) -> None:
        count = len(self.sizes)
        self.layers, self.shown, self.named = np.zeros(count, np.int64), np.ones(count, bool), np.zeros(count, bool)


def palette(options: HiveOptions) -> Array:
    return rgba(_ON_DARK if options.dark else CATEGORIES)


def node_look(measures: Measures, options: HiveOptions, by_axis: Array, stacks: Array) -> Look:
    """``stacks`` counts the nodes that share each node's place."""
    colours = by_axis
    legends: list[Legend] = []
    if options.node_colour is not None:
        plain = None if options.node_colour in measures.network.node_columns else find_colour(options.node_colour)
        name = "" if plain else measures.resolve(options.node_colour)
        colours, legends = (rgba(plain), []) if plain else _colours_by(name, measures[name], options, "ellipse")
    radius = as_number(options.node_radius)
    if np.isnan(radius):
        radii, legend = _sizes_by(options.node_radius, measures[options.node_radius], _RADII, "ellipse")
        legends.append(legend)
    else:
        radii = np.full(len(stacks), _checked_size("--node-radius", radius))
        if options.stacked_nodes in ("size", "both") and stacks.max(initial=1) > 1:
            radii, legend = _sizes_by(
                "nodes in one place", stacks, (radius, radius * LARGEST_STACK), "ellipse", least=1
            )
            legends.append(legend)
    opacity = np.full(len(stacks), options.node_opacity)
    if options.stacked_nodes in ("opacity", "both"):
        opacity = _by_popularity(min(options.node_opacity, 0.5), stacks)
    return Look(with_opacity(colours, opacity), radii, legends)


def edge_look(measures: Measures, options: HiveOptions, by_axis: Array, stacks: Array, sectors: Array) -> Look:
    """``stacks`` counts the edges that share both of each edge's places, and ``sectors`` both of its axes."""
    network, colours = measures.network, by_axis
    legends: list[Legend] = []
    if options.edge_colour is not None:
        plain = None if options.edge_colour in network.edge_columns else find_colour(options.edge_colour)
        name = options.edge_colour
        colours, legends = (rgba(plain), []) if plain else _colours_by(name, network.edge_column(name), options, "line")
    width = as_number(options.edge_width)
    if np.isnan(width):
        widths, legend = _sizes_by(options.edge_width, network.edge_column(options.edge_width), _WIDTHS, "line")
        legends.append(legend)
    else:
        widths = np.full(len(stacks), _checked_size("--edge-width", width))
    usual = np.clip(9 / sectors**0.58, 0.008, 0.7) if options.edge_opacity is None else options.edge_opacity
    opacity = _by_popularity(usual, stacks) if options.stacked_edges == "opacity" else np.full(len(stacks), usual)
    return Look(with_opacity(colours, opacity), widths, legends)


def highlight(measures: Measures, options: HiveOptions, nodes: Look, edges: Look) -> None:
    """Grey everything but the named nodes and their edges, which get a colour each."""
    network, colours = measures.network, palette(options)
    names = [name.strip() for name in str(options.highlight).split(",") if name.strip()]
    nodes.colours[:, :3] = edges.colours[:, :3] = rgba(NEUTRAL)[:, :3]
    for number, name in enumerate(names):
        chosen = network.node_labels == name
        if not chosen.any():
            raise OptionError(f"--highlight: there is no node {quoted(name)}.{did_you_mean(name, network.node_labels)}")
        own = chosen[network.sources] | chosen[network.targets]
        nodes.colours[chosen], nodes.layers[chosen], nodes.named[chosen] = colours[number % len(colours)], 1, True
        edges.colours[own], edges.layers[own] = with_opacity(colours[[number % len(colours)]], 0.7), 1
    swatches = (Swatch(name, hex_colours(colours)[n % len(colours)], "line") for n, name in enumerate(names))
    nodes.legends = [legend for legend in nodes.legends if legend.swatches[0].size]
    edges.legends = [Legend("edges of", tuple(swatches)), *(item for item in edges.legends if item.swatches[0].size)]


def _by_popularity(least: Array | float, stacks: Array) -> Array:
    """Each item's opacity, such that a whole stack goes from ``least`` for one item to 1 for the largest."""
    whole = least + (1 - least) * (stacks - 1) / max(stacks.max(initial=1) - 1, 1)
    return np.maximum(1 - (1 - whole) ** (1 / stacks), 1 / 255)


def _checked_size(flag: str, size: float) -> float:
    if not 0 < size <= 200:
        raise OptionError(f"{flag} must be above 0 and at most 200, or name a column; got {size:g}.")
    return size


def _colours_by(name: str, column: Array, options: HiveOptions, shape: str) -> tuple[Array, list[Legend]]:
    values = as_numbers(column) if is_numeric(column) and name not in CATEGORICAL else np.zeros(0)
    known = np.isfinite(values)
    if len(np.unique(values[known])) > len(CATEGORIES):
        stops = np.linspace(values[known].min(), values[known].max(), len(_SEQUENCE))
        blend = np.column_stack([np.interp(np.nan_to_num(values), stops, channel) for channel in _SEQUENCE.T])
        colours = np.where(known[:, None], blend.round(), rgba(NEUTRAL)).astype(np.uint8)
        titles, table, lacking = list(map(shown, stops)), _SEQUENCE, not known.all()
    else:
        codes, titles = categories(column, len(CATEGORIES))
        # The palette's first colours differ most, so they go to the commonest values.
        by_frequency = np.argsort(-np.bincount(codes[codes >= 0], minlength=len(titles)), kind="stable")
        table, lacking = palette(options)[np.argsort(by_frequency)], bool((codes < 0).any())
        colours = np.vstack([table, rgba(NEUTRAL)])[codes]
    swatches = [Swatch(title, colour, shape) for title, colour in zip(titles, hex_colours(table), strict=True)]
    swatches += [Swatch("no value", NEUTRAL, shape)] * lacking
    return colours, [Legend(name.lstrip("$"), tuple(swatches))] if swatches else []


def _sizes_by(
    name: str, column: Array, limits: tuple[float, float], shape: str, least: float | None = None
) -> tuple[Array, Legend]:
    """Widths grow with the magnitude, and so do the areas of dots."""
    values = np.abs(as_numbers(column))
    known = values[np.isfinite(values)]
    if not len(known):
        raise OptionError(f"{quoted(name)} holds no numbers, so it cannot give sizes.")
    low, high = known.min() if least is None else least, known.max()

    def size(value: Array) -> Array:
        share = (np.nan_to_num(value, nan=low, posinf=high) - low) / (high - low or 1)
        # Two stacked nodes are not worth the largest dot, though they are the most in a small plot.
        largest = limits[1] if least is None else min(limits[1], limits[0] * np.sqrt(high))
        return np.asarray(limits[0] + (largest - limits[0]) * (np.sqrt(share) if shape == "ellipse" else share))

    middle = float(f"{low + (high - low) / 4:.1g}")
    samples = [low, *([middle] if low < middle < high and (least is None or middle % 1 == 0) else []), high]
    across = 2 if shape == "ellipse" else 1
    swatches = (Swatch(shown(v), NEUTRAL, shape, across * float(size(np.array(v)))) for v in dict.fromkeys(samples))
    return size(values), Legend(name.lstrip("$"), tuple(swatches))
