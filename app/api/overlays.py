"""What a user lays over an atlas: a list of genes, a condition, or a column of numbers."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from cytolayout.evaluation.regions.overlay import Overlay
from cytolayout.layouts import Layout
from cytolayout.networks.algorithms.measures import MEASURES, Measures
from cytolayout.networks.columns import as_number, kind_of
from cytolayout.networks.name_lists import find_nodes
from cytolayout.networks.readers import read_table
from cytolayout.networks.readers.tables.node_table import join_node_table
from cytolayout.networks.values import Columns, Values
from cytolayout.runtime.arrays import Array
from cytolayout.runtime.errors import OptionError, did_you_mean, examples, log, quoted
from cytolayout.runtime.files import PathLike
from cytolayout.runtime.source import Source
from cytolayout.runtime.spelling import Mention

OWN_COLUMN = "overlay"


def chosen_overlay(layout: Layout, given: PathLike | Iterable[str] | Mapping[str, float]) -> tuple[Layout, Overlay]:
    """The overlay, and the layout with a column for its numbers if it had none."""
    if isinstance(given, Mapping) or (isinstance(given, pd.Series) and given.dtype.kind in "bif"):
        return _with_numbers(layout, _by_name(layout, dict(given)), str(getattr(given, "name", None) or OWN_COLUMN))
    if not isinstance(given, str | os.PathLike):
        return layout, _hits(layout, "".join(f"{name}\n" for name in given), "hits")
    text, network = os.fspath(given), layout.network
    columns = Columns(Measures(network), "node", layout.columns)
    is_column = text.casefold() in map(str.casefold, [*network.node_columns, *layout.columns])
    if os.path.isfile(text) and not is_column:
        column = _number_column(layout, Source.open(text))
        return _with_numbers(layout, *column) if column else (layout, _hits(layout, text, Path(text).stem))
    if is_column or text in MEASURES or ("\n" not in text and re.search(r"[<>=≤≥≠]|\w\(.+\)$", text)):
        return layout, _of_values(layout, columns[text])
    try:
        return layout, _hits(layout, text, "hits")
    except OptionError as error:  # it may have been meant as a column
        raise OptionError(f"{error}{did_you_mean(text, network.node_columns)}") from None


def _hits(layout: Layout, names: str, title: str) -> Overlay:
    return Overlay(title, find_nodes(names, layout.network, "overlay").mask(layout.network.node_count).astype(float))


def _of_values(layout: Layout, values: Values) -> Overlay:
    title = values.key.lstrip("$")
    if values.kind == "categories":
        cells = [cell for cell in dict.fromkeys(map(str, values.cells)) if cell != "None"]
        raise OptionError(
            f"{Mention('overlay')} needs numbers, and {quoted(title)} holds names of groups ({examples(cells, 3)}). "
            f"""Choose one with a condition: "{title} == '{next(iter(cells), "")}'"."""
        )
    known = values.numbers[layout.placed & ~np.isnan(values.numbers)]
    if not len(known):
        raise OptionError(f"{Mention('overlay')}: no node in the drawing has a value of {quoted(title)}.")
    if not np.isin(known, (0, 1)).all():
        return Overlay(title, values.numbers, values.key)
    if not known.any():
        log.warning(f"{Mention('overlay')}: %s holds for no node.", quoted(title))
    # A column that only marks its hits leaves the other nodes empty.
    return Overlay(title, np.nan_to_num(values.numbers) if known.all() else values.numbers)


def _with_numbers(layout: Layout, numbers: Array, name: str) -> tuple[Layout, Overlay]:
    while name in layout.network.node_columns or name in ("node", "x", "y", "region", "subregion", "module"):
        name = f"{OWN_COLUMN} {name}"
    layout = replace(layout, columns={**layout.columns, name: numbers})
    return layout, _of_values(layout, Values(name, numbers, "numbers"))


def _by_name(layout: Layout, given: Mapping[str, object]) -> Array:
    values = {str(name).strip(): as_number(value) for name, value in given.items()}
    numbers = np.full(layout.network.node_count, np.nan)
    for name, nodes in find_nodes("".join(f"{name}\n" for name in values), layout.network, "overlay").nodes.items():
        numbers[nodes] = values.get(name, np.nan)
    return numbers


def _number_column(layout: Layout, source: Source) -> tuple[Array, str] | None:
    """The numbers beside the names in a table, and their heading. A plain list has none."""
    table = read_table(source)
    rows = table.sample()[1:]
    if len(table.columns) < 2 or all(np.isnan(as_number(cell.replace(",", "."))) for row in rows for cell in row):
        return None
    joined = join_node_table(replace(layout.network, node_columns={}), table)
    found = {name: cells for name, cells in joined.node_columns.items() if kind_of(cells) in ("integer", "number")}
    if len(found) > 1:
        raise source.error(
            f"this table has several columns of numbers ({examples(found)}). Give it as {Mention('nodes')}, and "
            f"one of its columns, or a condition on them, as {Mention('overlay')}."
        )
    for name, cells in found.items():
        log.info("%s: laying the numbers in %s over the map. For hits, give a list of names alone.", source.name, name)
        return np.asarray(cells if cells.dtype != object else [as_number(cell) for cell in cells], float), name
    return None
