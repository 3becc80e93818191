"""Finding the regions of a drawing: the parts in which a term gathers, at a coarse and at a fine level."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...layouts import Layout
from ...runtime.arrays import Array
from ...runtime.progress import step
from .naming import distinct_names, hub_name, ranked
from .parts import Parts, nested_parts
from .settings import AtlasSettings
from .significance import significant_terms
from .terms import Terms

# A part stays whole if its fit to this power exceeds the sum of the same over the regions that it could be cut into.
# Finer regions are found with a power of 1.
COARSE = 5.0
LISTED_TERMS = 8

_ALIKE = 0.8  # two terms say the same if this share of their genes in the region are common to both


@dataclass(frozen=True, eq=False)
class NamedRegion:
    """``terms`` holds rows of ``significant_terms``, first the one behind the name, which the ``holders`` have.

    A finer region lies ``within`` the region of that number.
    """

    number: int
    name: str
    nodes: Array
    terms: pd.DataFrame
    holders: Array
    within: int | None = None
    in_picture: bool | None = None  # if the user has chosen


@step("Finding regions")
def find_regions(layout: Layout, terms: Terms, settings: AtlasSettings) -> list[NamedRegion]:
    """Regions that share no node, largest first, then the finer ones inside them. ``terms`` are the placed nodes'."""
    network, placed = layout.network, np.flatnonzero(layout.placed)
    number, drawn = np.cumsum(layout.placed) - 1, layout.placed[network.sources] & layout.placed[network.targets]
    parts = nested_parts(layout.xy[placed], number[network.sources[drawn]], number[network.targets[drawn]])
    rows = significant_terms(parts, terms, settings.min_share, settings.alpha).rename(columns={"part": "group"})
    coarse, fine = _two_levels(parts, rows)
    rows = rows[rows["group"].isin([*coarse, *fine])]
    rows = ranked(rows.assign(title=[terms.titles[term] for term in rows["term"]], depth=terms.depths[rows["term"]]))

    hubs = {part: hub_name(network, placed[parts.nodes(part)]) for part in coarse}
    named = distinct_names(rows[rows["group"].isin(coarse)], hubs)
    # A finer region that could only repeat a name, or be called something broader, would tell the reader nothing.
    finer = rows[rows["group"].isin(fine)]
    outer = finer["group"].map(fine).map(named.set_index("group")["term"]).to_numpy(int)
    held, own = terms.held.tocsc(), finer["term"].to_numpy()
    finer = finer[(held[:, own] * held[:, outer]).sum(axis=0) < held[:, outer].sum(axis=0)]
    named = pd.concat([named, distinct_names(finer, None, named["name"].tolist())])
    rows_of = dict(list(pd.concat([named, rows]).groupby("group")))
    regions: list[NamedRegion] = []
    for part in filter(set(named["group"]).__contains__, [*coarse, *fine]):
        nodes, within = parts.nodes(part), coarse.index(fine[part]) + 1 if part in fine else None
        listed, holders = _unlike(rows_of[part], terms, nodes)
        name = listed["name"].iloc[0]
        regions.append(NamedRegion(len(regions) + 1, name, placed[nodes], listed, placed[holders], within))
    return regions


def _two_levels(parts: Parts, rows: pd.DataFrame) -> tuple[list[int], dict[int, int]]:
    """The parts that are regions; and the finer ones, each with the part that holds it."""
    fits = np.zeros(len(parts.sizes))
    np.maximum.at(fits, rows["group"].to_numpy(), rows["evidence"] * np.sqrt(rows["with_term"] / rows["annotated"]))
    coarse, owners = _best_cut(parts, fits**COARSE), np.full(len(parts.order), -1)
    for part in coarse:
        owners[parts.nodes(part)] = part
    is_larger = parts.sizes > parts.sizes[owners[parts.order[parts.starts]]]
    fine = _best_cut(parts, np.where(is_larger | (parts.counts(owners < 0) > 0), 0, fits))
    return coarse, {part: int(owners[parts.nodes(part)[0]]) for part in fine if part not in coarse}


def _best_cut(parts: Parts, worth: Array) -> list[int]:
    """The parts, none inside another, whose worth has the largest sum. Largest first."""
    count, best = len(parts.order), worth.tolist()
    for part, (first, second) in enumerate(parts.halves.tolist(), count):
        best[part] = max(best[part], best[first] + best[second])
    pending, chosen = np.setdiff1d(np.arange(len(best)), parts.halves).tolist(), []
    while pending:
        part = pending.pop()
        if best[part]:
            halves = parts.halves[part - count].tolist()
            if worth[part] > sum(best[half] for half in halves):
                chosen.append(part)
            else:
                pending += halves
    return sorted(chosen, key=lambda part: (-parts.sizes[part], part))


def _unlike(rows: pd.DataFrame, terms: Terms, nodes: Array) -> tuple[pd.DataFrame, Array]:
    """The first rows that do not repeat an earlier one in other words, and the nodes that have the first one's term."""
    held = terms.held[nodes][:, rows["term"].to_numpy()].toarray().T.astype(bool)
    kept = [0]
    for row in range(1, len(rows)):
        alike = (held[kept] & held[row]).sum(axis=1) >= _ALIKE * (held[kept] | held[row]).sum(axis=1)
        if len(kept) < LISTED_TERMS and not alike.any():
            kept.append(row)
    return rows.iloc[kept].assign(id=[terms.ids[term] for term in rows["term"].iloc[kept]]), nodes[held[0]]
