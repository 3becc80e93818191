"""The evaluation chart of Tuikkala et al. (2012): traces between the optimal and the random line."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from ..layouts.colours import CATEGORIES, INK, NEUTRAL
from ..layouts.text import AS_TEXT, printable
from ..networks import InputError
from ..networks.columns import Array
from .score import Trace

_POINTS = 400


def trace_chart(runs: Mapping[str, Sequence[Trace]]) -> Figure:
    """Draw one line per layout: the mean over its runs."""
    runs = {label: traces for label, traces in runs.items() if np.isfinite(traces[0].score)}
    if not runs:
        raise InputError("The GO score is not defined, so there is no chart: it needs edges of different similarity.")
    reference = max((traces[0] for traces in runs.values()), key=lambda trace: len(trace.drawn))
    # The very first points are means of a few edges, and only noise.
    shares = np.linspace(max(1 / len(reference.drawn), 0.01), 1, _POINTS)
    figure = Figure(figsize=(6.4, 4.2), layout="constrained")
    ax = figure.subplots()
    ax.plot(shares, _at(shares, reference.optimal), color=INK, linewidth=1, linestyle="--", label="Optimal order")
    for colour, (label, traces) in zip(cycle(CATEGORIES), runs.items()):
        mean = np.mean([_at(shares, trace.drawn) for trace in traces], axis=0)
        score = np.mean([trace.score for trace in traces])
        ax.plot(shares, mean, color=colour, linewidth=1.8, label=f"{printable(label, 40)} (GO score {score:.2f})")
        if len(runs) == 1:
            ax.fill_between(shares, reference.mean_similarity, mean, color=colour, alpha=0.12, linewidth=0)
    ax.axhline(reference.mean_similarity, color=NEUTRAL, linewidth=1.2, linestyle=":", label="Random order")
    ax.set(xlim=(0, 1), xlabel=f"Share of the {len(reference.drawn):,} scored edges, shortest first")
    ax.set_ylabel("Mean GO similarity of their ends")
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    ax.spines[["top", "right"]].set_visible(False)
    for text in ax.legend(frameon=False, fontsize=9).get_texts():
        text.set(**AS_TEXT)
    return figure


def _at(shares: Array, values: Array) -> Array:
    return np.asarray(np.interp(shares * len(values), np.arange(1, len(values) + 1), values))
