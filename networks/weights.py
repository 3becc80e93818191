"""The edge column that says how strong or how sure each edge is, and filtering by it."""

from __future__ import annotations

import re

import numpy as np

from ..runtime.arrays import Array
from ..runtime.errors import InputError, OptionError, counted, examples, log, quoted
from ..runtime.shell import command_text
from ..runtime.spelling import Mention
from .columns import as_numbers, kind_of
from .network import Network

_SCORE_HEADINGS = (
    *("weights?", "combinedscore", "score", "confidence", "strength", "cor(?:r|relation)?", ".*score.*"),
    "visits|counts?|n|freq|frequency|interactions|abundance",
)


def guess_weight_column(network: Network) -> str | None:
    """The column whose heading says so, or else the only column of fractions."""
    for pattern in _SCORE_HEADINGS:
        for name in network.edge_columns:
            if re.fullmatch(pattern, re.sub(r"[\W_]+", "", name), re.IGNORECASE):
                return name
    fractions = [name for name, column in network.edge_columns.items() if kind_of(column) == "number"]
    return fractions[0] if len(fractions) == 1 else None


def edge_numbers(network: Network, column: str, way_out: str) -> Array:
    """An edge column as floats, NaN where missing. Text and infinity are refused."""
    cells = network.edge_column(column)
    values = as_numbers(cells)
    given = np.not_equal(cells, np.array(None)) if cells.dtype == object else ~np.isnan(values)
    for edge in np.flatnonzero(given & ~np.isfinite(values))[:1]:
        raise InputError(
            f"Column {column!r} cannot serve as weights: edge {network.describe_edge(edge)} has "
            f"{quoted(cells[edge])}, which is not a finite number written like 1234.5. "
            f"Correct it, choose another column, or {way_out}."
        )
    return values


def with_min_score(network: Network, minimum: float) -> Network:
    """Keep the edges that score at least ``minimum``. Nodes that lose all their edges go too."""
    column = network.weight_column
    if column is None:
        raise OptionError(
            f"{Mention('min_score')} needs a column of scores, and none was recognised. "
            f"Name it with {Mention('weight_column')}. "
            f"The edge columns are: {examples(network.edge_columns, 20) or 'none'}."
        )
    scores = edge_numbers(network, column, f"leave out {Mention('min_score')}")
    if column == "combined_score":  # STRING counts to 1000 in its downloads, and to 1 on its website
        in_thousandths = bool((scores > 1).any())
        if in_thousandths != (minimum > 1):
            minimum = round(minimum * (1000 if in_thousandths else 0.001), 9)
    strong = scores >= minimum
    ends = np.stack([network.sources, network.targets])
    had, has = (np.bincount(chosen.ravel(), minlength=network.node_count) > 0 for chosen in (ends, ends[:, strong]))
    kept = network.subnetwork(has | ~had, strong)
    unscored = int(np.isnan(scores).sum())
    note = (
        f"Kept {kept.edge_count:,} of {counted(network.edge_count, 'edge')}, those with {column} of at least "
        f"{minimum:g}{f' ({unscored:,} had none)' if unscored else ''}, and the {counted(kept.node_count, 'node')} "
        f"of {network.node_count:,} that did not lose all their edges."
    )
    (log.info if kept.edge_count else log.warning)("%s", note)
    return kept.noting(note, *_tell_of_negative_edges(column, scores, minimum))


def _tell_of_negative_edges(column: str, scores: Array, minimum: float) -> list[str]:
    """A correlation of -0.9 is as strong as one of 0.9."""
    count = int((scores <= -minimum).sum()) if minimum > 0 else 0
    if not count:
        return []
    name = column if column.isidentifier() else f"`{column}`"
    condition = command_text([f"abs({name}) >= {minimum:g}"])
    notice = (
        f"{Mention('min_score')} dropped {counted(count, 'strong negative edge')}, with {column} of {-minimum:g} or "
        f"less. To keep both signs, give {Mention('keep_edges')} {condition} in its place."
    )
    log.warning("%s", notice)
    return [notice]
