"""The first run has every kernel compiled. That the list of them is whole is checked in conftest.py."""

import inspect
import os
import time

from cytolayout.precompile import listed_kernels
from cytolayout.runtime.parallel import precompiling
from cytolayout.runtime.parallel.precompiling import MARKER, compile_the_rest

KERNEL = """
from cytolayout.runtime.parallel.kernels import kernel

@kernel
def doubled(number):
    return 2 * number
"""
PROGRAM = """
import pathlib, numba, small
from cytolayout.runtime.parallel.precompiling import compile_all

compile_all([(small.doubled, (numba.int64,))], pathlib.Path(small.__file__).parent)
"""


def test_the_listed_kernels_exist_and_take_those_arguments():
    for kernel, types in listed_kernels():
        assert len(inspect.signature(kernel.py_func).parameters) == len(types), kernel


def test_one_second_process_compiles_for_later_runs(write, tmp_path, monkeypatch):
    write("small.py", KERNEL)
    write("small_program.py", PROGRAM)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(precompiling, "_PROGRAM", "small_program")
    assert compile_the_rest(tmp_path) == "Compiling for this machine." and not (tmp_path / MARKER).exists()

    monkeypatch.delenv("CYTOLAYOUT_PRECOMPILE")
    os.utime(write(MARKER, "left by a process that was killed"), (0, 0))
    assert "later runs skip this" in compile_the_rest(tmp_path)
    assert "not yet done" in compile_the_rest(tmp_path)
    deadline = time.monotonic() + 300
    while (tmp_path / MARKER).exists() and time.monotonic() < deadline:
        time.sleep(0.05)
    from small import doubled

    assert doubled(21) == 42 and (len(doubled._cache_hits), len(doubled._cache_misses)) == (1, 0)


def test_nothing_is_promised_if_the_code_cannot_be_kept(tmp_path, monkeypatch):
    monkeypatch.delenv("CYTOLAYOUT_PRECOMPILE")
    assert compile_the_rest(None) == compile_the_rest(tmp_path / "missing") == "Compiling for this machine."
