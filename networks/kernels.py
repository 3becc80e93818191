"""Compiling array kernels and spreading them over the cores.

Kernels release the GIL and run on plain threads. Unlike numba's own thread pools, these survive a fork and can be
used by several callers at once. Each call writes only its own range of rows, so
the number of threads cannot change a result.
"""

from __future__ import annotations

import inspect
import os
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numba
from numba.core import event

from .errors import log

if TYPE_CHECKING:
    from .crew import Crew

Function = TypeVar("Function", bound=Callable[..., Any])

# Enough to let sums vectorise, while tests for NaN and infinity keep their meaning.
_REORDER_SUMS = {"reassoc", "contract", "nsz"}
# Long work is cut finer than one range a thread, so that none waits for another.
_RANGES_PER_THREAD, _GRAINS_PER_RANGE = 8, 2
_WORTH_SHARING = 30_000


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

    ``grain`` is the fewest rows that are worth a thread.
    """
    threads = min(thread_count(), count // grain)
    if threads < 2:
        function(0, count, *arguments)
        return
    parts = threads * max(1, min(_RANGES_PER_THREAD, count // (threads * grain * _GRAINS_PER_RANGE)))
    ranges = [(count * part // parts, count * (part + 1) // parts) for part in range(parts)]
    _crew().run(lambda first, stop: function(first, stop, *arguments), ranges)


def alongside(*tasks: Callable[[], Any], size: int) -> list[Any]:
    """The results of independent tasks, which share the cores if their arrays' ``size`` makes that worth while."""
    results: list[Any] = [None] * len(tasks)

    def do(first: int, stop: int) -> None:
        results[first:stop] = [task() for task in tasks[first:stop]]

    in_parallel(do, len(tasks), grain=1 if size > _WORTH_SHARING else len(tasks))
    return results


def _compiled(function: Function, fastmath: bool | set[str]) -> Function:
    # A caller gets its own copy of a kernel, optimised anew, and so with sums in another order. Unless that is
    # inlined, the linker picks the original in the run that compiles it and the copy in later runs.
    settings = {"nogil": True, "error_model": "numpy", "fastmath": fastmath, "forceinline": bool(fastmath)}
    # numba's cache notices changes to a kernel's own file only, but it does go by the kernel's name.
    function.__qualname__ += _stamp_of_imports(function)
    try:
        return cast("Function", numba.njit(cache=True, **settings)(function))
    except RuntimeError:  # neither the package's folder nor the user's cache can be written to
        return cast("Function", numba.njit(**settings)(function))


def _stamp_of_imports(function: Callable[..., Any]) -> str:
    """Changes with the files of the kernels and intrinsics that a kernel's module imports, and with their imports."""
    imported = [
        inspect.unwrap(value)
        for value in list(function.__globals__.values())
        if type(value).__module__.startswith("numba.") and value.__module__ != function.__module__
    ]
    stamps = [(callee.__qualname__, _checksum(inspect.getfile(callee))) for callee in imported]
    return f"_{zlib.crc32(repr(stamps).encode()):08x}" if stamps else ""


@cache
def _checksum(path: str) -> int:
    return zlib.crc32(Path(path).read_bytes())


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
def _crew() -> Crew:
    from .crew import Crew

    return Crew(thread_count() - 1)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_crew.cache_clear)
