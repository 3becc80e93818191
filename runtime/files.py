"""Where files go, and writing them whole or not at all."""

from __future__ import annotations

import json
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import OutputError

PathLike = str | os.PathLike[str]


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
        scratch.replace(path)
    except OSError as error:
        raise OutputError(f"Cannot write {os.fspath(destination)}: {error.strerror or error}.") from error
    finally:
        if os.path.lexists(scratch):
            scratch.unlink()


def write_text(destination: PathLike, text: str) -> None:
    """Write UTF-8 with the same line ends on every system."""
    with written_whole(destination) as scratch:
        scratch.write_bytes(text.encode("utf-8", "backslashreplace"))


def write_json(destination: PathLike, document: object) -> None:
    write_text(destination, json.dumps(document, separators=(",", ":"), allow_nan=False) + "\n")
