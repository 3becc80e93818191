"""The channels other than colour: sizes, opacities, shapes, borders, dashes and arrows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...networks.columns import as_number, object_array
from ...networks.values import Columns, Values, may_label_groups
from ...runtime.arrays import Array
from ...runtime.errors import OptionError, counted, did_you_mean, log, quoted
from ...runtime.spelling import Mention
from ..colours import rgba
from ..primitives import Scale
from ..shapes import DASHES, HEADS, SHAPES
from .appearance import Appearance
from .categories import categories, condition_titles
from .colour_channels import colour_values, constant_colour, fitted_colours
from .palettes import Palette
from .scales import NO_VALUE, Limits, looks_at, size_scale

THIN_BORDER, THICK_BORDER = 0.05, 0.3  # in radii

# The least and the most that a column gives, in the strategy's own radii or widths.
_GROWTH = {"node_radius": (0.5, 2.8), "edge_width": (0.5, 4.0)}
_MEAN_WIDTH = 1.5  # where most scores are high, wider lines would run together
_OPACITIES = (0.15, 1.0)
_LARGEST_SIZE = 200
_SYNONYMS = {
    "node_shape": {"circle": "ellipse", "oval": "ellipse", "square": "rectangle", "box": "rectangle", "v": "vee"},
    "edge_dash": {"dash": "dashed", "dot": "dotted", "dashdot": "dash-dot", "none": "solid", "true": "dashed"},
    "edge_arrow": {"triangle": "arrow", "delta": "arrow", "true": "arrow", "false": "none", "bar": "tee", "t": "tee"},
}
# The field of Marks or Strokes, and its looks: the plain one first, then the one for a condition that holds.
_CHOICES: dict[str, tuple[str, Sequence[str]]] = {
    "node_shape": ("shapes", SHAPES),
    "edge_dash": ("dashes", DASHES),
    "edge_arrow": ("heads", HEADS),
}
# A category with such a name gets the head that readers expect of it.
_INHIBITING = ("inhibit", "repress", "negative", "suppress")


def constant_size(channel: str, text: str | None) -> float | None:
    """The size or opacity, if the text is a number and not a column's name."""
    size = as_number(text)
    if channel.endswith("opacity") and (size < 0 or size > 1):
        raise OptionError(f"{Mention(channel)} must be at least 0 and at most 1, or name a column; got {size:g}.")
    if not channel.endswith("opacity") and (size < 0 or size > _LARGEST_SIZE or (not size and "border" not in channel)):
        raise OptionError(
            f"{Mention(channel)} must be above 0 and at most {_LARGEST_SIZE}, or name a column; got {size:g}."
        )
    return None if np.isnan(size) else size


def set_sizes(channel: str, text: str, columns: Columns, items: Appearance, limits: Limits | None) -> None:
    scale = items.scales.get(channel)
    usual = min(look for _, look in scale.stops) if scale else float(np.median(items.sizes))
    least, most = _GROWTH[channel]
    items.sizes[:] = _amounts(channel, text, columns, items, (least * usual, most * usual), limits)
    if channel == "edge_width" and channel in items.scales and items.sizes.mean() > _MEAN_WIDTH * usual:
        usual *= _MEAN_WIDTH * usual / float(items.sizes.mean())
        items.sizes[:] = _amounts(channel, text, columns, items, (least * usual, most * usual), limits)


def set_opacities(channel: str, text: str, columns: Columns, items: Appearance, limits: Limits | None) -> None:
    items.colours[:, 3] = np.round(255 * _amounts(channel, text, columns, items, _OPACITIES, limits))


def set_borders(text: str, columns: Columns, marks: Appearance, palette: Palette, ink: str) -> None:
    """Categories give the border's colour; numbers and conditions give its width."""
    radius = float(np.median(marks.sizes))
    plain = min(float(np.min(marks.others["border_widths"])), THIN_BORDER * radius)
    marks.forget("node_border")
    marks.others |= {"border_colours": rgba(ink), "border_widths": THICK_BORDER * radius}
    if text.lower() in ("none", "false", "true") and not columns.has(text):
        marks.others["border_widths"] *= text.lower() == "true"
    elif constant := constant_colour(text, columns):
        marks.others |= {"border_colours": rgba(constant), "border_widths": THICK_BORDER * radius / 2}
    elif np.isnan(as_number(text)) and (values := colour_values(text, columns)).kind == "categories":
        colours, marks.scales["node_border_colour"] = fitted_colours("node_border_colour", values, palette, None)
        marks.others["border_colours"] = colours[marks.owners]
    else:
        ends = (plain, THICK_BORDER * radius)
        marks.others["border_widths"] = _amounts("node_border_width", text, columns, marks, ends, None)


def set_choices(channel: str, text: str, columns: Columns, items: Appearance) -> None:
    """Give each item one of a few shapes, dashes or heads."""
    name, looks = _CHOICES[channel]
    items.forget(channel)
    word = _SYNONYMS[channel].get(text.lower(), text.lower())
    if word in looks and not columns.has(text):
        codes = np.full(len(items.owners), looks.index(word))
    else:
        try:
            values = columns[text]
        except OptionError as error:
            raise OptionError(
                f"{error} {Mention(channel)} also takes {', '.join(looks)}.{did_you_mean(text, looks)}"
            ) from None
        chosen, items.scales[channel] = _chosen(channel, values, looks)
        codes = chosen[items.owners]
    items.others[name] = object_array(looks)[codes] if channel == "node_shape" else codes


def groups_of(option: str, values: Values, most: int | None) -> tuple[Array, list[str]]:
    """For what can only show categories. Whole numbers that repeat can only be meant as labels there."""
    if values.kind == "condition":
        return np.nan_to_num(1 - values.numbers, nan=-1).astype(np.int64), list(condition_titles(values.key))
    if values.kind == "numbers" and not may_label_groups(values.cells):
        name = values.key.lstrip("$")
        raise OptionError(
            f"{Mention(option)} needs categories, but {quoted(name)} holds measurements. "
            f'Give a condition such as "{name} > 0", or "category({name})" if the numbers name groups.'
        )
    return categories(values.cells, most)


def _chosen(channel: str, values: Values, looks: Sequence[str]) -> tuple[Array, Scale]:
    codes, titles = groups_of(channel, values, len(looks) - 1)
    missing = bool((codes < 0).any())
    if values.kind == "condition":
        chosen = [1, 0]
    elif set(map(str.lower, titles)) <= {*looks, *_SYNONYMS[channel]}:  # the column says how each is to look
        chosen = [looks.index(_SYNONYMS[channel].get(title.lower(), title.lower())) for title in titles]
    else:
        chosen = _by_frequency(channel, codes, titles, looks, missing)
    stops: dict[str, Any] = {title: looks[number] for title, number in zip(titles, chosen, strict=True)}
    rest = 0 if channel == "edge_arrow" or values.kind == "condition" else len(looks) - 1
    if missing and values.kind != "condition":
        stops[NO_VALUE] = looks[rest]
    elif missing:
        lacking = counted(int((codes < 0).sum()), channel[:4])
        log.info("For %s without a value, %s counts as not true.", lacking, quoted(values.key))
    return np.array([*chosen, rest])[codes], Scale(channel, values.key, "categories", tuple(stops.items()))


def _by_frequency(channel: str, codes: Array, titles: list[str], looks: Sequence[str], missing: bool) -> list[int]:
    """The commonest category gets the plainest look."""
    order = np.argsort(-np.bincount(codes[codes >= 0], minlength=len(titles)), kind="stable").tolist()
    free, chosen = list(range(len(looks))), {}
    if channel == "edge_arrow":
        inhibiting = [n for n in order if any(word in titles[n].lower() for word in _INHIBITING)]
        chosen = dict.fromkeys(inhibiting, looks.index("tee"))
        free = [number for number in free if number not in chosen.values()][bool(missing or inhibiting) :]
    chosen |= dict(zip((n for n in order if n not in chosen), free, strict=False))
    return [chosen[number] for number in range(len(titles))]


def _amounts(
    channel: str, text: str, columns: Columns, items: Appearance, ends: tuple[float, float], limits: Limits | None
) -> Array:
    option = channel.replace("border_width", "border")
    items.forget(channel)
    if not columns.has(text) and (constant := constant_size(option, text)) is not None:
        return np.full(len(items.owners), constant)
    values = columns[text]
    if values.kind == "numbers":
        numbers = values.numbers
        scale = items.scales[channel] = size_scale(channel, values.key, numbers, *ends, limits)
        return looks_at(scale, numbers)[items.owners]
    if values.kind == "categories":
        raise OptionError(
            f"{Mention(option)} needs numbers or a condition, but {quoted(values.key.lstrip('$'))} holds no numbers."
        )
    low, high = (1.5 * ends[0], 0.6 * ends[1]) if channel in _GROWTH else ends
    stops = tuple(zip(condition_titles(values.key), (high, low), strict=True))
    items.scales[channel] = Scale(channel, values.key, "categories", stops)
    return np.where(values.numbers == 1, high, low)[items.owners]
