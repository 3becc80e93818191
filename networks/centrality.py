"""The structural node measures. Loops and parallel edges are ignored; direction counts where a path does."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse

from . import triangles
from .adjacency import numbered_by_size
from .columns import Array
from .distances import hops_from
from .errors import log
from .kcore import KCore, analyse, core_numbers
from .modules import find_modules
from .network import Network

if TYPE_CHECKING:
    from .measures import Measures

# How many steps the searches from every node may take before only a sample of nodes is searched: some seconds.
STEP_BUDGET = 1_000_000_000
FEWEST_ORIGINS = 30

_BETWEENNESS_COST = 4  # of a step, relative to a plain search's
_BRANCHING_ROWS = 256


def betweenness(measures: Measures) -> Array:
    network = measures.network
    origins = _origins(network, "betweenness", _BETWEENNESS_COST)
    if not len(origins):
        return np.zeros(0)
    paths = _igraph(network, network.directed).betweenness(sources=origins.tolist())
    return np.array(paths) * (network.node_count / len(origins))


def betweenness_fraction(measures: Measures) -> Array:
    others = measures.network.node_count - 1
    return measures["betweenness"] / max(1, others * (others - 1) / (1 if measures.network.directed else 2))


def closeness(measures: Measures) -> Array:
    total, reached, _ = _distances(measures.network)
    return total / np.maximum(reached, 1)


def inverse_closeness(measures: Measures) -> Array:
    mean_distance = measures["closeness"]
    return np.divide(1, mean_distance, out=np.zeros(len(mean_distance)), where=mean_distance > 0)


def eccentricity(measures: Measures) -> Array:
    return _distances(measures.network)[2]


def reachability(measures: Measures) -> Array:
    network = measures.network
    if not network.directed:
        return np.bincount(network.adjacency.components)[network.adjacency.components] - 1
    links, origins = _links(network), _origins(network, "reachability")
    starts, upstream = links.indptr.astype(np.int64), np.zeros(network.node_count, np.int64)
    for origin in origins.tolist():
        upstream += hops_from(starts, links.indices, origin) > 0
    return upstream if len(origins) == network.node_count else upstream * (network.node_count / len(origins))


def eigenvector(measures: Measures) -> Array:
    """Direction is ignored: with it, every node of an acyclic network would have 0."""
    links = measures.network.adjacency.matrix().astype(np.float64)
    vector = np.ones(measures.network.node_count)
    for _ in range(max(100, min(10_000, STEP_BUDGET // max(links.nnz + 5 * len(vector), 1)))):
        previous, vector = vector, vector + links @ vector  # adding itself keeps a bipartite network from swinging
        vector /= np.linalg.norm(vector) or 1
        if np.abs(vector - previous).max(initial=0) < 1e-11:
            return vector.round(10)
    log.warning("The eigenvector did not settle fully, so its values are approximate.")
    return vector


def pagerank(measures: Measures) -> Array:
    # Rounding lets nodes that are alike have one value, whatever the order of the sums.
    return np.round(_igraph(measures.network, measures.network.directed).pagerank(damping=0.85), 11)


def clustering(measures: Measures) -> Array:
    return triangles.clustering(measures.network.adjacency)


def topological_overlap(measures: Measures) -> Array:
    graph = measures.network.adjacency
    smaller = np.minimum(graph.degrees[graph.owners], graph.degrees[graph.neighbours])
    overlap = (triangles.shared_neighbours(graph).astype(np.float64) + 1) / smaller
    return np.bincount(graph.owners, overlap, minlength=graph.size) / np.maximum(graph.degrees, 1)


def cut_vertex(measures: Measures) -> Array:
    cuts = _igraph(measures.network, directed=False).articulation_points()
    return np.isin(np.arange(measures.network.node_count), cuts).astype(np.int64)


def branching(measures: Measures) -> Array:
    graph = measures.network.adjacency
    two_away = np.zeros(graph.size)
    if (graph.degrees.astype(np.float64) ** 2).sum() <= STEP_BUDGET / 2:
        steps = graph.matrix() + sparse.eye_array(graph.size, format="csr")
        for first in range(0, graph.size, _BRANCHING_ROWS):
            rows = slice(first, first + _BRANCHING_ROWS)
            two_away[rows] = np.diff((steps[rows] @ steps).indptr) - graph.degrees[rows] - 1
    else:
        origins = _origins(measures.network, "branching")
        for origin in origins.tolist():
            two_away += (hops_from(graph.starts, graph.neighbours, origin) == 2) * (graph.size / len(origins))
    return two_away / np.maximum(graph.degrees, 1)


def core(measures: Measures) -> Array:
    return core_numbers(measures.network.adjacency)


def kradius(measures: Measures) -> Array:
    radii = _kcore(measures.network).kradius
    return np.where(np.isinf(radii), np.nan, radii)


def kdegree(measures: Measures) -> Array:
    return _kcore(measures.network).kdegree


def krisk(measures: Measures) -> Array:
    return _kcore(measures.network).krisk


@lru_cache(maxsize=1)
def _kcore(network: Network) -> KCore:
    """A measure has one value per node, so a name in both guilds cannot become two nodes here."""
    found = analyse(network)
    return found if found.network.node_count == network.node_count else analyse(network, "none")


def module(measures: Measures) -> Array:
    if not measures.network.node_count:
        return np.zeros(0, np.int64)
    return numbered_by_size(find_modules(measures.network.adjacency, np.random.default_rng(0))) + 1


def strong_component(measures: Measures) -> Array:
    return numbered_by_size(sparse.csgraph.connected_components(_links(measures.network), connection="strong")[1]) + 1


@lru_cache(maxsize=1)
def _distances(network: Network) -> tuple[Array, Array, Array]:
    """For each node, the sum, the count and the largest of its distances to others: one search back from each."""
    backward = _links(network).T.tocsr()
    starts = backward.indptr.astype(np.int64)
    total, reached, longest = np.zeros((3, network.node_count), np.int64)
    for origin in _origins(network, "closeness and eccentricity").tolist():
        hops = np.maximum(hops_from(starts, backward.indices, origin), 0)
        total += hops
        reached += hops > 0
        np.maximum(longest, hops, out=longest)
    return total, reached, longest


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
