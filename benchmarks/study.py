"""The study of Tuikkala et al. (2012), repeated against positions from Cytoscape's own layouts."""

from __future__ import annotations

import cytolayout

from .common import YEAST, Targets, largest_component, print_table, reference, yeast_go

CONTESTANTS = ("mll-c", "mll", "multilevel", "random")
RIVALS = {"Cytoscape force-directed": "force-directed", "Cytoscape spring-embedded": "kamada-kawai"}


def run(targets: Targets) -> None:
    folder, (obo, annotations) = reference("data/cytoscape-layouts"), yeast_go()
    positions = {label: folder / f"{{network}}.{name}.tsv" for label, name in RIVALS.items()}
    suite = [largest_component(f"yeast/{name}") for name in YEAST]
    study = cytolayout.compare(suite, CONTESTANTS, positions=positions, obo=obo, annotations=annotations)
    for score in ("go_score", "map_score"):
        tests = study.tests_of(score)[["group", "algorithm", "networks", score, "sem", "p", "p_holm"]]
        print_table(
            list(tests.columns), ([*row[:5], f"{row[5]:.2g}", f"{row[6]:.2g}"] for row in tests.to_numpy().tolist())
        )
    differences = study.group_differences
    print_table(list(differences.columns), ([*row[:-1], f"{row[-1]:.2g}"] for row in differences.to_numpy().tolist()))
