"""The actions by which a result reaches Cytoscape Web."""

from __future__ import annotations

import copy
from typing import Any

import numpy as np

from ...layouts import Layout
from ...networks.columns import cells_of
from ...runtime.arrays import Array
from ...scene.colours import PAPER, blended, hex_colours
from ..files.cx2 import cx2_document
from ..model.column_types import cx2_type
from ..model.fit_to_view import centred_on, with_all_placed
from ..model.network_model import computed_columns
from .sent_network import OURS_COLUMN, Aspects, Sent

_FARTHEST = 1e12  # pixels; a node beyond this says nothing about where the view is
_FILL = "NODE_BACKGROUND_COLOR"
_TINT = 0.55  # the user's labels must still be legible on a module's colour

Action = dict[str, Any]


def add_drawing(layout: Layout) -> Action:
    document = cx2_document(layout)
    if ours := list(computed_columns(layout)):
        aspects = {name: items for fragment in document for name, items in fragment.items()}
        _mark_as_ours(aspects, ours)
    return {"action": "addNetworks", "data": [document]}


def update_network(sent: Sent, xy: Array | None, columns: dict[str, dict[str, Array]], fills: Array | None) -> Action:
    """The whole network again, with new positions, new columns of ``nodes`` or ``edges``, and a colour for each node.

    Web takes this at once, and lists the new columns. It would store its whole view once for each node that
    ``updateLayouts`` moved, and show none of the columns of ``updateTables``.
    """
    aspects = copy.deepcopy({name: items for name, items in sent.aspects.items() if name not in ("metaData", "status")})
    declarations = aspects.setdefault("attributeDeclarations", [{}])[0]
    for kind, own in columns.items():
        declarations.setdefault(kind, {}).update({name: {"d": cx2_type(column)} for name, column in own.items()})
        items = aspects.get(kind, [])
        for item, row in zip(items, _rows(len(items), own), strict=True):
            item["v"] = {name: cell for name, cell in (item.get("v") or {}).items() if name not in own} | row
    if computed := list(columns.get("nodes", ())):
        _mark_as_ours(aspects, [*computed, *sent.our_columns])
        if fills is not None:
            _map_colours(aspects, computed[0], columns["nodes"][computed[0]], fills, sent.our_columns)
    if xy is not None:
        for node, (x, y) in zip(aspects["nodes"], xy.tolist(), strict=True):
            node.update(x=x, y=y)
    document = [
        {"CXVersion": "2.0", "hasFragments": False},
        {"metaData": [{"name": name, "elementCount": len(items)} for name, items in aspects.items()]},
        *({name: items} for name, items in aspects.items()),
        {"status": [{"error": "", "success": True}]},
    ]
    return {"action": "updateNetwork", "data": document}


def update_layouts(sent: Sent, xy: Array) -> Action:
    points = zip(sent.ids("nodes"), xy.tolist(), strict=True)
    return {"action": "updateLayouts", "data": [{"id": key, "x": x, "y": y} for key, (x, y) in points]}


def update_table(sent: Sent, kind: str, columns: dict[str, Array]) -> list[Action]:
    if not columns:
        return []
    ids = sent.ids(f"{kind}s")
    rows = _rows(len(ids), columns)
    declared = [{"id": name, "type": cx2_type(column)} for name, column in columns.items()]
    if kind == "node":
        declared.append({"id": OURS_COLUMN, "type": "string"})
        rows[0][OURS_COLUMN] = ";".join(sorted({*columns, *sent.our_columns}))
    data = {"id": kind, "columns": declared, "rows": dict(zip(map(str, ids), rows, strict=True))}
    return [{"action": "updateTables", "data": data}]


def positions_on_screen(sent: Sent, layout: Layout) -> Array:
    """Web does not fit its view again, so the drawing takes the old one's place. It is never shrunk into overlaps."""
    xy, old = with_all_placed(layout, sent.network.node_count), sent.network.positions
    if old is not None and len(old := old[(np.abs(old) < _FARTHEST).all(axis=1)]):
        room = np.ptp(old, axis=0) / np.maximum(np.ptp(xy, axis=0), 1e-9)
        xy = centred_on(xy * max(1.0, room.min()), old)
    return xy.round(3)


def new_columns(sent: Sent, layout: Layout) -> dict[str, Array]:
    """Given a column's name with another type, Web adds a second column of that name. So ours gives way then too."""
    taken = [name for name in sent.declared if name not in sent.our_columns]
    while True:
        columns = {name: values[: sent.network.node_count] for name, values in computed_columns(layout, taken).items()}
        earlier = columns.keys() & set(sent.our_columns) - set(taken)
        if not (clashes := [name for name in earlier if sent.declared[name].get("d") != cx2_type(columns[name])]):
            return columns
        taken += clashes


def module_fills(layout: Layout) -> Array | None:
    """Each node's colour, if the layout's first column is its module."""
    if layout.custom_scene or next(iter(layout.columns), None) != "module" or not layout.placed.all():
        return None
    return hex_colours(blended(layout.scene.marks.colours, PAPER, _TINT))


def _map_colours(aspects: Aspects, name: str, values: Array, fills: Array, ours: list[str]) -> None:
    """Unless the user colours the nodes by a column of their own."""
    for style in aspects.get("visualProperties", ())[:1]:
        mappings = style.setdefault("nodeMapping", {})
        if _FILL not in mappings or mappings[_FILL].get("definition", {}).get("attribute") in ours:
            entries = [
                {"v": v, "vp": fill} for v, fill in sorted(dict(zip(values.tolist(), fills, strict=True)).items())
            ]
            definition = {"attribute": name, "type": cx2_type(values), "map": entries}
            mappings[_FILL] = {"type": "DISCRETE", "definition": definition}


def _mark_as_ours(aspects: Aspects, columns: list[str]) -> None:
    aspects["attributeDeclarations"][0]["nodes"][OURS_COLUMN] = {"d": "string"}
    aspects["nodes"][0]["v"][OURS_COLUMN] = ";".join(sorted(set(columns)))


def _rows(count: int, columns: dict[str, Array]) -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = [{} for _ in range(count)]
    for name, column in columns.items():
        for row, cell in zip(rows, cells_of(column), strict=True):
            row.update({} if cell is None else {name: cell})
    return rows
