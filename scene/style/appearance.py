"""How each node, or each edge, looks while a style is being applied."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ...runtime.arrays import Array
from ..primitives import Scale


@dataclass(eq=False)
class Appearance:
    """One row per node, where ``sizes`` are radii, or per edge, where they are widths. ``scales`` go by channel."""

    colours: Array
    sizes: Array
    scales: dict[str, Scale] = field(default_factory=dict)
    layers: Array = field(init=False)
    shown: Array = field(init=False)
    named: Array = field(init=False)

    def __post_init__(self) -> None:
        count = len(self.sizes)
        self.layers, self.shown, self.named = np.zeros(count, np.int64), np.ones(count, bool), np.zeros(count, bool)

    def ordered_scales(self) -> list[Scale]:
        """Colour comes first, as the most striking."""
        return sorted(self.scales.values(), key=lambda scale: not scale.channel.endswith("colour"))
