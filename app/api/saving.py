"""Writing a layout in the format that a file's suffix names."""

from __future__ import annotations

import os
from importlib import import_module
from pathlib import Path

from cytolayout.drawing.settings import FigureSettings
from cytolayout.layouts import Layout
from cytolayout.runtime.errors import InputError, OutputError, did_you_mean
from cytolayout.runtime.files import PathLike, check_not_locked, write_text

from .keywords import Keywords
from .types import Names

PICTURES = (".png", ".svg", ".pdf")
_TABLES = (".tsv", ".csv")
# Module and function, named rather than imported so that a run pays only for the formats that it writes.
_WRITERS = {
    ".json": ("layouts.io.json_layout", "write_stored_layout"),
    ".cx2": ("cyto_bridge.files.cx2", "write_cx2"),
    ".cyjs": ("cyto_bridge.files.cyjs", "write_cyjs"),
    ".xgmml": ("cyto_bridge.files.xgmml", "write_xgmml"),
    ".graphml": ("layouts.io.graph_files", "write_graphml"),
    ".gexf": ("layouts.io.graph_files", "write_gexf"),
    ".dot": ("layouts.io.graph_files", "write_dot"),
    ".gv": ("layouts.io.graph_files", "write_dot"),
}
FORMATS = (*_TABLES, *_WRITERS, *PICTURES, ".html")


def save(
    result: Layout,
    path: PathLike,
    *,
    size: float | None = None,
    paper: str | None = None,
    dpi: int | None = None,
    title: str | None = None,
    width: str | None = None,
    table_columns: Names | None = None,
    **others: object,
) -> None:
    """Write a layout as a table, a picture, a page or a Cytoscape file. The file appears whole or not at all.

    Parameters
    ----------
    path
        Its suffix chooses the format: see ``docs/formats.md``.
    size, paper, dpi
        For a picture: its longer side in inches, or the paper to fit it on; and the pixels per inch of a PNG.
    title
        Of a picture or a page. ``""`` leaves out title and caption.
    width
        The picture's exact width, such as ``"89mm"``. Given to :func:`layout` instead, it also leaves room for names.
    table_columns
        The user's own node columns that a table carries too: their names, or ``"all"``.
    """
    check_layout(result)
    suffix = check_output(path)
    settings = Keywords(save, locals(), others).checked(FigureSettings)
    result = result if width is None else result.styled(width=width)
    if suffix in _TABLES:
        from cytolayout.layouts.io.tables import write_layout_table

        write_layout_table(result, path, settings.table_columns)
    elif suffix in PICTURES:
        from cytolayout.drawing.figure.picture import layout_figure, save_figure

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
    check_not_locked(path)
    return suffix


def check_layout(result: object) -> None:
    if isinstance(getattr(result, "layout", None), Layout):
        raise InputError(f"Expected a Layout. Give the .layout of this {type(result).__name__}.")
    if not isinstance(result, Layout):
        raise InputError(
            f"Expected a Layout, got a {type(result).__name__}. Make one with cytolayout.layout(network), or from "
            "your own positions with cytolayout.Layout.from_positions(network, positions)."
        )
