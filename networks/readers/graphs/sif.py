"""Cytoscape's simple interaction format: ``source type target [target ...]``, or a node alone."""

from __future__ import annotations

import numpy as np

from ....runtime.errors import counted, quoted
from ....runtime.source import Source
from ...columns import object_array
from ...network import Network
from ..tables.cells import cleaned
from ..tables.column_kinds import is_interaction_type
from ..tables.delimited import sample_lines
from ..tables.heading_words import named_ends
from ..tables.numbers import is_number

_COMMON_TYPES = frozenset(
    {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with", "interacts-with"}
    | {"activates", "inhibits", "binds", "regulates", "controls-state-change-of", "in-complex-with"}
)


def looks_like_sif(source: Source) -> bool:
    """Whether the second field of every line is an interaction type, and only targets follow it."""
    rows = _first_rows(source)
    is_type = is_interaction_type if len(set(map(len, rows))) > 1 else lambda text: text.lower() in _COMMON_TYPES
    return bool(rows) and all(len(row) > 2 and is_type(row[1]) for row in rows) and not is_table(source)


def is_table(source: Source) -> bool:
    """Whether what seems SIF has a header, or attributes after the target, which SIF would take for more targets."""
    rows = _first_rows(source)
    if len(rows) > 1 and named_ends(rows[0]) == (0, 2) and all(row[1] != rows[0][1] for row in rows[1:]):
        return True
    ends, further = ({text for row in rows for text in row[part]} for part in (slice(0, 3, 2), slice(3, None)))
    if not further:
        return False
    if all(map(is_number, further)) and not all(map(is_number, ends)):
        return True
    is_regular = len(rows) > 2 and len(set(map(len, rows))) == 1
    return is_regular and not ends & further and (source.suffix != ".sif" or any(map(is_number, further)))


def _first_rows(source: Source) -> list[list[str]]:
    lines = sample_lines(source.utf8)
    tabs = any("\t" in line.strip() for line in lines)
    return [fields for line in lines if len(fields := _fields(line, tabs)) > 1]


def read_sif(source: Source) -> Network:
    """Read SIF. As in Cytoscape, one tab anywhere in the file makes tabs the only separator."""
    lines = source.text.split("\n")
    tabs = any("\t" in line.strip() for line in lines if line[:1] != "#")
    source.note(f"Fields are separated by {'tabs' if tabs else 'blanks'}.")
    index: dict[str, int] = {}
    sources, targets, types, comments = [], [], [], []
    for number, line in enumerate(lines, 1):
        if line[:1] == "#":
            comments.append(number)
        elif fields := _fields(line, tabs):
            if len(fields) == 2:
                raise source.error(
                    f"{quoted(line.strip())} has two fields. A SIF line is 'source type target', or one node "
                    "alone. If this is a plain edge list, rename it to .tsv.",
                    number,
                )
            origin = index.setdefault(fields[0], len(index))
            for name in fields[2:]:
                sources.append(origin)
                targets.append(index.setdefault(name, len(index)))
                types.append(fields[1])
    if comments:
        source.warn(f"Skipped {counted(len(comments), 'comment line')} (first: line {comments[0]}).")
    columns = {"interaction": object_array(types)}
    return Network(
        object_array(index), np.array(sources), np.array(targets), edge_columns=columns, end_headings=("", "")
    )


def _fields(line: str, tabs: bool) -> list[str]:
    return [text for field in line.split("\t" if tabs else None) if (text := cleaned(field))]
