"""Imports run one way: each folder imports only those above it, and no modules import each other, even late."""

import ast
import re
import sys
import tomllib
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).parents[1]
FOLDERS = ("runtime", "networks", "datasets", "scene", "layouts", "drawing", "evaluation", "cyto_bridge", "app")


def module_name(path):
    parts = ["cytolayout", *path.relative_to(ROOT).with_suffix("").parts]
    return ".".join(part for part in parts if part not in ("app", "__init__"))


MODULES = {module_name(path): path for folder in FOLDERS for path in (ROOT / folder).rglob("*.py")}


def imported_names(source, package):
    """Every import counts: those inside functions, and those for type checking too."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = package.rsplit(".", node.level - 1)[0] if node.level else ""
            module = ".".join(filter(None, [start, node.module]))
            yield from (name if (name := f"{module}.{alias.name}") in MODULES else module for alias in node.names)


@pytest.fixture(scope="module")
def imports():
    graph = nx.DiGraph()
    for name, path in MODULES.items():
        found = imported_names(path.read_text("utf-8"), module_name(path.parent / "__init__.py"))
        graph.add_edges_from((name, other) for other in found if other.partition(".")[0] == "cytolayout")
    return graph


def test_imports_are_found_however_they_are_written():
    source = "import cytolayout.cli\ndef late():\n    from . import tables\n    from ...scene.text import FONT"
    found = set(imported_names(source, "cytolayout.layouts.io"))
    assert found == {"cytolayout.cli", "cytolayout.layouts.io.tables", "cytolayout.scene.text"}


def test_a_folder_imports_only_those_above_it(imports):
    def row(module):
        return FOLDERS.index(MODULES[module].relative_to(ROOT).parts[0])

    assert imports.number_of_edges() > 500
    assert [(module, other) for module, other in imports.edges if row(other) > row(module)] == []


def test_no_modules_import_each_other(imports):
    circles = [
        nx.find_cycle(imports.subgraph(group)) for group in nx.strongly_connected_components(imports) if len(group) > 1
    ]
    assert circles == []


def test_each_folder_says_what_it_is_for_and_has_its_tests():
    for folder in {path.parent for path in MODULES.values()}:
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_text("utf-8"))), folder
    assert [folder for folder in FOLDERS if not list((ROOT / "tests" / folder).glob("test_*.py"))] == []


def test_every_library_that_is_imported_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    for_users = [own for extra, own in project["optional-dependencies"].items() if extra not in ("test", "lint")]
    declared = {re.match(r"[\w-]+", line)[0].lower() for own in (project["dependencies"], *for_users) for line in own}
    imported = {
        name.partition(".")[0]
        for path in MODULES.values()
        for name in imported_names(path.read_text("utf-8"), "cytolayout")
    }
    packages = {"PIL": "pillow", "sklearn": "scikit-learn", "distributed": "dask"}
    needed = {packages.get(name, name).lower() for name in imported - sys.stdlib_module_names - {"cytolayout"}}
    assert "numba" in needed and needed - declared == set()
