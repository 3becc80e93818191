"""The current Gene Ontology, and each model organism's current annotations."""

from __future__ import annotations

from pathlib import Path

from ..runtime.errors import InputError, OptionError, did_you_mean
from ..runtime.source import Source
from ..runtime.spelling import Mention
from .downloads import DownloadError, Remote

GO_SITE = "https://current.geneontology.org"
ANNOTATION_FILES = {
    "yeast": "YEAST-mod",
    "human": "HUMAN-uniprot",
    "mouse": "MOUSE-mod",
    "fly": "DROME-mod",
    "worm": "CAEEL-mod",
    "rat": "RAT-mod",
    "zebrafish": "DANRE-mod",
    "frog": "XENTR-mod",
    "arabidopsis": "ARATH-mod",
    "pombe": "SCHPO-mod",
    "candida": "CANAL-mod",
    "dictyostelium": "DICDI-mod",
    "ecoli": "ECOLI-mod",
}


def current_ontology() -> Path:
    return Remote(f"{GO_SITE}/ontology/go-basic.obo").fetch(lambda path: _check(path, b"[Term]"))


def current_annotations(organism: str) -> Path:
    name = ANNOTATION_FILES.get(organism.strip().lower())
    if name is None:
        raise OptionError(
            f"There is no organism {organism!r}. Choose from {', '.join(ANNOTATION_FILES)}, "
            f"or give {Mention('obo')} and "
            f"{Mention('annotations')}.{did_you_mean(organism, ANNOTATION_FILES)}"
        )
    return Remote(f"{GO_SITE}/annotations/gaf/{name}.gaf.gz").fetch(lambda path: _check(path, b"gaf-version"))


def _check(path: Path, mark: bytes) -> None:
    """These files have no checksum, and a proxy's sign-in page must not sit in the cache for a month."""
    try:
        is_right = mark in Source.open(path).data
    except InputError:
        is_right = False
    if not is_right:
        raise DownloadError("what arrived is damaged, or is another kind of file.")
