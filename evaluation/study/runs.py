"""One run of a study: laying one network out once, timing that, and scoring it."""

from __future__ import annotations

import logging
import math
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

import numpy as np

from ...layouts import Layout, Strategy
from ...networks import Network
from ...runtime.arrays import Array
from ...runtime.errors import COMPILING, CytolayoutError, log, silenced
from ...runtime.parallel.processes import TimeLimitError, Worker
from ...runtime.progress import listening
from ...runtime.spelling import Spelling, current_spelling, spelled
from ..go.corpus import Corpus
from ..metrics.evaluate import NUMBERS, evaluate_layout
from ..metrics.set_recall import GeneSets
from ..settings import ScoreSettings

TRACE_POINTS = 400

_LONGEST_REPEATED = 20.0  # seconds; in a longer run, loading is too small a part to be worth timing apart


@dataclass(frozen=True, eq=False)
class Task:
    """``drawing`` is a strategy, or a finished layout. Unless it ``keeps_layout``, only positions come back."""

    network: Network
    drawing: Strategy | Layout
    seed: int
    corpus: Corpus | None
    settings: ScoreSettings
    timeout: float | None = None
    keeps_layout: bool = False
    spelling: Spelling = field(default_factory=current_spelling)  # the caller's, wherever the task runs
    gene_sets: GeneSets | None = None


@dataclass(frozen=True, eq=False)
class Outcome:
    """``status`` is ok, failed or timeout. ``trace`` has a row each for the shares, the drawn and the optimal line."""

    status: str
    message: str = ""
    figures: dict[str, float] = field(default_factory=dict)
    xy: Array = field(default_factory=lambda: np.zeros((0, 2)))
    trace: Array = field(default_factory=lambda: np.zeros((3, 0)))
    layout: Layout | None = None


def perform(task: Task, worker: Worker | None) -> Outcome:
    """A failure is an outcome like any other. Without a worker the task runs here, and has no time limit."""
    notices: list[str] = []

    def on_notice(level: int, text: str) -> None:
        if level >= logging.WARNING:
            notices.append(text)
        elif level == COMPILING:
            log.log(level, "%s", text)

    def call(function: Callable[[], Any], seconds: float | None = None) -> Any:
        with spelled(task.spelling):
            if worker:
                return worker.call(function, seconds, on_notice=on_notice)
            with silenced(on_notice), listening(lambda share, doing: None):
                return function()

    try:
        layout, times = task.drawing, {"seconds": math.nan, "compile_seconds": math.nan}
        if isinstance(layout, Strategy):
            loading = call(partial(_warm_up, layout))
            notices.clear()
            draw = partial(_timed, layout, task.network, task.seed)
            layout, seconds, was_cold = call(draw, task.timeout)
            warm = min(seconds, call(draw, task.timeout)[1]) if was_cold and seconds < _LONGEST_REPEATED else seconds
            times = {"seconds": warm, "compile_seconds": loading + seconds - warm}
        figures, trace = call(partial(_scored, layout, task.corpus, task.settings, task.gene_sets))
    except TimeLimitError as error:
        return Outcome("timeout", str(error))
    except CytolayoutError as error:
        return Outcome("failed", str(error))
    except Exception as error:
        return Outcome("failed", f"It failed with {type(error).__name__}: {error}")
    message = " ".join(dict.fromkeys(notices))
    return Outcome("ok", message, figures | times, layout.xy, trace, layout if task.keeps_layout else None)


_warmed: set[str] = set()


def _warm_up(strategy: Strategy) -> float:
    """Load and compile what one of our own strategies needs, outside the time limit. Return how long that took."""
    if not strategy.is_built_in or strategy.name in _warmed:
        return 0.0
    _warmed.add(strategy.name)
    started = time.perf_counter()
    try:
        strategy(_practice_network())
    except CytolayoutError as error:
        log.debug("The practice run was refused: %s", error)
    return time.perf_counter() - started


@cache
def _practice_network() -> Network:
    rng = np.random.default_rng(0)
    return Network.from_edges((node, -1 - int(hub)) for node in range(60) for hub in rng.zipf(1.8, 2) % 20)


def _timed(strategy: Strategy, network: Network, seed: int) -> tuple[Layout, float, bool]:
    """Also says whether the time includes importing or compiling something."""
    from numba.core import event

    modules, compiling = len(sys.modules), event.TimingListener()
    with event.install_listener("numba:compiler_lock", compiling):
        started = time.perf_counter()
        layout = strategy(network, seed=seed)
        seconds = time.perf_counter() - started
    return layout, seconds, compiling.done or len(sys.modules) > modules


def _scored(
    layout: Layout, corpus: Corpus | None, settings: ScoreSettings, gene_sets: GeneSets | None
) -> tuple[dict[str, float], Array]:
    result = evaluate_layout(layout, corpus, settings, gene_sets)
    return {name: getattr(result, name) for name in NUMBERS}, result.trace.sampled(TRACE_POINTS)
