"""Who may use the service, and how much they may send. Any page in the user's browser can try to reach loopback."""

from __future__ import annotations

import re
from dataclasses import dataclass
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ...runtime.errors import OptionError

CYTOSCAPE_WEB = "https://web.cytoscape.org"
LOOPBACK_NAMES = ("127.0.0.1", "localhost", "::1")
APP_ROUTE = "/app"
# The routes that the allowed origins may use. All others are for the service's own pages.
SHARED_ROUTES = (APP_ROUTE, "/layouts/", "/score", "/health", "/links/")

# What Web asks of an app that was added by the workbench's address: its description, a job, and a job's status.
_AT_THE_ROOT = re.compile(r"/([\w-]{22}(/status)?)?")


@dataclass(frozen=True)
class Access:
    origins: tuple[str, ...] = (CYTOSCAPE_WEB,)
    hosts: tuple[str, ...] = LOOPBACK_NAMES
    max_bytes: int = 64 << 20


def origin_of(text: str) -> str:
    """An origin as browsers send it, from an address as people paste it."""
    try:
        parts = urlsplit(text.strip().lower())
        port = "" if parts.port in (None, {"http": 80, "https": 443}.get(parts.scheme)) else f":{parts.port}"
    except ValueError:
        parts = urlsplit("")
    if parts.scheme not in ("http", "https") or not parts.hostname or "*" in parts.netloc:
        raise OptionError(f"{text!r} is not an origin. It looks like {CYTOSCAPE_WEB}; '*' is not allowed.")
    return f"{parts.scheme}://{f'[{parts.hostname}]' if ':' in parts.hostname else parts.hostname}{port}"


class Guard:
    """It lies outside the whole application, so that every reply gets its CORS headers, errors included."""

    def __init__(self, app: ASGIApp, access: Access) -> None:
        self.app, self.access = app, access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        headers = Headers(scope=scope)
        origin = headers.get("origin")
        if origin in self.access.origins and _AT_THE_ROOT.fullmatch(scope["path"]):
            scope = {**scope, "path": APP_ROUTE + scope["path"].rstrip("/")}
        is_guest = origin in self.access.origins and scope["path"].startswith(SHARED_ROUTES)

        async def send_marked(message: Message) -> None:
            if message["type"] == "http.response.start":
                marks = MutableHeaders(scope=message)
                marks.update({"Vary": "Origin", "X-Content-Type-Options": "nosniff", "Cache-Control": "no-store"})
                marks.update(_cors_headers(str(origin)) if is_guest else {"X-Frame-Options": "SAMEORIGIN"})
            await send(message)

        if refusal := self._refusal(scope, headers, is_guest):
            await JSONResponse({"message": refusal[1]}, refusal[0])(scope, receive, send_marked)
        elif scope["method"] == "OPTIONS":
            await Response(status_code=204)(scope, receive, send_marked)
        else:
            await self.app(scope, self._counted(receive), send_marked)

    def _refusal(self, scope: Scope, headers: Headers, is_guest: bool) -> tuple[int, str] | None:
        host, origin, length = headers.get("host", ""), headers.get("origin"), headers.get("content-length", "0")
        if _host_name(host) not in self.access.hosts:  # a page whose own name was made to lead here
            return 403, "This service does not answer to that host name. Start it with --allow-host to add one."
        if origin is not None and not is_guest and origin.partition("://")[2] != host.lower():
            return 403, "Pages of that origin may not use this service. Start it with --allow-origin to add one."
        if (
            origin is None
            and headers.get("sec-fetch-site") == "cross-site"
            and headers.get("sec-fetch-dest") != "document"
        ):
            return 403, "Other sites may not embed this service."
        if not length.isdecimal() or int(length) > self.access.max_bytes:
            return 413, self._too_large
        return None

    @property
    def _too_large(self) -> str:
        return f"The request is over the limit of {self.access.max_bytes / 2**20:g} MB. See --max-megabytes."

    def _counted(self, receive: Receive) -> Receive:
        """A body that comes in chunks does not say how long it is."""
        size = 0

        async def receive_counted() -> Message:
            nonlocal size
            message = await receive()
            size += len(message.get("body", b""))
            if size > self.access.max_bytes:
                raise HTTPException(413, self._too_large)
            return message

        return receive_counted


def _host_name(host: str) -> str | None:
    try:
        return None if "@" in host else urlsplit(f"//{host}").hostname
    except ValueError:
        return None


def _cors_headers(origin: str) -> dict[str, str]:
    return {
        "Access-Control-Allow-Origin": origin,
        "Access-Control-Allow-Methods": "GET, HEAD, POST, DELETE",
        "Access-Control-Allow-Headers": "content-type",
        "Access-Control-Allow-Private-Network": "true",
        "Access-Control-Max-Age": "600",
    }
