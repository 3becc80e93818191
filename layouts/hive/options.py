"""The options of hive plots, panels and differential plots."""

from __future__ import annotations

from dataclasses import dataclass

from ...runtime.options import option
from ...scene.style.options import Style

MAX_AXES = 36
OPERATIONS = ("union", "intersection", "complement", "symmetric-difference")


@dataclass(frozen=True)
class ScaleOptions:
    """How values become places on an axis: for all axes, or through ``per_axis`` for one."""

    position: str = option("degree", "Measure or node column that gives the place on the axis.", metavar="MEASURE")
    minimum: float | None = option(None, "Value at the start of the scale; lower ones stand there.")
    maximum: float | None = option(None, "Value at the end of the scale; higher ones stand there.")
    normalise: bool = option(False, "Stretch each axis's own values over its whole length.")
    log: bool | None = option(None, "Use a logarithmic scale; by default only if a few values dwarf the rest.")
    reverse: bool = option(False, "Put high values at the centre.")
    rank: bool = option(False, "Place nodes by rank, each in a place of its own.")
    bins: int | None = option(None, "Gather nodes into this many evenly spaced places.", minimum=1, maximum=100_000)


@dataclass(frozen=True)
class HiveOptions(Style, ScaleOptions):
    per_axis: str | None = option(
        None, "Those settings for single axes, by title or number: 'hub: log, maximum=500; 3: position=flow'."
    )
    axis_by: str | None = option(
        None,
        "Measure or node column that chooses the axis; by default type if directed, and else clustering.",
        metavar="MEASURE",
    )
    axes: int | None = option(
        None, "Number of axes: quantiles, or the largest categories.", minimum=1, maximum=MAX_AXES
    )
    cutoffs: str | None = option(None, "The highest value of each axis but the last: '5,10'.", metavar="NUMBERS")
    axis_rules: str | None = option(
        None, "One rule per axis, as in jhive; a blank one takes the rest: 'x<=5; x>5 && x<=10;'.", metavar="RULES"
    )
    axis_order: str = option(
        "fewest-crossings", "The order of more than three axes.", choices=("fewest-crossings", "given")
    )
    segment_by: str | None = option(None, "Split the axes by module, or by a node column.", metavar="MEASURE")
    clone: str = option(
        "auto", "Axes to draw twice, to show the edges within them: auto, all, none, or a list.", metavar="AXES"
    )
    stacked_nodes: str = option(
        "size", "How nodes in one place show their number.", choices=("size", "opacity", "both", "spread", "none")
    )
    stacked_edges: str = option(
        "add", "How edges between the same places show theirs.", choices=("add", "opacity", "fan-out")
    )
    labels: str | None = option(
        None, "Which nodes to name: all, none, a list, or this many outermost ones of each axis.", metavar="NAMES"
    )


@dataclass(frozen=True)
class PanelOptions(HiveOptions):
    rows: str | None = option(None, "For one network: the measures that choose the axes.", metavar="MEASURES")
    columns: str | None = option(None, "For one network: the measures that give the positions.", metavar="MEASURES")
    paper_cutoffs: bool = option(False, "Use the cut-offs of the paper's Figure 9, not balanced ones.")


@dataclass(frozen=True)
class DiffOptions(HiveOptions):
    operation: str = option("union", "What to show; complement is what A has and B lacks.", choices=OPERATIONS)
    margin: float | None = option(None, "Values this close count as the same; by default only equal ones.", minimum=0)
    relative_margin: float | None = option(None, "The same, as a share of the axis's length.", minimum=0, maximum=1)
    match_names: bool = option(True, "Nodes must also have the same name to count as the same.")
