"""The several ways to write one gene's or protein's id."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..runtime.errors import counted, log, quoted
from .network import Network

_UNIPROT = r"(?:[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z\d]{2}\d){1,2})"
_FORMS = (
    rf"(?:UNIPROT(?:KB)?:)?({_UNIPROT})(?:[-.]\d+|-PRO_\d+)?(?:;.*)?",  # an isoform, chain or group
    rf"(?:SP|TR)\|({_UNIPROT})(?:-\d+)?\|\w*",  # as in a FASTA header
    r"(?:\d+\.|ENSEMBL:)?(ENS[A-Z]+\d{6,})(?:\.\d+(?:_\d+|_PAR_Y)?)?",
    r"(?:REFSEQ:)?([NXYWA][MRP]_\d+)(?:\.\d+)?",
    r"(?:\d+\.)?(AT[1-5CM]G\d{5})(?:\.\d+)?",  # Arabidopsis' gene models
    r"\d{3,}\.(\d*[A-Z][^\n]{2,})",  # STRING puts the species' number first
    r"(\d+)\.0+",
)
_DECORATED = re.compile("|".join(_FORMS), re.ASCII)
_MARKS = frozenset(".-:|;")
_SEPARATOR = re.compile(r" ?(?:///|[;,/]) ?")


def listed_names(text: str) -> list[str]:
    """The names in a cell such as ``NM_1; NM_2`` or ``DDR1 /// MIR4640``. Any other text is one name."""
    if not (";" in text or "," in text or "/" in text):
        return [text]
    parts = [part for part in _SEPARATOR.split(text) if part]
    return parts if parts and not any(" " in part for part in parts) else [text]


def plain_id(name: str) -> str:
    """A name in upper case, without an isoform, a version, or the prefix of a database or species.

    >>> [plain_id(name) for name in ("P00533-2", "9606.ENSP00000275493", "NM_005228.5", "Nkx2-1")]
    ['P00533', 'ENSP00000275493', 'NM_005228', 'NKX2-1']
    """
    name = name.strip().upper()
    found = None if _MARKS.isdisjoint(name) else _DECORATED.fullmatch(name)
    return found[found.lastindex or 0] if found else name


def warn_of_other_case(networks: Sequence[Network]) -> None:
    """Tell of names that keep two networks' nodes apart by their case alone, as mouse and human symbols do."""
    spellings: dict[str, set[str]] = {}
    clashes: dict[str, tuple[str, str]] = {}
    for network in networks:
        own = set(network.names)
        for name in network.names:
            earlier = spellings.get(name.casefold(), set())
            if name not in earlier and (others := earlier - own):
                clashes.setdefault(name.casefold(), (min(others), name))
        for name in own:
            spellings.setdefault(name.casefold(), set()).add(name)
    if clashes:
        log.warning(
            "%s would match but for upper and lower case, such as %s and %s. They count as different nodes; "
            "to match them, spell them alike in the files.",
            counted(len(clashes), "name"),
            *map(quoted, next(iter(clashes.values()))),
        )


def uniprot_share(names: Sequence[str]) -> float:
    """How many of the names are UniProt accessions, from 0 to 1.

    >>> uniprot_share(["P00533-2", "sp|P04637|P53_HUMAN", "TP53", "YAL001C"])
    0.5
    """
    return sum(bool(re.fullmatch(_UNIPROT, plain_id(name))) for name in names) / max(1, len(names))
