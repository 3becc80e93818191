"""Similarity beside a plain loop over goatools, and a second ``evaluate`` beside the first."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from cytolayout.evaluation.go.cache import load_corpus
from cytolayout.evaluation.go.corpus import Corpus
from cytolayout.evaluation.go.similarity import gene_similarity
from cytolayout.runtime.source import Source

from .common import Targets, largest_component, median_seconds, print_table, reference, yeast_go

SAMPLE = 2000

_TWICE = """
import sys, time, cytolayout
layout = cytolayout.layout(sys.argv[1])
cytolayout.evaluate(cytolayout.layout("human-ppi-core"), obo="go-2019", annotations="human-2019")
for _ in range(2):
    started = time.perf_counter()
    cytolayout.evaluate(layout, obo=sys.argv[2], annotations=sys.argv[3])
    print(time.perf_counter() - started)
"""


def run(targets: Targets) -> None:
    network, corpus = largest_component("yeast/costanzo"), load_corpus(*yeast_go())
    genes = corpus.find_genes(network.node_labels)
    pairs = genes[network.sources], genes[network.targets]
    gene_similarity(corpus, *pairs)
    ours = median_seconds(partial(gene_similarity, corpus, *pairs))
    sample = np.random.default_rng(0).permutation(np.column_stack(pairs))[:SAMPLE]
    theirs = _goatools_seconds(corpus, sample) * network.edge_count / SAMPLE
    rows = [["similarity of all edges: goatools, ours", theirs, ours]]
    targets.at_least("costanzo: goatools' time over ours", theirs / ours, 50)

    path, (obo, annotations) = reference("data/yeast/costanzo.tsv"), yeast_go()
    command = ["-m", "cytolayout", "evaluate", path, "--obo", obo, "--annotations", annotations]
    _python(command)
    with tempfile.TemporaryDirectory() as folder:
        in_python = _python(["-c", _TWICE, path, obo, annotations], CYTOLAYOUT_CACHE=f"{folder}/1")[1].split()
        compiled = [_python(command, CYTOLAYOUT_CACHE=f"{folder}/2")[0] for _ in range(2)]
        fresh = [_python(command, CYTOLAYOUT_CACHE=f"{folder}/3", NUMBA_CACHE_DIR=f"{folder}/4")[0] for _ in range(2)]
    for title, (first, second) in {
        "evaluate() on new GO files": map(float, in_python),
        "the command after installing": fresh,
        "the command on new GO files": compiled,
    }.items():
        rows.append([f"{title}: first, second", first, second])
        targets.at_least(f"{title}: first time over second", first / second, 5)
    print_table(["costanzo", "Seconds", "Seconds", "Ratio"], ([*row, f"{row[1] / row[2]:.1f}"] for row in rows))  # type: ignore[operator]


def _python(arguments: list[Any], **environment: str) -> tuple[float, str]:
    started = time.perf_counter()
    run = subprocess.run(
        [sys.executable, *arguments], env=os.environ | environment, capture_output=True, text=True, check=True
    )
    return time.perf_counter() - started, run.stdout


def _goatools_seconds(corpus: Corpus, pairs: np.ndarray) -> float:
    """It gets the same terms for each gene, and its loading is not timed."""
    from goatools.obo_parser import GODag
    from goatools.semantic import TermCounts, lin_sim

    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "go.obo").write_text(Source.open(yeast_go()[0]).text)
        dag = GODag(f"{folder}/go.obo", prt=None)
    terms = [{corpus.term_ids[term] for term in own} for own in np.split(corpus.gene_terms, corpus.gene_starts[1:-1])]
    counts = TermCounts(dag, dict(enumerate(terms)))
    started = time.perf_counter()
    for first, second in pairs[(pairs >= 0).all(axis=1)]:
        table = [[lin_sim(a, b, dag, counts) or 0 for b in terms[second]] for a in terms[first]]
        sum(map(max, table)) / len(table) + sum(map(max, zip(*table, strict=True))) / len(table[0])
    return time.perf_counter() - started
