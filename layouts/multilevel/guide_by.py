"""Steering a layout by a node attribute, such as a compartment or a complex."""

from __future__ import annotations

import re
from collections import Counter

import numpy as np

from ...networks import Adjacency, Network
from ...networks.columns import cells_of, kind_of, object_array
from ...networks.values import may_label_groups
from ...runtime.arrays import Array
from ...runtime.errors import InputError, counted, log
from ...runtime.spelling import Mention

# How much closer an edge holds two nodes of one category.
SAME_CATEGORY = 4.0


def guide_categories(network: Network, column: str) -> tuple[Array, Array]:
    """Each node's category as a number, -1 for none, and as text.

    A node with several, in a list or between ``|`` or ``;``, takes the one that most of its neighbours have.
    """
    cells = network.node_column(column)
    if kind_of(cells) in ("integer", "number") and not may_label_groups(cells):
        raise InputError(
            f"{Mention('guide_by')} needs categories, but {column!r} holds measurements. "
            f"To show them, give {Mention('node_colour', column)}."
        )
    choices = [_parts(cell) for cell in cells_of(cells)]
    overall, graph = Counter(part for parts in choices for part in parts), network.adjacency
    chosen = object_array(parts[0] if parts else None for parts in choices)
    for node in (node for node, parts in enumerate(choices) if len(parts) > 1):
        near = Counter(
            p for other in graph.neighbours[graph.starts[node] : graph.starts[node + 1]] for p in choices[other]
        )
        chosen[node] = max(choices[node], key=lambda part: (near[part], overall[part]))
    sizes = Counter(filter(None, chosen))
    if max(sizes.values(), default=0) < 2 and network.node_count > 1:
        raise InputError(f"{Mention('guide_by')} needs categories, but no two nodes share a value of {column!r}.")
    if missing := len(chosen) - sizes.total():
        log.info("%s no %s, and go with their neighbours.", counted(missing, "node has", "nodes have"), column)
    numbers = {name: number for number, name in enumerate(sorted(sizes))}
    return _adopted(graph, np.array([numbers.get(name, -1) for name in chosen], np.int32)), chosen


def _adopted(graph: Adjacency, categories: Array) -> Array:
    """A node without a category goes with the one that most of its neighbours have, if that is at least half."""
    owners, theirs, count = (
        graph.owners.astype(np.int64),
        categories[graph.neighbours],
        int(categories.max(initial=0)) + 1,
    )
    asked = (categories[owners] < 0) & (theirs >= 0)
    pairs, votes = np.unique(owners[asked] * count + theirs[asked], return_counts=True)
    won = pairs[2 * votes >= graph.degrees[pairs // count]]
    nodes, first = np.unique(won // count, return_index=True)
    categories[nodes] = won[first] % count
    return categories


def _parts(cell: object) -> list[str]:
    texts = map(str, cell) if isinstance(cell, list) else re.split("[|;]", "" if cell is None else str(cell))
    return sorted({text.strip() for text in texts} - {""})
