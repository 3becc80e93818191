"""Compiling array kernels, and keeping their machine code."""

from __future__ import annotations

import inspect
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from ..errors import log

Function = TypeVar("Function", bound=Callable[..., Any])

# Enough to let sums vectorise, while tests for NaN and infinity keep their meaning.
_REORDER_SUMS = {"reassoc", "contract", "nsz"}


def kernel(function: Function) -> Function:
    """Compile a function on first use, and keep the machine code on disk."""
    return _compiled(function, fastmath=False)


def vector_kernel(function: Function) -> Function:
    """Like :func:`kernel`, but sums may be reordered for vector instructions."""
    return _compiled(function, fastmath=_REORDER_SUMS)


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
