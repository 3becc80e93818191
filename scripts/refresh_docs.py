"""Remake the parts of the docs that come from the product: the options page and the pictures."""

from __future__ import annotations

import re
import shlex
import tempfile
from contextlib import chdir
from dataclasses import replace
from pathlib import Path

from PIL import Image

import cytolayout
from cytolayout.cli import main
from cytolayout.drawing.figure.picture import save_figure
from cytolayout.drawing.settings import FigureSettings
from cytolayout.evaluation.regions.settings import AtlasSettings
from cytolayout.evaluation.report.trace_chart import trace_chart
from cytolayout.evaluation.settings import ExplainSettings, RunSettings, ScoreSettings, TuneSettings
from cytolayout.layouts import all_strategies
from cytolayout.layouts.hive.options import DiffOptions, HiveOptions, PanelOptions
from cytolayout.networks.selection import Selection
from cytolayout.runtime.options import options_of
from cytolayout.scene.style.options import Style

DOCS = Path(__file__).resolve().parents[1] / "docs"


def options_page() -> str:
    sections = [
        ("Style", "For every layout. [Figures](figures.md) explains them.", options_of(Style)),
        ("Choosing a part", "Wherever a network is read.", options_of(Selection)),
        *((f"`{own.name}`", own.summary, own.own_options) for own in all_strategies() if own.own_options),
    ]
    for title, declaration in (("`panel`", PanelOptions), ("`diff`", DiffOptions)):
        own = options_of(declaration)[len(options_of(HiveOptions)) :]
        sections.append((title, "Those of `hive`, and:", own))
    sections.append(("Pictures", "For `layout` and `cytolayout.save`.", options_of(FigureSettings)))
    sections.append(("The GO score", "For `evaluate` and `compare`.", options_of(ScoreSettings)))
    sections.append(("Running a study", "For `compare` and `tune`.", options_of(RunSettings)))
    sections.append(("`tune`", "Those of a study, and:", options_of(TuneSettings)))
    sections.append(("`atlas`", "Those of the GO score that choose annotations, and:", options_of(AtlasSettings)))
    sections.append(("`explain`", "Those of the GO score that choose annotations, and:", options_of(ExplainSettings)))
    lines = [
        "# Options",
        "",
        "In Python, `--node-size 50` is `node_size=50`. `scripts/refresh_docs.py` makes this page from the options'",
        "declarations.",
    ]
    for title, summary, options in sections:
        lines += ["", f"## {title}", "", summary, "", "| Flag | Default | Allowed | Meaning |", "|---|---|---|---|"]
        for option in options:
            cells = (f"`{option.flag}`", "" if option.default is None else option.default, option.allowed, option.help)
            lines.append("| " + " | ".join(str(cell).replace("|", "\\|") for cell in cells) + " |")
    return "\n".join(lines) + "\n"


def draw_figures(folder: Path, page_name: str) -> None:
    """Run the commands of a page that write the pictures which it shows."""
    page = (DOCS / page_name).read_text("utf-8").replace("\\\n", " ")
    for *words, name in map(shlex.split, re.findall(r"^cytolayout (.*\.png)$", page, re.MULTILINE)):
        if f"pictures/{name}" in page:
            with tempfile.TemporaryDirectory() as scratch, chdir(scratch):  # for the command's other outputs
                main([*words, str(folder / name), "--dpi", "200"], standalone_mode=False)


def draw_pictures(folder: Path) -> None:
    draw_figures(folder, "figures.md")
    draw_figures(folder, "atlas.md")
    cytolayout.save(cytolayout.layout("human-ppi-core"), folder / "multilevel.png", dpi=160)
    cytolayout.save(cytolayout.layout("human-ppi-core", "mll-c"), folder / "mll-c.png", dpi=120)
    regulation = cytolayout.read("human-regulation")
    hive = cytolayout.layout(regulation, "hive", edge_colour="interaction")
    cytolayout.save(hive, folder / "hive.png", dpi=250, width="120mm")
    panel = cytolayout.panel(
        "human-ppi-core", rows="degree,clustering", columns="degree,betweenness,closeness", highlight="TP53,EGFR"
    )
    cytolayout.save(panel, folder / "hive-panel.png", dpi=110)
    without = regulation.subnetwork(regulation.names != "PARK7")
    difference = cytolayout.diff(regulation, replace(without, name="without PARK7"), relative_margin=0.15)
    cytolayout.save(difference.layout, folder / "hive-diff.png", dpi=120)
    for algorithm, dpi in (("ziggurat", 150), ("polar", 130), ("bipartite", 100), ("matrix", 100)):
        plot = cytolayout.layout("human-lipid-binding", algorithm, guild_names="Proteins,Phospholipids")
        cytolayout.save(plot, folder / f"{algorithm}.png", dpi=dpi)
    cytolayout.save(cytolayout.overview(cytolayout.layout("human-ppi")), folder / "overview.png", dpi=130)
    traces = {
        name: [cytolayout.evaluate(cytolayout.layout("human-ppi", name), obo="go-2019", annotations="human-2019").trace]
        for name in ("multilevel", "mll-c")
    }
    save_figure(trace_chart(traces), folder / "trace.png", dpi=130)
    for path in folder.glob("*.png"):  # a palette makes them a third of the size
        if (picture := Image.open(path)).mode != "P":
            picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=3).save(path, optimize=True)


if __name__ == "__main__":
    (DOCS / "options.md").write_text(options_page(), encoding="utf-8")
    draw_pictures(DOCS / "pictures")
