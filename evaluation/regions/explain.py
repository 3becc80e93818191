"""What is where in a drawing: its modules, labelled with their enriched GO terms. The layout itself is not changed."""

from __future__ import annotations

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
from ...runtime.notebook import Displayed
from ...runtime.progress import progress_bar
from ...scene.colours import NEUTRAL
from ...scene.primitives import Region
from ..go.corpus import Corpus
from ..go.enrichment import FEWEST_GENES, enriched_terms
from ..settings import ExplainSettings
from .naming import distinct_names, hub_name, ranked
from .overlay import LEAST_P, p_text
from .picture import coloured, group_colours, quiet_scene, with_regions
from .settings import AtlasSettings

MOST_MODULES = 200
COLUMNS = ("module", "nodes", "rank", "term", "name", "genes", "genes_in_network", "fold", "p", "q", "members")


@dataclass(frozen=True, eq=False, repr=False)
class Explanation(Displayed):
    """``layout`` is the same drawing with the labels on it. ``table`` has one row per module and term."""

    layout: Layout
    table: pd.DataFrame

    def save_table(self, path: PathLike) -> None:
        write_table({name: make_column(self.table[name].tolist()) for name in COLUMNS}, Path(path))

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
        return Explanation(layout, table)
    return Explanation(_labelled(layout, table, _names(table, layout, corpus, sizes), settings), table)


def _drawn_modules(layout: Layout) -> Array:
    graph = layout.network.adjacency
    lengths = np.hypot(*(layout.xy[graph.owners] - layout.xy[graph.neighbours]).T)
    if not np.isfinite(lengths).any():
        return np.arange(graph.size) + 1
    nearness = np.nan_to_num(1 / (1 + (lengths / (np.nanmedian(lengths) or 1)) ** 2), nan=1e-6)
    return numbered_by_size(find_modules(graph.with_weights(nearness), np.random.default_rng(0))) + 1


def _names(table: pd.DataFrame, layout: Layout, corpus: Corpus, sizes: pd.Series) -> pd.DataFrame:
    """For each module, the row whose term names it. The most significant come first."""
    network, modules = layout.network, layout.columns["module"]
    depths = dict(zip(corpus.term_ids, np.diff(corpus.ancestor_starts).tolist(), strict=True))
    terms = table.assign(
        group=table["module"],
        title=table["name"],
        depth=table["term"].map(depths),
        annotated=table["module"].map(sizes),
        with_term=table["genes"],
        in_network=table["genes_in_network"],
        evidence=-np.log(table["p"].astype(float).clip(LEAST_P)),
    )
    hubs = {module: hub_name(network, np.flatnonzero(modules == module)) for module in set(table["module"])}
    return distinct_names(ranked(terms), hubs).sort_values("p", kind="stable")


def _labelled(layout: Layout, table: pd.DataFrame, names: pd.DataFrame, settings: ExplainSettings) -> Layout:
    """A name that is true of few of a module's genes is given to those genes alone."""
    rows = names.head(settings.named_modules).to_dict("records")
    if not rows:
        return layout
    network, modules = layout.network, layout.columns["module"]
    has_own_geometry = layout.custom_scene is not None and not layout.custom_scene.regions
    scene = layout.plain_scene if has_own_geometry else quiet_scene(layout)
    is_whole = [row["with_term"] >= AtlasSettings.min_share * row["annotated"] for row in rows]
    groups = [
        np.flatnonzero((modules == row["module"]) & layout.placed if whole else np.isin(network.names, row["members"]))
        for row, whole in zip(rows, is_whole, strict=True)
    ]
    colours = group_colours(layout, groups) if layout.style.node_colour is None else [NEUTRAL] * len(rows)
    regions = []
    for row, nodes, colour, whole in zip(rows, groups, colours, is_whole, strict=True):
        share, own = f"{row['with_term']} of {row['annotated']}", table[table["module"] == row["module"]]
        terms = zip(own["name"], own["term"], map(str, own["genes"]), map(p_text, own["q"]), strict=True)
        regions.append(
            Region(
                row["name"],
                colour,
                tuple(np.flatnonzero(np.isin(scene.marks.nodes, nodes)).tolist()),
                level=0,
                summary=f"In module {row['module']}, {share} annotated genes have the term “{row['title']}”.",
                terms=(("Term", "Identifier", "Genes", "q"), *terms),
                note="" if whole else f"{share} genes",
            )
        )
    caption = (
        f"{scene.caption} {counted(len(rows), 'module')} named after an enriched GO term (FDR < {settings.fdr:g}). "
        "Where under a third of the annotated genes have it, only they are marked, and counted."
    )
    if has_own_geometry:  # a module has no one place there, so its name points at its middle mark
        middles = [np.array([_medoid(scene.marks.xy, region.marks)]) for region in regions]
        scene = with_regions(scene, regions, middles)
    else:
        scene = coloured(with_regions(scene, regions))
    return replace(layout, custom_scene=replace(scene, caption=caption))


def _medoid(xy: Array, marks: tuple[int, ...]) -> int:
    own = xy[list(marks)]
    return marks[np.hypot(*(own - np.median(own, axis=0)).T).argmin()]
