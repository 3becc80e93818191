"""Compiling array kernels, and keeping their machine code."""

from __future__ import annotations

import inspect
import linecache
import os
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from ..errors import COMPILING, log
from .kernel_cache import KernelCache, folder_for
from .precompiling import compile_the_rest

Function = TypeVar("Function", bound=Callable[..., Any])

# Enough to let sums vectorise, while tests for NaN and infinity keep their meaning.
_REORDER_SUMS = {"reassoc", "contract", "nsz"}
_stamps: dict[Callable[..., Any], str] = {}


def kernel(function: Function) -> Function:
    """Compile a function on first use, and keep the machine code on disk."""
    return _compiled(function, fastmath=set())


def vector_kernel(function: Function) -> Function:
    """Like :func:`kernel`, but sums may be reordered for vector instructions."""
    return _compiled(function, fastmath=_REORDER_SUMS)


def inlined_kernel(function: Function) -> Function:
    """For a few calls of other kernels. Its callers take in its source, or all that it calls would compile twice."""
    return _compiled(function, fastmath=set(), inline="always")


def _compiled(function: Function, fastmath: set[str], inline: str = "never") -> Function:
    # A caller gets its own copy of a kernel, optimised anew, and so with sums in another order. Unless that is
    # inlined, the linker picks the original in the run that compiles it and the copy in later runs.
    settings = {"nogil": True, "error_model": "numpy", "fastmath": fastmath or False, "forceinline": bool(fastmath)}
    dispatcher = numba.njit(no_cfunc_wrapper=True, inline=inline, **settings)(function)
    if dispatcher is not function:  # as it is with NUMBA_DISABLE_JIT
        _stamps[function] = f"{_stamp_of_code(function)} {sorted(fastmath)}"
        dispatcher._cache = KernelCache(function, _stamps[function])
    return cast("Function", dispatcher)


def _stamp_of_code(function: Callable[..., Any]) -> str:
    """Changes with a kernel's file, with those of the kernels and intrinsics that it imports, and with theirs."""
    imported = [
        inspect.unwrap(value)
        for value in list(function.__globals__.values())
        if type(value).__module__.startswith("numba.") and value.__module__ != function.__module__
    ]
    stamps = [_stamps.get(own) or _checksum(inspect.getfile(own)) for own in (function, *imported)]
    return f"{zlib.crc32(repr(stamps).encode()):08x}"


@cache
def _checksum(path: str) -> int:
    """A function that was typed into a notebook has lines, but no file."""
    return zlib.crc32(Path(path).read_bytes() if os.path.isfile(path) else "".join(linecache.getlines(path)).encode())


class _CompileNotice(event.Listener):
    """At the first kernel that is not on disk, says why this run is slow, and sees to it that no later one is."""

    said = False

    def on_start(self, started: Any) -> None:
        dispatcher = started.data["dispatcher"]
        if not self.said and dispatcher.py_func.__module__.startswith("cytolayout."):
            self.said = True
            log.log(COMPILING, compile_the_rest(folder_for(kernel)))

    def on_end(self, ended: Any) -> None:
        """Nothing more to say."""


event.register("numba:compile", _CompileNotice())
