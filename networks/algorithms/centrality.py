"""The structural node measures. Loops and parallel edges are ignored; direction counts where a path does."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np
from scipy import sparse

from ...runtime.arrays import Array
from ...runtime.errors import log
from ..adjacency import numbered_by_size
from ..network import Network
from . import triangles
from .distances import hop_totals, hops_from
from .kcore import KCore, analyse, core_numbers
from .louvain import find_modules

# How many steps the searches from every node may take before only a sample of nodes is searched: some seconds.
STEP_BUDGET = 1_000_000_000
FEWEST_ORIGINS = 30

_BETWEENNESS_COST = 4  # of a step, relative to a plain search's
_BRANCHING_ROWS = 256


def betweenness(network: Network) -> Array:
    origins = _origins(network, "betweenness", _BETWEENNESS_COST)
    if not len(origins):
        return np.zeros(0)
    paths = _igraph(network, network.directed).betweenness(sources=origins.tolist())
    return np.array(paths) * (network.node_count / len(origins))


def closeness(network: Network) -> Array:
    total, reached, _ = _distances(network)
    return total / np.maximum(reached, 1)


def eccentricity(network: Network) -> Array:
    return _distances(network)[2]


def reachability(network: Network) -> Array:
    if not network.directed:
        return np.bincount(network.adjacency.components)[network.adjacency.components] - 1
    links, origins = _links(network), _origins(network, "reachability")
    upstream = hop_totals(links.indptr.astype(np.int64), links.indices.astype(np.int32), origins)[1]
    return upstream if len(origins) == network.node_count else upstream * (network.node_count / len(origins))


def eigenvector(network: Network) -> Array:
    """Direction is ignored: with it, every node of an acyclic network would have 0."""
    links = network.adjacency.matrix().astype(np.float64)
    vector = np.ones(network.node_count)
    for _ in range(max(100, min(10_000, STEP_BUDGET // max(links.nnz + 5 * len(vector), 1)))):
        previous, vector = vector, vector + links @ vector  # adding itself keeps a bipartite network from swinging
        vector /= np.linalg.norm(vector) or 1
        if np.abs(vector - previous).max(initial=0) < 1e-11:
            return vector.round(10)
    log.warning("The eigenvector did not settle fully, so its values are approximate.")
    return vector


def pagerank(network: Network) -> Array:
    # Rounding lets nodes that are alike have one value, whatever the order of the sums.
    return np.round(_igraph(network, network.directed).pagerank(damping=0.85), 11)


def clustering(network: Network) -> Array:
    return triangles.clustering(network.adjacency)


def topological_overlap(network: Network) -> Array:
    graph = network.adjacency
    smaller = np.minimum(graph.degrees[graph.owners], graph.degrees[graph.neighbours])
    overlap = (triangles.shared_neighbours(graph).astype(np.float64) + 1) / smaller
    return np.bincount(graph.owners, overlap, minlength=graph.size) / np.maximum(graph.degrees, 1)


def cut_vertex(network: Network) -> Array:
    cuts = _igraph(network, directed=False).articulation_points()
    return np.isin(np.arange(network.node_count), cuts).astype(np.int64)


def branching(network: Network) -> Array:
    graph = network.adjacency
    two_away = np.zeros(graph.size)
    if (graph.degrees.astype(np.float64) ** 2).sum() <= STEP_BUDGET / 2:
        steps = graph.matrix() + sparse.eye_array(graph.size, format="csr")
        for first in range(0, graph.size, _BRANCHING_ROWS):
            rows = slice(first, first + _BRANCHING_ROWS)
            two_away[rows] = np.diff((steps[rows] @ steps).indptr) - graph.degrees[rows] - 1
    else:
        origins = _origins(network, "branching")
        for origin in origins.tolist():
            two_away += (hops_from(graph.starts, graph.neighbours, origin) == 2) * (graph.size / len(origins))
    return two_away / np.maximum(graph.degrees, 1)


def core(network: Network) -> Array:
    return core_numbers(network.adjacency)


def kradius(network: Network) -> Array:
    radii = _kcore(network).kradius
    return np.where(np.isinf(radii), np.nan, radii)


def kdegree(network: Network) -> Array:
    return _kcore(network).kdegree


def krisk(network: Network) -> Array:
    return _kcore(network).krisk


@lru_cache(maxsize=1)
def _kcore(network: Network) -> KCore:
    """A measure has one value per node, so a name in both guilds cannot become two nodes here."""
    found = analyse(network)
    return found if found.network.node_count == network.node_count else analyse(network, "none")


def module(network: Network) -> Array:
    if not network.node_count:
        return np.zeros(0, np.int64)
    return numbered_by_size(find_modules(network.adjacency, np.random.default_rng(0))) + 1


def strong_component(network: Network) -> Array:
    return numbered_by_size(sparse.csgraph.connected_components(_links(network), connection="strong")[1]) + 1


@lru_cache(maxsize=1)
def _distances(network: Network) -> tuple[Array, Array, Array]:
    """For each node, the sum, the count and the largest of its distances to others: one search back from each."""
    backward = _links(network).T.tocsr()
    origins = _origins(network, "closeness and eccentricity")
    return hop_totals(backward.indptr.astype(np.int64), backward.indices.astype(np.int32), origins)


def _origins(network: Network, purpose: str, cost: int = 1) -> Array:
    count = network.node_count
    affordable = max(FEWEST_ORIGINS, STEP_BUDGET // (cost * (2 * network.edge_count + 10 * count + 1)))
    if count <= affordable:
        return np.arange(count)
    log.warning("Estimated %s from a sample of %s of the %s nodes.", purpose, f"{affordable:,}", f"{count:,}")
    return np.sort(np.random.default_rng(0).choice(count, affordable, replace=False))


def _links(network: Network) -> Any:
    if not network.directed:
        return network.adjacency.matrix()
    proper = network.sources != network.targets
    ends = network.sources[proper], network.targets[proper]
    return sparse.csr_array((np.ones(len(ends[0])), ends), shape=(network.node_count,) * 2)


def _igraph(network: Network, directed: bool) -> Any:
    import igraph

    ends = np.column_stack([network.sources, network.targets]).tolist()
    return igraph.Graph(network.node_count, ends, directed=directed).simplify()
