"""Links from which Cytoscape Web fetches a network. Whoever has one can read it, so it is hard to guess and expires."""

from __future__ import annotations

import secrets
import threading
import time
from urllib.parse import urlencode

from ...runtime.errors import OutputError

ROUTE = "/links"
SECONDS = 600.0
MAX_BYTES = 10_000_000  # Web fetches no more
MAX_LINKS = 16


class Links:
    def __init__(self, web_url: str) -> None:
        self._web_url = web_url
        self._kept: dict[str, tuple[float, bytes]] = {}
        self._lock = threading.Lock()

    def add(self, cx2: bytes, own_url: str) -> str:
        """The address at which Cytoscape Web opens this network."""
        if len(cx2) > MAX_BYTES:
            raise OutputError(
                f"Cytoscape Web opens links of up to {MAX_BYTES / 1e6:g} MB, and this network takes "
                f"{len(cx2) / 1e6:.1f}. Download it as CX2, and import that file there."
            )
        name = f"{secrets.token_urlsafe(24)}.cx2"
        with self._lock:
            self._kept[name] = time.monotonic() + SECONDS, cx2
            self._expire()
        return f"{self._web_url.rstrip('/')}/?" + urlencode({"import": f"{own_url.rstrip('/')}{ROUTE}/{name}"})

    def find(self, name: str) -> bytes | None:
        with self._lock:
            self._expire()
            return self._kept[name][1] if name in self._kept else None

    def _expire(self) -> None:
        newest = list(self._kept.items())[-MAX_LINKS:]
        self._kept = {name: link for name, link in newest if link[0] > time.monotonic()}
