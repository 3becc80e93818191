"""Fetching files into the cache, from their home or from a mirror."""

from __future__ import annotations

import hashlib
import logging
import os
import shutil
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from urllib.parse import quote, unquote, urlsplit

from ..runtime.errors import CytolayoutError, log
from ..runtime.files import cache_folder, written_whole

MIRROR_VARIABLE = "CYTOLAYOUT_MIRROR"
PAUSES_SECONDS = (1, 2, 4)
FRESH_DAYS = 30


class DownloadError(CytolayoutError):
    """A file is not in the cache, and cannot be fetched."""


def downloads_folder() -> Path:
    return cache_folder() / "downloads"


@dataclass(frozen=True)
class Remote:
    """A file on the web. One that ``changes`` is fetched again after a month.

    ``folder`` is where it lies within the cache's downloads, and within a mirror.
    """

    url: str
    sha256: str | None = None
    folder: str = ""
    changes: bool = False

    @property
    def name(self) -> str:
        return unquote(self.url.rpartition("/")[2])

    @property
    def path(self) -> Path:
        return downloads_folder() / self.folder / self.name

    def fetch(self, check: Callable[[Path], object] = lambda path: None) -> Path:
        """Return the path of the file in the cache. ``check`` may refuse a download that has no checksum."""
        path = self.path
        if path.is_file() and self._is_usable():
            return path
        has_old_copy = self.changes and path.is_file()
        try:
            with written_whole(path) as scratch:
                self._download(scratch, () if has_old_copy else PAUSES_SECONDS)
                check(scratch)
        except DownloadError as error:
            if has_old_copy:
                log.warning("Using the copy of %s from %s: %s", self.name, time.ctime(path.stat().st_mtime), error)
                return path
            raise DownloadError(
                f"Cannot download {self.name}: {error} On a machine that is online, fetch {self.url} and put it at "
                f"{path}. Or set {MIRROR_VARIABLE} to a folder or URL that has it."
            ) from None
        return path

    def _is_usable(self) -> bool:
        if self.sha256 is None:
            return not self.changes or time.time() - self.path.stat().st_mtime < FRESH_DAYS * 86_400
        with self.path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest() == self.sha256

    def _download(self, destination: Path, pauses: Sequence[float]) -> None:
        import pooch

        from . import web

        mirror, place = os.environ.get(MIRROR_VARIABLE, ""), PurePosixPath(self.folder, self.name)
        if is_on_web := not mirror or urlsplit(mirror).scheme in ("http", "https"):
            origin = f"{mirror.rstrip('/')}/{quote(str(place))}" if mirror else self.url
        else:
            origin = str(Path(mirror).expanduser() / place)

        def copy(source: str, scratch: str, owner: object) -> None:
            web.get(source, scratch, pauses) if is_on_web else shutil.copyfile(source, scratch)

        log.info("Fetching %s", origin)
        pooch.get_logger().setLevel(logging.WARNING)
        try:
            pooch.retrieve(origin, self.sha256, destination.name, destination.parent, downloader=copy)
        except web.WebError as error:
            raise DownloadError(str(error)) from None
        except FileNotFoundError:
            raise DownloadError(f"the mirror has no {origin}.") from None
        except ValueError:
            raise DownloadError(f"the file at {origin} does not have the expected checksum.") from None
