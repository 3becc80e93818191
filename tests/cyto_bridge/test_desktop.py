"""``push`` and ``pull``, set up and checked through CyREST alone.

These run against the stand-in or, if CYTOLAYOUT_TEST_DESKTOP names its URL, against a real Cytoscape Desktop. They
create networks and styles there, and remove them afterwards.
"""

import json
import math
import os
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import requests

import cytolayout
from cytolayout.cyto_bridge.desktop import view
from cytolayout.layouts import Line
from cytolayout.scene.bounds import frame_of

from support.helpers import STRATEGIES, bend_of, worst_bend

EXAMPLE = "human-lipid-binding"


class Cytoscape:
    def __init__(self, url):
        self.url = url

    def __call__(self, method, route, body=None, **query):
        reply = requests.request(method, f"{self.url}/{route}", params=query, json=body, timeout=120)
        reply.raise_for_status()
        return reply.json() if reply.content else None

    def open(self, graph, name="the user's"):
        """Open a network as a user would have, with its nodes in a row."""
        nodes = [
            {"data": {"id": str(node), "name": str(node), **data}, "position": {"x": 100 * number, "y": number % 3}}
            for number, (node, data) in enumerate(graph.nodes(data=True))
        ]
        edges = [{"data": {"source": str(a), "target": str(b), **data}} for a, b, data in graph.edges(data=True)]
        document = {"data": {"name": name}, "elements": {"nodes": nodes, "edges": edges}}
        suid = self("POST", "networks", document, title=name, collection=name)["networkSUID"]
        self("PUT", "networks/currentNetwork", {"networkSUID": suid})
        self("PUT", "networks/views/currentNetworkView", {"networkViewSUID": self.view(suid)})
        return suid

    def cut(self, parent, count):
        """Make a subnetwork of the first nodes, as File > New Network does."""
        nodes = ",".join(f"SUID:{row['SUID']}" for row in self.rows(parent, "node")[:count])
        arguments = {"source": f"SUID:{parent}", "nodeList": nodes, "networkName": "sub"}
        return self("POST", "commands/network/create", arguments)["data"]["network"]

    def view(self, suid):
        return self("GET", f"networks/{suid}/views")[0]

    def rows(self, suid, kind):
        return sorted(self("GET", f"networks/{suid}/tables/default{kind}/rows"), key=lambda row: row["SUID"])

    def values(self, suid, kind, name):
        reply = self("GET", f"networks/{suid}/views/{self.view(suid)}/{kind}s", visualProperty=name)
        return [item["view"][0]["value"] for item in sorted(reply, key=lambda item: item["SUID"])]

    def annotations(self, suid):
        return self("POST", "commands/annotation/list", {"view": f"SUID:{self.view(suid)}"})["data"]

    def state(self, suid):
        def plain(item):
            return {key: value for key, value in item.items() if key not in ("uuid", "z", "SUID")}

        return {
            "xy": np.round([self.values(suid, "node", f"NODE_{axis}_LOCATION") for axis in "XY"], 1).T.tolist(),
            "bends": [bend or "" for bend in self.values(suid, "edge", "EDGE_BEND")],
            "nodes": list(map(plain, self.rows(suid, "node"))),
            "edges": list(map(plain, self.rows(suid, "edge"))),
            "style": self("GET", f"networks/{suid}/views/{self.view(suid)}/currentStyle")["title"],
            "annotations": sorted(json.dumps(plain(item), sort_keys=True) for item in self.annotations(suid)),
            "styles": sorted(self("GET", "styles")),
            "networks": len(self("GET", "networks")),
        }


@pytest.fixture
def cytoscape(desktop):
    session = Cytoscape(os.environ.get("CYTOLAYOUT_TEST_DESKTOP") or desktop.url)
    before = {kind: set(session("GET", kind)) for kind in ("networks", "styles")}
    yield session
    for kind, old in before.items():
        for item in set(session("GET", kind)) - old:
            session("DELETE", f"{kind}/{item}")


@pytest.fixture
def lipids():
    return cytolayout.read(EXAMPLE).to_networkx()


@pytest.mark.parametrize("name", STRATEGIES)
def test_every_strategy_arrives_whole(cytoscape, name):
    pushed = cytolayout.push(EXAMPLE, name, url=cytoscape.url)
    scene, state = pushed.layout.scene, cytoscape.state(pushed.network)
    order = np.argsort([int(row["id"]) for row in state["nodes"]])
    np.testing.assert_allclose(np.array(state["xy"])[order], scene.marks.xy, atol=0.1)
    assert len(state["edges"]) == 194 and state["style"].startswith("cytolayout")
    assert set(pushed.layout.columns) <= {column for row in state["nodes"] for column in row}
    assert bool(state["annotations"]) == (pushed.layout.custom_scene is not None)
    if scene.strokes.curves is not None:
        bends = [bend_of(state["bends"][n]) for n in np.argsort([row["cytolayout_edge"] for row in state["edges"]])]
        assert worst_bend(scene, bends[: len(scene.strokes)]) < 0.02


@pytest.mark.parametrize("name", STRATEGIES)
def test_every_strategy_in_place_then_again_then_undone(cytoscape, lipids, name):
    nx.set_node_attributes(lipids, "mine", "kshell")
    nx.set_node_attributes(lipids, "mine", "Module")
    suid = cytoscape.open(lipids)
    original = cytoscape.state(suid)
    pushed = cytolayout.push(algorithm=name, url=cytoscape.url)
    first = cytoscape.state(pushed.network)
    assert first["xy"] != original["xy"]
    for kind in ("nodes", "edges"):
        rows = zip(original[kind], cytoscape.state(suid)[kind], strict=True)
        assert all(old.items() <= new.items() for old, new in rows), "the user's cells are as they were"
    assert (first["style"] == original["style"]) == (pushed.layout.custom_scene is None)
    again = cytolayout.push(algorithm=name, network=suid, url=cytoscape.url)
    assert cytoscape.state(again.network) == first, "nothing piles up"
    cytolayout.push(algorithm="mll", network=suid, url=cytoscape.url)
    plain = cytoscape.state(suid)
    assert (plain["style"], plain["annotations"], set(plain["bends"])) == (original["style"], [], {""})
    if not pushed.created:
        cytolayout.undo_push(url=cytoscape.url)
        assert cytoscape.state(suid) == first


def test_undo_of_a_first_push_leaves_no_trace(cytoscape, lipids, cli):
    suid = cytoscape.open(lipids)
    before = cytoscape.state(suid), cytoscape.rows(suid, "network")
    cli("push", "-a", "ziggurat", "--url", cytoscape.url)
    assert "Restored" in cli("push", "--undo", "--url", cytoscape.url).stdout
    assert (cytoscape.state(suid), cytoscape.rows(suid, "network")) == before


def own_part(state):
    return {part: state[part] for part in ("xy", "bends", "nodes", "edges", "style", "annotations")}


def test_a_push_and_its_undo_leave_the_rest_of_the_collection_alone(cytoscape, lipids):
    parent = cytoscape.open(lipids)
    sub = cytoscape.cut(parent, 60)
    original = cytoscape.state(sub)
    cytolayout.push(algorithm="polar", network=sub, url=cytoscape.url)
    assert "cytolayout_record" not in str(cytoscape("GET", f"networks/{parent}/tables/defaultnetwork/columns"))
    drawn = cytoscape.state(sub), cytoscape.rows(sub, "network")[0]["cytolayout_record"]
    cytolayout.push(algorithm="ziggurat", network=parent, url=cytoscape.url)
    cytolayout.undo_push(url=cytoscape.url)
    assert (cytoscape.state(sub), cytoscape.rows(sub, "network")[0]["cytolayout_record"]) == drawn
    cytolayout.push(network=sub, url=cytoscape.url)
    plain = cytoscape.state(sub)
    assert plain["style"] == original["style"]
    assert plain["nodes"][0].keys() - original["nodes"][0].keys() == {"module", "submodule", "supermodule"}


def test_a_network_cut_from_a_drawing_gets_the_users_style_back(cytoscape, lipids):
    parent = cytoscape.open(lipids)
    original = cytoscape.state(parent)
    cytolayout.push(algorithm="ziggurat", url=cytoscape.url)
    sub = cytoscape.cut(parent, 60)
    drawn = own_part(cytoscape.state(parent))
    cytolayout.push(network=sub, url=cytoscape.url)
    assert cytoscape.state(sub)["style"] == original["style"] and own_part(cytoscape.state(parent)) == drawn


def test_groups_go_without_leaving_rows_and_stay_if_they_are_wanted_again(cytoscape, lipids):
    suid = cytoscape.open(lipids)
    listed = []
    for groups in (True, True, False):
        cytolayout.push(groups=groups, url=cytoscape.url)
        listed.append(sorted(group["SUID"] for group in cytoscape("GET", f"networks/{suid}/groups")))
    assert len(listed[0]) > 3 and listed[1:] == [listed[0], []]
    assert (len(cytoscape.rows(suid, "node")), len(cytoscape.rows(suid, "edge"))) == (136, 194)


def test_undoing_a_created_network_shows_the_one_before(cytoscape, lipids):
    suid, _ = cytoscape.open(lipids), cytoscape.open(nx.path_graph(3))
    cytoscape("PUT", "networks/currentNetwork", {"networkSUID": suid})
    cytoscape("PUT", "networks/views/currentNetworkView", {"networkViewSUID": cytoscape.view(suid)})
    cytolayout.push(nx.path_graph(4), url=cytoscape.url)
    cytolayout.undo_push(url=cytoscape.url)
    assert cytolayout.push(url=cytoscape.url).network == suid


@pytest.mark.parametrize("few", [500, 0])
def test_bends_that_a_bypass_holds_are_replaced_and_come_back(cytoscape, monkeypatch, few):
    """Desktop loads the bends of a file as bypasses."""
    monkeypatch.setattr(view, "FEW_BYPASSES", few)
    suid = cytoscape.open(nx.cycle_graph(4))
    bend = [{"visualProperty": "EDGE_BEND", "value": "0.8,0.6,0.625"}]
    body = [{"SUID": row["SUID"], "view": bend} for row in cytoscape.rows(suid, "edge")]
    cytoscape("PUT", f"networks/{suid}/views/{cytoscape.view(suid)}/edges", body, bypass="true")
    cytolayout.push(url=cytoscape.url)
    assert cytoscape.state(suid)["bends"] == [""] * 4
    cytolayout.undo_push(url=cytoscape.url)
    assert cytoscape.state(suid)["bends"] == ["0.8,0.6,0.625"] * 4


def test_cloned_axes_go_into_a_network_beside_the_original(cytoscape, caplog):
    suid = cytoscape.open(nx.karate_club_graph())
    original = cytoscape.state(suid)
    first = cytolayout.push(algorithm="hive", axis_by="club", url=cytoscape.url)
    clone = cytoscape.state(first.network)
    assert first.created and len(clone["nodes"]) == 68 and clone["networks"] == original["networks"] + 1
    assert all(cytoscape.state(suid)[part] == original[part] for part in ("xy", "nodes", "edges", "style"))
    second = cytolayout.push(algorithm="hive", axis_by="degree", url=cytoscape.url)
    assert cytoscape.state(second.network)["networks"] == clone["networks"]
    cytolayout.undo_push(url=cytoscape.url)
    restored = max(cytoscape("GET", "networks"))
    assert cytoscape.state(restored) == clone
    assert cytolayout.push(algorithm="random", url=cytoscape.url).network == suid
    assert cytolayout.push(algorithm="random", network=restored, url=cytoscape.url).network == restored
    assert "each copy counts as a node" in caplog.text


def test_an_axis_is_a_turned_rectangle_from_end_to_end(cytoscape):
    pushed = cytolayout.push("human-regulation", "hive", url=cytoscape.url)
    bars = []
    for item in cytoscape.annotations(pushed.network):
        if item.get("shapeType", "").upper() == "RECTANGLE":
            x, y, width, height, angle = (float(item[key]) for key in ("x", "y", "width", "height", "rotation"))
            centre, half = complex(x + width / 2, y + height / 2), width / 2 * np.exp(1j * math.radians(angle))
            bars.append([centre - half, centre + half])
    lines = [np.array(guide.points) @ (1, 1j) for guide in pushed.layout.scene.guides if isinstance(guide, Line)]
    axes = [line for line in lines if abs(line[1] - line[0]) > 100]
    assert len(axes) >= 3 and all(np.abs(np.array(bars) - axis).max(axis=1).min() < 0.1 for axis in axes)


def test_annotations_are_stacked_and_take_in_the_curves(cytoscape):
    """The lowest z is in front, and a view is fitted to nodes and annotations alone."""
    pushed = cytolayout.push(nx.complete_bipartite_graph(2, 3), "matrix", url=cytoscape.url)
    shapes = [item for item in cytoscape.annotations(pushed.network) if "shapeType" in item]
    ground = next(guide.fill for guide in pushed.layout.scene.guides if isinstance(guide, Line) and guide.fill)
    assert len({item["z"] for item in shapes}) == len(shapes)
    assert max(shapes, key=lambda item: float(item["z"]))["fillColor"] == ground

    pushed = cytolayout.push(nx.karate_club_graph(), "hive", axis_by="club", url=cytoscape.url)
    shapes = [item for item in cytoscape.annotations(pushed.network) if "shapeType" in item]
    lowest = max(float(item["y"]) + float(item["height"]) for item in shapes)
    assert lowest >= frame_of(pushed.layout.scene).bounds[1, 1] - 1


def test_only_the_selection_moves(cytoscape, lipids, cli):
    suid = cytoscape.open(lipids)
    assert "is selected" in cli("push", "--selected", "--url", cytoscape.url, fails=True).stderr
    cytoscape("PUT", f"networks/{suid}/nodes/selected", [row["SUID"] for row in cytoscape.rows(suid, "node")[:30]])
    before = np.array(cytoscape.state(suid)["xy"])
    cli("push", "--selected", "--url", cytoscape.url)
    after = np.array(cytoscape.state(suid)["xy"])
    assert (after[30:] == before[30:]).all() and (after[:30] != before[:30]).any(axis=1).all()
    assert after[:30].min(axis=0) + after[:30].max(axis=0) == pytest.approx([2900, 2], abs=0.3)


def test_the_style_flag(cytoscape, lipids, cli):
    suid = cytoscape.open(lipids)
    original = cytoscape.state(suid)["style"]
    cli("push", "--style", "--url", cytoscape.url)
    assert cytoscape.state(suid)["style"].startswith("cytolayout")
    cli("push", "-a", "hive", "--no-style", "--url", cytoscape.url)
    state = cytoscape.state(suid)
    assert state["style"] == original and not any(title.startswith("cytolayout the") for title in state["styles"])


def test_parallel_edges_keep_their_own_values(cytoscape, write):
    pushed = cytolayout.push(write("twice.csv", "source,target,score\nA,B,0.2\nA,B,0.9\n"), url=cytoscape.url)
    assert sorted(cytolayout.pull(pushed.network, url=cytoscape.url).edge_columns["score"]) == [0.2, 0.9]


def test_names_with_brackets_and_commas_come_back(cytoscape):
    graph = nx.Graph([("Ca(2+)", "PI(4,5)P2"), ("PI(4,5)P2", "k = 3|x")], name="a/b: c?")
    pushed = cytolayout.push(graph, "ziggurat", url=cytoscape.url)
    pulled = cytolayout.pull("a/b: c?", url=cytoscape.url)
    assert nx.utils.edges_equal(pulled.to_networkx().edges, graph.edges)
    np.testing.assert_allclose([cytolayout.load(pulled)[node] for node in graph], pushed.layout.xy, atol=0.1)
    assert set(pulled.node_columns) == set(pushed.layout.columns)


def test_a_layout_of_a_pulled_network_goes_back_onto_it(cytoscape, lipids):
    suid = cytoscape.open(lipids)
    result = cytolayout.layout(cytolayout.pull(url=cytoscape.url), "ziggurat")
    assert cytolayout.push(result, network=suid, url=cytoscape.url).network == suid
    np.testing.assert_allclose(cytoscape.state(suid)["xy"], result.xy, atol=0.1)


def test_the_view_on_screen_is_scored_and_pictured(cytoscape, cli):
    cli("push", "human-ppi-core", "--image", "view.png", "--url", cytoscape.url)
    assert Path("view.png").read_bytes().startswith(b"\x89PNG")
    go = {"obo": "go-2019", "annotations": "human-2019"}
    found = json.loads(cli("evaluate", "--url", cytoscape.url, "--json", *(f"--{k}={v}" for k, v in go.items())).stdout)
    assert found["go_score"] == pytest.approx(
        cytolayout.evaluate(cytolayout.layout("human-ppi-core"), **go).go_score, abs=1e-3
    )


def test_cytoscapes_own_layout_runs_on_a_copy(cytoscape, lipids):
    suid = cytoscape.open(lipids)
    before = cytoscape.state(suid)
    result = cytolayout.layout(EXAMPLE, "cytoscape:force-directed", cytoscape_url=cytoscape.url)
    assert len(set(result.values())) == 136 and cytoscape.state(suid) == before
