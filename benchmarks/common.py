"""The reference data, timing, and printing results beside their targets."""

from __future__ import annotations

import os
import statistics
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import cytolayout

YEAST = (
    *("ito-core", "ccsb-y2h", "y2h-union", "ap-ms", "lc-multiple", "von-mering"),
    *("secretory-map", "chromosome-map", "costanzo-stringent", "costanzo"),
)


def reference(path: str) -> Path:
    folder = os.environ.get("CYTOLAYOUT_REFERENCE_DATA")
    if not folder or not Path(folder, path).exists():
        sys.exit(f"Set CYTOLAYOUT_REFERENCE_DATA to the folder that holds {path}; see docs/benchmarks.md.")
    return Path(folder, path)


def largest_component(name: str) -> cytolayout.Network:
    return cytolayout.read(reference(f"data/{name}.tsv"), largest_component=True)


def yeast_go() -> tuple[Path, Path]:
    return reference("data/go/gene_ontology.2012-01.obo.gz"), reference("data/go/gene_association.sgd.2011-12.gaf.gz")


def median_seconds(call: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        call()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print Markdown, row by row as the rows are measured."""
    print("|", " | ".join(headings), "|\n|" + "---|" * len(headings))
    for row in rows:
        print("|", " | ".join(f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in row), "|", flush=True)
    print()


class Targets:
    """Measured figures, each with the bound that it should keep."""

    def __init__(self) -> None:
        self._rows: list[tuple[str, str, str, str]] = []

    def at_least(self, what: str, value: float, bound: float) -> None:
        self._rows.append((what, f"{value:.3g}", f"at least {bound:g}", "met" if value >= bound else "MISSED"))

    def at_most(self, what: str, value: float, bound: float) -> None:
        self._rows.append((what, f"{value:.3g}", f"at most {bound:g}", "met" if value <= bound else "MISSED"))

    def report(self) -> bool:
        print("## targets\n")
        print_table(["Figure", "Measured", "Target", ""], self._rows)
        return all(row[-1] == "met" for row in self._rows)
