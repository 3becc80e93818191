"""Gene-to-term annotations, as read from a file and before any filter."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple


class Annotation(NamedTuple):
    """``aspect`` and ``evidence`` are empty where the format does not give them."""

    gene: str
    term: str
    evidence: str
    negated: bool
    aspect: str


@dataclass
class Annotations:
    """How often each annotation stands in a file, and the names that its genes go by.

    ``skipped`` counts the rows that were left out, by cause. ``guess`` tells of a choice that the network decided.
    """

    rows: Counter[Annotation] = field(default_factory=Counter)
    symbols: dict[str, set[str]] = field(default_factory=dict)
    synonyms: dict[str, set[str]] = field(default_factory=dict)
    release: str = "undated"
    skipped: Counter[str] = field(default_factory=Counter)
    first_broken_line: int | None = None
    guess: str = ""

    def skip_broken(self, line: int) -> None:
        self.skipped["broken"] += 1
        self.first_broken_line = self.first_broken_line or line
