"""Keeping the earlier import paths of the classes that public functions take, return or raise."""

from __future__ import annotations

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

_MOVED = {
    "cyto_bridge.client": "cyto_bridge.desktop.client",
    "evaluation.evaluation": "evaluation.metrics.evaluate",
    "evaluation.explanation": "evaluation.regions.explain",
    "evaluation.tuning": "evaluation.study.tuning",
    "layouts.colours": "scene.colours",
    "layouts.conditions": "layouts.derived.conditions",
    "layouts.contract": "layouts.checks",
    "layouts.options": "runtime.options",
    "layouts.scene": "scene.primitives",
    "networks.errors": "runtime.errors",
    "networks.guilds": "networks.algorithms.guilds",
    "networks.kcore": "networks.algorithms.kcore",
    "networks.readers.table": "networks.readers.tables.table",
    "networks.settings": "networks.readers.settings",
    "networks.source": "runtime.source",
}


class _MovedModules(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, module = name.partition(".")
        return ModuleSpec(name, self) if package == "cytolayout" and module in _MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(f"cytolayout.{_MOVED[module.__name__.partition('.')[2]]}")


def keep_old_paths() -> None:
    sys.meta_path.append(_MovedModules())
