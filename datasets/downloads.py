"""Fetching files into the cache, from their home or from a mirror."""

from __future__ import annotations

import logging
import os
import shutil
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from ..runtime.errors import CytolayoutError, log
from ..runtime.files import cache_folder, make_folder, written_whole
from ..runtime.progress import progress_bar

MIRROR_VARIABLE = "CYTOLAYOUT_MIRROR"
TIMEOUT_SECONDS = 20
FRESH_DAYS = 30


class DownloadError(CytolayoutError):
    """A file is not in the cache, and cannot be fetched."""


@dataclass(frozen=True)
class Remote:
    """A file on the web. One with a checksum never changes; one without is fetched again after a month."""

    url: str
    sha256: str | None = None

    @property
    def name(self) -> str:
        return unquote(self.url.rpartition("/")[2])

    def fetch(self, check: Callable[[Path], None] = lambda path: None) -> Path:
        """Return the path of the file in the cache. ``check`` may refuse a download that has no checksum."""
        path = make_folder(cache_folder() / "downloads") / self.name
        if path.is_file() and self._is_usable(path):
            return path
        try:
            with written_whole(path) as scratch:
                self._download(scratch)
                check(scratch)
        except DownloadError as error:
            if self.sha256 is None and path.is_file():
                log.warning("Using the copy of %s from %s: %s", self.name, time.ctime(path.stat().st_mtime), error)
                return path
            raise DownloadError(
                f"Cannot download {self.name}: {error} On a machine that is online, fetch {self.url} and put it at "
                f"{path}. Or set {MIRROR_VARIABLE} to a folder or URL that has it."
            ) from None
        return path

    def _is_usable(self, path: Path) -> bool:
        if self.sha256 is None:
            return time.time() - path.stat().st_mtime < FRESH_DAYS * 86_400
        import pooch

        return bool(pooch.file_hash(str(path)) == self.sha256)

    def _download(self, destination: Path) -> None:
        import pooch
        import requests

        mirror = os.environ.get(MIRROR_VARIABLE, "")
        if not mirror or urlsplit(mirror).scheme in ("http", "https"):
            origin, downloader = f"{mirror.rstrip('/')}/{quote(self.name)}" if mirror else self.url, _from_web
        else:
            origin, downloader = str(Path(mirror).expanduser() / self.name), _from_folder
        log.info("Fetching %s", origin)
        pooch.get_logger().setLevel(logging.WARNING)
        try:
            pooch.retrieve(origin, self.sha256, destination.name, destination.parent, downloader=downloader)
        except requests.HTTPError as error:
            raise DownloadError(f"{origin} answered with status {error.response.status_code}.") from None
        except requests.RequestException:
            raise DownloadError(f"{origin} cannot be reached, or the connection broke.") from None
        except FileNotFoundError:
            raise DownloadError(f"the mirror has no {origin}.") from None
        except ValueError:
            raise DownloadError(f"the file at {origin} does not have the expected checksum.") from None


def _from_folder(url: str, destination: str, owner: object) -> None:
    shutil.copyfile(url, destination)


def _from_web(url: str, destination: str, owner: object) -> None:
    import pooch

    with progress_bar(unquote(url.rpartition("/")[2]), None) as bar:
        pooch.HTTPDownloader(progressbar=bar, chunk_size=1 << 16, timeout=TIMEOUT_SECONDS)(url, destination, owner)
