"""What to do after a comparison: the layout to use, the command that draws it, and what it costs."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import pandas as pd

from ..metrics.evaluate import SCORES
from .conclusions import LOSSES, certainty
from .statistics import drawn_whole, scores_in

# A layout that crowds this share of its nodes is called so.
CROWDED = 0.5
# A lead beyond this is no tie, even where few or very different networks leave it unproven.
WIDEST_TIE = 0.05

_GAINS = {
    "crowding": "crowds fewer nodes",
    "neighbourhood": "keeps more neighbours together",
    "stress": "has less stress",
}
_LOWER_SCORES = {name: (-0.02, f"a lower {title}") for name, title in SCORES.items()}


@dataclass(frozen=True)
class Advice:
    """``command`` is empty for positions that came from Python, and ``crowded`` names layouts that pile nodes up."""

    layout: str
    reason: str
    command: str
    cost: str
    crowded: str

    def __str__(self) -> str:
        words = " ".join(filter(None, [f"Use {self.layout}.", self.reason, self.cost, self.crowded]))
        return f"{words} To draw it:\n  {self.command}" if self.command else words


def advise(runs: pd.DataFrame, summary: pd.DataFrame, commands: Mapping[str, str]) -> Advice | None:
    """``summary`` has the best layout first. Only those that drew the most networks whole come into question."""
    whole = drawn_whole(runs).sum()[summary.index]
    means = summary[(summary["networks"] > 0) & (whole == whole.max())]
    if means.empty:
        return None
    layout, reason = _choice(runs, means)
    return Advice(layout, reason, commands.get(layout, ""), _cost(means, layout), " ".join(_crowded(summary)))


def _choice(runs: pd.DataFrame, means: pd.DataFrame) -> tuple[str, str]:
    best, *others = map(str, means.index)
    if not others:
        return best, "No other layout drew as much." if runs["algorithm"].nunique() > 1 else "It had no rival."
    scores = [score for score in scores_in(runs) if means[score].notna().any()]
    if not scores:
        layout, why = _most_readable(means)
        return layout, f"With no score, readability decides: {why}."
    score, values = scores[0], means[scores[0]]
    close = [name for name in others if values[best] - values[name] <= WIDEST_TIE]
    tied = [best, *(name for name in close if not certainty(runs, best, name, score)[0])]
    if len(tied) == 1:
        return best, f"It has the best {SCORES[score]}, {values[best]:.2f}."
    layout, why = _most_readable(means.loc[tied])
    rivals = " and ".join(f"{name} ({values[name]:.2f})" for name in tied if name != layout)
    return layout, f"Its {SCORES[score]} of {values[layout]:.2f} ties with {rivals}, so readability decides: {why}."


def _most_readable(means: pd.DataFrame) -> tuple[str, str]:
    """Each figure in turn puts out the layouts that are clearly behind on it."""
    for figure, (step, _) in LOSSES.items():
        steps = means[figure] / step
        behind = steps - steps.min() >= 1
        means, out = means[~behind], means[behind]
        if len(means) == 1:
            return str(means.index[0]), f"it {_GAINS[figure]} than {' and '.join(out.index)}"
    return str(means.index[0]), f"it is as readable as {' and '.join(means.index[1:])}"


def _cost(means: pd.DataFrame, layout: str) -> str:
    """Its time, and each figure on which another layout is clearly better."""
    losses = []
    for figure, (step, words) in (_LOWER_SCORES | LOSSES).items():
        steps = (means[figure] / step).dropna()
        if layout in steps and steps[layout] - steps.min() >= 1:
            rival = str(steps.idxmin())
            losses.append(f"{words} than {rival} ({means[figure][layout]:.2f} against {means[figure][rival]:.2f})")
    cost = f"It costs {', and '.join(losses)}." if losses else "No other is clearly better in score or readability."
    seconds = means["seconds"][layout]
    if math.isnan(seconds):
        return cost if len(means) > 1 else ""
    time = f"It takes {seconds:.2g} s a network." if seconds < 10 else f"It takes {seconds:,.0f} s a network."
    return f"{time} {cost}" if len(means) > 1 else time


def _crowded(summary: pd.DataFrame) -> Iterator[str]:
    shares = summary["crowding"][summary["crowding"] >= CROWDED]
    for name, share in shares.items():
        yield f"{name} crowds {share:.0%} of its nodes."
    if len(shares):
        yield "Crowded nodes cannot be told apart, and piling them up can raise a score."
