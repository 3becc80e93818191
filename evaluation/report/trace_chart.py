"""The evaluation chart of Tuikkala et al. (2012): traces between the optimal and the random line."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from ...runtime.arrays import Array
from ...runtime.errors import InputError
from ...scene.colours import CATEGORIES, INK, NEUTRAL
from ...scene.text import AS_TEXT, printable
from ..metrics.go_score import Trace

_POINTS = 400
_COLOURS = (*CATEGORIES, "#6B7280")


def colours_of(labels: Iterable[str]) -> dict[str, str]:
    """One colour for each layout, the same in every chart."""
    return dict(zip(labels, cycle(_COLOURS)))


def new_chart(width: float = 6.4, height: float = 4.2) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(width, height), layout="constrained")
    ax = figure.subplots()
    ax.spines[["top", "right"]].set_visible(False)
    return figure, ax


def add_legend(ax: Axes, **where: Any) -> None:
    """Labels are users' text: matplotlib would hide one that starts with an underscore, and typeset dollars."""
    artists: list[Any] = [artist for artist in (*ax.lines, *ax.containers) if hasattr(artist, "legend_text")]
    legend = ax.legend(artists, [" "] * len(artists), frameon=False, fontsize=8.5, **where)
    for text, artist in zip(legend.get_texts(), artists, strict=True):
        text.set(text=printable(artist.legend_text, 44), **AS_TEXT)


def listed(artist: Any, text: str) -> None:
    """Put an artist into the legend."""
    artist.legend_text = text


def trace_chart(runs: Mapping[str, Sequence[Trace]]) -> Figure:
    """Draw one line per layout: the mean over its runs."""
    runs = {label: traces for label, traces in runs.items() if np.isfinite(traces[0].score)}
    if not runs:
        raise InputError("The GO score is not defined, so there is no chart: it needs edges of different similarity.")
    lines = {
        label: (np.mean([t.sampled(_POINTS) for t in traces], axis=0), float(np.mean([t.score for t in traces])))
        for label, traces in runs.items()
    }
    return sampled_trace_chart(lines, max(len(traces[0].drawn) for traces in runs.values()), colours_of(lines))


def sampled_trace_chart(lines: Mapping[str, tuple[Array, float]], edges: int, colours: Mapping[str, str]) -> Figure:
    """``lines`` holds each layout's sampled trace and its score."""
    is_crowded = len(lines) > 4
    figure, ax = new_chart(8.0 if is_crowded else 6.4)
    shares, _, optimal = min((trace for trace, _ in lines.values()), key=lambda trace: trace[0, 0])
    listed(ax.plot(shares, optimal, color=INK, linewidth=1, linestyle="--")[0], "Optimal order")
    for label, ((own_shares, drawn, _), score) in sorted(lines.items(), key=lambda item: -item[1][1]):
        listed(
            ax.plot(own_shares, drawn, color=colours[label], linewidth=1.6)[0], f"{printable(label, 32)} ({score:.2f})"
        )
        if len(lines) == 1:
            ax.fill_between(own_shares, optimal[-1], drawn, color=colours[label], alpha=0.12, linewidth=0)
    listed(ax.axhline(optimal[-1], color=NEUTRAL, linewidth=1.2, linestyle=":"), "Random order")
    ax.set(xlim=(0, 1), xlabel=f"Share of the {edges:,} scored edges, shortest first")
    ax.set_ylabel("Mean GO similarity of their ends")
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    place = {"loc": "upper left", "bbox_to_anchor": (1.02, 1)} if is_crowded else {}
    add_legend(ax, title="Layout (GO score)", title_fontsize=8.5, alignment="left", **place)
    return figure
