"""The options of a saved picture. This module does not import matplotlib."""

from __future__ import annotations

from dataclasses import dataclass

from ..layouts.options import option


@dataclass(frozen=True)
class FigureSettings:
    size: float = option(8.0, "Longer side of the drawing in a picture, in inches.", minimum=1, maximum=100)
    dpi: int = option(300, "Pixels per inch of a PNG.", minimum=30, maximum=2400)
    title: str | None = option(None, "Title of a picture; '' leaves out title and caption.")
