"""The choices behind a GO score, declared once for Python, the command line and the cache's key."""

from __future__ import annotations

from dataclasses import dataclass

from ..layouts.options import option
from ..networks.errors import OptionError, did_you_mean

EVIDENCE_CODES = frozenset(
    {"EXP", "IDA", "IPI", "IMP", "IGI", "IEP", "HTP", "HDA", "HMP", "HGI", "HEP", "IBA", "IBD", "IKR", "IRD"}
    | {"ISS", "ISO", "ISA", "ISM", "IGC", "RCA", "TAS", "NAS", "IC", "ND", "IEA", "NR"}
)


@dataclass(frozen=True)
class ScoreSettings:
    """Which annotations count."""

    aspect: str = option(
        "BP",
        "GO aspect: biological process, molecular function or cellular component.",
        choices=("BP", "MF", "CC"),
    )
    exclude_evidence: str = option(
        "IEA,IGI,IPI,ND",
        "Evidence codes to leave out, separated by commas, or 'none'. IPI and IGI are inferred from "
        "interactions, so they would score a network against itself.",
    )
    taxon: int | None = option(
        None, "NCBI taxon id, such as 9606, for a gene2go or GAF file that holds several species.", minimum=1
    )

    def __post_init__(self) -> None:
        codes = set(self.exclude_evidence.upper().replace(",", " ").split()) - {"NONE"}
        for code in sorted(codes - EVIDENCE_CODES):
            raise OptionError(
                f"{code!r} is not a GO evidence code. The codes are {', '.join(sorted(EVIDENCE_CODES))}."
                + did_you_mean(code, EVIDENCE_CODES)
            )
        object.__setattr__(self, "exclude_evidence", ",".join(sorted(codes)) or "none")

    @property
    def excluded_codes(self) -> frozenset[str]:
        return EVIDENCE_CODES.intersection(self.exclude_evidence.split(","))
