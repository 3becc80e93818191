"""Several networks as one, with no edge between them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ..runtime.arrays import Array
from ..runtime.errors import OptionError
from ..runtime.spelling import Mention
from .columns import cells_of, make_column, object_array
from .network import Network, distinct_names


def disjoint_union(networks: Sequence[Network]) -> Network:
    """Nodes keep their labels. One whose name an earlier network has gets a number."""
    if len({network.directed for network in networks}) > 1:
        raise OptionError(
            "Some of the networks are directed and some are not. "
            f"Give {Mention('directed', True)} or {Mention('directed', False)}."
        )
    firsts = np.cumsum([0, *(network.node_count for network in networks)])
    return Network(
        object_array(distinct_names([name for network in networks for name in network.names])),
        np.concatenate([network.sources + first for network, first in zip(networks, firsts, strict=False)]),
        np.concatenate([network.targets + first for network, first in zip(networks, firsts, strict=False)]),
        directed=networks[0].directed,
        node_columns=_stacked([(network.node_columns, network.node_count) for network in networks]),
        edge_columns=_stacked([(network.edge_columns, network.edge_count) for network in networks]),
        labels=np.concatenate([network.node_labels for network in networks]),
    )


def _stacked(tables: list[tuple[Mapping[str, Array], int]]) -> dict[str, Array]:
    return {
        name: make_column(
            cell for table, count in tables for cell in (cells_of(table[name]) if name in table else [None] * count)
        )
        for name in dict.fromkeys(name for table, _ in tables for name in table)
    }
