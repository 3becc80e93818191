"""Compiling array kernels and spreading them over the cores.

Kernels release the GIL and run on plain threads. Unlike numba's own thread pools, these survive a fork, can be
used by several callers at once, and do not spin while idle. Each call writes only its own range of rows, so
the number of threads cannot change a result.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from .errors import log

Function = TypeVar("Function", bound=Callable[..., Any])

# Enough to let sums vectorise, while tests for NaN and infinity keep their meaning.
_REORDER_SUMS = {"reassoc", "contract", "nsz"}


def kernel(function: Function) -> Function:
    """Compile a function on first use, and keep the machine code on disk."""
    return _compiled(function, fastmath=False)


def vector_kernel(function: Function) -> Function:
    """Like :func:`kernel`, but sums may be reordered for vector instructions."""
    return _compiled(function, fastmath=_REORDER_SUMS)


def thread_count() -> int:
    """All cores, unless ``NUMBA_NUM_THREADS`` asks for fewer."""
    return int(numba.config.NUMBA_NUM_THREADS)


def in_parallel(function: Callable[..., None], count: int, *arguments: Any, grain: int) -> None:
    """Call ``function(first, stop, *arguments)`` on ranges that cover ``count`` rows.

    ``grain`` is the fewest rows that are worth waking a thread for.
    """
    parts = min(thread_count(), count // grain)
    if parts < 2:
        function(0, count, *arguments)
        return
    cuts = [count * part // parts for part in range(parts + 1)]
    others = [_pool().submit(function, cuts[part], cuts[part + 1], *arguments) for part in range(1, parts)]
    function(0, cuts[1], *arguments)
    for other in others:
        other.result()


def _compiled(function: Function, fastmath: bool | set[str]) -> Function:
    settings = {"nogil": True, "error_model": "numpy", "fastmath": fastmath}
    try:
        return cast("Function", numba.njit(cache=True, **settings)(function))
    except RuntimeError:  # neither the package's folder nor the user's cache can be written to
        return cast("Function", numba.njit(**settings)(function))


class _CompileNotice(event.Listener):
    """Says once why the first run is slow."""

    said = False

    def on_start(self, started: Any) -> None:
        if not self.said and started.data["dispatcher"].py_func.__module__.startswith("cytolayout."):
            self.said = True
            log.info("Compiling for this machine; later runs skip this.")

    def on_end(self, ended: Any) -> None:
        """Nothing more to say."""


event.register("numba:compile", _CompileNotice())


@cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(thread_count() - 1, thread_name_prefix="cytolayout")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)
