"""The choices behind an atlas."""

from __future__ import annotations

from dataclasses import dataclass

from ...runtime.options import option


@dataclass(frozen=True)
class AtlasSettings:
    most_regions: int = option(25, "The most regions to outline and name in the picture.", minimum=0, maximum=100)
    min_share: float = option(
        0.33, "The least share of a region's annotated genes that its name must be true of.", minimum=0.05, maximum=1
    )
    alpha: float = option(0.05, "The chance of finding any region where there is none.", above=0, maximum=1)
