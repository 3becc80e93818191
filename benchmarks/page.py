"""How long the interactive page of HuRI takes to draw, and how long it does not answer, in headless Chromium."""

from __future__ import annotations

import os
import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import cytolayout

from .common import Targets, print_table, reference

REPEATS = 5

# The longest gap between two ticks of a fast timer is the longest that a click would have had to wait.
_WATCH = """
window.watch = { start: 0, last: 0, longest: 0 };
setInterval(() => {
  const now = performance.now();
  Object.assign(watch, { last: now, longest: Math.max(watch.longest, now - watch.last) });
}, 4);
"""
_START = "() => Object.assign(watch, { start: performance.now(), last: performance.now(), longest: 0 })"
_UNTIL_DRAWN = """async () => {
  do await new Promise(requestAnimationFrame);
  while (!window.cytolayout || document.querySelector("[aria-busy=true]"));
  const seconds = (performance.now() - watch.start) / 1000;
  await new Promise((resolve) => setTimeout(resolve, 50));
  return [seconds, watch.longest / 1000];
}"""
_REDRAWINGS = {
    "Drawing the whole anew": "cytolayout.plots[0].draw()",
    "Zooming to twice the size": "cytolayout.plots[0].viewport.zoomBy(2)",
    "Colouring by degree": "colour.value = 'degree', colour.dispatchEvent(new Event('change'))",
    "Selecting the largest hub": (
        "search.value = hub, search.dispatchEvent(new Event('input')), matches.firstChild.click()"
    ),
}
_RESET = """() => {
  document.dispatchEvent(new KeyboardEvent("keydown", { key: "Escape" }));
  colour.selectedIndex = 0;
  colour.dispatchEvent(new Event("change"));
  cytolayout.plots[0].viewport.fit();
}"""


def run(targets: Targets) -> None:
    program = os.environ.get("CYTOLAYOUT_TEST_BROWSER") or shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        sys.exit("This part needs Chromium on the path, and playwright.")
    from playwright.sync_api import sync_playwright

    network, rows = cytolayout.read(reference("data/human/huri.tsv")), []
    hub = network.names[network.adjacency.degrees.argmax()]
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = playwright.chromium.launch(executable_path=program, args=["--disable-background-networking"])
        print(f"Chromium {browser.version}, 1366 x 800, median of {REPEATS}\n")
        for algorithm in ("multilevel", "hive"):
            cytolayout.save(cytolayout.layout(network, algorithm), path := Path(folder, f"{algorithm}.html"))
            times = _times(browser, path, hub)
            name = f"{algorithm}, {path.stat().st_size / 1e6:.1f} MB"
            rows += [[name, action, *seconds] for action, seconds in times.items()]
            freeze = max(times[action][1] for action in _REDRAWINGS)
            targets.at_most(f"HuRI's {algorithm} page: longest freeze in a redraw (s)", freeze, 0.3)
    print_table(["Page", "Action", "Until drawn (s)", "Longest freeze (s)", "CPU of the page's thread (s)"], rows)


def _times(browser: Any, path: Path, hub: str) -> dict[str, list[float]]:
    tab = browser.new_page(viewport={"width": 1366, "height": 800})
    tab.add_init_script(_WATCH)
    session = tab.context.new_cdp_session(tab)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def cpu_seconds() -> float:
        metrics = session.send("Performance.getMetrics")["metrics"]
        return float(next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration"))

    def measured(act: Callable[[], object]) -> list[float]:
        before = cpu_seconds()
        act()
        return [*tab.evaluate(_UNTIL_DRAWN), cpu_seconds() - before]

    def redrawn(script: str) -> list[float]:
        tab.evaluate(_RESET)
        tab.evaluate(_UNTIL_DRAWN)
        return measured(lambda: tab.evaluate(f"(hub) => {{ ({_START})(); {script}; }}", hub))

    times = {"Opening (one run)": measured(lambda: tab.goto(path.as_uri()))}
    for action, script in _REDRAWINGS.items():
        runs = [redrawn(script) for _ in range(REPEATS)]
        times[action] = [statistics.median(own) for own in zip(*runs, strict=True)]
    tab.close()
    return times
