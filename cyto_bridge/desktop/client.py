"""Requests to Cytoscape Desktop through py4cytoscape, without its side effects and with a time limit."""

from __future__ import annotations

import logging
import os
import re
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import cache
from typing import Any
from urllib.parse import urlsplit

import requests

from ...runtime.errors import CytolayoutError, OptionError
from ...runtime.spelling import Mention

DEFAULT_URL = "http://127.0.0.1:1234/v1"
OLDEST_VERSION = (3, 9)  # the first with commands for annotations
PROBE_SECONDS = 3.0
REQUEST_SECONDS = 300.0


class CytoscapeError(CytolayoutError):
    """Cytoscape cannot be reached, or refused a request."""


class Refusal(CytoscapeError):
    """Cytoscape answered a request with an error."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


class Client:
    """A connection to one Cytoscape. Making it checks that Cytoscape answers.

    ``fit_view`` is given a view's SUID, by a caller that has a way of its own to fit one.
    """

    def __init__(self, url: str | None = None, fit_view: Callable[[int], None] | None = None) -> None:
        self.fit_view = fit_view
        self.url = _base_url(url or os.environ.get("DEFAULT_BASE_URL") or DEFAULT_URL)
        if not _uses_browser_bridge():
            _spare_from_proxy(self.url)
            self._probe()
        self._py4cytoscape = _import_py4cytoscape()
        notebook = self._py4cytoscape.py4cytoscape_notebook
        # Left to itself, py4cytoscape empties Desktop's sandbox folder if the address is not the default one,
        # and sends the request to a public relay if Desktop is slow to answer.
        if notebook.execution_environment() is notebook.ExecutionEnvironment.UNKNOWN and not _uses_browser_bridge():
            notebook.execution_environment(notebook.ExecutionEnvironment.SHARED_WORKSTATION)

    def get(self, route: str, **parameters: Any) -> Any:
        return self._request("get", route, parameters=parameters)

    def put(self, route: str, body: Any, **parameters: Any) -> Any:
        return self._request("put", route, parameters=parameters, body=body)

    def post(self, route: str, body: Any = None, **parameters: Any) -> Any:
        return self._request("post", route, parameters=parameters, body=body)

    def delete(self, route: str) -> Any:
        return self._request("delete", route)

    def command(self, name: str, **arguments: str) -> Any:
        """Run one of Desktop's commands, which can report a failure in a successful reply."""
        reply = self.post(f"commands/{name}", arguments)
        for error in reply.get("errors") or ():
            raise Refusal(f"Cytoscape refused the command {name}: {error.get('message')}", error.get("status"))
        return reply.get("data")

    def download(self, route: str, **parameters: Any) -> bytes:
        """Fetch a picture. py4cytoscape would turn it into text."""
        try:
            reply = _started(lambda: requests.get(f"{self.url}/{route}", parameters, timeout=REQUEST_SECONDS))
            reply.result(REQUEST_SECONDS).raise_for_status()
        except (requests.RequestException, TimeoutError) as error:
            raise CytoscapeError(f"The layout is in Cytoscape, but its picture could not be fetched: {error}") from None
        return bytes(reply.result().content)

    def _probe(self) -> None:
        """Ask for the version ourselves: py4cytoscape would retry a closed port for minutes."""
        try:
            reply = _started(self._get_version).result(PROBE_SECONDS)
        except (requests.RequestException, TimeoutError):
            raise CytoscapeError(
                f"Cytoscape is not running, or does not answer at {self.url}. Start Cytoscape Desktop and try "
                f"again; or {_by_file('.cx2')}."
            ) from None
        version = re.search(r'"cytoscapeVersion"\s*:\s*"(\d+)\.(\d+)', reply.text)
        if not reply.ok or not version:
            raise CytoscapeError(
                f"What answers at {self.url} is not Cytoscape. Check {Mention('url')}; or {_by_file('.cx2')}."
            )
        if (int(version[1]), int(version[2])) < OLDEST_VERSION:
            raise CytoscapeError(
                f"This is Cytoscape {version[1]}.{version[2]}, and {'.'.join(map(str, OLDEST_VERSION))} or newer is "
                f"needed. Upgrade it; or {_by_file('.xgmml')}."
            )

    def _get_version(self) -> requests.Response:
        return requests.get(f"{self.url}/version", timeout=PROBE_SECONDS)

    def _is_closed(self) -> bool:
        """Whether the port refuses connections. A Cytoscape that is merely busy is not closed."""
        if _uses_browser_bridge():
            return False
        return isinstance(_started(self._get_version).exception(), requests.ConnectionError)

    def _request(self, method: str, route: str, **arguments: Any) -> Any:
        send, request = getattr(self._py4cytoscape, f"cyrest_{method}"), f"{method.upper()} {route}"
        deadline = time.monotonic() + REQUEST_SECONDS
        # Most successful changes have an empty reply.
        reply = _started(lambda: send(route, base_url=self.url, require_json=False, **arguments))
        while not wait([reply], min(PROBE_SECONDS, REQUEST_SECONDS)).done:
            if time.monotonic() >= deadline:
                raise CytoscapeError(
                    f"Cytoscape did not answer {request} within {REQUEST_SECONDS:g} seconds. "
                    "It may be waiting on a dialog."
                )
            if self._is_closed():
                raise CytoscapeError(f"Cytoscape was closed during {request}. Start it again; or {_by_file('.cx2')}.")
        try:
            return reply.result()
        except (self._py4cytoscape.CyError, requests.RequestException) as error:
            # A CyError keeps only the message; the status is on the error that it was raised from.
            response = getattr(error, "response", getattr(error.__context__, "response", None))
            reason = str(error).partition("(): ")[2] or error
            raise Refusal(f"Cytoscape refused {request}: {reason}", getattr(response, "status_code", None)) from None


def _base_url(text: str) -> str:
    """Complete an address as people type it: ``localhost:1234`` or ``http://host:1234/``."""
    try:
        parts = urlsplit(text.strip() if "://" in text else f"http://{text.strip()}")
        valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        valid = False
    if not valid:
        raise OptionError(f"{text!r} is not an address of Cytoscape. It looks like {DEFAULT_URL}.")
    return f"{parts.scheme}://{parts.netloc}{parts.path.rstrip('/') or '/v1'}"


def _spare_from_proxy(url: str) -> None:
    """A proxy cannot reach this computer's Cytoscape, and py4cytoscape can be told so only through the environment."""
    host = urlsplit(url).hostname
    if host in ("127.0.0.1", "localhost", "::1") and requests.utils.get_environ_proxies(url):
        spared = os.environ.get("no_proxy") or os.environ.get("NO_PROXY")
        os.environ["no_proxy"] = f"{spared},{host}" if spared else host


def _uses_browser_bridge() -> bool:
    """Whether the user has set up py4cytoscape's Jupyter bridge, as on Colab, where nothing else reaches Desktop."""
    notebook = sys.modules.get("py4cytoscape.py4cytoscape_notebook")
    return notebook is not None and notebook.get_browser_client_channel() is not None


@cache
def _import_py4cytoscape() -> Any:
    """Import it without the ``logs`` folder that it makes in the working directory, and fills with every request."""
    variable = "PY4CYTOSCAPE_DETAIL_LOGGER_DIR"
    if "py4cytoscape" in sys.modules or variable in os.environ:  # the user has their own arrangement
        import py4cytoscape

        return py4cytoscape
    with tempfile.TemporaryDirectory() as folder:
        os.environ[variable] = folder
        try:
            import py4cytoscape
        finally:
            del os.environ[variable]
        logger = logging.getLogger("py4...")
        logger.setLevel(logging.CRITICAL)
        for handler in list(logger.handlers):
            logger.removeHandler(handler)
            handler.close()
    # It prints each error as well as raising it, and the user should read it once.
    py4cytoscape.exceptions.show_error = py4cytoscape.commands.show_error = lambda message: None
    return py4cytoscape


def _started(call: Callable[[], Any]) -> Future[Any]:
    """py4cytoscape has no time limit, so the call runs on a thread that can be left behind."""
    outcome: Future[Any] = Future()

    def run() -> None:
        try:
            outcome.set_result(call())
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return outcome


def _by_file(suffix: str) -> str:
    return f"write the layout to a {suffix} file with {Mention('output')}, and open that in Cytoscape"
