"""Cytoscape's JSON formats: CX, CX2 and Cytoscape.js."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from ....runtime.source import Source
from ...network import Network
from .builder import Builder
from .json_text import expecting
from .values import declared_value

# Cytoscape's own state, which says nothing about the network. Nor do the columns behind our style.
_BOOKKEEPING = ("SUID", "selected", "shared name", "shared_name", "shared interaction", "shared_interaction")
OUR_PREFIX = "cytolayout_"
LOOK_COLUMN = f"{OUR_PREFIX}look"

Aspects = dict[str, list[Any]]


def without_bookkeeping(values: dict[str, Any]) -> dict[str, Any]:
    return {
        name: value for name, value in values.items() if name not in _BOOKKEEPING and not name.startswith(OUR_PREFIX)
    }


def read_cytoscape_json(source: Source, document: Any) -> Network:
    """Tell the three formats apart by their shape."""
    builder = Builder(source)
    is_list = isinstance(document, list) and all(isinstance(item, dict) for item in document)
    if is_list and document and "CXVersion" in document[0]:
        format_name, fill = "CX2", _fill_from_cx2
    elif is_list and any("nodes" in item or "metaData" in item for item in document):
        format_name, fill = "CX", _fill_from_cx
    elif (is_list and document) or (isinstance(document, dict) and {"elements", "nodes"} & document.keys()):
        format_name, fill = "Cytoscape.js JSON", _fill_from_cyjs
    else:
        raise source.error("this JSON is none of CX, CX2, Cytoscape.js or a layout saved by cytolayout.")
    source.note(f"Read as {format_name}.")
    with expecting(source, format_name):
        fill(builder, document)
        return builder.build()


def _aspects(builder: Builder, document: list[dict[str, Any]]) -> Aspects:
    """An aspect may come in several fragments."""
    aspects: Aspects = defaultdict(list)
    for fragment in document:
        for name, items in fragment.items():
            aspects[name] += items if isinstance(items, list) else []
    for status in aspects["status"]:
        if status.get("success") is False:
            raise builder.source.error(f"the program that wrote it failed: {status.get('error')}")
    return aspects


def _fill_from_cx2(builder: Builder, document: list[dict[str, Any]]) -> None:
    aspects = _aspects(builder, document)

    def value_reader(kind: str) -> Any:
        declared = {n: d for part in aspects["attributeDeclarations"] for n, d in part.get(kind, {}).items()}
        defaults = {name: details["v"] for name, details in declared.items() if "v" in details}
        full_names = {details["a"]: name for name, details in declared.items() if "a" in details}
        return lambda item: without_bookkeeping(
            defaults | {full_names.get(key, key): value for key, value in (item.get("v") or {}).items()}
        )

    node_values, edge_values = value_reader("nodes"), value_reader("edges")
    for node in aspects["nodes"]:
        values = node_values(node)
        builder.add_node(node["id"], values.pop("name", None), values)
        builder.place(node["id"], node.get("x"), node.get("y"))
    for edge in aspects["edges"]:
        builder.add_edge(edge["s"], edge["t"], edge_values(edge))
    for about in aspects["networkAttributes"]:
        _describe(builder, about)


def _fill_from_cx(builder: Builder, document: list[dict[str, Any]]) -> None:
    aspects = _aspects(builder, document)

    def typed(name: str, value: Any, kind: str) -> Any:
        if isinstance(value, list):
            return [typed(name, item, kind.removeprefix("list_of_")) for item in value]
        return declared_value(builder.source, name, value, kind, None) if isinstance(value, str) else value

    def by_owner(aspect: str) -> dict[Any, dict[str, Any]]:
        found: dict[Any, dict[str, Any]] = defaultdict(dict)
        for item in aspects[aspect]:
            for owner in item["po"] if isinstance(item.get("po"), list) else [item.get("po")]:
                found[owner][item["n"]] = typed(item["n"], item.get("v"), item.get("d", "string"))
        return found

    node_values, edge_values = by_owner("nodeAttributes"), by_owner("edgeAttributes")
    for node in aspects["nodes"]:
        values = without_bookkeeping(node_values[node["@id"]]) | ({"represents": node["r"]} if "r" in node else {})
        builder.add_node(node["@id"], values.pop("name", None) or node.get("n"), values)
    for edge in aspects["edges"]:
        values = without_bookkeeping(edge_values[edge["@id"]]) | ({"interaction": edge["i"]} if "i" in edge else {})
        builder.add_edge(edge["s"], edge["t"], values)
    for position in aspects["cartesianLayout"]:
        builder.place(position["node"], position["x"], position["y"])
    _describe(builder, by_owner("networkAttributes")[None])


def _fill_from_cyjs(builder: Builder, document: Any) -> None:
    elements = document
    if isinstance(document, dict):
        elements = document.get("elements", document)
        _describe(builder, dict(document.get("data") or {}) | {k: document[k] for k in ("directed",) if k in document})
    if isinstance(elements, dict):
        nodes, edges = elements.get("nodes", []), elements.get("edges", [])
    else:
        edges = [item for item in elements if {"source", "target"} <= item["data"].keys()]
        nodes = [item for item in elements if not {"source", "target"} <= item["data"].keys()]
    for node in nodes:
        values = without_bookkeeping(node["data"])
        key = str(values.pop("id"))
        label = values.pop("name", None) or node["data"].get("shared_name") or values.pop("label", None)
        builder.add_node(key, label, values)
        position = node.get("position") or {}
        builder.place(key, position.get("x"), position.get("y"))
    for edge in edges:
        values = without_bookkeeping(edge["data"])
        values.pop("id", None)
        builder.add_edge(str(values.pop("source")), str(values.pop("target")), values)


def _describe(builder: Builder, about: dict[str, Any]) -> None:
    """These formats have no direction of their own. networkx and cytolayout record it as an attribute."""
    builder.name, builder.directed = str(about.get("name") or ""), about.get("directed") is True
