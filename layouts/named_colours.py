"""Colours by name: all of jhive's, in shades of our own, and ``#RRGGBB``."""

from __future__ import annotations

import re

from ..networks.errors import OptionError, did_you_mean, quoted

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
    text = text.strip()
    return text.upper() if re.fullmatch("#[0-9A-Fa-f]{6}", text) else COLOURS.get(text.lower())


def colour_list(text: str, flag: str, count: int | None = None) -> list[str]:
    """Read colours between commas. The names of CSS serve too."""
    from matplotlib.colors import CSS4_COLORS

    names = [name for name in re.split(r"[,;\s]+", text) if name]
    if not names or len(names) != (count or len(names)):
        wanted = {None: "colours between commas", 1: "one colour"}.get(count, f"{count} colours between commas")
        raise OptionError(f"{flag} takes {wanted}; got {quoted(text)}.")
    colours = [find_colour(name) or find_colour(f"#{name}") or CSS4_COLORS.get(name.lower()) for name in names]
    if None in colours:
        name = names[colours.index(None)]
        hint = did_you_mean(name, [*COLOURS, *CSS4_COLORS])
        raise OptionError(f"{flag}: {quoted(name)} is neither a colour's name nor #RRGGBB.{hint}")
    return list(map(str, colours))
