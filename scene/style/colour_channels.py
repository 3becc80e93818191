"""Colouring marks and strokes by a constant, a column, a condition, or several columns as pies."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from ...networks.columns import cells_of, make_column
from ...networks.values import Columns, Values, may_label_groups
from ...runtime.arrays import Array
from ...runtime.errors import OptionError, did_you_mean, log
from ...runtime.spelling import Mention
from ..colour_names import colour_names, find_colour
from ..colours import ACCENT, DIVERGING, NEUTRAL, PALE, rgba
from ..primitives import Legend, Scale, Swatch
from .appearance import Appearance
from .categories import categories, condition_titles
from .palettes import Palette
from .scales import NO_VALUE, Limits, category_colours, colour_scale, looks_at

MOST_SLICES = 16  # as in Cytoscape Web

_FEW_GROUPS = 12


def constant_colour(text: str, columns: Columns) -> str | None:
    return None if columns.has(text) else find_colour(text)


def set_colours(
    channel: str, text: str, columns: Columns, items: Appearance, palette: Palette, limits: Limits | None
) -> None:
    items.forget(channel)
    if channel == "node_colour":
        items.others["slices"] = None
    if constant := constant_colour(text, columns):
        items.colours[:, :3] = rgba(constant)[:, :3]
    elif channel == "node_colour" and "," in text and not columns.has(text) and "(" not in text:
        _set_pies([columns[name] for name in text.split(",") if name.strip()], items, palette, limits)
    else:
        colours, items.scales[channel] = fitted_colours(channel, colour_values(text, columns), palette, limits)
        items.colours[:, :3] = colours[items.owners, :3]


def colour_values(text: str, columns: Columns) -> Values:
    try:
        values = columns[text]
    except OptionError as error:  # the word may have been meant as a colour
        hint = "" if "Did you mean" in str(error) else did_you_mean(text, colour_names())
        raise OptionError(f"{error}{hint}") from None
    if values.kind == "numbers" and values.key.startswith("$") and may_label_groups(values.cells):
        numbers = values.numbers
        if len(np.unique(numbers[np.isfinite(numbers)])) <= _FEW_GROUPS:
            log.info('%s is drawn as amounts. If its numbers name groups, write "category(%s)".', text, text)
    return values


def fitted_colours(channel: str, values: Values, palette: Palette, limits: Limits | None) -> tuple[Array, Scale]:
    if values.kind == "numbers":
        numbers = values.numbers
        scale = colour_scale(channel, values.key, numbers, palette, limits)
        return looks_at(scale, numbers), scale
    if values.kind == "categories":
        if not (titles := categories(values.cells, palette.most))[1]:
            log.warning("%s has no values for this network.", values.key.lstrip("$"))
        return category_colours(channel, values.key, *titles, palette)
    is_sign = re.fullmatch(r".+?([<>])=?\s*0(\.0*)?", values.key)
    pair = [DIVERGING[-1], DIVERGING[0]][:: 1 if is_sign[1] == ">" else -1] if is_sign else [ACCENT, PALE]
    pair = palette.distinct(2) if palette.is_given else pair
    codes = np.nan_to_num(1 - values.numbers, nan=2).astype(np.int64)
    stops = tuple(zip(condition_titles(values.key), pair, strict=True))
    scale = Scale(channel, values.key, "categories", stops, NO_VALUE if (codes == 2).any() else None)
    return rgba([*pair, NEUTRAL])[codes], scale


def _set_pies(parts: list[Values], items: Appearance, palette: Palette, limits: Limits | None) -> None:
    """Columns of yes and no give a slice for each yes. Other columns each have a fixed slice, on one common scale."""
    if len({part.kind for part in parts}) != 1 or len(parts) > MOST_SLICES:
        raise OptionError(
            f"{Mention('node_colour')} makes pies of up to {MOST_SLICES} columns, "
            "which must all hold numbers, all text, or all conditions."
        )
    keys = tuple(part.key for part in parts)
    titles = [key.lstrip("$") for key in keys]
    if all(_is_yes_or_no(part) for part in parts):
        colours = (palette.distinct(len(parts)) * 2)[: len(parts)]
        inside = np.column_stack([part.numbers == 1 for part in parts])
        slices = np.where(inside[..., None], rgba(colours), 0).astype(np.uint8)
        swatches = [*map(Swatch, titles, colours), *[Swatch("none", PALE)] * int((~inside.any(axis=1)).any())]
        items.legends.append(Legend("", tuple(swatches), "node_colour"))
        first = np.where(inside.any(axis=1, keepdims=True), rgba(colours)[inside.argmax(axis=1)], rgba(PALE))
    else:
        together = replace(parts[0], cells=make_column(cell for part in parts for cell in cells_of(part.cells)))
        rows, scale = fitted_colours("node_colour", together, palette, limits)
        slices = rows.reshape(len(parts), -1, 4).transpose(1, 0, 2)
        items.scales["node_colour"], first = replace(scale, slices=keys), slices[:, 0]
        places = (Swatch(title, NEUTRAL, part=(number, len(parts))) for number, title in enumerate(titles))
        items.legends.append(Legend("slices", tuple(places), "node_colour"))
    items.colours[:, :3], items.others["slices"] = first[items.owners, :3], slices[items.owners]


def _is_yes_or_no(values: Values) -> bool:
    numbers = values.numbers
    return values.kind != "categories" and bool(np.isin(numbers[~np.isnan(numbers)], (0, 1)).all())
