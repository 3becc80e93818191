"""The options that say how a drawing looks, declared once for every strategy."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import Any

from ...runtime.options import option


@dataclass(frozen=True)
class Style:
    """What is left at ``None`` stays as the strategy has it."""

    node_colour: str | None = option(None, "A colour, or a measure or column to colour by.", metavar="WHAT")
    node_radius: str | None = option(None, "Radius in pixels, or a measure or column to size by.", metavar="WHAT")
    node_opacity: float | None = option(None, "Opacity of a node that stands alone.", minimum=0, maximum=1)
    edge_colour: str | None = option(None, "A colour, or an edge column to colour by.", metavar="WHAT")
    edge_width: str | None = option(None, "Width in pixels, or an edge column to scale by.", metavar="WHAT")
    edge_opacity: float | None = option(
        None, "Opacity of an edge; by default less, the more there are.", minimum=0, maximum=1
    )
    dark: bool = option(False, "Draw on a dark background.")
    highlight: str | None = option(None, "Nodes whose edges stand out, separated by commas.", metavar="NAMES")
    rules: str | None = option(None, "A file of jhive's format rules.", metavar="FILE")

    @classmethod
    def from_options(cls, options: object) -> Style:
        """The style among a strategy's options."""
        return cls(**{item.name: getattr(options, item.name) for item in fields(cls) if hasattr(options, item.name)})


def style_option(name: str, default: Any = None) -> Any:
    """Declare one of the style's options among a strategy's own, with the default that suits the strategy."""
    return field(default=default, metadata=Style.__dataclass_fields__[name].metadata)
