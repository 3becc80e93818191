"""One message, in the words of whoever called."""

import ast
import json
import pickle
import re
from pathlib import Path

import networkx as nx
import pytest

import cytolayout
from cytolayout.networks import OptionError
from cytolayout.runtime.parallel.processes import Worker
from cytolayout.runtime.spelling import Mention, as_flag, as_keyword, spelled
from cytolayout.workbench.messages import as_label

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("mention", "spellings"),
    [
        (Mention("axis_by"), ["`axis_by`", "--axis-by", "“Axis by”"]),
        (Mention("header", False), ["`header=False`", "--no-header", "“Header: no”"]),
        (Mention("directed", False), ["`directed=False`", "--undirected", "“Directed: no”"]),
        (Mention("algorithm", "polar"), ["`algorithm='polar'`", "-a polar", "“Strategy: polar”"]),
    ],
)
def test_each_caller_has_its_spelling(mention, spellings):
    assert [spell(mention) for spell in (as_keyword, as_flag, as_label)] == spellings


def test_python_gets_keywords_and_the_command_line_flags(cli):
    with pytest.raises(OptionError, match=r"^`pin` needs `start_from`"):
        cytolayout.layout(nx.path_graph(3), pin=True)
    assert "--pin needs --start-from" in cli("layout", "human-ppi-core", "--pin", "-o", "a.tsv", fails=True).output


def test_the_users_own_text_is_never_respelled(write):
    with spelled(as_label):
        notes = cytolayout.read(write("a.tsv", "source\ttarget\t--size\nA\tB\t1\n")).notes
    assert any("'--size'" in note and "“Header: no”" in note for note in notes)


def test_another_process_spells_as_its_caller_does():
    worker = Worker()
    try:
        with spelled(as_flag):
            assert worker.call(Mention("node_size").__str__) == "--node-size"
        assert worker.call(Mention("node_size").__str__) == "`node_size`"
    finally:
        worker.stop()


def test_a_file_does_not_depend_on_who_wrote_it(caplog):
    layout = pickle.loads(pickle.dumps(cytolayout.layout(nx.karate_club_graph(), "hive", clone="none")))
    assert "`clone='auto'` shows them" in caplog.text and "`clone='auto'`" in str(layout.omissions[0])
    cytolayout.save(layout, "a.json")
    assert json.loads(Path("a.json").read_text())["omissions"][0]["remedy"] == "--clone auto shows them."


def test_no_message_of_the_library_holds_a_flag():
    """But for the service's refusals, which are about how the command that runs it was started."""
    folders = ("runtime", "networks", "datasets", "scene", "layouts", "drawing", "evaluation", "cyto_bridge", "app/api")
    found = set()
    for path in (path for folder in folders for path in (ROOT / folder).rglob("*.py")):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        texts = (str(node.value) for node in nodes if isinstance(node, ast.Constant) and node not in docstrings)
        found |= {path.name for text in texts if re.search(r" --[a-z]|^--[a-z-]+ ", text)}
    assert found == {"access.py", "spelling.py"}
