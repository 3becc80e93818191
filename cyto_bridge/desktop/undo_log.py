"""What a push replaced, kept in a file so that it can be undone."""

from __future__ import annotations

import hashlib
import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from ...runtime.errors import OutputError, log
from ...runtime.files import cache_folder, write_json

FORMAT, VERSION = "cytolayout.undo", 3


@dataclass(frozen=True)
class Entry:
    """SUIDs are given out again in each session, so the ``token`` in the network's record must match too.

    A push that created its network has no ``before``. If it took the place of an earlier one of ours, ``replaced``
    holds that network's ``document`` and ``view_state``. ``shown`` is the network that was current before.
    """

    token: str
    network: int
    view: int | None = None
    before: dict[str, Any] | None = None
    replaced: dict[str, Any] | None = None
    earlier_token: str = ""
    shown: int | None = None


def write_entry(path: Path, entry: Entry) -> None:
    try:
        write_json(path, {"format": FORMAT, "version": VERSION, "entry": asdict(entry)})
    except OutputError as error:
        log.warning("This push cannot be undone. %s", error)


def read_entry(path: Path) -> Entry | None:
    try:
        stored = json.loads(path.read_text("utf-8"))
        return Entry(**stored["entry"]) if (stored["format"], stored["version"]) == (FORMAT, VERSION) else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def last_push_file(url: str) -> Path:
    """Where the last push to this Cytoscape is kept, in the cache folder."""
    address = urlsplit(url).netloc.replace("localhost", "127.0.0.1")
    return cache_folder() / "undo" / f"{hashlib.sha256(address.encode()).hexdigest()[:16]}.json"
