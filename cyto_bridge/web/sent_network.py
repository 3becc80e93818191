"""The network that Cytoscape Web sends, and the room that its style gives each node."""

from __future__ import annotations

import json
import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...networks import Network
from ...networks.columns import as_number
from ...networks.readers.graphs.cytoscape_json import OUR_PREFIX, read_cytoscape_json
from ...networks.weights import guess_weight_column
from ...runtime.arrays import Array
from ...runtime.errors import InputError
from ...runtime.source import Source
from ..model.network_model import LABEL_COLUMN, NODE_COLUMN
from ..model.node_room import NodeLook

# Its one cell lists the computed columns, so that the next run replaces them and spares the user's.
OURS_COLUMN = f"{OUR_PREFIX}columns"

_SIDES = {"left": -1, "right": 1, "top": -1j, "bottom": 1j}
_NUMBERS = {
    "width": "NODE_WIDTH",
    "height": "NODE_HEIGHT",
    "border": "NODE_BORDER_WIDTH",
    "font_size": "NODE_LABEL_FONT_SIZE",
    "label_width": "NODE_LABEL_MAX_WIDTH",
}

Aspects = dict[str, list[Any]]


@dataclass(frozen=True, eq=False)
class Sent:
    """A network without the columns of earlier runs, and the CX2's aspects, with its nodes in the same order."""

    network: Network
    aspects: Aspects
    declared: dict[str, dict[str, Any]]  # each node column's declaration
    our_columns: list[str]

    def ids(self, kind: str) -> list[int]:
        return [item["id"] for item in self.aspects.get(kind, ())]

    @property
    def is_our_drawing(self) -> bool:
        return LABEL_COLUMN in self.declared

    @property
    def is_hierarchy(self) -> bool:
        return any(name.startswith("HCX::") for about in self.aspects.get("networkAttributes", ()) for name in about)

    def cell(self, node: dict[str, Any], column: str) -> Any:
        about = self.declared.get(column, {})
        return (node.get("v") or {}).get(about.get("a", column), about.get("v"))

    def _first(self, aspect: str) -> dict[str, Any]:
        return next(iter(self.aspects.get(aspect, [])), {})

    def rooms(self) -> Array:
        """The room that each node takes with its label, by the style's defaults, mappings and bypasses."""
        try:
            style = self._first("visualProperties")
            editor = self._first("visualEditorProperties").get("properties", {})
            bypasses = {bypass["id"]: bypass.get("v", {}) for bypass in self.aspects.get("nodeBypasses", ())}
            looks = (self._properties(node, style) | bypasses.get(node["id"], {}) for node in self.aspects["nodes"])
            return np.array([_node_look(look, editor.get("nodeSizeLocked") is True).room for look in looks])
        except (AttributeError, KeyError, TypeError, ValueError):
            raise InputError("The network is not valid CX2: its style or a bypass has the wrong form.") from None

    def _properties(self, node: dict[str, Any], style: dict[str, Any]) -> dict[str, Any]:
        values = dict(style.get("default", {}).get("node", {}))
        for name in (*_NUMBERS.values(), "NODE_LABEL", "NODE_LABEL_POSITION"):
            if mapping := style.get("nodeMapping", {}).get(name):
                value = _mapped(mapping, self.cell(node, mapping["definition"]["attribute"]))
                values |= {} if value is None else {name: value}
        return values


def read_sent(body: bytes, original: bool = False) -> Sent:
    """With ``original``, a drawing that shows nodes twice gives the network that it was drawn from."""
    document = json.loads(body)["data"]
    sent = _parsed(document)
    if not original or NODE_COLUMN not in sent.declared:
        return sent
    first: dict[Any, int] = {}
    nodes, edges = sent.aspects["nodes"], sent.aspects.get("edges", [])
    numbers = {node["id"]: sent.cell(node, NODE_COLUMN) for node in nodes}
    same = {key: first.setdefault(n, key) if isinstance(n, int) else key for key, n in numbers.items()}
    joined = {
        "nodes": [node for node in nodes if same[node["id"]] == node["id"]],
        "edges": [{**edge, "s": same[edge["s"]], "t": same[edge["t"]]} for edge in edges],
    }
    return _parsed([document[0], *({name: items} for name, items in (sent.aspects | joined).items())])


def _parsed(document: list[dict[str, Any]]) -> Sent:
    network = read_cytoscape_json(Source("The network", b"", quiet=True), document)
    if not network.node_count:
        raise InputError("The network has no nodes.")
    aspects: Aspects = {}
    for fragment in document[1:]:
        for name, items in fragment.items():
            aspects.setdefault(name, []).extend(items if isinstance(items, list) else ())
    if not all(type(item.get("id")) is int for kind in ("nodes", "edges") for item in aspects.get(kind, ())):
        raise InputError("The network is not valid CX2: each node and edge needs a whole number as its id.")
    marks = (str((node.get("v") or {}).get(OURS_COLUMN) or "") for node in aspects["nodes"])
    ours = next(filter(None, marks), "").split(";")
    declarations = aspects.get("attributeDeclarations", ())
    declared = {name: about for entry in declarations for name, about in entry.get("nodes", {}).items()}
    theirs = {name: column for name, column in network.node_columns.items() if name not in ours}
    network = replace(network, node_columns=theirs, weight_column=guess_weight_column(network), end_headings=("", ""))
    return Sent(network, aspects, declared, [name for name in ours if name in declared])


def _mapped(mapping: dict[str, Any], cell: Any) -> Any:
    """What a mapping gives for a cell, if anything."""
    entries = mapping["definition"].get("map", ())
    if cell is None or mapping["type"] == "PASSTHROUGH":
        return cell
    if mapping["type"] == "DISCRETE":
        return next((entry["vp"] for entry in entries if entry["v"] == cell), None)
    stops = [(e[end], e[f"{end}VPValue"]) for e in entries for end in ("min", "max") if e.get(end) is not None]
    return float(np.interp(as_number(cell), *np.array(stops, np.float64).T)) if stops else None


def _node_look(properties: dict[str, Any], is_size_locked: bool) -> NodeLook:
    numbers = {name: as_number(properties.get(spelling)) for name, spelling in _NUMBERS.items()}
    given: dict[str, Any] = {name: abs(value) for name, value in numbers.items() if math.isfinite(value)}
    place = properties.get("NODE_LABEL_POSITION") or {}
    on_node, on_label = (
        sum((_SIDES.get(place.get(f"{axis}_{part}", ""), 0) for axis in ("HORIZONTAL", "VERTICAL")), 0j)
        for part in ("ANCHOR", "ALIGN")
    )
    offset = complex(float(place.get("MARGIN_X", 0)), float(place.get("MARGIN_Y", 0)))
    label = str(properties.get("NODE_LABEL") or "")
    look = NodeLook(label=label, node_anchor=on_node, label_anchor=on_label, label_offset=offset, **given)
    return replace(look, width=look.height) if is_size_locked else look
