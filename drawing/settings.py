"""The options of a saved picture. This module does not import matplotlib."""

from __future__ import annotations

from dataclasses import dataclass

from ..layouts.options import option

DEFAULT_INCHES = 8.0


@dataclass(frozen=True)
class FigureSettings:
    size: float | None = option(
        None,
        f"Longer side of a picture in inches; by default {DEFAULT_INCHES:g}, or less for a few nodes.",
        minimum=1,
        maximum=100,
    )
    dpi: int = option(300, "Pixels per inch of a PNG.", minimum=30, maximum=2400)
    title: str | None = option(None, "Title of a picture; '' leaves out title and caption.")
