"""Scoring one layout: the GO score, what it covers, and the readability figures."""

from __future__ import annotations

import math
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from ..layouts import Layout
from ..layouts.tables import write_table
from ..networks import InputError, Network
from ..networks.columns import Array
from ..networks.errors import counted, examples, log
from ..networks.files import PathLike
from . import readability
from .corpus import UNKNOWN, Corpus
from .score import Trace
from .settings import ScoreSettings
from .similarity import gene_similarity

FEW_NODES_MATCH = 0.5
FEW_EDGES = 30


@dataclass(frozen=True, eq=False)
class Evaluation:
    """The figures for one layout, on its simple undirected graph. One that is not defined is NaN.

    Attributes
    ----------
    go_score
        0 if edge lengths say nothing of similarity, 1 if they rank the edges perfectly. It can be negative.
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

    @property
    def coverage(self) -> float:
        """The share of the edges that were scored."""
        return self.edges_scored / self.edges if self.edges else math.nan

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints: plain values, with ``None`` for NaN."""
        names = (*FIGURES, "mean_similarity", "nodes", "nodes_annotated", "edges", "edges_scored", "coverage")
        figures = {name: None if math.isnan(value := getattr(self, name)) else value for name in names}
        return {
            **figures,
            "unannotated": self.unannotated,
            "annotations": self.annotations,
            "settings": self.settings,
        }

    def save_chart(self, path: PathLike) -> None:
        """Draw the trace between the optimal and the random line, as PNG, SVG or PDF."""
        from ..drawing.figure import save_figure
        from .chart import trace_chart

        layout = self.settings["layout"]
        label = layout.get("algorithm") or layout.get("positions") or "This layout"
        save_figure(trace_chart({label: [self.trace]}), path)

    def save_edge_similarity(self, path: PathLike) -> None:
        write_table({**self.edge_similarity, "similarity": self.edge_similarity["similarity"].round(9)}, path)


# The figures by which layouts are compared, with their titles and how to read them.
FIGURES = {
    "go_score": ("GO score", "0 is random, 1 is ideal"),
    "neighbourhood": ("Neighbourhood", "1 is best"),
    "stress": ("Stress", "0 is best"),
    "crowding": ("Crowding", "0 is best"),
}


def evaluate_layout(layout: Layout, corpus: Corpus | None, settings: ScoreSettings) -> Evaluation:
    """Score the placed nodes of a layout. Without a corpus, only readability is measured."""
    network, xy = layout.network, layout.xy
    if not layout.placed.all():
        network, xy = network.subnetwork(layout.placed), xy[layout.placed]
    edges = network.distinct_edges()
    sources, targets = network.sources[edges], network.targets[edges]
    genes, similarity = np.full(network.node_count, UNKNOWN), np.full(len(edges), np.nan)
    recorded: dict[str, Any] = {"layout": dict(layout.settings)}
    if corpus is not None:
        genes = corpus.find_genes(network.node_labels)
        similarity = gene_similarity(corpus, genes[sources], genes[targets])
        facts = {name: corpus.facts[name] for name in ("go_release", "annotations_release")}
        recorded |= {
            "measure": "lin",
            "combine": "best-match average (mean of means)",
            **asdict(settings),
            **facts,
        }
    if network.node_count > readability.EXACT_STRESS_NODES:
        recorded["stress_sampled_from"] = readability.STRESS_SAMPLE

    known = ~np.isnan(similarity)
    trace = Trace.of(np.hypot(*(xy[sources[known]] - xy[targets[known]]).T), similarity[known])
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
    )


def check_matching(network: Network, corpus: Corpus) -> None:
    """Refuse a network whose names the annotations do not know, and warn if they know few."""
    genes = corpus.find_genes(network.node_labels)
    listed = int((genes != UNKNOWN).sum())
    if network.node_count and listed < FEW_NODES_MATCH * network.node_count:
        message = (
            f"{f'Only {listed:,}' if listed else 'None'} of the {counted(network.node_count, 'node')} of "
            f"{network.name or 'the network'} match the annotations. Unmatched nodes: "
            f"{examples(network.node_labels[genes == UNKNOWN])}. Names in the annotations: "
            f"{examples(corpus.facts['sample_names'], 6)}. Check that both are for one species, "
            "and use the same kind of name; --id-map translates names."
        )
        if not listed:
            raise InputError(message)
        log.warning("%s", message)
    edges = network.distinct_edges()
    scored = int(((genes[network.sources[edges]] >= 0) & (genes[network.targets[edges]] >= 0)).sum())
    if scored < FEW_EDGES:
        log.warning("Only %s can be scored: too few for the GO score to mean much.", counted(scored, "edge"))
