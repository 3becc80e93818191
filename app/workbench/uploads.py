"""The files that the user dropped in. A request names one by its id, never by a path."""

from __future__ import annotations

import hashlib
import re
import shutil
import tempfile
import threading
from pathlib import Path

from cytolayout.runtime.errors import InputError

KEPT_BYTES, KEPT_FILES = 2 << 30, 500


class Uploads:
    """The least recently used go first when there are too many. All go when the server stops."""

    def __init__(self) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="cytolayout-")
        self._paths: dict[str, Path] = {}
        self._lock = threading.Lock()

    def add(self, name: str, content: bytes) -> tuple[str, str]:
        """Return the file's id, and the name under which it is kept, whose suffix says its format."""
        name = re.sub(r'[\x00-\x1f/\\:*?"<>|]', "_", name).strip(". ")[-60:] or "network"
        key = hashlib.sha256(name.encode() + b"/" + content).hexdigest()[:24]
        path = Path(self._folder.name, key, name)
        with self._lock:
            if self._paths.pop(key, None) is None:
                path.parent.mkdir(exist_ok=True)
                path.write_bytes(content)
            self._paths[key] = path
            while len(self._paths) > KEPT_FILES or (len(self._paths) > 1 and self._size() > KEPT_BYTES):
                shutil.rmtree(self._paths.pop(next(iter(self._paths))).parent)
        return key, name

    def path(self, key: str) -> Path:
        with self._lock:
            if key not in self._paths:
                raise InputError("The server no longer has this file. Drop it in again.")
            path = self._paths[key] = self._paths.pop(key)
        return path

    def without_paths(self, message: str) -> str:
        """A message as if the files had been named as the user knows them."""
        return re.sub(re.escape(self._folder.name) + r"[/\\]\w{24}[/\\]", "", message)

    def close(self) -> None:
        self._folder.cleanup()

    def _size(self) -> int:
        return sum(path.stat().st_size for path in self._paths.values())
