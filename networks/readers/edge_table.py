"""Tables with one edge per row."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..columns import Array
from ..errors import counted, quoted
from ..network import Network
from ..settings import ReadSettings
from .cells import Cells
from .headers import named_ends, with_titles_and_header
from .table import Table, choose_ends


def read_edge_table(table: Table, settings: ReadSettings) -> Network:
    """Find the header and the two ends; every other column becomes an edge attribute."""
    table = with_titles_and_header(table, settings.expects_header)
    if not table.columns or (len(table.columns) < 2 and not len(table)):
        table.source.warn("The file has no rows, so the network is empty.")
        return Network.from_edges([])
    if len(table.columns) < 2:
        raise table.source.error(
            f"found one column only ({quoted(table.columns[0][0])}). An edge list has two names on each line, "
            "separated by a tab, comma, semicolon or blank.",
            table.lines[0],
        )
    source, target = _end_columns(table, settings)
    if not len(table):
        table.source.warn("The file has a header but no rows, so the network is empty.")
    names = table.names
    table.source.note(f"Edges run from {quoted(names[source])} to {quoted(names[target])}.")
    others = [number for number in range(len(names)) if number not in (source, target)]
    attributes = {names[number]: table.typed(number) for number in others if not _is_row_number(table, number)}
    if table.header is None and others == [2] and attributes[names[2]].dtype.kind in "if":
        attributes = {"weight": attributes[names[2]]}
    return network_from_ends(table, table.columns[source], table.columns[target], attributes)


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
