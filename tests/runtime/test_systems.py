"""What differs on Windows. Where its shell or its locks are not at hand, these tests use models of them."""

import os
import re
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cytolayout.runtime import files
from cytolayout.runtime.errors import OutputError
from cytolayout.runtime.parallel.processes import Worker
from cytolayout.runtime.shell import command_text

AWKWARD = ["", "my genes.tsv", "p < 0.05 && x>1", "it's", 'a"b & c', "%PATH%", "$(x) `y`", "C:\\a b\\", "{c}", "#1!^"]


def test_this_systems_shell_reads_a_command_back(write):
    script = write("echo.py", "import sys; print(ascii(sys.argv[1:]))")
    command = command_text([sys.executable, str(script), *AWKWARD, "β-catenin"])
    said = subprocess.run(command, shell=True, capture_output=True, text=True).stdout
    assert said.strip() == ascii([*AWKWARD, "β-catenin"])


def read_on_windows(line):
    """cmd.exe takes carets away outside quotes; then the C runtime splits the line, by Microsoft's rules."""
    passed = ""
    for quoted, escaped, bare in re.findall(r'("[^"]*")|\^(.)|(.)', line):
        assert "%" not in quoted and bare not in set('%&|<>()"')
        passed += quoted + escaped + bare
    words, is_inside = [""], False
    while passed:
        slashes, quote = re.match(r'(\\*)("?)', passed).groups()
        passed = passed[len(slashes + quote) :]
        if quote:
            words[-1] += "\\" * (len(slashes) // 2)
            if len(slashes) % 2:
                words[-1] += '"'
            elif is_inside and passed.startswith('"'):
                words[-1], passed = words[-1] + '"', passed[1:]
            else:
                is_inside = not is_inside
        elif slashes:
            words[-1] += slashes
        elif passed[0] == " " and not is_inside:
            words, passed = [*words, ""], passed[1:]
        else:
            words[-1], passed = words[-1] + passed[0], passed[1:]
    return words


@settings(max_examples=200)
@given(st.lists(st.sampled_from(AWKWARD) | st.text("a \\\"'%$^&|<(", max_size=8), min_size=1, max_size=3))
def test_a_model_of_cmd_reads_a_command_back(words):
    assert read_on_windows(command_text(words, "win32")) == words


def test_everyday_commands_are_the_same_on_every_system():
    words = ["layout", "my genes.tsv", "--keep-edges", "abs(score) >= 0.2", "-o", "{condition}.cx2"]
    assert command_text(words, "win32") == command_text(words, "linux")


def test_a_worker_keeps_its_pipe_from_the_code_that_it_runs():
    def standard_input():
        return os.path.samestat(os.fstat(0), os.stat(os.devnull)) or sys.platform == "win32", os.read(0, 1)

    worker = Worker()
    try:
        assert [worker.call(standard_input, seconds=60) for _ in range(2)] == [(True, b"")] * 2
    finally:
        worker.stop()


@pytest.mark.parametrize("refusals", [2, 99])
def test_a_file_that_is_open_in_excel_is_named_as_such_and_kept(refusals, write, monkeypatch, tmp_path):
    path, replace, attempts = write("table.csv", "old"), os.replace, []

    def locked(source, destination):
        attempts.append(source)
        if len(attempts) <= refusals:
            raise PermissionError(13, "Access is denied")
        replace(source, destination)

    monkeypatch.setattr(files, "_LOCKS_OPEN_FILES", True)
    monkeypatch.setattr(files, "_PAUSES_FOR_A_LOCK", (0, 0, 0))
    monkeypatch.setattr(os, "replace", locked)
    if refusals == 2:
        files.write_text(path, "new")
    else:
        with pytest.raises(OutputError, match=r"table\.csv: it seems to be open in Excel"):
            files.write_text(path, "new")
    assert path.read_text() == ("new" if refusals == 2 else "old") and list(tmp_path.iterdir()) == [path]
