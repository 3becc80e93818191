"""GML, as yEd, Cytoscape, igraph and networkx write it."""

from __future__ import annotations

import html
import re
from dataclasses import dataclass, field
from typing import Any

from ....runtime.errors import quoted
from ....runtime.source import Source
from ...network import Network
from .builder import MAX_DEPTH, Builder, too_deep

_TOKEN = re.compile(r'\s+|#.*|(?P<token>"[^"]*"|[\[\]]|[^\s\[\]"]+|")')
_REFERENCE = re.compile(r"&#?\w{1,10};")


@dataclass
class _Block:
    """The pairs between two brackets. A key may repeat."""

    line: int
    pairs: list[tuple[str, Any]] = field(default_factory=list)

    def blocks(self, key: str) -> list[_Block]:
        return [value for name, value in self.pairs if name == key and isinstance(value, _Block)]

    def values(self) -> dict[str, Any]:
        """The plain values. Those of a repeated key make a list."""
        gathered: dict[str, list[Any]] = {}
        for name, value in self.pairs:
            if not isinstance(value, _Block):
                gathered.setdefault(name, []).append(value)
        return {
            name: items[0] if len(items) == 1 else [item for item in items if item != "_networkx_list_start"]
            for name, items in gathered.items()
        }


def read_gml(source: Source) -> Network:
    graphs = _parse(source).blocks("graph")
    if len(graphs) != 1:
        raise source.error(f"a GML file must hold one 'graph [ ... ]', and this has {len(graphs)}.")
    builder, about = Builder(source), graphs[0].values()
    builder.directed, builder.name = about.get("directed") == 1, str(about.get("name") or about.get("label") or "")
    for node in graphs[0].blocks("node"):
        values = node.values()
        key = _single(values.pop("id", None))
        builder.add_node(key, values.pop("label", None) or values.pop("name", None), values, node.line)
        for graphics in node.blocks("graphics"):
            builder.place(key, graphics.values().get("x"), graphics.values().get("y"), graphics.line)
    for edge in graphs[0].blocks("edge"):
        values = edge.values()
        builder.add_edge(_single(values.pop("source", None)), _single(values.pop("target", None)), values, edge.line)
    return builder.build()


def _single(value: Any) -> Any:
    return None if isinstance(value, list) else value


def _parse(source: Source) -> _Block:
    stack, key, line = [_Block(1)], None, 1
    for found in _TOKEN.finditer(source.text):
        token = found["token"]
        if token == '"':
            raise source.error('a quote (") opens here and is never closed. The file may be cut short.', line)
        if token and key is None:
            if token == "]" and len(stack) > 1:
                stack.pop()
            elif token[0].isalpha() or token[0] == "_":
                key = token
            else:
                raise source.error(f"expected a key, such as 'node' or 'id', but found {quoted(token)}.", line)
        elif token and key is not None:
            if token == "]":
                raise source.error(f"{quoted(key)} has no value.", line)
            value = _Block(line) if token == "[" else _value(token)
            stack[-1].pairs.append((key, value))
            key = None
            if isinstance(value, _Block):
                stack.append(value)
            if len(stack) > MAX_DEPTH + 1:
                raise too_deep(source, line)
        line += found.group().count("\n")
    if len(stack) > 1 or key:
        raise source.error(f"the file is cut short: the '[' of line {stack[-1].line} is never closed.", line)
    return stack[0]


def _value(token: str) -> Any:
    if token[0] == '"':
        return _REFERENCE.sub(lambda reference: html.unescape(reference.group()), token[1:-1])
    for number in (int, float):
        try:
            return number(token)
        except ValueError:
            continue
    return token
