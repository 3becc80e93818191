"""Sharing work among threads, and keeping compiled code."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from cytolayout.networks import stages
from cytolayout.networks.crew import Crew


def test_a_crew_does_each_range_once_for_callers_at_once_and_passes_errors_on():
    crew, counts = Crew(3), np.zeros((4, 100), int)

    def caller(row):
        def work(first, stop):
            counts[row, first:stop] += 1

        for number in range(150):
            time.sleep(0.01 * (number % 50 == 0))  # long enough for the helpers to fall asleep
            crew.run(work, [(first, first + 10) for first in range(0, 100, 10)])

    threads = [threading.Thread(target=caller, args=(row,)) for row in range(4)]
    for step in (threading.Thread.start, threading.Thread.join):
        list(map(step, threads))
    assert (counts == 150).all()
    with pytest.raises(ZeroDivisionError):
        crew.run(lambda first, stop: 1 / (first - 5), [(n, n + 1) for n in range(8)])


def on_four_threads(function, count, grain):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(function, range(count), range(1, count + 1)))


def test_no_part_starts_before_the_stage_before_it_is_finished(monkeypatch):
    monkeypatch.setattr(stages, "in_parallel", on_four_threads)
    events = []

    def work(schedule):
        while (job := stages.next_part(schedule))[0] >= 0:
            events.append(job)
            time.sleep(0.002 * (job[2] == 1))  # longer than the others' patience
            events.append(job)
            stages.finish_part(schedule)

    stages.in_stages(work, 5, (3, 1, 6), threads=4)
    assert [job[:2] for job in events] == sorted(job[:2] for job in events)
    parts = [(number, stage, part) for number in range(5) for stage, n in enumerate((3, 1, 6)) for part in range(n)]
    assert sorted(events) == sorted(2 * parts)


def test_a_part_that_fails_leaves_nobody_waiting(monkeypatch):
    monkeypatch.setattr(stages, "in_parallel", on_four_threads)

    def work(schedule):
        while (job := stages.next_part(schedule))[0] >= 0:
            if job == (1, 0, 1):
                raise MemoryError
            stages.finish_part(schedule)

    with pytest.raises(MemoryError):
        stages.in_stages(work, 5, (3, 3), threads=4)


def test_a_kernel_is_compiled_anew_when_one_that_it_imports_changes(write, fresh_process):
    head = "from cytolayout.networks.kernels import kernel\n"
    write("outer.py", head + "from inner import value\n@kernel\ndef doubled():\n    return 2 * value()\n")
    for number in (1, 20):
        write("inner.py", head + f"@kernel\ndef value():\n    return {number}\n")
        assert fresh_process("-c", "import outer; print(outer.doubled())").stdout == f"{2 * number}\n"


def test_a_kernel_runs_where_nothing_can_be_written(write, fresh_process):
    """Files stand where the folders would go, which stops even the superuser."""
    write("lone.py", "from cytolayout.networks.kernels import kernel\n@kernel\ndef value():\n    return 7\n")
    blocked = dict.fromkeys(("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"), str(write("__pycache__", "").resolve()))
    assert fresh_process("-c", "import lone; print(lone.value())", **blocked).stdout == "7\n"


def test_only_the_first_run_says_that_it_compiles(fresh_process, tmp_path):
    script = "import logging, cytolayout\nlogging.basicConfig(level=logging.INFO)\n"
    script += "cytolayout.Network.from_edges(['AB']).adjacency.components"
    said = [fresh_process("-c", script, NUMBA_CACHE_DIR=str(tmp_path / "cache")).stderr for _ in range(2)]
    assert said[0].count("Compiling") == 1 and said[1] == ""


def test_the_run_that_compiles_draws_what_later_runs_do(fresh_process, tmp_path):
    script = "import zlib, cytolayout\nfor name in ('multilevel', 'mll-c'):\n"
    script += "    print(zlib.crc32(cytolayout.layout('human-ppi', name).xy.tobytes()))"
    first, second = (fresh_process("-c", script, NUMBA_CACHE_DIR=str(tmp_path / "cache")).stdout for _ in range(2))
    assert first == second and len(first.split()) == 2
