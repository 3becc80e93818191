"""How closely each edge should hold its ends, from the neighbours that they share and the user's strengths."""

from __future__ import annotations

import numpy as np

from ...networks import Adjacency, Network
from ...networks.algorithms.triangles import shared_neighbours
from ...networks.weights import edge_numbers
from ...runtime.arrays import Array
from ...runtime.errors import counted, log
from ...runtime.spelling import Mention

# What the edge itself counts for, beside the shared neighbours. It ranks the edges that close no triangle.
OWN_SHARE = 0.4
# Strengths are held within this factor of their median, so that one outlier cannot crush a drawing.
STRENGTH_RANGE = 100.0


def affinity(graph: Adjacency, hub_discount: float, own_share: float = OWN_SHARE) -> Array:
    """For each entry: strength x (shared neighbours + ``own_share``) / (degree x degree) ^ ``hub_discount``."""
    scale = (np.maximum(graph.degrees, 1) ** -hub_discount).astype(np.float32)
    discount = scale.repeat(graph.degrees)
    discount *= scale[graph.neighbours]
    overlap = shared_neighbours(graph)  # changed in place: fresh memory costs more than the arithmetic
    overlap += np.float32(own_share)
    overlap *= discount
    overlap *= graph.weights
    return overlap


def weighted_graph(network: Network, column: str | None) -> Adjacency:
    """The simple graph, weighted by the magnitudes in an edge column relative to their median."""
    if column is None:
        return network.adjacency
    if column == "auto" and column not in network.edge_columns:
        column = network.weight_column or "weight"
    values = edge_numbers(network, column, f"leave out {Mention('weight')}")
    magnitudes = np.abs(np.nan_to_num(values))
    if negative := int((values < 0).sum()):
        log.warning("Column %r has %s; magnitudes are used.", column, counted(negative, "negative weight"))
    if weakest := int((magnitudes == 0).sum()):
        log.warning("Column %r is zero or missing on %s: the weakest pull.", column, counted(weakest, "edge"))
    if not magnitudes.any():
        return network.adjacency
    with np.errstate(over="ignore"):
        relative = magnitudes / np.median(magnitudes[magnitudes > 0])
    strengths = np.clip(relative, 1 / STRENGTH_RANGE, STRENGTH_RANGE)
    return Adjacency.from_edges(network.node_count, network.sources, network.targets, strengths)
