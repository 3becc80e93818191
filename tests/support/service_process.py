"""``cytolayout serve`` in a process of its own on loopback, and a client that behaves as Cytoscape Web does."""

import os
import re
import signal
import subprocess
import sys
import time

import requests

WEB = "https://web.cytoscape.org"
PLUGIN = """
import os, time
from dataclasses import dataclass
from cytolayout.layouts import Strategy, option

@dataclass(frozen=True)
class Options:
    seconds: float = option(0.0, "How long to take.", minimum=0)
    fault: str = option("none", "How to fail.", choices=("none", "raise", "die"))
    seed_file: str | None = option(None, "Where to read from.")
    note: str = option("", "Anything.")

def in_a_row(network, options, seed):
    time.sleep(options.seconds)
    if options.fault == "die":
        os._exit(9)
    if options.fault == "raise":
        raise ZeroDivisionError("on purpose")
    return [(100 * number, 0) for number in range(network.node_count)]

row = Strategy("row", "All in a row.", in_a_row, Options)
"""


def install_plugin(folder):
    """A third party's strategy, ``row``, which can be slow or fail. ``folder`` must be on the path."""
    (folder / "row_plugin.py").write_text(PLUGIN)
    (about := folder / "row_plugin-1.0.dist-info").mkdir()
    (about / "METADATA").write_text("Metadata-Version: 2.1\nName: row-plugin\nVersion: 1.0\n")
    (about / "entry_points.txt").write_text("[cytolayout.layouts]\nrow = row_plugin:row\n")


class Service:
    def __init__(self, folder, *flags, **environment):
        install_plugin(folder)
        self.process = subprocess.Popen(
            [sys.executable, "-m", "cytolayout", "serve", "--port", "0", *flags],
            env=os.environ | {"PYTHONPATH": str(folder)} | environment,
            cwd=folder,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.banner = ""
        while "Ctrl-C" not in self.banner and (line := self.process.stdout.readline()):
            self.banner += line
        self.url = re.search(r"http://127.0.0.1:\d+", self.banner)[0]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.send_signal(signal.SIGTERM if sys.platform == "win32" else signal.SIGINT)
        self.process.communicate(timeout=30)

    def __call__(self, method, path, headers=None, **more):
        headers = {"Origin": WEB, "Content-Type": "application/json"} | (headers or {})
        return requests.request(method, self.url + path, headers=headers, timeout=120, **more)

    def submit(self, path, data, **parameters):
        reply = self("POST", path, json={"algorithm": "any", "data": data, "parameters": parameters})
        assert reply.status_code == 202, reply.text
        return f"{path}/{reply.json()['id']}"

    def finish(self, job):
        deadline = time.monotonic() + 240
        while self("GET", f"{job}/status").json()["progress"] != 100:
            assert time.monotonic() < deadline
            time.sleep(0.03)
        result = self("GET", job).json()
        assert self("DELETE", job).ok
        return result

    def run(self, path, data, **parameters):
        """The actions of a job that must succeed, by name."""
        result = self.finish(self.submit(path, data, **parameters))
        assert result["status"] == "complete", result["message"]
        return {action["action"]: action["data"] for action in result["result"]}
