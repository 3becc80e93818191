"""A layout as a whole figure, and saving figures so that the same input gives the same bytes."""

from __future__ import annotations

import io
import threading
import warnings
import zlib
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...layouts import Layout
from ...runtime.errors import OptionError, OutputError, log
from ...runtime.files import PathLike, written_whole
from ...runtime.spelling import Mention
from ...scene.bounds import DEFAULT_INCHES, MARGIN_POINTS, NAME_POINTS, frame_of
from ...scene.colours import ink_on
from ...scene.style.options import LEAST_POINTS
from ...scene.text import AS_TEXT, current_font, printable, using_font, wrapped
from ..settings import DEFAULT_DPI, PAPERS, FigureSettings
from .arrangement import Arrangement, Space, arranged
from .axes import draw_arrangement
from .name_fitting import print_space, report_left_out, with_all_names

MAX_PIXELS = 20_000

_MARGIN_INCHES = 0.15
_LEAST_INCHES = 4.0
_POSTER_INCHES = 20.0
# No file holds a date. Run lengths pack a picture about as well as zlib's usual way, in a third of the time.
_FORMATS: dict[str, dict[str, Any]] = {
    "png": {"metadata": {"Software": None}, "pil_kwargs": {"compress_type": zlib.Z_RLE}},
    "svg": {"metadata": {"Date": None}},
    "pdf": {"metadata": {"CreationDate": None}},
}
_SAVING = {
    "svg.fonttype": "none",
    "svg.hashsalt": "cytolayout",
    # Hinting would make text wider at some resolutions than it was measured to be.
    "text.hinting": "no_hinting",
    "pdf.fonttype": 42,
    "savefig.bbox": "standard",
}
_saving_lock = threading.Lock()  # matplotlib's settings belong to the whole process


def draw_layout(layout: Layout, ax: Axes | None = None) -> Axes:
    """Draw on the given axes, or on those of a new pyplot figure."""
    if ax is None:
        import matplotlib.pyplot as plt

        return layout_figure(layout, FigureSettings(), plt.figure()).axes[0]
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    width, height = 72 * box.width / ax.figure.dpi, 72 * box.height / ax.figure.dpi
    with using_font(layout.style.font):
        arrangement = arranged(layout.scene, layout.shown_names, Space(width, height))
        _draw_centred(arrangement, ax, width, height)
    report_left_out(layout, arrangement, None)
    return ax


def layout_figure(layout: Layout, settings: FigureSettings, figure: Figure | None = None) -> Figure:
    """Make a figure in the drawing's own proportions. Unless it is made for print, it has a title and a caption."""
    layout = _with_regions_named_for(layout, settings)
    scene, style = layout.scene, layout.style
    ways = [
        name for name, value in (("size", settings.size), ("paper", settings.paper), ("width", style.width)) if value
    ]
    if len(ways) > 1:
        raise OptionError(f"{Mention(ways[0])} and {Mention(ways[1])} both set a picture's size. Give one of them.")
    title = ("" if style.width else layout.title) if settings.title is None else settings.title
    with using_font(style.font):
        if style.font and current_font().lower() != style.font.strip().lower():
            log.info("The text is set in %s, which stands in for %s on this computer.", current_font(), style.font)
        arrangement, width, height = _sized(layout, settings, title)
        heading = _heading(layout, title, width / 72)
        figure = figure or Figure()
        whole = height / 72 + heading.inches
        figure.set_size_inches(width / 72, whole)
        figure.set_facecolor(scene.background)
        _draw_centred(arrangement, figure.add_axes((0, 0, 1, height / 72 / whole)), width, height)
        for line, points, weight, baseline in heading.lines:
            look = {"size": points, "weight": weight, "color": ink_on(scene.background), **AS_TEXT}
            look |= {"fontfamily": [current_font()], "alpha": 1 if weight == "bold" else 0.7}
            figure.text(heading.margin * 72 / width, 1 - baseline / whole, line, **look)
    return figure


def _with_regions_named_for(layout: Layout, settings: FigureSettings) -> Layout:
    """The names of regions grow and shrink with the picture, unless they have a size or would be too small to read."""
    inches = settings.size or (PAPERS[settings.paper][1] if settings.paper else None)
    if not inches or not layout.plain_scene.regions:
        return layout
    if not layout.style.font_size:
        inches = min(DEFAULT_INCHES, 0.95 * inches * NAME_POINTS / LEAST_POINTS)
    return replace(layout, custom_scene=replace(layout.plain_scene, inches=inches))


def _sized(layout: Layout, settings: FigureSettings, title: str) -> tuple[Arrangement, float, float]:
    """The arrangement, and the width and height in points that it gets beneath the heading."""
    scene, names = layout.scene, layout.shown_names
    if inches := layout.style.inches:
        arrangement = arranged(scene, names, print_space(scene, inches))
        report_left_out(layout, arrangement, "width")
        return arrangement, 72 * inches, float(np.ptp(arrangement.bounds[:, 1])) * arrangement.scale
    if settings.paper:
        extent = np.ptp(frame_of(scene).bounds, axis=0)
        width, height = PAPERS[settings.paper][:: 1 if extent[0] >= extent[1] else -1]
        space = Space(72 * width, 72 * (height - _heading(layout, title, width).inches), is_captioned=bool(title))
        arrangement = arranged(scene, names, space)
        report_left_out(layout, arrangement, "paper")
        return arrangement, space.width, space.height
    side = 72 * (settings.size or scene.inches or DEFAULT_INCHES)
    space = Space(side, side, caps_marks=not (settings.size or scene.inches), is_captioned=bool(title))
    arrangement = arranged(scene, names, space) if settings.size else with_all_names(scene, names, space)
    report_left_out(layout, arrangement, "size")
    width, height = (np.ptp(arrangement.bounds, axis=0) * arrangement.scale).tolist()
    if settings.size:  # the longer side is exactly as asked
        width, height = (side, height) if width >= height else (width, side)
    return arrangement, max(width, min(72 * _LEAST_INCHES, side)), height


def _draw_centred(arrangement: Arrangement, ax: Axes, width: float, height: float) -> None:
    half = np.array([width, height]) / arrangement.scale / 2
    draw_arrangement(arrangement, ax, arrangement.bounds.mean(axis=0) + np.array([-half, half]))


class _Heading(NamedTuple):
    """Each line's text, points, weight and baseline; and in inches, their margin and their whole height."""

    lines: list[tuple[str, float, str, float]]
    margin: float
    inches: float


def _heading(layout: Layout, title: str, width: float) -> _Heading:
    zoom = max(1.0, width / _POSTER_INCHES * 2)
    margin, large, small = _MARGIN_INCHES * zoom, 11.0 * zoom, 7.0 * zoom
    if layout.style.width or layout.style.font_size:
        small = layout.style.font_size or NAME_POINTS
        margin, large = MARGIN_POINTS / 72, 1.2 * small
    room = (width - 2 * margin) * 72
    lines = [(line, large, "bold") for line in wrapped(printable(title), room / large / 1.15)]
    if title and not layout.style.width:
        lines += [(line, small, "normal") for line in wrapped(printable(layout.scene.caption, 600), room / small)]
    baselines = np.cumsum([margin / 2, *(1.45 * points / 72 for _, points, _ in lines)]).tolist()
    placed = [(*line, baseline) for line, baseline in zip(lines, baselines[1:], strict=True)]
    return _Heading(placed, margin, baselines[-1] + margin / 2 if lines else 0.0)


def save_figure(figure: Figure, path: PathLike, dpi: int | None = None) -> None:
    """Write a PNG, SVG or PDF, as the suffix says."""
    file_format = Path(path).suffix.lower()[1:]
    if file_format not in _FORMATS:
        raise OutputError(f"Cannot tell a picture's format from the name {path}. End it with .png, .svg or .pdf.")
    content = figure_bytes(figure, file_format, dpi)
    with written_whole(path) as scratch:
        scratch.write_bytes(content)


def figure_bytes(figure: Figure, file_format: str, dpi: int | None = None) -> bytes:
    """Render a figure as ``png``, ``svg`` or ``pdf``. Text stays text, so that it can be edited."""
    inches = figure.get_size_inches().max()
    dpi = dpi or int(DEFAULT_DPI * min(1.0, _POSTER_INCHES / inches))
    if inches * dpi > MAX_PIXELS:
        raise OptionError(
            f"The picture would be over {MAX_PIXELS:,} pixels across. Lower {Mention('size')} or {Mention('dpi')}."
        )
    content = io.BytesIO()
    with _saving_lock, matplotlib.rc_context(_SAVING), warnings.catch_warnings(record=True) as caught:  # type: ignore[arg-type]
        warnings.simplefilter("always")
        size = figure.get_size_inches()
        if file_format == "png":  # matplotlib would round the number of pixels down
            figure.set_size_inches(*(np.round(size * dpi) + 1e-6) / dpi)
        figure.savefig(content, format=file_format, dpi=dpi, **_FORMATS[file_format])
        figure.set_size_inches(*size)
    if file_format != "svg" and any("missing from" in str(warning.message) for warning in caught):
        log.warning("The font lacks some letters of the names. An .svg leaves the font to its viewer.")
    return content.getvalue()
