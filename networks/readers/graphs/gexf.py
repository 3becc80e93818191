"""GEXF, Gephi's format, versions 1.1 to 1.3."""

from __future__ import annotations

from typing import Any

from ....runtime.source import Source
from ...network import Network
from .builder import Builder
from .values import declared_value
from .xml_tree import Element, stream_elements

_IS_DIRECTED = {"directed": True, "undirected": False, "mutual": False}


def read_gexf(source: Source) -> Network:
    builder = Builder(source)
    declared: dict[str | None, dict[str | None, Element]] = {"node": {}, "edge": {}}

    def attributes(group: Element) -> None:
        declared.setdefault(group.get("class"), {}).update({item.get("id"): item for item in group.children})

    def values(owner: Element) -> dict[str, Any]:
        known = declared[owner.tag]
        texts = {key: default.text for key, item in known.items() for default in item.find_all("default")}
        texts |= {item.get("for") or item.get("id"): item.get("value") or "" for item in owner.descendants("attvalue")}
        found = {}
        for key, text in texts.items():
            declaration = known.get(key) or Element("attribute", {}, owner.line)
            name = declaration.get("title") or str(key)
            found[name] = declared_value(source, name, text, declaration.get("type"), owner.line)
        return found

    def node(node: Element) -> None:
        builder.add_node(node.get("id"), node.get("label"), values(node), node.line)
        for position in node.find_all("position"):
            builder.place(node.get("id"), position.get("x"), position.get("y"), position.line)

    def edge(edge: Element) -> None:
        own = {
            name: declared_value(source, name, edge.attributes[name], kind, edge.line)
            for name, kind in (("weight", "double"), ("label", "string"), ("kind", "string"))
            if edge.get(name)
        }
        directed = _IS_DIRECTED.get(edge.get("type") or "")
        builder.add_edge(edge.get("source"), edge.get("target"), own | values(edge), edge.line, directed)

    def graph(graph: Element) -> None:
        builder.directed, builder.name = graph.get("defaultedgetype") == "directed", graph.get("name") or ""
        if graph.get("mode") == "dynamic":
            source.warn("The network changes over time; all its nodes and edges were read as one picture.")

    stream_elements(source, {"attributes": attributes, "node": node, "edge": edge, "graph": graph})
    return builder.build()
