"""How long a user waits for ``cytolayout layout FILE -o a.png``, from start to exit.

The unit is a networkx script that draws galFiltered's 330 nodes to a PNG at 300 dpi, timed just before each run.
"""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from cytolayout.runtime.parallel.precompiling import MARKER, SWITCH

from .common import Targets, print_table, reference

_UNIT = """
import sys
import matplotlib.pyplot as plt
import networkx as nx

rows = [line.split() for line in open(sys.argv[1])]
graph = nx.Graph((row[0], target) for row in rows for target in row[2:])
nx.draw(graph, nx.spring_layout(graph, seed=0), node_size=30)
plt.savefig("unit.png", dpi=300)
"""
_GO = "--obo go-2019 --annotations human-2019"
_OTHER_COMMANDS = (
    "info human-ppi-core",
    "layout human-ppi-core -a mll-c -o a.tsv",
    "layout human-ppi-core --node-radius degree --no-refine -o a.tsv",
    "layout human-regulation -a hive -o a.png",
    "layout human-lipid-binding -a polar -o a.png",
    f"evaluate human-ppi-core {_GO}",
    f"atlas human-ppi-core {_GO} -o a.tsv",
)
_FIRST_RUNS, _LATER_RUNS = 3, 7


class _Computer:
    """A folder with caches of its own, which start empty: the kernels', the downloads' and matplotlib's fonts."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir()
        caches = {name: str(folder / name) for name in ("NUMBA_CACHE_DIR", "CYTOLAYOUT_CACHE", "MPLCONFIGDIR")}
        # pip writes the bytecode when it installs.
        kept = {name: value for name, value in os.environ.items() if name not in (SWITCH, "PYTHONDONTWRITEBYTECODE")}
        self.folder, self._environment = folder, kept | caches | {"MPLBACKEND": "agg"}

    def python(self, *arguments: str | Path) -> float:
        """The seconds that it took."""
        command, started = [sys.executable, *arguments], time.perf_counter()
        subprocess.run(command, cwd=self.folder, env=self._environment, capture_output=True, check=True)
        return time.perf_counter() - started

    def draw(self, path: Path) -> float:
        return self.python("-m", "cytolayout", "layout", path, "-o", "a.png")

    def seconds_until_idle(self) -> float:
        started = time.perf_counter()
        while any(self.folder.rglob(MARKER)) and time.perf_counter() - started < 600:
            time.sleep(0.2)
        return time.perf_counter() - started

    def kernel_count(self) -> int:
        return sum(1 for _ in self.folder.rglob("*.kernel"))


def run(targets: Targets) -> None:
    small, large = (reference(f"data/{name}").resolve() for name in ("formats/galFiltered.sif", "human/huri.tsv"))
    with tempfile.TemporaryDirectory() as folder:
        used = _Computer(Path(folder, "used"))

        def unit() -> float:
            return used.python("-c", _UNIT, small)

        unit()
        used.draw(small)
        used.seconds_until_idle()
        first, background = [], []
        for number in range(_FIRST_RUNS):
            new = _Computer(Path(folder, str(number)))
            first.append((unit(), new.draw(small)))
            background.append(new.seconds_until_idle())

        kernels = used.kernel_count()
        for command in _OTHER_COMMANDS:
            used.python("-m", "cytolayout", *command.split())
        used.draw(large)
        compiled_later = used.kernel_count() - kernels
        rows = [
            _row(targets, "galFiltered, first run after installing", first, 7),
            _row(targets, "galFiltered, later", [(unit(), used.draw(small)) for _ in range(_LATER_RUNS)], 1.5),
            _row(targets, "HuRI, later", [(unit(), used.draw(large)) for _ in range(_LATER_RUNS)], 2.5),
        ]
    print_table(["`cytolayout layout FILE -o a.png`", "Seconds", "The networkx script (s)", "Ratio"], rows)
    print(f"After the first run, compiling goes on for {statistics.median(background):.0f} s in the background.\n")
    targets.at_most(f"Kernels that {len(_OTHER_COMMANDS) + 1} other commands then compile", compiled_later, 0)


def _row(targets: Targets, case: str, pairs: Sequence[tuple[float, float]], most: float) -> list[str]:
    theirs, ours = (statistics.median(times) for times in zip(*pairs, strict=True))
    targets.at_most(f"{case}: our time over the networkx script's", ours / theirs, most)
    return [case, f"{ours:.1f}", f"{theirs:.2f}", f"{ours / theirs:.2f}"]
