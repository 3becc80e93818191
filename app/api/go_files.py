"""Turning the user's choice of GO files into a corpus to score against."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from cytolayout.datasets import CATALOGUE
from cytolayout.evaluation.go.aliases import name_columns, node_name_columns, with_aliases, with_names_from_columns
from cytolayout.evaluation.go.cache import annotation_summary, load_corpus
from cytolayout.evaluation.go.corpus import Corpus
from cytolayout.evaluation.metrics.evaluate import check_matching
from cytolayout.evaluation.settings import ScoreSettings
from cytolayout.networks import Network
from cytolayout.networks.identifiers import plain_id
from cytolayout.networks.readers import read_table
from cytolayout.runtime.arrays import Array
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
    mapped = [] if map_source is None else name_columns(read_table(map_source))
    files = locate(obo, "ontology")[0], locate(annotations, "annotations")[0]
    corpus = load_corpus(*files, settings, lambda: _names_in_use(networks, mapped))
    corpus = replace(corpus, facts=corpus.facts | downloaded)
    _tell_of_annotations(corpus, annotations)
    if map_source is not None:
        corpus = _with_id_map(corpus, mapped, map_source.name)
    corpus = with_names_from_columns(corpus, networks)
    for network in networks:
        check_matching(network, corpus)
    return corpus, settings


def _names_in_use(networks: Sequence[Network], mapped: list[Array]) -> set[str]:
    """All that the nodes are called: by their names, in their columns, and in the id map's rows for those."""
    columns = (texts for own in networks for texts in (own.node_labels.tolist(), *node_name_columns(own).values()))
    names = {plain_id(text) for texts in columns for text in texts} - {""}
    rows = (set(map(plain_id, row)) for row in zip(*mapped, strict=True))
    return names.union(*(row for row in rows if row & names)) - {""}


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


def _with_id_map(corpus: Corpus, columns: list[Array], name: str) -> Corpus:
    extended = with_aliases(corpus, zip(*columns, strict=True))
    learnt = len(extended.genes_by_name) - len(corpus.genes_by_name)
    (log.info if learnt else log.warning)("%s ties %s new names to the annotations.", name, f"{learnt:,}")
    return extended
