"""Graphviz's DOT, and jhive's dialect of it: ``#`` comments anywhere, and almost any character in a bare name."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ....runtime.errors import InputError, quoted
from ....runtime.source import Source
from ...network import Network
from .builder import MAX_DEPTH, MAX_IMPLIED, Builder, too_deep
from .values import guess_types

_TOKEN = re.compile(
    r"""(?P<skip> \s+ | (?://|\#).* | /\*[\s\S]*?(?:\*/|\Z) )
      | (?P<quoted> "(?:[^"\\]++|\\[\s\S])*+" )
      | (?P<mark> -> | -- | [{}\[\];,=] | \+(?=\s*") )
      | (?P<html> < )
      | (?P<bare> (?:(?!->|--|//|/\*)[^\s{}\[\];,=\#"])+ )
      | (?P<stray> " )""",
    re.VERBOSE,
)
_ESCAPE = re.compile(r'\\(["\\\n])')
_COMPASS = re.compile(r":(?:\w+:)?(?:[ns][ew]?|[ewc_])$")
_Values = dict[str, str]


class _Token(NamedTuple):
    kind: str  # "bare", "quoted", "end", or the mark itself
    text: str
    line: int


def read_dot(source: Source) -> Network:
    return _Parser(source).graph()


def _tokens(source: Source) -> Iterator[_Token]:
    text, place, line = source.text, 0, 1
    while found := _TOKEN.match(text, place):
        kind, word, stop = found.lastgroup, found.group(), found.end()
        if kind == "html":
            stop = _end_of_html(source, place, line)
            yield _Token("quoted", text[place + 1 : stop - 1], line)
        elif kind == "quoted":
            yield _Token(kind, _ESCAPE.sub(lambda escape: escape[1].strip("\n"), word[1:-1]), line)
        elif kind == "stray":
            raise source.error('a quote (") opens here and is never closed. The file may be cut short.', line)
        elif kind != "skip":
            yield _Token(word if kind == "mark" else "bare", word, line)
        line += text.count("\n", place, stop)
        place = stop
    while True:
        yield _Token("end", "", line)


def _end_of_html(source: Source, start: int, line: int) -> int:
    depth = 0
    for bracket in re.compile("[<>]").finditer(source.text, start):
        depth += 1 if bracket.group() == "<" else -1
        if not depth:
            return bracket.end()
    raise source.error("a '<' opens here and is never closed.", line)


class _Parser:
    def __init__(self, source: Source) -> None:
        self.source, self.builder = source, Builder(source)
        self._stream = _tokens(source)
        self.token = next(self._stream)
        self._strict_edges: dict[tuple[str, ...], _Values] | None = None
        self._implied = 0
        # Only record shapes and HTML labels have named ports. Elsewhere a colon is part of a name, as in GO:0001.
        self._has_ports = bool(re.search(r'(?i)shape\s*=\s*"?m?record|\bport\s*=\s*"', source.text))

    def graph(self) -> Network:
        builder = self.builder
        if self._keyword("strict"):
            self._strict_edges = {}
        builder.directed = self._keyword("digraph")
        if not builder.directed and not self._keyword("graph"):
            raise self._unexpected("'graph' or 'digraph'")
        builder.name = "" if self.token.kind == "{" else self._text()
        self._block({}, {}, 1)
        self._take(";")
        if self.token.kind != "end":
            raise self._unexpected("the end of the file, after its one graph")
        for key, values in zip(builder.index, builder.node_records, strict=True):
            if "," in values.get("pos", ""):  # a lone number is an attribute, as in jhive's files
                x, _, rest = values.pop("pos").rstrip("!").partition(",")
                builder.place(key, x, rest.partition(",")[0])
        guess_types(builder.node_records)
        guess_types(builder.edge_records)
        return builder.build()

    def _block(self, node_defaults: _Values, edge_defaults: _Values, depth: int) -> list[str]:
        """Read ``{ ... }`` and return the nodes that it mentions."""
        if depth > MAX_DEPTH:
            raise too_deep(self.source, self.token.line)
        self._expect("{")
        defaults = {"node": dict(node_defaults), "edge": dict(edge_defaults), "graph": {}}
        mentioned: list[str] = []
        while not self._take("}"):
            owner = next((word for word in defaults if self._keyword(word)), None)
            if owner:
                defaults[owner] |= self._attributes()
            elif not self._take(";"):
                mentioned += self._statement(defaults["node"], defaults["edge"], depth)
        return list(dict.fromkeys(mentioned))

    def _statement(self, node_defaults: _Values, edge_defaults: _Values, depth: int) -> list[str]:
        line, groups = self.token.line, []
        while True:
            if self._keyword("subgraph") or self.token.kind == "{":
                if self.token.kind != "{":
                    self._text()
                groups.append(self._block(node_defaults, edge_defaults, depth + 1))
            else:
                names = [self._node_name()]
                if not groups and self._take("="):  # an attribute of the graph
                    self._text()
                    return []
                while self._take(","):
                    names.append(self._node_name())
                for name in names:
                    if name not in self.builder.index:
                        self.builder.add_node(name, None, dict(node_defaults))
                groups.append(names)
            if not (self._take("->") or self._take("--")):
                break
        values = self._attributes()
        if len(groups) == 1:
            for name in groups[0] if values else ():
                self.builder.node_records[self.builder.index[name]].update(values)
        for sources, targets in pairwise(groups):
            self._join(sources, targets, edge_defaults | values, line)
        return [name for group in groups for name in group]

    def _join(self, sources: list[str], targets: list[str], values: _Values, line: int) -> None:
        self._implied += max(0, len(sources) * len(targets) - len(sources) - len(targets))
        if self._implied > MAX_IMPLIED:
            raise self.source.error(f"edges between groups come to over {MAX_IMPLIED:,}: past the limit.", line)
        for source in sources:
            for target in targets:
                own = dict(values)
                if self._strict_edges is not None:
                    pair = (source, target) if self.builder.directed else tuple(sorted((source, target)))
                    if (first := self._strict_edges.setdefault(pair, own)) is not own:
                        first.update(own)
                        continue
                self.builder.add_edge(source, target, own, line)

    def _node_name(self) -> str:
        is_bare, name = self.token.kind == "bare", self._text()
        if is_bare and name.endswith(":") and self.token.kind == "quoted":
            self._text()
            name = name[:-1]
        elif is_bare:
            name = (name.partition(":")[0] if self._has_ports else _COMPASS.sub("", name)) or name
        while self.token.kind == "bare" and self.token.text.startswith(":"):  # a port
            if self._text().endswith(":"):
                self._text()
        return name

    def _attributes(self) -> _Values:
        values: _Values = {}
        while self._take("["):
            while not self._take("]"):
                name = self._text()
                if self._take("="):
                    values[name] = self._text()
                elif values:  # jhive allows commas in a bare value
                    values[next(reversed(values))] += f",{name}"
                else:
                    raise self._unexpected("'='")
                while self._take(",") or self._take(";"):
                    pass
        return values

    def _text(self) -> str:
        if self.token.kind not in ("bare", "quoted"):
            raise self._unexpected("a name")
        pieces = [self._advance().text]
        while self._take("+"):
            pieces.append(self._advance().text)
        return "".join(pieces)

    def _keyword(self, word: str) -> bool:
        return self.token.kind == "bare" and self.token.text.lower() == word and bool(self._advance())

    def _take(self, kind: str) -> bool:
        return self.token.kind == kind and bool(self._advance())

    def _expect(self, kind: str) -> None:
        if not self._take(kind):
            raise self._unexpected(repr(kind))

    def _advance(self) -> _Token:
        token, self.token = self.token, next(self._stream)
        return token

    def _unexpected(self, wanted: str) -> InputError:
        if self.token.kind == "end":
            return self.source.error("the file is cut short: a closing bracket is missing.", self.token.line)
        return self.source.error(f"expected {wanted}, but found {quoted(self.token.text)}.", self.token.line)
