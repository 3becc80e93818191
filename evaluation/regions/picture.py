"""A drawing in which named groups stand out, and the rest is quiet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...layouts import Layout
from ...runtime.arrays import Array
from ...scene.colours import ACCENT, CATEGORIES, rgba, with_opacity
from ...scene.outlines import as_points, group_curves
from ...scene.primitives import Legend, Region, Scene, Swatch
from ...scene.style.node_link import NAME_ALL_UP_TO, node_link_scene, opacity_by_density

WHOLE_UP_TO = 1000  # in a larger drawing, a group's strays stay outside its outline
NAMED_HITS, NAMED_MEMBERS = 40, 100
QUIET = "#C2C6CC"

_QUIET_EDGES = "#B4B9C1"  # pale, so that no number of them makes a dark place
_LARGER, _HIT_SIZE = 1.35, 2.2  # a member and a hit against the other marks, in a large drawing


def quiet_scene(layout: Layout) -> Scene:
    """Grey dots and faint straight edges at the layout's positions."""
    scene = node_link_scene(layout.network, layout.xy, layout.columns, layout.settings.get("options", {}))
    marks, strokes = scene.marks, scene.strokes
    is_small = len(marks) <= NAME_ALL_UP_TO
    opacity = strokes.colours[:, 3] / 255 * (1 if len(marks) <= WHOLE_UP_TO else 0.7)
    return replace(
        scene,
        marks=replace(marks, colours=rgba(QUIET)),
        strokes=replace(strokes, colours=with_opacity(rgba(_QUIET_EDGES), opacity)),
        guides=(),
        legends=(),
        scales=(),
        callouts=scene.callouts if is_small else (),
        caption=scene.caption.partition(". ")[0].removesuffix(".") + ".",
    )


def group_colours(layout: Layout, groups: Sequence[Array]) -> list[str]:
    """Groups outnumber the colours that are safe to tell apart, so each takes the one that is least used near it."""
    centres = np.array([layout.xy[nodes].mean(axis=0) for nodes in groups]).reshape(-1, 2)
    radii = np.array([np.hypot(*layout.xy[nodes].std(axis=0)) + 1 for nodes in groups])
    choices = np.zeros(len(groups), int)
    for group in range(len(groups)):
        nearness = ((radii[:group] + radii[group]) / (np.hypot(*(centres[:group] - centres[group]).T) + 1)) ** 2
        choices[group] = np.bincount(choices[:group], nearness, len(CATEGORIES)).argmin()
    return [CATEGORIES[choice] for choice in choices]


def coloured(scene: Scene) -> Scene:
    """Colour the marks of each region in the picture, and the strokes between them. Name them if they are few."""
    marks, strokes = scene.marks, scene.strokes
    owners = np.full(len(marks), -1)
    shown = [region for region in scene.regions if region.level == 0]
    for number, region in enumerate(shown):
        owners[list(region.marks)] = number
    shades = rgba([*(region.colour for region in shown), QUIET])[owners]
    inside = (owners[strokes.source_marks] == owners[strokes.target_marks]) & (owners[strokes.source_marks] >= 0)
    starts, ends = marks.xy[strokes.source_marks[inside]], marks.xy[strokes.target_marks[inside]]
    opacity = opacity_by_density(
        starts, ends, float(strokes.widths.max(initial=0)), float(np.ptp(marks.xy, axis=0).max())
    )
    edge_colours = strokes.colours.copy()
    edge_colours[inside] = with_opacity(shades[strokes.source_marks[inside]], opacity)
    is_large = len(marks) > WHOLE_UP_TO
    sizes = marks.sizes / np.where((owners < 0) & is_large, _LARGER, 1)[:, None]
    scene = replace(
        scene,
        marks=replace(marks, colours=shades, sizes=sizes, layers=owners >= 0),
        strokes=replace(strokes, colours=edge_colours, layers=inside),
    )
    return scene if is_large else _with_names(scene, owners >= 0, NAMED_MEMBERS)


def with_hits(scene: Scene, hits: Array, title: str) -> Scene:
    """Let these marks stand out, and name them if they are few."""
    marks = scene.marks
    colours = np.where(hits[:, None], rgba(ACCENT), marks.colours)
    sizes = marks.sizes * (np.where(hits, _HIT_SIZE, 1)[:, None] / _LARGER if len(marks) > WHOLE_UP_TO else 1)
    legend = Legend("", (Swatch(title, ACCENT), Swatch("other nodes", QUIET)), "node_colour")
    scene = replace(scene, marks=replace(marks, colours=colours, sizes=sizes, layers=hits), legends=(legend,))
    return _with_names(scene, hits, NAMED_HITS)


def _with_names(scene: Scene, chosen: Array, most: int) -> Scene:
    if scene.callouts or chosen.sum() > most:
        return scene
    named = tuple(np.flatnonzero(chosen).tolist())
    return replace(scene, callouts=named, promised=len(named) if len(scene.marks) <= WHOLE_UP_TO else 0)


def with_regions(scene: Scene, regions: Sequence[Region], outlined: Sequence[Array] | None = None) -> Scene:
    """Give each region an outline round its marks, or round those in ``outlined``. Those of level 0 come first."""
    if not regions:
        return scene
    groups = outlined or [np.array(region.marks) for region in regions]
    shown = sum(region.level == 0 for region in regions)
    curves = group_curves(scene, groups, whole=len(scene.marks) <= WHOLE_UP_TO, apart=shown)
    regions = [
        replace(region, outlines=tuple(map(as_points, own)), label_at=as_points(own[0].mean(axis=0)[None])[0])
        for region, own in zip(regions, curves, strict=True)
    ]
    return replace(scene, regions=tuple(regions))
