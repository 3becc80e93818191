"""GraphML, as networkx, igraph, Gephi, Cytoscape and yEd write it."""

from __future__ import annotations

import re
from typing import Any

from ....runtime.source import Source
from ...columns import as_number
from ...network import Network
from .builder import Builder
from .values import declared_value
from .xml_tree import Element, stream_elements

_MADE_UP_ID = re.compile(r"(?:n|v|node_?)?\d+(?:::n\d+)*")


def read_graphml(source: Source) -> Network:
    reader = _Reader(source)
    handlers = {"key": reader.key, "node": reader.node, "edge": reader.edge, "graph": reader.graph}
    stream_elements(source, {**handlers, "hyperedge": reader.hyperedge})
    return reader.network()


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source, self.builder = source, Builder(source)
        self.keys: dict[str | None, Element] = {}
        self.defaults: list[tuple[str, str, Any]] = []

    def key(self, key: Element) -> None:
        self.keys[key.get("id")] = key
        for default in key.find_all("default"):
            if not default.children and default.text.strip():
                self.defaults.append((key.get("for") or "all", *self._value(key.get("id"), default)))

    def node(self, node: Element) -> None:
        values = self._values(node)
        drawn_label = next((label.text.strip() for label in node.descendants("NodeLabel")), None)  # yEd
        if drawn_label:
            values.setdefault("label", drawn_label)
        self.builder.add_node(node.get("id"), None, values, node.line)
        for box in node.descendants("Geometry"):  # yEd gives the top left corner
            x, y, width, height = (as_number(box.get(name) or 0) for name in ("x", "y", "width", "height"))
            self.builder.place(node.get("id"), x + width / 2, y + height / 2, box.line)
        if all(isinstance(values.get(axis), float | int) for axis in "xy"):
            self.builder.place(node.get("id"), values.pop("x"), values.pop("y"), node.line)

    def edge(self, edge: Element) -> None:
        directed = {"true": True, "false": False}.get(edge.get("directed") or "")
        self.builder.add_edge(edge.get("source"), edge.get("target"), self._values(edge), edge.line, directed)

    def graph(self, graph: Element) -> None:
        """The outermost graph ends last, so it has the last word."""
        self.builder.directed = graph.get("edgedefault") == "directed"
        self.builder.name = str(self._values(graph).get("name") or "")

    def hyperedge(self, hyperedge: Element) -> None:
        raise self.source.error("a hyperedge joins more than two nodes, which a network cannot hold.", hyperedge.line)

    def network(self) -> Network:
        builder = self.builder
        for owner, name, value in self.defaults:
            for kind, records in (("node", builder.node_records), ("edge", builder.edge_records)):
                for record in records if owner in (kind, "all") else ():
                    record.setdefault(name, value)
        if all(map(_MADE_UP_ID.fullmatch, builder.labels)):
            self._name_nodes_by_attribute()
        for label, record in zip(builder.labels, builder.node_records, strict=True):
            if record.get("name") == label:
                del record["name"]
        return builder.build()

    def _name_nodes_by_attribute(self) -> None:
        """Ids such as n0 mean nothing to the user, whose names are then in an attribute."""
        records = self.builder.node_records
        for attribute in ("name", "label", "Label"):
            if any(record.get(attribute) for record in records):
                self.source.note(f"Nodes are named by their attribute {attribute!r}.")
                pairs = zip(records, self.builder.labels, strict=True)
                self.builder.labels = [str(record.pop(attribute, None) or key) for record, key in pairs]
                return

    def _values(self, owner: Element) -> dict[str, Any]:
        return dict(self._value(data.get("key"), data) for data in owner.find_all("data") if not data.children)

    def _value(self, key_id: str | None, holder: Element) -> tuple[str, Any]:
        key = self.keys.get(key_id) or Element("key", {}, holder.line)
        name = key.get("attr.name") or str(key_id)
        kind = "list" if key.get("attr.list") else key.get("attr.type")
        return name, declared_value(self.source, name, holder.text, kind, holder.line)
