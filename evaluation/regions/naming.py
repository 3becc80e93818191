"""Choosing the term that names each group of genes, so that no name is used twice."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from ...networks import Network
from ...runtime.arrays import Array
from .short_names import SHORT, short_name

# These say that something happens, and hardly what.
_VAGUE = re.compile(
    r"regulation of|modulation of|^response to|\bprocess$|metabolism$"
    r"|compound|derivative|substance|molecule|protein-containing|component"
)
_VAGUE_COST = 0.65
_SECOND_BEST = 0.3  # of its best merit, the least that a group takes when its best name is given away


def ranked(terms: pd.DataFrame) -> pd.DataFrame:
    """The rows from the best name down, with the columns ``name`` and ``merit``.

    Merit is the evidence, discounted where the term and the group hold different genes, and for long or vague words.
    """
    overlap = 2 * terms["with_term"] / (terms["annotated"] + terms["in_network"])
    names = terms["title"].map({title: short_name(title) for title in set(terms["title"])}).astype(object)
    wording = [(_VAGUE_COST if _VAGUE.search(name.lower()) else 1) * min(1, SHORT / len(name)) ** 1.5 for name in names]
    terms = terms.assign(name=names, merit=(terms["evidence"] * np.sqrt(overlap) * wording).round(9))
    return terms.sort_values(["merit", "depth", "title"], ascending=[False, False, True], kind="stable")


def distinct_names(terms: pd.DataFrame, hubs: Mapping[int, str] | None, taken: Sequence[str] = ()) -> pd.DataFrame:
    """One of the ``ranked`` rows for each ``group``. A name goes to the group that it fits best.

    A group with no good name left repeats one, followed by its entry in ``hubs``. Without those it gets no row.
    """
    terms = terms[terms["merit"] >= _SECOND_BEST * terms.groupby("group")["merit"].transform("max")]
    used = {name.casefold() for name in taken}
    chosen: dict[int, tuple[int, str]] = {}
    rows = list(enumerate(zip(terms["group"], terms["name"], strict=True)))
    for suffix in ("", " ({hub})", " ({hub}, {row})") if hubs else ("",):
        for row, (group, name) in rows:
            name += suffix.format(hub=hubs and hubs[group], row=row + 1)
            if group not in chosen and name.casefold() not in used:
                chosen[group] = row, name
                used.add(name.casefold())
    named = terms.iloc[[row for row, _ in chosen.values()]]
    return named.assign(name=[name for _, name in chosen.values()])


def hub_name(network: Network, nodes: Array) -> str:
    """The name of the best-connected of these nodes."""
    return str(network.node_labels[nodes[network.adjacency.degrees[nodes].argmax()]])
