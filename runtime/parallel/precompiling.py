"""Compiling every kernel in a second process, which the first run starts.

It shortens that run by taking kernels that the run needs late. Then it goes on with those of other commands, so that
none of them has to compile. The two processes share nothing but the files of the kernel cache.
"""

from __future__ import annotations

import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

SWITCH = "CYTOLAYOUT_PRECOMPILE"
MARKER = "precompiling"

_PROGRAM = "cytolayout.precompile"
_STALE_SECONDS = 60  # the marker is touched for each kernel, so an older one is from a process that was killed


def compile_the_rest(folder: Path | None) -> str:
    """Start that process, unless it is running or unwanted. Returns what to tell the user."""
    if folder is None or os.environ.get(SWITCH) == "0":
        return "Compiling for this machine."
    marker = folder / MARKER
    with suppress(OSError):
        if abs(time.time() - marker.stat().st_mtime) < _STALE_SECONDS:
            return "The compiling that has begun is not yet done, so this run is slower."
    try:
        marker.write_text("Kernels are being compiled.\n", "utf-8")  # fails if the disk is full
        _start_detached()
    except OSError:
        with suppress(OSError):
            marker.unlink()
        return "Compiling for this machine."
    return "Compiling for this machine, which goes on in the background for a minute or so; later runs skip this."


def _start_detached() -> None:
    flags = ("CREATE_NEW_PROCESS_GROUP", "CREATE_NO_WINDOW", "BELOW_NORMAL_PRIORITY_CLASS")  # on Windows only
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    if cache := environment.get("NUMBA_CACHE_DIR"):
        environment["NUMBA_CACHE_DIR"] = os.path.abspath(cache)
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", _PROGRAM],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        cwd=sys.prefix,  # on Windows, a process's folder cannot be renamed or deleted
        env=environment,
        start_new_session=True,
        creationflags=sum(getattr(subprocess, flag, 0) for flag in flags),
    )
    threading.Thread(target=process.wait, daemon=True).start()


def compile_all(kernels: Iterable[tuple[Any, tuple[Any, ...]]], folder: Path) -> None:
    """The work of that process: each kernel, for arguments of those types. One that is on disk is only loaded."""
    if hasattr(os, "nice"):
        os.nice(10)
    marker = folder / MARKER
    try:
        marker.touch()
        for dispatcher, argument_types in kernels:
            dispatcher.compile(argument_types)
            if not marker.exists():  # the cache was deleted, and must not come back
                break
            marker.touch()
    finally:
        marker.unlink(missing_ok=True)
