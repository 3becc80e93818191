"""Exchanging the colours that a strategy chose: for the user's palette, or for a dark background."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from ...runtime.arrays import Array
from ..colours import CATEGORIES, CATEGORIES_ON_DARK, DARK, EDGE_GREY, INK, NEUTRAL, PALE, PAPER, hex_colours, rgba
from ..primitives import Guide, Line, Scene, Swatch
from .palettes import Palette

_ON_DARK = {**dict(zip(CATEGORIES, CATEGORIES_ON_DARK, strict=True)), INK: PAPER, PAPER: DARK, NEUTRAL: NEUTRAL}
_ON_DARK[EDGE_GREY] = PALE
_GREY = 30  # the most by which the red, green and blue of a grey differ


def on_dark(scene: Scene) -> Scene:
    return scene if scene.background == DARK else replace(_recoloured(scene, _for_dark), background=DARK)


def in_palette(scene: Scene, palette: Palette) -> Scene:
    """Only as many of the palette's colours are drawn as the scene uses, so that they lie far apart."""
    present = set(hex_colours(scene.marks.colours))
    used = [colour for pair in zip(CATEGORIES, CATEGORIES_ON_DARK, strict=True) for colour in pair if colour in present]
    new = dict(zip(dict.fromkeys(used), palette.distinct(len(set(used))), strict=False))
    return _recoloured(scene, lambda colour: new.get(colour, colour))


@cache
def _for_dark(colour: str) -> str:
    """Light greys turn dark and dark ones light. Other colours stay, but are lifted if they would be lost."""
    if colour in _ON_DARK:
        return _ON_DARK[colour]
    rgb = rgba(colour)[0, :3].astype(int)
    lightness = (rgb.max() + rgb.min()) // 2
    rgb += 255 + 20 - 2 * lightness if np.ptp(rgb) <= _GREY else max(0, 110 - lightness)
    return str(hex_colours(rgb.clip(0, 255)[None])[0])


def _recoloured(scene: Scene, new: Callable[[str], str]) -> Scene:
    def rows(colours: Array) -> Array:
        _, first, which = np.unique(
            colours[:, :3] @ np.array([1 << 16, 1 << 8, 1]), return_index=True, return_inverse=True
        )
        return np.column_stack([rgba(list(map(new, hex_colours(colours[first]))))[which, :3], colours[:, 3]])

    def swatch(item: Swatch) -> Swatch:
        return replace(item, colour=new(item.colour))

    def guide(item: Guide) -> Guide:
        item = replace(item, colour=new(item.colour))
        return replace(item, fill=new(item.fill)) if isinstance(item, Line) and item.fill else item

    return replace(
        scene,
        marks=replace(scene.marks, colours=rows(scene.marks.colours)),
        strokes=replace(scene.strokes, colours=rows(scene.strokes.colours)),
        guides=tuple(map(guide, scene.guides)),
        legends=tuple(
            replace(legend, swatches=tuple(map(swatch, legend.swatches)), ramp=tuple(map(new, legend.ramp)))
            for legend in scene.legends
        ),
        regions=tuple(replace(region, colour=new(region.colour)) for region in scene.regions),
        keys=tuple(replace(key, swatch=swatch(key.swatch)) for key in scene.keys),
        scales=tuple(
            replace(scale, stops=tuple((value, new(look)) for value, look in scale.stops))
            if scale.channel.endswith("colour")
            else scale
            for scale in scene.scales
        ),
    )
