"""A progress bar on standard error, shown only on a terminal."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass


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


@contextmanager
def progress_bar(description: str, total: int | None) -> Iterator[Bar]:
    if not sys.stderr.isatty():
        yield Bar(total)
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as progress:
        task = progress.add_task(escape(description), total=total)
        yield Bar(total, lambda done, total: progress.update(task, completed=done, total=total))
