"""Reading a colour as a user writes it. jhive's names, in shades of our own, come before those of CSS."""

from __future__ import annotations

import re

from ..runtime.errors import OptionError, did_you_mean, quoted
from ..runtime.spelling import Mention

_SHADES = {  # very light, light, plain, dark
    "red": ("#FCBBA1", "#FB6A4A", "#DE2D26", "#A50F15"),
    "green": ("#C7E9C0", "#74C476", "#31A354", "#006D2C"),
    "blue": ("#C6DBEF", "#6BAED6", "#3182BD", "#08519C"),
    "purple": ("#DADAEB", "#9E9AC8", "#756BB1", "#54278F"),
    "yellow": ("#FFF9C4", "#FFF176", "#F5D800", "#B8A000"),
    "orange": ("#FDD0A2", "#FDAE6B", "#F57C14", "#B34700"),
}
_GREYS = ("vvvvl", "vvvl", "vvl", "vl", "l", "", "d", "vd", "vvd", "vvvd", "vvvvd")

COLOURS = {
    **{
        f"{p}{hue}": shade
        for hue, shades in _SHADES.items()
        for p, shade in zip(("vl", "l", "", "d"), shades, strict=True)
    },
    **{f"{p}{grey}": "#" + f"{245 - 21 * step:02X}" * 3 for step, p in enumerate(_GREYS) for grey in ("grey", "gray")},
    **{"optblue": "#3785DD", "optgreen": "#37DD7D", "optyellow": "#DDD737", "optorange": "#DDA437"},
    **{"optred": "#DD3737", "optviolet": "#9137DD", "optpurple": "#DB37DD"},
    **{"white": "#FFFFFF", "black": "#000000", "lime": "#BAFF00", "teal": "#008080"},
}


def find_colour(text: str) -> str | None:
    """``#RRGGBB`` for a name of jhive's or of CSS, or for hexadecimal digits; ``None`` for anything else.

    >>> find_colour("navy"), find_colour("#f80"), find_colour("degree")
    ('#000080', '#FF8800', None)
    """
    text = text.strip().lower()
    if digits := re.fullmatch("#?([0-9a-f]{6})|#([0-9a-f]{3})", text):
        return "#" + (digits[1] or "".join(2 * digit for digit in digits[2])).upper()
    return COLOURS.get(text) or _css_colours().get(text)


def colour_names() -> list[str]:
    return [*COLOURS, *_css_colours()]


def _css_colours() -> dict[str, str]:
    from matplotlib.colors import CSS4_COLORS

    return {name: str(colour) for name, colour in CSS4_COLORS.items()}


def colour_list(text: str, option: str, count: int | None = None) -> list[str]:
    """Read an option's colours, which stand between commas."""
    names = [name for name in re.split(r"[,;\s]+", text) if name]
    if not names or len(names) != (count or len(names)):
        wanted = {None: "colours between commas", 1: "one colour"}.get(count, f"{count} colours between commas")
        raise OptionError(f"{Mention(option)} takes {wanted}; got {quoted(text)}.")
    for name in (name for name in names if find_colour(name) is None):
        hint = did_you_mean(name, colour_names())
        raise OptionError(f"{Mention(option)}: {quoted(name)} is neither a colour's name nor #RRGGBB.{hint}")
    return [str(find_colour(name)) for name in names]
