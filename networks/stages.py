"""Sharing a kernel's own loop among threads, where its rounds are too short to come back to Python for each.

A round is a row of stages, and a stage is cut into parts. Any thread takes the next part, as soon as all parts of the
stages before it are finished. Such a kernel has the form::

    while True:
        number, stage, part = next_part(schedule)
        if number < 0:
            return
        ...
        finish_part(schedule)
"""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from .columns import Array
from .intrinsics import add_atomically, exchange_atomically, load_atomically
from .kernels import in_parallel, kernel

# Places in a schedule. The two counters have cache lines of their own, and each stage's first part follows them.
_TAKEN, _FINISHED, _TOTAL, _FIRST_PARTS = 0, 16, 32, 33
_PATIENCE = 1_000_000  # looks at a counter, before a thread leaves its core to the one that it is waiting for


def in_stages(function: Callable[..., None], rounds: int, parts: Sequence[int], *arguments: Any, threads: int) -> None:
    """Run ``function(schedule, *arguments)`` to the end of its rounds. ``parts`` counts those of each stage."""
    schedule = np.zeros(_FIRST_PARTS + len(parts) + 1, np.int64)
    schedule[_TOTAL:] = rounds * sum(parts), 0, *accumulate(parts)

    def take_parts(first: int, stop: int) -> None:
        try:
            function(schedule, *arguments)
            while schedule[_TAKEN] < schedule[_TOTAL]:
                time.sleep(1e-5)
                function(schedule, *arguments)
        except BaseException:
            schedule[_TOTAL] = 0  # or the others would wait for ever for this thread's part
            raise

    in_parallel(take_parts, threads, grain=1)


@kernel
def next_part(schedule: Array) -> tuple[int, int, int]:
    """The round, stage and part to do. The round is negative if none is left, or none came free for a while.

    A part is taken only when it can start, so a thread that is held up while it waits delays nobody.
    """
    while True:
        taken = load_atomically(schedule, _TAKEN)
        if taken >= schedule[_TOTAL]:
            return -1, 0, 0
        number, place, stage = taken // schedule[-1], taken % schedule[-1], 0
        while schedule[_FIRST_PARTS + stage + 1] <= place:
            stage += 1
        part, looks = place - schedule[_FIRST_PARTS + stage], 0
        while load_atomically(schedule, _FINISHED) < taken - part:
            looks += 1
            if looks == _PATIENCE:
                return -1, 0, 0
        if exchange_atomically(schedule, _TAKEN, taken, taken + 1):
            return number, stage, part


@kernel
def finish_part(schedule: Array) -> None:
    add_atomically(schedule, _FINISHED)
