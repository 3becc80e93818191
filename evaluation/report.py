"""A comparison as one self-contained page, with its data and figures beside it."""

from __future__ import annotations

import base64
import math
import re
from importlib import resources
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from ..drawing.figure import figure_bytes, layout_figure, save_figure
from ..drawing.settings import FigureSettings
from ..layouts.strategy import version
from ..layouts.tables import write_table
from ..networks.files import PathLike, make_folder, write_text
from .chart import trace_chart
from .comparison import Comparison, Run
from .evaluation import FIGURES
from .score import Trace


def write_report(comparison: Comparison, folder: PathLike) -> Path:
    """Write ``index.html``, ``runs.tsv`` and each network's chart as SVG."""
    folder, runs = make_folder(folder), comparison.runs
    write_table({str(name): runs[name].to_numpy() for name in runs}, folder / "runs.tsv")
    sections = [
        _section(name, [run for run in comparison.results if run.network == name], runs, folder, number)
        for number, name in enumerate(runs["network"].unique(), 1)
    ]
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined)
    template = environment.from_string((resources.files(__package__) / "report.html").read_text("utf-8"))
    page = template.render(
        summary=comparison.summary,
        scored=runs["go_score"].notna().any(),
        figures=FIGURES,
        sections=sections,
        seeds=sorted(set(runs["seed"])),
        settings=comparison.results[0].evaluation.settings,
        version=version(),
    )
    write_text(folder / "index.html", page)
    return folder / "index.html"


def _section(name: str, results: list[Run], runs: pd.DataFrame, folder: Path, number: int) -> dict[str, Any]:
    algorithms = runs[runs["network"] == name].groupby("algorithm", sort=False)
    thumbnail = FigureSettings(size=6, title="")
    section = {
        "name": name,
        "counts": results[0].evaluation,
        "rows": {algorithm: [_mean_and_error(rows[figure]) for figure in FIGURES] for algorithm, rows in algorithms},
        "pictures": {
            run.algorithm: _data_url(figure_bytes(layout_figure(run.layout, thumbnail), "png", 170), "png")
            for run in results
            if run.layout is not None
        },
        "chart": None,
    }
    if math.isfinite(results[0].evaluation.go_score):
        traces: dict[str, list[Trace]] = {}
        for run in results:
            traces.setdefault(run.algorithm, []).append(run.evaluation.trace)
        stem: str = re.sub(r"[^A-Za-z0-9_-]+", "_", name)[:60]
        path = folder / f"trace-{number}-{stem}.svg"
        save_figure(trace_chart(traces), path)
        section["chart"] = _data_url(path.read_bytes(), "svg+xml")
    return section


def _mean_and_error(values: pd.Series[float]) -> str:
    if math.isnan(values.mean()):
        return "–"
    return f"{values.mean():.3f}" + (f" ± {values.std() / math.sqrt(values.count()):.3f}" if len(values) > 1 else "")


def _data_url(content: bytes, kind: str) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"
