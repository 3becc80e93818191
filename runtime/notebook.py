"""What differs in a Jupyter notebook: notices and progress go into the cell's output, and results display as HTML."""

from __future__ import annotations

import html
import logging
import sys
import threading
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import copy_context
from functools import partial
from importlib import metadata

from .errors import log

DISPLAY_GROUP = "cytolayout.displays"

_REFRESH_SECONDS = 0.25


def in_notebook() -> bool:
    """IPython in a terminal has no kernel."""
    get_shell = getattr(sys.modules.get("IPython"), "get_ipython", None)
    return get_shell is not None and hasattr(get_shell(), "kernel")


class Displayed:
    """A result that a notebook can show. Displays are made further down the imports, so they are found by name."""

    def _repr_html_(self) -> str:
        return str(metadata.entry_points(group=DISPLAY_GROUP)["html"].load()(self))


class _Notices(logging.Handler):
    """Jupyter paints standard error red, so only warnings go there."""

    def emit(self, record: logging.LogRecord) -> None:
        if len(log.handlers) == 1 and not logging.root.handlers:  # or the user has set up logging
            is_warning = record.levelno >= logging.WARNING
            print("Warning: " * is_warning + record.getMessage(), file=sys.stderr if is_warning else sys.stdout)


def show_notices_in_notebook() -> None:
    """Give the notices that the commands give, unless the user has chosen otherwise."""
    if in_notebook() and not log.handlers and not log.level:
        log.addHandler(_Notices())
        log.setLevel(logging.INFO)


@contextmanager
def notebook_bar(description: str, share: Callable[[], float | None], quiet_seconds: float) -> Iterator[None]:
    """Show a bar while the block lasts, if it lasts. It needs no widgets. ``share`` gives ``None`` while unknown."""
    finished, publisher = threading.Event(), sys.modules["IPython"].get_ipython().display_pub
    publish = partial(publisher.publish, transient={"display_id": uuid.uuid4().hex})

    def bar() -> dict[str, str]:
        value = "" if (done := share()) is None else f' value="{done:.2f}"'
        return {"text/html": f"<progress{value}></progress> {html.escape(description)}", "text/plain": description}

    def keep_showing() -> None:
        if finished.wait(quiet_seconds):
            return
        publish(shown := bar())
        while not finished.wait(_REFRESH_SECONDS):
            if (now := bar()) != shown:
                publish(shown := now, update=True)
        publish({"text/html": "", "text/plain": ""}, update=True)

    thread = threading.Thread(target=copy_context().run, args=(keep_showing,), daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()
