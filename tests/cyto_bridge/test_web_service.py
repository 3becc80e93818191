"""The Cytoscape Web service, over HTTP on loopback."""

import json
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from urllib.parse import parse_qs, urlsplit

import networkx as nx
import numpy as np
import psutil
import pytest
from ndex2.cx2 import RawCX2NetworkFactory

import cytolayout
from cytolayout import CytolayoutError
from cytolayout.cyto_bridge.files.cx2 import cx2_document
from cytolayout.cyto_bridge.web import links
from cytolayout.cyto_bridge.web.jobs import Jobs, Limits
from cytolayout.runtime.progress import listening

from support.helpers import STRATEGIES, boxes_overlap
from support.service_process import WEB, Service

RECORDED_ORIGIN = "http://127.0.0.1:18731"


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with Service(
        tmp_path_factory.mktemp("service"), "--allow-origin", f"{RECORDED_ORIGIN}/", "--max-megabytes", "2"
    ) as one:
        yield one


def cx2(graph, first_id=7, **node_columns):
    """As Cytoscape Web sends it: ids with gaps, and a view far from the origin."""
    ids = {node: first_id + 3 * number for number, node in enumerate(graph)}
    nodes = [
        {"id": key, "x": 5000 + number % 5 * 90, "y": number // 5 * 60, "v": {"name": str(node), **node_columns}}
        for number, (node, key) in enumerate(ids.items())
    ]
    edges = [{"id": 2 * n, "s": ids[a], "t": ids[b], "v": {}} for n, (a, b) in enumerate(graph.edges)]
    declared = {"nodes": {name: {"d": "string"} for name in ("name", *node_columns)}}
    style = {"default": {"node": {"NODE_WIDTH": 75, "NODE_HEIGHT": 35}}}
    aspects = {"attributeDeclarations": [declared], "nodes": nodes, "edges": edges, "visualProperties": [style]}
    return [{"CXVersion": "2.0"}, *({name: items} for name, items in aspects.items())]


def points(items):
    return np.array([(item["x"], item["y"]) for item in items])


def aspect(document, name):
    return next(fragment[name] for fragment in document if name in fragment)


def middle(xy):
    return (xy.min(axis=0) + xy.max(axis=0)) / 2


@pytest.mark.parametrize("name", [*STRATEGIES, "row"])
def test_every_strategy_is_an_app_that_runs_on_its_untouched_form(service, name):
    assert f"{service.url}/layouts/{name}\n" in service.banner
    about = service("GET", f"/layouts/{name}").json()
    assert about["cyWebMenuItem"]["path"] and "url" not in about
    assert about["serviceInputDefinition"]["inputNetwork"] == {"model": "network", "format": "cx2"}
    assert len(about["parameters"]) <= 8, "or Submit is off the screen"
    for field in about["parameters"]:
        assert isinstance(field["defaultValue"], str) and field["type"] in ("text", "dropDown", "checkBox")
        assert field["type"] != "checkBox" or field["defaultValue"] == "false"
        assert field["defaultValue"] in field.get("valueList", [field["defaultValue"]])
    sent = cx2(nx.complete_bipartite_graph(3, 9))
    actions = service.run(
        f"/layouts/{name}", sent, **{f["displayName"]: f["defaultValue"] for f in about["parameters"]}
    )
    if "addNetworks" in actions:
        (drawing,) = actions["addNetworks"]
        assert len(RawCX2NetworkFactory().get_cx2network(drawing).get_edges()) == 27
        actions = service.run(f"/layouts/{name}", sent, **{"in-place": "true", "more-options": ""})
    moved = aspect(actions["updateNetwork"], "nodes")
    assert [item["id"] for item in moved] == [node["id"] for node in sent[2]["nodes"]]
    assert middle(points(moved)) == pytest.approx(middle(points(sent[2]["nodes"])), abs=0.01)


def test_nodes_are_spaced_for_the_style_and_columns_spare_the_users(service):
    sent = cx2(nx.karate_club_graph(), module="mine")
    actions = service.run("/layouts/multilevel", sent, **{"node-size": "35.0"})  # as a form stored in Web sends it
    assert not boxes_overlap(points(actions["updateLayouts"]), (75, 35))
    table = actions["updateTables"]
    assert table["columns"][0] == {"id": "module (2)", "type": "integer"}
    for node in sent[2]["nodes"]:  # as Web merges it
        node["v"] |= table["rows"][str(node["id"])]
    sent[1]["attributeDeclarations"][0]["nodes"] |= {column["id"]: {"d": column["type"]} for column in table["columns"]}
    assert service.run("/layouts/multilevel", sent)["updateTables"] == table
    sent[1]["attributeDeclarations"][0]["nodes"]["module (2)"] = {"d": "double"}  # as another strategy may leave it
    assert service.run("/layouts/multilevel", sent)["updateTables"]["columns"][0]["id"] == "module (3)"


def test_the_workbenchs_address_is_the_one_app(service):
    about = service("GET", "/").json()
    assert about == service("GET", "/app").json() and len(about["parameters"]) <= 6
    assert {"multilevel", "hive", "row", "score this view"} <= set(about["parameters"][0]["valueList"])
    assert service("GET", "/", {"Origin": None}).text.startswith("<!")
    assert service("GET", "/workbench/forms").status_code == 403
    form = {field["displayName"]: field["defaultValue"] for field in about["parameters"]}
    sent = cx2(nx.karate_club_graph())
    assert list(service.run("", sent, **form)) == ["updateNetwork"]
    (drawing,) = service.run("", sent, **form | {"layout": "hive", "more-options": "--clone none"})["addNetworks"]
    assert len(aspect(drawing, "nodes")) == 34
    for fields, message in [
        ({"layout": "polar", "weight": "x"}, "polar does not take “weight”"),
        ({"more-options": "--gravty 1"}, "Did you mean 'gravity'"),
        ({"layout": "hive", "more-options": "--rules rules.txt"}, "file or URL"),
    ]:
        assert message in service("POST", "/", json={"data": sent, "parameters": form | fields}).json()["message"]


def test_the_whole_network_comes_back_with_its_modules_coloured_unless_the_user_colours_it(service):
    sent = [*cx2(nx.karate_club_graph(), note="mine"), {"someAppsAspect": [{"a": 1}]}]
    result = service.run("/app", sent)["updateNetwork"]
    loaded = RawCX2NetworkFactory().get_cx2network(result)
    assert all(node["v"]["note"] == "mine" and node["v"]["module"] for node in loaded.get_nodes().values())
    assert [aspect(result, name) for name in ("edges", "someAppsAspect")] == [sent[3]["edges"], [{"a": 1}]]
    mapping = aspect(result, "visualProperties")[0]["nodeMapping"]["NODE_BACKGROUND_COLOR"]["definition"]
    assert mapping["attribute"] == "module" and len({entry["vp"] for entry in mapping["map"]}) > 2
    assert service.run("/app", result)["updateNetwork"] == result
    mapping["attribute"] = "note"
    again = service.run("/app", result, **{"more-options": "resolution=4"})["updateNetwork"]
    assert aspect(again, "visualProperties") == aspect(result, "visualProperties")
    hierarchy = [*sent, {"networkAttributes": [{"HCX::modelFileCount": 2}]}]
    assert "updateLayouts" in service.run("/app", hierarchy)


def test_sizes_come_from_mappings_bypasses_and_labels(service):
    sent = cx2(nx.full_rary_tree(3, 40))
    for number, node in enumerate(sent[2]["nodes"]):
        node["v"] |= {"size": number, "name": "M" * 20 if number == 1 else str(number)}
    stops = [{"min": 20, "max": 39, "minVPValue": 35, "maxVPValue": 225}]
    sent[4]["visualProperties"][0]["nodeMapping"] = {
        "NODE_HEIGHT": {"type": "CONTINUOUS", "definition": {"attribute": "size", "map": stops}},
        "NODE_LABEL": {"type": "PASSTHROUGH", "definition": {"attribute": "name"}},
    }
    sent.append({"nodeBypasses": [{"id": 7, "v": {"NODE_WIDTH": 300}}]})
    sizes = np.column_stack([[300, 200, *[75] * 38], np.interp(range(40), [20, 39], [35, 225])])
    assert not boxes_overlap(points(aspect(service.run("/app", sent)["updateNetwork"], "nodes")), sizes)


def test_a_layout_of_our_drawing_is_one_of_the_network_that_it_shows(service):
    drawing, seen = cx2(nx.karate_club_graph()), []
    for name in ("hive", "hive", "multilevel"):
        (drawing,) = service.run("/app", drawing, layout=name)["addNetworks"]
        nodes, about = aspect(drawing, "nodes"), aspect(drawing, "networkAttributes")[0]
        seen.append((about["name"], len(nodes), len(aspect(drawing, "edges")), sorted(nodes[0]["v"])))
    assert seen[0] == seen[1] and seen[0][1] > 34
    assert seen[2][:3] == ("network (multilevel)", 34, 78) and "axis" not in seen[2][3]


def test_a_link_expires_and_a_network_too_large_gets_none(monkeypatch):
    kept = links.Links("https://web.example/")
    address = urlsplit(kept.add(b"[]", "http://127.0.0.1:9/"))
    name = parse_qs(address.query)["import"][0].removeprefix("http://127.0.0.1:9/links/")
    assert address.netloc == "web.example" and len(name) > 32 and kept.find(name) == b"[]"
    later = time.monotonic() + links.SECONDS
    monkeypatch.setattr(links.time, "monotonic", lambda: later)
    assert kept.find(name) is None
    with pytest.raises(CytolayoutError, match="up to 10 MB"):
        kept.add(bytes(10_000_001), "http://127.0.0.1:9")


def test_a_broken_style_is_named_and_a_far_node_is_passed_over(service):
    sent = cx2(nx.path_graph(4))
    sent[2]["nodes"][0]["x"] = 1e308
    assert np.abs(points(service.run("/layouts/multilevel", sent)["updateLayouts"])).max() < 1e4
    sent[4]["visualProperties"] = [{"default": None}]
    assert "not valid CX2" in service.finish(service.submit("/layouts/multilevel", sent))["message"]


def test_the_view_is_scored(service):
    result = cytolayout.layout("human-ppi-core")
    expected = cytolayout.evaluate(result, obo="go-2019", annotations="human-2019")
    actions = service.run("/score", cx2_document(result))
    card = RawCX2NetworkFactory().get_cx2network(actions["addNetworks"][0]).get_nodes()
    assert card[0]["v"]["name"].startswith("GO score") and card[0]["v"]["value"] == pytest.approx(expected.go_score)
    assert f"Map score: {expected.map_score:.3f}, 95% interval {expected.map_score_low:.3f}" in card[1]["v"]["name"]
    assert f"Crossings: {round(expected.crossings):,} (0 is best)" in [node["v"]["name"] for node in card.values()]
    assert sum(map(bool, actions["updateTables"]["rows"].values())) == expected.edges_scored


def exchanges(recording):
    if isinstance(recording, list):
        return recording
    parts = (
        [part for part in recording.values() if isinstance(part, dict)] if "exchanges" not in recording else [recording]
    )
    return [exchange for part in parts for exchange in part.get("exchanges", [])]


@pytest.mark.parametrize(
    "name", ["register", "layout-run", "layout-partial", "selection-run", "table-run", "failures", "network-actions"]
)
def test_the_real_clients_recorded_requests_replay(service, reference, name):
    """Each goes to our multilevel app. Where a recording leaves the CX2 out, it is that of the first run."""
    recorded = {
        n: exchanges(json.loads((reference / f"cytoscape/recorded/web-{n}.json").read_text()))
        for n in (name, "layout-run")
    }
    network, job, replayed = recorded["layout-run"][1]["body"]["data"], None, 0
    for exchange in recorded[name]:
        method, body, rest = exchange["method"], exchange.get("body"), exchange["path"].split("/")[2:]
        if body and isinstance(body["data"], str):
            body = {**body, "data": network}
        if rest and job is None:
            continue
        path = "/".join(["/layouts/multilevel", *([job, *rest[1:]] if rest else [])])
        while method == "GET" and len(rest) == 1 and service("GET", f"{path}/status").json()["progress"] != 100:
            time.sleep(0.03)
        reply = service(method, path, {"Origin": RECORDED_ORIGIN} | exchange.get("headers", {}), json=body)
        assert reply.headers["Access-Control-Allow-Origin"] == RECORDED_ORIGIN
        replayed += 1
        if method == "POST" and name == "table-run":  # a table, which none of our apps asks for
            assert reply.status_code == 400 and "CX2" in reply.json()["message"]
            continue
        assert reply.ok, reply.text
        if method == "POST":
            job, sent = reply.json()["id"], next(aspect["nodes"] for aspect in body["data"] if "nodes" in aspect)
        elif method == "GET" and len(rest) == 1:
            assert [item["id"] for item in reply.json()["result"][0]["data"]] == [node["id"] for node in sent]
        elif method == "OPTIONS":
            assert exchange["headers"]["access-control-request-method"] in reply.headers["Access-Control-Allow-Methods"]
    assert replayed


@pytest.mark.parametrize(
    ("path", "parameters", "message"),
    [
        ("ziggurat", {}, "not bipartite"),
        ("row", {"fault": "raise"}, "ZeroDivisionError: on purpose"),
        ("row", {"fault": "die"}, "process died"),
        ("multilevel", {"weight": "nothing"}, "no edge column"),
    ],
)
def test_a_failure_ends_the_polling_and_has_a_message(service, path, parameters, message):
    result = service.finish(service.submit(f"/layouts/{path}", cx2(nx.complete_graph(3)), **parameters))
    assert (result["status"], result["progress"], result["result"]) == ("failed", 100, [])
    assert message in result["message"]


@pytest.mark.parametrize(
    ("path", "body", "status", "message"),
    [
        ("/layouts/mll", b"{", 400, "not JSON"),
        ("/layouts/mll", b"[" * 100_000, 400, "not JSON"),
        ("/layouts/mll", {"data": "network.cx2"}, 400, "CX2"),
        ("/layouts/multilevel", {"parameters": {"iterations": "abc"}}, 400, "a whole number"),
        ("/layouts/hive", {"parameters": {"rules": "rules.txt"}}, 400, "file or URL"),
        ("/layouts/row", {"parameters": {"seed-file": "row_plugin.py"}}, 400, "file or URL"),
        ("/layouts/row", {"parameters": {"note": "../row_plugin.py"}}, 400, "file or URL"),
        ("/layouts/cytoscape:grid", {}, 404, "Not Found"),
        ("/layouts/mll", b" " * 3_000_000, 413, "2 MB"),
        ("/layouts/mll", iter([b" " * 1_100_000] * 2), 413, "2 MB"),
    ],
    ids=lambda value: str(value)[:20].split(" at ")[0],
)
def test_a_refusal_is_json_that_the_page_may_read(service, path, body, status, message):
    body = json.dumps({"data": cx2(nx.path_graph(2))} | body) if isinstance(body, dict) else body
    reply = service("POST", path, data=body)
    assert (reply.status_code, reply.headers["Access-Control-Allow-Origin"]) == (status, WEB)
    assert message in reply.json()["message"]


def test_other_origins_and_host_names_are_refused(service):
    for headers in ({"Origin": "https://other.example"}, {"Origin": "null"}, {"Host": "other.example"}):
        for method in ("OPTIONS", "GET", "POST"):
            reply = service(method, "/layouts/mll", headers)
            assert reply.status_code == 403
            assert reply.headers.get("Access-Control-Allow-Origin") == (WEB if "Host" in headers else None)
    listening_on = {c.laddr.ip for c in psutil.Process(service.process.pid).net_connections() if c.status == "LISTEN"}
    assert listening_on == {"127.0.0.1"}


def test_docs_health_and_a_taken_port(service, cli):
    own = {"Origin": None}
    assert "/layouts/row/{job_id}/status" in service("GET", "/openapi.json", own).json()["paths"]
    assert "/layouts/hive" in (page := service("GET", "/docs", own).text) and "https://" not in page
    assert service("GET", "/health", own).json()["status"] == "ok"
    assert "another --port" in cli("serve", "--port", service.url.rpartition(":")[2], fails=True).stderr


def test_delete_stops_running_jobs_and_the_queue_is_bounded(service):
    network = cx2(nx.path_graph(3))
    slow = [service.submit("/layouts/row", network, seconds="1000") for _ in range(34)]
    refusal = service("POST", "/layouts/row", json={"data": network})
    assert refusal.status_code == 503 and "busy" in refusal.json()["message"]
    for job in reversed(slow):
        assert service("DELETE", job).status_code == service("DELETE", job).status_code == 204
    assert "no such job" in service("GET", f"{slow[0]}/status").json()["message"]
    assert service.run("/layouts/row", network)


def test_an_abandoned_job_expires_even_while_it_runs():
    jobs = Jobs(Limits(workers=1, idle_seconds=1))
    try:
        abandoned, watched = jobs.submit(partial(time.sleep, 1000), 0), jobs.submit(partial(bytes, 5), 0)
        while not jobs.find(watched.id).is_finished:
            time.sleep(0.05)
        assert watched.result == bytes(5) and jobs.find(abandoned.id) is None
        time.sleep(1.1)
        assert sum(jobs.counts().values()) == 0
    finally:
        jobs.close()


def test_a_layout_reports_its_progress():
    shares = []
    with listening(lambda share, doing: shares.append(share)):
        cytolayout.layout("human-ppi")
    assert len(set(shares)) > 5 and shares == sorted(shares) and 0.8 < shares[-1] <= 1


def test_twenty_clients_get_their_own_results_and_memory_stays_flat(service):
    def client(number):
        graph = nx.path_graph(400 + number % 20)
        sent = cx2(graph, first_id=10_000 * number)
        if number % 5 == 0:
            assert service("POST", "/layouts/multilevel", data=json.dumps(sent)[:-9]).status_code == 400
        elif number % 5 == 1:
            service.submit("/layouts/multilevel", sent)
        else:
            moved = service.run("/layouts/multilevel", sent)["updateLayouts"]
            assert [item["id"] for item in moved] == [node["id"] for node in sent[2]["nodes"]]

    def megabytes():
        server = psutil.Process(service.process.pid)
        return sum(process.memory_info().rss for process in [server, *server.children()]) / 2**20

    sizes = []
    with ThreadPoolExecutor(20) as pool:
        for first in range(0, 240, 60):
            list(pool.map(client, range(first, first + 60)))
            sizes.append(megabytes())
    assert sizes[-1] - sizes[1] < 15, sizes


def test_an_origin_must_be_one(cli):
    assert "'*' is not allowed" in cli("serve", "--allow-origin", "*", fails=True).stderr
    with pytest.raises(CytolayoutError):
        cytolayout.layout(nx.path_graph(2), "nobody:grid")
