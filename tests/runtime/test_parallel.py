"""Sharing work among threads, and keeping compiled code."""

import errno
import logging
import runpy
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import cytolayout
from cytolayout.layouts import Strategy
from cytolayout.runtime.errors import COMPILING
from cytolayout.runtime.parallel.thread_pool import in_parallel, run_all, thread_count, usable_cores


def test_each_row_is_done_once_for_callers_at_once(monkeypatch):
    monkeypatch.setenv("NUMBA_NUM_THREADS", "4")
    counts = np.zeros((4, 100), int)

    def work(first, stop, row):
        counts[row, first:stop] += 1

    with ThreadPoolExecutor(4) as callers:
        list(callers.map(lambda row: [in_parallel(work, 100, row, grain=3) for _ in range(150)], range(4)))
    assert (counts == 150).all()


def test_tasks_run_at_once_keep_their_order_and_pass_errors_on(monkeypatch):
    monkeypatch.setenv("NUMBA_NUM_THREADS", "3")
    meeting = threading.Barrier(3, timeout=60)
    assert run_all([lambda n=n: (meeting.wait(), n)[1] for n in range(3)], 3) == [0, 1, 2]

    def fails_on_a_helper():
        meeting.wait()
        return 1 / (threading.current_thread() is threading.main_thread())

    with pytest.raises(ZeroDivisionError):
        run_all([fails_on_a_helper] * 3, 3)


def test_work_within_work_cannot_block_the_pool(monkeypatch):
    monkeypatch.setenv("NUMBA_NUM_THREADS", "2")
    assert run_all([lambda: sum(run_all([lambda: 1] * 5, 2))] * 4, 2) == [5] * 4


def test_the_number_of_threads_heeds_a_quota(monkeypatch):
    """joblib takes the least of the system's count, the affinity, a container's quota and this variable."""
    monkeypatch.delenv("NUMBA_NUM_THREADS", raising=False)
    monkeypatch.setattr("os.cpu_count", lambda: 64)
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")
    usable_cores.cache_clear()
    try:
        assert thread_count() == 1
    finally:
        usable_cores.cache_clear()


def test_a_kernel_is_compiled_anew_when_one_that_it_imports_changes(write, fresh_process):
    head = "from cytolayout.runtime.parallel.kernels import kernel\n"
    write("outer.py", head + "from inner import value\n@kernel\ndef doubled():\n    return 2 * value()\n")
    for number in (1, 20):
        write("inner.py", head + f"@kernel\ndef value():\n    return {number}\n")
        assert fresh_process("-c", "import outer; print(outer.doubled())").stdout == f"{2 * number}\n"


def test_a_kernel_runs_where_nothing_can_be_written(write, fresh_process):
    """Files stand where the folders would go, which stops even the superuser."""
    write("lone.py", "from cytolayout.runtime.parallel.kernels import kernel\n@kernel\ndef value():\n    return 7\n")
    blocked = dict.fromkeys(("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"), str(write("__pycache__", "").resolve()))
    assert fresh_process("-c", "import lone; print(lone.value())", **blocked).stdout == "7\n"


KERNELS = "from cytolayout.runtime.parallel.kernels import kernel\n" + "".join(
    f"@kernel\ndef value_{n}():\n    return {n}\n" for n in range(4)
)


def four_kernels(write, tmp_path):
    """Made anew, as in another run. Returns what they give, and how many had to be compiled."""
    path = tmp_path / "four.py"
    found = runpy.run_path(str(path if path.exists() else write("four.py", KERNELS)), run_name="builtins")
    kernels = [found[f"value_{n}"] for n in range(4)]
    return [own() for own in kernels], sum(len(own._cache_misses) for own in kernels)


def test_a_damaged_kernel_is_compiled_again_and_kept(write, tmp_path, monkeypatch):
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path / "cache"))
    assert four_kernels(write, tmp_path) == ([0, 1, 2, 3], 4)
    empty, halved, altered, _ = sorted(tmp_path.rglob("*.kernel"))
    empty.write_bytes(b"")
    halved.write_bytes(halved.read_bytes()[:2000])
    altered.write_bytes(altered.read_bytes()[:900] + bytes(64 * [255]) + altered.read_bytes()[964:])
    assert four_kernels(write, tmp_path) == ([0, 1, 2, 3], 3)
    assert four_kernels(write, tmp_path) == ([0, 1, 2, 3], 0)


def test_a_full_disk_gives_one_warning_and_the_right_result(write, tmp_path, monkeypatch, caplog):
    def write_half(path, content):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    write("four.py", KERNELS)
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr("pathlib.Path.write_bytes", write_half)
    assert four_kernels(write, tmp_path) == ([0, 1, 2, 3], 4)
    assert caplog.text.count("compile it again: No space left") == 1
    assert [path for path in (tmp_path / "cache").rglob("*") if path.is_file()] == []


def test_the_first_run_alone_says_that_it_compiles_and_draws_what_later_runs_do(fresh_process, tmp_path):
    script = "import logging, zlib, cytolayout\nlogging.basicConfig(level=logging.INFO)\n"
    script += "for name in ('multilevel', 'mll-c'):\n"
    script += "    print(zlib.crc32(cytolayout.layout('human-ppi', name).xy.tobytes()))"
    first, second = (fresh_process("-c", script, NUMBA_CACHE_DIR=str(tmp_path / "cache")) for _ in range(2))
    assert first.stdout == second.stdout and len(first.stdout.split()) == 2
    assert first.stderr.count("Compiling") == 1 and second.stderr == ""


def test_a_study_passes_on_the_notice_that_it_compiles(caplog):
    def first_run(network, options, seed):
        logging.getLogger("cytolayout").log(COMPILING, "Compiling for this machine.")
        logging.getLogger("cytolayout").info("Something about this run.")
        return np.random.default_rng(seed).random((network.node_count, 2))

    caplog.set_level(logging.INFO, "cytolayout")
    for apart in ({}, {"timeout": 100}):
        caplog.clear()
        cytolayout.compare(["human-lipid-binding"], [Strategy("new", "", first_run)], runs=1, jobs=1, **apart)
        assert "Compiling for this machine." in caplog.text and "about this run" not in caplog.text
