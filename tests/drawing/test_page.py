"""The interactive page, used in a browser as a reader would use it."""

import html
import re
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import cytolayout
from cytolayout import CytolayoutError, Layout, Network
from cytolayout.drawing.page import limits, page_html
from cytolayout.scene.primitives import Marks, Scene, Strokes

from support.pages import facts, find, ink_at, neighbours, of_plot, picture, points, settle, show

ODD_NAMES = [
    "</script><b>x",
    "$$x$$",
    "@x",
    "say \"hi\" 'there'",
    "<img src=x onerror=alert(1)>",
    "{{ 1 }}",
    "<!--",
    "β",
]


@pytest.fixture(scope="module")
def small():
    graph = nx.Graph([("TP53", "MDM2"), ("TP53", "ATM"), ("ATM", "CHEK2"), ("CHEK2", "TP53BP1")], name="repair")
    graph.nodes["TP53"].update(role="guardian", mass=43.653, taxon=2**60 + 1, ratio=np.inf)
    positions = {"TP53": (0, 0), "MDM2": (400, 0), "ATM": (0, 300), "CHEK2": (400, 300), "TP53BP1": (600, 150)}
    return Layout.from_positions(graph, positions, columns={"depth": np.arange(5) + 7})


@pytest.fixture(scope="module")
def crowded():
    graph = nx.gnm_random_graph(600, 3000, seed=0)
    return Layout.from_positions(graph, np.random.default_rng(0).uniform(0, 5000, (600, 2)))


def test_hovering_shows_attributes_and_measures(page, small):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    show(page, small)
    page.mouse.move(*points(page, "TP53")[0])
    expect(page.locator("#tooltip strong")).to_have_text("TP53")
    attributes = {"role": "guardian", "mass": "43.65", "taxon": str(2**60 + 1), "ratio": "inf"}
    assert facts(page.locator("#tooltip")) == {"edges": "2", **attributes, "depth": "7"}
    page.mouse.move(20, 100)
    expect(page.locator("#tooltip")).to_be_hidden()
    assert requests == [page.url]


def test_a_click_lights_a_node_its_edges_and_its_neighbours(page, small):
    show(page, small)
    at = {label: np.array(points(page, label)[0]) for label in small}
    own_edge, other_edge = (at["TP53"] + at["MDM2"]) / 2, (at["ATM"] + at["CHEK2"]) / 2
    before = picture(page)
    page.mouse.click(*at["TP53"])
    after = picture(page)
    assert neighbours(page) == ["ATM", "MDM2"]
    assert [label for label in small if ink_at(after, at[label]) > 200] == ["TP53", "MDM2", "ATM"]
    assert ink_at(after, own_edge) > ink_at(before, own_edge)
    assert ink_at(after, other_edge) < ink_at(before, other_edge) / 2
    page.mouse.click(20, 100)
    expect(page.locator("#details")).to_be_hidden()
    assert ink_at(picture(page), at["CHEK2"]) > 200


def test_the_keyboard_finds_walks_zooms_and_clears(page, small):
    show(page, small)
    page.keyboard.type("/tp53")
    expect(page.locator("#matches li")).to_have_text(["TP53", "TP53BP1", "All 2 nodes that match"])
    for key in ("ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#details h2")).to_have_text("TP53BP1")
    page.get_by_role("button", name="CHEK2").press("Enter")
    assert neighbours(page) == ["ATM", "TP53BP1"]
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#details h2")).to_have_text("ATM")
    page.keyboard.press("Escape")
    expect(page.locator("#details")).to_be_hidden()
    page.keyboard.type("BRCA")
    expect(page.locator("#matches")).to_have_text("Nothing has such a name.")
    page.locator(".stage").press("+")
    assert of_plot(page, "viewport.zoom") == pytest.approx(1.6)


def test_zoom_brings_names_and_a_drag_pans_without_selecting(page, crowded):
    show(page, crowded)
    named, start = of_plot(page, "names.length"), points(page, "0")[0]
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(start[0] + 40, start[1] + 10, steps=4)
    expect(page.locator(".layer canvas"), "the picture slides").to_have_css("transform", "matrix(1, 0, 0, 1, 40, 10)")
    page.mouse.up()
    settle(page)
    assert page.locator(".layer canvas").last.bounding_box()["x"] == pytest.approx(0, abs=1), "and is drawn anew"
    expect(page.locator("#details")).to_be_hidden()
    assert points(page, "0")[0] == pytest.approx([start[0] + 40, start[1] + 10], abs=1)
    page.mouse.move(530, 420)
    page.mouse.wheel(0, -550)
    page.wait_for_function("() => cytolayout.plots[0].viewport.zoom > 2")
    settle(page)
    assert of_plot(page, "names.length") > named + 20
    outside = next(str(node) for node in range(600) if points(page, str(node))[0][0] < -50)
    find(page, outside)
    assert points(page, outside)[0] == pytest.approx([533, 424], abs=3)


def test_a_selection_shows_in_every_plot_which_stack_when_narrow(page, small):
    other = Layout.from_positions(nx.Graph([("EGFR", "GRB2"), ("GRB2", "TP53")]), [(0, 0), (200, 300), (400, 0)])
    show(page, small, other, titles=["repair", "growth"])
    page.mouse.click(*points(page, "TP53", 1)[0])
    pixels = picture(page)
    lit = [label for label in small if ink_at(pixels, points(page, label)[0]) > 200]
    assert lit == ["TP53", "MDM2", "ATM"]
    assert [ink_at(pixels, points(page, label, 1)[0]) > 200 for label in ("EGFR", "GRB2")] == [False, True]
    assert neighbours(page) == ["ATM", "GRB2", "MDM2"]
    find(page, "EGFR")
    expect(page.locator("#details")).to_contain_text("Not in this network.")
    page.set_viewport_size({"width": 390, "height": 800})
    first, second = (stage.bounding_box() for stage in page.locator(".stage").all())
    assert second["y"] > first["y"] + first["height"] and first["width"] > 350
    assert page.evaluate("() => document.documentElement.scrollWidth") == 390


def test_every_copy_in_a_panel_lights_up(page):
    graph = nx.karate_club_graph()
    panel = cytolayout.panel(graph, rows="degree,clustering", columns="degree")
    show(page, panel)
    find(page, "33")
    copies = int((panel.scene.marks.nodes == panel.network.index[33]).sum())
    assert copies >= 2
    assert [name["text"] for name in of_plot(page, "names") if name["bold"]] == ["33"] * copies
    assert neighbours(page) == [str(node) for node in sorted(graph[33])]


def test_a_plot_without_edges_still_lists_neighbours_and_has_its_legend(page):
    polar = cytolayout.layout("human-lipid-binding", "polar")
    show(page, polar)
    find(page, "PA")
    assert sorted(neighbours(page)) == sorted(polar.network.to_networkx()["PA"])
    assert "kshell" in facts(page.locator("#details"))
    for text in ("k-shell", "protein (124)", "a polar plot draws none"):
        expect(page.locator("#legend")).to_contain_text(text)


def test_direction_loops_and_every_shape(page):
    network = Network.from_edges(["AB", "CA", "AA", "CD"], directed=True)
    xy = np.array([(0, 0), (300, 0), (0, 300), (300, 300)])
    marks = Marks(np.arange(4), xy, colours=(200, 0, 0, 255), shapes=["ellipse", "rectangle", "diamond", "triangle"])
    scene = Scene(marks, Strokes(np.arange(4), network.sources, network.targets, arrows=True))
    show(page, Layout(network, xy, custom_scene=scene))
    pixels = picture(page)
    assert all(ink_at(pixels, points(page, label)[0]) == 255 for label in "ABCD")
    assert of_plot(page, "base.painter.polygons.count") == 4 + 4, "four marks and four heads"
    find(page, "A")
    expect(page.locator("#details h3")).to_have_text(["Targets (2)", "Sources (2)"])
    assert neighbours(page) == ["A", "B", "A", "C"]


def test_names_and_attributes_stay_text(page):
    graph = nx.path_graph(ODD_NAMES)
    nx.set_node_attributes(graph, {name: {"<i>note": name} for name in ODD_NAMES})
    layout = Layout.from_positions(graph, nx.circular_layout(graph, scale=300))
    show(page, layout, titles=[ODD_NAMES[4]], title=ODD_NAMES[0])
    assert page.title() == page.locator("h1").inner_text() == ODD_NAMES[0]
    assert sorted(name["text"] for name in of_plot(page, "names")) == sorted(ODD_NAMES)
    for name in ODD_NAMES:
        find(page, name)
        page.mouse.move(*points(page, name)[0])
        assert page.locator("#details h2").inner_text() == page.locator("#tooltip strong").inner_text() == name
        assert facts(page.locator("#tooltip"))["<i>note"] == name
        assert sorted(neighbours(page)) == sorted(graph[name])
        assert page.locator("b, i, img").count() == 0


def test_a_notebook_shows_the_page_in_a_sandbox_with_theme_and_download(page, small):
    frame_markup = small._repr_html_()
    assert html.unescape(re.search('srcdoc="([^"]*)"', frame_markup)[1]) == page_html([small])
    page.set_content(f"<div hidden>{frame_markup}</div>")
    page.evaluate("() => document.querySelector('div').hidden = false")
    frame = page.frames[1]
    settle(frame)
    find(frame, "ATM")
    assert neighbours(frame) == ["CHEK2", "TP53"]
    for button, paper in (("Dark", (18, 22, 28)), ("Light", (255, 255, 255))):
        frame.get_by_role("button", name=button).click()
        settle(frame)
        with page.expect_download() as download:
            frame.get_by_role("button", name="Save image").click()
        image = Image.open(download.value.path()).convert("RGB")
        assert download.value.suggested_filename == "repair.png"
        assert image.getpixel((10, 100)) == pytest.approx(paper, abs=1)
        assert max(blue - red for _, (red, _, blue) in image.getcolors(1 << 20)) > 100


def test_many_edges_are_thinned_and_the_page_says_so(page, crowded, monkeypatch, caplog):
    monkeypatch.setattr(limits, "MAX_DRAWN_EDGES", 500)
    with caplog.at_level("INFO", "cytolayout"):
        show(page, crowded, title="")
    assert "500 of 3,000 edges" in caplog.text
    expect(page.locator(".notice")).to_contain_text("500 of 3,000 edges")
    assert page.locator("h1").count() == 0
    assert of_plot(page, "strokesInView.length") == 500
    find(page, "7")
    degree = crowded.network.adjacency.degrees[7]
    assert of_plot(page, "highlight.strokes.length") == len(neighbours(page)) == degree


def test_small_plots_keep_their_edges_beside_large_ones():
    assert limits.stroke_allowances([200_000, 10_000, 90_000]) == [70_000, 10_000, 70_000]
    assert limits.stroke_allowances([140_000, 10_000]) == [140_000, 10_000]


def test_an_empty_network_gives_a_working_page(page):
    show(page, Layout(Network.from_edges([]), np.zeros((0, 2))))
    page.locator("#search").fill("A")
    expect(page.locator("#matches")).to_have_text("Nothing has such a name.")


def test_too_many_nodes_are_refused_before_a_scene_is_built():
    count = limits.MAX_NODES + 1
    large = Layout(Network.from_edges([], nodes=map(str, range(count))), np.zeros((count, 2)))
    with pytest.raises(CytolayoutError, match=r"at most 100,000 nodes.*\.png"):
        cytolayout.save(large, "large.html")
    assert large._repr_html_().startswith("<p>An interactive page holds at most")
    assert "scene" not in vars(large) and not Path("large.html").exists()


def test_titles_must_match_the_layouts(small):
    with pytest.raises(CytolayoutError, match="2 titles for 1 layout"):
        page_html([small], ["a", "b"])
    with pytest.raises(CytolayoutError, match="at least one layout"):
        page_html([])


def test_commands_write_pages_and_the_same_input_gives_the_same_bytes(cli, fresh_process, write):
    first, second = write("a.sif", "A pp B\nB pp C\nC pp A\nC pp D\n"), write("b.sif", "A pp B\nB pp C\nC pp D\n")
    cli("panel", first, second, "-o", "panel.html", "--title", "Two states")
    cli("diff", first, second, "-o", "diff.html")
    assert "<h1>Two states</h1>" in Path("panel.html").read_text("utf-8")
    assert "only in A" in Path("diff.html").read_text("utf-8")
    cli("layout", first, "-a", "random", "-o", "here.html")
    fresh_process("-m", "cytolayout", "layout", first, "-a", "random", "-o", "there.html", PYTHONHASHSEED="1")
    assert Path("here.html").read_bytes() == Path("there.html").read_bytes()


def test_help_does_not_import_bokeh(fresh_process):
    imports = fresh_process("-X", "importtime", "-m", "cytolayout", "layout", "--help").stderr
    assert "cytolayout.api.saving" in imports and "bokeh" not in imports
