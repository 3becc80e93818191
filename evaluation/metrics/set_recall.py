"""Set recall: does a drawing keep the members of known complexes or pathways together? It needs no GO."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...networks import Network
from ...runtime.arrays import Array
from ...runtime.errors import InputError, counted, examples, log
from ...runtime.spelling import Mention
from .nearest_neighbours import nearest_others
from .uncertainty import UNDEFINED, Estimate, ratio_estimate

SMALLEST, LARGEST = 3, 200
FEW_SETS = 5


@dataclass(frozen=True, eq=False)
class GeneSets:
    """Where they come from, and the names in each set, in upper case."""

    name: str
    members: tuple[tuple[str, ...], ...]
    titles: tuple[tuple[str, str], ...] = ()  # each set's own name and description

    @classmethod
    def of(cls, name: str, sets: Iterable[Iterable[object]], synonyms: Iterable[Sequence[str]] = ()) -> GeneSets:
        """Each row of ``synonyms`` lists names of one gene, and a set that has one of them has them all."""
        also: dict[str, set[str]] = {}
        for row in synonyms:
            names = set(map(_key, row)) - {"", "-"}
            for own in names:
                also.setdefault(own, set()).update(names)
        widened = ({other for gene in map(_key, genes) for other in also.get(gene, (gene,))} for genes in sets)
        return cls(name, tuple(tuple(sorted(genes)) for genes in widened))

    def nodes(self, network: Network) -> list[Array]:
        """Each set as the nodes that have one of its genes as their name or label."""
        found: dict[str, list[int]] = {}
        for names in (network.names, network.node_labels):
            for node, name in enumerate(names.tolist()):
                found.setdefault(_key(name), []).append(node)
        return [np.unique([n for gene in genes for n in found.get(gene, ())]).astype(int) for genes in self.members]

    def mismatch(self, network: Network) -> InputError:
        return InputError(
            f"No gene of {self.name} is a node. Nodes: {examples(network.node_labels)}. "
            f"Genes in the sets: {examples(gene for genes in self.members[:5] for gene in genes)}. Check that both "
            f"are for one species, and use the same kind of name; {Mention('id_map')} translates names."
        )

    def check_matching(self, networks: Mapping[str, Network]) -> None:
        """Refuse sets that share no name with any network, and warn of a network on which few can be scored."""
        found = {name: self.nodes(network) for name, network in networks.items()}
        if found and not any(len(nodes) for sets in found.values() for nodes in sets):
            raise self.mismatch(next(iter(networks.values())))
        for name, sets in found.items():
            if (count := len(usable_sets(sets, np.ones(networks[name].node_count, bool)))) < FEW_SETS:
                how_many = f"Only {counted(count, 'set')}" if count else "No set"
                log.warning(
                    "%s of %s can be scored in %s: a set needs %d to %d members there.",
                    *(how_many, self.name, name, SMALLEST, LARGEST),
                )


def usable_sets(sets: Iterable[Array], kept: Array) -> list[Array]:
    """Cut down to the kept nodes and numbered among those, without repeats and those too small or large."""
    places = np.cumsum(kept) - 1
    cut = (places[nodes[kept[nodes]]] for nodes in sets)
    return list({nodes.tobytes(): nodes for nodes in cut if SMALLEST <= len(nodes) <= LARGEST}.values())


def set_recall(xy: Array, sets: Sequence[Array]) -> Estimate:
    """The share of a member's m - 1 nearest nodes that are fellow members, averaged over its set and then the sets."""
    if not sets:
        return UNDEFINED
    members = np.unique(np.concatenate(sets))
    nearest = nearest_others(xy, members, max(map(len, sets)) - 1)
    recalls = np.array([np.isin(nearest[members.searchsorted(own), : len(own) - 1], own).mean() for own in sets])
    value, low, high = ratio_estimate(recalls, np.ones(len(sets)), np.arange(len(sets)))
    return Estimate(value, max(low, 0), min(high, 1)) if len(sets) >= FEW_SETS else Estimate(value, math.nan, math.nan)


def _key(name: object) -> str:
    return str(name).strip().upper()
