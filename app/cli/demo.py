"""``cytolayout demo``."""

from __future__ import annotations

import json
from typing import Any

import click

import cytolayout
from cytolayout.datasets import DEMO_ANNOTATIONS, DEMO_ONTOLOGY
from cytolayout.runtime.errors import log, said_once
from cytolayout.runtime.files import make_folder, write_text

from .shared.printing import print_summary

NETWORKS = ("human-ppi-core", "human-ppi")
ALGORITHMS = ("multilevel", "mll-c", "igraph-fr")


@click.command()
@click.option("-o", "--output", metavar="DIR", default="cytolayout-demo", show_default=True, help="Where to write.")
@said_once()
def demo(output: str) -> None:
    """Lay out and score two real human protein networks, offline."""
    folder = make_folder(output)
    log.info("Laying out %s with %s.", " and ".join(NETWORKS), ", ".join(ALGORITHMS))
    files: dict[str, Any] = {"obo": DEMO_ONTOLOGY, "annotations": DEMO_ANNOTATIONS}
    comparison = cytolayout.compare(NETWORKS, ALGORITHMS, jobs=1, command="cytolayout demo", **files)
    scores = {}
    for run in comparison.results:
        if run.algorithm == ALGORITHMS[0] and run.layout is not None:
            for suffix in ("png", "svg", "cx2", "tsv"):
                cytolayout.save(run.layout, folder / f"{run.network}.{suffix}")
            scores[run.network] = cytolayout.evaluate(run.layout, **files).to_dict()
    write_text(folder / "scores.json", json.dumps(scores, indent=2) + "\n")
    page = comparison.save(folder)
    print_summary(comparison)
    click.echo(f"\nOpen {page} for the report, or {folder / NETWORKS[0]}.cx2 in Cytoscape.")
    click.echo("Data: Gene Ontology Consortium, 2019-01-29, CC BY 4.0.")
