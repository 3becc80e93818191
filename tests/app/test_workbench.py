"""The workbench, in headless Chromium against the running service."""

import html
import json
import os
import re
import runpy
import shlex
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import networkx as nx
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

import cytolayout
from cytolayout.datasets import CATALOGUE
from cytolayout.layouts import Strategy
from cytolayout.workbench import jobs, last_layout
from cytolayout.workbench.file_roles import role_of
from cytolayout.workbench.forms import FORMS, FieldError, checked_form
from cytolayout.workbench.plot_request import PlotRequest

from support.desktop_stand_in import Desktop
from support.service_process import WEB, Service

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def cytoscape():
    with Desktop() as desktop:
        yield desktop


@pytest.fixture(scope="module")
def web(tmp_path_factory):
    """In the place of Cytoscape Web, an empty page."""
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path_factory.mktemp("web"))
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture(scope="module")
def service(tmp_path_factory, cytoscape, web, browser):
    flags = ["--url", cytoscape.url, "--web", web, "--max-megabytes", "1"]
    with Service(tmp_path_factory.mktemp("service"), *flags) as one:
        yield one


class Bench:
    def __init__(self, page, url):
        self.page = page
        page.set_default_timeout(90_000)
        page.goto(url)
        expect(page.get_by_label("Seed")).to_be_visible()

    def open_all(self):
        self.page.evaluate("document.querySelectorAll('aside details').forEach(part => { part.open = true })")

    def add(self, *paths):
        self.page.set_input_files("#network-files", list(map(str, paths)))

    def fill(self, **values):
        self.open_all()
        for name, value in values.items():
            self.page.get_by_label(name.replace("_", " ").capitalize(), exact=True).fill(value)

    def pick(self, name):
        self.page.select_option("#catalogue", name)
        self.page.click("#add-from-catalogue")

    def wait_for_command(self, text):
        expect(self.page.locator("#command")).to_contain_text(text)
        expect(self.page.locator("#plot iframe")).to_have_class([""])

    def download(self, button, name=None):
        self.open_all()
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=button, exact=True).click()
        started.value.save_as(name or started.value.suggested_filename)
        return Path(name or started.value.suggested_filename)

    def error(self, field):
        return self.page.locator(f'[data-error="{field}"]')

    def check_reproduced(self, cli):
        """The shown command and code both give the table and the picture that can be downloaded."""
        table, picture = self.download("Table", "downloaded.tsv"), self.download("PNG", "downloaded.png")
        words = shlex.split(self.download("Save command").read_text())
        for run in (lambda: cli(*words[1:]), lambda: runpy.run_path(str(self.download("Save Python")))):
            run()
            assert Path(words[-1]).read_text() == table.read_text()
            assert Path(words[-3]).read_bytes() == picture.read_bytes()
            for name in (words[-1], words[-3]):
                os.remove(name)


@pytest.fixture
def bench(page, service):
    return Bench(page, service.url)


@pytest.fixture
def ppi(write):
    return write("my ppi's.tsv", CATALOGUE["human-ppi-core"].path().read_text())


def test_upload_change_download_and_reproduce(bench, ppi, cli):
    page = bench.page
    bench.add(ppi)
    expect(page.locator("#networks")).to_contain_text("1,195 nodes, 1,594 edges, 1 component")
    expect(page.get_by_label("Gravity")).to_be_hidden()
    bench.open_all()
    page.get_by_label("Gravity").fill("0.4")
    page.get_by_label("Seed").fill("3")
    page.get_by_label("Size", exact=True).fill("3")
    page.get_by_label("Dpi").fill("100")
    bench.wait_for_command("--gravity 0.4 --seed 3 --size 3.0 --dpi 100")
    bench.check_reproduced(cli)
    expected = cytolayout.layout(ppi, gravity=0.4, seed=3)
    assert pd.read_csv("downloaded.tsv", sep="\t")[["x", "y"]].to_numpy().tolist() == expected.xy.tolist()
    assert 290 < Image.open("downloaded.png").width <= 300
    assert dict(cytolayout.load(bench.download("CX2"))) == dict(expected)
    assert bench.download("PDF").read_bytes().startswith(b"%PDF") and "<svg" in bench.download("SVG").read_text()


def test_a_mistake_is_shown_beside_its_field_and_loses_nothing(bench, write):
    page = bench.page
    bench.open_all()
    page.get_by_label("Resolution").fill("2")
    bench.add(write("broken.graphml", "<graphml><graph><node id='a'>"))
    expect(bench.error("network.0")).to_contain_text(re.compile(r"^broken\.graphml, line 1"))
    bench.add(write("huge.tsv", "A\tB\n" * 300_000))
    expect(bench.error("files")).to_contain_text("over 1 MB")
    page.get_by_role("button", name="Remove broken.graphml").click()
    bench.add(write("odd.csv", "source,target,<img src=x>\n<script>,B,1\nB,C,2\nC,<script>,3\n"))
    page.get_by_label("Gravity").fill("7")
    expect(bench.error("options.gravity")).to_have_text("Must be a number, at least 0 and at most 0.95; got '7'.")
    page.get_by_label("Gravity").fill("")
    page.get_by_label("Weight", exact=True).fill("wieght")
    expect(bench.error("options.weight")).to_contain_text("Its edge columns are '<img src=x>'")
    expect(bench.error("options.gravity")).to_be_empty()
    page.select_option("#algorithm", "ziggurat")
    expect(bench.error("algorithm")).to_contain_text("'<script>' - 'B' - 'C'")
    expect(bench.error("algorithm")).to_contain_text("give “Guilds: columns”. For one guild, use “Strategy: polar”.")
    expect(page.locator("#networks")).to_contain_text("give “Header: no”")
    page.select_option("#algorithm", "multilevel")
    expect(page.get_by_label("Resolution")).to_have_value("2")


def test_rules_side_by_side_and_difference(bench, write, cli):
    page, lines = bench.page, CATALOGUE["human-regulation"].path().read_text().splitlines()
    bench.add(write("before.tsv", "\n".join(lines[:300])), write("after.tsv", "\n".join([lines[0], *lines[30:330]])))
    bench.open_all()
    page.get_by_label("Dpi").fill("50")
    bench.wait_for_command("cytolayout conditions before.tsv after.tsv -a multilevel --dpi 50")
    bench.check_reproduced(cli)
    page.get_by_label("Their difference").check()
    bench.open_all()
    page.get_by_label("Directed").select_option("yes")
    page.get_by_label("Format rules").fill("n() [color=grey]\nn(degree>5 [color=red]")
    expect(bench.error("rules")).to_contain_text(re.compile(r"^rules\.txt, line 2"))
    expect(page.locator("#rule-lines .wrong")).to_have_text("2")
    page.get_by_label("Format rules").fill("n() [color=grey]\nn(degree>5) [color=red]")
    page.get_by_label("Operation").select_option("intersection")
    bench.wait_for_command("cytolayout diff before.tsv after.tsv --directed --operation intersection --rules rules.txt")
    bench.download("Save rules.txt")
    bench.check_reproduced(cli)
    page.get_by_label("Their difference").uncheck()
    bench.wait_for_command("cytolayout panel before.tsv after.tsv")


def test_a_dropped_table_is_joined_and_styles_a_chosen_part(bench, write, cli, web, service):
    page = bench.page
    edges = write("edges.tsv", "source\ttarget\n" + "".join(f"G{a}\tG{b}\n" for a, b in nx.karate_club_graph().edges))
    rows = "".join(f"G{n},{n / 10 - 1.55:.2f},{0.001 * n**2 + 0.0001:.4f}\n" for n in range(34))
    bench.add(write("results.csv", "gene,log2FC,padj\n" + rows), edges)
    expect(page.locator("#joined")).to_contain_text("34 of 34 nodes have a row")
    bench.fill(node_colour="log2FC", node_border="pdaj < 0.05", around="g16", hops="2", width="60mm", dpi="60")
    expect(bench.error("style.node_border")).to_contain_text("Did you mean 'padj'?")
    bench.fill(node_border="padj < 0.05")
    bench.wait_for_command("--nodes results.csv --around g16 --hops 2 --node-colour log2FC --node-border")
    expect(page.frame_locator("#plot iframe").locator("#legend h3")).to_have_text(["log2FC", "padj"])
    bench.check_reproduced(cli)
    near = {f"G{n}" for n in nx.ego_graph(nx.karate_club_graph(), 16, 2)}
    assert set(pd.read_csv("downloaded.tsv", sep="\t")["node"]) == near

    with page.context.expect_page() as opened:
        page.get_by_role("button", name="Open in Cytoscape Web").click()
    opened.value.wait_for_url(lambda url: url.startswith(f"{web}/?"))
    link = parse_qs(urlsplit(opened.value.url).query)["import"][0]
    reply = service("GET", link.removeprefix(service.url), {"Origin": web})
    assert set(cytolayout.load(write("linked.cx2", reply.content))) == near


def test_own_positions_get_an_atlas_and_compete(bench, write, cli):
    page, graph = bench.page, nx.ring_of_cliques(6, 10)
    places = {f"G{n}": (900 * (n // 10 % 3) + 60 * (n % 3), 900 * (n // 30) + 60 * (n % 10 // 3)) for n in graph}
    cytolayout.save(cytolayout.Layout.from_positions(nx.relabel_nodes(graph, "G{}".format), places), "drawn.cyjs")
    sets = "".join(f"<b>set {k}\t\t" + "\t".join(f"G{10 * k + n}" for n in range(10)) + "\n" for k in range(6))
    bench.add(write("sets.gmt", sets), "drawn.cyjs")
    expect(page.locator("#dropped")).to_have_text("Took sets.gmt as gene sets.")
    page.select_option("#algorithm", "own positions")
    bench.open_all()
    page.get_by_label("Name the regions").check()
    bench.fill(overlay="G1 G2 G3 G4 G5", dpi="40", runs="1")
    bench.wait_for_command("cytolayout atlas drawn.cyjs --positions drawn.cyjs --gene-sets sets.gmt --overlay")
    bench.check_reproduced(cli)
    assert pd.read_csv("downloaded.tsv", sep="\t")[["x", "y"]].to_numpy().tolist() == list(map(list, places.values()))
    regions = pd.read_csv(bench.download("Table of regions"), sep="\t").sort_values("overlay_q")
    assert len(regions) == 6 and regions["region"].iloc[0].lower() == "<b>set 0"

    for name in ("multilevel", "mll-c", "igraph-fr", "random"):
        page.locator("#rivals").get_by_label(name, exact=True).click()
    page.click("#compare")
    expect(page.locator("#answer")).to_contain_text("own positions")


@pytest.mark.parametrize(
    ("name", "text", "role"),
    [
        ("groups.tsv", "gene\tgroup\nA\tkinase\nB\tkinase\nC\tligase\nD\tligase\n", "nodes"),
        ("counts.csv", ",s1,s2,s3\nA,4,5,1\nB,7,2,9\nC,3,3,8\nD,1,6,2\n", "nodes"),
        ("later.tsv", "A\tB\nB\tC\nC\tE\n", "network"),
        ("other.tsv", "P\tQ\nR\tS\nT\tU\n", "network"),
        ("places.csv", "node,x,y\nA,0.5,1.5\nB,80.5,3.5\nC,9.5,70.5\nD,4.2,7.7\n", "positions"),
        ("hits.txt", "A\nC\nD\n", "overlay"),
        ("edited.csv", "number,region,nodes\n1,Repair,3\n", "regions"),
        ("go.obo", "format-version: 1.2\n", "obo"),
        ("broken.graphml", "<graphml><graph>", "network"),
    ],
)
def test_a_dropped_file_is_known_by_its_content(write, name, text, role):
    assert role_of(write(name, text), [write("edges.tsv", "A\tB\nB\tC\nC\tD\nA\tC\n")]) == role


def test_a_change_of_style_does_not_lay_the_network_out_again(write, monkeypatch):
    seeds, edges = [], write("edges.tsv", "A\tB\n")
    counting = Strategy("random", "", lambda network, options, seed: seeds.append(seed) or [(0, 0), (99, 0)])
    monkeypatch.setattr(last_layout, "get_strategy", lambda name: counting)
    for options in ({}, {"node_colour": "red"}, {"seed": 1}):
        jobs.download(PlotRequest([edges], "random", options=options), "tsv")
    assert seeds == [0, 1]


def test_settings_of_version_1_keep_their_style_and_rules(bench, write):
    options = {"hive": {"rank": True, "node_colour": "degree", "dark": True}, "multilevel": {"gravity": "0.5"}}
    settings = {"format": "cytolayout.workbench", "version": 1, "algorithm": "hive", "options": options}
    settings |= {"networks": [{"name": "small.sif"}], "rules": "n() [color=red]", "forms": {"picture": {"dpi": "90"}}}
    bench.add(write("settings.json", json.dumps(settings)), write("small.sif", "A pp B\nB pp C\n"))
    bench.wait_for_command("small.sif -a hive --rank --node-colour degree --dark --rules rules.txt --dpi 90")
    expect(bench.page.get_by_label("Dark")).to_be_checked()
    bench.page.select_option("#algorithm", "multilevel")
    expect(bench.page.get_by_label("Gravity")).to_have_value("0.5")
    expect(bench.page.get_by_label("Format rules")).to_be_empty()


def test_score_compare_and_send(bench, cytoscape):
    page = bench.page
    bench.pick("human-ppi-core")
    bench.wait_for_command("human-ppi-core")
    bench.open_all()
    page.click("#score")
    expected = cytolayout.evaluate(cytolayout.layout("human-ppi-core"), obo="go-2019", annotations="human-2019")
    expect(page.locator("#scores tr").first).to_contain_text(f"GO score{expected.go_score:.3f}")
    page.get_by_label("Runs").fill("1")
    page.click("#compare")
    expect(page.locator("#answer")).to_contain_text("multilevel")
    with page.context.expect_page() as opened:
        page.click("#open-report")
    expect(opened.value.locator(".pictures img")).to_have_count(3)
    assert opened.value.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    page.click("#push")
    expect(page.locator("#pushed")).to_have_text("Sent 1,195 nodes to Cytoscape.")
    assert [len(network.nodes) for network in cytoscape.networks.values()] == [1195]


def test_a_comparison_with_a_table_of_names_is_reproduced(bench, write, cli):
    page, graph = bench.page, cytolayout.read("human-ppi-core").to_networkx()
    edges = list(graph.edges)[:80]
    bench.add(write("own.tsv", "source\ttarget\n" + "".join(f"my-{a}\tmy-{b}\n" for a, b in edges)))
    page.select_option("#algorithm", "hive")
    bench.open_all()
    page.get_by_label("Format rules").fill("n() [color=red]")
    bench.wait_for_command("--rules")
    bench.open_all()
    page.click("#score")
    expect(bench.error("go")).to_contain_text("“Table of names” translates names")
    page.set_input_files("[data-file=id_map] input", write("names.tsv", "".join(f"my-{n}\t{n}\n" for n in graph)))
    expect(page.locator("[data-file=id_map]")).to_contain_text("names.tsv")
    for name in ("hive", "mll-c", "igraph-fr"):
        page.locator("#rivals").get_by_label(name).click()
    page.get_by_label("Runs").fill("1")
    page.click("#compare")
    expect(page.locator("#compared")).to_have_text("The last comparison, on own:")
    with page.expect_download() as started:
        page.click("#save-report")
    command = html.unescape(re.search("<pre>(.*)</pre>", started.value.path().read_text())[1])
    assert "/" not in command, "the service's own folders are not shown"
    assert page.text_content("#answer") in cli(*shlex.split(command)[1:], "--jobs=1").stdout


def test_long_work_shows_progress_and_is_cancelled_from_the_keyboard(bench, service):
    page = bench.page
    page.get_by_role("button", name="Or try an example").press("Enter")
    bench.wait_for_command("human-ppi-core")
    page.locator("#add-from-catalogue").focus()
    while page.evaluate("document.activeElement.id") != "algorithm":
        page.keyboard.press("Tab")
    page.keyboard.type("row")
    bench.wait_for_command("-a row")
    page.keyboard.press("Tab")
    page.keyboard.type("999")
    expect(page.locator("#jobs")).to_contain_text("Laying out.")
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.get_by_role("button", name="Cancel").press("Enter")
    expect(page.locator("#notices")).to_contain_text("Cancelled")
    page.get_by_label("Seconds").fill("0.01")
    bench.wait_for_command("--seconds 0.01")
    assert service("GET", "/health").json()["jobs"]["processing"] == 0


def test_settings_are_saved_and_loaded(bench, ppi, write, service):
    page = bench.page
    bench.add(ppi)
    page.select_option("#algorithm", "hive")
    bench.open_all()
    page.get_by_label("Rank").check()
    page.get_by_label("Format rules").fill("n(degree>20) [color=red]")
    bench.wait_for_command("--rank --rules")
    command, saved = page.text_content("#command"), bench.download("Save settings")
    assert json.loads(saved.read_text())["version"] == 2

    bench = Bench(page, service.url)
    for text in ("{", '{"format": "cytolayout.workbench", "version": 1, "networks": 5}'):
        page.set_input_files("#settings-file", write("bad.json", text))
        expect(bench.error("settings")).to_contain_text("not a file of" if len(text) < 2 else "damaged")
    page.set_input_files("#settings-file", saved)
    expect(bench.error("network.0")).to_have_text("Drop this file in again.")
    bench.add(ppi)
    bench.wait_for_command(command)
    page.set_viewport_size({"width": 390, "height": 800})
    bench.open_all()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_no_other_site_can_drive_it_and_no_request_names_a_file(service, ppi):
    order = {"action": "view", "networks": [{"catalogue": "human-ppi-core"}], "algorithm": "hive"}
    for origin in (WEB, "https://other.example", "null"):
        for path in ("/workbench/jobs", "/workbench/files?name=a.tsv"):
            assert service("POST", path, {"Origin": origin}, json=order).status_code == 403
    own = {"Origin": service.url}
    assert "frame-ancestors 'none'" in service("GET", "/", own).headers["Content-Security-Policy"]
    for change in (
        {"networks": [{"catalogue": str(ppi)}]},
        {"networks": [{"file": str(ppi)}]},
        {"files": {"nodes": str(ppi)}},
        {"algorithm": f"hive:rules={ppi.name}"},
        {"forms": {"options": {"rules": ppi.name}}},
        {"forms": {"style": {"highlight": str(ppi)}}},
        {"forms": {"selection": {"only": str(ppi)}}},
        {"atlas": True, "go": "human-2019", "forms": {"atlas": {"overlay": str(ppi)}}},
        {"action": "identify", "file": str(ppi)},
        {"algorithm": "multilevel", "forms": {"options": {"start_from": ppi.name}}},
    ):
        reply = service("POST", "/workbench/jobs", own, json=order | change).json()
        assert reply["status"] == "failed" and "id" not in reply, change
    kept = service("POST", "/workbench/files?name=../../a.tsv", own, data=b"A\tB\n").json()
    assert "/" not in kept["name"]


def test_a_title_may_look_like_a_url_but_other_text_may_not():
    title = "Data from https://example.org/ppi"
    assert checked_form("picture", FORMS["picture"], {"title": title}) == {"title": title}
    with pytest.raises(FieldError, match="file or URL"):
        checked_form("reading", FORMS["reading"], {"sheet": title})
