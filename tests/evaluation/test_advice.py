"""What a comparison ends with: the layout to use, its command and its cost, and pictures that can be compared."""

import json
import shlex
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import cytolayout
from cytolayout.evaluation.comparison import Comparison
from cytolayout.evaluation.report.thumbnails import coloured_alike
from cytolayout.evaluation.study.results import Run
from cytolayout.evaluation.study.runs import Outcome


def made_up(**layouts):
    """One network, on which each layout has a map score, within 0.03, and these other figures."""
    results = []
    for name, (score, more) in layouts.items():
        figures = {"map_score": score, "map_score_low": score - 0.03, "map_score_high": score + 0.03}
        figures |= {"nodes": 50, "nodes_annotated": 50, "edges": 100, "edges_scored": 100, "seconds": 0.25}
        figures |= {"crowding": 0, "neighbourhood": 0.3, "stress": 0.1, "go_score": 0.2} | more
        results.append(Run("n", name, 0, Outcome("ok", figures=figures)))
    return Comparison(tuple(results), pd.DataFrame(), "a")


def test_the_map_score_leads_and_the_cost_is_named():
    study = made_up(a=(0.1, {"go_score": 0.5}), b=(0.3, {"stress": 0.2}))
    assert (
        study.answer.startswith("Trust b: its map score is 0.30") and "GO score is 0.20, against 0.50" in study.answer
    )
    assert str(study.advice) == (
        "Use b. It has the best map score, 0.30. It takes 0.25 s a network. It costs a lower GO score than a "
        "(0.20 against 0.50), and more stress than a (0.20 against 0.10)."
    )


def test_readability_decides_a_tie_and_crowding_is_called_so():
    advice = made_up(a=(0.31, {"crowding": 0.9, "neighbourhood": 0.6}), b=(0.3, {}), c=(0, {"stress": 0})).advice
    assert (advice.layout, advice.crowded[:26]) == ("b", "a crowds 90% of its nodes.")
    assert advice.reason.endswith("ties with a (0.31), so readability decides: it crowds fewer nodes than a.")
    assert made_up(a=(0.31, {}), b=(0.3, {"neighbourhood": 0.4})).advice.layout == "b"
    assert made_up(a=(0.3, {}), b=(0.31, {"neighbourhood": 0.29})).advice.layout == "b"
    winner = made_up(a=(0.5, {"crowding": 0.9}), b=(0.3, {})).advice
    assert winner.layout == "a" and "a crowds 90% of its nodes" in str(winner)


def test_half_a_drawing_is_not_advised():
    assert made_up(a=(0.6, {"edges": 50}), b=(0.2, {})).advice.layout == "b"


def test_the_advised_command_draws_the_layout_of_the_report(cli, write):
    network = write("my net.tsv", "".join(f"n{a}\tn{b}\n" for a, b in [*nx.ring_of_cliques(8, 5).edges, (98, 99)]))
    sets = write("s.gmt", "".join(f"s{k}\t\t" + "\t".join(f"n{5 * k + n}" for n in range(5)) + "\n" for k in range(8)))
    flags = ["--gene-sets", sets, "--largest-component", "--seed=4", "--runs=1", "--jobs=1", "-o", "out"]
    shown = cli("compare", network, "-arandom", "-amultilevel:gravity=0.5,refine=no", *flags).stdout
    data = json.loads(Path("out/results.json").read_text())
    command = data["advice"]["command"]
    assert shown.rstrip().endswith(command) and "Set recall" in shown and Path("out/set-recall.svg").exists()
    assert "--no-refine" in Path("out/index.html").read_text().rpartition("<h2")[2]
    cli(*shlex.split(command)[1:], "-o", "again.json")
    again = cytolayout.evaluate(cytolayout.load("again.json"), gene_sets=sets)
    assert (again.stress, again.set_recall) == pytest.approx([data["runs"][1][n] for n in ("stress", "set_recall")])


def test_a_node_has_one_colour_in_all_thumbnails():
    network = cytolayout.read(nx.les_miserables_graph())
    drawn = coloured_alike({name: cytolayout.layout(network, name) for name in ("multilevel", "random", "mll", "hive")})
    colours = drawn["multilevel"].scene.marks.colours
    assert len(np.unique(colours, axis=0)) > 3
    for layout in drawn.values():
        assert np.array_equal(layout.scene.marks.colours, colours[layout.scene.marks.nodes])
