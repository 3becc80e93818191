"""Our figures for sfdp's positions against those of an independent implementation."""

from __future__ import annotations

import numpy as np
import pandas as pd

import cytolayout

from .common import Targets, largest_component, print_table, reference, yeast_go


def run(targets: Targets) -> None:
    obo, annotations = yeast_go()
    expected = pd.read_csv(reference("scores/expected.tsv"), sep="\t", index_col=0)
    expected = expected.join(pd.read_csv(reference("scores/expected-maps.tsv"), sep="\t", index_col=0))
    complexes = reference("data/maps/yeast-complexes.gmt")
    found, edge_errors = {}, []
    for name in expected.index:
        layout = cytolayout.load(reference(f"scores/{name}.sfdp.tsv"), largest_component(f"yeast/{name}"))
        result = cytolayout.evaluate(layout, obo=obo, annotations=annotations, gene_sets=complexes)
        found[name] = [getattr(result, column) for column in expected.columns]
        ours = _by_edge(pd.DataFrame(result.edge_similarity))
        theirs = _by_edge(pd.read_csv(reference(f"scores/{name}.similarity.tsv"), sep="\t"))
        edge_errors += [abs(ours.get(edge, np.inf) - theirs.get(edge, -np.inf)) for edge in ours | theirs]
    print_table(["network", *expected], ([name, *values] for name, values in found.items()))
    errors = (pd.DataFrame.from_dict(found, "index", columns=list(expected)) - expected).abs()
    targets.at_most("Largest difference from the reference figures", errors.drop(columns="stress").max().max(), 0.002)
    targets.at_most("Largest difference in stress", errors["stress"].max(), 0.005)
    targets.at_most("Largest difference in an edge's similarity", max(edge_errors), 1e-5)


def _by_edge(table: pd.DataFrame) -> dict[frozenset[str], float]:
    """An unknown similarity is -1, so that one known on one side only shows as an error."""
    return {frozenset((a, b)): value for a, b, value in table.fillna(-1).itertuples(index=False)}
