"""The choices behind the scores, a study, a search and an explanation, each declared once."""

from __future__ import annotations

from dataclasses import dataclass

from ..runtime.errors import OptionError, did_you_mean
from ..runtime.options import option

EVIDENCE_CODES = frozenset(
    {"EXP", "IDA", "IPI", "IMP", "IGI", "IEP", "HTP", "HDA", "HMP", "HGI", "HEP", "IBA", "IBD", "IKR", "IRD"}
    | {"ISS", "ISO", "ISA", "ISM", "IGC", "RCA", "TAS", "NAS", "IC", "ND", "IEA", "NR"}
)
MEASURES = {
    "lin": "Lin's measure",
    "resnik": "Resnik's measure",
    "jiang-conrath": "the Jiang-Conrath measure",
    "relevance": "Schlicker's Relevance",
    "wang": "Wang's measure",
    "simgic": "simGIC",
}
COMBINATIONS = {
    "bma": "best-match average (mean of means)",
    "bma-pooled": "best-match average (pooled)",
    "bma-best": "best-match average (better direction)",
    "max": "maximum",
    "mean": "mean",
}


@dataclass(frozen=True)
class ScoreSettings:
    """Which annotations count, and how they give a similarity."""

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
    only_evidence: str | None = option(None, "Evidence codes to keep, instead of those to leave out.", metavar="CODES")
    measure: str = option(
        "lin", f"Similarity between two terms: {', '.join(MEASURES)}.", choices=tuple(MEASURES), metavar="NAME"
    )
    combine: str = option(
        "bma",
        f"How two genes' terms are combined: {', '.join(COMBINATIONS)}.",
        choices=tuple(COMBINATIONS),
        metavar="NAME",
    )

    def __post_init__(self) -> None:
        given = self.exclude_evidence if self.only_evidence is None else self.only_evidence
        codes = set(given.upper().replace(",", " ").split()) - {"NONE"}
        for code in sorted(codes - EVIDENCE_CODES):
            raise OptionError(
                f"{code!r} is not a GO evidence code. The codes are {', '.join(sorted(EVIDENCE_CODES))}."
                + did_you_mean(code, EVIDENCE_CODES)
            )
        codes = codes if self.only_evidence is None else set(EVIDENCE_CODES - codes)
        object.__setattr__(self, "exclude_evidence", ",".join(sorted(codes)) or "none")

    @property
    def excluded_codes(self) -> frozenset[str]:
        return EVIDENCE_CODES.intersection(self.exclude_evidence.split(","))


@dataclass(frozen=True)
class TuneSettings:
    trials: int = option(30, "Sets of options to try.", minimum=1, maximum=10_000, metavar="N")
    runs: int = option(2, "Runs of each set, with seeds counting up.", minimum=1, maximum=1000, metavar="N")
    max_crowding: float = option(
        0.05, "Sets that crowd more than this share of the nodes are out.", minimum=0, maximum=1
    )
    vary: str | None = option(None, "The options to search, if not all that can be.", metavar="NAMES")
    aim: str | None = option(
        None,
        "The score to raise. By default it is set recall if gene sets are given, and otherwise the GO score.",
        choices=("map_score", "go_score", "set_recall"),
    )


@dataclass(frozen=True)
class ExplainSettings:
    fdr: float = option(0.05, "The false discovery rate within each module.", above=0, maximum=1)
    terms: int = option(3, "The most terms to list for a module.", minimum=1, maximum=1000)
    named_modules: int = option(30, "The most modules to label on the picture.", minimum=0, maximum=200)


@dataclass(frozen=True)
class RunSettings:
    timeout: float | None = option(None, "Stop a layout after this long, and go on.", above=0, metavar="SECONDS")
    jobs: int | None = option(None, "Runs at once on this machine; by default one per core.", minimum=1, maximum=4096)
    scheduler: str | None = option(None, "Run on the Dask cluster at this address instead.", metavar="ADDRESS")
    store: str | None = option(None, "Keep finished runs in this folder, and resume from it.", metavar="DIR")
