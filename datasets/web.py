"""Getting one file from the web: patiently, and naming what went wrong."""

from __future__ import annotations

import time
from collections.abc import Sequence
from importlib.metadata import version
from urllib.parse import unquote

import pooch
import requests
import urllib3

from ..runtime.errors import log
from ..runtime.progress import progress_bar

TIMEOUT_SECONDS = 20
LONGEST_PAUSE_SECONDS = 60
_WORTH_ANOTHER_TRY = (408, 429, 500, 502, 503, 504)


class WebError(Exception):
    """``pause`` is the least time to wait before another try, or None if that would be in vain."""

    def __init__(self, cause: str, pause: float | None = None) -> None:
        super().__init__(cause)
        self.pause = pause


def get(url: str, destination: str, pauses: Sequence[float]) -> None:
    """Try once, and again after each of the pauses."""
    for pause in pauses:
        try:
            return _get_once(url, destination)
        except WebError as error:
            if error.pause is None:
                raise
            seconds = max(pause, error.pause)
            log.info("%s Trying again in %.0f s.", error, seconds)
            time.sleep(seconds)
    return _get_once(url, destination)


def _get_once(url: str, destination: str) -> None:
    # Some sites refuse the names that libraries give themselves.
    headers = {"User-Agent": f"cytolayout/{version('cytolayout')}"}
    try:
        with progress_bar(unquote(url.rpartition("/")[2]), None) as bar:
            download = pooch.HTTPDownloader(bar, chunk_size=1 << 16, timeout=TIMEOUT_SECONDS, headers=headers)
            download(url, destination, None)
    except requests.HTTPError as error:
        raise _refusal(url, error.response) from None
    except requests.exceptions.ChunkedEncodingError:
        raise WebError(f"{url} was cut short.", 0) from None
    except OSError as error:
        if "certificate" in str(error).replace(url.rpartition("/")[2], "").lower():
            raise WebError(
                f"the certificate of {url} could not be verified. If your institute inspects web traffic, ask it for "
                "its certificate file, and set REQUESTS_CA_BUNDLE to that file's path."
            ) from None
        if isinstance(error, requests.exceptions.ProxyError):
            raise WebError(f"the proxy did not connect us to {url}. Check HTTPS_PROXY.") from None
        if isinstance(error, requests.RequestException):
            raise WebError(f"{url} cannot be reached, or the connection broke.", 0) from None
        raise


def _refusal(url: str, response: requests.Response) -> WebError:
    cause = f"{url} answered with status {response.status_code}"
    if response.status_code not in _WORTH_ANOTHER_TRY:
        return WebError(f"{cause}.")
    try:
        pause = urllib3.Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
    except (urllib3.exceptions.InvalidHeader, ValueError, OverflowError):
        pause = 0
    if pause > LONGEST_PAUSE_SECONDS:
        return WebError(f"{cause}, and asks us to wait {pause / 60:.0f} min.")
    return WebError(f"{cause}.", pause)
