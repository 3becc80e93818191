"""A layout as a whole figure, and saving figures so that the same input gives the same bytes."""

from __future__ import annotations

import io
import threading
import warnings
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..layouts import Layout
from ..networks.errors import OptionError, log
from ..networks.files import PathLike, written_whole
from .scene_axes import draw_scene, ink_on, scene_bounds
from .settings import FigureSettings
from .text import AS_TEXT, printable

MAX_PIXELS = 20_000

_LARGEST_INCHES_PER_UNIT = 0.45 / 72  # a few nodes are drawn small, not blown up to fill the page
_HEADING_INCHES = 0.5
_LEAST_INCHES = 4.0
_WITHOUT_DATES = {"png": {"Software": None}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
_SAVING = {
    "svg.fonttype": "none",
    "svg.hashsalt": "cytolayout",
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
    scene = layout.scene
    title = _title(layout) if settings.title is None else settings.title
    heading = _HEADING_INCHES if title else 0.0
    extent = np.ptp(scene_bounds(scene), axis=0)
    inches = extent * (settings.size / extent.max())
    if settings.size == FigureSettings.size:
        inches = np.minimum(inches, extent * _LARGEST_INCHES_PER_UNIT)
    width, height = max(inches[0], min(_LEAST_INCHES, settings.size)), inches[1] + heading

    figure = figure or Figure()
    figure.set_size_inches(width, height)
    figure.set_facecolor(scene.background)
    draw_layout(layout, figure.add_axes((0, 0, 1, inches[1] / height)))
    if title:
        left, ink = 0.15 / width, ink_on(scene.background)
        figure.text(left, 1 - 0.24 / height, printable(title), size=11, weight="bold", color=ink, **AS_TEXT)
        figure.text(left, 1 - 0.42 / height, printable(scene.caption), size=7, color=ink, alpha=0.7, **AS_TEXT)
    return figure


def save_figure(figure: Figure, path: PathLike, dpi: int = FigureSettings.dpi) -> None:
    """Write a PNG, SVG or PDF, as the suffix says."""
    content = figure_bytes(figure, Path(path).suffix.lower()[1:], dpi)
    with written_whole(path) as scratch:
        scratch.write_bytes(content)


def figure_bytes(figure: Figure, file_format: str, dpi: int = FigureSettings.dpi) -> bytes:
    """Render a figure as ``png``, ``svg`` or ``pdf``. Text stays text, so that it can be edited."""
    if figure.get_size_inches().max() * dpi > MAX_PIXELS:
        raise OptionError(f"The picture would be over {MAX_PIXELS:,} pixels across. Lower --size or --dpi.")
    content = io.BytesIO()
    with _saving_lock, matplotlib.rc_context(_SAVING), warnings.catch_warnings(record=True) as caught:  # type: ignore[arg-type]
        warnings.simplefilter("always")
        figure.savefig(content, format=file_format, dpi=dpi, metadata=_WITHOUT_DATES[file_format])
    if file_format != "svg" and any("missing from" in str(warning.message) for warning in caught):
        log.warning("The font lacks some letters of the names. An .svg leaves the font to its viewer.")
    return content.getvalue()


def _title(layout: Layout) -> str:
    algorithm = layout.settings.get("algorithm")
    return ": ".join(filter(None, [layout.network.name, algorithm and f"{algorithm} layout"]))
