"""The choices behind an atlas."""

from __future__ import annotations

from dataclasses import dataclass

from ...runtime.options import option

MOST_REGIONS = 25


@dataclass(frozen=True)
class AtlasSettings:
    most_regions: int | None = option(
        None,
        f"The most regions to outline and name in the picture; by default {MOST_REGIONS}, or fewer at a small width.",
        minimum=0,
        maximum=100,
    )
    min_share: float = option(
        0.33, "The least share of a region's annotated genes that its name must be true of.", minimum=0.05, maximum=1
    )
    alpha: float = option(0.05, "The chance of finding any region where there is none.", above=0, maximum=1)
