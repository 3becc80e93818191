"""Sharing a kernel's rows among threads.

Kernels release the GIL and run on plain threads. Unlike numba's own thread pools, these survive a fork and can be
used by several callers at once. Each call writes only its own range of rows, so the number of threads cannot change
a result.
"""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from typing import Any

# Long work is cut finer than one range a thread, so that none waits for another.
_RANGES_PER_THREAD, _GRAINS_PER_RANGE = 8, 2
_WORTH_SHARING = 30_000


def thread_count() -> int:
    """All the cores that this process may use, unless ``NUMBA_NUM_THREADS`` gives a number."""
    asked = os.environ.get("NUMBA_NUM_THREADS", "").strip()
    return max(1, int(asked)) if asked.isdecimal() else usable_cores()


@cache
def usable_cores() -> int:
    """Unlike the system's count, joblib's heeds a container's quota."""
    import joblib

    return int(joblib.cpu_count())


def threads_for(shares: int) -> int:
    """For work that is worth this many threads. Small work does not count the cores, which takes an import."""
    return min(thread_count(), shares) if shares > 1 else 1


def in_parallel(function: Callable[..., None], count: int, *arguments: Any, grain: int) -> None:
    """Call ``function(first, stop, *arguments)`` on ranges that cover ``count`` rows.

    ``grain`` is the fewest rows that are worth a thread.
    """
    threads = threads_for(count // grain)
    if threads < 2:
        function(0, count, *arguments)
        return
    parts = threads * max(1, min(_RANGES_PER_THREAD, count // (threads * grain * _GRAINS_PER_RANGE)))
    ranges = ((count * part // parts, count * (part + 1) // parts) for part in range(parts))
    run_all((partial(function, first, stop, *arguments) for first, stop in ranges), threads)


def alongside(*tasks: Callable[[], Any], size: int) -> list[Any]:
    """The results of independent tasks, which share the cores if their arrays' ``size`` makes that worth while."""
    return run_all(tasks, min(thread_count(), len(tasks)) if size > _WORTH_SHARING else 1)


def run_all(tasks: Iterable[Callable[[], Any]], threads: int) -> list[Any]:
    """The tasks' results. Whoever is free takes the next task, the caller included, so a busy pool delays nobody."""
    if threads < 2:
        return [task() for task in tasks]
    waiting = deque(enumerate(tasks))
    results: list[Any] = [None] * len(waiting)

    def work() -> None:
        while True:
            try:
                number, task = waiting.popleft()
            except IndexError:
                return
            results[number] = task()

    helpers = [_pool(thread_count()).submit(work) for _ in range(threads - 1)]
    try:
        work()
    finally:
        waiting.clear()
        for helper in helpers:
            if not helper.cancel():
                helper.result()
    return results


@cache
def _pool(threads: int) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(max(1, threads - 1), "cytolayout")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)
