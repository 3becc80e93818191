"""Tables with one edge per row."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ....runtime.arrays import Array
from ....runtime.errors import counted, quoted
from ....runtime.spelling import Mention
from ...network import Network
from ..settings import ReadSettings
from .cells import Cells
from .headers import named_ends, with_titles_and_header
from .numbers import is_number
from .table import Table, choose_ends

_MANY_NUMBERS = 4  # columns


@dataclass(frozen=True, eq=False)
class Plan:
    """A table below its header, with the columns of the two ends and those of the attributes."""

    table: Table
    ends: tuple[int, int]
    attributes: list[int]

    @property
    def end_headings(self) -> tuple[str, str]:
        header = self.table.header
        return (self.table.names[self.ends[0]], self.table.names[self.ends[1]]) if header else ("", "")

    def named(self, columns: dict[int, Array]) -> dict[str, Array]:
        """A lone third column of numbers, with no heading, is the weight."""
        if self.table.header is None and list(columns) == [2] and columns[2].dtype.kind in "if":
            return {"weight": columns[2]}
        return {self.table.names[number]: column for number, column in columns.items()}


def read_edge_table(table: Table, settings: ReadSettings) -> Network:
    """Find the header and the two ends; every other column becomes an edge attribute."""
    plan = plan_edge_table(table, settings)
    if plan is None or not len(plan.table):
        table.source.warn("The file has no rows of data, so the network is empty.")
        return Network.from_edges([])
    table, (source, target) = plan.table, plan.ends
    if table.columns[source][-1].lower().rstrip(":") in ("total", "sum") and not table.columns[target][-1]:
        table.source.warn(f"Skipped the row of totals on line {table.lines[-1]}.")
        table = table.take(slice(-1))
    attributes = plan.named({number: table.typed(number) for number in plan.attributes})
    counts = [column for column in attributes.values() if column.dtype.kind in "if"]
    is_guess = settings.format is None and settings.source is None and not named_ends(table.names)
    if is_guess and table.header and len(counts) > _MANY_NUMBERS and np.mean([(c == 0).mean() for c in counts]) > 0.2:
        table.source.warn(
            f"Read as edges between the first two columns. If it is a matrix, give {Mention('format', 'matrix')}."
        )
    network = network_from_ends(table, table.columns[source], table.columns[target], attributes)
    return replace(network, end_headings=plan.end_headings)


def plan_edge_table(table: Table, settings: ReadSettings) -> Plan | None:
    """Decide what the columns are; ``None`` if there are none."""
    table = with_titles_and_header(table, settings.expects_header)
    if len(table.columns) < 2 and not len(table):
        return None
    if len(table.columns) < 2:
        raise table.source.error(
            f"found one column only ({quoted(table.columns[0][0])}). An edge list has two names on each line, "
            "separated by a tab, comma, semicolon or blank.",
            table.lines[0],
        )
    ends, names = _end_columns(table, settings), table.names
    table.source.note(f"Edges run from {quoted(names[ends[0]])} to {quoted(names[ends[1]])}.")
    for end in ends:
        first_cells = table.columns[end].texts[:20]
        if all(map(is_number, first_cells)) and any(re.search(r"[.,]\d*[1-9]", text) for text in first_cells):
            table.source.warn(
                f"The names in {quoted(names[end])} look like measurements. "
                f"See {Mention('source')} and {Mention('target')}."
            )
    return Plan(table, ends, [n for n in range(len(names)) if n not in ends and not _is_row_number(table, n)])


def network_from_ends(table: Table, sources: Cells, targets: Cells, attributes: dict[str, Array]) -> Network:
    """Number the nodes in order of appearance. A row with one end is a node without an edge."""
    text_codes, texts = pd.factorize(np.concatenate([sources.texts, targets.texts]))
    ends = np.column_stack([text_codes[sources.codes], text_codes[len(sources.texts) + targets.codes]])
    present = np.asarray(texts != "")[ends]
    numbers, order = pd.factorize(ends.ravel() if present.all() else ends[present])
    if present.all():
        ends = numbers.reshape(-1, 2)
    else:
        ends[present] = numbers
        complete = present.all(axis=1)
        table.source.warn(
            f"{counted(int((~complete).sum()), 'row')} without both ends (first: line "
            f"{table.lines[~complete][0]}) gave no edge; a name in such a row is kept as a node."
        )
        ends = ends[complete]
        attributes = {name: column[complete] for name, column in attributes.items()}
    return Network(texts[order], ends[:, 0], ends[:, 1], edge_columns=attributes)


def _end_columns(table: Table, settings: ReadSettings) -> tuple[int, int]:
    guess = named_ends(table.header) if table.header else None
    usable = [number for number in range(len(table.columns)) if not _is_row_number(table, number)]
    return choose_ends(table.names, settings, [*(guess or _ends_beside_aliases(table) or ()), *usable])


def _is_row_number(table: Table, number: int) -> bool:
    """Whether this is the unnamed first column in which R and pandas save their row numbers."""
    return number == 0 and table.header is not None and not table.header[0] and len(table.columns) > 2


def _ends_beside_aliases(table: Table) -> tuple[int, int] | None:
    """Recognise ``id, name, id, name``, where the second column only repeats the first."""
    if len(table.columns) < 4:
        return None
    first, first_alias, second, second_alias = table.columns[:4]

    def repeats(column: Cells, alias: Cells) -> bool:
        pairs = len(pd.unique(column.codes.astype(np.int64) * len(alias.texts) + alias.codes))
        return pairs <= 1.05 * min(len(column.texts), len(alias.texts))

    if repeats(first, first_alias) and repeats(second, second_alias) and set(first.texts) & set(second.texts):
        return 0, 2
    return None
