"""Asking a page questions: search, regions, the lasso, the colour menu; and the style, as it is painted."""

import io
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from cytolayout import Layout
from cytolayout.scene.primitives import Region

from support.pages import facts, find, ink_at, neighbours, of_plot, picture, points, settle, show

PLACES = {"Y1": (0, 0), "Y2": (60, 0), "Y3": (0, 200), "Y4": (700, 0), "Y5": (700, 400), "=Y6": (300, 400)}
TERMS = (("Term", "Genes"), ("<b>repair</b>", "2 of 3"), ("=binding", "3 of 3"))


@pytest.fixture(scope="module")
def plain():
    graph = nx.Graph(name="genes")
    graph.add_nodes_from(PLACES)
    graph.add_edge("Y2", "Y4", score=0.9, kind="<i>binds")
    graph.add_edge("Y4", "Y5", score=0.2, kind="blocks")
    columns = {
        "symbol": ["RAD51", "RAD52", "MRE 11", "CDC28", "CLB2", "SIC1"],
        "place": ["nucleus", "nucleus", "nucleus", "bud neck", "bud neck", "cytosol"],
        "change": [2.0, -2.0, 0.5, 2.0, -2.0, None],
        "later": [-2.0, -2.0, 0.5, -2.0, 2.0, 1.0],
    }
    for name, cells in columns.items():
        nx.set_node_attributes(graph, {n: c for n, c in zip(PLACES, cells, strict=True) if c is not None}, name)
    layout = Layout.from_positions(graph, PLACES, columns={"module": np.array([1, 1, 1, 2, 2, 3])})
    return layout.styled(node_label="symbol")


@pytest.fixture(scope="module")
def atlas(plain):
    def box(right, bottom):
        return (((-40, -40), (right, -40), (right, bottom), (-40, bottom)),)

    regions = (
        Region("DNA <repair>", "#0072b2", (0, 1, 2), 0, box(150, 240), (50, -60), "Of 3 genes.", TERMS),
        Region("Strand exchange", "#d55e00", (0, 1), 1, box(100, 40), (30, 0)),
    )
    return replace(plain, custom_scene=replace(plain.scene, regions=regions))


def on_screen(page, x, y):
    return np.add(points(page, "RAD51")[0], np.multiply((x, y), of_plot(page, "viewport.scale")))


def colour_at(pixels, point):
    x, y = map(round, point)
    return pixels[y, x].tolist()


def downloaded(page, label):
    with page.expect_download() as download:
        page.get_by_label(label).click()
    return pd.read_csv(io.BytesIO(download.value.path().read_bytes()), sep="\t", keep_default_na=False)


def test_search_finds_names_columns_regions_and_a_pasted_list(page, atlas):
    show(page, atlas)
    for query, title, found in (
        ("y4", "CDC28", ["CLB2", "RAD52"]),
        ("neck", "place: bud neck", ["CDC28", "CLB2"]),
        ("<rep", "DNA <repair>", ["MRE 11", "RAD51", "RAD52"]),
        ("exchange", "Strand exchange", ["RAD51", "RAD52"]),
        ("module 2", "Module 2", ["CDC28", "CLB2"]),
        ("'sic1'; rad51 Y5", "Your list", ["CLB2", "RAD51", "SIC1"]),
    ):
        find(page, query)
        assert (page.inner_text("#details h2"), neighbours(page)) == (title, found)
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", "mre 11\r\nY4\r\nBRCA1\r\n")
    for key in ("Control+V", "Enter"):
        page.press("#search", key)
    assert neighbours(page) == ["CDC28", "MRE 11"]
    expect(page.locator("#details .notice")).to_have_text("Not found (1): BRCA1")
    page.get_by_label("Copy the nodes").click()
    assert page.evaluate("() => navigator.clipboard.readText()").split("\n") == ["CDC28", "MRE 11", ""]


def test_a_region_a_module_and_a_lasso_list_their_genes_and_terms(page, atlas):
    show(page, atlas)
    page.mouse.click(*on_screen(page, 100, 150))
    assert neighbours(page) == ["MRE 11", "RAD51", "RAD52"]
    expect(page.locator(".terms li")).to_have_text(["<b>repair</b>Genes: 2 of 3", "=bindingGenes: 3 of 3"])
    assert downloaded(page, "Download the terms")["Term"].tolist() == ["<b>repair</b>", "'=binding"]
    page.mouse.dblclick(*points(page, "CLB2")[0])
    assert (page.inner_text("#details h2"), neighbours(page)) == ("Module 2", ["CDC28", "CLB2"])

    page.get_by_role("button", name="Lasso").click()
    corners = [on_screen(page, *corner) for corner in ((-30, 100), (400, 100), (400, 430), (-30, 430))]
    page.mouse.move(*corners[0])
    page.mouse.down()
    for corner in corners[1:]:
        page.mouse.move(*corner)
    page.mouse.up()
    assert neighbours(page) == ["MRE 11", "SIC1"]
    nodes, terms = downloaded(page, "Download the nodes"), downloaded(page, "Download the terms")
    assert nodes[["node", "label", "change"]].to_numpy().tolist() == [["Y3", "MRE 11", "0.5"], ["'=Y6", "SIC1", ""]]
    assert terms[["region", "nodes", "selected"]].to_numpy().tolist() == [["DNA <repair>", 3, 1]] * 2


def test_finer_regions_come_with_the_zoom(page, atlas):
    def shown():
        settle(page)
        return of_plot(page, "words.shown.filter((words) => words.region).map((words) => words.text)")

    show(page, atlas)
    assert shown() == ["DNA <repair>"]
    of_plot(page, "viewport.look([30, 0], 3)")
    assert shown() == ["DNA <repair>", "Strand exchange"]
    page.mouse.click(*on_screen(page, 30, 30))
    expect(page.locator("#details h2")).to_have_text("Strand exchange")


def test_the_menu_colours_as_the_style_would_and_edges_have_tooltips(page, plain):
    show(page, plain)
    for column, legend in (("change", "no value"), ("place", "bud neck")):
        page.select_option("#colour", column)
        pixels, expected = picture(page), plain.styled(node_colour=column).scene.marks.colours[:, :3].tolist()
        assert [colour_at(pixels, on_screen(page, x, y + 11)) for x, y in PLACES.values()] == expected
        expect(page.locator("#legend h3")).to_have_text([column])
        expect(page.locator("#legend")).to_contain_text(legend)
    page.mouse.move(*on_screen(page, 400, 1))
    expect(page.locator("#tooltip strong")).to_have_text("RAD52 \N{EN DASH} CDC28")
    assert facts(page.locator("#tooltip")) == {"score": "0.9", "kind": "<i>binds"}


def test_the_style_is_painted(page, plain):
    style = {"node_radius": 24, "labels": "none", "edge_width": 4, "edge_opacity": 1}
    pies = plain.styled(**style, node_colour="change,later", edge_dash="kind", edge_colour="black", edge_arrow="tee")
    show(page, pies)
    pixels = picture(page)
    halves = [colour_at(pixels, on_screen(page, 700 + side, 400)) for side in (12, -12)]
    assert halves == pies.scene.marks.slices[4, :, :3].tolist()
    solid_shares = [
        np.mean([colour_at(pixels, on_screen(page, *place))[0] < 100 for place in places])
        for places in ([(x, 0) for x in range(200, 400)], [(700, y) for y in range(100, 300)])
    ]
    assert [share > 0.95 for share in solid_shares] == (pies.scene.strokes.dashes == 0).tolist()
    assert min(solid_shares) == pytest.approx(4 / 6.5, abs=0.1)
    assert ink_at(pixels, on_screen(page, 707, 371)) > 200 > ink_at(pixels, on_screen(page, 707, 300)), "the tee"
    expect(page.locator("#legend")).to_contain_text("<i>binds")

    style |= {"node_colour": "#ff0000", "node_opacity": 0.5, "node_shape": "rectangle", "node_border": "#00ff00"}
    show(page, dark := plain.styled(**style, dark=True, font="DejaVu Serif", italic=True).styled(labels="all"))
    pixels = picture(page)
    background = np.array(colour_at(pixels, on_screen(page, 300, 200)))
    assert "#" + bytes(background.tolist()).hex() == dark.scene.background.lower()
    assert colour_at(pixels, on_screen(page, 19, 219)) == pytest.approx(np.add(background, (255, 0, 0)) / 2, abs=2)
    assert max(colour_at(pixels, on_screen(page, 0, y))[1] for y in range(221, 227)) > 100, "the border"
    text = "words.glyphs.renderer.glyph.text_font.value"
    assert "Serif" in of_plot(page, text) and all(name["italic"] for name in of_plot(page, "names"))


def test_names_avoid_other_nodes(page):
    places = {"middle": (0, 0), "left": (-60, 0), "right": (60, 0), "below": (0, 36)}
    show(page, Layout.from_positions(nx.empty_graph(places), places).styled(labels="middle"))
    [(x, y)] = [name["at"] for name in of_plot(page, "names")]
    assert x == pytest.approx(0) and y < -20


def test_a_crowded_page_answers_while_it_draws(page):
    graph = nx.gnm_random_graph(500, 4000, seed=0)
    show(page, Layout.from_positions(graph, np.random.default_rng(0).uniform(0, 5000, (500, 2))))
    before = picture(page)
    # With a clock that leaps, every slice of the painting is as short as can be.
    turns = page.evaluate(
        """async () => {
            let [clock, turns] = [0, 0];
            performance.now = () => (clock += 1000);
            const { port1, port2 } = new MessageChannel(), [plot] = cytolayout.plots, old = plot.base.last;
            plot.draw();
            for (; plot.base.last === old; turns++) {
                port2.postMessage(null);
                await new Promise((resolve) => (port1.onmessage = resolve));
            }
            return turns;
        }"""
    )
    assert turns > 10
    assert np.array_equal(picture(page), before)
