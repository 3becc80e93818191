"""Threads that share a kernel's rows.

A layout makes a hundred parallel calls of under a millisecond each, and waking a sleeping thread can take about
as long. So between calls the helpers watch a counter, without the GIL, and go to sleep only when it stays still.
"""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable
from typing import Any

import numpy as np

from .columns import Array
from .intrinsics import add_atomically, load_atomically
from .kernels import kernel

_POSTED, _RESTING = 0, 16  # two counters, each on a cache line of its own
_PATIENCE = 20_000_000  # looks at a counter: some milliseconds, which bridge a layout's steps on one thread
_HEAD_START = 12_000  # looks that let the caller give up the GIL before a helper asks for it


class _Job:
    def __init__(self, work: Callable[[int, int], None], ranges: list[tuple[int, int]]) -> None:
        self.work, self.waiting, self.count = work, deque(ranges), len(ranges)
        self.outcomes: list[BaseException | None] = []
        self.finished = threading.Event()

    def help(self) -> None:
        while True:
            try:
                rows = self.waiting.popleft()
            except IndexError:
                return
            try:
                self.work(*rows)
                self.outcomes.append(None)
            except Exception as error:
                self.outcomes.append(error)
            if len(self.outcomes) == self.count:
                self.finished.set()


class Crew:
    """Whoever is free takes the next range, the caller included, so a helper that is held up delays nobody."""

    def __init__(self, helpers: int) -> None:
        self._counters = np.zeros(2 * _RESTING, np.int64)
        self._job: _Job | None = None
        self._in_use, self._news, self._sleepers = threading.Lock(), threading.Condition(), 0
        _watch(self._counters, _POSTED, -1, False)  # compiled here, not by several helpers at once
        for _ in range(helpers):
            threading.Thread(target=self._help, name="cytolayout", daemon=True).start()

    def run(self, work: Callable[[int, int], None], ranges: list[tuple[int, int]]) -> None:
        if not self._in_use.acquire(blocking=False):  # another caller has the cores
            work(ranges[0][0], ranges[-1][1])
            return
        job = self._job = _Job(work, ranges)
        try:
            self._counters[_POSTED] += 1
            if self._sleepers:
                with self._news:
                    self._news.notify_all()
            job.help()
            while True:
                resting = self._counters[_RESTING]
                if job.finished.is_set():
                    break
                if not _watch(self._counters, _RESTING, resting, False):
                    job.finished.wait()
        finally:
            job.waiting.clear()
            self._job = None
            self._in_use.release()
        for error in filter(None, job.outcomes):
            raise error

    def _help(self) -> None:
        while True:
            posted, job = self._counters[_POSTED], self._job
            if job:
                job.help()
            del job  # it holds the caller's arrays
            if not _watch(self._counters, _POSTED, posted, True):
                with self._news:
                    self._sleepers += 1
                    while self._counters[_POSTED] == posted:
                        self._news.wait()
                    self._sleepers -= 1


@kernel
def _watch(counters: Array, which: int, old: Any, is_helper: bool) -> bool:
    """Whether a counter changes before patience runs out. A helper first says that it has stopped working."""
    if is_helper:
        add_atomically(counters, _RESTING)
    for _ in range(_PATIENCE):
        if load_atomically(counters, which) != old:
            for _ in range(_HEAD_START * is_helper):
                load_atomically(counters, which)
            return True
    return False
