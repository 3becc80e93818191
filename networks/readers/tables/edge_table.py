"""Tables with one edge per row."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ....runtime.arrays import Array
from ....runtime.errors import counted, quoted
from ....runtime.spelling import Mention
from ...factorize import factorize
from ...network import Network
from ..settings import ReadSettings
from .cells import Cells
from .choice import Choice, choose_reading
from .cytoscape_edges import with_ends_from_names
from .headers import with_titles_and_header
from .heading_words import are_twins, named_ends
from .table import Table

_MANY_NUMBERS = 4  # columns


@dataclass(frozen=True, eq=False)
class Plan:
    """A table below its header, with the columns of the two ends and those of the attributes."""

    table: Table
    ends: tuple[int, int]
    attributes: list[int]
    notice: str
    is_rewritten: bool  # so that its cells are no longer the file's

    @property
    def end_headings(self) -> tuple[str, str]:
        header = self.table.header
        return (self.table.names[self.ends[0]], self.table.names[self.ends[1]]) if header else ("", "")

    def named(self, columns: dict[int, Array]) -> dict[str, Array]:
        """With no headings, text between the ends is the interaction, and a lone one of numbers the weight."""
        names = self.table.names
        if self.table.header is None:
            if self.ends == (0, 2) and len(self.table.columns) < 5 and columns[1].dtype == object:
                names[1] = "interaction"
            last = len(names) - 1
            if last == 2 + (names[1] == "interaction") and last in columns and columns[last].dtype.kind in "if":
                names[last] = "weight"
        return {names[number]: column for number, column in columns.items()}


def read_edge_table(table: Table, settings: ReadSettings) -> Network:
    """Find the header and the two ends; every other column becomes an edge attribute."""
    plan = plan_edge_table(table, settings)
    if plan is None or not len(plan.table):
        table.source.warn("The file has no rows of data, so the network is empty.")
        return Network.from_edges([])
    table, (source, target) = plan.table, plan.ends
    if plan.notice:
        table.source.warn(plan.notice)
    if table.columns[source][-1].lower().rstrip(":") in ("total", "sum") and not table.columns[target][-1]:
        table.source.warn(f"Skipped the row of totals on line {table.lines[-1]}.")
        table = table.take(slice(-1))
    attributes = plan.named({number: table.typed(number) for number in plan.attributes})
    counts = [column for column in attributes.values() if column.dtype.kind in "if"]
    is_guess = settings.format is None and settings.source is None and not named_ends(table.names)
    is_guess = is_guess and table.header is not None and not are_twins(*plan.end_headings, table.names)
    if is_guess and len(counts) > _MANY_NUMBERS and np.mean([(c == 0).mean() for c in counts]) > 0.2:
        table.source.warn(f"Read as one edge for each row. If it is a matrix, give {Mention('format', 'matrix')}.")
    network = network_from_ends(table, table.columns[source], table.columns[target], attributes)
    return replace(network, end_headings=plan.end_headings)


def plan_edge_table(table: Table, settings: ReadSettings) -> Plan | None:
    """Decide what the columns are; ``None`` if there are none."""
    table = with_titles_and_header(table, settings.expects_header)
    rebuilt = None if settings.names_ends else with_ends_from_names(table)
    table = rebuilt or table
    if len(table.columns) < 2 and not len(table):
        return None
    if len(table.columns) < 2:
        raise table.source.error(
            f"found one column only ({quoted(table.columns[0][0])}). An edge list has two names on each line, "
            "separated by a tab, comma, semicolon or blank.",
            table.lines[0],
        )
    choice, names = Choice((0, 1)) if rebuilt else choose_reading(table, settings), table.names
    source, target = choice.ends
    if choice.stand_ins:
        table = _filled_in(table, choice.ends, choice.stand_ins)
    table.source.note(f"Edges run from {quoted(names[source])} to {quoted(names[target])}.")
    # R and pandas save their row numbers in a first column without a heading.
    start = int(table.header is not None and not table.header[0])
    attributes = [number for number in range(start, len(names)) if number not in choice.ends]
    return Plan(table, choice.ends, attributes, choice.notice, bool(rebuilt or choice.stand_ins))


def _filled_in(table: Table, ends: tuple[int, int], stand_ins: tuple[int, int]) -> Table:
    columns = list(table.columns)
    for end, stand_in in zip(ends, stand_ins, strict=True):
        own = columns[end]
        is_empty = own.equals("") | own.equals("-") | own.equals("NA")
        columns[end] = Cells.of(np.where(is_empty, columns[stand_in].as_text(), own.as_text()))
    return replace(table, columns=columns)


def network_from_ends(table: Table, sources: Cells, targets: Cells, attributes: dict[str, Array]) -> Network:
    """Number the nodes in order of appearance. A row with one end is a node without an edge."""
    text_codes, texts = factorize(np.concatenate([sources.texts, targets.texts]))
    ends = np.column_stack([text_codes[sources.codes], text_codes[len(sources.texts) + targets.codes]])
    present = np.asarray(texts != "")[ends]
    numbers, order = factorize(ends.ravel() if present.all() else ends[present])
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
