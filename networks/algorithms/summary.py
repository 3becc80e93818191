"""A network in a few figures."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..adjacency import Adjacency
from ..network import Network
from .distances import extent
from .kcore import KCore
from .louvain import find_modules, modularity
from .triangles import clustering


def summarise(network: Network, core: KCore | None = None) -> dict[str, Any]:
    """``edges`` counts every loop and parallel edge; ``distinct_edges`` counts the linked pairs of nodes."""
    graph = network.adjacency
    sizes = np.bincount(graph.components)
    reach = _reach(network.largest_component().adjacency if len(sizes) > 1 else graph)
    if core and core.estimated:
        reach["estimated"] = [*reach.get("estimated", ()), "mean_kradius", "mean_kdegree"]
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
        **_structure(graph),
        **reach,
        **(core.summary() if core else {}),
        "has_positions": network.positions is not None,
        "weight_column": network.weight_column,
        "node_columns": list(network.node_columns),
        "edge_columns": list(network.edge_columns),
    }


def _structure(graph: Adjacency) -> dict[str, Any]:
    """The network parameters of Krzywinski et al. (2012), Table 1. ``None`` where one is not defined."""
    count, degrees = graph.size, graph.degrees
    density = float(degrees.mean() / (count - 1)) if count > 1 else None
    end_degrees = degrees[graph.owners], degrees[graph.neighbours]
    has_edges = bool(degrees.any())
    modules = find_modules(graph, np.random.default_rng(0)) if has_edges else np.arange(count)
    return {
        "mean_degree": float(degrees.mean()) if count else None,
        "density": density,
        "centralization": float((degrees.max() - degrees.mean()) * count / ((count - 1) * (count - 2)))
        if count > 2
        else None,
        "assortativity": float(np.corrcoef(*end_degrees)[0, 1]) if has_edges and np.ptp(end_degrees[0]) else None,
        "clustering": float(clustering(graph).mean()) if count else None,
        "modules": int(modules.max(initial=-1)) + 1,
        "modularity": modularity(graph, modules) if has_edges else None,
    }


def _reach(largest_component: Adjacency) -> dict[str, Any]:
    diameter, radius, exact = extent(largest_component)
    return {"diameter": diameter, "radius": radius, **({} if exact else {"estimated": ["diameter", "radius"]})}
