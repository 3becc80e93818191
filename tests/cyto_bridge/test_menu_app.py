"""The Layout menu's app: its jar against its source, the jar in Felix, installing it, and its requests."""

import io
import os
import runpy
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import psutil
import pytest

from cytolayout import menu_job
from cytolayout.runtime.errors import log

from support.helpers import length
from support.service_process import install_plugin

ROOT = Path(__file__).parents[2]
BUILD = runpy.run_path(str(ROOT / "scripts/build_app.py"))
FELIX = Path("/usr/share/java/org.apache.felix.framework.jar")
SQUARE = [(0, 1), (1, 2), (2, 3), (3, 0)]


@pytest.fixture(scope="module")
def classes(tmp_path_factory):
    if not shutil.which("javac") or " 17" not in subprocess.getoutput("javac -version"):
        pytest.skip("the jar is built with javac 17, which is not on the path")
    BUILD["compile_classes"](folder := tmp_path_factory.mktemp("classes"))
    return folder


@pytest.fixture
def home(tmp_path, monkeypatch):
    (folder := tmp_path / "Zoë's home" / "CytoscapeConfiguration").mkdir(parents=True)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(folder.parent))
    return folder


def test_the_jar_is_what_its_source_gives(classes):
    with zipfile.ZipFile(BUILD["JAR"]) as jar:
        shipped = {name: jar.read(name) for name in jar.namelist()}
    assert shipped == BUILD["jar_entries"](classes), "run python scripts/build_app.py"
    assert not [name for name in shipped if name.startswith("org/")]


@pytest.mark.skipif(not FELIX.exists(), reason="Debian's libfelix-framework-java is not installed")
def test_in_felix_the_app_lays_out_undoes_cancels_and_reports(classes, home, desktop, cli, monkeypatch):
    (plugins := home.parent / "my; $plugins").mkdir()
    install_plugin(plugins)
    with monkeypatch.context() as patch:
        patch.setenv("PYTHONPATH", str(plugins))
        cli("install-app", "-a", "polar", "-a", "hive")
    settings = home / "cytolayout-app.properties"
    settings.write_text(settings.read_text("utf-8").replace("=polar", "=row"), "utf-8")
    mine = desktop.open_network("ABCD", SQUARE)
    port = desktop.url.split(":")[2].removesuffix("/v1")
    command = ["java", "-XX:TieredStopAtLevel=1", "-cp", f"{FELIX}:{classes}", ROOT / "tests/support/FelixHost.java"]
    command += [home, port, str(desktop.current_network), str(desktop.current_view)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "env": os.environ | {"LC_ALL": "C.UTF-8"}}
    with subprocess.Popen(command, encoding="utf-8", **pipes) as host:
        said = (line[2:].strip() for line in host.stdout if line.startswith("> "))

        def ask(line):
            print(line, file=host.stdin, flush=True)
            replies = [next(said)]
            while not replies[-1].startswith("steps"):
                replies.append(next(said))
            return replies

        assert next(said) == "[cytolayout: hive, cytolayout: row]"
        assert ask("cytolayout-row --note $(x)") == ["fitContent", "steps 1"]
        assert len(set(mine.positions().values())) == 4 and "cytolayout_record" in mine.row
        assert ask("undo") == ["steps 0"] and "cytolayout_record" not in mine.row
        assert ask("cytolayout-row --seconds 1000") == ["steps 0"]
        assert psutil.Process(host.pid).children() == []
        dialog, steps = ask("cytolayout-hive --größe 1")
        assert dialog.startswith("dialog ") and "'größe'" in dialog and steps == "steps 0"
        settings.write_text(settings.read_text("utf-8").replace("command.0=", "command.0=gone"), "utf-8")
        assert ask("cytolayout-row ")[0].endswith('Run "cytolayout install-app" again.')


def test_installing_again_and_removing_leave_other_apps_alone(home, cli):
    assert "is not in" in cli("install-app", "--remove").stdout
    listed = cli("install-app").stdout
    assert "multilevel, bipartite, hive" in listed and "random" not in listed
    jar = home / "3/apps/installed/cytolayout.jar"
    assert jar.read_bytes() == BUILD["JAR"].read_bytes()
    (disabled := home / "3/apps/disabled").mkdir()
    jar.rename(disabled / "cytolayout-1.jar")  # as the app manager does
    zipfile.ZipFile(other := jar.with_name("cytolayout-friend.jar"), "w").close()
    cli("install-app", "--folder", home.parent)
    assert set(home.rglob("*.jar")) == {jar, other}
    cli("install-app", "--remove")
    assert [path for path in home.rglob("*") if path.is_file()] == [other]


def test_a_mistake_installs_nothing(home, cli):
    assert "Did you mean 'hive'" in cli("install-app", "-a", "hives", fails=True).stderr
    assert "is not Cytoscape's configuration" in cli("install-app", "--folder", ".", fails=True).stderr
    assert list(home.iterdir()) == []


@pytest.fixture
def job(desktop, monkeypatch, capfd):
    """Send a request as the app does, and get the last value of each key of the reply."""
    monkeypatch.setattr(log, "handlers", [])
    monkeypatch.setattr(log, "level", log.level)

    def run(**given):
        request = {"version": 1, "url": desktop.url, "action": "layout", "algorithm": "multilevel", "undo_file": "u"}
        request |= {"network": desktop.current_network, "view": desktop.current_view}
        request |= {"options": "", "column": "", "nodes": "", **given}
        text = "".join(f"{key}\t{value}\n" for key, value in request.items())
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        status = menu_job.main()
        reply = dict(line.split("\t") for line in capfd.readouterr().out.splitlines())
        assert bool(status) == ("error" in reply)
        return reply

    return run


def test_only_the_chosen_nodes_move(desktop, job):
    mine = desktop.open_network("ABCD", SQUARE)
    assert "fit" not in job(nodes=",".join(map(str, list(mine.nodes)[:2])))
    assert [name for name, point in mine.positions().items() if point != (0, 0)] == ["A", "B"]


def test_a_column_from_the_menu_comes_without_its_namespace(desktop, job):
    mine = desktop.open_network("ABCD", SQUARE, [{"db::score": n, "a::x": 1, "b::x": 2} for n in (1, 50, 1, 1)])
    job(column="score")
    assert length(mine.positions(), "B", "C") < length(mine.positions(), "A", "D")
    assert "could be 'a::x', 'b::x'" in job(column="x")["error"]


def test_whole_drawings_are_undone_step_by_step_with_no_request_that_cytoscape_would_record(desktop, job):
    mine = desktop.open_network("ABCD", SQUARE)
    place = {"network": desktop.current_network, "view": desktop.current_view}
    job(algorithm="ziggurat", undo_file="first")
    assert mine.annotations and all(mine.bends.values())
    assert job(algorithm="hive", options="--clone all", undo_file="second")["fit"] == str(desktop.current_view)
    assert len(desktop.networks) == 2
    for name in ("second", "first"):
        assert "error" not in job(action="undo", undo_file=name, **place)
    assert (list(desktop.networks.values()), mine.annotations, mine.style) == ([mine], {}, "default")
    assert not [path for _, path, _ in desktop.requests if "fit" in path]


def test_what_cannot_work_is_said_in_the_menus_words(desktop, job):
    mine = desktop.open_network("ABCD", SQUARE)
    assert "install-app" in job(version=0)["error"]
    assert "Did you mean 'gravity'" in job(options="--gravty 1")["error"]
    assert "not on screen" in job(view=1)["error"] and len(mine.views) == 1
    desktop.failures["POST styles"] = 500
    assert job(options="--node-colour degree")["error"].endswith("Edit > Undo takes back what was done so far.")
