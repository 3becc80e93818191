"""The options of the multilevel strategies."""

from __future__ import annotations

from dataclasses import dataclass

from ...runtime.options import option
from ...scene.primitives import NODE_SIZE


@dataclass(frozen=True)
class SpacingOptions:
    node_size: float = option(
        NODE_SIZE,
        "Width of a node in pixels; nodes this large do not overlap.",
        minimum=1,
        maximum=10_000,
        tunable=False,
    )


@dataclass(frozen=True)
class MultilevelOptions(SpacingOptions):
    weight: str | None = option(
        None,
        "Edge column that holds strengths, not lengths: a larger magnitude gives a shorter edge. The sign is "
        "ignored, and zero or a missing value is the weakest pull. 'auto' takes the column that 'info' shows.",
        metavar="COLUMN",
    )
    gravity: float = option(
        0.8,
        "Share of the outward pressure that inward pulls cancel; more gives a rounder drawing.",
        minimum=0,
        maximum=0.95,
    )
    cohesion: float = option(
        1.3, "The pull to a module's centre, relative to that to the drawing's.", minimum=0, maximum=5
    )
    resolution: float = option(1.5, "Higher values give more and smaller modules.", minimum=0.1, maximum=10)
    iterations: int = option(
        30, "Rounds of movement on each large level; small ones get more.", minimum=1, maximum=10_000, tunable=False
    )
    guide_by: str | None = option(
        None, "Node column of categories, such as compartments, to draw together.", metavar="COLUMN"
    )
    size_by: str | None = option(None, "Node column that gives each node's width in pixels.", metavar="COLUMN")
    start_from: str | None = option(
        None,
        "Keep this earlier drawing: a file with positions, or 'current' for the network's own.",
        metavar="POSITIONS",
    )
    pin: bool = option(False, "Do not move the nodes of the earlier drawing at all.", tunable=False)
    refine: bool = option(
        True, "Gather nodes that share partners, give each one room, and fill the picture evenly.", tunable=False
    )


@dataclass(frozen=True)
class MllOptions(SpacingOptions):
    spring_length: float = option(
        100.0, "Natural spring length in pixels, which scales the drawing.", minimum=1, maximum=100_000
    )
    repulsion: float = option(0.2, "Multiplier of the repulsive force.", minimum=0.001, maximum=100)
    tolerance: float = option(
        0.01, "A level is done when no node moves by this share of a spring length.", minimum=1e-6, maximum=1
    )
    weighting: str = option(
        "degree",
        "What makes a neighbour light when matching: its node count alone, or that times its degree.",
        choices=("original", "degree"),
    )
    separate: bool = option(True, "Enlarge a dense drawing and move overlapping nodes apart. The paper does neither.")


@dataclass(frozen=True)
class MllClusterOptions(MllOptions):
    clustering: float = option(4.0, "Strength of the clustering-coefficient forces.", minimum=0, maximum=100)
