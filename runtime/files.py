"""Where files go, and writing them whole or not at all."""

from __future__ import annotations

import json
import os
import secrets
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .errors import OutputError

PathLike = str | os.PathLike[str]

_LOCKS_OPEN_FILES = sys.platform == "win32"
_PAUSES_FOR_A_LOCK = (0.05, 0.2, 0.5)  # a virus scanner holds a new file for a moment


def cache_folder() -> Path:
    """The folder for what can be made again: ``CYTOLAYOUT_CACHE``, or the user's cache folder."""
    import platformdirs

    return Path(os.environ.get("CYTOLAYOUT_CACHE") or platformdirs.user_cache_dir("cytolayout")).expanduser()


def make_folder(folder: PathLike) -> Path:
    """Create a folder for results, unless it is there."""
    path = Path(folder).expanduser()
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        reason = "a file has that name" if isinstance(error, FileExistsError) else error.strerror
        raise OutputError(f"Cannot create the folder {path}: {reason}. Choose another.") from error
    return path


@contextmanager
def written_whole(destination: PathLike) -> Iterator[Path]:
    """Yield a scratch path that replaces ``destination`` only if the block ends without an error."""
    path = Path(os.path.realpath(Path(destination).expanduser()))
    make_folder(path.parent)
    scratch = path.with_name(f".{secrets.token_hex(6)}.part")
    try:
        yield scratch
        _replace(scratch, path)
    except OSError as error:
        raise OutputError(f"Cannot write {os.fspath(destination)}: {why_refused(path, error)}") from error
    finally:
        if os.path.lexists(scratch):
            scratch.unlink()


def _replace(scratch: Path, path: Path) -> None:
    for seconds in _PAUSES_FOR_A_LOCK if _LOCKS_OPEN_FILES else ():
        with suppress(PermissionError):
            return os.replace(scratch, path)
        time.sleep(seconds)
    return os.replace(scratch, path)


def check_not_locked(destination: PathLike) -> None:
    """Find out before any long work that another program holds a file that is to be replaced."""
    path = Path(destination).expanduser()
    try:
        if _LOCKS_OPEN_FILES and path.is_file():
            path.open("r+b").close()
    except PermissionError as error:
        raise OutputError(f"Cannot write {os.fspath(destination)}: {why_refused(path, error)}") from error


def why_refused(path: Path, error: OSError) -> str:
    """The end of a message about a file that cannot be read or written. Windows says only "Access is denied"."""
    if _LOCKS_OPEN_FILES and isinstance(error, PermissionError) and os.path.isfile(path) and os.access(path, os.W_OK):
        return "it seems to be open in Excel or another program. Close it there, and try again."
    return f"{error.strerror or error}."


def write_text(destination: PathLike, text: str) -> None:
    """Write UTF-8 with the same line ends on every system."""
    with written_whole(destination) as scratch:
        scratch.write_bytes(text.encode("utf-8", "backslashreplace"))


def write_json(destination: PathLike, document: object) -> None:
    write_text(destination, json.dumps(document, separators=(",", ":"), allow_nan=False) + "\n")
