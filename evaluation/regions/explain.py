"""What is where in a drawing: its modules, labelled with their enriched GO terms. The layout itself is not changed."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from ...layouts import Layout
from ...layouts.io.tables import write_table
from ...networks.adjacency import numbered_by_size
from ...networks.algorithms.louvain import find_modules
from ...networks.columns import make_column
from ...runtime.arrays import Array
from ...runtime.errors import counted, log
from ...runtime.files import PathLike
from ...runtime.progress import progress_bar
from ...scene.bounds import DEFAULT_INCHES
from ...scene.callouts import place_callouts
from ...scene.colours import blended, hex_colours, ink_on
from ...scene.primitives import Guide, Line, Text
from ...scene.text import text_width, wrapped
from ..go.corpus import Corpus
from ..go.enrichment import FEWEST_GENES, enriched_terms
from ..settings import ExplainSettings

MOST_MODULES = 200
COLUMNS = ("module", "nodes", "rank", "term", "name", "genes", "genes_in_network", "fold", "p", "q", "members")

_LABEL_POINTS, _LABEL_WIDTH = 6.5, 13.0


@dataclass(frozen=True, eq=False, repr=False)
class Explanation:
    """``layout`` is the same drawing with the labels on it. ``table`` has one row per module and term."""

    layout: Layout
    table: pd.DataFrame

    def save_table(self, path: PathLike) -> None:
        write_table({name: make_column(self.table[name].tolist()) for name in COLUMNS}, Path(path))

    def _repr_html_(self) -> str:
        return self.table.drop(columns="members").to_html(index=False, float_format="{:.2g}".format)

    def __repr__(self) -> str:
        return self.table.drop(columns="members").to_string(index=False, float_format="{:.2g}".format)


def explain_layout(layout: Layout, corpus: Corpus, settings: ExplainSettings) -> Explanation:
    if "module" not in layout.columns:
        log.info("The layout has no modules of its own, so they are found among its short edges.")
        layout = replace(layout, columns={**layout.columns, "module": _drawn_modules(layout)})
    network, modules = layout.network, layout.columns["module"]
    genes = np.where(layout.placed, corpus.find_genes(network.node_labels), -1)
    annotated = pd.Series(genes[genes >= 0]).groupby(modules[genes >= 0]).agg(set)
    sizes = annotated.map(len).astype(int).sort_values(ascending=False, kind="stable")
    if (sizes >= FEWEST_GENES).sum() > MOST_MODULES:
        log.warning(
            "Tested only the %d largest of %s.", MOST_MODULES, counted(int((sizes >= FEWEST_GENES).sum()), "module")
        )
    tested = {module: annotated[module] for module in sorted(sizes[sizes >= FEWEST_GENES].index[:MOST_MODULES])}
    rows = []
    with progress_bar("Testing modules", len(tested)) as bar:
        found = enriched_terms(corpus, tested, set(genes[genes >= 0].tolist()), settings.fdr)
        for module, terms in zip(tested, found, strict=True):
            own = (modules == module) & layout.placed
            for rank, term in enumerate(terms[: settings.terms], 1):
                members = sorted(network.names[own & np.isin(genes, list(term.genes))])
                counts = len(term.genes), term.genes_in_network
                rows.append(
                    (module, int(own.sum()), rank, term.term, term.name, *counts, term.fold, term.p, term.q, members)
                )
            bar.update()
    table = pd.DataFrame(rows, columns=list(COLUMNS))
    if table.empty:
        log.warning("No module is enriched in any GO term at a false discovery rate of %g.", settings.fdr)
    return Explanation(_labelled(layout, table[table["rank"] == 1].sort_values("p", kind="stable"), settings), table)


def _drawn_modules(layout: Layout) -> Array:
    graph = layout.network.adjacency
    lengths = np.hypot(*(layout.xy[graph.owners] - layout.xy[graph.neighbours]).T)
    if not np.isfinite(lengths).any():
        return np.arange(graph.size) + 1
    nearness = np.nan_to_num(1 / (1 + (lengths / (np.nanmedian(lengths) or 1)) ** 2), nan=1e-6)
    return numbered_by_size(find_modules(graph.with_weights(nearness), np.random.default_rng(0))) + 1


def _labelled(layout: Layout, best: pd.DataFrame, settings: ExplainSettings) -> Layout:
    """Each label points at the middle of the genes that have its term."""
    scene, rows = layout.scene, best.head(settings.named_modules).to_dict("records")
    if not rows:
        return layout
    number = dict(zip(layout.network.names.tolist(), range(layout.network.node_count), strict=True))
    corners = np.array([scene.marks.xy.min(axis=0), scene.marks.xy.max(axis=0)])
    side = max(float(np.ptp(corners, axis=0).max()), 600.0)
    size, ink = side / DEFAULT_INCHES / 72 * _LABEL_POINTS, ink_on(scene.background)
    anchors = np.array([_medoid(layout.xy[[number[name] for name in row["members"]]]) for row in rows])
    labels = [wrapped(row["name"], max(_LABEL_WIDTH, text_width(row["name"]) / 2.5)) for row in rows]
    widths = [(max(map(text_width, lines)) * 1.15 + 0.6) * size for lines in labels]
    heights = [(1.2 * len(lines) + 0.4) * size for lines in labels]
    others = scene.marks.xy[:: math.ceil(len(scene.marks) / 20_000)]
    spots = np.vstack([anchors, others])
    headings, bounds = dict.fromkeys(range(len(rows)), np.zeros((0, 2))), corners + np.array([[-0.1], [0.1]]) * side
    guides: list[Guide] = []
    for callout in place_callouts(
        spots, np.full(len(spots), 0.4 * size), headings, widths, heights, bounds, np.zeros((0, 2, 2))
    ):
        anchor, centre = anchors[callout.mark], np.array(callout.centre)
        half = np.array([widths[callout.mark] / 1.15, heights[callout.mark]]) / 2
        end = np.clip(anchor, centre - half, centre + half)
        mark = np.hypot(*(scene.marks.xy - anchor).T).argmin()
        colour = hex_colours(blended(scene.marks.colours[[mark]], ink, 0.55))[0]
        guides.append(Line((tuple(anchor.tolist()), tuple(end.tolist())), colour, size / 11))
        guides.append(Text(tuple(centre.tolist()), "\n".join(labels[callout.mark]), size, colour, bold=True))
    caption = scene.caption.replace(" The main hubs are named.", "")
    caption += f" Labels are the most enriched GO terms of {len(guides) // 2} modules (FDR < {settings.fdr:g})."
    return replace(
        layout, custom_scene=replace(scene, guides=(*scene.guides, *guides), callouts=(), promised=0, caption=caption)
    )


def _medoid(xy: Array) -> Array:
    return np.asarray(xy[np.hypot(*(xy - np.median(xy, axis=0)).T).argmin()])
