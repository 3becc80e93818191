"""The k-core measures and the guilds, against kcorebip's values and plain networkx versions."""

import itertools
import json
import pickle
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given

import cytolayout
from cytolayout import CytolayoutError, Network
from cytolayout.networks.algorithms import kcore as kcore_module

from support.helpers import KCORE_NETWORKS, bipartite_networks, networks

MEASURES = ["kshell", "kradius", "kdegree", "krisk"]
PLANTS = "plant,pollinator\np1,a1\np2,a1\np3,a2\n"


def guild_of(result):
    return dict(zip(result.network.names, result.columns["guild"], strict=True))


@pytest.mark.parametrize("name", KCORE_NETWORKS)
def test_the_values_of_kcorebip(reference, name):
    core = cytolayout.kcore(reference / f"kcore/networks/{name}.csv")
    expected = pd.read_csv(reference / f"kcore/expected/{name}.tsv", sep="\t").fillna({"kshell": 0, "krisk": 0})
    whole = pd.read_csv(reference / "kcore/expected/networks.tsv", sep="\t", index_col=0).loc[name].to_dict()
    if name == "M_PL_061_33":  # kcorebip finds no finite k-radius; the giant component is a star of five
        expected["kradius"] = [1, np.inf, 1, 1, 1, 1, 1, np.inf]
        expected["kdegree"] = [1, 0, 1, 1, 1, 1, 5, 0]
        whole |= {"mean_kradius": 1, "mean_kdegree": 10 / 8}
    found = core.to_frame()
    assert found["guild"].tolist() == expected["guild"].tolist()
    np.testing.assert_allclose(found[MEASURES], expected[MEASURES], rtol=0, atol=1e-6)
    for figure in ("max_k", "mean_kradius", "mean_kdegree", "nodf"):
        assert getattr(core, figure) == pytest.approx(whole[figure], abs=1e-6)
    assert (~core.outsiders).sum() == whole["giant_component_size"]


def check_against_networkx(core):
    network = core.network
    graph = nx.empty_graph(network.node_count)
    graph.add_edges_from(
        (a, b) for a, b in zip(network.sources.tolist(), network.targets.tolist(), strict=True) if a != b
    )
    shell = nx.core_number(graph)
    assert core.kshell.tolist() == [shell[node] for node in graph]
    giant = set(np.flatnonzero(~core.outsiders).tolist())
    if graph.number_of_edges():
        assert giant in list(nx.connected_components(graph))
        assert len(giant) == max(map(len, nx.connected_components(graph)))
    guild = core.guilds.second if core.guilds else range(len(graph))
    top = [node for node in giant if shell[node] == max(shell[other] for other in giant)]
    for node in graph:
        if node in giant:
            hops = nx.shortest_path_length(graph, node)
            assert core.kradius[node] == pytest.approx(np.mean([hops[t] for t in top if guild[t] != guild[node]]))
        assert core.kdegree[node] == pytest.approx(sum(1 / core.kradius[other] for other in graph[node]))
        drops = sum(max(shell[node] - shell[other], 0) for other in graph[node])
        assert core.krisk[node] == pytest.approx(drops + shell[node] / 100)
    if core.guilds:
        pairs = [(set(graph[a]), set(graph[b])) for a, b in itertools.combinations(graph, 2) if guild[a] == guild[b]]
        scores = [len(a & b) / min(len(a), len(b)) if a and b and len(a) != len(b) else 0 for a, b in pairs]
        assert core.nodf == (pytest.approx(100 * np.mean(scores)) if scores else None)


@given(bipartite_networks())
def test_two_guilds_against_networkx(network):
    check_against_networkx(cytolayout.kcore(network))


@given(networks())
def test_any_network_against_networkx(network):
    core = cytolayout.kcore(network)
    simple = nx.Graph(network.to_networkx())
    simple.remove_edges_from(list(nx.selfloop_edges(simple)))
    assert (core.guilds is not None) == nx.is_bipartite(simple)
    check_against_networkx(core)


def test_a_top_shell_of_more_nodes_than_one_search_serves():
    check_against_networkx(cytolayout.kcore(nx.barabasi_albert_graph(150, 2, seed=1)))


def test_a_huge_top_shell_is_sampled_with_a_notice(monkeypatch, caplog):
    graph = nx.barabasi_albert_graph(400, 2, seed=1)
    exact = cytolayout.kcore(graph)
    monkeypatch.setattr(kcore_module, "STEP_BUDGET", 1)
    sampled = cytolayout.kcore(graph)
    assert sampled.estimated and not exact.estimated and "Estimated k-radius" in caplog.text
    assert sampled.mean_kradius == pytest.approx(exact.mean_kradius, rel=0.05)


def test_direction_and_repeats_do_not_raise_a_core_number():
    for network in (Network.from_edges(["AB", "BA"], directed=True), Network.from_edges(["AB", "AB"])):
        assert cytolayout.layout(network, "ziggurat").columns["kshell"].tolist() == [1, 1]


def test_a_loop_is_ignored_by_the_decomposition_and_kept_in_the_output():
    result = cytolayout.layout(Network.from_edges(["AB", "BC", "CA", "AA"]), "polar")
    assert result.columns["kshell"].tolist() == [2, 2, 2]
    cytolayout.save(result, "out.cx2")
    assert cytolayout.read("out.cx2").edge_count == 4


def test_sides_come_from_the_columns_and_outsiders_are_placed(write, caplog):
    for algorithm in ("ziggurat", "polar", "bipartite", "matrix"):
        result = cytolayout.layout(write("web.csv", PLANTS), algorithm)
        assert guild_of(result) == {n: "plant" if n[0] == "p" else "pollinator" for n in ("p1", "p2", "p3", "a1", "a2")}
        assert len(set(result.values())) == 5
    assert "Guessed" not in caplog.text


def test_a_guess_is_announced_and_does_not_depend_on_the_order(caplog):
    edges, guesses = [("p1", "a1"), ("p2", "a1"), ("p3", "a2")], []
    for seed in range(8):
        shuffler = random.Random(seed)
        graph = nx.Graph(shuffler.sample(edge, 2) for edge in shuffler.sample(edges, 3))
        guesses.append(guild_of(cytolayout.kcore(graph)))
    assert all(guess == guesses[0] for guess in guesses)
    assert "Guessed the guilds" in caplog.text


@pytest.mark.parametrize(
    ("header", "options"),
    [("host,parasite\n", {}), ("Plant species,Insect name\n", {}), ("source,target\n", {"guilds": "columns"})],
)
def test_a_name_in_both_guilds_is_two_nodes(write, caplog, header, options):
    path = write("web.csv", header + "cod,worm\ncod,unknown\nunknown,worm\n")
    result = cytolayout.layout(path, "ziggurat", **options)
    assert sorted(result) == ["cod", "unknown", "unknown (2)", "worm"]
    assert guild_of(result)["unknown"] == guild_of(result)["cod"] != guild_of(result)["unknown (2)"]
    assert result.network.name == "web" and "became two nodes" in caplog.text


@pytest.mark.parametrize("header", ["", "source,target\n", "protein1,protein2\n", "Gene A,Gene B\n", "bait,prey\n"])
def test_a_protein_list_is_not_split_into_guilds(write, header):
    path = write("ppi.csv", header + "TP53,MDM2\nMDM2,ATM\nATM,TP53\nATM,CHEK2\n")
    with pytest.raises(CytolayoutError, match=r"cycle of 3 edges.*guilds='columns'.*algorithm='polar'"):
        cytolayout.layout(path, "ziggurat")
    assert set(guild_of(cytolayout.layout(path, "polar")).values()) == {"A"}


def test_unrelated_headings_split_a_rare_shared_name(write):
    network = cytolayout.read(write("web.csv", "Fisch,Wurm\ncod,worm\ncod,unknown\nunknown,worm\n"), header=True)
    assert cytolayout.kcore(network).summary()["guilds"] == {"Fisch": 2, "Wurm": 2}


def test_the_odd_cycle_that_is_shown_is_one():
    graph = nx.cycle_graph("ABCDEFG")
    graph.add_edges_from(["ZY", "YA"])
    with pytest.raises(CytolayoutError) as caught:
        cytolayout.layout(graph, "ziggurat")
    cycle = caught.value.cause.split("'")[1::2]
    assert len(cycle) == 8 and cycle[0] == cycle[-1] and nx.is_path(graph, cycle)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_guilds_from_an_attribute():
    graph = nx.Graph(["ax", "bx", "cy"])
    nx.set_node_attributes(graph, {node: "gene" if node in "abc" else "drug" for node in graph}, "kind")
    assert guild_of(cytolayout.kcore(graph)) == dict(graph.nodes(data="kind"))
    assert guild_of(cytolayout.kcore(graph, guild_names="Drugs, Genes"))["c"] == "Genes"
    graph.add_edge("a", "c")
    with pytest.raises(CytolayoutError, match="both ends of the edge 'a' - 'c' are 'gene'"):
        cytolayout.layout(graph, "ziggurat", guilds="kind")
    graph.add_node("z")
    with pytest.raises(CytolayoutError, match="no guild for 1 node: 'z'"):
        cytolayout.kcore(graph, guilds="kind")
    with pytest.raises(CytolayoutError, match="Did you mean 'kind'"):
        cytolayout.kcore(graph, guilds="kinds")


def test_a_top_shell_outside_the_giant_component_gets_a_notice(caplog):
    graph = nx.union(nx.path_graph("abcdefg"), nx.cycle_graph("WXYZ"))
    core = cytolayout.kcore(graph)
    assert (core.max_k, core.top_shell, core.outsiders.sum()) == (2, 1, 4)
    assert "measured to the giant component's 1-shell" in caplog.text


def test_info_and_tables_give_the_measures(cli, write):
    path = write("web.csv", ",a1,a2,a3\np1,1,1,1\np2,1,1,0\np3,1,0,0\n")
    found = json.loads(cli("info", path, "--json", "--guild-names", "Bees,Plants").stdout)
    assert (found["max_k"], found["nodf"], found["guilds"]) == (2, 100, {"Bees": 3, "Plants": 3})
    assert "NODF" in cli("info", path).stdout
    triangle = write("triangle.tsv", "A\tB\nB\tC\nC\tA\n")
    assert "not bipartite" not in cli("info", triangle).stderr
    assert "not bipartite" in cli("info", triangle, "--guilds", "guess").stderr
    cli("layout", path, "-a", "ziggurat", "-o", "out.tsv")
    assert list(pd.read_csv("out.tsv", sep="\t"))[:8] == ["node", "x", "y", "guild", *MEASURES]
    hive = cytolayout.layout(path, "hive", position="k-radius")
    assert hive.columns["value"].tolist() == [1, 1, 2, 1, 1, 2]


CELLS = [[3, 1, 0, 2], [1, 0, 0, 0], [0, 4, 1, 0], [2, 2, 0, 0], [0, 0, 1, 1]]
LONG = [(f"plant {chr(97 + r)}", f"bee {chr(97 + c)}", n) for r, row in enumerate(CELLS) for c, n in enumerate(row)]


@pytest.mark.parametrize(
    ("lines", "reading"),
    [
        (["Var1,Var2,Freq", *(f"{a},{b},{n}" for a, b, n in LONG)], {}),
        (["site,plant,pollinator,visits", *(f"s{n % 2},{a},{b},{n}" for a, b, n in LONG)], {}),
        (["Plant.species,Bee.species", *(f"{a},{b}" for a, b, n in LONG if n)], {}),
        (["lower,higher", *(f"{ord(a[-1])},{ord(b[-1])}" for a, b, n in LONG if n)], {}),
        ([",".join(str(min(n, 1)) for n in row) for row in CELLS], {}),
        ([",".join(map(str, row)) for row in CELLS], {"format": "matrix", "header": False}),
        (["Family,Name,w,x,y,z", *(f"fam,p{n},{str(row)[1:-1]}" for n, row in enumerate(CELLS))], {"format": "matrix"}),
    ],
)
def test_one_web_as_people_save_it(write, lines, reading):
    expected = cytolayout.kcore(
        write("plain.csv", "\n".join([",w,x,y,z", *(f"p{n},{str(r)[1:-1]}" for n, r in enumerate(CELLS))]))
    )
    network = cytolayout.read(write("web.csv", "\n".join(lines)), **reading)
    result = cytolayout.layout(network, "ziggurat")
    assert sorted(result.columns["kradius"]) == sorted(expected.kradius)
    assert cytolayout.kcore(network).nodf == pytest.approx(expected.nodf)
    strokes = result.scene.strokes
    assert len(strokes) == 10 and result.network.edge_count == network.edge_count
    assert (result.network.targets[strokes.edges] == strokes.target_marks).all()


def test_a_doubtful_reading_is_pointed_out(write, caplog):
    cytolayout.kcore(write("web.csv", "\n".join(["植物,传粉者", *(f"{a},{b}" for a, b, n in LONG if n)])))
    rows = (f"fam,p{n},{str(row * 2)[1:-1]}" for n, row in enumerate(CELLS))
    cytolayout.read(write("wide.csv", "\n".join(["Family,Name,a,b,c,d,e,f,g,h", *rows])))
    assert "Took '植物' and '传粉者' for headings" in caplog.text and "column of text: 'Family'" in caplog.text
