"""Drawing a Scene on matplotlib axes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection, PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, PathPatch, Polygon
from matplotlib.path import Path
from matplotlib.transforms import AffineDeltaTransform

from ...runtime.arrays import Array
from ...runtime.errors import log
from ...runtime.spelling import Mention
from ...scene.bounds import Frame, box_around, frame_of, outline
from ...scene.colours import ink_on, rgba, with_opacity
from ...scene.labels import place_callouts
from ...scene.primitives import Guide, Line, Marks, Ring, Scene, Strokes, Text, label_of
from ...scene.text import AS_TEXT, printable, text_width

CALLOUT_POINTS = 7.0
# Past this many lines a vector file is too heavy to open, so the lines become an image inside it.
MAX_VECTOR_STROKES = 20_000
MAX_VECTOR_MARKS = 60_000

_THINNEST_POINTS = 0.15
_UNIT_SHAPES = {
    "ellipse": Path.circle(radius=0.5),
    "rectangle": Path([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5), (0, 0)], closed=True),
    "diamond": Path([(0, -0.5), (0.5, 0), (0, 0.5), (-0.5, 0), (0, 0)], closed=True),
    "triangle": Path([(0, -0.5), (0.5, 0.5), (-0.5, 0.5), (0, 0)], closed=True),
}
_ALIGNMENT = {"start": "left", "middle": "center", "end": "right"}
_AREAS, _STROKES, _GUIDES, _MARKS, _WORDS = range(1, 6)


def draw_scene(scene: Scene, names: Array, ax: Axes, frame: Frame | None = None) -> None:
    """Fill the axes with a scene. ``names`` are the nodes' labels, for the callouts."""
    frame = frame or frame_of(scene)
    bounds = frame.bounds
    ax.set(xlim=tuple(bounds[:, 0]), ylim=tuple(bounds[::-1, 1]), aspect="equal", facecolor=scene.background)
    ax.set(xticks=[], yticks=[])
    ax.spines[:].set_visible(False)
    ax.apply_aspect()
    points_per_unit = ax.bbox.width * 72 / ax.figure.dpi / np.ptp(bounds[:, 0])
    painter = _Painter(ax, float(points_per_unit), scene.background)
    sizes = painter.visible_sizes(scene.marks, float(np.ptp(bounds, axis=0).max()))
    for guide in scene.guides:
        painter.guide(guide)
    for guide in frame.notes:
        painter.guide(guide, backed=False)
    painter.strokes(scene.strokes, scene.marks.xy, sizes)
    painter.marks(scene.marks, sizes)
    painter.callouts(scene, names, sizes, frame)


class _Painter:
    """Adds artists to axes, turning the scene's pixels into points."""

    def __init__(self, ax: Axes, points_per_unit: float, background: str) -> None:
        self.ax, self.scale, self.background = ax, points_per_unit, background
        self._backing = {"boxstyle": "round,pad=0.1", "facecolor": background, "edgecolor": "none", "alpha": 0.7}

    def visible_sizes(self, marks: Marks, side: float) -> Array:
        """Enlarge dots that would be specks, up to about the room that a node has in a drawing of so many."""
        least = min(4.5 / self.scale, 0.2 * side / math.sqrt(max(len(marks), 1)))
        dots = (marks.shapes == "ellipse") & (marks.labels == "")
        largest = marks.sizes.max(initial=0)
        return np.where(dots[:, None], marks.sizes * max(1.0, least / largest if largest else 1.0), marks.sizes)

    def guide(self, guide: Guide, backed: bool = True) -> None:
        if isinstance(guide, Text):
            self._words(guide, self._backing if backed else None)
            return
        style: dict[str, Any] = {
            "linewidth": guide.width * self.scale,
            "linestyle": (0, (3, 3)) if guide.dashed and guide.width else "-",
            "zorder": _AREAS if isinstance(guide, Line) and guide.fill else _GUIDES,
        }
        if isinstance(guide, Ring):
            self.ax.add_artist(Circle(guide.centre, guide.radius, fill=False, color=guide.colour, **style))
        elif guide.closed:
            self.ax.add_artist(Polygon(guide.points, facecolor=guide.fill or "none", edgecolor=guide.colour, **style))
        else:
            x, y = np.transpose(guide.points)
            self.ax.add_artist(Line2D(x, y, color=guide.colour, solid_capstyle="butt", **style))

    def strokes(self, strokes: Strokes, xy: Array, sizes: Array) -> None:
        for layer in np.unique(strokes.layers):
            chosen = np.flatnonzero(strokes.layers == layer)
            sources, targets = strokes.source_marks[chosen], strokes.target_marks[chosen]
            if strokes.curves is None:
                loops = sources == targets
                self._lines(strokes, chosen[loops], _loops(xy[sources[loops]], sizes[sources[loops]]), layer)
                chosen, targets = chosen[~loops], targets[~loops]
                curves = np.stack([xy[sources[~loops]], xy[targets]], axis=1)
            else:
                curves = strokes.curves[chosen]
            self._lines(strokes, chosen, curves, layer)
            if strokes.arrows and len(chosen) <= MAX_VECTOR_STROKES:
                self._arrowheads(curves, sizes[targets].min(axis=1) / 2, strokes.colours[chosen] / 255, layer)

    def marks(self, marks: Marks, sizes: Array) -> None:
        if not len(marks):
            return
        order = np.argsort(marks.layers, kind="stable")
        order = order[_not_covered(marks.xy[order], sizes[order], marks.colours[order], marks.shapes[order])]
        forms, form_of_mark = _distinct_forms(marks.shapes[order], sizes[order])
        collection = PathCollection(
            forms if len(forms) == 1 else [forms[form] for form in form_of_mark],
            offsets=marks.xy[order],
            offset_transform=self.ax.transData,
            facecolors=marks.colours[order] / 255,
            edgecolors=with_opacity(rgba(self.background), marks.colours[order, 3] / 255) / 255,
            linewidths=min(0.3, 0.08 * float(np.median(sizes)) * self.scale),  # a rim parts a mark from its edges
            zorder=_MARKS,
            rasterized=len(marks) > MAX_VECTOR_MARKS,
        )
        collection.set_transform(AffineDeltaTransform(self.ax.transData))  # type: ignore[arg-type]
        self.ax.add_collection(collection, autolim=False)
        for mark in np.flatnonzero(marks.labels != "").tolist():
            self._words(label_of(marks, mark, self.background))

    def callouts(self, scene: Scene, names: Array, sizes: Array, frame: Frame) -> None:
        xy, ink = scene.marks.xy, ink_on(self.background)
        texts = {mark: printable(names[scene.marks.nodes[mark]], 32) for mark in scene.callouts}
        font = CALLOUT_POINTS / self.scale
        widths = [(text_width(text) + 0.4) * font for text in texts.values()]
        radii = sizes.max(axis=1) / 2
        taken = [*(guide for guide in scene.guides if isinstance(guide, Text)), *frame.notes]
        words = np.array([box_around(outline(guide)) for guide in taken]).reshape(-1, 2, 2)
        leader = {"arrowstyle": "-", "color": ink, "linewidth": 0.4, "shrinkA": 0}
        headings = {mark: _headings(scene, mark) for mark in texts}
        callouts = list(place_callouts(xy, radii, headings, widths, 1.4 * font, frame.bounds, words))
        if scene.inches and len(callouts) < len(texts):
            log.info(
                f"There was room for %d of the %d names. A larger {Mention('size')} gives more.",
                len(callouts),
                len(texts),
            )
        for callout in callouts:
            x, y = xy[callout.mark]
            self.ax.annotate(
                texts[callout.mark],
                (x, y),
                xytext=((callout.centre[0] - x) * self.scale, (y - callout.centre[1]) * self.scale),
                textcoords="offset points",
                ha="center",
                va="center",
                fontsize=CALLOUT_POINTS,
                color=ink,
                bbox=self._backing,
                arrowprops={**leader, "shrinkB": radii[callout.mark] * self.scale} if callout.needs_leader else None,
                zorder=_WORDS,
                **AS_TEXT,
            )
            if len(texts) < len(xy):  # among unnamed marks, a rim shows which one is meant
                unit = _UNIT_SHAPES[scene.marks.shapes[callout.mark]]
                rim = Path(unit.vertices * sizes[callout.mark] + (x, y), unit.codes)
                self.ax.add_artist(PathPatch(rim, fill=False, color=ink, linewidth=0.6, zorder=_WORDS))

    def _words(self, text: Text, backing: dict[str, Any] | None = None) -> None:
        self.ax.text(
            *text.at,
            "\n".join(map(printable, text.text.split("\n"))),
            fontsize=text.size * self.scale,
            fontweight="bold" if text.bold else "normal",
            color=text.colour,
            ha=_ALIGNMENT[text.anchor],
            va="center" if "\n" in text.text else "center_baseline",
            rotation=-text.angle,
            rotation_mode="anchor",
            bbox=backing,
            zorder=_WORDS,
            **AS_TEXT,
        )

    def _lines(self, strokes: Strokes, chosen: Array, curves: Array, layer: int) -> None:
        colours, widths = strokes.colours[chosen], np.maximum(strokes.widths[chosen] * self.scale, _THINNEST_POINTS)
        if len(chosen) > MAX_VECTOR_STROKES:
            from .edge_raster import StrokeImage

            self.ax.add_artist(StrokeImage(curves, colours, widths)).set_zorder(_depth(_STROKES, layer))
        elif len(chosen):
            order = np.argsort(colours[:, 3], kind="stable")  # the faintest lie beneath
            count = curves.shape[1]
            codes = np.array([Path.MOVETO] + [Path.CURVE4] * (count - 1), Path.code_type) if count > 2 else None
            collection = PathCollection(
                [Path(points, codes) for points in curves[order]],
                facecolors="none",
                edgecolors=colours[order] / 255,
                linewidths=widths[order],
                capstyle="butt",
                zorder=_depth(_STROKES, layer),
            )
            self.ax.add_collection(collection, autolim=False)

    def _arrowheads(self, curves: Array, radii: Array, colours: Array, layer: int) -> None:
        heading = curves[:, -1] - curves[:, -2]
        length = np.hypot(*heading.T)
        has_heading = length > 0
        along = heading[has_heading] / length[has_heading, None]
        across, radii = along[:, ::-1] * (1, -1), radii[has_heading, None]
        tips = curves[has_heading, -1] - along * radii
        base = tips - along * radii
        heads = np.stack([tips, base + 0.4 * radii * across, base - 0.4 * radii * across], axis=1)
        arrows = PolyCollection(
            list(heads), facecolors=colours[has_heading], linewidths=0, zorder=_depth(_STROKES, layer)
        )
        self.ax.add_collection(arrows, autolim=False)


def _headings(scene: Scene, mark: int) -> Array:
    sources, targets = scene.strokes.source_marks, scene.strokes.target_marks
    apart = scene.marks.xy[np.concatenate([targets[sources == mark], sources[targets == mark]])] - scene.marks.xy[mark]
    return np.asarray(apart / np.maximum(np.hypot(*apart.T), 1e-9)[:, None])


def _depth(kind: int, layer: int) -> float:
    """A z-order that keeps each kind of item above the last, whatever its layer."""
    return kind + math.atan(layer / 100) / 4


def _not_covered(xy: Array, sizes: Array, colours: Array, shapes: Array) -> Array:
    """Leave out a mark that a later, opaque one hides exactly: thousands may stand in one place."""
    frame = pd.DataFrame({"x": xy[:, 0], "y": xy[:, 1], "w": sizes[:, 0], "h": sizes[:, 1], "shape": shapes})
    return np.asarray(~frame.assign(opacity=colours[:, 3]).duplicated(keep="last") | (colours[:, 3] < 255))


def _distinct_forms(shapes: Array, sizes: Array) -> tuple[Sequence[Path], Array]:
    """One path per shape and size, so that a million equal dots share one."""
    shape_numbers = sum(number * (shapes == shape) for number, shape in enumerate(_UNIT_SHAPES))
    rows = np.column_stack([shape_numbers, sizes])
    if (rows == rows[0]).all():
        distinct, which = rows[:1], np.zeros(len(rows), int)
    else:
        distinct, which = np.unique(rows, axis=0, return_inverse=True)
    units = list(_UNIT_SHAPES.values())
    return [Path(units[int(shape)].vertices * size, units[int(shape)].codes) for shape, *size in distinct], which


def _loops(centres: Array, sizes: Array) -> Array:
    return np.asarray(centres[:, None] + sizes[:, None] * np.array([(0, 0), (-1.3, -1.5), (1.3, -1.5), (0, 0)]))
