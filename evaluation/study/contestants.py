"""What a study compares: strategies, and positions that were saved by any tool."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ...layouts import Layout, Strategy


@dataclass(frozen=True, eq=False)
class Saved:
    """For each network by name, its finished layout or why there is none."""

    label: str
    layouts: Mapping[str, Layout | str]


Contestant = Strategy | Saved
