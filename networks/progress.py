"""Where plug-ins find ``report``. It is defined in ``runtime/progress.py``."""

from ..runtime.progress import report

__all__ = ["report"]
