"""Writing a layout in the format that a file's suffix names."""

from __future__ import annotations

import os
from importlib import import_module
from pathlib import Path
from typing import Any

from cytolayout.drawing.settings import FigureSettings
from cytolayout.layouts import Layout
from cytolayout.layouts.options import make_options
from cytolayout.networks import InputError, OutputError
from cytolayout.networks.errors import did_you_mean
from cytolayout.networks.files import PathLike, write_text

PICTURES = (".png", ".svg", ".pdf")
# Module and function, named rather than imported so that a run pays only for the formats that it writes.
_WRITERS = {
    ".tsv": ("layouts.tables", "write_layout_table"),
    ".csv": ("layouts.tables", "write_layout_table"),
    ".json": ("layouts.stored", "write_stored_layout"),
    ".cx2": ("cyto_bridge.cx2", "write_cx2"),
    ".cyjs": ("cyto_bridge.cyjs", "write_cyjs"),
    ".xgmml": ("cyto_bridge.xgmml", "write_xgmml"),
    ".graphml": ("layouts.graph_files", "write_graphml"),
    ".gexf": ("layouts.graph_files", "write_gexf"),
    ".dot": ("layouts.graph_files", "write_dot"),
    ".gv": ("layouts.graph_files", "write_dot"),
}
FORMATS = (*_WRITERS, *PICTURES, ".html")


def save(result: Layout, path: PathLike, **picture_options: Any) -> None:
    """Write a layout as a table, a picture, a page or a Cytoscape file. The file appears whole or not at all.

    Parameters
    ----------
    path
        Its suffix chooses the format: see ``docs/formats.md``.
    picture_options
        ``size`` (the longer side, in inches) or ``paper``, ``dpi`` and ``title``. A page takes only the title.
    """
    check_layout(result)
    suffix = check_output(path)
    settings = make_options(FigureSettings, picture_options, "save")
    if suffix in PICTURES:
        from cytolayout.drawing.figure import layout_figure, save_figure

        save_figure(layout_figure(result, settings), path, settings.dpi)
    elif suffix == ".html":
        from cytolayout.drawing.page import page_html

        write_text(path, page_html([result], title=settings.title))
    else:
        module, function = _WRITERS[suffix]
        getattr(import_module(f"cytolayout.{module}"), function)(result, path)


def check_output(path: PathLike, formats: tuple[str, ...] = FORMATS) -> str:
    """Return the suffix of a path that can be written. Commands call this before any long work."""
    suffix = Path(path).suffix.lower()
    if suffix not in formats:
        raise OutputError(
            f"Cannot tell a format from the name {path}. End it with one of {', '.join(formats)}."
            + did_you_mean(suffix, formats)
        )
    if os.path.isdir(path):
        raise OutputError(f"Cannot write {path}: it is a folder.")
    return suffix


def check_layout(result: object) -> None:
    if not isinstance(result, Layout):
        raise InputError(
            f"Expected a Layout, got a {type(result).__name__}. Make one with cytolayout.layout(network), or from "
            "your own positions with cytolayout.Layout.from_positions(network, positions)."
        )
