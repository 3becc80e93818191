"""The options that say how a drawing looks, declared once for every strategy."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any

from ...runtime.errors import OptionError, quoted
from ...runtime.options import option
from ...runtime.spelling import Mention

LEAST_POINTS = 5.0  # journals take no smaller type
PRINT_OPTIONS = frozenset({"width", "font_size"})  # these matter in a picture alone

_PER_INCH = {"mm": 25.4, "cm": 2.54, "in": 1.0}
_INCHES = (0.75, 100.0)


def _channel(help: str) -> Any:
    return option(None, help, metavar="WHAT")


@dataclass(frozen=True)
class Style:
    """What is left at ``None`` stays as the strategy has it. docs/figures.md explains each option."""

    node_colour: str | None = _channel("A colour, or a column, measure or condition. Several columns give pies.")
    node_radius: str | None = _channel("A radius in pixels, or a column, measure or condition.")
    node_shape: str | None = _channel("A shape such as diamond, or a column or condition.")
    node_border: str | None = _channel("A colour or a width in pixels, or a column, measure or condition.")
    node_opacity: str | None = _channel("A number from 0 to 1, or a column, measure or condition.")
    edge_colour: str | None = _channel("A colour, or an edge column or condition.")
    edge_width: str | None = _channel("A width in pixels, or an edge column or condition.")
    edge_dash: str | None = _channel("A line such as dashed or dotted, or an edge column or condition.")
    edge_arrow: str | None = _channel("A head such as arrow, tee or none, or an edge column or condition.")
    edge_opacity: str | None = _channel("A number from 0 to 1, or an edge column or condition.")
    palette: str | None = option(None, "A matplotlib colour map, or colours between commas.", metavar="COLOURS")
    limits: str | None = option(None, "The values at the ends of the colour scale: -2,2.", metavar="LOW,HIGH")
    node_label: str | None = option(None, "Node column that holds the text of the labels.", metavar="COLUMN")
    labels: str | None = option(None, "Which nodes to name: all, none, a count, or a list of names.", metavar="NAMES")
    highlight: str | None = option(None, "Nodes that stand out and are named, while the rest fades.", metavar="NAMES")
    outline: str | None = option(None, "Node column whose groups each get a named outline.", metavar="COLUMN")
    bundle: bool = option(False, "Let edges between the same parts of the picture run together.", tunable=False)
    rules: str | None = option(None, "A file of jhive's format rules.", metavar="FILE")
    dark: bool = option(False, "Draw on a dark background.", tunable=False)
    width: str | None = option(None, "The picture's exact width: 89mm, 8.9cm or 3.5in.", metavar="LENGTH")
    font: str | None = option(None, "The font of all text, such as Arial; by default DejaVu Sans.", metavar="NAME")
    font_size: float | None = option(
        None,
        "The size of the names in points; by default 7, or down to 5 where that lets them fit.",
        minimum=LEAST_POINTS,
        maximum=72,
        tunable=False,
    )
    italic: bool = option(False, "Set the nodes' names in italics, as for species or genes.", tunable=False)

    def __post_init__(self) -> None:
        if self.width is not None:
            inches_of(self.width)

    @classmethod
    def from_options(cls, options: object) -> Style:
        """The style among a strategy's options."""
        return cls(**{name: getattr(options, name) for name in STYLE_NAMES if hasattr(options, name)})

    @property
    def given(self) -> dict[str, Any]:
        """The options that are not at their defaults."""
        return {name: value for name, value in asdict(self).items() if value not in (None, False)}

    @property
    def inches(self) -> float | None:
        return None if self.width is None else inches_of(self.width)

    def beyond(self, applied: Style) -> Style:
        """What is left to do for a drawing that already has another style."""
        new = {name: value for name, value in self.given.items() if value != getattr(applied, name)}
        if new.keys() & {"palette", "limits"}:
            new |= {"node_colour": self.node_colour, "edge_colour": self.edge_colour}
        return replace(Style(**new), palette=self.palette, limits=self.limits)


STYLE_NAMES = tuple(item.name for item in fields(Style))


def style_option(name: str, default: Any = None) -> Any:
    """Declare one of the style's options among a strategy's own, with the default that suits the strategy."""
    return field(default=default, metadata=Style.__dataclass_fields__[name].metadata)


def style_name(keyword: str) -> str:
    return keyword.replace("-", "_").replace("color", "colour")


def split_style(given: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Keywords that are the style's, and the rest."""
    style = {key: value for key, value in given.items() if style_name(key) in STYLE_NAMES}
    return style, {key: value for key, value in given.items() if key not in style}


def inches_of(length: str) -> float:
    """
    >>> inches_of("127 mm"), inches_of("3.5in")
    (5.0, 3.5)
    """
    found = re.fullmatch(r"(\d+(?:[.,]\d+)?)\s*(mm|cm|in)(?:ch|ches)?", length.strip().lower())
    if not found:
        raise OptionError(
            f"{Mention('width')} takes a length with its unit: 89mm, 8.9cm or 3.5in; got {quoted(length)}."
        )
    inches = float(found[1].replace(",", ".")) / _PER_INCH[found[2]]
    if not _INCHES[0] <= inches <= _INCHES[1]:
        raise OptionError(f"{Mention('width')} must be from 20mm to {_INCHES[1]:g}in; got {quoted(length)}.")
    return inches
