import copy
import itertools
import os
import socket
import time
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import cytolayout
from cytolayout import CytolayoutError, Layout
from cytolayout.cyto_bridge.desktop import client, view

from support.desktop_stand_in import Desktop, X, Y
from support.helpers import STRATEGIES, boxes_overlap, length, squares_overlap

SQUARE = [(0, 1), (1, 2), (2, 3), (3, 0)]


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(view, "SETTLING_SECONDS", 0.3)


def test_a_new_network_arrives_with_unlocked_positions_and_its_own_style(desktop):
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
    for size in (50, 500):
        desktop.requests.clear()
        graph = nx.complete_bipartite_graph(3, size // 2)
        graph.name = f"{size} nodes"
        cytolayout.push(graph, url=desktop.url)
        for algorithm in ("mll", "ziggurat", "matrix"):
            cytolayout.push(algorithm=algorithm, url=desktop.url)
        counts.append(sum(not path.endswith("/network") for _, path, _ in desktop.requests))
        desktop.networks.clear()
    assert counts[0] == counts[1]


def test_unit_coordinates_are_scaled_to_pixels(desktop):
    ring = nx.cycle_graph(20)
    pushed = cytolayout.push(Layout.from_positions(cytolayout.read(ring), nx.circular_layout(ring)), url=desktop.url)
    assert not squares_overlap(list(desktop.networks[pushed.network].positions().values()))
    commands = [path for _, path, _ in desktop.requests if path.startswith(("apply/layouts", "commands"))]
    assert commands == ["commands/view/set current"]


def test_a_network_too_large_for_an_automatic_view_gets_one(desktop):
    desktop.view_threshold = 3
    pushed = cytolayout.push(nx.path_graph("ABC"), url=desktop.url)
    assert desktop.networks[pushed.network].positions() == dict(pushed.layout)


def test_an_empty_network_can_be_pushed(desktop):
    assert desktop.networks[cytolayout.push(nx.Graph(), url=desktop.url).network].nodes == {}


@pytest.mark.parametrize("has_view", [True, False])
def test_in_place_moves_the_nodes_in_one_request_and_only_adds_columns(desktop, cli, has_view):
    mine = desktop.open_network(["Ca(2+)", "PI(4,5)P2", "7", "7"], SQUARE, view=has_view)
    tables = copy.deepcopy((mine.nodes, mine.edges, mine.ends))
    assert "Laid out 'mine'" in cli("push", "--url", desktop.url).stdout
    (shown,) = mine.views.values()
    assert not boxes_overlap([(node[X], node[Y]) for node in shown.values()], (75, 35))
    assert all(row["module"] for row in mine.nodes.values())
    users_cells = {suid: {key: row[key] for key in ("SUID", "name")} for suid, row in mine.nodes.items()}
    assert (users_cells, mine.edges, mine.ends) == tables
    assert (mine.bypasses, mine.style, len(desktop.networks)) == ({}, "default", 1)
    assert sum(method == "PUT" and path.endswith("/nodes") for method, path, _ in desktop.requests) == 1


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


@pytest.mark.parametrize(
    ("route", "message"), [("GET version", "does not answer"), ("GET networks.names", "did not answer")]
)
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
    assert "a .cx2 file with -o" in result.stderr


def test_another_service_is_recognised(desktop, cli):
    assert "is not Cytoscape" in cli("push", "--url", f"{desktop.url}/elsewhere", fails=True).stderr


def test_a_fresh_process_leaves_no_logs_and_touches_no_sandbox_or_bridge(desktop, fresh_process):
    address = desktop.url.removesuffix("v1")
    result = fresh_process("-m", "cytolayout", "push", "human-ppi-core", "--url", address)
    assert result.returncode == 0, result.stderr
    assert list(Path().iterdir()) == []
    assert not [path for _, path, _ in desktop.requests if "Sandbox" in path or "bridge" in path]


def test_closing_cytoscape_half_way_is_noticed(monkeypatch):
    monkeypatch.setattr(client, "PROBE_SECONDS", 0.2)
    with Desktop() as desktop:
        connection = client.Client(desktop.url)
    # Stands for py4cytoscape's minutes of retries, which must not go on against a port that is no longer ours.
    monkeypatch.setattr(connection._py4cytoscape, "cyrest_get", lambda *_, **__: time.sleep(3))
    with pytest.raises(CytolayoutError, match="was closed during GET networks"):
        connection.get("networks")


def test_a_created_network_is_painted_also_when_it_replaces_another_or_comes_back(desktop):
    def is_painted():
        (network,) = desktop.networks.values()
        return desktop.current_view in network.views and desktop.blank_view is None

    for seed in (0, 1):
        cytolayout.push(nx.path_graph(4), seed=seed, url=desktop.url)
        assert is_painted()
    cytolayout.undo_push(url=desktop.url)
    assert is_painted()


def test_an_empty_argument_does_not_mean_the_current_network(desktop, cli):
    mine = desktop.open_network("ABCD", SQUARE)
    assert "There is no file" in cli("push", "", "--url", desktop.url, fails=True).stderr
    assert set(mine.positions().values()) == {(0, 0)}


@pytest.mark.parametrize("algorithm", ["multilevel", "mll"])
def test_each_node_gets_its_own_room_but_a_giant_does_not(desktop, caplog, algorithm):
    mine = desktop.open_network([str(n) for n in range(100)], list(nx.full_rary_tree(3, 100).edges))
    usual = np.ptp(cytolayout.push(algorithm=algorithm, url=desktop.url).layout.xy, axis=0)
    hub, named, below, giant, *_ = mine.views[desktop.current_view].values()
    hub["NODE_HEIGHT"], giant["NODE_WIDTH"] = 200.0, 20_000.0
    named |= {"NODE_LABEL": "M" * 10, "NODE_LABEL_FONT_SIZE": 30}
    below |= {"NODE_LABEL": "M", "NODE_LABEL_POSITION": "S,N,c,0.00,60.00"}
    xy = cytolayout.push(algorithm=algorithm, url=desktop.url).layout.xy
    sizes = np.array([(75, 200), (250, 35), *[(75, 35)] * 98, (12, 12)])
    assert not boxes_overlap([*xy, xy[2] + (0, 17.5 + 60 + 6)], sizes)
    assert np.ptp(xy, axis=0).max() < 1.5 * usual.max() and usual[0] >= usual[1]
    assert "No room was made for 1 very large node" in caplog.text
    assert "size" not in mine.columns["node"]


def test_cytoscapes_sample_fits_as_its_own_layout_does(desktop, reference):
    """In the real Desktop its force-directed layout is 3,046 pixels high, and the height decides the zoom."""
    network = cytolayout.read(reference / "data/formats/galFiltered.sif")
    mine = desktop.open_network(network.names, list(zip(network.sources, network.targets, strict=True)))
    sizes = np.interp(network.adjacency.degrees, [1, 18], [40, 150])  # as its style has them
    for node, size in zip(mine.views[desktop.current_view].values(), sizes.tolist(), strict=True):
        node |= {"NODE_WIDTH": size, "NODE_HEIGHT": size, "NODE_BORDER_WIDTH": 2.0}
    xy = cytolayout.push(url=desktop.url).layout.xy
    assert not boxes_overlap(xy, sizes[:, None]) and (np.ptp(xy, axis=0) < np.array([8242, 3046]) / 0.9).all()


def test_a_label_beside_its_node_takes_room_on_that_side_alone(desktop):
    mine = desktop.open_network([str(n) for n in range(100)], list(nx.full_rary_tree(3, 100).edges))
    spans = []
    for position in ("C,C,c,0.00,0.00", "E,W,c,0.00,0.00"):
        for node in mine.views[desktop.current_view].values():
            node |= {"NODE_WIDTH": 10.0, "NODE_HEIGHT": 10.0, "NODE_LABEL": "M" * 10, "NODE_LABEL_POSITION": position}
        xy = cytolayout.push(url=desktop.url).layout.xy
        spans.append(np.ptp(xy, axis=0).max())
    assert not boxes_overlap(xy, (110, 14)) and spans[1] < 1.2 * spans[0]


def test_pinned_nodes_stay_and_a_size_that_is_given_counts(desktop):
    mine = desktop.open_network("ABCD", SQUARE)
    for number, node in enumerate(mine.views[desktop.current_view].values()):
        node[Y] = 500.0 * number
    before = mine.positions()
    cytolayout.push(start_from="current", pin=True, url=desktop.url)
    assert mine.positions() == before
    assert not squares_overlap(cytolayout.push(node_size=400, url=desktop.url).layout.xy, 400)


@pytest.mark.parametrize(
    ("route", "network", "message"),
    [
        ("GET networks/currentNetwork", None, "refused GET"),
        ("POST styles", "human-ppi-core", "undo_push"),
    ],
)
def test_a_failure_half_way_says_what_happened(desktop, route, network, message):
    desktop.open_network("AB", [(0, 1)])
    desktop.failures[route] = 500
    with pytest.raises(CytolayoutError, match=message):
        cytolayout.push(network, url=desktop.url)


def whole_state(desktop):
    """All that the user can see, but for the identifiers of annotations."""
    networks = copy.deepcopy(list(desktop.networks.values()))
    for network in networks:
        network.annotations = sorted(
            sorted((k, v) for k, v in a.items() if k != "uuid") for a in network.annotations.values()
        )
        network.bends = {edge: bend for edge, bend in network.bends.items() if bend}
        network.columns.pop("network")
        network.row.pop("cytolayout_record", None)
    return networks, copy.deepcopy(desktop.styles)


@pytest.mark.parametrize("earlier", [None, "ziggurat"])
def test_undo_restores_all_wherever_a_push_fails(desktop, earlier):
    mine = desktop.open_network("ABCDE", [*SQUARE, (0, 4)])
    mine.bends[next(iter(mine.edges))] = "0.8,0.6,0.625"
    if earlier:
        cytolayout.push(algorithm=earlier, url=desktop.url)
    before, undone = whole_state(desktop), 0
    for requests in itertools.count(1):
        desktop.fails_after = requests
        try:
            cytolayout.push(algorithm="bipartite", url=desktop.url)
            break
        except CytolayoutError as error:
            if "undo_push" in str(error) and whole_state(desktop) != before:
                cytolayout.undo_push(url=desktop.url)
                undone += 1
        assert whole_state(desktop) == before, requests
    assert undone > 10


def test_undo_knows_another_session_and_spares_the_users_edits(desktop, cli):
    assert "no push to undo" in cli("push", "--undo", "--url", desktop.url, fails=True).stderr
    created = desktop.networks[cytolayout.push(nx.path_graph("ABC"), url=desktop.url).network]
    next(iter(created.nodes.values()))["note"] = "mine"
    assert "you have edited" in cli("push", "--undo", "--url", desktop.url, fails=True).stderr
    cytolayout.push(nx.path_graph("ABC"), url=desktop.url)
    assert len(desktop.networks) == 2
    list(desktop.networks.values())[-1].row.pop("cytolayout_record")  # another network, which got the same SUID
    assert "nothing to undo" in cli("push", "--undo", "--url", desktop.url, fails=True).stderr
    assert len(desktop.networks) == 2


def test_a_file_pushed_again_replaces_its_network_unless_that_was_worked_on(desktop):
    for algorithm in ("multilevel", "hive", "multilevel", "hive"):
        pushed = cytolayout.push("human-lipid-binding", algorithm, url=desktop.url)
    assert (len(desktop.networks), len(desktop.styles)) == (2, 3)
    next(iter(desktop.networks[pushed.network].views[pushed.view].values()))[X] += 40
    cytolayout.push("human-lipid-binding", "hive", url=desktop.url)
    assert len(desktop.networks) == 3


def test_networks_are_found_by_name_or_suid(desktop, cli):
    first, _, _ = (desktop.open_network("ABCD", SQUARE, name=name) for name in ("one", "twin", "twin"))
    cli("push", "--network", "one", "--url", desktop.url)
    assert len(set(first.positions().values())) == 4
    twins = list(desktop.networks)[1:]
    assert f"{twins[0]}, {twins[1]}" in cli("push", "--network", "twin", "--url", desktop.url, fails=True).stderr
    assert f"SUID {twins[0]}" in cli("push", "--network", twins[0], "--url", desktop.url).stdout
    assert "Did you mean 'one'" in cli("push", "--network", "ones", "--url", desktop.url, fails=True).stderr


def test_a_collapsed_group_is_one_node(desktop, caplog):
    mine = desktop.open_network("ABCDG", [*SQUARE, (4, 1)])
    mine.hidden = set(list(mine.nodes)[2:4])
    mine.groups = [{"SUID": list(mine.nodes)[4], "collapsed": True, "nodes": sorted(mine.hidden)}]
    assert sorted(cytolayout.push(algorithm="ziggurat", url=desktop.url).layout) == ["A", "B", "G"]
    assert "1 collapsed group is laid out as one node" in caplog.text


def test_an_old_version_is_named(desktop, cli):
    desktop.version = "3.8.2"
    assert "3.8, and 3.9 or newer is needed" in cli("push", "--url", desktop.url, fails=True).stderr
    desktop.version = "3.11.0-SNAPSHOT"
    cli("push", "human-lipid-binding", "--url", desktop.url)


def test_high_detail_is_forced_only_when_needed(desktop):
    mine = desktop.open_network("ABCD", SQUARE)
    cytolayout.push(url=desktop.url)
    assert not mine.high_detail
    large = desktop.networks[cytolayout.push("human-regulation", "hive", clone="none", url=desktop.url).network]
    assert large.high_detail
    cytolayout.push(url=desktop.url)
    assert not large.high_detail


@pytest.mark.parametrize("name", STRATEGIES)
def test_nothing_that_is_sent_is_dropped(desktop, name):
    created = desktop.networks[cytolayout.push("human-lipid-binding", name, url=desktop.url).network]
    assert desktop.ignored == [] and created.bypasses == {}
    for mapping in desktop.styles[created.style]["mappings"]:
        column = created.columns[mapping["visualProperty"][:4].lower()][mapping["mappingColumn"]]
        assert column["type"] == mapping["mappingColumnType"]


def test_cytoscapes_layouts_leave_its_defaults_and_screen_alone(desktop):
    desktop.open_network("AB", [(0, 1)])
    before = whole_state(desktop), desktop.current_network, desktop.current_view
    options = {"cytoscape_url": desktop.url, "parameters": "numIterations=7"}
    result = cytolayout.layout(nx.cycle_graph("ABCD"), "cytoscape:force-directed", **options)
    assert length(result, "A", "C") == pytest.approx(2 * 7 * 4)
    desktop.failures["GET apply/layouts/force-directed/[0-9]+"] = 500
    with pytest.raises(CytolayoutError, match="refused"):
        cytolayout.layout(nx.cycle_graph("ABCD"), "cytoscape:force-directed", **options)
    assert (whole_state(desktop), desktop.current_network, desktop.current_view) == before
    assert desktop.layout_parameters["numIterations"] == 100
    with pytest.raises(CytolayoutError, match="Did you mean 'kamada-kawai'"):
        cytolayout.layout(nx.cycle_graph(4), "cytoscape:kamada", cytoscape_url=desktop.url)


def test_a_style_that_another_network_has_come_to_use_stays(desktop):
    mine = desktop.open_network("ABCD", SQUARE)
    cytolayout.push(algorithm="ziggurat", url=desktop.url)
    clone = desktop.open_network("ABCD", SQUARE, name="clone")
    clone.style, look = mine.style, copy.deepcopy(desktop.styles[mine.style])
    for _ in range(2):
        cytolayout.push(algorithm="polar", network="mine", url=desktop.url)
    assert desktop.styles[clone.style] == look and mine.style != clone.style and len(desktop.styles) == 3
    for _ in range(2):
        created = desktop.networks[cytolayout.push(nx.path_graph(3), url=desktop.url).network]
        clone.style = title = created.style
    cytolayout.undo_push(url=desktop.url)
    assert clone.style == title


def test_the_users_style_comes_back_with_its_sizes_whatever_it_is_called(desktop):
    mine = desktop.open_network("ABCD", SQUARE)
    mine.style = "up/down"
    desktop.styles[mine.style] = {"title": mine.style, "defaults": [], "mappings": []}
    for node in mine.views[desktop.current_view].values():
        node["NODE_HEIGHT"] = 300.0  # as a mapping would
    cytolayout.push(style=True, url=desktop.url)
    pushed = cytolayout.push(url=desktop.url)
    assert mine.style == "up/down" and not boxes_overlap(pushed.layout.xy, (75, 300))


def test_the_mappings_of_a_style_that_comes_back_are_checked(desktop, caplog):
    desktop.open_network("ABCD", SQUARE)
    desktop.styles["default"]["mappings"] = [
        {"visualProperty": "EDGE_BEND", "mappingColumn": "BEND_MAP_ID"},
        {"visualProperty": Y, "mappingColumn": "height"},
    ]
    cytolayout.push(style=True, url=desktop.url)
    with pytest.raises(CytolayoutError, match=r"maps the column 'height'.*undo_push"):
        cytolayout.push(url=desktop.url)
    assert "the edges stay bent" in caplog.text


def test_a_moved_selection_stays_straight_after_a_style_pass(desktop):
    mine = desktop.open_network("ABCD", SQUARE)
    cytolayout.push(algorithm="ziggurat", url=desktop.url)
    mine.selected = list(mine.nodes)[:2]
    before = whole_state(desktop)
    cytolayout.push(selected=True, url=desktop.url)
    desktop.answer("GET", f"apply/styles/{mine.style}/{desktop.current_network}", {}, None)
    assert [bool(mine.bends[edge]) for edge in mine.edges] == [False, False, True, False]
    cytolayout.undo_push(url=desktop.url)
    assert whole_state(desktop) == before


def test_computed_columns_with_awkward_names_arrive_and_can_be_replaced(desktop):
    network = cytolayout.Network.from_edges(["AB"], node_columns={"module": np.array(["x", "y"], object)})
    layout = Layout(network, np.array([(0.0, 0), (99, 0)]), {"in/out": np.array([1, 2]), "module": np.array([3, 4])})
    created = desktop.networks[cytolayout.push(layout, style=False, url=desktop.url).network]
    assert {"in_out", "module", "module (2)"} <= created.columns["node"].keys()
    cytolayout.push(algorithm="mll", network=created.row["SUID"], url=desktop.url)
    assert "in_out" not in created.columns["node"]


def test_undo_makes_no_view_where_the_user_closed_it(desktop):
    mine = desktop.open_network("ABCD", SQUARE)
    cytolayout.push(url=desktop.url)
    mine.views.clear()
    with pytest.raises(CytolayoutError, match="view has been closed"):
        cytolayout.undo_push(url=desktop.url)
    assert not mine.views


def test_a_proxy_is_not_asked_for_this_computer(desktop, monkeypatch):
    desktop.open_network("AB", [(0, 1)])
    with Desktop() as proxy:
        others = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
        monkeypatch.setattr(os, "environ", others | {"http_proxy": proxy.url.removesuffix("/v1")})
        assert cytolayout.pull(url=desktop.url).node_count == 2
    assert proxy.requests == []


@pytest.mark.parametrize("algorithm", ["multilevel", "ziggurat"])
def test_our_network_is_known_again_in_a_saved_session(desktop, algorithm):
    cytolayout.push("human-lipid-binding", algorithm, url=desktop.url)
    desktop.reopen_session()
    cytolayout.push("human-lipid-binding", algorithm, url=desktop.url)
    assert len(desktop.networks) == 1


def test_a_record_that_the_collection_shares_is_not_deleted(desktop):
    """As the first release made it."""
    parent = desktop.open_network("ABCDE", [*SQUARE, (0, 4)])
    sub = desktop.add_subnetwork(parent, 4)
    column = {"name": "cytolayout_record", "type": "String"}
    desktop.answer("POST", f"networks/{desktop.current_network}/tables/defaultnetwork/columns", {}, column)
    cytolayout.push(algorithm="polar", network="sub", url=desktop.url)
    record = sub.row["cytolayout_record"]
    cytolayout.push(network="mine", url=desktop.url)
    cytolayout.undo_push(url=desktop.url)
    assert sub.row["cytolayout_record"] == record


def test_the_columns_of_an_imported_drawing_stay_while_another_network_shows_them(desktop):
    imported = desktop.networks[cytolayout.push(nx.cycle_graph(6), "ziggurat", url=desktop.url).network]
    del imported.row["cytolayout_record"]
    imported.collection.shared |= {kind: set(imported.columns[kind]) for kind in ("node", "edge")}
    sub = desktop.add_subnetwork(imported, 4)
    before = copy.deepcopy((imported.nodes, imported.edges, imported.style))
    assert cytolayout.push(algorithm="polar", network="sub", url=desktop.url).created
    cytolayout.push(network="sub", style=False, url=desktop.url)
    assert (imported.nodes, imported.edges, imported.style) == before and sub.style == "default"


def test_a_copy_of_our_style_keeps_the_columns_that_it_maps(desktop):
    mine = desktop.open_network("ABCD", SQUARE)
    desktop.styles["default"]["mappings"] = [{"visualProperty": "EDGE_WIDTH", "mappingColumn": "cytolayout_look"}]
    for row in mine.edges.values():
        row |= {"cytolayout_look": 1, "cytolayout_other": 2}
    mine.declare_all()
    cytolayout.push(url=desktop.url)
    assert mine.columns["edge"].keys() == {"SUID", "cytolayout_look"}


def test_a_new_network_stays_out_of_an_open_collection_of_its_name(desktop):
    mine = desktop.open_network("ABCD", SQUARE, name="human-lipid-binding")
    created = desktop.networks[cytolayout.push("human-lipid-binding", url=desktop.url).network]
    assert created.collection is not mine.collection and created.collection.name == mine.collection.name
