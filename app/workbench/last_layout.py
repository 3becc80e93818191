"""A worker keeps its last layout, so that a change of style or a download does not lay the network out again."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from cytolayout import Network
from cytolayout.layouts import Strategy, get_strategy
from cytolayout.runtime.errors import log, silenced

from .plot_request import PlotRequest

_last: dict[str, tuple[Any, list[tuple[int, str]]]] = {}


def remembering(plot: PlotRequest) -> Strategy:
    """The strategy of a plot of one network. An upload's path follows its content, so it can be part of the key."""
    strategy = get_strategy(plot.algorithm)

    def function(network: Network, options: object, seed: int) -> Any:
        key = repr((plot.sources, plot.reading, plot.algorithm, options, seed))
        if key not in _last:
            _last.clear()
            notices: list[tuple[int, str]] = []
            with silenced(lambda level, text: notices.append((level, text))):
                _last[key] = strategy.function(network, options, seed), notices
        result, notices = _last[key]
        for level, text in notices:
            log.log(level, "%s", text)
        return result

    return replace(strategy, function=function)
