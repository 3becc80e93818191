"""Putting the app into Cytoscape's configuration folder, which a running Cytoscape watches, and taking it out."""

from __future__ import annotations

import os
import sys
import zipfile
from collections.abc import Iterator, Sequence
from importlib.resources import files
from pathlib import Path

from ...layouts import Strategy
from ...runtime.errors import OptionError, OutputError
from ...runtime.files import PathLike, write_text, written_whole
from ...runtime.spelling import Mention

VERSION = "1"  # of the settings file, and of the lines that the app and Python exchange
JAR, SETTINGS = "cytolayout.jar", "cytolayout-app.properties"
# The options that a menu entry can fill by offering a table's columns.
COLUMN_OPTIONS = {"axis_by": "node", "weight": "edge"}

_FOLDER = "CytoscapeConfiguration"
_JOB_MODULE = "cytolayout.menu_job"
_BUNDLE = b"Bundle-SymbolicName: cytolayout.app"
# A Cytoscape that is started from its icon does not have the terminal's environment.
_VARIABLES = ("PATH", "PYTHONPATH", "CYTOLAYOUT_CACHE")
_ESCAPES = str.maketrans({"\\": "\\\\", "\n": "\\n", "\r": "\\r", " ": "\\ "})


def configuration_folder(given: PathLike | None) -> Path:
    folder = Path.home() / _FOLDER if given is None else Path(given).expanduser()
    if (folder / _FOLDER).is_dir():
        return folder / _FOLDER
    if given is not None and folder.name != _FOLDER and not (folder / "3").is_dir():
        raise OptionError(f"{folder} is not Cytoscape's configuration. Give {Mention('folder')} your {_FOLDER}.")
    return folder


def install(folder: Path, strategies: Sequence[Strategy]) -> Path:
    """The jar comes last, since Cytoscape starts the app as soon as it sees it."""
    jar = folder / "3" / "apps" / "installed" / JAR
    write_text(folder / SETTINGS, _settings_text(strategies))
    # Cytoscape would delete the new jar for being the same as one that the user once disabled or uninstalled.
    _delete([copy for copy in _copies(folder) if copy != jar])
    with written_whole(jar) as scratch:
        scratch.write_bytes(files(__package__).joinpath(JAR).read_bytes())
    return jar


def remove(folder: Path) -> bool:
    """Whether there was anything to remove."""
    found = [path for path in (*_copies(folder), folder / SETTINGS) if path.exists()]
    _delete(found)
    return bool(found)


def column_option(strategy: Strategy) -> str | None:
    return next((name for name in COLUMN_OPTIONS if any(option.name == name for option in strategy.options)), None)


def _settings_text(strategies: Sequence[Strategy]) -> str:
    """In the form of Java's properties. ``-P`` keeps files in the home folder from being imported."""
    lists = {
        "command": [sys.executable, "-P", "-m", _JOB_MODULE],
        "variable": [f"{name}={os.environ[name]}" for name in _VARIABLES if name in os.environ],
        "layout": [strategy.label for strategy in strategies],
        "columns": [COLUMN_OPTIONS.get(column_option(strategy) or "", "") for strategy in strategies],
    }
    lines = (f"{key}.{n}={text.translate(_ESCAPES)}" for key, texts in lists.items() for n, text in enumerate(texts))
    return "\n".join(['# Written by "cytolayout install-app".', f"version={VERSION}", *lines, ""])


def _copies(folder: Path) -> Iterator[Path]:
    """The app manager moves a jar between folders, and may number its name."""
    for path in sorted(folder.glob("3/apps/*/cytolayout*.jar")):
        try:
            with zipfile.ZipFile(path) as jar:
                is_ours = _BUNDLE in jar.read("META-INF/MANIFEST.MF").splitlines()
        except (OSError, KeyError, zipfile.BadZipFile):
            is_ours = path.name == JAR
        if is_ours:
            yield path


def _delete(paths: list[Path]) -> None:
    for path in paths:
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise OutputError(f"Cannot remove {path}: {error.strerror}. Close Cytoscape, and try again.") from None
