"""Turning the user's choice of GO files into a corpus to score against."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from cytolayout.datasets import CATALOGUE
from cytolayout.evaluation.go.aliases import names_in_use, rows_naming, with_aliases, with_names_from_columns
from cytolayout.evaluation.go.cache import annotation_summary, load_corpus
from cytolayout.evaluation.go.corpus import UNKNOWN, Corpus
from cytolayout.evaluation.metrics.evaluate import check_matching
from cytolayout.evaluation.settings import ScoreSettings
from cytolayout.networks import Network
from cytolayout.networks.identifiers import plain_id
from cytolayout.networks.readers import read_table
from cytolayout.runtime.errors import OptionError, counted, log
from cytolayout.runtime.files import PathLike
from cytolayout.runtime.options import make_options, options_of
from cytolayout.runtime.progress import step
from cytolayout.runtime.source import Source
from cytolayout.runtime.spelling import Mention

from .go_downloads import with_downloads
from .reading import locate

GO_FILES = ("obo", "annotations", "organism", "go_release", "id_map")


def required_corpus(network: Network, given: Mapping[str, Any], owner: str) -> tuple[Corpus, ScoreSettings]:
    if not any(map(given.get, GO_FILES)):
        raise OptionError(
            f"{owner} needs GO: give {Mention('organism')}, or {Mention('obo')} and {Mention('annotations')}."
        )
    corpus, settings = prepare_scoring([network], given, owner)
    assert corpus is not None
    return corpus, settings


@step("Reading GO")
def prepare_scoring(
    networks: Sequence[Network], given: Mapping[str, Any], owner: str = "evaluate"
) -> tuple[Corpus | None, ScoreSettings]:
    """Load the corpus, and check that it knows the networks' names. There is none if no file was named.

    ``given`` holds the files and the settings, by the keywords of ``evaluate``.
    """
    settings = make_options(
        ScoreSettings, {o.name: given[o.name] for o in options_of(ScoreSettings) if o.name in given}, owner
    )
    obo, annotations, downloaded = with_downloads(networks, given)
    if obo is None and annotations is None:
        (log.warning if given.get("gene_sets") is None else log.info)(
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
    map_source = None if given.get("id_map") is None else Source.open(given["id_map"])
    mapped = [] if map_source is None else rows_naming(read_table(map_source), names_in_use(networks))
    files = locate(obo, "ontology")[0], locate(annotations, "annotations")[0]
    corpus = load_corpus(*files, settings, lambda: names_in_use(networks).union(map(plain_id, chain(*mapped))) - {""})
    corpus = replace(corpus, facts=corpus.facts | downloaded)
    _tell_of_annotations(corpus, annotations)
    if map_source is not None:
        corpus = _with_id_map(corpus, mapped, networks, map_source.name)
    corpus = with_names_from_columns(corpus, networks)
    for network in networks:
        check_matching(network, corpus)
    return corpus, settings


def _tell_of_annotations(corpus: Corpus, name: PathLike) -> None:
    log.info("%s", annotation_summary(corpus))
    tally = corpus.facts["annotations"]
    if corpus.facts["guess"]:
        log.warning("%s: %s", name, corpus.facts["guess"])
    if broken := tally.get("broken"):
        line = corpus.facts["first_broken_line"]
        log.warning("%s: Skipped %s (first: line %s). Is the file whole?", name, counted(broken, "broken row"), line)
    if tally.get("unknown_term", 0) > tally.get("kept", 0):
        log.warning("The ontology lacks most of the annotations' terms. Use the whole of go-basic.obo, not a GO slim.")


def _with_id_map(corpus: Corpus, rows: Sequence[Sequence[str]], networks: Sequence[Network], name: str) -> Corpus:
    extended = with_aliases(corpus, rows)
    labels = {label for network in networks for label in network.node_labels.tolist()}
    before, after = (int((own.find_genes(labels) == UNKNOWN).sum()) for own in (corpus, extended))
    is_of_no_use = before > 0 and len(extended.genes_by_name) == len(corpus.genes_by_name)
    (log.warning if is_of_no_use else log.info)(
        "%s ties %s to the annotations.", name, counted(before - after, "more node")
    )
    return extended
