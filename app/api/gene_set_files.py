"""Turning the user's gene sets into what layouts are scored against."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from cytolayout.evaluation.metrics.set_recall import GeneSets
from cytolayout.networks import Network
from cytolayout.networks.readers import read_table
from cytolayout.networks.readers.gene_sets import read_gene_sets
from cytolayout.runtime.errors import OptionError
from cytolayout.runtime.source import Source
from cytolayout.runtime.spelling import Mention


def prepare_gene_sets(networks: Sequence[Network], given: Mapping[str, Any]) -> GeneSets | None:
    """Read the sets, and check that they know the networks' names. ``given`` has the keywords of ``evaluate``."""
    if (sets := given.get("gene_sets")) is None:
        return None
    name = "the gene sets"
    if isinstance(sets, str | os.PathLike):
        source = Source.open(sets)
        name, sets = source.name, read_gene_sets(source)
    if not isinstance(sets, Mapping) or any(isinstance(g, str) or not isinstance(g, Iterable) for g in sets.values()):
        raise OptionError(f"{Mention('gene_sets')} takes a GMT file, or a list of genes for each set's name.")
    columns = read_table(Source.open(given["id_map"])).columns if given.get("id_map") else ()
    prepared = GeneSets.of(name, sets.values(), zip(*(column.as_text() for column in columns), strict=True))
    prepared.check_matching({network.name or "the network": network for network in networks})
    return prepared
