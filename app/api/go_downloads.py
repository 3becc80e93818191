"""Downloading the GO files that the user did not give."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from cytolayout.datasets.go_releases import Ontology, Wanted, fetch_release
from cytolayout.datasets.organisms import AnnotationFile
from cytolayout.networks import Network
from cytolayout.networks.identifiers import uniprot_share
from cytolayout.runtime.errors import OptionError, log
from cytolayout.runtime.spelling import Mention


def with_downloads(networks: Sequence[Network], given: Mapping[str, Any]) -> tuple[Any, Any, dict[str, Any]]:
    """The ontology and the annotations, each of them None if it is missing, and what results record of downloads."""
    files = {name: given.get(name) for name in ("obo", "annotations")}
    organism, date = given.get("organism"), given.get("go_release")
    wanted: dict[str, Wanted] = {}
    if not files["obo"] and (organism is not None or (date is not None and files["annotations"])):
        wanted["obo"] = Ontology()
    if not files["annotations"] and organism is not None:
        wanted["annotations"] = _annotation_file(organism, [] if given.get("id_map") else networks, date)
    if not wanted:
        if date is not None:
            raise OptionError(
                f"{Mention('go_release')} chooses what {Mention('organism')} downloads. Give that, and leave out "
                f"{Mention('obo')} and {Mention('annotations')}."
            )
        return files["obo"], files["annotations"], {}
    release = fetch_release(list(wanted.values()), date)
    if date is None and release.date != "undated":
        log.info("Using GO's release of %s. To keep to it, give %s.", release.date, Mention("go_release", release.date))
    files.update(zip(wanted, release.files, strict=True))
    facts: dict[str, Any] = {"go_downloads": [f"{release.date}/{path.name}" for path in release.files]}
    return files["obo"], files["annotations"], facts | ({"go_release": release.date} if "obo" in wanted else {})


def _annotation_file(organism: str, networks: Sequence[Network], date: object) -> AnnotationFile:
    has_uniprot_ids = bool(networks) and all(uniprot_share(network.names.tolist()) > 0.5 for network in networks)
    usual, chosen = AnnotationFile.chosen(organism), AnnotationFile.chosen(organism, has_uniprot_ids)
    release = None if date is None else str(date)
    if chosen.place(release) != usual.place(release):
        log.info(
            "Most names are UniProt ids, so GO's UniProt file is used. For the organism's own database, give %s.",
            Mention("organism", f"{usual.organism}-mod"),
        )
    return chosen
