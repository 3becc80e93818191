"""Lists of node names as users give them: between commas, or in a file with one on each line."""

from __future__ import annotations

import csv
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..runtime.arrays import Array
from ..runtime.errors import OptionError, counted, did_you_mean, log, quoted
from ..runtime.source import Source
from ..runtime.spelling import Mention
from .columns import kind_of
from .network import Network

_NAMED_IN_A_NOTICE = 20
_HINTS = 5  # each is a search through all names
_HEADING = re.compile(r"(gene|node|protein|hgnc)?[\W_]*(symbol|name|id)?s?|x", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Found:
    """The nodes that each name stands for, in the list's order, and the names that stand for none."""

    nodes: dict[str, list[int]]
    missing: list[str]

    def mask(self, count: int) -> Array:
        chosen = np.zeros(count, bool)
        chosen[[node for nodes in self.nodes.values() for node in nodes]] = True
        return chosen


def with_file_read(text: str, network: Network) -> str:
    """If the text names a file and no node, give that file's lines. Text with a line end is never taken for a file."""
    if "\n" in text or not os.path.isfile(os.path.expanduser(text)) or (network.names == text).any():
        return text
    return "\n".join(Source.open(text).text.splitlines()) + "\n"


def find_nodes(text: str, network: Network, option: str) -> Found:
    """Match a list or a file of names, and say which are not found. It is an error if none is."""
    index, listed = _Index(network), with_file_read(text, network)
    found = _matched(listed, index)
    if not found.nodes:
        if re.search(r"[/\\]|\.(txt|tsv|csv|list)$", listed) and "\n" not in listed:
            raise OptionError(f"{Mention(option)}: there is no file {listed}, and no node of that name.")
        fault = f"there is no node {_described(found.missing, index)}" if found.missing else "the list is empty."
        raise OptionError(f"{Mention(option)}: {fault}")
    if missing := found.missing:
        log.warning(
            f"{Mention(option)}: did not find %s: %s", counted(len(missing), "name"), _described(missing, index)
        )
    return found


def match_nodes(text: str, network: Network) -> Found:
    """Match names and labels, without regard to case, and then any column of other names. No file is opened."""
    return _matched(text, _Index(network))


def _matched(text: str, index: _Index) -> Found:
    nodes, missing = {}, []
    for number, name in enumerate(dict.fromkeys(_names(text, index))):
        if found := index.find(name):
            nodes[name] = found
        elif number or "\n" not in text or not _HEADING.fullmatch(name):
            missing.append(name)
    return Found(nodes, missing)


def _names(text: str, index: _Index) -> Iterator[str]:
    """A name may hold a comma or a blank, so a piece is only cut up if it is no name as it stands."""
    for line in filter(None, map(str.strip, text.splitlines())):
        if index.find(line):
            yield line
        elif not line.startswith("#"):
            first_cell = line.split("\t")[0].strip()[:10_000] if "\t" in line else line
            cells = [first_cell] if index.find(first_cell) else _cells(first_cell)
            for cell in filter(None, map(str.strip, cells)):
                words = cell.replace(";", " ").split()
                yield from words if not index.find(cell) and any(map(index.find, words)) else [cell]


def _cells(line: str) -> list[str]:
    try:
        return next(csv.reader([line], skipinitialspace=True), [])
    except csv.Error:
        return line.split(",")


def _described(missing: list[str], index: _Index) -> str:
    listed = ", ".join(map(quoted, missing[:_NAMED_IN_A_NOTICE])) + ", ..." * (len(missing) > _NAMED_IN_A_NOTICE)
    hints = (did_you_mean(name, index.near(name)) for name in missing[:_HINTS])
    return f"{listed}." + "".join(dict.fromkeys(hints))


class _Index:
    def __init__(self, network: Network) -> None:
        own = [network.names, *([] if network.labels is None else [network.labels])]
        others = [column for column in network.node_columns.values() if _holds_names(column)]
        self._tables = [_table(own), _table(others)]

    def find(self, name: str) -> list[int]:
        for table in self._tables:
            if entries := table.get(name.casefold()):
                exact = [node for spelling, node in entries if spelling == name]
                return list(dict.fromkeys(exact or [node for _, node in entries]))
        return []

    def near(self, name: str) -> list[str]:
        """Among very many names, only those that begin or end alike are worth comparing."""
        name = name.casefold()
        return [
            entries[0][0]
            for table in self._tables
            for key, entries in table.items()
            if len(table) < 20_000 or key[:3] == name[:3] or key[-3:] == name[-3:]
        ][:50_000]


def _holds_names(column: Array) -> bool:
    given = [cell for cell in column if cell is not None] if kind_of(column) == "text" else []
    return len(set(given)) > 0.8 * len(given)


def _table(columns: Iterable[Array]) -> dict[str, list[tuple[str, int]]]:
    table: dict[str, list[tuple[str, int]]] = {}
    for column in columns:
        for node, name in enumerate(column.tolist()):
            if name is not None:
                table.setdefault(name.casefold(), []).append((name, node))
    return table
