"""How results look in a notebook: drawings as the interactive page, and the rest as short tables."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np

from cytolayout.drawing.page import PageTooLargeError, page_html
from cytolayout.layouts import Layout

from .cli.shared.printing import cell_text, figure_rows, summary_rows

if TYPE_CHECKING:
    import pandas

    from cytolayout.evaluation.metrics.evaluate import Evaluation
    from cytolayout.evaluation.study.results import StudyResults
    from cytolayout.evaluation.study.tuning import Tuning
    from cytolayout.layouts.hive.differential import Difference
    from cytolayout.networks.algorithms.kcore import KCore

_MOST_ROWS = 10
_KCORE_TITLES = {
    "guilds": "Guilds",
    "max_k": "Maximum k",
    "mean_kradius": "Mean k-radius",
    "mean_kdegree": "Mean k-degree",
    "nodf": "Nestedness (NODF)",
    "outsiders": "Outside the giant component",
}


def notebook_html(result: object) -> str:
    """Results are told by their classes' names, so that showing one imports none of the others."""
    return next(_DISPLAYS[kind.__name__] for kind in type(result).__mro__ if kind.__name__ in _DISPLAYS)(result)


def _page(layout: Layout) -> str:
    """The frame keeps the page's scripts and style apart from the notebook's."""
    try:
        page = page_html([layout])
    except PageTooLargeError as error:
        return f"<p>{escape(str(error))}</p>"
    return (
        f'<iframe srcdoc="{escape(page)}" sandbox="allow-scripts allow-downloads" title="Network plot" '
        'style="box-sizing: border-box; width: 100%; height: 620px; border: 1px solid #8884"></iframe>'
    )


def _page_and_table(layout: Layout, table: pandas.DataFrame) -> str:
    return _page(layout) + (_table(list(table.columns), table.to_numpy(object).tolist()) if len(table) else "")


def _evaluation(result: Evaluation) -> str:
    return _table(["Figure", "Value", "How to read it"], figure_rows(result))


def _kcore(result: KCore) -> str:
    figures = [(_KCORE_TITLES[name], value) for name, value in result.summary().items() if value is not None]
    columns = {"node": result.network.node_labels, **result.columns}
    order = np.lexsort((-result.kdegree, -result.kshell))
    return _table([], figures) + _first_rows(columns, order, "nodes, by k-shell and k-degree", ".to_frame()")


def _tuning(result: Tuning) -> str:
    """The first row of the trials is the defaults."""
    trials = result.trials.reset_index(drop=True)
    order = trials[result.aim].sort_values(ascending=False, kind="stable").index.to_numpy()
    labels = ["defaults", *map(str, range(1, len(trials)))]
    columns = {"trial": labels, **{str(name): trials[name].tolist() for name in trials if name != "trial"}}
    return _paragraph(result.answer) + _first_rows(columns, order, "trials, best first", ".trials")


def _comparison(result: StudyResults) -> str:
    notes = [result.answer, str(result.advice or ""), *result.cautions]
    return _table(*summary_rows(result)) + "".join(_paragraph(note) for note in notes if note)


def _difference(result: Difference) -> str:
    count = len(next(iter(result.changes.values()), ()))
    return _page(result.layout) + _first_rows(result.changes, np.arange(count), "changes", ".changes")


def _first_rows(columns: Mapping[str, Any], order: Any, what: str, where: str) -> str:
    rows = zip(*(np.asarray(cells, object)[order[:_MOST_ROWS]] for cells in columns.values()), strict=True)
    more = _paragraph(f"{_MOST_ROWS} of {len(order):,} {what}. {where} has them all.")
    return _table(list(columns), rows) + more * (len(order) > _MOST_ROWS)


def _table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def row(tag: str, cells: Sequence[object]) -> str:
        texts = ("" if _is_missing(cell) else escape(cell_text(cell)) for cell in cells)
        return "<tr>" + "".join(f'<{tag} style="text-align: left">{text}</{tag}>' for text in texts) + "</tr>"

    head = f"<thead>{row('th', headings)}</thead>" if headings else ""
    return f'<table class="{_PLAIN}">{head}<tbody>{"".join(row("td", cells) for cells in rows)}</tbody></table>'


def _is_missing(cell: object) -> bool:
    return cell is None or (isinstance(cell, float) and math.isnan(cell))


def _paragraph(text: str) -> str:
    return f'<p class="{_PLAIN}" style="white-space: pre-wrap">{escape(text)}</p>'


_PLAIN = "tex2jax_ignore mathjax_ignore"  # or Jupyter would set a name between dollar signs as a formula
_DISPLAYS: dict[str, Callable[[Any], str]] = {
    "Layout": _page,
    "Atlas": lambda result: _page_and_table(result.layout, result.summary),
    "Explanation": lambda result: _page_and_table(result.layout, result.table.drop(columns="members")),
    "Conditions": lambda result: _page(result.figure),
    "Difference": _difference,
    "Evaluation": _evaluation,
    "KCore": _kcore,
    "StudyResults": _comparison,
    "Tuning": _tuning,
}
