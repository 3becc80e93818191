"""Which of GO's annotation files belongs to an organism."""

from __future__ import annotations

from dataclasses import dataclass

from ..runtime.errors import OptionError, did_you_mean
from ..runtime.spelling import Mention

# GO's code for each organism, and the name that its file had in releases before they went by those codes.
ORGANISMS = {
    "yeast": ("YEAST", "sgd"),
    "human": ("HUMAN", "goa_human"),
    "mouse": ("MOUSE", "mgi"),
    "fly": ("DROME", "fb"),
    "worm": ("CAEEL", "wb"),
    "rat": ("RAT", "rgd"),
    "zebrafish": ("DANRE", "zfin"),
    "frog": ("XENTR", "xenbase"),
    "arabidopsis": ("ARATH", "tair"),
    "pombe": ("SCHPO", "pombase"),
    "candida": ("CANAL", "cgd"),
    "dictyostelium": ("DICDI", "dictybase"),
    "ecoli": ("ECOLI", "ecocyc"),
}
_NAMED_BY_CODE_SINCE = "2026-06-01"
# Human has no other file, and E. coli's other is reported to lack the b-numbers.
_UNIPROT_BY_DEFAULT = ("human", "ecoli")


@dataclass(frozen=True)
class AnnotationFile:
    """``ids`` is ``uniprot``, or ``mod`` for those of the model organism's own database."""

    organism: str
    ids: str

    @classmethod
    def chosen(cls, name: str, has_uniprot_ids: bool = False) -> AnnotationFile:
        """``name`` is an organism's, and may end in ``-uniprot`` or ``-mod``."""
        organism, _, ids = name.strip().lower().partition("-")
        if organism not in ORGANISMS or ids not in ("", "uniprot", "mod") or (organism, ids) == ("human", "mod"):
            raise OptionError(
                f"There is no organism {name!r}. Choose from {', '.join(ORGANISMS)}, or give {Mention('obo')} and "
                f"{Mention('annotations')}.{did_you_mean(name, ORGANISMS)}"
            )
        return cls(organism, ids or ("uniprot" if has_uniprot_ids or organism in _UNIPROT_BY_DEFAULT else "mod"))

    def place(self, date: str | None) -> str:
        """Its path in the release of that date, or in the current one."""
        code, earlier_name = ORGANISMS[self.organism]
        if date is not None and date < _NAMED_BY_CODE_SINCE:
            return f"annotations/{earlier_name}.gaf.gz"
        return f"annotations/gaf/{code}-{self.ids}.gaf.gz"
