"""Scoring one layout: the three scores, what they cover, and the readability figures."""

from __future__ import annotations

import math
import re
from dataclasses import asdict, dataclass, field
from functools import partial
from typing import Any

import numpy as np

from ...layouts import Layout
from ...layouts.io.tables import write_table
from ...networks import Network
from ...runtime.arrays import Array
from ...runtime.errors import InputError, counted, examples, log
from ...runtime.files import PathLike
from ...runtime.notebook import Displayed
from ...runtime.progress import step
from ...runtime.spelling import Mention
from ...scene.crossings import EXACT_EDGES, crossings
from ..go.corpus import UNKNOWN, Corpus
from ..go.similarity import remembered_similarity
from ..settings import ScoreSettings
from . import readability
from .go_score import Trace
from .map_score import map_score
from .nearest_neighbours import MOST_NODES, neighbour_similarity
from .set_recall import GeneSets, set_recall, usable_sets
from .uncertainty import bootstrap_interval, permutation_p_value

FEW_NODES_MATCH = 0.5
FEW_EDGES = 30


@dataclass(frozen=True, eq=False)
class Evaluation(Displayed):
    """The figures for one layout, on its simple undirected graph. One that is not defined is NaN.

    Attributes
    ----------
    go_score
        0 if edge lengths say nothing of similarity, 1 if they rank the edges perfectly. It can be negative.
    go_score_low, go_score_high, p_value
        Its 95% bootstrap interval, and how often chance does as well. They need 30 scored edges.
    map_score, map_score_low, map_score_high
        0 if genes that stand near each other are as alike as any two, 1 if each stands among those most like it.
        Its 95% interval needs 30 annotated nodes.
    set_recall, set_recall_low, set_recall_high, sets_scored
        The share of a gene's nearest nodes that are in its set. Its 95% interval needs 5 sets.
    neighbour_similarity, chance_similarity
        The mean similarity of genes that are drawn nearest to each other, and of any two.
    edges_scored
        The edges with both ends annotated. The rest are left out, never scored 0.
    unannotated
        The nodes that have no annotation that counts.
    edge_similarity
        The columns ``source``, ``target`` and ``similarity`` (NaN where unknown), one row per edge.
    """

    go_score: float
    mean_similarity: float
    neighbourhood: float
    stress: float
    crowding: float
    nodes: int
    edges: int
    nodes_annotated: int
    edges_scored: int
    settings: dict[str, Any] = field(repr=False)
    annotations: dict[str, int] = field(repr=False)
    unannotated: list[str] = field(repr=False)
    edge_similarity: dict[str, Array] = field(repr=False)
    trace: Trace = field(repr=False)
    go_score_low: float = math.nan
    go_score_high: float = math.nan
    p_value: float = math.nan
    neighbour_similarity: float = math.nan
    chance_similarity: float = math.nan
    crossings: float = math.nan
    length_variation: float = math.nan
    map_score: float = math.nan
    map_score_low: float = math.nan
    map_score_high: float = math.nan
    set_recall: float = math.nan
    set_recall_low: float = math.nan
    set_recall_high: float = math.nan
    sets_scored: int = 0

    @property
    def neighbour_lift(self) -> float:
        """How many times as similar as by chance the genes are that are drawn nearest to each other."""
        return self.neighbour_similarity / self.chance_similarity if self.chance_similarity else math.nan

    @property
    def coverage(self) -> float:
        """The share of the edges that were scored."""
        return self.edges_scored / self.edges if self.edges else math.nan

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints: plain values, with ``None`` for NaN."""
        names = (*NUMBERS, "coverage")
        figures = {name: None if math.isnan(value := getattr(self, name)) else value for name in names}
        return {
            **figures,
            "unannotated": self.unannotated,
            "annotations": self.annotations,
            "settings": self.settings,
        }

    def save_chart(self, path: PathLike) -> None:
        """Draw the trace between the optimal and the random line, as PNG, SVG or PDF."""
        from ...drawing.figure.picture import save_figure
        from ..report.trace_chart import trace_chart

        layout = self.settings["layout"]
        label = layout.get("algorithm") or layout.get("positions") or "This layout"
        save_figure(trace_chart({label: [self.trace]}), path)

    def save_edge_similarity(self, path: PathLike) -> None:
        write_table({**self.edge_similarity, "similarity": self.edge_similarity["similarity"].round(9)}, path)


# The figures by which layouts are compared, with their titles and how to read them.
FIGURES = {
    "go_score": ("GO score", "0 is random, 1 is ideal"),
    "map_score": ("Map score", "0 is random, 1 is ideal"),
    "set_recall": ("Set recall", "1 is best"),
    "neighbour_lift": ("Neighbour lift", "1 is chance"),
    "neighbourhood": ("Neighbourhood", "1 is best"),
    "stress": ("Stress", "0 is best"),
    "crowding": ("Crowding", "0 is best"),
    "crossings": ("Crossings", "0 is best"),
    "length_variation": ("Length variation", "0 is even"),
}
# The figures that say what a drawing means, as a sentence names them. The first that a study has ranks its layouts.
SCORES = {"map_score": "map score", "set_recall": "set recall", "go_score": "GO score"}
NUMBERS = (
    *FIGURES,
    *("go_score_low", "go_score_high", "p_value", "mean_similarity", "neighbour_similarity", "chance_similarity"),
    *("map_score_low", "map_score_high", "set_recall_low", "set_recall_high"),
    *("nodes", "nodes_annotated", "edges", "edges_scored", "sets_scored"),
)


def figure_text(name: str, value: float) -> str:
    """One of the ``FIGURES`` as it is shown: crossings whole, and the others to three places."""
    return f"{value:,.0f}" if name == "crossings" else f"{round(value, 3) + 0:.3f}"  # adding 0 makes -0.0 plain


def scoring_method(corpus: Corpus | None, settings: ScoreSettings, gene_sets: GeneSets | None = None) -> dict[str, Any]:
    """The settings, releases and sets behind the scores."""
    method = {} if gene_sets is None else {"gene_sets": gene_sets.name}
    if corpus is None:
        return method
    recorded = ("go_release", "annotations_release", "go_downloads")
    return asdict(settings) | {name: corpus.facts[name] for name in recorded if name in corpus.facts} | method


@step("Scoring")
def evaluate_layout(
    layout: Layout, corpus: Corpus | None, settings: ScoreSettings, gene_sets: GeneSets | None = None
) -> Evaluation:
    """Score the placed nodes of a layout. Without a corpus or sets, only readability is measured."""
    network, xy = layout.network, layout.xy
    if not layout.placed.all():
        network, xy = network.subnetwork(layout.placed), xy[layout.placed]
    edges = network.distinct_edges()
    sources, targets = network.sources[edges], network.targets[edges]
    genes, similarity = np.full(network.node_count, UNKNOWN), np.full(len(edges), np.nan)
    recorded: dict[str, Any] = {"layout": dict(layout.settings), **scoring_method(corpus, settings, gene_sets)}
    more: dict[str, Any] = {}
    if corpus is not None:
        _check_guide(layout, corpus)
        genes = corpus.find_genes(network.node_labels)
        between = partial(remembered_similarity, corpus, measure=settings.measure, combine=settings.combine)
        similarity = between(genes[sources], genes[targets])
        more["neighbour_similarity"], more["chance_similarity"] = neighbour_similarity(xy, genes, between)
        more["map_score"], more["map_score_low"], more["map_score_high"] = map_score(xy, genes, corpus, settings)
        if (genes >= 0).sum() > MOST_NODES:
            recorded["map_score_sampled_from"] = MOST_NODES
    if gene_sets is not None:
        sets = usable_sets(gene_sets.nodes(layout.network), layout.placed)
        more["set_recall"], more["set_recall_low"], more["set_recall_high"] = set_recall(xy, sets)
        more["sets_scored"] = len(sets)
    if network.node_count > readability.EXACT_STRESS_NODES:
        recorded["stress_sampled_from"] = readability.STRESS_SAMPLE
    if len(edges) > EXACT_EDGES:
        recorded["crossings_sampled"] = True

    known, lengths = ~np.isnan(similarity), np.hypot(*(xy[sources] - xy[targets]).T)
    trace = Trace.of(lengths[known], similarity[known])
    if known.sum() >= FEW_EDGES and math.isfinite(trace.score):
        more["go_score_low"], more["go_score_high"] = bootstrap_interval(lengths[known], similarity[known])
        more["p_value"] = permutation_p_value(lengths[known], similarity[known])
    return Evaluation(
        go_score=trace.score,
        mean_similarity=trace.mean_similarity,
        neighbourhood=readability.neighbourhood(network.adjacency, xy),
        stress=readability.stress(network.adjacency, xy),
        crowding=readability.crowding(xy),
        nodes=network.node_count,
        edges=len(edges),
        nodes_annotated=int((genes >= 0).sum()),
        edges_scored=int(known.sum()),
        settings=recorded,
        annotations=corpus.facts["annotations"] if corpus else {},
        unannotated=network.names[genes < 0].tolist() if corpus else [],
        edge_similarity={
            "source": network.names[sources],
            "target": network.names[targets],
            "similarity": similarity,
        },
        trace=trace,
        crossings=crossings(xy, sources, targets),
        length_variation=readability.length_variation(lengths),
        **more,
    )


def _check_guide(layout: Layout, corpus: Corpus) -> None:
    """A layout that was steered by GO cannot be fairly scored by it."""
    column = layout.settings.get("options", {}).get("guide_by")
    if not column:
        return
    values = {str(value).lower().replace("_", " ") for value in layout.columns.get("guide", ()) if value}
    terms = values & set(map(str.lower, corpus.term_names)) | {
        value for value in values if re.search(r"go:\d{7}", value)
    }
    if 2 * len(terms) >= max(len(values), 1) or re.search(r"(?i)(?<![a-z])go(?![a-z])|slim|ontology", column):
        log.warning(
            "The layout was guided by %r, which holds GO terms, so its GO score is circular and too high, "
            "as is its map score.",
            column,
        )
    else:
        log.info(
            "The layout was guided by %r. If that comes from GO, its GO score is circular, as is its map score.", column
        )


def check_matching(network: Network, corpus: Corpus) -> None:
    """Refuse a network whose names the annotations do not know, and warn if they know few."""
    genes, name = corpus.find_genes(network.node_labels), network.name or "the network"
    listed = int((genes != UNKNOWN).sum())
    if network.node_count and listed < FEW_NODES_MATCH * network.node_count:
        message = (
            f"{f'Only {listed:,}' if listed else 'None'} of the {counted(network.node_count, 'node')} of "
            f"{name} match the annotations. Unmatched nodes: "
            f"{examples(network.node_labels[genes == UNKNOWN])}. Names in the annotations: "
            f"{examples(corpus.facts['sample_names'], 6)}. Check that both are for one species, "
            f"and use the same kind of name; {Mention('id_map')} translates names."
        )
        if not listed:
            raise InputError(message)
        log.warning("%s", message)
    edges = network.distinct_edges()
    scored = int(((genes[network.sources[edges]] >= 0) & (genes[network.targets[edges]] >= 0)).sum())
    if scored < FEW_EDGES:
        how_many = f"Only {counted(scored, 'edge')}" if scored else "No edge"
        log.warning("%s can be scored in %s: too few for the GO score to mean much.", how_many, name)
