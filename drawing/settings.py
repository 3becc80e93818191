"""The options of a saved picture or table. This module does not import matplotlib."""

from __future__ import annotations

from dataclasses import dataclass

from ..runtime.options import option
from ..scene.bounds import DEFAULT_INCHES

DEFAULT_DPI = 300

_MILLIMETRES = (1189, 841, 594, 420, 297, 210, 148, 105)
# The longer and the shorter side, in inches.
PAPERS = {f"A{n}": (_MILLIMETRES[n] / 25.4, _MILLIMETRES[n + 1] / 25.4) for n in range(7)}
PAPERS |= {"letter": (11.0, 8.5), "legal": (14.0, 8.5), "tabloid": (17.0, 11.0)}


@dataclass(frozen=True)
class FigureSettings:
    size: float | None = option(
        None,
        f"Longer side of a picture in inches; by default {DEFAULT_INCHES:g}, or less for a few nodes.",
        minimum=1,
        maximum=100,
    )
    dpi: int | None = option(
        None, f"Pixels per inch of a PNG; by default {DEFAULT_DPI}, or fewer for a poster.", minimum=30, maximum=2400
    )
    title: str | None = option(None, 'Title of a picture; "" leaves out title and caption.')
    paper: str | None = option(
        None, "Fit the picture on a page of this size, turned to suit it.", choices=tuple(PAPERS), metavar="NAME"
    )
    table_columns: str | None = option(
        None, "Your own node columns to carry into a .tsv or .csv: their names, or all.", metavar="COLUMNS"
    )
