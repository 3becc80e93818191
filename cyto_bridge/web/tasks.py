"""What a job does: from the CX2 that Cytoscape Web sent to the actions that it should carry out, as JSON."""

from __future__ import annotations

import json
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...evaluation.metrics.evaluate import FIGURES, Evaluation
from ...layouts import Layout, get_strategy
from ...networks import Network
from ...networks.columns import as_number, cells_of
from ...networks.readers.graphs.cytoscape_json import OUR_PREFIX, read_cytoscape_json
from ...networks.weights import guess_weight_column
from ...runtime.arrays import Array
from ...runtime.errors import InputError, log
from ...runtime.progress import part, report
from ...runtime.source import Source
from ...scene.colours import rgba
from ...scene.primitives import Marks, Scene, Strokes
from ...scene.text import text_width
from ..files.cx2 import cx2_document
from ..model.column_types import cx2_type
from ..model.fit_to_view import centred_on, size_for_spacing, takes_node_size, with_all_placed
from ..model.network_model import computed_columns

# Its one cell lists the computed columns, so that the next run replaces them and spares the user's.
OURS_COLUMN = f"{OUR_PREFIX}columns"
SIMILARITY_COLUMN = f"{OUR_PREFIX}go_similarity"

_FARTHEST = 1e12  # pixels; a node beyond this says nothing about where the view is

Action = dict[str, Any]


@dataclass(frozen=True, eq=False)
class _Sent:
    """A network without the columns of earlier runs, with its nodes' and edges' ids, and the CX2's aspects.

    ``our_columns`` holds the types of those earlier columns.
    """

    network: Network
    node_ids: list[int]
    edge_ids: list[int]
    aspects: dict[str, list[Any]]
    users_columns: list[str]
    our_columns: dict[str, str]


def lay_out(body: bytes, algorithm: str, values: dict[str, Any], seed: int, directed: bool, in_place: bool) -> bytes:
    sent, strategy = _read(body), get_strategy(algorithm)
    network = replace(sent.network, directed=directed or sent.network.directed)
    if takes_node_size(strategy, values):
        values = {**values, "node_size": _node_size(sent.aspects)}
    report(0.1, "Laying out.")
    with part(0.1, 0.85):
        layout = strategy(network, seed=seed, **values)
    report(0.85, "Making the drawing.")
    actions = _columns(sent, layout)
    if layout.custom_scene and not in_place:
        copy = replace(layout.network, name=f"{network.name or 'network'} ({algorithm})")
        actions.append({"action": "addNetworks", "data": [cx2_document(replace(layout, network=copy))]})
    else:
        actions.insert(0, _positions(sent, layout))
    return json.dumps(actions, allow_nan=False).encode()


def score(body: bytes, evaluate: Callable[[Layout], Evaluation]) -> bytes:
    """Web shows no message after a success, so the figures come as a small network of their own."""
    sent = _read(body)
    network = sent.network
    if network.positions is None:
        raise InputError("The network came without positions. Lay it out first.")
    report(0.2, "Scoring.")
    result = evaluate(Layout.from_positions(network, network.positions))
    figures = {name: value for name in FIGURES if math.isfinite(value := getattr(result, name))}
    lines = [f"{FIGURES[name][0]}: {value:.3f} ({FIGURES[name][1]})" for name, value in figures.items()]
    lines.append(f"Edges scored by GO: {result.edges_scored:,} of {result.edges:,}")
    log.info("%s.", "; ".join(lines))

    scored = result.edge_similarity
    of_pair = dict(
        zip(map(frozenset, zip(scored["source"], scored["target"], strict=True)), scored["similarity"], strict=True)
    )
    ends = zip(network.names[network.sources], network.names[network.targets], strict=True)
    similarity = np.array([of_pair.get(frozenset(pair), math.nan) for pair in ends], np.float64)
    card = _card(f"Score of {network.name or 'the network'}", lines, [*figures.values(), result.edges_scored])
    actions = [
        _table("edge", sent.edge_ids, {SIMILARITY_COLUMN: similarity}),
        {"action": "addNetworks", "data": [card]},
    ]
    return json.dumps(actions, allow_nan=False).encode()


def _read(body: bytes) -> _Sent:
    report(0.02, "Reading the network.")
    document = json.loads(body)["data"]
    network = read_cytoscape_json(Source("The network", b"", quiet=True), document)
    if not network.node_count:
        raise InputError("The network has no nodes.")
    aspects: dict[str, list[Any]] = {}
    for fragment in document:
        for name, items in fragment.items():
            aspects.setdefault(name, []).extend(items if isinstance(items, list) else ())
    ids = [[item.get("id") for item in aspects.get(kind, ())] for kind in ("nodes", "edges")]
    if not all(type(key) is int for own in ids for key in own):
        raise InputError("The network is not valid CX2: each node and edge needs a whole number as its id.")
    marks = (str((node.get("v") or {}).get(OURS_COLUMN) or "") for node in aspects["nodes"])
    ours = next(filter(None, marks), "").split(";")
    declarations = aspects.get("attributeDeclarations", ())
    types = {name: about.get("d") for entry in declarations for name, about in entry.get("nodes", {}).items()}
    theirs = {name: column for name, column in network.node_columns.items() if name not in ours}
    network = replace(network, node_columns=theirs, weight_column=guess_weight_column(network), end_headings=("", ""))
    users_columns = [name for name in types if name not in ours]
    return _Sent(network, ids[0], ids[1], aspects, users_columns, {n: types[n] for n in ours if n in types})


def _node_size(aspects: dict[str, list[Any]]) -> float:
    """The style's default size, and the sizes of bypasses. Mapped sizes are not worked out."""
    try:
        styles = [style.get("default", {}).get("node", {}) for style in aspects.get("visualProperties", ())[:1]] or [{}]
        styles = styles * len(aspects["nodes"]) + [bypass.get("v", {}) for bypass in aspects.get("nodeBypasses", ())]
        sizes = np.array([[as_number(own.get(name)) for name in ("NODE_WIDTH", "NODE_HEIGHT")] for own in styles])
    except AttributeError:
        raise InputError("The network is not valid CX2: its style or a bypass has the wrong form.") from None
    return size_for_spacing(np.clip(np.nan_to_num(sizes, nan=35.0).max(axis=1), 1, 10_000))


def _positions(sent: _Sent, layout: Layout) -> Action:
    """Web does not fit its view again, so the drawing takes the old one's place. It is never shrunk into overlaps."""
    xy, old = with_all_placed(layout, len(sent.node_ids)), sent.network.positions
    if old is not None and len(old := old[(np.abs(old) < _FARTHEST).all(axis=1)]):
        room = np.ptp(old, axis=0) / np.maximum(np.ptp(xy, axis=0), 1e-9)
        xy = centred_on(xy * max(1.0, room.min()), old)
    points = zip(sent.node_ids, xy.round(3).tolist(), strict=True)
    return {"action": "updateLayouts", "data": [{"id": key, "x": x, "y": y} for key, (x, y) in points]}


def _columns(sent: _Sent, layout: Layout) -> list[Action]:
    """Given a column's name with another type, Web adds a second column of that name. So ours gives way then too."""
    taken = list(sent.users_columns)
    while True:
        columns = {name: values[: len(sent.node_ids)] for name, values in computed_columns(layout, taken).items()}
        clashes = [
            name
            for name in columns.keys() & sent.our_columns.keys() - set(taken)
            if sent.our_columns[name] != cx2_type(columns[name])
        ]
        if not clashes:
            break
        taken += clashes
    if not columns:
        return []
    action = _table("node", sent.node_ids, columns)
    ours = sorted({*columns, *sent.our_columns})
    action["data"]["columns"].append({"id": OURS_COLUMN, "type": "string"})
    action["data"]["rows"][str(sent.node_ids[0])][OURS_COLUMN] = ";".join(ours)
    return [action]


def _table(kind: str, ids: list[int], columns: dict[str, Array]) -> Action:
    rows: dict[str, dict[str, Any]] = {str(key): {} for key in ids}
    for name, column in columns.items():
        for row, cell in zip(rows.values(), cells_of(column), strict=True):
            row.update({} if cell is None else {name: cell})
    declared = [{"id": name, "type": cx2_type(column)} for name, column in columns.items()]
    return {"action": "updateTables", "data": {"id": kind, "columns": declared, "rows": rows}}


def _card(title: str, lines: list[str], values: list[float]) -> list[dict[str, Any]]:
    network = Network.from_edges([], nodes=lines, name=title, node_columns={"value": np.array(values, np.float64)})
    xy = np.column_stack([np.zeros(len(lines)), 44.0 * np.arange(len(lines))])
    size = (max(map(text_width, lines)) + 2) * 16, 36
    marks = Marks(np.arange(len(lines)), xy, size, rgba("#DCEBF5"), "rectangle", np.array(lines, object), 16)
    return cx2_document(Layout(network, xy, custom_scene=Scene(marks, Strokes(*np.zeros((3, 0), np.int32)))))
