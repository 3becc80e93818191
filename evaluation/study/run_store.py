"""Finished runs on disk, each under a digest of all that could change it, so that a study can resume."""

from __future__ import annotations

import hashlib
import json
import sys
import zipfile
from collections.abc import Iterable
from dataclasses import asdict, fields
from functools import cache, partial
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np

from ...layouts import Layout, Strategy, get_strategy
from ...layouts.io.json_layout import layout_document, layout_from_document
from ...networks import Network
from ...runtime.errors import CytolayoutError
from ...runtime.files import PathLike, make_folder, written_whole
from ...runtime.options import make_options
from .runs import Outcome, Task

VERSION = 1
LIBRARIES = ("cytolayout", "numpy", "scipy", "numba", "networkx", "igraph", "scikit-learn", "goatools")

_FOLDERS = ("runtime", "networks", "scene", "layouts", "evaluation")


class RunStore:
    def __init__(self, folder: PathLike) -> None:
        self.folder = make_folder(folder)
        self._digests: dict[int, tuple[object, str]] = {}

    def key(self, task: Task) -> str | None:
        """``None`` for a run that cannot be known again: of saved positions, or of code that is not installed."""
        if isinstance(task.drawing, Layout) or (strategy := _identity(task.drawing)) is None:
            return None
        records = (task.network, task.corpus, task.gene_sets)
        inputs = [*(None if record is None else self._digest(record) for record in records), asdict(task.settings)]
        return _digest_of([VERSION, code_digest(), strategy, task.seed, task.keeps_layout, inputs])

    def fetch(self, key: str, timeout: float | None) -> Outcome | None:
        """A run is served only if the present time limit would have ended it in the same way."""
        try:
            with (self.folder / f"{key}.npz").open("rb") as stream, np.load(stream, allow_pickle=False) as stored:
                about, xy, trace = json.loads(stored["about"].tobytes()), stored["xy"], stored["trace"]
            if about["status"] == "timeout" and about["timeout"] != timeout:
                return None
            if about["status"] == "ok" and timeout and about["figures"]["seconds"] > timeout:
                return None
            layout = about["layout"] and layout_from_document(about["layout"])
            return Outcome(about["status"], about["message"], about["figures"], xy, trace, layout)
        except (OSError, ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile):
            return None

    def keep(self, key: str, outcome: Outcome, timeout: float | None) -> None:
        """A failure is not kept: its cause may be mended."""
        if outcome.status == "failed":
            return
        about = {"status": outcome.status, "message": outcome.message, "figures": outcome.figures, "timeout": timeout}
        about["layout"] = None if outcome.layout is None else layout_document(outcome.layout)
        with written_whole(self.folder / f"{key}.npz") as scratch, scratch.open("wb") as stream:
            text = np.frombuffer(json.dumps(about).encode(), np.uint8)
            np.savez_compressed(stream, about=text, xy=outcome.xy, trace=outcome.trace)

    def _digest(self, record: Any) -> str:
        """Of a network, a corpus or gene sets."""
        if id(record) not in self._digests:
            skipped = ("notes", "keys") if isinstance(record, Network) else ()
            parts = [getattr(record, item.name) for item in fields(record) if item.name not in skipped]
            self._digests[id(record)] = record, _digest_of(parts)
        return self._digests[id(record)][1]


def library_versions() -> dict[str, str]:
    return {name: metadata.version(name) for name in LIBRARIES}


@cache
def code_digest() -> str:
    """Of our own source and the libraries' versions: a version number does not change while code is being edited."""
    folders = [Path(str(sys.modules[f"cytolayout.{name}"].__file__)).parent for name in _FOLDERS]
    return _digest_of([library_versions(), _source_digest(path for f in folders for path in sorted(f.rglob("*.py")))])


def _identity(strategy: Strategy) -> list[Any] | None:
    """Its name, options, version and code, and the content of the files that its options name."""
    try:
        if ":" in strategy.name or get_strategy(strategy.name).function is not strategy.function:
            return None
    except CytolayoutError:
        return None
    options = asdict(make_options(strategy.declaration, strategy.presets, strategy.name))
    files = [Path(value) for value in options.values() if isinstance(value, str) and _is_file(value)]
    function = strategy.function.func if isinstance(strategy.function, partial) else strategy.function
    code = "" if strategy.is_built_in else _package_digest(function.__module__.partition(".")[0])
    return [strategy.name, options, _source_digest(files), code, strategy.program_version()]


@cache
def _package_digest(name: str) -> str:
    path = Path(str(sys.modules[name].__file__))
    versions = sorted(metadata.version(package) for package in metadata.packages_distributions().get(name, ()))
    return _digest_of(
        [versions, _source_digest(sorted(path.parent.rglob("*.py")) if path.stem == "__init__" else [path])]
    )


def _is_file(text: str) -> bool:
    try:
        return Path(text).is_file()
    except (OSError, ValueError):
        return False


def _source_digest(paths: Iterable[Path]) -> str:
    return _digest_of([hashlib.sha256(path.read_bytes()).hexdigest() for path in paths])


def _digest_of(value: Any) -> str:
    def plain(item: Any) -> Any:
        if isinstance(item, np.ndarray):
            return (
                item.tolist() if item.dtype == object else [item.dtype.str, hashlib.sha256(item.tobytes()).hexdigest()]
            )
        return dict(item) if hasattr(item, "items") else repr(item)

    return hashlib.sha256(json.dumps(value, default=plain).encode()).hexdigest()[:40]
