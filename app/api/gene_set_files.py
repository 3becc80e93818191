"""Turning the user's gene sets into what layouts are scored against."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from cytolayout.evaluation.metrics.set_recall import GeneSets
from cytolayout.networks import Network
from cytolayout.networks.readers import read_table
from cytolayout.networks.readers.gene_sets import gene_set_lines, merged_sets
from cytolayout.runtime.errors import OptionError
from cytolayout.runtime.source import Source
from cytolayout.runtime.spelling import Mention


def prepare_gene_sets(networks: Sequence[Network], given: Mapping[str, Any]) -> GeneSets | None:
    """Read the sets, and check that they know the networks' names. ``given`` has the keywords of ``evaluate``."""
    if given.get("gene_sets") is None:
        return None
    sets = load_gene_sets(given)
    sets.check_matching({network.name or "the network": network for network in networks})
    return sets


def load_gene_sets(given: Mapping[str, Any]) -> GeneSets:
    sets = given["gene_sets"]
    name, descriptions = "the gene sets", {}
    if isinstance(sets, str | os.PathLike):
        source = Source.open(sets)
        lines = gene_set_lines(source)
        name, sets, descriptions = source.name, merged_sets(lines), {line[0]: line[1] for line in lines}
    if not isinstance(sets, Mapping) or any(isinstance(g, str) or not isinstance(g, Iterable) for g in sets.values()):
        raise OptionError(f"{Mention('gene_sets')} takes a GMT file, or a list of genes for each set's name.")
    columns = read_table(Source.open(given["id_map"])).columns if given.get("id_map") else ()
    prepared = GeneSets.of(name, sets.values(), zip(*(column.as_text() for column in columns), strict=True))
    return replace(prepared, titles=tuple((str(own), descriptions.get(own, "")) for own in sets))
