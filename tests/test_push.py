import copy
import socket
import time
from pathlib import Path

import networkx as nx
import pytest
from desktop_stand_in import Desktop, X, Y
from helpers import length, squares_overlap

import cytolayout
from cytolayout import CytolayoutError, Layout
from cytolayout.cyto_bridge import client, view

SQUARE = [(0, 1), (1, 2), (2, 3), (3, 0)]


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(view, "SETTLING_SECONDS", 0.3)


def test_p25_a_new_network_arrives_with_unlocked_positions_and_its_own_style(desktop):
    mine = desktop.open_network("AB", [(0, 1)])
    layout = cytolayout.layout("human-ppi-core")
    desktop.stale_reads = 1
    created = desktop.networks[cytolayout.push(layout, url=desktop.url).network]
    assert created.positions() == dict(layout)
    assert (len(created.edges), created.bypasses, desktop.ignored) == (1594, {}, [])
    assert {type(row["module"]) for row in created.nodes.values()} == {int}
    mapped = {
        mapping["visualProperty"]: mapping["mappingColumn"] for mapping in desktop.styles[created.style]["mappings"]
    }
    assert mapped["NODE_FILL_COLOR"] == "module"
    assert desktop.dependencies[created.style] == {"nodeSizeLocked": False}
    assert mine.style == "default"


def test_the_number_of_requests_does_not_grow(desktop):
    counts = []
    for size in (5, 500):
        desktop.requests.clear()
        cytolayout.push(nx.path_graph(size), url=desktop.url)
        cytolayout.push(url=desktop.url)
        counts.append(len(desktop.requests))
    assert counts[0] == counts[1]


def test_p28_unit_coordinates_are_scaled_to_pixels(desktop):
    ring = nx.cycle_graph(20)
    pushed = cytolayout.push(Layout.from_positions(cytolayout.read(ring), nx.circular_layout(ring)), url=desktop.url)
    assert not squares_overlap(list(desktop.networks[pushed.network].positions().values()))
    assert not [path for _, path, _ in desktop.requests if path.startswith(("apply/layouts", "commands"))]


def test_a_network_too_large_for_an_automatic_view_gets_one(desktop):
    desktop.view_threshold = 3
    pushed = cytolayout.push(nx.path_graph("ABC"), url=desktop.url)
    assert desktop.networks[pushed.network].positions() == dict(pushed.layout)


def test_an_empty_network_can_be_pushed(desktop):
    assert desktop.networks[cytolayout.push(nx.Graph(), url=desktop.url).network].nodes == {}


@pytest.mark.parametrize("has_view", [True, False])
def test_in_place_moves_the_nodes_in_one_request_and_changes_nothing_else(desktop, cli, has_view):
    mine = desktop.open_network(["Ca(2+)", "PI(4,5)P2", "7", "7"], SQUARE, view=has_view)
    tables = copy.deepcopy((mine.nodes, mine.edges, mine.ends))
    assert "Laid out 'mine'" in cli("push", "--url", desktop.url).stdout
    (shown,) = mine.views.values()
    assert not squares_overlap([(node[X], node[Y]) for node in shown.values()], size=75)
    assert (mine.nodes, mine.edges, mine.ends) == tables
    assert (mine.bypasses, mine.style, len(desktop.networks)) == ({}, "default", 1)
    assert [method for method, _, _ in desktop.requests].count("PUT") == 1


def test_in_place_takes_weights_from_cytoscape_and_moves_the_view_on_screen(desktop):
    mine = desktop.open_network("ABCD", SQUARE, [{"db::score": value} for value in (1, 50, 1, 1)])
    first, desktop.current_view = desktop.current_view, desktop.add_view(mine)
    cytolayout.push(url=desktop.url, weight="db::score")
    shown = mine.positions(desktop.current_view)
    assert length(shown, "B", "C") < length(shown, "A", "D")
    assert set(mine.positions(first).values()) == {(0, 0)}


def test_what_defeats_the_positions_is_reported(desktop):
    mine = desktop.open_network("ABCD", SQUARE)
    mine.bypasses[next(iter(mine.nodes)), X] = 9999.0
    with pytest.raises(CytolayoutError, match=r"1 node did not move.*a bypass"):
        cytolayout.push(url=desktop.url)
    desktop.styles["default"]["mappings"] = [{"visualProperty": Y, "mappingColumn": "height"}]
    with pytest.raises(CytolayoutError, match="maps the column 'height'"):
        cytolayout.push(url=desktop.url)


def test_nothing_to_lay_out(desktop, cli):
    assert "Cytoscape has no network" in cli("push", "--url", desktop.url, fails=True).stderr
    desktop.open_network("", [])
    assert "has no nodes" in cli("push", "--url", desktop.url, fails=True).stderr
    desktop.current_network = None
    assert "No network is selected" in cli("push", "--url", desktop.url, fails=True).stderr


def test_a_refusal_is_one_message_and_is_not_retried(desktop, cli):
    desktop.failures["POST networks"] = 500
    result = cli("push", "human-ppi-core", "--url", desktop.url, fails=True)
    assert result.stderr == "Error: Cytoscape refused POST networks: Something broke inside.\n"
    assert [method for method, _, _ in desktop.requests].count("POST") == 1


@pytest.mark.parametrize(("route", "message"), [("GET version", "does not answer"), ("GET networks", "did not answer")])
def test_a_frozen_cytoscape_is_given_up(desktop, monkeypatch, route, message):
    monkeypatch.setattr(client, "PROBE_SECONDS", 0.5)
    monkeypatch.setattr(client, "REQUEST_SECONDS", 0.2)
    desktop.failures[route] = 1.5
    with pytest.raises(CytolayoutError, match=message):
        cytolayout.push(url=desktop.url)


def test_a_closed_cytoscape_names_the_file_route(cli):
    with socket.socket() as reserved:  # ours, and not listening
        reserved.bind(("127.0.0.1", 0))
        result = cli("push", "human-ppi-core", "--url", f"127.0.0.1:{reserved.getsockname()[1]}", fails=True)
    assert "Cytoscape is not running" in result.stderr
    assert "-o FILE.cx2" in result.stderr


def test_another_service_is_recognised(desktop, cli):
    assert "is not Cytoscape" in cli("push", "--url", f"{desktop.url}/elsewhere", fails=True).stderr


def test_a_fresh_process_leaves_no_logs_and_touches_no_sandbox_or_bridge(desktop, fresh_process):
    address = desktop.url.removesuffix("v1")
    result = fresh_process("-m", "cytolayout", "push", "human-ppi-core", "--url", address)
    assert result.returncode == 0, result.stderr
    assert list(Path().iterdir()) == []
    assert not [path for _, path, _ in desktop.requests if "commands" in path or "bridge" in path]


def test_closing_cytoscape_half_way_is_noticed(monkeypatch):
    monkeypatch.setattr(client, "PROBE_SECONDS", 0.2)
    with Desktop() as desktop:
        connection = client.Client(desktop.url)
    # Stands for py4cytoscape's minutes of retries, which must not go on against a port that is no longer ours.
    monkeypatch.setattr(connection._py4cytoscape, "cyrest_get", lambda *_, **__: time.sleep(3))
    with pytest.raises(CytolayoutError, match="was closed during GET networks"):
        connection.get("networks")


def test_an_empty_argument_does_not_mean_the_current_network(desktop, cli):
    mine = desktop.open_network("ABCD", SQUARE)
    assert "There is no file" in cli("push", "", "--url", desktop.url, fails=True).stderr
    assert set(mine.positions().values()) == {(0, 0)}


def test_in_place_makes_room_for_large_nodes_but_not_for_a_giant(desktop, caplog):
    mine = desktop.open_network([str(n) for n in range(100)], list(nx.full_rary_tree(3, 100).edges))
    hub, giant, *_ = mine.views[desktop.current_view].values()
    hub["NODE_HEIGHT"], giant["NODE_WIDTH"] = 200.0, 20_000.0
    assert not squares_overlap(cytolayout.push(url=desktop.url).layout.xy, 200)
    assert "No room was made for 1 very large node" in caplog.text


@pytest.mark.parametrize(
    ("route", "network", "message"),
    [
        ("GET networks/currentNetwork", None, "refused GET"),
        ("POST styles", "human-ppi-core", "is unfinished: delete it"),
    ],
)
def test_a_failure_half_way_says_what_happened(desktop, route, network, message):
    desktop.open_network("AB", [(0, 1)])
    desktop.failures[route] = 500
    with pytest.raises(CytolayoutError, match=message):
        cytolayout.push(network, url=desktop.url)
