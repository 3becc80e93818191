"""Imports run one way between the folders."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
MAY_IMPORT = {
    "networks": set(),
    "datasets": {"networks"},
    "layouts": {"networks"},
    "drawing": {"networks", "layouts"},
    "evaluation": {"networks", "layouts", "drawing"},
    "cyto_bridge": {"networks", "layouts", "evaluation"},
}


def imported_folders(path):
    depth = len(path.relative_to(ROOT).parts)
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level == depth:
            yield (node.module or "app").split(".")[0]
        elif isinstance(node, ast.Import | ast.ImportFrom) and ast.unparse(node).split()[1].startswith("cytolayout"):
            yield "app"


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_imports_run_one_way(folder):
    files = list((ROOT / folder).rglob("*.py"))
    assert files
    assert {name for path in files for name in imported_folders(path)} <= MAY_IMPORT[folder]
