"""Hive panels and differential hive plots."""

from collections import Counter
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given

import cytolayout
from cytolayout import CytolayoutError
from cytolayout.layouts import Text
from cytolayout.networks.algorithms.measures import Measures

from support.helpers import networks


def placed(edges, **positions):
    graph = nx.DiGraph(edges)
    nx.set_node_attributes(graph, positions, "pos")
    return graph


# B moves along its axis, C changes axis, D becomes E in the same place, and S and T stay as they are.
FIRST = placed(["ST", "SB", "SC", "SD"], S=0, T=10, B=5, C=3, D=7)
SECOND = placed(["ST", "SB", "SC", "SE", "CT"], S=0, T=10, B=6, C=3, E=7)


def drawn(operation, **options):
    network = cytolayout.diff(FIRST, SECOND, operation, position="pos", **options).layout.network
    labels, origins = network.node_labels, network.edge_columns["src"]
    return sorted(
        f"{labels[a]}{labels[b]}:{src}" for a, b, src in zip(network.sources, network.targets, origins, strict=True)
    )


def test_the_four_operations():
    both, first, second = ["ST:AB"], ["SB:A", "SC:A", "SD:A"], ["CT:B", "SB:B", "SC:B", "SE:B"]
    assert (drawn("intersection"), drawn("complement")) == (both, first)
    assert drawn("symmetric-difference") == sorted(first + second)
    assert drawn("union") == sorted(both + first + second)


def test_margins_and_name_matching():
    assert drawn("intersection", margin=1) == drawn("intersection", relative_margin=0.1) == ["SB:AB", "ST:AB"]
    assert drawn("intersection", margin=0.99) == drawn("intersection", relative_margin=0.09) == ["ST:AB"]
    assert drawn("intersection", match_names=False) == ["SD:AB", "ST:AB"]


def test_src_and_diff_serve_the_format_rules(write):
    rules = write("r.txt", "n(diff=offaxis) [label]\nn(src=B, diff=onaxis) [label]\ne(src=A) [width=9]")
    layout = cytolayout.diff(FIRST, SECOND, position="pos", rules=rules).layout
    named = layout.scene.marks.nodes[list(layout.scene.callouts)]
    assert sorted(layout.network.node_labels[named]) == ["B", "C", "C"]
    assert Counter(layout.scene.strokes.widths) == {9: 3, 1: 5}


@given(networks())
def test_a_network_does_not_differ_from_itself(network):
    result = cytolayout.diff(network, network, "symmetric-difference")
    assert (len(result.layout), len(result.changes["kind"])) == (0, 0)
    assert cytolayout.diff(network, network, "intersection").layout.network.edge_count == network.edge_count


def test_an_undirected_edge_is_the_same_either_way_round():
    assert len(cytolayout.diff(nx.Graph(["AB", "BC"]), nx.Graph(["CB", "BA"])).changes["kind"]) == 0
    with pytest.raises(CytolayoutError, match="`directed=True` or `directed=False`"):
        cytolayout.diff(FIRST, nx.Graph(FIRST))


def test_the_table_of_changes_is_written_beside_the_picture(cli):
    nx.write_graphml(FIRST, "a.graphml")
    nx.write_graphml(SECOND, "b.graphml")
    cli("diff", "a.graphml", "b.graphml", "--operation", "complement", "--position", "pos", "-o", "d.svg")
    assert "only in A" in Path("d.svg").read_text()
    rows = pd.read_csv("d.changes.tsv", sep="\t", dtype=str).fillna("-").agg(" ".join, axis=1).tolist()
    assert rows == [
        "node B - A, B onaxis sink 5 sink 6",
        "node C - A, B offaxis sink 3 hub 3",
        "node D - A offplot sink 7 - -",
        "node E - B offplot - - sink 7",
        "edge S B A, B moved - - - -",
        "edge S C A, B moved - - - -",
        "edge S D A offplot - - - -",
        "edge S E B offplot - - - -",
        "edge C T B offplot - - - -",
    ]


def test_a_panel_has_25_plots_and_computes_each_measure_once(monkeypatch):
    computed, own = Counter(), Measures._own
    monkeypatch.setattr(Measures, "_own", lambda self, name: computed.update([name]) or own(self, name))
    graph = nx.les_miserables_graph()
    scene = cytolayout.panel(graph, highlight="Valjean").scene
    assert computed == dict.fromkeys(["betweenness", "clustering", "closeness", "degree", "branching"], 1)
    assert (len(scene.strokes), len(scene.callouts)) == (25 * 254, 25)
    assert (scene.strokes.layers == 1).sum() == 25 * graph.degree["Valjean"]


def test_the_papers_cutoffs(cli):
    cli("panel", "human-ppi-core", "--paper-cutoffs", "--columns", "closeness", "-o", "p.json")
    texts = {guide.text for guide in cytolayout.load("p.json").scene.guides if isinstance(guide, Text)}
    assert {"0 < x ≤ 0.05", "0.7 ≤ x < 1", "2 ≤ x ≤ 2.5", "x > 60", "x < 2", "position: inverse-closeness"} <= texts


def test_networks_in_a_panel_share_one_scale():
    layout = cytolayout.panel([nx.star_graph(4, nx.DiGraph), nx.DiGraph([(0, n) for n in range(1, 9)])], axis_by="type")
    (small_hub, small_leaf), (large_hub, large_leaf) = layout.xy[[0, 1]], layout.xy[[5, 6]]
    centre = np.array([large_hub[0], 0])
    assert large_leaf - centre == pytest.approx(small_leaf)
    assert (-small_hub[1] - 60) / (-large_hub[1] - 60) == pytest.approx(3 / 7, abs=1e-3)


def test_a_changed_node_does_not_take_the_size_of_the_unchanged_stack_it_joins():
    before = nx.DiGraph([("top", leaf) for leaf in "abcdefgh"])
    after = nx.DiGraph([*before.edges, ("top", "new")])
    plot = cytolayout.diff(before, after).layout
    marks = plot.scene.marks
    widths = dict(zip(plot.network.names[marks.nodes], marks.sizes[:, 0], strict=True))
    assert widths["new"] == widths["top"] < widths["a"]
