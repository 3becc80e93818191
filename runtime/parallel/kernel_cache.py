"""Keeping kernels' machine code on disk, in place of numba's own files.

numba trusts its files, so a damaged one crashes the process and a full disk ends in a traceback. Here each version
of a kernel is one file with a checksum, and whatever goes wrong only means compiling again.
"""

from __future__ import annotations

import hashlib
import pickle
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, compiler, serialize
from numba.core.runtime import rtsys

from ..errors import OutputError, log
from ..files import written_whole

_DIGEST_BYTES = hashlib.sha256().digest_size


def folder_for(function: Callable[..., Any]) -> Path | None:
    """Where numba would keep a function: in ``NUMBA_CACHE_DIR``, beside its source, or in the user's cache."""
    try:
        return Path(caching.CompileResultCacheImpl(function).locator.get_cache_path())
    except RuntimeError:  # none of them can be written to
        return None


class KernelCache(caching.NullCache):
    """``stamp`` changes with the code that the kernel is made from."""

    def __init__(self, function: Callable[..., Any], stamp: str) -> None:
        self._function, self._stamp = function, f"{stamp} {numba.__version__} {function.__code__.co_firstlineno}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        # numba would first load its whole compiler. Finished code needs only the functions that manage memory.
        rtsys.initialize(context)
        content = self._read(self._path(signature, context))
        return None if content is None else compiler.CompileResult._rebuild(context, *pickle.loads(content))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        path = self._path(signature, compiled.target_context)
        if path is None:
            return _warn_once("no folder for it can be written to.")
        if compiled.library.has_dynamic_globals:  # it holds addresses within this process
            return None
        content = serialize.dumps(compiled._reduce())
        try:
            with written_whole(path) as scratch:
                scratch.write_bytes(self._digest(content) + content)
        except OutputError as error:
            _warn_once(f"{getattr(error.__cause__, 'strerror', None) or error}.")

    def _path(self, signature: Any, context: Any) -> Path | None:
        """Computers that share a folder may differ in their processor or their Python."""
        variant = repr((signature, context.codegen().magic_tuple(), sys.implementation.cache_tag))
        module = self._function.__module__.rpartition(".")[2]
        name = f"{module}.{self._function.__name__}.{hashlib.sha256(variant.encode()).hexdigest()[:16]}.kernel"
        return folder / name if (folder := folder_for(self._function)) else None

    def _read(self, path: Path | None) -> bytes | None:
        try:
            stored = path.read_bytes() if path else b""
        except OSError:
            return None
        content = stored[_DIGEST_BYTES:]
        return content if stored[:_DIGEST_BYTES] == self._digest(content) else None

    def _digest(self, content: bytes) -> bytes:
        return hashlib.sha256(self._stamp.encode() + content).digest()


@cache
def _warn_once(reason: str) -> None:
    log.warning(
        "The compiled code cannot be kept, so the next run will compile it again: %s "
        "Make room, or set NUMBA_CACHE_DIR to another folder.",
        reason,
    )
