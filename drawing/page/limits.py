"""How much one page holds. All its plots count together, since one browser tab draws them all."""

from __future__ import annotations

from collections.abc import Sequence

from ...layouts import Layout
from ...runtime.errors import OutputError

MAX_NODES = 100_000
MAX_EDGES = 2_000_000
MAX_DRAWN_EDGES = 150_000
MAX_EDGE_CELLS = 2_000_000  # for the tooltips of each network


class PageTooLargeError(OutputError):
    """A browser could not show so much."""


def check_size(layouts: Sequence[Layout]) -> None:
    """Refuse from the counts alone, before any scene is built."""
    for noun, count, limit in (
        ("nodes", sum(layout.network.node_count for layout in layouts), MAX_NODES),
        ("edges", sum(layout.network.edge_count for layout in layouts), MAX_EDGES),
    ):
        if count > limit:
            raise PageTooLargeError(
                f"An interactive page holds at most {limit:,} {noun}, and this one would have {count:,}. "
                "Save a .png instead, or lay out a part of the network."
            )


def stroke_allowances(counts: Sequence[int]) -> list[int]:
    """How many strokes each plot may draw: an equal share, and what smaller plots leave over.

    >>> stroke_allowances([200_000, 10_000, 200_000])
    [70000, 10000, 70000]
    """
    left = MAX_DRAWN_EDGES
    for served, count in enumerate(sorted(counts)):
        share = left // (len(counts) - served)
        if count > share:
            return [min(own, share) for own in counts]
        left -= count
    return list(counts)
