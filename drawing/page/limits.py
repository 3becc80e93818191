"""How much one page holds. All its plots count together, since one browser tab draws them all."""

from __future__ import annotations

from collections.abc import Sequence

from ...layouts import Layout
from ...networks import OutputError

MAX_NODES = 100_000
MAX_EDGES = 2_000_000
MAX_DRAWN_EDGES = 150_000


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
    """How many strokes each plot may draw. All keep the same share, so that they can still be compared.

    >>> stroke_allowances([200_000, 100_000])
    [100000, 50000]
    """
    total = max(sum(counts), MAX_DRAWN_EDGES)
    return [count * MAX_DRAWN_EDGES // total for count in counts]
