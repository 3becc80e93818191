"""Cytoscape's export of an edge table, in which only an edge's name tells its ends: ``A (pp) B``."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace

from ....runtime.errors import quoted
from ...columns import object_array
from .cells import Cells
from .heading_words import named_ends
from .table import Table, simplified

Split = tuple[str, str, str]

# A type is in brackets between blanks, and may hold one more pair of brackets.
_TYPE = re.compile(r"(?<=\S )\(((?:[^()]|\([^()]*\))*+)\)(?= \S)")
_BOOKKEEPING = ("suid", "selected", "name", "sharedname", "sharedinteraction")


def with_ends_from_names(table: Table) -> Table | None:
    """The table with the columns ``source``, ``target`` and ``interaction``, if one of its columns names edges."""
    number = column_of_edge_names(table)
    if number is None:
        return None
    words = [simplified(name) for name in table.names]
    types = next(
        (table.columns[words.index(word)] for word in ("interaction", "sharedinteraction") if word in words), None
    )
    if words[number] == "name" and "sharedname" in words:
        names, shared = (table.columns[n].as_text() for n in (number, words.index("sharedname")))
        filled = Cells.of(object_array(name or other for name, other in zip(names, shared, strict=True)))
        table = replace(table, columns=[filled if n == number else own for n, own in enumerate(table.columns)])
    sources, found, targets = (
        Cells.of(object_array(part)) for part in zip(*_splits(table, number, types), strict=True)
    )
    table.source.note(f"The ends of the edges come from their names in {quoted(table.names[number])}.")
    others = [n for n, word in enumerate(words) if n != number and word not in (*_BOOKKEEPING, "interaction")]
    columns = [sources, targets, found if types is None else types, *(table.columns[n] for n in others)]
    header = ["source", "target", "interaction", *(table.names[n] for n in others)]
    return Table(table.source, columns, table.lines, header, table.delimiter)


def is_edge_name(text: str) -> bool:
    return bool(_TYPE.search(text))


def column_of_edge_names(table: Table) -> int | None:
    """A species may have brackets too, as in 'Bombus (Psithyrus) rupestris', so the table must give no other ends."""
    words, rows = [simplified(name) for name in table.names], table.sample()
    found = []
    for number in range(len(words) if rows else 0):
        texts = [row[number] for row in rows if row[number]]
        if texts and sum(map(is_edge_name, texts)) > 0.9 * len(texts):
            found.append(number)
    for word in ("name", "sharedname"):
        if word in words and words.index(word) in found:
            named = named_ends(table.names)
            ends_are_given = named and all(row[end] in row[words.index(word)] for row in rows for end in named)
            return None if ends_are_given else words.index(word)
    if len(found) != 1 or named_ends(table.header or ()) or all(" = " in row[found[0]] for row in rows):
        return None  # with " = ", it is one of Cytoscape 2's files of attributes
    splits = [_possible_splits(row[found[0]])[0] for row in rows if is_edge_name(row[found[0]])]
    is_lower_case = all(kind[:1].islower() for _, kind, _ in splits)
    sources, kinds, targets = map(set, zip(*splits, strict=True))
    return found[0] if is_lower_case and (len(words) == 1 or sources & targets or kinds <= {"pp", "pd"}) else None


def _possible_splits(name: str) -> list[Split]:
    return [(name[: found.start() - 1], found[1], name[found.end() + 1 :]) for found in _TYPE.finditer(name)]


def _splits(table: Table, number: int, types: Cells | None) -> list[Split]:
    """Where a node's name has brackets too, the row's type decides; then the names and types in the plain rows."""
    choices = []
    for row, name in enumerate(table.columns[number].as_text()):
        splits = _possible_splits(name) if name else [("", "", "")]
        if not splits:
            raise table.source.error(f"{quoted(name)} is not an edge's name like 'A (pp) B'.", table.lines[row])
        choices.append([split for split in splits if types is not None and split[1] == types[row]] or splits)
    nodes = {end for splits in choices if len(splits) == 1 for end in splits[0][::2]}
    plain_kinds = {splits[0][1] for splits in choices if len(splits) == 1}
    kinds = Counter(kind for splits in choices for kind in {split[1] for split in splits})

    def support(split: Split) -> tuple[int, int]:
        return (split[1] in plain_kinds) + (split[0] in nodes) + (split[2] in nodes), kinds[split[1]]

    for row, splits in enumerate(choices):
        splits.sort(key=support, reverse=True)
        if len(splits) > 1 and support(splits[0]) == support(splits[1]):
            raise table.source.error(
                f"the edge {quoted(table.columns[number][row])} may start at {quoted(splits[0][0])} or at "
                f"{quoted(splits[1][0])}. Save the session, or export the network as CX2, and give that.",
                table.lines[row],
            )
    return [splits[0] for splits in choices]
