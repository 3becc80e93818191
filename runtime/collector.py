"""Python's garbage collector, in processes that are wholly ours."""

from __future__ import annotations

import atexit
import gc


def collect_less_often() -> None:
    """Importing and compiling make millions of lasting objects, and by default Python searches them again and again.

    Its last search, at exit, is spared too: the system takes all memory back anyway.
    """
    gc.set_threshold(50_000, 5, 5)
    atexit.register(gc.freeze)
