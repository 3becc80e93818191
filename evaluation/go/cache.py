"""Loading a Corpus, through a cache that is keyed by the files' content and the settings."""

from __future__ import annotations

import hashlib
import json
import zipfile
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from ...networks.readers.archives import unpacked
from ...runtime.errors import OutputError, log
from ...runtime.files import PathLike, cache_folder, written_whole
from ...runtime.source import Source
from ...runtime.spelling import Mention
from ..settings import ScoreSettings
from .annotation_readers import read_annotations
from .annotation_tables import WantedNames
from .corpus import Corpus, build_corpus
from .ontology import ASPECTS, read_ontology

# Raise this whenever the same files and settings would give another Corpus.
CACHE_VERSION = 4

_ARRAYS = ("information", "ancestor_starts", "ancestors", "gene_starts", "gene_terms", "contributions")
_OTHERS = ("term_ids", "term_names", "genes_by_name", "facts")
_FATES = {
    "kept": "kept",
    "replaced": "moved from an obsolete term to its replacement",
    "other_taxon": "of another species",
    "other_ontology": "to another ontology than GO",
    "broken": "in broken rows",
    "no_gene": "without a gene",
    "other_aspect": "of another aspect",
    "negated": "negated (NOT)",
    "excluded_evidence": "with excluded evidence",
    "root": "to the root",
    "obsolete": "to obsolete terms with no replacement",
    "unknown_term": "to terms that the ontology lacks",
}


def load_corpus(
    obo: PathLike, annotations: PathLike, settings: ScoreSettings | None = None, wanted: WantedNames = frozenset
) -> Corpus:
    """Read an ontology and annotations, or fetch the result of having read the same bytes before.

    The ``wanted`` names choose among a table's columns of genes. Only then are they a part of the key.
    """
    settings = settings or ScoreSettings()
    obo_source, annotation_source = (replace(Source.open(path), any_code_page=True) for path in (obo, annotations))
    digests = [hashlib.sha256(source.stored).hexdigest() for source in (obo_source, annotation_source)]
    key, wanted = [CACHE_VERSION, digests, settings.aspect, settings.exclude_evidence, settings.taxon], cache(wanted)
    corpus = _fetch(_path(key)) or _fetch(_path([key, sorted(wanted())]))
    if corpus is None:
        log.info("Reading the ontology and annotations; later runs on the same files skip this.")
        ontology = read_ontology(unpacked(obo_source))
        read = read_annotations(unpacked(annotation_source), settings.taxon, wanted)
        corpus = build_corpus(ontology, read, settings)
        _store(corpus, _path([key, sorted(wanted())] if read.guess else key))
    if not corpus.facts["genes"]:
        raise annotation_source.error(
            f"no {ASPECTS[settings.aspect].replace('_', ' ')} annotation is usable with {obo_source.name}. "
            f"{annotation_summary(corpus)} Check the two files, {Mention('aspect')} and {Mention('exclude_evidence')}."
        )
    return corpus


def annotation_summary(corpus: Corpus) -> str:
    """One sentence that accounts for every row of the annotation file."""
    tally = corpus.facts["annotations"]
    parts = [f"{tally[fate]:,} {words}" for fate, words in _FATES.items() if tally.get(fate)]
    return f"Annotations: {'; '.join(parts)}."


def _path(key: object) -> Path:
    return cache_folder() / "go" / f"{hashlib.sha256(json.dumps(key).encode()).hexdigest()[:32]}.npz"


def _fetch(path: Path) -> Corpus | None:
    try:
        with path.open("rb") as stream, np.load(stream, allow_pickle=False) as stored:
            return Corpus(**{name: stored[name] for name in _ARRAYS}, **json.loads(stored["others"].tobytes()))
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        return None


def _store(corpus: Corpus, path: Path) -> None:
    others = json.dumps({name: getattr(corpus, name) for name in _OTHERS}).encode()
    arrays = {name: getattr(corpus, name) for name in _ARRAYS}
    # Without a cache the next run is slower, and nothing else is lost.
    with suppress(OutputError), written_whole(path) as scratch, scratch.open("wb") as stream:
        np.savez(stream, others=np.frombuffer(others, np.uint8), **arrays)
