"""The words of a term, cut to what fits on a map. A cut only ever makes a name more general, so it stays true."""

from __future__ import annotations

import re

SHORT = 36  # letters

_PLAINER = {
    r"\bmetabolic process\b": "metabolism",
    r"\bbiosynthetic process\b": "biosynthesis",
    r"\bcatabolic process\b": "catabolism",
    r"\bsignaling pathway\b": "signaling",
    r"^cellular (?=response|.* (?:metabolism|biosynthesis|catabolism|homeostasis)$)": "",
    r"\bendoplasmic reticulum\b": "ER",
    r"\bRNA polymerase (?=I)": "Pol ",
    r"\b(transcription(?: \w+)?) from (Pol I+) promoter": r"\2 \1",
    r"\bprotein serine/threonine (?=kinase|phosphatase)": "",
    r"^transmembrane (?=receptor)": "",
    r"\bDNA-templated transcription,|\btranscription, DNA-templated": "transcription",
    r",? via (?:spliceosome|transesterification).*": "",
}
_QUALIFIER = re.compile(r"(?:,| involved in| via| by| from| in response to| during| through| \().*")
_UNFINISHED = re.compile(r"^\S*$|(?:regulation|modulation|exit|release|process|transduction)$")
_IDENTIFIER = re.compile(r"(?:[\w-]+[:_-]|[A-Za-z]*)\d+")
_COLLECTION = re.compile(
    r"^(?:HALLMARK|REACTOME|KEGG(?:_MEDICUS)?|BIOCARTA|PID|WP|GO(?:BP|CC|MF)?|HP)_|%.*"
    r"|(?: Homo sapiens| Mus musculus)? \(?(?:GO:|R-[A-Z]{3}-|WP|hsa)\d+\)?$"
)
_SMALL_WORDS = frozenset(
    {"A", "AN", "AND", "AT", "BY", "FOR", "IN", "OF", "ON", "OR", "THE", "TO", "VIA", "ION", "ACID"}
)
_RNA = re.compile(r"\b(M|T|R|MI|NC|SN|SNO|SI|PI)RNA\b")


def short_name(title: str) -> str:
    """
    >>> short_name("cellular amino acid biosynthetic process")
    'Amino acid biosynthesis'
    >>> short_name("maturation of SSU-rRNA from tricistronic rRNA transcript (SSU-rRNA, 5.8S rRNA, LSU-rRNA)")
    'Maturation of SSU-rRNA'
    """
    name = " ".join(title.split())
    for pattern, plainer in _PLAINER.items():
        name = re.sub(pattern, plainer, name)
    if len(name) > SHORT and not _UNFINISHED.search(head := _QUALIFIER.sub("", name)):
        name = head
    return name[:1].upper() + name[1:] if re.match(r"[a-z]{3,}\b", name) else name


def set_title(name: str, description: str) -> str:
    """What a line of a GMT file is about, from its name or, if that is only an identifier, its description.

    >>> set_title("HALLMARK_DNA_REPAIR", "https://example.org"), set_title("CORUM:1", "BCL6-HDAC4 complex")
    ('DNA repair', 'BCL6-HDAC4 complex')
    """
    if _IDENTIFIER.fullmatch(name) and description.lower() not in ("", "na", "n/a") and "://" not in description:
        return description
    title = _COLLECTION.sub("", name)
    if title == name or not title:
        return name
    title = title.replace("_", " ")
    if not title.isupper():
        return title
    words = [word.lower() if _is_plain_word(word) else word for word in title.split()]
    return _RNA.sub(lambda found: f"{found[1].lower()}RNA", " ".join(words))


def _is_plain_word(word: str) -> bool:
    """Short words in capitals, and those with digits, are mostly symbols."""
    return word in _SMALL_WORDS or (len(word) > 3 and word.isalpha() and not _RNA.fullmatch(word))
