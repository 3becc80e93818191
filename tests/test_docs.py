"""The docs' examples run, and their generated parts are current."""

import doctest
import importlib
import pkgutil
import re
import runpy
import shlex
from pathlib import Path

import pytest

import cytolayout
from cytolayout.datasets import CATALOGUE

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FOLDERS = ("cyto_bridge", "datasets", "drawing", "evaluation", "layouts", "networks", "runtime", "scene")


def test_docstring_examples():
    packages = [cytolayout, *(importlib.import_module(f"cytolayout.{folder}") for folder in FOLDERS)]
    names = {module.name for p in packages for module in pkgutil.walk_packages(p.__path__, f"{p.__name__}.")}
    results = [doctest.testmod(importlib.import_module(name)) for name in ["cytolayout", *sorted(names)]]
    assert sum(result.attempted for result in results) > 10
    assert not any(result.failed for result in results)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_python_examples_run_and_links_lead_somewhere(page, desktop, monkeypatch, write):
    monkeypatch.setenv("DEFAULT_BASE_URL", desktop.url)
    text = page.read_text("utf-8")
    if examples := re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        runpy.run_path(write("example.py", "\n".join(examples)))
    links = re.findall(r'(?:\]\(|src="|href=")(?!https?:)([^)#"]+)', text)
    assert [link for link in links if not (page.parent / link).exists()] == []
    for link, anchor in re.findall(r"\]\(([\w./-]*)#([\w-]+)\)", text):
        headings = re.findall(r"^#+ (.*)", (page.parent / (link or page.name)).read_text("utf-8"), re.MULTILINE)
        assert anchor in {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_run(page, cli, desktop, monkeypatch, write):
    """Those on bundled data run whole. For those on the reader's own files, the flags must exist."""
    monkeypatch.setenv("DEFAULT_BASE_URL", desktop.url)
    for name, content in re.findall(r"`(\S+\.csv)`:\n\n```csv\n(.*?)```", page.read_text("utf-8"), re.DOTALL):
        write(name, content)
    blocks = "".join(re.findall(r"```sh\n(.*?)```", page.read_text("utf-8"), re.DOTALL)).replace("\\\n", " ")
    for program, command, *words in (
        shlex.split(line, comments=True) for line in blocks.splitlines() if line[:1] == "c"
    ):
        assert program == "cytolayout"
        if "ring" in words or "ring:spacing=80" in words:  # a plug-in, which test_compare.py installs
            continue
        is_at_hand = words and (Path(words[0]).exists() or (words[0] in CATALOGUE and CATALOGUE[words[0]].bundled))
        quickly = ["--jobs", 1] if command in ("compare", "tune") else []
        cli(command, *words, *(quickly if is_at_hand else ["--help"]))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_have_no_single_quotes_which_cmd_does_not_take(page):
    assert re.findall(r"[ `]--?[a-z][a-z-]*[ =]'.*", page.read_text("utf-8")) == []


def test_the_options_page_is_current():
    expected = runpy.run_path(ROOT / "scripts/refresh_docs.py")["options_page"]()
    assert (ROOT / "docs/options.md").read_text("utf-8") == expected
