"""The colours that a scale draws on: ours, a matplotlib colour map, or the user's own list."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np

from ...runtime.errors import OptionError, did_you_mean, quoted
from ...runtime.spelling import Mention
from ..colour_names import colour_list, colour_names, find_colour
from ..colours import CATEGORIES, CATEGORIES_ON_DARK, DIVERGING, PALE, SEQUENCE, SIGNIFICANCE, along_ramp, hex_colours

_STOPS = 9  # enough to follow a colour map closely, and few enough to edit in Cytoscape
_MOST_LISTED = 20  # a colour map with more colours is a continuous one


@dataclass(frozen=True)
class Palette:
    """``categories`` is empty for a continuous colour map, which gives evenly spaced ones."""

    categories: tuple[str, ...]
    sequence: tuple[str, ...] = SEQUENCE
    diverging: tuple[str, ...] = DIVERGING
    significance: tuple[str, ...] = SIGNIFICANCE  # from the smallest p-value
    is_given: bool = False

    @property
    def most(self) -> int:
        return max(len(self.categories), len(CATEGORIES))

    def distinct(self, count: int) -> list[str]:
        """A list that is too short is continued with our colours."""
        if not self.categories:
            return list(hex_colours(along_ramp(self.sequence, np.linspace(0, 1, count))))
        return list(dict.fromkeys([*self.categories, *CATEGORIES]))[:count]

    def for_lines(self) -> Palette:
        """A thin line in the palest colour would not be seen."""
        if self.is_given:
            return self
        return replace(self, diverging=(*DIVERGING[:2], PALE, *DIVERGING[3:]), significance=self.significance[:-1])


def palette_of(text: str | None, dark: bool = False) -> Palette:
    if text is None:
        return Palette(CATEGORIES_ON_DARK, SEQUENCE[1:], significance=SEQUENCE[:0:-1]) if dark else Palette(CATEGORIES)
    if re.search(r"[,;\s]", text.strip()) or find_colour(text):
        listed = tuple(colour_list(text, "palette"))
        ramp = listed if len(listed) > 1 else (DIVERGING[2], *listed)
        return Palette(listed, ramp, ramp, ramp[::-1], is_given=True)
    return _colour_map(text.strip())


def _colour_map(name: str) -> Palette:
    from matplotlib import colormaps

    spellings = {own.lower(): own for own in colormaps}
    if name.lower() not in spellings:
        hint = did_you_mean(name, [*colormaps, *colour_names()])
        raise OptionError(
            f"{Mention('palette')}: {quoted(name)} is neither a matplotlib colour map nor a colour.{hint}"
        )
    colour_map = colormaps[name if name in colormaps else spellings[name.lower()]]
    is_list = colour_map.N <= _MOST_LISTED
    places = np.arange(colour_map.N) if is_list else np.linspace(0, 1, _STOPS)
    colours = tuple(hex_colours(np.round(255 * np.asarray(colour_map(places)))))
    return Palette(colours if is_list else (), colours, colours, colours[::-1], is_given=True)
