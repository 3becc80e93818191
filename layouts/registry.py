"""Finding strategies. Built-in and third-party ones register the same way, and are loaded on use."""

from __future__ import annotations

import re
from functools import cache
from importlib import metadata

from ..runtime.errors import CytolayoutError, OptionError, did_you_mean, log
from .strategy import Strategy

GROUP = "cytolayout.layouts"
# Each of these is a function from a name to a Strategy, for algorithms that are called ``family:name``.
FAMILY_GROUP = "cytolayout.layout_families"
DEFAULT_ALGORITHM = "multilevel"


class PluginError(CytolayoutError):
    """An installed strategy cannot be loaded."""


def strategy_names() -> list[str]:
    """The name of every installed strategy, the default first and the baselines last. None is loaded."""
    return sorted(_entry_points(), key=lambda name: (name != DEFAULT_ALGORITHM, is_baseline(name), name))


def is_baseline(name: str) -> bool:
    """Whether it is another library's layout, which is here to be compared with."""
    return name in _entry_points() and ".baselines:" in _entry_points()[name].value


def strategy_families() -> list[str]:
    """The families of strategies, each written as ``family:NAME``."""
    return [f"{family}:NAME" for family in _entry_points(FAMILY_GROUP)]


def get_strategy(name: str | Strategy) -> Strategy:
    """Load one strategy by name, which may carry options: ``multilevel:gravity=0.5,resolution=2``.

    A Strategy stands for itself, so an unregistered one can be tried out.
    """
    if isinstance(name, Strategy):
        return name
    name, *pairs = (
        re.split(r"[:,;]\s*(?=[A-Za-z_][\w-]*\s*=)", str(name)) if re.match(r"[^=]*:[^=]*=", str(name)) else [name]
    )
    if pairs:
        options = {key.strip(): value.strip() for key, _, value in (pair.partition("=") for pair in pairs)}
        return get_strategy(name).with_options(**options)
    family, _, member = str(name).strip().partition(":")
    entry = _entry_points(FAMILY_GROUP if member else GROUP).get(family.lower())
    if entry is None:
        names = [*strategy_names(), *strategy_families()]
        raise OptionError(f"There is no algorithm {name!r}. Choose from {', '.join(names)}.{did_you_mean(name, names)}")
    try:
        strategy = entry.load()(member.strip()) if member else entry.load()
    except Exception as error:
        raise PluginError(
            f"The algorithm {name!r} of the package {_package(entry)} failed to load "
            f"({type(error).__name__}: {error}). Reinstall or remove that package."
        ) from error
    if not isinstance(strategy, Strategy):
        raise PluginError(f"The entry point {entry.value} of the package {_package(entry)} is not a Strategy.")
    return strategy


def all_strategies() -> list[Strategy]:
    """Load every strategy. A broken one gives a warning, and the rest still work."""
    strategies = []
    for name in strategy_names():
        try:
            strategies.append(get_strategy(name))
        except PluginError as error:
            log.warning("%s", error)
    return strategies


@cache
def _entry_points(group: str = GROUP) -> dict[str, metadata.EntryPoint]:
    entries: dict[str, metadata.EntryPoint] = {}
    for entry in sorted(metadata.entry_points(group=group), key=_precedence):
        first = entries.setdefault(entry.name.lower(), entry)
        if first.value != entry.value:
            log.warning("Ignored the algorithm %r of %s: %s has one.", entry.name, _package(entry), _package(first))
    return entries


def _precedence(entry: metadata.EntryPoint) -> tuple[bool, str]:
    return not entry.value.startswith("cytolayout."), entry.value


def _package(entry: metadata.EntryPoint) -> str:
    return entry.dist.name if entry.dist else entry.module
