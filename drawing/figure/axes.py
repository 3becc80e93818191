"""Drawing an arranged Scene on matplotlib axes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection, PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Polygon
from matplotlib.path import Path
from matplotlib.transforms import AffineDeltaTransform

from ...runtime.arrays import Array
from ...scene.colours import blended, hex_colours, ink_on, rgba, with_opacity
from ...scene.labels import Name
from ...scene.primitives import FADED_LAYER, Guide, Line, Marks, Ring, Scene, Text, label_of
from ...scene.shapes import CORNERS, wedges_of
from ...scene.text import AS_TEXT, current_font, printable
from .arrangement import Arrangement
from .crowds import CROWDED, SMALL_NETWORK, edge_strength, is_highlighted
from .strokes import THINNEST_POINTS, draw_strokes

MAX_VECTOR_MARKS = 60_000

_LEAST_RIMMED_POINTS = 3.0  # a rim would swallow a smaller mark
_UNIT_SHAPES = {shape: Path([*corners / 2, (0, 0)], closed=True) for shape, corners in CORNERS.items()}
_UNIT_SHAPES["ellipse"] = Path.circle(radius=0.5)
# A box with round corners: its part in halves of its size, and its part in halves of its height.
_ROUNDED = np.sign(CORNERS["octagon"]), 0.6 * (CORNERS["octagon"] - np.sign(CORNERS["octagon"]))
_RISE = 0.06  # in font sizes, so that the tails of g and p stay within a name's box
_ALIGNMENT = {"start": "left", "middle": "center", "end": "right"}
_AREAS, _STROKES, _GUIDES, _BACKINGS, _MARKS, _RIMS, _WORDS = range(1, 8)


def draw_arrangement(arrangement: Arrangement, ax: Axes, bounds: Array) -> None:
    """Fill the axes with the part of the scene within the corners ``bounds``."""
    scene = arrangement.scene
    ax.set(xlim=tuple(bounds[:, 0]), ylim=tuple(bounds[::-1, 1]), aspect="equal", facecolor=scene.background)
    ax.set(xticks=[], yticks=[])
    ax.spines[:].set_visible(False)
    painter = _Painter(ax, arrangement.scale, scene)
    for guide in scene.guides:
        painter.guide(guide)
    for guide in arrangement.notes:
        painter.guide(guide, backed=False)
    draw_strokes(ax, scene.strokes, scene.marks, arrangement.scale, _STROKES, edge_strength(scene))
    painter.marks(scene.marks)
    painter.names(arrangement.names, arrangement.points)


class _Painter:
    """Adds artists to axes, turning the scene's pixels into points."""

    def __init__(self, ax: Axes, scale: float, scene: Scene) -> None:
        self.ax, self.scale, self.scene, self.background = ax, scale, scene, scene.background
        self._backing = {"boxstyle": "round,pad=0.1", "facecolor": scene.background, "edgecolor": "none", "alpha": 0.7}

    def guide(self, guide: Guide, backed: bool = True) -> None:
        if isinstance(guide, Text):
            self._words(guide, self._backing if backed else None)
            return
        style: dict[str, Any] = {
            "linewidth": max(guide.width * self.scale, THINNEST_POINTS) if guide.width else 0,
            "linestyle": (0, (3, 3)) if guide.dashed and guide.width else "-",
            "zorder": _AREAS if isinstance(guide, Line) and guide.fill and backed else _GUIDES,
        }
        if isinstance(guide, Ring):
            self.ax.add_artist(Circle(guide.centre, guide.radius, fill=False, color=guide.colour, **style))
        elif guide.closed:
            self.ax.add_artist(Polygon(guide.points, facecolor=guide.fill or "none", edgecolor=guide.colour, **style))
        else:
            x, y = np.transpose(guide.points)
            self.ax.add_artist(Line2D(x, y, color=guide.colour, solid_capstyle="butt", **style))

    def marks(self, marks: Marks) -> None:
        if not len(marks):
            return
        order = np.argsort(marks.layers, kind="stable")
        order = order[_not_covered(marks.xy[order], marks.sizes[order], marks.colours[order], marks.shapes[order])]
        rims, widths = self._rims(marks)
        self._shapes(order, marks.colours[order] / 255, rims[order] / 255, widths[order], _MARKS)
        if marks.slices is not None:
            self._pies(marks, order)
            self._shapes(order, "none", rims[order] / 255, widths[order], _MARKS)
        for mark in np.flatnonzero(marks.labels != "").tolist():
            label = label_of(marks, mark, self.background)
            self._words(replace(label, italic=self.scene.style.italic and not label.text.isdecimal()))

    def names(self, names: list[Name], points: float) -> None:
        marks, ink, bold = self.scene.marks, ink_on(self.background), is_highlighted(self.scene)
        faint = hex_colours(blended(rgba(ink), self.background, 0.55))[0]
        for name in names:
            is_faded = self.scene.style.highlight is not None and marks.layers[name.mark] == FADED_LAYER
            colour = (
                label_of(marks, name.mark, self.background).colour if name.is_inside else faint if is_faded else ink
            )
            x, y = name.centre
            text = Text((x, y - _RISE * points / self.scale), name.text, points / self.scale, colour)
            self._words(replace(text, bold=bool(bold[name.mark]), italic=self.scene.style.italic))
        beside = [name for name in names if not name.is_inside]
        # A pale patch parts a name from the lines beneath it. Only in a crowd does it lie on marks too.
        patches = [name.centre + _ROUNDED[0] * name.half + _ROUNDED[1] * name.half[1] for name in beside]
        is_crowd = len(marks) > CROWDED or (len(names) > self.scene.promised and len(marks) > SMALL_NETWORK)
        depth = _RIMS if is_crowd else _BACKINGS
        opacity = 0.8 if is_crowd else 0.5
        self._add(PolyCollection(patches, facecolors=self.background, alpha=opacity, linewidths=0, zorder=depth))
        leaders = [name.leader for name in names if name.leader]
        self._add(LineCollection(leaders, colors=ink, linewidths=0.35, zorder=_WORDS))
        if 0 < len(self.scene.callouts) < len(marks) and self.scene.style.node_border is None:
            # Among unnamed marks, a rim shows which is meant.
            named = np.array([name.mark for name in beside], np.int64)
            self._shapes(named, "none", ink, 0.5, _RIMS)

    def _rims(self, marks: Marks) -> tuple[Array, Array]:
        """A mark without a border gets a rim in the background's colour, which parts it from its neighbours."""
        is_large = float(np.median(marks.sizes.min(axis=1))) * self.scale >= _LEAST_RIMMED_POINTS
        widths = marks.border_widths * self.scale
        has_border = (widths > 0) & (is_large | (marks.border_widths > 0.04 * marks.sizes.min(axis=1)))
        colours = np.where(has_border[:, None], marks.border_colours, rgba(self.background))
        widths = np.where(has_border, np.maximum(widths, THINNEST_POINTS), 0.3 * is_large)
        return with_opacity(colours, marks.colours[:, 3] / 255), widths

    def _shapes(self, chosen: Array, fills: Any, rims: Any, widths: Array | float, depth: int) -> None:
        if not len(chosen):
            return
        marks = self.scene.marks
        forms, form_of_mark = _distinct_forms(marks.shapes[chosen], marks.sizes[chosen])
        collection = PathCollection(
            forms if len(forms) == 1 else [forms[form] for form in form_of_mark],
            offsets=marks.xy[chosen],
            offset_transform=self.ax.transData,
            facecolors=fills,
            edgecolors=rims,
            linewidths=widths if np.ptp(widths) else float(np.max(widths)),
            zorder=depth,
            rasterized=len(chosen) > MAX_VECTOR_MARKS,
        )
        collection.set_transform(AffineDeltaTransform(self.ax.transData))  # type: ignore[arg-type]
        self._add(collection)

    def _pies(self, marks: Marks, order: Array) -> None:
        assert marks.slices is not None
        wedges, colours = [], []
        for mark in order.tolist():
            own = marks.slices[mark][marks.slices[mark, :, 3] > 0]
            wedges += [
                marks.xy[mark] + marks.sizes[mark] / 2 * wedge for wedge in wedges_of(marks.shapes[mark], len(own))
            ]
            colours += [(*colour[:3], marks.colours[mark, 3]) for colour in own]
        self._add(PolyCollection(wedges, facecolors=np.reshape(colours, (-1, 4)) / 255, linewidths=0, zorder=_MARKS))

    def _add(self, collection: Any) -> None:
        if len(collection.get_paths()):
            self.ax.add_collection(collection, autolim=False)

    def _words(self, text: Text, backing: dict[str, Any] | None = None) -> None:
        self.ax.text(
            *text.at,
            "\n".join(map(printable, text.text.split("\n"))),
            fontsize=round(text.size * self.scale, 2),
            fontweight="bold" if text.bold else "normal",
            fontstyle="italic" if text.italic else "normal",
            color=text.colour,
            ha=_ALIGNMENT[text.anchor],
            va="center" if "\n" in text.text else "center_baseline",
            rotation=-text.angle,
            rotation_mode="anchor",
            bbox=backing,
            zorder=_WORDS,
            **{**AS_TEXT, "fontfamily": [current_font()]},
        )


def _not_covered(xy: Array, sizes: Array, colours: Array, shapes: Array) -> Array:
    """Leave out a mark that a later, opaque one hides exactly: thousands may stand in one place."""
    if len(np.unique(xy[:, 0] + 1j * xy[:, 1])) == len(xy):
        return np.ones(len(xy), bool)
    import pandas as pd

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
