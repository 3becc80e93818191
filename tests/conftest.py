import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

from cytolayout.cli import main

from support.desktop_stand_in import Desktop

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
os.environ["MPLBACKEND"] = "agg"
START = Path.cwd()


@pytest.fixture(scope="session", autouse=True)
def sealed_environment(tmp_path_factory):
    """No test touches the user's cache, the web, a real Cytoscape, or py4cytoscape's public relay."""
    with Desktop() as decoy, pytest.MonkeyPatch.context() as patch:
        patch.setenv("CYTOLAYOUT_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("DEFAULT_BASE_URL", decoy.url)
        patch.setenv("JUPYTER_BRIDGE_URL", f"{decoy.url}/bridge")
        patch.setenv("CYTOLAYOUT_MIRROR", str(tmp_path_factory.mktemp("empty-mirror")))
        patch.setattr("cytolayout.datasets.downloads.PAUSES_SECONDS", (0.01, 0.02, 0.04))
        patch.setenv("CYTOLAYOUT_PRECOMPILE", "0")
        patch.setenv("NO_PROXY", "127.0.0.1")
        yield
        assert decoy.requests == []


@pytest.fixture(scope="session", autouse=True)
def only_listed_kernels():
    """A kernel that app/precompile.py lacks, or lists with other types, would make some later command compile."""
    from numba.core.dispatcher import Dispatcher

    used, compile_for = set(), Dispatcher._compile_for_args

    def record(kernel, *arguments):
        if kernel.__module__.startswith("cytolayout.") and sys._getframe(1).f_globals["__name__"][:5] != "test_":
            used.add((f"{kernel.__module__}.{kernel.__name__}", tuple(map(kernel.typeof_pyval, arguments))))
        return compile_for(kernel, *arguments)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Dispatcher, "_compile_for_args", record)
        yield
    if used:
        from cytolayout.precompile import KERNELS

        unlisted = used - {(f"cytolayout.{path}", types) for path, types in KERNELS}
        assert not unlisted, f"Convert the arguments, or list these in app/precompile.py: {unlisted}"


@pytest.fixture(scope="session")
def reference():
    """The folder of real data and reference values, which is not part of this project."""
    folder = os.environ.get("CYTOLAYOUT_REFERENCE_DATA")
    if not folder or not (START / folder / "data").is_dir():
        pytest.skip("CYTOLAYOUT_REFERENCE_DATA does not name the reference data")
    return START / folder


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def write(tmp_path):
    def write_file(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write_file


@pytest.fixture
def cli():
    """Run a command in this process. Anything but a clean exit or a clean error fails the test."""

    def run(*arguments, fails=False, stdin=None):
        result = CliRunner().invoke(main, list(map(str, arguments)), input=stdin, catch_exceptions=False)
        assert (result.exit_code != 0) == fails, result.output
        return result

    return run


@pytest.fixture
def fresh_process():
    def run(*arguments, **environment):
        command = [sys.executable, *map(str, arguments)]
        return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, timeout=300)

    return run


@pytest.fixture
def desktop():
    with Desktop() as server:
        yield server


@pytest.fixture(scope="session")
def browser():
    program = os.environ.get("CYTOLAYOUT_TEST_BROWSER") or shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("there is no Chromium on the path, and CYTOLAYOUT_TEST_BROWSER names none")
    from playwright.sync_api import sync_playwright

    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=quiet)


@pytest.fixture
def page(browser):
    """A browser tab. A console error, or a request that would leave loopback, fails the test."""
    context, faults = browser.new_context(viewport={"width": 1366, "height": 800}), []

    def refuse(route):
        faults.append(f"a request to {route.request.url}")
        route.abort()

    context.route(re.compile(r"^https?://(?!127\.0\.0\.1[:/])"), refuse)
    tab = context.new_page()
    tab.on("console", lambda message: faults.append(message.text) if message.type == "error" else None)
    tab.on("pageerror", lambda error: faults.append(str(error)))
    yield tab
    context.close()
    assert faults == []
