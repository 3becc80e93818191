"""What the ziggurat and the two classic views share: the choice of labels, the links' look, and the size on paper."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ....networks import Network
from ....networks.weights import edge_numbers
from ....runtime.arrays import Array
from ....runtime.errors import OptionError, counted, examples, log
from ....runtime.spelling import Mention
from ....scene.bounds import MARGIN_POINTS
from ....scene.colour_names import colour_list
from ....scene.colours import EDGE_GREY, PAPER, blended, hex_colours, rgba, with_opacity
from ....scene.keys import key_guides
from ....scene.primitives import Key, Legend, Marks, Scene, Strokes, Swatch
from ....scene.style.node_link import opacity_by_density
from ....scene.style.options import LEAST_POINTS
from ...layout import Layout, Omission
from ..options import BipartiteOptions, BoxOptions, ZigguratOptions
from .box_canvas import FONT, LINE, BoxCanvas
from .species import Species, check_size

MAX_NODES, MAX_EDGES = 10_000, 200_000
PAGE_SHAPE = 1.4

Options = TypeVar("Options", bound=BoxOptions)
Links = tuple[Strokes, tuple[Legend, ...]]

_LINK_WIDTH = 1.3
_KEY_FONT = 0.85 * FONT
_PAGE_INCHES = 11.0  # names fit if they can be read on a page of this length
_LEAST_POINTS, _USUAL_POINTS = 6.0, 8.0
_MOST_INCHES = 100.0
_LONGEST_NAME_IN_A_BOX = 42


def draw_boxes(
    network: Network,
    options: Options,
    arrange: Callable[[BoxCanvas], None],
    strokes_of: Callable[[BoxCanvas, Array, Marks, Options], Links],
) -> Layout:
    """Arrange the boxes with as many names as can be read, and make the Layout."""
    check_size(network, MAX_NODES, MAX_EDGES, f"Filter it, or use {Mention('algorithm', 'polar')}.")
    colours = colour_list(options.colours, "colours", count=2)
    if options.weight not in (None, "auto"):
        network.edge_column(str(options.weight))
    species = Species.of(network, options)
    trials, labels = [], options.labels.strip().lower()
    for named in _choices_of_names(species, options.labels):
        canvas = BoxCanvas(species, named, options.orientation == "vertical")
        arrange(canvas)
        listed = ~named & (options.key and labels != "none")
        swatches = [(_tint(colour), "rectangle") for colour in colours]
        keys = species.keys(listed, swatches, _KEY_FONT if listed.any() else 0.8 * canvas.heading_size)
        trials.append((_extent(canvas, keys), canvas, keys))
    # Names may cost a little more than a key would, since they spare the reader from looking each one up.
    affordable = max(_PAGE_INCHES * 72 * FONT / _LEAST_POINTS, 1.1 * trials[-1][0])
    extent, canvas, keys = next(trial for trial in trials if trial[0] <= affordable)
    if inches := species.style.inches:
        widest = (72 * inches - 2 * MARGIN_POINTS) * FONT / (options.font_size or LEAST_POINTS)
        extent, canvas, keys = next((trial for trial in trials if _size(trial[1])[0] <= widest), trials[-1])

    marks, curves, guides = canvas.finished(colours)
    marks = replace(marks, labels="") if labels == "none" else marks
    strokes, legends = strokes_of(canvas, curves, marks, options)
    inches = float(np.clip(extent / FONT * _USUAL_POINTS / 72, 4, _PAGE_INCHES))
    inches = max(inches, min(extent / FONT * _LEAST_POINTS / 72, _MOST_INCHES))
    scene = Scene(marks, strokes, guides, legends, caption=species.caption(), inches=inches, keys=keys)
    loops = int((species.network.sources == species.network.targets).sum())
    return species.layout(scene, Omission("edge", loops, "a loop has no place between two guilds"))


def _choices_of_names(species: Species, labels: str) -> list[Array]:
    """Which nodes show their names: from most to fewest."""
    core, count = species.core, species.network.node_count
    if labels.strip().lower() == "numbers":
        return [np.zeros(count, bool)]
    if labels.strip().lower() != "auto":
        return [np.isin(np.arange(count), species.asked_for(labels))]
    short = np.array([len(name) <= _LONGEST_NAME_IN_A_BOX for name in species.names], bool)
    shells = np.where(core.outsiders, 0, core.kshell)
    choices = [short, short & (shells > 1), short & (shells == core.top_shell), np.zeros(count, bool)]
    return list({choice.tobytes(): choice for choice in choices}.values())


def _size(canvas: BoxCanvas) -> Array:
    return np.asarray(np.ptp(canvas.bounds(), axis=0)[:: -1 if canvas.vertical else 1] + 4 * FONT)


def _extent(canvas: BoxCanvas, keys: tuple[Key, ...]) -> float:
    """The length of the page that holds the boxes and the keys."""
    width, height = _size(canvas)
    width, key_height = np.maximum(key_guides(keys, (0, 0), width, PAPER)[1], (width, 0))
    long, short = sorted((width, height + key_height), reverse=True)
    return float(max(long, short * PAGE_SHAPE))


def _tint(colour: str) -> str:
    return str(hex_colours(blended(rgba(colour), PAPER, 0.45))[0])


def link_weights(network: Network, column: str | None, way_out: str) -> Array:
    """Magnitudes, with the least of them for an edge that has none."""
    name = network.weight_column if column in (None, "auto") else column
    if name is None:
        known_columns = examples(network.edge_columns, 20) or "none"
        raise OptionError(
            f"No column of weights was recognised among: {known_columns}. Give {Mention('weight')}, or {way_out}."
        )
    weights = np.abs(edge_numbers(network, name, way_out))
    known = weights > 0
    if not known.all():
        log.warning("%s no weight; drawn as the weakest.", counted(int((~known).sum()), "edge has", "edges have"))
    return np.where(known, weights, weights[known].min() if known.any() else 1.0)


def shared_lines(curves: Array, backward: Array) -> Array:
    """Number the distinct curves, whichever way each runs."""
    forward = np.where(backward[:, None, None], curves[:, ::-1], curves)
    return np.asarray(np.unique(forward.reshape(-1, 8).round(2), axis=0, return_inverse=True)[1].ravel())


def link_strokes(canvas: BoxCanvas, curves: Array, marks: Marks, options: BipartiteOptions) -> Links:
    """Links are fainter the more they crowd. The edges of a merged tail share one line, as wide as their sum."""
    species = canvas.species
    network, shells = species.network, species.core.kshell
    edges = np.flatnonzero(network.sources != network.targets)
    sources, targets, curves = network.sources[edges], network.targets[edges], curves[edges]
    lines = shared_lines(curves, species.sides[sources])
    widths = np.full(len(edges), _LINK_WIDTH)
    legends: tuple[Legend, ...] = ()
    if options.link_width != "none" and len(edges):
        weights = link_weights(network, options.weight, f"leave out {Mention('link_width')}")[edges]
        widths, legends = _widths(np.bincount(lines, weights)[lines], options.link_width)

    side = float(np.ptp(marks.xy, axis=0).max()) if len(marks) else 0.0
    mean_width = float(widths.sum() / max(len(edges), 1))
    opacity = np.clip(opacity_by_density(curves[:, 0], curves[:, 3], mean_width, side), 0.2, 0.6)
    lower = np.where(shells[sources] < shells[targets], sources, targets)
    if options.link_colour is not None:
        colours = np.repeat(rgba(colour_list(options.link_colour, "link_colour", count=1)), len(edges), axis=0)
    else:  # a link between shells takes the colour of its lower end
        guild_colours = rgba(colour_list(options.colours, "colours", count=2))[species.sides[lower]]
        colours = np.where((shells[sources] != shells[targets])[:, None], guild_colours, rgba(EDGE_GREY))
    is_twig = (shells[lower] == 1) & (species.core.top_shell > 1) & isinstance(options, ZigguratOptions)
    colours = np.where(is_twig[:, None] & (options.link_colour is None), rgba(EDGE_GREY), colours)
    legends = (*legends, *_link_legends(species, colours, options))
    return Strokes(edges, sources, targets, with_opacity(colours, opacity), widths, 0, curves), legends


def _link_legends(species: Species, colours: Array, options: BipartiteOptions) -> tuple[Legend, ...]:
    used = set(hex_colours(colours))
    guilds = zip(species.guild_names, colour_list(options.colours, "colours", count=2), strict=True)
    swatches = [Swatch(f"{name} to a higher shell", colour, "line") for name, colour in guilds if colour in used]
    if options.link_colour is not None or not swatches:
        return ()
    return (Legend("links", (*swatches, *[Swatch("others", EDGE_GREY, "line")] * (EDGE_GREY in used)), "edge_colour"),)


def _widths(weights: Array, scale: str) -> tuple[Array, tuple[Legend, ...]]:
    """The weakest link is a little thinner than a plain one, and the strongest never wider than half a step."""
    low, high = weights.min(), weights.max()

    def growth(weight: Array) -> Array:
        return np.log(weight / low) if scale == "log" else np.sqrt(weight / low) - 1

    def width(weight: Array) -> Array:
        return 0.7 * _LINK_WIDTH + growth(weight) * min(_LINK_WIDTH, LINE / 2 / max(float(growth(high)), 1e-9))

    samples = dict.fromkeys([low, *(v for v in [float(f"{np.sqrt(low * high):.1g}")] if low < v < high), high])
    swatches = tuple(Swatch(f"{v:.4g}", EDGE_GREY, "line", float(width(np.array(v)))) for v in samples)
    return width(weights), (Legend("weight", swatches, "edge_width"),)
