"""Applying a Style to the appearance that a strategy gave its nodes and edges."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...networks import Network
from ...networks.algorithms.measures import CATEGORICAL, Measures
from ...networks.columns import as_number, as_numbers
from ...runtime.arrays import Array
from ...runtime.errors import OptionError, did_you_mean, quoted
from ...runtime.spelling import Mention
from ..colour_names import find_colour
from ..colours import CATEGORIES, CATEGORIES_ON_DARK, NEUTRAL, rgba
from ..primitives import Scale
from .appearance import Appearance
from .categories import categories, is_numeric
from .options import Style
from .rules import apply_rules
from .scales import category_colours, ramp_colours, scaled_sizes

_SIZES = {"node_radius": (2.5, 14.0), "edge_width": (0.5, 5.0)}
_LARGEST_SIZE = 200
_HIGHLIGHT_OPACITY = 0.7


def palette(style: Style) -> Sequence[str]:
    return CATEGORIES_ON_DARK if style.dark else CATEGORIES


def apply_style(style: Style, measures: Measures, nodes: Appearance, edges: Appearance) -> None:
    """The channels come first, then the highlight, and the format rules have the last word."""
    for owner, size, items in (("node", "node_radius", nodes), ("edge", "edge_width", edges)):
        if getattr(style, f"{owner}_colour") is not None:
            _set_colours(f"{owner}_colour", style, measures, items)
        if getattr(style, size) is not None:
            _set_sizes(size, getattr(style, size), measures, items)
        if (opacity := getattr(style, f"{owner}_opacity")) is not None:
            items.colours[:, 3] = round(255 * float(opacity))
    if style.highlight is not None:
        _highlight(style.highlight, measures.network, palette(style), nodes, edges)
    if style.rules is not None:
        apply_rules(style.rules, measures, nodes, edges)


def constant_size(channel: str, text: str) -> float | None:
    """The size, if the text is a number and not a column's name."""
    size = as_number(text)
    if size <= 0 or size > _LARGEST_SIZE:
        raise OptionError(
            f"{Mention(channel)} must be above 0 and at most {_LARGEST_SIZE}, or name a column; got {size:g}."
        )
    return None if np.isnan(size) else size


def _column(channel: str, text: str, measures: Measures) -> tuple[str, Array]:
    if channel.startswith("edge"):
        return f"${text}", measures.network.edge_column(text)
    return measures.resolve(text), measures[text]


def _set_colours(channel: str, style: Style, measures: Measures, items: Appearance) -> None:
    text, network = getattr(style, channel), measures.network
    is_column = text in (network.node_columns if channel == "node_colour" else network.edge_columns)
    if not is_column and (constant := find_colour(text)):
        items.colours[:, :3] = rgba(constant)[:, :3]
        return
    name, column = _column(channel, text, measures)
    values = as_numbers(column) if is_numeric(column) and name not in CATEGORICAL else np.zeros(0)
    if len(np.unique(values[np.isfinite(values)])) > len(CATEGORIES):
        colours, scale = ramp_colours(channel, name, values)
    else:
        colours, scale = category_colours(channel, name, *categories(column, len(CATEGORIES)), palette(style))
    items.colours[:, :3], items.scales[channel] = colours[:, :3], scale


def _set_sizes(channel: str, text: str, measures: Measures, items: Appearance) -> None:
    if (size := constant_size(channel, text)) is not None:
        items.sizes[:] = size
    else:
        items.sizes[:], items.scales[channel] = scaled_sizes(
            channel, *_column(channel, text, measures), *_SIZES[channel]
        )


def _highlight(text: str, network: Network, colours: Sequence[str], nodes: Appearance, edges: Appearance) -> None:
    """Grey everything but the named nodes and their edges, which get a colour each."""
    names = [name.strip() for name in text.split(",") if name.strip()]
    stops = tuple((name, colours[number % len(colours)]) for number, name in enumerate(names))
    nodes.colours[:, :3] = edges.colours[:, :3] = rgba(NEUTRAL)[:, :3]
    for name, colour in stops:
        chosen = network.node_labels == name
        if not chosen.any():
            hint = did_you_mean(name, network.node_labels)
            raise OptionError(f"{Mention('highlight')}: there is no node {quoted(name)}.{hint}")
        own = chosen[network.sources] | chosen[network.targets]
        nodes.colours[chosen], nodes.layers[chosen], nodes.named[chosen] = rgba(colour), 1, True
        edges.colours[own], edges.layers[own] = rgba(colour, _HIGHLIGHT_OPACITY), 1
    nodes.scales.pop("node_colour", None)
    edges.scales["edge_colour"] = Scale("edge_colour", "edges of", "categories", stops)
