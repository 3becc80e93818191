"""Turning the user's choice of GO files into a corpus to score against."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from cytolayout.datasets import CATALOGUE
from cytolayout.datasets.go_releases import current_annotations, current_ontology
from cytolayout.evaluation.go.cache import annotation_summary, load_corpus
from cytolayout.evaluation.go.corpus import Corpus, with_aliases
from cytolayout.evaluation.metrics.evaluate import check_matching
from cytolayout.evaluation.settings import ScoreSettings
from cytolayout.networks import Network
from cytolayout.networks.readers import read_table
from cytolayout.runtime.errors import OptionError, log
from cytolayout.runtime.options import make_options, options_of
from cytolayout.runtime.source import Source
from cytolayout.runtime.spelling import Mention

from .reading import locate

GO_FILES = ("obo", "annotations", "organism", "id_map")


def required_corpus(network: Network, given: Mapping[str, Any], owner: str) -> tuple[Corpus, ScoreSettings]:
    if not any(map(given.get, GO_FILES)):
        raise OptionError(
            f"{owner} needs GO: give {Mention('organism')}, or {Mention('obo')} and {Mention('annotations')}."
        )
    corpus, settings = prepare_scoring([network], given, owner)
    assert corpus is not None
    return corpus, settings


def prepare_scoring(
    networks: Sequence[Network], given: Mapping[str, Any], owner: str = "evaluate"
) -> tuple[Corpus | None, ScoreSettings]:
    """Load the corpus, and check that it knows the networks' names. There is none if no file was named.

    ``given`` holds the files and the settings, by the keywords of ``evaluate``.
    """
    obo, annotations, organism, id_map = map(given.get, GO_FILES)
    settings = make_options(
        ScoreSettings, {o.name: given[o.name] for o in options_of(ScoreSettings) if o.name in given}, owner
    )
    if organism is not None:
        annotations = annotations or current_annotations(organism)
        obo = obo or current_ontology()
    if obo is None and annotations is None:
        log.warning(
            f"There is no GO score without {Mention('organism')}, or {Mention('obo')} and {Mention('annotations')}."
        )
        return None, settings
    if obo is None or annotations is None:
        raise OptionError(
            f"The GO score needs both {Mention('obo')} and {Mention('annotations')}, "
            f"or {Mention('organism')} to download them."
        )
    if settings.aspect != "BP" and annotations in CATALOGUE and CATALOGUE[str(annotations)].bundled:
        raise OptionError(
            f"{annotations} holds biological process alone. For {Mention('aspect')} {settings.aspect}, "
            "choose other GO data."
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
