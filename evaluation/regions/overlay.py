"""A user's own hits or measurements on a map, and the test of each region for them."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import false_discovery_control, hypergeom, norm, rankdata

from ...runtime.arrays import Array

FALSE_DISCOVERIES = 0.05
LEAST_P = 1e-300  # spreadsheets take a smaller number for text


@dataclass(frozen=True, eq=False)
class Overlay:
    """A number for each node, NaN where there is none. Hits are 1 and the rest 0, unless a ``column`` has amounts."""

    title: str
    values: Array
    column: str | None = None


def overlay_tests(overlay: Overlay, groups: Sequence[Array], placed: Array) -> pd.DataFrame:
    """A row for each group of nodes, which is set against all other placed nodes that have a value.

    ``overlay_q`` is ``overlay_p`` after Benjamini and Hochberg's correction for the number of groups.
    """
    known = placed & ~np.isnan(overlay.values)
    groups = [nodes[known[nodes]] for nodes in groups]
    table = (_hit_tests if overlay.column is None else _rank_tests)(overlay.values, groups, known)
    table["overlay_p"] = table["overlay_p"].clip(LEAST_P)
    tested = table["overlay_p"].notna()
    table["overlay_q"] = math.nan
    table.loc[tested, "overlay_q"] = false_discovery_control(table["overlay_p"][tested])
    return table


def _hit_tests(values: Array, groups: Sequence[Array], known: Array) -> pd.DataFrame:
    """Fisher's test, one-sided."""
    population, total = int(known.sum()), int(values[known].sum())
    sizes, hits = np.array([(len(nodes), values[nodes].sum()) for nodes in groups], int).reshape(-1, 2).T
    p = np.where(sizes > 0, hypergeom.sf(hits - 1, population, total, sizes), math.nan)
    return pd.DataFrame({"hits": hits, "expected": sizes * total / population, "overlay_p": p})


def _rank_tests(values: Array, groups: Sequence[Array], known: Array) -> pd.DataFrame:
    """Mann and Whitney's test, two-sided, by the normal curve. All groups share one ranking."""
    ranks, population = np.zeros(len(values)), int(known.sum())
    ranks[known] = rankdata(values[known]) - (population + 1) / 2
    sizes, sums = np.array([(len(nodes), ranks[nodes].sum()) for nodes in groups]).reshape(-1, 2).T
    spreads = np.sqrt(sizes * (population - sizes) * ranks[known].var() / max(population - 1, 1))
    p = np.minimum(2 * norm.sf((np.abs(sums) - 0.5) / np.where(spreads > 0, spreads, math.nan)), 1)
    return pd.DataFrame(
        {
            "measured": sizes.astype(int),
            "median": [float(np.median(values[nodes])) if len(nodes) else math.nan for nodes in groups],
            "direction": [{1: "higher", -1: "lower"}.get(sign, "") for sign in np.sign(sums)],
            "overlay_p": p,
        }
    )


def verdict(row: Mapping[Any, Any]) -> str:
    """A region's result in a few words."""
    if math.isnan(row["overlay_p"]):
        return "not measured"
    found = f"{row['hits']} of {row['nodes']}" if "hits" in row else row["direction"] or "no shift"
    return f"{found}, q = {p_text(row['overlay_q'])}"


def p_text(p: float) -> str:
    """
    >>> p_text(0.0312), p_text(3.4e-7)
    ('0.031', '3e-7')
    """
    return f"{p:.2g}" if p >= 0.001 else f"{max(p, LEAST_P):.0e}".replace("e-0", "e-")
