"""Conditions, lists of names, and the parts of a network that they choose."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cytolayout
from cytolayout import CytolayoutError
from cytolayout.networks.expressions import evaluate

from support.measured import measured_graph

TABLE = pd.DataFrame(np.random.default_rng(0).normal(size=(30, 3)).round(1), columns=list("abc"))
amounts = st.recursive(
    st.sampled_from(["a", "b", "c", "0.5", "2", "1e-1"]),
    lambda part: st.builds("({} {} {})".format, part, st.sampled_from("+-*"), part) | st.builds("abs({})".format, part),
    max_leaves=4,
)
conditions = st.recursive(
    st.builds("a + {} {} {}".format, amounts, st.sampled_from(["<", "<=", ">", ">=", "==", "!="]), amounts),
    lambda part: (
        st.builds("{} {} {}".format, part, st.sampled_from(["and", "or"]), part) | st.builds("not ({})".format, part)
    ),
    max_leaves=4,
)


@given(conditions)
def test_a_condition_means_what_it_does_in_pandas(condition):
    ours = evaluate(condition, lambda name: TABLE[name].to_numpy(), "abc").cells
    assert (ours == 1).tolist() == TABLE.eval(condition, engine="python").tolist()


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("place == nucleus", lambda node: node["place"] == "nucleus"),
        ("place = 'nucleus' and late>0", lambda node: node["place"] == "nucleus" and node["late"] > 0),
        ("place in (nucleus, cytosol)", lambda node: node["place"] != "membrane"),
        ("PADJ ≤ 1E-3", lambda node: node["padj"] <= 1e-3),
        ("late < \N{MINUS SIGN}0.5", lambda node: node["late"] < -0.5),
        ("-log10(padj) > 2 | essential", lambda node: node["padj"] < 0.01 or node["essential"]),
        ("essential", lambda node: node["essential"]),
    ],
)
def test_conditions_as_people_write_them(condition, holds):
    graph = measured_graph()
    expected = {name for name, node in graph.nodes(data=True) if holds(node)}
    assert set(cytolayout.read(graph, keep_nodes=condition).names) == expected


@pytest.mark.parametrize(
    ("condition", "words"),
    [
        ("__import__('os').mkdir('made') > 0", "__import__"),
        ("pajd < 0.05", "Did you mean 'padj'"),
        ("padj < 0,05", "decimals with a point"),
        ("padj <", "ends too early"),
        ("padj", "compares nothing"),
        ("(" * 2000 + "padj < 1" + ")" * 2000, "deep"),
    ],
    ids=lambda text: text[:20],
)
def test_a_wrong_condition_is_explained_and_never_run(condition, words, tmp_path):
    with pytest.raises(CytolayoutError, match=words):
        cytolayout.read(measured_graph(), keep_nodes=condition)
    assert not (tmp_path / "made").exists()


def test_a_missing_value_holds_neither_way_and_is_counted(caplog):
    graph = measured_graph()
    halves = [cytolayout.read(graph, keep_nodes=text).node_count for text in ("early > 0", "not early > 0")]
    assert sum(halves) == len(graph) - 1
    assert "left out 1 node without the values" in caplog.text


@pytest.mark.parametrize("hops", [0, 1, 2])
def test_around_is_the_ego_graph_of_networkx(hops):
    graph = measured_graph()
    expected = graph.subgraph({*nx.ego_graph(graph, "G3", hops), *nx.ego_graph(graph, "G5", hops)})
    part = cytolayout.read(graph, around="g3, SYM5", hops=hops)
    assert (set(part.names), part.edge_count) == (set(expected), expected.number_of_edges())


def test_edges_are_chosen_before_neighbours():
    graph = measured_graph()
    strong = nx.Graph([(a, b) for a, b, r in graph.edges(data="r") if abs(r) >= 0.4])
    part = cytolayout.read(graph, keep_edges="abs(r) >= 0.4", around="G3")
    assert set(part.names) == set(nx.ego_graph(strong, "G3"))


@pytest.mark.parametrize(
    "content",
    [
        b"G3\nG5\n",
        b"\xef\xbb\xbfGene\r\ng3 \r\n\r\nG5",
        "G3\r\nG5\r\n".encode("utf-16"),
        b"# my hits\nG3\t0.1\nG5\t0.2\n",
        b'"x"\n"G3"\n"G5"\n',
        b"G3 G5",
    ],
)
def test_a_list_as_people_save_it(content, write, caplog):
    assert set(cytolayout.read(measured_graph(), only=str(write("hits.txt", content))).names) == {"G3", "G5"}
    assert "did not find" not in caplog.text


@pytest.mark.parametrize("flag", ["--only", "--around", "--highlight", "--labels"])
def test_names_that_are_not_found_are_said_with_near_ones(flag, cli):
    said = cli("layout", "human-regulation", "-a", "random", flag, "TP53,PRKNN", "-o", "a.tsv").output
    assert f"{flag}: did not find 1 name: 'PRKNN'. Did you mean 'PRKN'" in said
    assert "no file hits.txt" in cli("layout", "human-regulation", flag, "hits.txt", "-o", "a.tsv", fails=True).output
