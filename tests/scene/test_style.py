"""Colours, scales and legends."""

from dataclasses import replace

import networkx as nx
import pytest

import cytolayout
from cytolayout.layouts import Layout, Strategy
from cytolayout.scene.colours import hex_colours

KARATE = nx.karate_club_graph()


@pytest.mark.parametrize(("text", "colour"), [("navy", "#000080"), ("dred", "#A50F15"), ("#f80", "#FF8800")])
def test_a_colour_is_read_alike_everywhere(text, colour, write):
    hive = cytolayout.layout(KARATE, "hive", node_colour=text)
    ruled = cytolayout.layout(KARATE, "hive", rules=write("rules.txt", f"n() [color={text}]"))
    polar = cytolayout.layout(KARATE, "polar", colours=text)
    assert [set(hex_colours(layout.scene.marks.colours)) for layout in (hive, ruled, polar)] == [{colour}] * 3


def test_the_scene_keeps_the_scales_that_explain_its_marks():
    scene = cytolayout.layout(KARATE, "hive", node_colour="club", node_radius="degree", edge_width="weight").scene
    scales = {scale.channel: scale for scale in scene.scales}
    assert [(scale.column, scale.kind) for scale in scales.values()] == [
        ("$club", "categories"),
        ("degree", "area"),
        ("$weight", "linear"),
    ]
    by_club = dict(scales["node_colour"].stops)
    assert hex_colours(scene.marks.colours).tolist() == [by_club[KARATE.nodes[n]["club"]] for n in scene.marks.nodes]
    (least, smallest), *_, (most, largest) = scales["node_radius"].stops
    assert (least, most) == (1, 17) and (2 * smallest, 2 * largest) == (
        scene.marks.sizes.min(),
        scene.marks.sizes.max(),
    )
    assert [legend.title for legend in scene.legends if legend.swatches] == ["club", "degree", "weight"]


@pytest.mark.parametrize(("declared", "is_common"), [(None, False), (True, False), (False, True)])
def test_a_strategy_says_whether_conditions_can_share_its_positions(declared, is_common):
    def draw(network, options, seed):
        plain = Layout(network, [(100 * number, 7 * network.node_count) for number in range(network.node_count)])
        return replace(plain, custom_scene=replace(plain.scene, caption="Mine."))

    strategy = Strategy("row", "In a row.", draw, own_geometry=declared)
    first, second = cytolayout.conditions([nx.path_graph(3), nx.path_graph(5)], strategy).layouts.values()
    assert (first[0] == second[0]) == is_common
