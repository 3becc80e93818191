"""Pajek's .net: vertices, then edges or arcs as pairs, as lists or as a matrix."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

from ....runtime.errors import quoted
from ....runtime.source import Source
from ...columns import as_number
from ...network import Network
from .builder import MAX_IMPLIED, Builder

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_SECTIONS = ("*vertices", "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")


def read_pajek(source: Source) -> Network:
    builder = Builder(source)
    section, first_mode, matrix_row, listed = "", 0, 0, 0
    for line, words in _lines(source):
        if words[0].startswith("*"):
            section, matrix_row = words[0].lower(), 0
            if section == "*network":
                builder.name = " ".join(words[1:])
            elif section == "*vertices" and builder.labels:
                source.warn(f"Only the first network was read; line {line} starts other data.")
                break
            elif section == "*vertices":
                first_mode = _declare_vertices(builder, words, line)
        elif section == "*vertices":
            listed += 1
            _describe_vertex(builder, words, line)
        elif section == "*matrix":
            matrix_row += 1
            for column, word in enumerate(words, first_mode + 1):
                if weight := _weight(source, word, line):
                    builder.add_edge(str(matrix_row), str(column), {"weight": weight}, line, not first_mode)
        elif section in _SECTIONS:
            _add_edges(builder, section, words, line)
    if not any(section in source.text.lower() for section in _SECTIONS[1:]) and 0 < listed < len(builder.labels):
        raise source.error(f"the file is cut short: it lists {listed:,} of {len(builder.labels):,} vertices.", line)
    if not builder.labels and "*vertices" not in source.text.lower():
        raise source.error("a Pajek file starts with '*Vertices N', and this has no such line.")
    return builder.build()


def _lines(source: Source) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(source.text.split("\n"), 1):
        if line.strip() and line.lstrip()[0] not in "%#":
            yield number, [bare or in_quotes for in_quotes, bare in _WORD.findall(line)]


def _declare_vertices(builder: Builder, words: list[str], line: int) -> int:
    """Add all vertices, named by their numbers. Returns the size of a two-mode network's first mode, or 0."""
    counts = [int(word) for word in words[1:3] if word.isdecimal() and len(word) < 19]
    if not counts:
        raise builder.source.error("'*Vertices' must be followed by their number.", line)
    if counts[0] > MAX_IMPLIED + builder.source.text.count("\n"):
        raise builder.source.error(f"over {MAX_IMPLIED:,} vertices are declared but not listed: past the limit.", line)
    first_mode = counts[1] if len(counts) > 1 else 0
    for number in range(1, counts[0] + 1):
        builder.add_node(str(number), None, {"guild": "A" if number <= first_mode else "B"} if first_mode else {})
    return first_mode


def _describe_vertex(builder: Builder, words: list[str], line: int) -> None:
    builder.labels[builder.number(words[0], line)] = words[1] if words[1:] and words[1] else words[0]
    if len(words) > 3 and all(math.isfinite(as_number(word)) for word in words[2:4]):
        builder.place(words[0], words[2], words[3], line)


def _add_edges(builder: Builder, section: str, words: list[str], line: int) -> None:
    directed = section.startswith("*arcs")
    if section.endswith("list"):
        for target in words[1:]:
            builder.add_edge(words[0], target, {}, line, directed)
        return
    if len(words) < 2:
        raise builder.source.error("an edge needs two vertex numbers. The file may be cut short.", line)
    has_weight = len(words) > 2 and not words[2].isalpha()
    values = {"weight": _weight(builder.source, words[2], line)} if has_weight else {}
    builder.add_edge(words[0], words[1], values, line, directed)


def _weight(source: Source, word: str, line: int) -> float:
    if math.isnan(weight := as_number(word)):
        raise source.error(f"{quoted(word)} is not a weight.", line)
    return weight
