"""A layout as a whole figure, and saving figures so that the same input gives the same bytes."""

from __future__ import annotations

import io
import threading
import warnings
from pathlib import Path
from typing import NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...layouts import Layout
from ...runtime.errors import OptionError, OutputError, log
from ...runtime.files import PathLike, written_whole
from ...runtime.spelling import Mention
from ...scene.bounds import DEFAULT_INCHES, frame_of, mark_size
from ...scene.colours import ink_on
from ...scene.text import AS_TEXT, printable, wrapped
from ..settings import DEFAULT_DPI, PAPERS, FigureSettings
from .axes import draw_scene

MAX_PIXELS = 20_000

_LARGEST_MARK_INCHES = 0.22
_MARGIN_INCHES = 0.15
_LEAST_INCHES = 4.0
_POSTER_INCHES = 20.0
_WITHOUT_DATES = {"png": {"Software": None}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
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
    draw_scene(layout.scene, layout.network.node_labels, ax)
    return ax


def layout_figure(layout: Layout, settings: FigureSettings, figure: Figure | None = None) -> Figure:
    """Make a figure in the drawing's own proportions, with a title and a caption above it."""
    scene, frame = layout.scene, frame_of(layout.scene)
    extent = np.ptp(frame.bounds, axis=0)
    if settings.paper:
        if settings.size:
            raise OptionError(f"{Mention('size')} and {Mention('paper')} both set a picture's size. Give one of them.")
        width, height = PAPERS[settings.paper][:: 1 if extent[0] >= extent[1] else -1]
        heading = _heading(layout, settings.title, width)
    else:
        # A few nodes are drawn small, not blown up to fill the page.
        largest_useful = extent.max() * _LARGEST_MARK_INCHES / mark_size(scene)
        inches = extent * (settings.size or scene.inches or min(DEFAULT_INCHES, largest_useful)) / extent.max()
        width = max(inches[0], min(_LEAST_INCHES, settings.size or DEFAULT_INCHES))
        heading = _heading(layout, settings.title, width)
        height = inches[1] + heading.inches

    figure = figure or Figure()
    figure.set_size_inches(width, height)
    figure.set_facecolor(scene.background)
    draw_scene(scene, layout.network.node_labels, figure.add_axes((0, 0, 1, 1 - heading.inches / height)), frame)
    for line, points, weight, baseline in heading.lines:
        style = {"size": points, "weight": weight, "color": ink_on(scene.background), **AS_TEXT}
        figure.text(heading.margin / width, 1 - baseline / height, line, alpha=1 if weight == "bold" else 0.7, **style)
    return figure


class _Heading(NamedTuple):
    """Each line's text, points, weight and baseline; and in inches, their margin and their whole height."""

    lines: list[tuple[str, float, str, float]]
    margin: float
    inches: float


def _heading(layout: Layout, title: str | None, width: float) -> _Heading:
    title = layout.title if title is None else title
    zoom = max(1.0, width / _POSTER_INCHES * 2)
    margin, large, small = _MARGIN_INCHES * zoom, 11.0 * zoom, 7.0 * zoom
    room = (width - 2 * margin) * 72
    lines = [(line, large, "bold") for line in wrapped(printable(title), room / large / 1.15)]
    if title:
        lines += [(line, small, "normal") for line in wrapped(printable(layout.scene.caption, 600), room / small)]
    baselines = np.cumsum([margin / 2, *(1.45 * points / 72 for _, points, _ in lines)]).tolist()
    placed = [(*line, baseline) for line, baseline in zip(lines, baselines[1:], strict=True)]
    return _Heading(placed, margin, baselines[-1] + margin / 2 if lines else 0.0)


def save_figure(figure: Figure, path: PathLike, dpi: int | None = None) -> None:
    """Write a PNG, SVG or PDF, as the suffix says."""
    file_format = Path(path).suffix.lower()[1:]
    if file_format not in _WITHOUT_DATES:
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
        figure.savefig(content, format=file_format, dpi=dpi, metadata=_WITHOUT_DATES[file_format])
    if file_format != "svg" and any("missing from" in str(warning.message) for warning in caught):
        log.warning("The font lacks some letters of the names. An .svg leaves the font to its viewer.")
    return content.getvalue()
