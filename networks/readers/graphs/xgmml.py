"""XGMML, as Cytoscape 2 and 3 write it."""

from __future__ import annotations

from typing import Any

from ....runtime.source import Source
from ...network import Network
from .builder import Builder
from .cytoscape_json import without_bookkeeping
from .values import declared_value
from .xml_tree import Element, stream_elements


def read_xgmml(source: Source) -> Network:
    builder = Builder(source)

    def value(att: Element, name: str) -> Any:
        if att.get("type") == "list":
            return [value(item, name) for item in att.find_all("att")]
        text = att.get("value")
        kind = att.get("cy:type") or att.get("type")
        return None if text is None else declared_value(source, name, text, kind, att.line)

    def values(owner: Element) -> dict[str, Any]:
        named = ((att.get("name"), att) for att in owner.find_all("att"))
        return without_bookkeeping({name: value(att, name) for name, att in named if name})

    def node(node: Element) -> None:
        if node.get("id") is None and node.get("xlink:href"):
            return  # a group's reference to a member that is defined elsewhere
        found = values(node)
        key = node.get("id") or node.get("label")
        builder.add_node(key, found.pop("name", None) or node.get("label"), found, node.line)
        for graphics in node.find_all("graphics"):
            builder.place(key, graphics.get("x"), graphics.get("y"), graphics.line)

    def edge(edge: Element) -> None:
        if edge.get("source") is None and edge.get("xlink:href"):
            return
        found = values(edge)
        if edge.get("weight"):
            found.setdefault("weight", declared_value(source, "weight", edge.attributes["weight"], "real", edge.line))
        directed = {"1": True, "0": False}.get(edge.get("cy:directed") or "")
        builder.add_edge(edge.get("source"), edge.get("target"), found, edge.line, directed)

    def graph(graph: Element) -> None:
        builder.directed, builder.name = graph.get("directed") in ("1", "true"), graph.get("label") or ""

    stream_elements(source, {"node": node, "edge": edge, "graph": graph})
    return builder.build()
