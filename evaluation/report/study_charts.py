"""The charts of a whole study."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, PercentFormatter

from ...runtime.arrays import Array
from ...scene.colours import CATEGORIES, INK
from ...scene.labels import Surroundings, name_halves, place_names
from ...scene.text import AS_TEXT, printable
from ..metrics.evaluate import FIGURES
from ..study.results import StudyResults
from ..study.statistics import ALL, by_network
from .trace_chart import add_legend, colours_of, listed, new_chart

_GROUP_SHADES = ("#30475E", "#8FA9C0", "#D5DEE7", "#6B7280")
_BESIDE = {"loc": "upper left", "bbox_to_anchor": (1.02, 1)}


def score_bars(comparison: StudyResults, score: str = "go_score") -> Figure:
    """As the paper's Figure 2: mean and SEM over networks, with stars. For one network, the interval."""
    tests, runs, title = comparison.tests_of(score), comparison.runs, FIGURES[score][0]
    names = comparison.summary.dropna(subset=score).index.tolist()
    grouped = {name for members in comparison.groups.values() for name in members}
    groups = [*([ALL] if len(grouped) < len(comparison.networks) else []), *comparison.groups]
    is_single = len(comparison.networks) == 1
    figure, ax = new_chart(height=1.1 + 0.3 * bool(grouped) + len(names) * (0.16 + 0.14 * len(groups)))
    colours, thickness = colours_of(runs["algorithm"].unique()), 0.8 / len(groups)
    for place, group in enumerate(groups):
        rows = tests[tests["group"] == group].set_index("algorithm").loc[names]
        scores, errors = rows[score].to_numpy(), np.tile(rows["sem"].fillna(0).to_numpy(), (2, 1))
        if is_single:
            ends = [by_network(runs, f"{score}_{end}")[names].iloc[0].to_numpy() for end in ("low", "high")]
            errors = np.nan_to_num(np.maximum([scores - ends[0], ends[1] - scores], 0))
        y = np.arange(len(names)) + (place - (len(groups) - 1) / 2) * thickness
        colour = _GROUP_SHADES[place % len(_GROUP_SHADES)] if comparison.groups else [colours[name] for name in names]
        bars = ax.barh(
            y, scores, thickness * 0.92, xerr=errors, color=colour, error_kw={"elinewidth": 0.8, "capsize": 2}
        )
        size = len(comparison.groups.get(group, comparison.networks))
        listed(bars, f"{group} ({size})")
        for level, end, row in zip(y, np.maximum(scores + errors[1], 0), rows.to_dict("records"), strict=True):
            note = row["stars"] + (f" {row['networks']} of {size}" if 0 < row["networks"] < size else "")
            if np.isfinite(end):
                ax.annotate(note, (end, level), (4, -1), textcoords="offset points", va="center", fontsize=8)
    _name_rows(ax, names)
    ax.axvline(0, color=INK, linewidth=0.6)
    ax.margins(x=0.12)
    ax.set_xlabel(f"{title}, with its 95% interval" if is_single else f"{title}: mean and SEM over networks")
    if comparison.groups:
        add_legend(ax, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)
    return figure


def score_against_crowding(comparison: StudyResults, score: str) -> Figure:
    means, runs = comparison.summary.dropna(subset=score), comparison.runs
    figure, ax = new_chart()
    colours = colours_of(runs["algorithm"].unique())
    for name, mean in means.iterrows():
        crowding, values = (by_network(runs, column)[name] for column in ("crowding", score))
        ax.scatter(crowding, values, s=12, color=colours[str(name)], alpha=0.3, linewidths=0)
        ax.scatter(mean["crowding"], mean[score], s=70, color=colours[str(name)], edgecolors="white", zorder=3)
    ax.set(xlabel="Crowding: share of nodes too near another", ylabel=FIGURES[score][0])
    ax.set_xlim(-0.04, max(0.25, 1.15 * runs["crowding"].max()))
    ax.margins(y=0.15)
    ax.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    _name_points(ax, means[["crowding", score]].to_numpy(), means.index.tolist())
    return figure


def time_against_size(comparison: StudyResults) -> Figure:
    seconds, sizes = by_network(comparison.runs, "seconds").dropna(axis=1, how="all"), comparison.networks["nodes"]
    colours, order = colours_of(comparison.runs["algorithm"].unique()), sizes.sort_values(kind="stable").index
    plain = FuncFormatter(lambda value, _: f"{value:,.10g}")
    if len(sizes) == 1:
        times = seconds.iloc[0].sort_values()
        figure, ax = new_chart(height=1.1 + 0.3 * len(times))
        ax.scatter(times, np.arange(len(times)), s=50, color=[colours[name] for name in times.index], zorder=3)
        ax.set(xscale="log", xlabel="Seconds", xlim=(times.min() / 10, times.max() * 10))
        ax.grid(axis="y", color="#E5E7EB")
        _name_rows(ax, times.index.tolist())
    else:
        figure, ax = new_chart()
        for name in seconds.mean().sort_values(ascending=False).index:
            (line,) = ax.plot(sizes[order], seconds.loc[order, name], "o-", color=colours[name], ms=3.5, lw=0.9)
            listed(line, name)
        ax.set(
            xscale="log" if sizes.max() > 30 * sizes.min() else "linear", yscale="log", xlabel="Nodes", ylabel="Seconds"
        )
        ax.yaxis.set(major_formatter=plain, minor_formatter="")
        add_legend(ax, **_BESIDE)
    ax.xaxis.set(major_formatter=plain, minor_formatter="")
    return figure


def coverage(comparison: StudyResults) -> Figure:
    counts = comparison.runs.groupby("network", sort=False)[["nodes", "nodes_annotated", "edges", "edges_scored"]].max()
    figure, ax = new_chart(height=1.3 + 0.36 * len(counts))
    parts = (("nodes_annotated", "nodes", "nodes annotated"), ("edges_scored", "edges", "edges scored"))
    for offset, colour, (part, whole, title) in zip((-0.19, 0.19), (CATEGORIES[4], CATEGORIES[0]), parts, strict=True):
        listed(ax.barh(np.arange(len(counts)) + offset, counts[part] / counts[whole], 0.36, color=colour), title)
    _name_rows(ax, counts.index.tolist())
    ax.set_xlim(0, 1)
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    add_legend(ax, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    return figure


def _name_rows(ax: Axes, names: Sequence[str]) -> None:
    ax.set_yticks(range(len(names)), [printable(name, 34) for name in names], **AS_TEXT)
    ax.set_ylim(len(names) - 0.4, -0.6)
    ax.tick_params(axis="y", length=0)


def _name_points(ax: Axes, xy: Array, names: Sequence[str]) -> None:
    ax.figure.draw_without_rendering()  # type: ignore[union-attr]
    points_per_pixel, size, texts = 72 / ax.figure.dpi, 8.5, [printable(name, 30) for name in names]
    spots, bounds = ax.transData.transform(xy) * points_per_pixel, ax.bbox.get_points() * points_per_pixel
    marks, nothing = np.arange(len(xy)), np.zeros((0, 2))
    around = Surroundings(spots, np.full((len(xy), 2), 5.0), marks >= 0, np.zeros((0, 2, 2)), bounds, nothing, 0.0)
    for name in place_names(around, marks, texts, name_halves(texts, size), leaders=len(xy), may_cover=False):
        leader = {"arrowstyle": "-", "color": INK, "linewidth": 0.4, "shrinkB": 5} if name.leader else None
        offset = np.subtract(name.centre, spots[name.mark]).tolist()
        style = {"ha": "center", "va": "center", "fontsize": size, "arrowprops": leader, **AS_TEXT}
        ax.annotate(name.text, xy[name.mark].tolist(), offset, textcoords="offset points", **style)
