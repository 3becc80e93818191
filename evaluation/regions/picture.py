"""A drawing in which named groups stand out, and the rest is quiet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...layouts import Layout
from ...runtime.arrays import Array
from ...scene.colours import ACCENT, EDGE_GREY, blended, hex_colours, ink_on, rgba, with_opacity
from ...scene.outlines import area_guides, group_curves, name_guides
from ...scene.primitives import Legend, Scene, Swatch
from ...scene.style.node_link import NAME_ALL_UP_TO, node_link_scene, opacity_by_density
from ...scene.style.palettes import palette_of
from ...scene.style.recolouring import on_dark

WHOLE_UP_TO = 1000  # in a larger drawing, a group's strays stay outside its outline
NAMED_HITS = 40

_QUIET = 0.3  # of the ink, in a node outside all groups


def quiet_scene(layout: Layout) -> Scene:
    """Grey dots and faint straight edges at the layout's positions, on the background of its style."""
    scene = node_link_scene(layout.network, layout.xy, layout.columns, layout.settings.get("options", {}))
    scene = on_dark(scene) if layout.style.dark else scene
    marks, strokes = scene.marks, scene.strokes
    is_small = len(marks) <= NAME_ALL_UP_TO
    return replace(
        scene,
        marks=replace(marks, colours=rgba(grey_of(scene))),
        strokes=replace(strokes, colours=with_opacity(rgba(EDGE_GREY), 0.6 * strokes.colours[:, 3] / 255)),
        guides=(),
        legends=(),
        scales=(),
        callouts=scene.callouts if is_small else (),
        caption=scene.caption.partition(". ")[0].removesuffix(".") + ".",
    )


def grey_of(scene: Scene, strength: float = _QUIET) -> str:
    return str(hex_colours(blended(rgba(ink_on(scene.background)), scene.background, strength))[0])


def group_colours(layout: Layout, groups: Sequence[Array]) -> list[str]:
    """Groups outnumber the colours that are safe to tell apart, so each takes the one that is least used near it."""
    palette = palette_of(layout.style.palette, layout.style.dark)
    colours = palette.distinct(9) if palette.is_given else palette.categories
    centres = np.array([layout.xy[nodes].mean(axis=0) for nodes in groups]).reshape(-1, 2)
    radii = np.array([np.hypot(*layout.xy[nodes].std(axis=0)) + 1 for nodes in groups])
    choices = np.zeros(len(groups), int)
    for group in range(len(groups)):
        nearness = ((radii[:group] + radii[group]) / (np.hypot(*(centres[:group] - centres[group]).T) + 1)) ** 2
        choices[group] = np.bincount(choices[:group], nearness, len(colours)).argmin()
    return [colours[choice] for choice in choices]


def coloured(scene: Scene, groups: Sequence[Array], colours: Sequence[str]) -> Scene:
    """Give each group's marks, and the strokes between them, its colour."""
    marks, strokes = scene.marks, scene.strokes
    owners = np.full(len(marks), -1)
    for number, members in enumerate(groups):
        owners[members] = number
    shades = rgba([*colours, grey_of(scene)])[owners]
    inside = (owners[strokes.source_marks] == owners[strokes.target_marks]) & (owners[strokes.source_marks] >= 0)
    starts, ends = marks.xy[strokes.source_marks[inside]], marks.xy[strokes.target_marks[inside]]
    opacity = opacity_by_density(
        starts, ends, float(strokes.widths.max(initial=0)), float(np.ptp(marks.xy, axis=0).max())
    )
    edge_colours = strokes.colours.copy()
    edge_colours[inside] = with_opacity(shades[strokes.source_marks[inside]], opacity)
    return replace(
        scene,
        marks=replace(marks, colours=shades, layers=owners >= 0),
        strokes=replace(strokes, colours=edge_colours, layers=inside),
    )


def with_hits(scene: Scene, hits: Array, title: str) -> Scene:
    """Let these marks stand out, and name them if they are few."""
    marks, chosen = scene.marks, np.flatnonzero(hits)
    colours = np.where(hits[:, None], rgba(ACCENT), marks.colours)
    sizes = marks.sizes * np.where(hits & (len(marks) > WHOLE_UP_TO), 1.6, 1)[:, None]
    return replace(
        scene,
        marks=replace(marks, colours=colours, sizes=sizes, layers=hits),
        legends=(Legend("", (Swatch(title, ACCENT), Swatch("other nodes", grey_of(scene))), "node_colour"),),
        callouts=scene.callouts or (tuple(chosen.tolist()) if len(chosen) <= NAMED_HITS else ()),
    )


def curves_of(scene: Scene, groups: Sequence[Array]) -> list[list[Array]]:
    return group_curves(scene, groups, whole=len(scene.marks) <= WHOLE_UP_TO) if groups else []


def outlined(
    scene: Scene, layout: Layout, names: Sequence[str], curves: Sequence[Sequence[Array]], colours: Sequence[str]
) -> Scene:
    """Add outlines and names, in a size that suits the layout's style."""
    if not names:
        return scene
    sized = replace(scene, style=layout.style)
    guides = (*area_guides(sized, curves, colours), *name_guides(sized, names, curves, colours))
    return replace(scene, guides=(*scene.guides, *guides))
