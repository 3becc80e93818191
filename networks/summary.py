"""A network in a few figures."""

from __future__ import annotations

from typing import Any

import numpy as np

from .network import Network


def summarise(network: Network) -> dict[str, Any]:
    """``edges`` counts every loop and parallel edge; ``distinct_edges`` counts the linked pairs of nodes."""
    graph = network.adjacency
    sizes = np.bincount(graph.components)
    return {
        "name": network.name,
        "nodes": network.node_count,
        "edges": network.edge_count,
        "directed": network.directed,
        "distinct_edges": len(graph.neighbours) // 2,
        "loops": int((network.sources == network.targets).sum()),
        "components": len(sizes),
        "largest_component": int(sizes.max(initial=0)),
        "isolated_nodes": int((graph.degrees == 0).sum()),
        "node_columns": list(network.node_columns),
        "edge_columns": list(network.edge_columns),
    }
