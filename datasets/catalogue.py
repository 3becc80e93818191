"""The networks that any command takes by name."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

BUNDLED = Path(__file__).parent / "bundled"
DEMO_ONTOLOGY = BUNDLED / "go-process-2019.obo.gz"
DEMO_ANNOTATIONS = BUNDLED / "human-process-2019.gaf.gz"

_GO_CREDIT = "Derived from the Gene Ontology Consortium's human annotations of 2019-01-29"


@dataclass(frozen=True)
class Dataset:
    name: str
    description: str
    nodes: int
    edges: int
    citation: str
    licence: str

    def path(self) -> Path:
        return BUNDLED / f"{self.name}.tsv"


CATALOGUE = {
    dataset.name: dataset
    for dataset in (
        Dataset("human-ppi", "Human proteins that bind in two or more papers", 3518, 5628, _GO_CREDIT, "CC BY 4.0"),
        Dataset("human-ppi-core", "The same, in three or more papers", 1195, 1594, _GO_CREDIT, "CC BY 4.0"),
    )
}
