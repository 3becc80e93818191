"""Fitting a scene, with its names, legends and keys, into a picture of a given size.

Lengths are the scene's pixels unless they are called points. ``scale`` is in points per pixel.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...runtime.arrays import Array
from ...scene.bounds import LARGEST_MARK_POINTS, MARGIN_POINTS, NAME_POINTS, box_around, mark_size, outline
from ...scene.composition import moved_guides
from ...scene.curves import points_along
from ...scene.keys import key_guides
from ...scene.labels import GAP, HEIGHT, Name, Surroundings, name_halves, name_text, place_names
from ...scene.legends import legend_column, legend_rows
from ...scene.primitives import Guide, Ring, Scene, Text, label_of
from ...scene.shapes import CORNERS
from ...scene.style.options import LEAST_POINTS
from ...scene.text import BOLD
from .crowds import CROWDED, SMALL_NETWORK, has_axes, is_highlighted, with_visible_marks
from .type_sizes import resized_guides, resized_labels, small_points, thinned_guides

MOST_NAMES = 5000

_SHADES = 64
_LEGEND_POINTS = 9.0
_POSTER_POINTS = 20 * 72.0  # the legends of a larger picture grow with it
_FEW_LEADERS, _LEADER_SHARE = 5, 0.05
_LONGEST_KEY = 1.5  # times the picture's width
_LINE_SAMPLES = 60_000


@dataclass(frozen=True)
class Space:
    """The most that a picture may take, in points. With ``fills_width``, it takes all of the width."""

    width: float
    height: float
    fills_width: bool = False
    caps_marks: bool = False
    is_captioned: bool = False


@dataclass(frozen=True, eq=False)
class Arrangement:
    """A scene ready to draw. ``notes`` are its legends and keys, and ``left_out`` the text that had no room."""

    scene: Scene
    scale: float
    bounds: Array
    notes: tuple[Guide, ...]
    names: list[Name]
    points: float
    left_out: list[str]

    @property
    def leaders(self) -> int:
        return sum(name.leader is not None for name in self.names)


def arranged(scene: Scene, names: Array, space: Space) -> Arrangement:
    """Unless their size is given, the names are as large as lets them all stand beside their marks."""
    sizes = [scene.style.font_size or NAME_POINTS]
    if scene.promised and not scene.style.font_size:
        sizes = np.arange(NAME_POINTS, LEAST_POINTS - 0.1, -0.5).tolist()
    trials: list[Arrangement] = []
    for points in sizes:
        if trials and points > sizes[-1] and len(trials[-1].left_out) > _FEW_LEADERS:
            continue  # only the least size has a chance
        trials.append(trial := arranged_at(scene, names, space, points))
        if len(trial.names) >= scene.promised and (not trial.leaders or _needs_leaders(scene)):
            break
    bearable = 3 if _needs_leaders(scene) else 1 + scene.promised // 100
    return min(trials, key=lambda trial: (len(trial.left_out), trial.leaders // bearable))


def arranged_at(scene: Scene, names: Array, space: Space, points: float) -> Arrangement:
    return _Arranger(scene, names, space, points).result()


def _needs_leaders(scene: Scene) -> bool:
    """A plot with a geometry of its own can leave no room for names."""
    return has_axes(scene) or bool(scene.inches)


class _Arranger:
    def __init__(self, scene: Scene, names: Array, space: Space, points: float) -> None:
        legends = tuple(legend for legend in scene.legends if legend.swatches or not space.is_captioned)
        self.scene, self.space, self.points = replace(scene, legends=legends), space, points
        self.named = np.array(scene.callouts[:MOST_NAMES], np.int64)
        self.texts = [name_text(name) for name in names[scene.marks.nodes[self.named]]]
        self.halves = name_halves(self.texts, points, np.where(is_highlighted(scene)[self.named], BOLD, 1))  # points
        beyond = list(scene.callouts[MOST_NAMES : scene.promised])
        self.unnamed = [name_text(name) for name in names[scene.marks.nodes[beyond]]]
        self.names = names

    def result(self) -> Arrangement:
        """The legends go into an empty corner if there is one, and else beside the drawing or beneath it."""
        scale = self._scale("corner")
        place = "corner"
        if self._corner_legends(*self._drawing(scale), scale) is None:
            place = "beneath" if self.space.fills_width else "beside"
        scale = scale if place == "corner" else self._scale(place)
        scene, inner = self._drawing(scale)
        notes, bounds, unlisted = self._notes(scene, inner, scale, place)
        guides, dropped = thinned_guides(self.scene.guides, scene.guides)
        marks, unlabelled = resized_labels(scene, scale, self.points)
        scene = replace(scene, guides=guides, marks=marks)
        placed = self._names(scene, notes, bounds, scale)
        missing = np.flatnonzero(~np.isin(self.named, [name.mark for name in placed])[: scene.promised])
        left_out = [
            *(self.texts[name] for name in missing),
            *self.unnamed,
            *dict.fromkeys([*self.names[scene.marks.nodes[unlabelled]], *unlisted]),
            *(text.text for text in dropped if text.bold),
        ]
        return Arrangement(scene, scale, bounds, tuple(notes), placed, self.points, left_out)

    def _scale(self, place: str) -> float:
        """Text keeps its size in points, so the room that is left for the drawing is found by trials."""
        room = np.array([self.space.width, self.space.height])
        own = np.maximum(np.ptp(self._geometry, axis=0), 1e-6)
        scale = first = min(float((room / own).min()), self._largest_scale)
        for _ in range(25):
            size = np.ptp(self._notes(*self._drawing(scale), scale, place, widened=False)[1], axis=0) * scale
            step = float(((room - size) / own).min())
            if step >= 0 and (step < 0.002 * scale or scale >= first):
                break
            if scale <= 0.2 * first:
                break
            scale = float(np.clip(scale + step - 0.001 * scale, max(0.2 * first, 0.6 * scale), first))
        return scale

    @cached_property
    def _largest_scale(self) -> float:
        marks = self.scene.marks
        if not self.space.caps_marks:
            return math.inf
        if (labelled := marks.labels != "").any():
            return 1.3 * self.points / float(marks.label_sizes[labelled].max())
        return math.inf if self.scene.inches else LARGEST_MARK_POINTS / mark_size(self.scene)

    @cached_property
    def _geometry(self) -> Array:
        """The corners of all but the text."""
        marks, strokes = self.scene.marks, self.scene.strokes
        reach = marks.sizes / 2 + marks.border_widths[:, None] / 2
        points = [marks.xy - reach, marks.xy + reach, marks.xy + 1.5 * marks.label_offsets]
        points += [np.array([guide.at]) if isinstance(guide, Text) else outline(guide) for guide in self.scene.guides]
        if strokes.curves is not None and len(strokes):
            points.append(box_around(points_along(strokes.curves, np.linspace(0, 1, 9)).reshape(-1, 2)))
        elif len(looped := strokes.source_marks[strokes.source_marks == strokes.target_marks]):
            points.append(marks.xy[looped] - marks.sizes[looped] * (0, 1.2))
        return box_around(np.vstack(points)) if len(marks) or self.scene.guides else np.array([(0.0, 0), (100, 100)])

    def _drawing(self, scale: float) -> tuple[Scene, Array]:
        """The scene with its text and specks enlarged, and its corners with room for the names."""
        scene = with_visible_marks(self.scene, scale, float(np.ptp(self._geometry, axis=0).max()))
        scene = replace(scene, guides=resized_guides(scene, scale, self.points))
        xy, own = scene.marks.xy[self.named], scene.marks.sizes[self.named] / 2
        across = np.maximum(self.halves[:, 0] / scale, own[:, 0])
        down = own[:, 1] + (HEIGHT + 2 * GAP) * self.points / scale
        up = own[:, 1] if len(self.named) == len(scene.marks) > 60 else down
        texts = [outline(guide) for guide in scene.guides if isinstance(guide, Text)]
        points = [self._geometry, xy - np.column_stack([across, up]), xy + np.column_stack([across, down]), *texts]
        return scene, box_around(np.vstack(points))

    def _notes(
        self, scene: Scene, inner: Array, scale: float, place: str, widened: bool = True
    ) -> tuple[list[Guide], Array, list[str]]:
        """The legends and keys, the picture's corners, and the names that a key has no room for."""
        font, margin = self._legend_points / scale, self._margin / scale
        width = self.space.width / scale - 2 * margin if self.space.fills_width else float(np.ptp(inner[:, 0]))
        left = float(inner[:, 0].mean()) - width / 2
        notes: list[Guide] = []
        if place == "beside":
            notes = legend_column(scene, (float(inner[1, 0]) + font, float(inner[0, 1])), font, _SHADES)
        elif place == "beneath":
            notes = legend_rows(scene, (left, float(inner[1, 1]) + 0.5 * font), width, font, _SHADES)
        elif widened:
            notes = self._corner_legends(scene, inner, scale) or []
        bounds = box_around(np.vstack([inner, *map(outline, notes)]))
        width = width if self.space.fills_width else max(float(np.ptp(bounds[:, 0])), 1.0)
        keys, unlisted = self._keys(scene, (left, float(bounds[1, 1])), width, scale)
        bounds = box_around(np.vstack([bounds, *map(outline, keys)]))
        if self.space.fills_width:  # legends and keys are set to the width, and add to the height
            bounds[:, 0] = (left, left + width) if widened else inner[:, 0]
            bounds[:, 1] = bounds[:, 1] if widened or (self.scene.inches is None and not keys) else inner[:, 1]
        return notes + keys, bounds + np.array([[-margin], [margin]]), unlisted

    def _keys(
        self, scene: Scene, corner: tuple[float, float], width: float, scale: float
    ) -> tuple[list[Guide], list[str]]:
        if not scene.keys:
            return [], []
        least = small_points(scene.style, self.points) / scale
        is_set = scene.style.width or scene.style.font_size
        keys = [replace(key, size=least if is_set else max(key.size, least)) for key in scene.keys]
        corner = corner[0], corner[1] + keys[0].size
        guides, size = key_guides(keys, corner, width, scene.background, scene.style.italic)
        if keys[0].size <= scene.keys[0].size or size[1] <= _LONGEST_KEY * max(width, self.space.width / scale):
            return guides, []
        headings = [replace(key, entries=()) for key in keys]
        unlisted = [name for key in keys for _, name in key.entries]
        return key_guides(headings, corner, width, scene.background)[0], unlisted

    @property
    def _legend_points(self) -> float:
        if self.scene.style.width or self.scene.style.font_size:
            return self.scene.style.font_size or min(NAME_POINTS - 0.5, self.points + 1)
        longer = max(self.space.width, 0 if math.isinf(self.space.height) else self.space.height)
        return float(np.clip(longer / 60, LEAST_POINTS + 1, _LEGEND_POINTS * max(1.0, longer / _POSTER_POINTS)))

    @property
    def _margin(self) -> float:
        return MARGIN_POINTS if self.scene.style.width else 0.02 * min(self.space.width, self.space.height)

    def _corner_legends(self, scene: Scene, inner: Array, scale: float) -> list[Guide] | None:
        font = self._legend_points / scale
        guides = legend_column(scene, (0.0, 0.0), font, _SHADES)
        if not guides:
            return []
        box = box_around(np.vstack(list(map(outline, guides))))
        size, xy = np.ptp(box, axis=0), scene.marks.xy
        if (size > 0.6 * np.ptp(inner, axis=0)).any():
            return None
        reach = scene.marks.sizes / 2
        reach[self.named] += (self.halves * (1, 2)) / scale
        lines = np.vstack([self._lines[0], *(_along(guide) for guide in scene.guides)])
        for right, down in ((1, 0), (0, 0), (1, 1), (0, 1)):
            low = np.array([inner[right, 0], inner[down, 1]]) - size * (right, down)
            centre, half = low + size / 2, size / 2 + 0.8 * font
            if (
                not (np.abs(xy - centre) < half + reach).all(axis=1).any()
                and not (np.abs(lines - centre) < half).all(axis=1).any()
            ):
                return list(moved_guides(guides, low - box[0]))
        return None

    @cached_property
    def _lines(self) -> tuple[Array, float]:
        """Points along some of the strokes, and the length that each stands for."""
        strokes, xy = self.scene.strokes, self.scene.marks.xy
        some = slice(None, None, 1 + len(strokes) // 3000)
        if strokes.curves is not None:
            return points_along(strokes.curves[some], np.linspace(0, 1, 20)).reshape(-1, 2), 0.0
        starts, ends = xy[strokes.source_marks[some]], xy[strokes.target_marks[some]]
        lengths = np.hypot(*(ends - starts).T)
        step = max(float(lengths.sum()) / _LINE_SAMPLES, mark_size(self.scene) / 6)
        counts = np.ceil(lengths / step).astype(np.int64)
        stroke = np.repeat(np.arange(len(counts)), counts)
        shares = (np.arange(len(stroke)) - (np.cumsum(counts) - counts)[stroke] + 0.5) / counts[stroke]
        return starts[stroke] + (ends - starts)[stroke] * shares[:, None], step

    def _names(self, scene: Scene, notes: list[Guide], bounds: Array, scale: float) -> list[Name]:
        if not len(self.named):
            return []
        marks = scene.marks
        labels = (
            label_of(marks, mark, scene.background)
            for mark in np.flatnonzero(marks.label_offsets.any(axis=1) & (marks.labels != "")).tolist()
        )
        words = [box_around(outline(text)) for text in (*scene.guides, *labels) if isinstance(text, Text)]
        words += [box_around(np.vstack(list(map(outline, notes))))] if notes else []
        around = Surroundings(
            marks.xy,
            marks.sizes / 2 + marks.border_widths[:, None] / 2,
            marks.shapes != "rectangle",
            np.reshape(words, (-1, 2, 2)),
            bounds + np.array([[1], [-1]]) / scale,
            *self._lines,
        )
        is_crowd = len(marks) > (CROWDED if scene.promised else SMALL_NETWORK) and not has_axes(scene)
        leaders = _FEW_LEADERS + int(_LEADER_SHARE * scene.promised) if scene.promised else 0
        leaders = len(self.named) if is_crowd or _needs_leaders(scene) else leaders
        return place_names(around, self.named, self.texts, self.halves / scale, leaders, is_crowd)


def _along(guide: Guide) -> Array:
    """Enough of a guide's points to tell whether it reaches into a corner."""
    if isinstance(guide, Ring):
        return np.asarray(np.add(guide.centre, guide.radius * CORNERS["ellipse"]))
    points = outline(guide)
    return np.linspace(points, np.roll(points, 1, axis=0), 12).reshape(-1, 2)
