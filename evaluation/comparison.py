"""What ``compare`` returns: a study's results, which can write their report."""

from __future__ import annotations

from pathlib import Path

from ..runtime.files import PathLike
from .study.results import StudyResults


class Comparison(StudyResults):
    """The runs of a study, with their tables and conclusions. :meth:`save` writes the report."""

    def save(self, folder: PathLike, alone: bool = False) -> Path:
        """Write ``index.html``, ``runs.tsv``, ``results.json`` and the figures, and return the path of the page.

        A page that will travel ``alone`` does not refer to the other files.
        """
        from .report.page import write_report

        return write_report(self, folder, alone)
