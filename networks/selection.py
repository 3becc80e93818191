"""Choosing a part of a network: by names, by neighbourhood, or by conditions on its columns."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..runtime.arrays import Array
from ..runtime.errors import OptionError, counted, log
from ..runtime.options import option
from ..runtime.spelling import Mention
from .algorithms.measures import Measures
from .name_lists import find_nodes
from .network import Network
from .values import Columns, Owner


@dataclass(frozen=True)
class Selection:
    only: str | None = option(None, "Keep only these nodes: names between commas, or a file.", metavar="NAMES")
    around: str | None = option(None, "Keep these nodes and their neighbours.", metavar="NAMES")
    hops: int | None = option(None, "How many steps away a neighbour may be; by default 1.", minimum=0, metavar="N")
    keep_nodes: str | None = option(None, 'Keep the nodes for which this holds: "padj < 0.05".', metavar="CONDITION")
    keep_edges: str | None = option(
        None, 'Keep the edges for which this holds: "abs(score) >= 0.2".', metavar="CONDITION"
    )


def selected(network: Network, selection: Selection) -> Network:
    """Edges are chosen first, so that neighbours and measures such as ``degree`` are those of the edges that stay."""
    if selection.hops is not None and selection.around is None:
        raise OptionError(f"{Mention('hops')} needs {Mention('around')}.")
    if selection == Selection():
        return network
    edges = None if selection.keep_edges is None else _holding(network, "edge", selection.keep_edges)
    linked = network.subnetwork(np.ones(network.node_count, bool), edges)
    kept = _has_edges(linked) | ~_has_edges(network)
    if selection.only is not None or selection.around is not None:
        kept = _named(linked, selection)
    if selection.keep_nodes is not None:
        kept &= _holding(linked, "node", selection.keep_nodes)
    part = linked.subnetwork(kept)
    note = (
        f"Kept {part.node_count:,} of {counted(network.node_count, 'node')} and "
        f"{part.edge_count:,} of {counted(network.edge_count, 'edge')}."
    )
    if selection == Selection(keep_edges=selection.keep_edges) and part.node_count < network.node_count:
        note += " The other nodes lost all their edges."
    (log.info if part.node_count else log.warning)("%s", note)
    return part.noting(note)


def _holding(network: Network, owner: Owner, condition: str) -> Array:
    truth = Columns(Measures(network), owner).holds(condition)
    if unknown := int(np.isnan(truth).sum()):
        log.warning(f"{Mention(f'keep_{owner}s')}: left out %s without the values to decide.", counted(unknown, owner))
    return np.asarray(truth == 1)


def _has_edges(network: Network) -> Array:
    return np.bincount(np.concatenate([network.sources, network.targets]), minlength=network.node_count) > 0


def _named(network: Network, selection: Selection) -> Array:
    """Given both lists, a node must be in the first and near one of the second."""
    kept = np.ones(network.node_count, bool)
    if selection.around is not None:
        from scipy.sparse import coo_matrix
        from scipy.sparse.csgraph import dijkstra

        seeds = np.flatnonzero(find_nodes(selection.around, network, "around").mask(len(kept)))
        graph = coo_matrix((np.ones(network.edge_count), (network.sources, network.targets)), (len(kept),) * 2)
        hops = min(1 if selection.hops is None else selection.hops, len(kept))
        kept = (
            dijkstra(graph.tocsr(), directed=False, indices=seeds, unweighted=True, limit=hops, min_only=True) <= hops
        )
    if selection.only is not None:
        kept &= find_nodes(selection.only, network, "only").mask(len(kept))
    return kept
