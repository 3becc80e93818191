"""Cytoscape's simple interaction format: ``source type target [target ...]``, or a node alone."""

from __future__ import annotations

import numpy as np

from ....runtime.errors import counted, quoted
from ....runtime.source import Source
from ...columns import object_array
from ...network import Network
from ..tables.cells import cleaned
from ..tables.delimited import sample_lines

_COMMON_TYPES = frozenset(
    {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with", "interacts-with"}
    | {"activates", "inhibits", "binds", "regulates", "controls-state-change-of", "in-complex-with"}
)


def looks_like_sif(source: Source) -> bool:
    """Whether the second field of every line is a usual interaction type."""
    lines = sample_lines(source.utf8)
    tabs = any("\t" in line.strip() for line in lines)
    rows = [fields for line in lines if len(fields := _fields(line, tabs)) > 1]
    return bool(rows) and all(len(row) > 2 and row[1].lower() in _COMMON_TYPES for row in rows)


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
