"""Searching a strategy's options on half of the genes, and measuring the gain on the other half."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from ...layouts import Strategy
from ...networks import Network
from ...runtime.errors import InputError, OptionError, counted, did_you_mean
from ...runtime.notebook import Displayed
from ...runtime.options import Option
from ...runtime.shell import command_text
from ...runtime.spelling import Mention
from ..metrics.evaluate import SCORES
from ..settings import ScoreSettings, TuneSettings
from .commands import strategy_flags
from .halves import Half
from .runs import Outcome, Task
from .statistics import EVIDENCE

CHECK_RUNS = 5

_OPEN_RANGE = 4.0  # an option without a bound is searched this many times either side of its default
_WIDE_RANGE = 30.0  # a wider one is searched on a logarithmic scale


@dataclass(frozen=True, eq=False, repr=False)
class Tuning(Displayed):
    """``options`` did best on the first half of the genes. The scores are on the second half, with fresh seeds.

    Attributes
    ----------
    aim
        The score that was raised.
    gain, gain_error
        ``tuned_score`` minus ``default_score``, and its standard error over seeds.
    tuning_edges, held_out_edges
        What each half's score rests on: edges, or for the other aims nodes or sets.
    trials
        One row per set of options, with its score on the first half and its crowding. The first is the defaults.
    """

    algorithm: str
    options: dict[str, Any]
    flags: str
    default_score: float
    tuned_score: float
    gain: float
    gain_error: float
    crowding: float
    defaults_are_allowed: bool
    tuning_edges: int
    held_out_edges: int
    trials: pd.DataFrame
    aim: str = "go_score"

    @property
    def answer(self) -> str:
        if not self.options:
            return f"Keep the defaults: none of {counted(len(self.trials) - 1, 'other set')} did better."
        found = (
            f"On {self.held_out_edges:,} held-out {EVIDENCE[self.aim][2]} the {SCORES[self.aim]} goes from "
            f"{self.default_score:.3f} to {self.tuned_score:.3f} ({self.gain:+.3f} ± {self.gain_error:.3f}), "
            f"with crowding {self.crowding:.3f}."
        )
        if not self.defaults_are_allowed:
            return f"{found} The defaults fail or are too crowded. Use: {self.flags}"
        if self.gain > 2 * self.gain_error:
            return f"{found} Use: {self.flags}"
        return f"{found} That is no clear gain, so keep the defaults. The best found was: {self.flags}"

    def to_dict(self) -> dict[str, Any]:
        plain = {name: value for name, value in vars(self).items() if name != "trials"}
        trials = self.trials.astype(object).where(self.trials.notna(), None).to_dict("records")
        return {**plain, "answer": self.answer, "trials": trials}

    def __repr__(self) -> str:
        return self.answer


def tune_strategy(
    network: Network,
    strategy: Strategy,
    halves: Sequence[Half],
    settings: TuneSettings,
    seed: int,
    timeout: float | None,
    perform_all: Callable[[list[Task]], list[Outcome]],
) -> Tuning:
    from sklearn.model_selection import ParameterGrid, ParameterSampler

    space = search_space(strategy, settings.vary)
    is_finite = all(isinstance(values, list) for values in space.values())
    count = min(settings.trials, len(ParameterGrid(space))) if is_finite else settings.trials
    sampled = ParameterSampler(space, count, random_state=seed % 2**32)
    candidates = [{}, *({name: _rounded(value) for name, value in sample.items()} for sample in sampled)]
    (tuning, held_out), aim, scoring = halves, halves[0].aim, ScoreSettings()

    def draw(sets: Sequence[dict[str, Any]], seeds: range) -> list[list[Outcome]]:
        tasks = [Task(network, strategy.with_options(**own), s, None, scoring, timeout) for own in sets for s in seeds]
        outcomes = perform_all(tasks)
        return [outcomes[first : first + len(seeds)] for first in range(0, len(tasks), len(seeds))]

    drawn = draw(candidates, range(seed, seed + settings.runs))
    trials = pd.DataFrame(candidates)
    trials[aim], trials["crowding"] = [tuning.scores(own).mean() for own in drawn], [_crowding(own) for own in drawn]
    allowed = trials[aim].where(trials["crowding"] <= settings.max_crowding)
    if allowed.isna().all():
        if trials[aim].isna().all():
            raise InputError(f"No run of {strategy.label} could be scored. {drawn[0][0].message}")
        least = trials["crowding"].min()
        raise OptionError(f"No set of options has less crowding than {least:.3f}. Raise {Mention('max_crowding')}.")
    best = candidates[int(allowed.argmax())]
    usual, tuned = draw([{}, best], range(seed + settings.runs, seed + settings.runs + CHECK_RUNS))
    before, after = held_out.scores(usual), held_out.scores(tuned)
    if np.isnan(after - before).any():
        raise InputError(f"The check on the held-out genes failed. {max(run.message for run in (*usual, *tuned))}")
    return Tuning(
        algorithm=strategy.label,
        options=best,
        flags=command_text(strategy_flags(strategy.with_options(**best))),
        default_score=float(before.mean()),
        tuned_score=float(after.mean()),
        gain=float((after - before).mean()),
        gain_error=float(stats.sem(after - before)),
        crowding=float(_crowding(tuned)),
        defaults_are_allowed=bool(pd.notna(allowed.iloc[0])),
        tuning_edges=tuning.count,
        held_out_edges=held_out.count,
        trials=trials,
        aim=aim,
    )


def search_space(strategy: Strategy, vary: str | None) -> dict[str, Any]:
    """For each option to search, its values or their distribution. Options that were given stay as they are."""
    free = [option for option in strategy.own_options if option.name not in strategy.presets]
    space = {option.name: values for option in free if (values := _values(option))}
    if vary is None:
        space = {option.name: space[option.name] for option in free if option.name in space and option.tunable}
    else:
        names = [name.strip(" -").replace("-", "_") for name in vary.split(",")]
        for name in (name for name in names if name not in space):
            offer = f"Those that can are {', '.join(space) or 'none'}.{did_you_mean(name, space)}"
            raise OptionError(
                f"{Mention('vary')}: {strategy.name} has no option {name!r} that can be searched. {offer}"
            )
        space = {name: space[name] for name in names}
    if not space:
        raise OptionError(f"{strategy.label} has no options with a range or choices, so there is nothing to tune.")
    return space


def _values(declared: Option) -> Any:
    if declared.choices or declared.type is bool:
        return list(declared.choices or (False, True))
    low, high = declared.minimum if declared.above is None else declared.above, declared.maximum
    if declared.type is str or declared.default is None or (None in (low, high) and declared.default <= 0):
        return None
    if low is None or high is None:
        low, high = max(low or 0, declared.default / _OPEN_RANGE), min(high or math.inf, declared.default * _OPEN_RANGE)
    if declared.type is int:
        low = math.ceil(low) + (low == declared.above)
        whole = np.geomspace(low, high, 100) if low > 0 and high / low > _WIDE_RANGE else np.linspace(low, high, 100)
        return sorted(set(np.clip(whole.round(), low, math.floor(high)).astype(int).tolist()))
    margin = 0.005 * (high - low)  # rounding must not carry a value out of its range
    if low > 0 and high / low > _WIDE_RANGE:
        return stats.loguniform(1.01 * low, 0.99 * high)
    return stats.uniform(low + margin, high - low - 2 * margin)


def _rounded(value: Any) -> Any:
    return float(f"{value:.4g}") if isinstance(value, float) else value


def _crowding(outcomes: Sequence[Outcome]) -> float:
    return float(np.mean([outcome.figures.get("crowding", math.nan) for outcome in outcomes]))
