"""Progress: how long work tells of it, and a bar that shows only on a terminal or in a notebook."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, wait
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar, copy_context
from dataclasses import dataclass
from typing import TypeVar

from .notebook import in_notebook, notebook_bar

Result = TypeVar("Result")
# Is told the share that is done, from 0 to 1, and what is being done, if that has changed.
Listener = Callable[[float, str], None]

_QUIET_SECONDS = 1.0
_listener: ContextVar[Listener] = ContextVar("listener", default=lambda share, doing: None)
_has_bar = ContextVar("has_bar", default=False)


def report(share: float, doing: str = "") -> None:
    """Say how much of the work, or of its present ``part``, is done."""
    _listener.get()(share, doing)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def part(start: float, stop: float) -> AbstractContextManager[None]:
    """What is reported within the block counts as this stretch of the whole."""
    whole = _listener.get()
    return listening(lambda share, doing: whole(start + share * (stop - start), doing))


@dataclass
class Bar:
    """Has the methods of tqdm's bar that pooch calls, so that it serves downloads too."""

    total: int | None
    show: Callable[[int, int | None], None] = lambda done, total: None
    done: int = 0

    def update(self, steps: int = 1) -> None:
        self.done += steps
        self.show(self.done, self.total or None)

    def reset(self) -> None:
        self.done = 0

    def close(self) -> None:
        """Nothing to do: leaving the ``with`` block takes the bar away."""


def watched(description: str, work: Callable[[], Result]) -> Result:
    """Do long work, with a bar if it lasts, on a thread of its own: Ctrl-C cannot interrupt a kernel, but only us."""
    outer, outcome, latest, is_abandoned = _listener.get(), Future[Result](), 0.0, False

    def listen(share: float, doing: str) -> None:
        nonlocal latest
        if is_abandoned:
            raise CancelledError
        latest = max(latest, share)
        outer(share, doing)

    def run() -> None:
        try:
            with listening(listen):
                outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    try:
        threading.Thread(target=copy_context().run, args=(run,), daemon=True).start()
        if not wait([outcome], _QUIET_SECONDS).done:
            with progress_bar(description, 1000) as bar:
                while not wait([outcome], 0.1).done:
                    bar.update(int(1000 * latest) - bar.done)
        return outcome.result()
    finally:
        is_abandoned = True


@contextmanager
def step(description: str) -> Iterator[None]:
    """Work that may last. A notebook shows what it reports, unless it is part of work that has a bar already."""
    if _has_bar.get() or not in_notebook():
        yield
        return
    outer, latest = _listener.get(), 0.0

    def listen(share: float, doing: str) -> None:
        nonlocal latest
        latest = max(latest, share)
        outer(share, doing)

    with _in_cell(description, lambda: latest or None), listening(listen):
        yield


@contextmanager
def _in_cell(description: str, share: Callable[[], float | None]) -> Iterator[None]:
    token = _has_bar.set(True)
    try:
        with notebook_bar(description, share, _QUIET_SECONDS):
            yield
    finally:
        _has_bar.reset(token)


@contextmanager
def progress_bar(description: str, total: int | None) -> Iterator[Bar]:
    """Where no bar can be shown, it reports to whoever is listening."""
    if in_notebook():
        bar = Bar(total)
        with _in_cell(description, lambda: bar.done / bar.total if bar.total else None):
            yield bar
        return
    if not sys.stderr.isatty():
        yield Bar(total, lambda done, total: report(done / total) if total else None)
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as progress:
        task = progress.add_task(escape(description), total=total)
        yield Bar(total, lambda done, total: progress.update(task, completed=done, total=total))
