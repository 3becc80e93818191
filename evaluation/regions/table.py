"""The table of regions, and renaming or dropping regions through it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ...networks.columns import as_number
from ...runtime.arrays import Array
from ...runtime.errors import InputError, counted, log, quoted
from ...runtime.spelling import Mention
from .overlay import LEAST_P, p_text
from .search import NamedRegion

COLUMNS = (
    *("number", "region", "within", "nodes", "annotated", "with_term", "share", "in_network", "p", "corrected_p"),
    *("term", "term_name", "other_terms", "genes_with_term", "genes"),
)
_ANSWERS = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False, "": False}


def region_table(regions: Sequence[NamedRegion], labels: Array) -> pd.DataFrame:
    rows = []
    for region in regions:
        best, *others = region.terms.to_dict("records")
        counts = len(region.nodes), best["annotated"], best["with_term"], best["with_term"] / best["annotated"]
        chances = max(math.exp(-best["evidence"]), LEAST_P), max(best["corrected"], LEAST_P)
        terms = best["id"], best["title"], [other["title"] for other in others]
        genes = sorted(labels[region.holders]), sorted(labels[region.nodes])
        rows.append((region.number, region.name, region.within, *counts, best["in_network"], *chances, *terms, *genes))
    return pd.DataFrame(rows, columns=list(COLUMNS)).astype({"within": "Int64"})


def term_rows(region: NamedRegion) -> tuple[tuple[str, ...], ...]:
    """A region's terms as text, under their headings."""
    rows = [
        (
            term["title"],
            term["id"],
            f"{term['with_term']} of {term['annotated']}",
            p_text(term["corrected"]),
        )
        for term in region.terms.to_dict("records")
    ]
    return ("Term", "Identifier", "Genes", "Corrected p"), *rows


def edited(regions: Sequence[NamedRegion], rows: Sequence[Mapping[str, Any]], origin: str) -> list[NamedRegion]:
    """Keep the regions that have a row, under its name. Rows find their regions by ``number``.

    A table from another drawing would put its names on the wrong genes, so its other columns must still agree.
    """
    by_number = {float(region.number): region for region in regions}
    names: dict[int, str] = {}
    shown: dict[int, bool | None] = {}
    for row in rows:
        name = "" if pd.isna(row["region"]) else " ".join(str(row["region"]).split())
        region = by_number.get(as_number(row["number"]))
        if region is None or not _agrees(region, row):
            raise InputError(
                f"{origin}: this map has no region like number {quoted(row['number'])}, {quoted(name)}. A table "
                "fits only the map that it came from: give the same network, options and annotations, or leave out "
                f"{Mention('regions')} to start anew."
            )
        if region.number in names:
            raise InputError(f"{origin}: region {region.number} has two rows. Keep one.")
        for other in (number for number, text in names.items() if name and text.casefold() == name.casefold()):
            raise InputError(
                f"{origin}: regions {other} and {region.number} are both called {quoted(name)}. Change one."
            )
        names[region.number], shown[region.number] = name, _is_shown(row, origin)
    kept = [region for region in regions if names.get(region.number)]
    renamed = sum(region.name != names[region.number] for region in kept)
    log.info("%s renames %s and drops %d.", origin, counted(renamed, "region"), len(regions) - len(kept))
    for region in (region for region in kept if shown[region.number] and names.get(region.within or 0)):
        raise InputError(
            f"{origin}: region {region.number} lies within region {region.within}. To have it in the picture, delete "
            f"the row of region {region.within}."
        )
    return [
        replace(r, name=names[r.number], in_picture=shown[r.number], within=None if shown[r.number] else r.within)
        for r in kept
    ]


def _is_shown(row: Mapping[str, Any], origin: str) -> bool | None:
    if "in_picture" not in row:
        return None
    cell = "" if pd.isna(row["in_picture"]) else str(row["in_picture"]).strip().lower()
    if cell not in _ANSWERS:
        raise InputError(f"{origin}: in_picture is yes or no, but region {row['number']} has {quoted(cell)}.")
    return _ANSWERS[cell]


def _agrees(region: NamedRegion, row: Mapping[str, Any]) -> bool:
    best = region.terms.iloc[0]
    own = {"nodes": len(region.nodes), "annotated": best["annotated"], "with_term": best["with_term"]}
    own["in_network"] = best["in_network"]
    return all(np.isnan(given := as_number(row.get(name))) or given == value for name, value in own.items())
