"""The polar plot: k-radius as the distance from the centre, k-degree as area, and the shell as colour."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...networks import Network
from ...networks.columns import object_array
from ...runtime.arrays import Array
from ...runtime.errors import OptionError
from ...runtime.spelling import Mention
from ...scene.colour_names import colour_list
from ...scene.colours import INK, NEUTRAL, PAPER, along_ramp, hex_colours, with_opacity
from ...scene.keys import key_guides
from ...scene.primitives import Guide, Legend, Line, Marks, Ring, Scene, Strokes, Swatch, Text
from ...scene.style.options import LEAST_POINTS
from ...scene.text import text_width
from ..layout import Layout, Omission
from .options import PolarOptions
from .parts.angles import spread_angles
from .parts.box_canvas import MUTED
from .parts.histograms import histogram, round_step
from .parts.species import Species, check_size

MAX_NODES, MAX_EDGES = 200_000, 5_000_000
NAME_ALL_UP_TO, NUMBER_ALL_UP_TO, NAMED_HUBS = 25, 250, 25

_FONT = 12.0
_LARGEST, _SMALLEST = 56.0, 6.0  # the widths of circles
_LEAST_RADIUS = 380.0  # of the whole plot
# Past these radii, for a small network and a large one, markers would be specks. They overlap instead.
_MOST_RADII = 6000.0, 1700.0
_WIDEST_WITH_NUMBERS = 620.0  # wider, and they could not be read on a page
_RING_INCHES = 3.2
_SQUARE = math.sqrt(math.pi) / 2  # the side of a square with a unit circle's area
_SHAPES = ("ellipse", "rectangle")
_BAR_COLOUR = "#7D8B99"


@dataclass(frozen=True)
class _Rings:
    """``outer`` is the last numbered ring. ``border`` is beyond it if there is a ring for outsiders."""

    outer: int
    border: float
    radius: float

    @property
    def unit(self) -> float:
        return self.radius / self.border

    @property
    def font(self) -> float:
        """Text that is not a label keeps its size on the page."""
        return self.radius / 30


def draw_polar(network: Network, options: PolarOptions) -> Layout:
    check_size(network, MAX_NODES, MAX_EDGES, "Filter it.")
    ramp = colour_list(options.colours, "colours")
    species = Species.of(network, options, need_guilds=False)
    if options.labels.strip().lower() != "auto":
        return _plot(species, options, ramp)[0]
    if species.core.guilds and NAME_ALL_UP_TO < species.network.node_count <= NUMBER_ALL_UP_TO:
        layout, rings = _plot(species, replace(options, labels="numbers"), ramp)
        inches = species.style.inches
        widest = 72 * inches * _FONT / (options.font_size or LEAST_POINTS) / 2.2 if inches else _WIDEST_WITH_NUMBERS
        if rings.radius <= widest:
            return layout
    return _plot(species, replace(options, labels="names"), ramp)[0]


def _plot(species: Species, options: PolarOptions, ramp: list[str]) -> tuple[Layout, _Rings]:
    core, count = species.core, species.network.node_count
    numbered, named = _labelled(species, options)
    texts = np.full(count, "", object)
    texts[numbered] = object_array(map(str, species.numbers[numbered]))
    widths = np.maximum(_LARGEST * np.sqrt(core.kdegree / (core.kdegree.max(initial=0) or 1)), _SMALLEST)
    sizes = widths * np.where(species.sides, _SQUARE, 1)
    discs = _footprints(species.sides, sizes, texts)

    rings, angles, crowded = _fitted(species, options, discs)
    directions = np.column_stack([np.cos(angles), -np.sin(angles)])
    shell_colours = along_ramp(ramp, np.linspace(0, 1, core.max_k) if core.max_k > 1 else np.ones(1))
    marks = Marks(
        np.arange(count),
        (directions * _radii(species, rings)[:, None]).round(6) + 0.0,
        sizes[:, None],
        with_opacity(shell_colours[np.maximum(core.kshell, 1) - 1], 0.7 if crowded else 1.0),
        object_array(_SHAPES)[species.sides],
        texts,
        _FONT,
        label_offsets=directions * discs[:, 1, 1:],
    )
    guides = [
        *_ring_guides(species, rings),
        *(_histograms(species, rings, shell_colours) if options.histograms else ()),
    ]
    listed, swatches = (texts != "") & options.key, [(NEUTRAL, shape) for shape in _SHAPES]
    keys = (
        species.keys(listed, swatches, _FONT if listed.any() else 0.9 * rings.font)
        if core.guilds or listed.any()
        else ()
    )
    height = (
        rings.radius * (2.7 if options.histograms else 2.2) + key_guides(keys, (0, 0), 2.2 * rings.radius, PAPER)[1][1]
    )
    pixels_per_inch = min(rings.radius / _RING_INCHES, _FONT * 72 / 6 if len(numbered) else math.inf)
    scene = Scene(
        marks,
        Strokes(*np.zeros((3, 0), np.int32)),
        tuple(guides),
        _legends(species, shell_colours),
        tuple(named.tolist()),
        f"{species.caption()} The angle means nothing.{' Markers overlap where they crowd.' * crowded}",
        inches=float(min(height / pixels_per_inch, 48)),
        keys=keys,
        promised=0 if options.labels == "names" and options.label_count is None else len(named),
    )
    return species.layout(scene, Omission("edge", species.network.edge_count, "a polar plot draws none")), rings


def _labelled(species: Species, options: PolarOptions) -> tuple[Array, Array]:
    """The nodes that get a number, and those that get a name."""
    count, labels = species.network.node_count, options.labels.strip().lower()
    if labels not in ("numbers", "names", "none"):
        return np.zeros(0, np.int64), species.asked_for(options.labels)
    usual = {"numbers": count if count <= NUMBER_ALL_UP_TO else 100, "names": NAMED_HUBS, "none": 0}[labels]
    hubs = species.ranked(np.ones(count, bool), "kdegree")
    sides = species.sides[hubs]
    turns = np.where(sides, np.cumsum(sides), np.cumsum(1 - sides))  # the guilds take turns
    chosen = hubs[np.argsort(turns, kind="stable")][: usual if options.label_count is None else options.label_count]
    return chosen[: len(chosen) * (labels == "numbers")], chosen[: len(chosen) * (labels == "names")]


def _footprints(sides: Array, sizes: Array, texts: Array) -> Array:
    """The discs round each marker and round its number, which stands outward of a marker too small for it."""
    marker = sizes / 2 * np.where(sides, math.sqrt(2), 1)
    half_text = np.array([text_width(text) for text in texts]) * _FONT / 2
    label = np.where(texts != "", np.hypot(half_text, 0.5 * _FONT), 0)
    inside = np.where(sides, np.maximum(half_text, 0.55 * _FONT) + 0.5, label + 0.5) <= sizes / 2
    offsets = np.where(inside | (texts == ""), 0, marker + label - 0.5)
    return np.stack(
        [np.column_stack([marker + 1, np.zeros(len(sizes))]), np.column_stack([label + 1, offsets])], axis=1
    )


def _radii(species: Species, rings: _Rings) -> Array:
    return np.where(species.core.outsiders, rings.border, species.core.kradius) * rings.unit


def _fitted(species: Species, options: PolarOptions, discs: Array) -> tuple[_Rings, Array, bool]:
    """Widen the rings until every marker has room. Return them, the angles, and whether room ran out."""
    core = species.core
    farthest = float(core.kradius[~core.outsiders].max(initial=1))
    outer = options.outer_ring or math.ceil(farthest - 1e-9)
    if outer < farthest - 1e-9:
        raise OptionError(
            f"{Mention('outer_ring')} must be at least {math.ceil(farthest)}: the largest k-radius is {farthest:.2f}."
        )
    border = outer * 1.12 if core.outsiders.any() or options.outer_ring else outer
    span, radius = (math.pi if core.guilds else 2 * math.pi), _LEAST_RADIUS
    most = _MOST_RADII[len(discs) > NUMBER_ALL_UP_TO]
    while True:
        rings, angles, needed = _Rings(outer, border, radius), np.zeros(len(discs)), 0.0
        for side in (0, 1):
            own = species.sides == side
            spread, share = spread_angles(_radii(species, rings)[own], discs[own], span, 0.6 * rings.font)
            angles[own], needed = spread + side * math.pi, max(needed, share)
        if needed <= 1 or radius >= most:
            return rings, angles, needed > 1
        radius = min(radius * float(np.clip(needed**0.5, 1.04, 2)), most)


def _ring_guides(species: Species, rings: _Rings) -> Iterator[Guide]:
    core, font = species.core, rings.font
    step = max(1, int(round_step(rings.outer, 10)))
    for ring in sorted({*range(step, rings.outer + 1 - step // 2, step), rings.outer}):
        yield Ring((0.0, 0.0), ring * rings.unit, "#C3C9D0", font / 14)
        yield Text((ring * rings.unit, 0.0), str(ring), 0.9 * font, MUTED)
    if rings.border > rings.outer:
        yield Ring((0.0, 0.0), rings.radius, "#C3C9D0", font / 14, dashed=True)
        yield Text((rings.radius, 0.0), "∞", 1.1 * font, MUTED)
    if core.guilds:
        yield Line(((-rings.radius, 0.0), (-2.6 * font, 0.0)), "#C3C9D0", font / 14)
        for side, name in zip((-1, 1), species.guild_names, strict=True):
            yield Text((-rings.radius, side * (rings.radius + font)), name, 1.2 * font, INK, "start", bold=True)
    if step * rings.unit > 3 * font:
        yield Text((0.0, 0.0), "k-radius", 0.9 * font, MUTED)
    if core.nodf is not None:
        yield Text((rings.radius, -rings.radius - font), f"NODF {core.nodf:.2f}", 1.2 * font, INK, "end")


def _histograms(species: Species, rings: _Rings, shell_colours: Array) -> Iterator[Guide]:
    core = species.core
    if core.outsiders.all():
        return

    def limits(highest: float) -> Array:
        step = round_step(highest, 20)
        return np.arange(math.ceil(highest / step - 1e-9) + 1) * step

    group = math.ceil(core.max_k / 40)  # shells to a bar
    panels = (
        ("k-radius", core.kradius, limits(rings.outer), [_BAR_COLOUR] * 21),
        ("k-degree", core.kdegree, limits(core.kdegree.max()), [_BAR_COLOUR] * 21),
        (
            "k-shell",
            core.kshell,
            np.arange(0, core.max_k + group, group) + 0.5,
            list(hex_colours(shell_colours)[::group]),
        ),
    )
    width, top = 2 * rings.radius / 3, rings.radius + 3 * rings.font
    for place, (title, values, bins, colours) in enumerate(panels):
        corner = np.array([place * width - rings.radius, top])
        box = np.array([corner, corner + np.array([1, 0.65]) * width])
        yield from histogram(
            f"Nodes by {title}", values[np.isfinite(values)], bins, colours, box, rings.font, title == "k-shell"
        )


def _legends(species: Species, shell_colours: Array) -> tuple[Legend, ...]:
    core = species.core
    shells = np.unique(core.kshell[core.kshell > 0])
    if not len(shells):
        return ()
    shown = shells[np.unique(np.linspace(0, len(shells) - 1, 10).round().astype(int))][::-1]
    by_shell = tuple(Swatch(str(k), hex_colours(shell_colours)[k - 1]) for k in shown)
    highest = core.kdegree.max()
    samples = [value for share in (0.8, 0.25, 0.05) if (value := float(f"{highest * share:.1g}"))]
    by_degree = tuple(Swatch(f"{v:,g}", NEUTRAL, size=_LARGEST * math.sqrt(v / highest)) for v in samples)
    return Legend("k-shell", by_shell, "node_colour"), Legend("k-degree", by_degree, "node_radius")
