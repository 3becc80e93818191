"""The drawing in .cx2, .xgmml and .cyjs files, read by other programs where those can be had."""

import io
import json
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.image import imread
from ndex2.cx2 import RawCX2NetworkFactory

import cytolayout
from cytolayout import Layout, Network
from cytolayout.cyto_bridge.model.network_model import LABEL_COLUMN, cytoscape_model
from cytolayout.layouts import Line, Marks, Scene, Strokes, Text
from cytolayout.scene.bounds import box_around, outline
from cytolayout.scene.colours import rgba

from support.helpers import STRATEGIES, bend_of, worst_bend

EXAMPLE = "human-lipid-binding"
CYTOSCAPE_JS = Path(sys.prefix, "js/node_modules/cytoscape")
LOAD = """
const document = JSON.parse(require("fs").readFileSync(process.argv[2]));
const cy = require(process.argv[1])({ ...document, headless: true, styleEnabled: true });
console.log(JSON.stringify({
  xy: cy.nodes().map(node => [node.position("x"), node.position("y")]),
  sizes: cy.nodes().map(node => [node.width(), node.height()]),
  weights: cy.edges('[cytolayout_along]').map(edge => edge.numericStyle("control-point-weights")),
}));
cy.destroy();
"""
DRAW = """async file => {
  const cy = cytoscape({ ...file, container: document.body, layout: { name: "preset", fit: false } });
  await cy.promiseOn("background");
  await cy.promiseOn("render");
  return cy.nodes(":parent").length;
}"""

needs_cytoscape_js = pytest.mark.skipif(
    not (shutil.which("node") and CYTOSCAPE_JS.exists()), reason="Cytoscape.js is not installed: see .ci/run"
)


def annotation_entries(texts):
    return [dict(pair.split("=") for pair in text.split("|")) for text in texts]


def xgmml_bends(path):
    """As Desktop's reader takes them: a handle is a position, and one of three numbers ends up at (0, 0)."""
    graph, bends = ElementTree.parse(path), []
    places = {node.get("id"): node.find("{*}graphics") for node in graph.findall("{*}node")}
    for edge in graph.findall("{*}edge"):
        start, end = (complex(*(float(places[edge.get(e)].get(axis)) for axis in "xy")) for e in ("source", "target"))
        bend = edge.find("{*}graphics/{*}att[@name='EDGE_BEND']")
        points = [complex(*h) if len(h) == 2 else 0 for h in bend_of("" if bend is None else bend.get("value"))]
        handles = [(point - start) / (end - start) for point in points]
        bends.append([(z.real / abs(z), z.imag / abs(z), abs(z)) for z in handles])
    return bends


@pytest.mark.parametrize("name", STRATEGIES)
def test_ndex2_loads_positions_bends_and_annotations(name):
    result = cytolayout.layout(EXAMPLE, name)
    cytolayout.save(result, "plot.cx2")
    loaded, scene = RawCX2NetworkFactory().get_cx2network("plot.cx2"), result.scene
    assert [[node["x"], node["y"]] for node in loaded.get_nodes().values()] == scene.marks.xy.tolist()
    assert len(loaded.get_edges()) == 194
    entries = annotation_entries(loaded.get_network_attributes().get("__Annotations", []))
    assert {guide.text for guide in scene.guides if isinstance(guide, Text)} <= {entry.get("text") for entry in entries}
    assert all(float(entry["rotation"]) == 0 for entry in entries if "shapeType" in entry), "Web turns no shape"
    if scene.strokes.curves is not None:
        points = [
            loaded.get_edge_bypasses().get(n, {}).get("EDGE_CONTROL_POINTS", []) for n in range(len(scene.strokes))
        ]
        assert worst_bend(scene, [[(p["sin"], p["cos"], p["ratio"]) for p in own] for own in points]) < 0.02


@pytest.mark.parametrize("options", [{}, {"stacked_edges": "fan-out"}, {"rank": True, "axes": 2, "axis_by": "degree"}])
def test_xgmml_has_the_bends_of_a_hive_plot(options):
    result = cytolayout.layout("human-regulation", "hive", **options)
    cytolayout.save(result, "plot.xgmml")
    assert worst_bend(result.scene, xgmml_bends("plot.xgmml")[: len(result.scene.strokes)]) < 0.02


def test_the_sine_and_cosine_are_swapped_in_cx2_alone():
    """An edge from (0, 0) to (100, 0) that dips to the south has positive sines: y grows downward."""
    network, xy = Network.from_edges(["AB"]), np.array([(0.0, 0), (100, 0)])
    strokes = Strokes([0], [0], [1], curves=np.array([[(0, 0), (30, 30), (70, 30), (100, 0)]], float))
    result = Layout(network, xy, custom_scene=Scene(Marks([0, 1], xy, 2), strokes, (Text((0, 9), "a|b=c", 9),)))
    for suffix in ("cx2", "xgmml"):
        cytolayout.save(result, f"dip.{suffix}")
    (desktop,) = xgmml_bends("dip.xgmml")
    loaded = RawCX2NetworkFactory().get_cx2network("dip.cx2")
    assert all(cos > 0 and sin > 0 for cos, sin, _ in desktop)
    assert desktop[-1][0] > 0.9
    points = loaded.get_edge_bypasses()[0]["EDGE_CONTROL_POINTS"]
    np.testing.assert_allclose([(p["sin"], p["cos"], p["ratio"]) for p in points], desktop, atol=1e-3)
    assert annotation_entries(loaded.get_network_attributes()["__Annotations"])[0]["text"] == "a¦b＝c"


def test_the_first_guide_lies_behind_and_no_name_covers_another():
    network, xy = Network.from_edges(["AB", "BC"]), np.array([(0.0, 0), (3, 0), (100, 0)])
    square = ((0, 0), (9, 0), (9, 9), (0, 9))
    guides = tuple(Line(square, closed=True, fill=fill) for fill in ("#000001", "#000002"))
    scene = Scene(Marks([0, 1, 2], xy, 2), Strokes([0], [0], [1]), guides, callouts=(1, 0, 2))
    cytolayout.save(Layout(network, xy, custom_scene=scene), "plot.cx2")
    loaded = RawCX2NetworkFactory().get_cx2network("plot.cx2")
    entries = annotation_entries(loaded.get_network_attributes()["__Annotations"])
    depth = {int(entry["fillColor"]) & 0xFFFFFF: int(entry["z"]) for entry in entries if "fillColor" in entry}
    assert depth[1] > depth[2], "Cytoscape draws the highest z first"
    assert cytoscape_model(Layout(network, xy, custom_scene=scene)).nodes.columns[LABEL_COLUMN].tolist() == [
        "",
        "B",
        "C",
    ]


@pytest.mark.parametrize("name", ["hive", "ziggurat", "polar", "matrix"])
def test_nodes_and_labels_span_the_annotations_since_web_fits_to_nothing_else(name):
    model = cytoscape_model(cytolayout.layout(EXAMPLE, name), for_web=True)
    looks = [model.nodes.properties(node) for node in range(model.nodes.count)]
    offsets = [look["NODE_LABEL_POSITION"].split(",")[3:] if look["NODE_LABEL"] else (0, 0) for look in looks]
    fitted, wanted = box_around(model.xy + np.array(offsets, float)), np.vstack([*map(outline, model.guides)])
    assert (fitted[0] - 1 <= wanted).all() and (wanted <= fitted[1] + 1).all()


def test_a_cx2_has_the_key_to_a_ziggurats_numbers_and_hides_the_edges_that_a_polar_plot_leaves_out():
    result = cytolayout.layout(EXAMPLE, "ziggurat")
    cytolayout.save(result, "plot.cx2")
    about = RawCX2NetworkFactory().get_cx2network("plot.cx2").get_network_attributes()
    words = {word for entry in annotation_entries(about["__Annotations"]) for word in entry.get("text", "").split()}
    assert len(names := {name for key in result.scene.keys for _, name in key.entries}) > 50 and names <= words
    assert cytoscape_model(cytolayout.layout(EXAMPLE, "polar")).edges.properties(0)["EDGE_OPACITY"] == 0


def test_a_large_networks_edges_are_pale_without_transparency():
    """Desktop draws it in low detail, where every edge is opaque."""
    edges = cytoscape_model(cytolayout.layout("human-ppi")).edges
    colours = rgba([edges.properties(edge)["EDGE_LINE_COLOR"] for edge in range(0, edges.count, 50)])
    assert np.quantile(colours[:, :3].min(axis=1), 0.2) > 170


@needs_cytoscape_js
def test_cytoscape_js_draws_the_guides_in_their_place_and_nests_no_node(page):
    network = Network.from_edges(["AB"], node_columns={"parent": np.array([1, 1])})
    xy, axis = np.array([(100.0, 100), (300, 100)]), Line(((100, 100), (100, 300)), "#FF0000", 20)
    marks = Marks([0, 1], xy, 40, rgba("#0000FF"))
    scene = Scene(marks, Strokes([0], [0], [1], rgba("#00FF00"), 10), (axis,), background="#000000")
    cytolayout.save(Layout(network, xy, custom_scene=scene), "plot.cyjs")
    page.set_content('<body style="margin: 0; height: 400px">')
    page.add_script_tag(path=CYTOSCAPE_JS / "dist/cytoscape.min.js")
    assert page.evaluate(DRAW, json.loads(Path("plot.cyjs").read_text())) == 0
    picture = imread(io.BytesIO(page.screenshot()))[..., :3].round()
    seen = [picture[y, x].tolist() for x, y in [(100, 290), (120, 290), (100, 110), (200, 100)]]
    assert seen == [[1, 0, 0], [0, 0, 0], [0, 0, 1], [0, 1, 0]], "the axis, the ground, a node and the edge"


@needs_cytoscape_js
@pytest.mark.parametrize("name", STRATEGIES)
def test_cytoscape_js_loads_positions_and_style(name):
    result = cytolayout.layout(EXAMPLE, name)
    cytolayout.save(result, "plot.cyjs")
    run = subprocess.run(["node", "-e", LOAD, CYTOSCAPE_JS, "plot.cyjs"], capture_output=True, text=True, timeout=60)
    assert run.stderr == ""
    shown = json.loads(run.stdout)
    assert shown["xy"] == result.scene.marks.xy.tolist()
    np.testing.assert_allclose(shown["sizes"], result.scene.marks.sizes, atol=0.11)
    assert any(shown["weights"]) == (result.scene.strokes.curves is not None)
