"""How each mark, or each stroke, looks while a style is being applied."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...runtime.arrays import Array
from ..primitives import Legend, Scale


@dataclass(eq=False)
class Appearance:
    """One row per mark, where ``sizes`` are radii, or per stroke, where they are widths.

    ``owners`` are their nodes or edges, ``scales`` go by channel, and ``others`` by the field of Marks or Strokes.
    """

    owners: Array
    colours: Array
    sizes: Array
    layers: Array
    scales: dict[str, Scale] = field(default_factory=dict)
    legends: list[Legend] = field(default_factory=list)
    others: dict[str, Any] = field(default_factory=dict)
    shown: Array = field(init=False)
    named: Array = field(init=False)

    def __post_init__(self) -> None:
        self.shown, self.named = np.ones(len(self.sizes), bool), np.zeros(len(self.sizes), bool)

    @classmethod
    def of_each(cls, colours: Array, sizes: Array) -> Appearance:
        """One row for each node, or for each edge."""
        return cls(np.arange(len(sizes)), colours, sizes, np.zeros(len(sizes), np.int64))

    def explains(self, channel: str) -> bool:
        """Whether the channel stands for something that a legend tells."""
        return channel in self.scales or any(legend.channel == channel for legend in self.legends)

    def forget(self, channel: str) -> None:
        """Drop what explained a channel that is about to change."""
        self.scales = {name: scale for name, scale in self.scales.items() if not name.startswith(channel)}
        self.legends = [legend for legend in self.legends if not legend.channel.startswith(channel)]

    def ordered_scales(self) -> list[Scale]:
        """Colour comes first, as the most striking."""
        return sorted(self.scales.values(), key=lambda scale: scale.channel not in ("node_colour", "edge_colour"))
