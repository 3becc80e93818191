"""A comparison as one self-contained page, with its data and figures beside it."""

from __future__ import annotations

import base64
import json
import math
import re
from dataclasses import asdict
from functools import partial
from importlib import resources
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ...drawing.figure.picture import save_figure
from ...drawing.page import PageTooLargeError, page_html
from ...layouts import Layout
from ...layouts.io.tables import write_table
from ...runtime.errors import counted, silenced
from ...runtime.files import PathLike, make_folder, write_json, write_text
from ...runtime.progress import progress_bar
from ..metrics.evaluate import FIGURES, SCORES, figure_text
from ..metrics.nearest_neighbours import MOST_NODES
from ..settings import COMBINATIONS, MEASURES
from ..study import statistics
from ..study.results import StudyResults, written_runs
from . import study_charts
from .thumbnails import coloured_alike, thumbnail
from .trace_chart import colours_of, sampled_trace_chart

FORMAT, VERSION = "cytolayout.comparison", 1

_COLUMNS = FIGURES | {
    "stability": ("Stability", "1 is the same each time"),
    "seconds": ("Seconds", "without compiling"),
}
_SCORE_CHARTS = {"map_score": "map-scores", "set_recall": "set-recall", "go_score": "scores"}
_FIGURE_FILES = (
    *(f"{name}.svg" for name in _SCORE_CHARTS.values()),
    "crowding.svg",
    "time.svg",
    "coverage.svg",
    "trace-[0-9]*-*.svg",
    "layouts-[0-9]*-*.html",
)


def write_report(comparison: StudyResults, folder: PathLike, alone: bool = False) -> Path:
    """Write ``index.html``, ``runs.tsv``, ``results.json``, each chart as SVG, and each network's interactive page."""
    folder, runs = make_folder(folder), comparison.runs
    _remove_earlier_figures(folder)
    write_table(written_runs(comparison), folder / "runs.tsv")
    write_json(folder / "results.json", _document(comparison))
    scores = statistics.scores_in(runs)
    wanted: dict[str, Any] = {_SCORE_CHARTS[name]: partial(study_charts.score_bars, score=name) for name in scores}
    wanted |= {
        "crowding": scores and partial(study_charts.score_against_crowding, score=scores[0]),
        "time": runs["seconds"].notna().any() and study_charts.time_against_size,
        "coverage": runs["nodes_annotated"].any() and study_charts.coverage,
    }
    charts = {name: _chart(draw(comparison), folder / f"{name}.svg") for name, draw in wanted.items() if draw}
    sections = []
    with progress_bar("Drawing", len(comparison.networks)) as bar:
        for number, name in enumerate(comparison.networks.index, 1):
            stem = f"{number}-{re.sub(r'[^A-Za-z0-9_-]+', '_', name)[:60]}"
            drawn = _drawings(comparison, name)
            page_name = None if alone else _interactive_page(drawn, name, folder / f"layouts-{stem}.html")
            sections.append(_section(comparison, name, drawn, folder / f"trace-{stem}.svg") | {"page": page_name})
            bar.update()
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined)
    environment.filters |= {"counted": counted, "figure": _figure, "p_value": _p_value, "stars": statistics.stars}
    template = environment.from_string((resources.files(__package__) / "page.html").read_text("utf-8"))
    page = template.render(
        comparison=comparison,
        columns={name: about for name, about in _COLUMNS.items() if runs[name].notna().any()},
        scores={name: SCORES[name] for name in scores},
        score_charts=_SCORE_CHARTS,
        advice=comparison.advice,
        most_nodes=MOST_NODES,
        alone=alone,
        charts=charts,
        sections=sections,
        tests={
            name: _records(table.query("networks > 0"))
            for name in scores
            if (table := comparison.tests_of(name))["p"].notna().any()
        },
        group_differences=_records(comparison.group_differences.dropna()),
        correlations=_correlation_rows(comparison),
        properties=statistics.PROPERTIES,
        method=comparison.method,
        measures=MEASURES,
        combinations=COMBINATIONS,
    )
    write_text(folder / "index.html", page)
    return folder / "index.html"


def _remove_earlier_figures(folder: Path) -> None:
    """Those of an earlier report would pass for this one's."""
    if (folder / "runs.tsv").exists():
        for pattern in _FIGURE_FILES:
            for path in folder.glob(pattern):
                path.unlink()


def _document(comparison: StudyResults) -> dict[str, Any]:
    tables = {name: getattr(comparison, name) for name in ("runs", "tests", "group_differences", "correlations")}
    tables |= {"summary": comparison.summary.reset_index(), "networks": comparison.networks.reset_index()}
    tables |= {f"{name}_tests": comparison.tests_of(name) for name in ("map_score", "set_recall")}
    about = {name: getattr(comparison, name) for name in ("answer", "cautions", "reference", "groups", "method")}
    about["advice"] = comparison.advice and asdict(comparison.advice)
    return {"format": FORMAT, "version": VERSION, **about, **{name: _records(table) for name, table in tables.items()}}


def _records(table: pd.DataFrame) -> list[dict[str, Any]]:
    return list(json.loads(table.to_json(orient="records", double_precision=15)))


def _drawings(comparison: StudyResults, name: str) -> dict[str, Layout]:
    """A network's layouts, the best first."""
    drawn = {run.algorithm: run.layout for run in comparison.results if run.network == name and run.layout is not None}
    return coloured_alike({title: drawn[title] for title in comparison.summary.index if title in drawn})


def _section(comparison: StudyResults, name: str, drawn: dict[str, Layout], chart_path: Path) -> dict[str, Any]:
    runs = comparison.runs[comparison.runs["network"] == name]
    results = [run for run in comparison.results if run.network == name]
    means = runs.groupby("algorithm", sort=False)[[*SCORES, "neighbourhood"]].mean()
    layouts = []
    for algorithm in means.sort_values(list(means.columns), ascending=False, kind="stable").index:
        own = runs[runs["algorithm"] == algorithm]
        finished = own[own["status"] == "ok"]
        layouts.append(
            {"name": algorithm, "finished": len(finished), "runs": len(own), "first": own.iloc[0]}
            | {"means": finished[list(_COLUMNS)].mean(), "errors": finished[list(_COLUMNS)].sem()}
            | {"intervals": {name: finished[[f"{name}_low", f"{name}_high"]].mean().tolist() for name in SCORES}}
            | {"p": finished["p_value"].max()}
            | {"picture": _data_url(thumbnail(drawn[algorithm]), "webp") if algorithm in drawn else None}
        )
    lines = {
        str(algorithm): (
            np.mean([r.outcome.trace for r in results if r.algorithm == algorithm and r.outcome.trace.size], axis=0),
            score,
        )
        for algorithm, score in means["go_score"].dropna().items()
    }
    chart = None
    if lines:
        figure = sampled_trace_chart(lines, int(runs["edges_scored"].max()), colours_of(means.index))
        chart = _chart(figure, chart_path)
    about = comparison.networks.loc[name]
    return {"name": name, "about": about, "scored": runs["edges_scored"].max(), "layouts": layouts, "chart": chart}


def _interactive_page(drawn: dict[str, Layout], name: str, path: Path) -> str | None:
    """Write the network's layouts as one page, and return the file's name. One too large for a page gets none."""
    if not drawn:
        return None
    try:
        with silenced():
            write_text(path, page_html(list(drawn.values()), list(drawn), name))
    except PageTooLargeError:
        return None
    return path.name


def _correlation_rows(comparison: StudyResults) -> dict[str, dict[tuple[str, str], dict[str, Any]]]:
    rows: dict[str, dict[tuple[str, str], dict[str, Any]]] = {}
    for row in _records(comparison.correlations):
        rows.setdefault(row["algorithm"], {})[row["figure"], row["property"]] = row
    return rows


def _chart(figure: Figure, path: Path) -> str:
    save_figure(figure, path)
    return _data_url(path.read_bytes(), "svg+xml")


def _figure(value: float | None, column: str = "") -> str:
    if value is None or math.isnan(value):
        return "–"
    if column == "seconds":
        return f"{value:.2g}" if 0.001 <= value < 10 else "< 0.001" if value < 10 else f"{value:,.0f}"
    return figure_text(column, value).replace("-", "−")


def _p_value(value: float | None) -> str:
    return "–" if value is None or math.isnan(value) else "< 0.0001" if value < 1e-4 else f"{value:.2g}"


def _data_url(content: bytes, kind: str) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"
