"""What a job does: from the CX2 that Cytoscape Web sent to the actions that it should carry out, as JSON."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...evaluation.metrics.evaluate import FIGURES, Evaluation, figure_text
from ...layouts import Layout, get_strategy
from ...networks import Network
from ...networks.readers.graphs.cytoscape_json import OUR_PREFIX
from ...runtime.errors import InputError, log
from ...runtime.progress import part, report
from ...scene.colours import rgba
from ...scene.primitives import Marks, Scene, Strokes
from ...scene.text import text_width
from ..files.cx2 import cx2_document
from ..model.node_room import layout_with_room
from . import actions
from .sent_network import Sent, read_sent

SIMILARITY_COLUMN = f"{OUR_PREFIX}go_similarity"


@dataclass(frozen=True)
class Order:
    """A layout that was asked for. With ``whole``, a network that is changed in place goes back as a whole."""

    algorithm: str
    options: dict[str, Any]
    seed: int
    directed: bool
    in_place: bool
    whole: bool


def lay_out(body: bytes, order: Order) -> bytes:
    """One of our drawings is never changed, since its axes and style would not follow: the result is a new network."""
    report(0.02, "Reading the network.")
    sent, strategy = read_sent(body, original=True), get_strategy(order.algorithm)
    network = replace(sent.network, directed=order.directed or sent.network.directed)
    report(0.1, "Laying out.")
    with part(0.1, 0.85):
        if sent.is_our_drawing:
            layout = strategy(network, seed=order.seed, **order.options)
        else:
            layout = layout_with_room(strategy, network, sent.rooms, order.seed, order.options)
    report(0.85, "Making the drawing.")
    if not sent.is_our_drawing and (order.in_place or not layout.has_own_look):
        return _encoded(_changes(sent, layout, order.whole))
    name = re.sub(r" \([\w-]+\)$", "", network.name) if sent.is_our_drawing else network.name
    drawing = replace(layout, network=replace(layout.network, name=f"{name or 'network'} ({order.algorithm})"))
    # Web would not list new columns of the original, so with a current form they are in the drawing alone.
    columns = {} if order.whole or sent.is_our_drawing else actions.new_columns(sent, layout)
    return _encoded([*actions.update_table(sent, "node", columns), actions.add_drawing(drawing)])


def _changes(sent: Sent, layout: Layout, whole: bool) -> list[actions.Action]:
    xy, columns = actions.positions_on_screen(sent, layout), actions.new_columns(sent, layout)
    if whole and not sent.is_hierarchy:  # which Web refuses to replace
        return [actions.update_network(sent, xy, {"nodes": columns}, actions.module_fills(layout))]
    return [actions.update_layouts(sent, xy), *actions.update_table(sent, "node", columns)]


def _encoded(result: list[actions.Action]) -> bytes:
    return json.dumps(result, allow_nan=False).encode()


def score(body: bytes, evaluate: Callable[[Layout], Evaluation], whole: bool) -> bytes:
    """Web shows no message after a success, so the figures come as a small network of their own."""
    report(0.02, "Reading the network.")
    sent = read_sent(body)
    network = sent.network
    if network.positions is None:
        raise InputError("The network came without positions. Lay it out first.")
    report(0.2, "Scoring.")
    result = evaluate(Layout.from_positions(network, network.positions))
    figures = {name: value for name in FIGURES if math.isfinite(value := getattr(result, name))}
    lines = [_figure_line(result, name) for name in figures]
    lines.append(f"Edges scored by GO: {result.edges_scored:,} of {result.edges:,}")
    log.info("%s.", "; ".join(lines))

    scored = result.edge_similarity
    of_pair = dict(
        zip(map(frozenset, zip(scored["source"], scored["target"], strict=True)), scored["similarity"], strict=True)
    )
    ends = zip(network.names[network.sources], network.names[network.targets], strict=True)
    similarity = np.array([of_pair.get(frozenset(pair), math.nan) for pair in ends], np.float64)
    card = _card(f"Score of {network.name or 'the network'}", lines, [*figures.values(), result.edges_scored])
    columns = {SIMILARITY_COLUMN: similarity}
    if whole and not sent.is_hierarchy:
        changes = [actions.update_network(sent, None, {"edges": columns}, None)]
    else:
        changes = actions.update_table(sent, "edge", columns)
    return _encoded([*changes, {"action": "addNetworks", "data": [card]}])


def _figure_line(result: Evaluation, name: str) -> str:
    (title, hint), (low, high) = FIGURES[name], (getattr(result, f"{name}_{end}", math.nan) for end in ("low", "high"))
    interval = f", 95% interval {low:.3f} to {high:.3f}" if math.isfinite(low) else ""
    return f"{title}: {figure_text(name, getattr(result, name))}{interval} ({hint})"


def _card(title: str, lines: list[str], values: list[float]) -> list[dict[str, Any]]:
    network = Network.from_edges([], nodes=lines, name=title, node_columns={"value": np.array(values, np.float64)})
    xy = np.column_stack([np.zeros(len(lines)), 44.0 * np.arange(len(lines))])
    size = (max(map(text_width, lines)) + 2) * 16, 36
    marks = Marks(np.arange(len(lines)), xy, size, rgba("#DCEBF5"), "rectangle", np.array(lines, object), 16)
    return cx2_document(Layout(network, xy, custom_scene=Scene(marks, Strokes(*np.zeros((3, 0), np.int32)))))
