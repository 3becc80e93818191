"""``cytolayout demo``."""

from __future__ import annotations

import json
from typing import Any

import click

import cytolayout
from cytolayout.datasets import DEMO_ANNOTATIONS, DEMO_ONTOLOGY
from cytolayout.runtime.errors import log, said_once, silenced
from cytolayout.runtime.files import make_folder, write_text

from .shared.printing import print_summary

NETWORKS = ("human-ppi-core", "human-ppi")
ALGORITHMS = ("multilevel", "mll-c", "igraph-fr")


@click.command()
@click.option("-o", "--output", metavar="DIR", default="cytolayout-demo", show_default=True, help="Where to write.")
@said_once()
def demo(output: str) -> None:
    """Lay out and score two real human protein networks, and draw an atlas, offline."""
    folder = make_folder(output)
    log.info("Laying out %s with %s.", " and ".join(NETWORKS), ", ".join(ALGORITHMS))
    files: dict[str, Any] = {"obo": DEMO_ONTOLOGY, "annotations": DEMO_ANNOTATIONS}
    comparison = cytolayout.compare(NETWORKS, ALGORITHMS, jobs=1, command="cytolayout demo", **files)
    scores, layouts = {}, {}
    for run in comparison.results:
        if run.algorithm == ALGORITHMS[0] and run.layout is not None:
            layouts[run.network] = run.layout
            for suffix in ("png", "svg", "cx2", "tsv"):
                cytolayout.save(run.layout, folder / f"{run.network}.{suffix}")
            scores[run.network] = cytolayout.evaluate(run.layout, **files).to_dict()
    write_text(folder / "scores.json", json.dumps(scores, indent=2) + "\n")
    page = comparison.save(folder)
    print_summary(comparison)
    with silenced():
        atlas = cytolayout.atlas(layouts[NETWORKS[-1]], **files)
    for suffix in ("png", "html", "cx2"):
        cytolayout.save(atlas.layout, folder / f"atlas.{suffix}")
    atlas.save_table(folder / "atlas-regions.tsv")
    click.echo(f"\nOpen {page} for the report, or {folder / NETWORKS[0]}.cx2 in Cytoscape.")
    click.echo(f"The atlas of {NETWORKS[-1]} is {folder / 'atlas.png'}. Explore it in {folder / 'atlas.html'}.")
    click.echo("Data: Gene Ontology Consortium, 2019-01-29, CC BY 4.0.")
