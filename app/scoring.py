"""Turning the user's choice of GO files into a corpus to score against."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from cytolayout.datasets import CATALOGUE
from cytolayout.datasets.organisms import current_annotations, current_ontology
from cytolayout.evaluation.corpus import Corpus, with_aliases
from cytolayout.evaluation.corpus_cache import annotation_summary, load_corpus
from cytolayout.evaluation.evaluation import check_matching
from cytolayout.evaluation.settings import ScoreSettings
from cytolayout.layouts.options import make_options
from cytolayout.networks import Network, OptionError
from cytolayout.networks.errors import log
from cytolayout.networks.files import PathLike
from cytolayout.networks.readers import read_table
from cytolayout.networks.source import Source

from .reading import locate


def prepare_scoring(
    networks: Sequence[Network],
    obo: PathLike | None = None,
    annotations: PathLike | None = None,
    organism: str | None = None,
    id_map: PathLike | None = None,
    given: dict[str, Any] | None = None,
) -> tuple[Corpus | None, ScoreSettings]:
    """Load the corpus, and check that it knows the networks' names. There is none if no file was named."""
    settings = make_options(ScoreSettings, given or {}, "evaluate")
    if organism is not None:
        annotations = annotations or current_annotations(organism)
        obo = obo or current_ontology()
    if obo is None and annotations is None:
        log.warning("There is no GO score without --organism, or --obo and --annotations.")
        return None, settings
    if obo is None or annotations is None:
        raise OptionError("The GO score needs both --obo and --annotations, or --organism to download them.")
    if settings.aspect != "BP" and annotations in CATALOGUE and CATALOGUE[str(annotations)].bundled:
        raise OptionError(
            f"{annotations} holds biological process alone. For --aspect {settings.aspect}, choose other GO data."
        )
    corpus = load_corpus(locate(obo, "ontology")[0], locate(annotations, "annotations")[0], settings)
    log.info("%s", annotation_summary(corpus))
    tally = corpus.facts["annotations"]
    if tally.get("unknown_term", 0) > tally.get("kept", 0):
        log.warning("The ontology lacks most of the annotations' terms. Use the whole of go-basic.obo, not a GO slim.")
    if id_map is not None:
        corpus = _with_id_map(corpus, Source.open(id_map))
    for network in networks:
        check_matching(network, corpus)
    return corpus, settings


def _with_id_map(corpus: Corpus, source: Source) -> Corpus:
    table = read_table(source)
    if len(table.columns) < 2:
        raise source.error("an id map needs two columns: your names, and the names in the annotations.")
    extended = with_aliases(corpus, zip(*(column.as_text() for column in table.columns), strict=True))
    learnt = len(extended.genes_by_name) - len(corpus.genes_by_name)
    (log.info if learnt else log.warning)("%s ties %s new names to the annotations.", source.name, f"{learnt:,}")
    return extended
