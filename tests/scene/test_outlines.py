"""Outlines and their names, checked with matplotlib's own test for a point in a polygon."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from matplotlib.path import Path

from cytolayout.scene.bounds import box_around, frame_of, outline
from cytolayout.scene.colours import CATEGORIES, CATEGORIES_ON_DARK, DARK, PAPER, ink_on
from cytolayout.scene.contours import MOST_CORNERS
from cytolayout.scene.outlines import group_curves, outline_guides
from cytolayout.scene.primitives import Line, Marks, Scene, Strokes, Text
from cytolayout.scene.style.options import Style


def scene_of(xy, **more):
    none = np.zeros(0, int)
    return Scene(Marks(np.arange(len(xy)), np.array(xy, float)), Strokes(none, none, none), **more)


def clouds(seed, count=9, each=30, spread=130):
    rng = np.random.default_rng(seed)
    centres = np.array([(i % 3, i // 3) for i in range(count)]) * 700
    xy = np.repeat(centres, each, axis=0) + rng.normal(0, spread, (count * each, 2))
    return xy, {f"group {i} of some length": np.arange(each) + i * each for i in range(count)}


def inside(curves, xy):
    return np.any([Path(curve).contains_points(xy) for curve in curves], axis=0)


def as_path(box):
    (left, top), (right, bottom) = box
    return Path([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)])


@pytest.mark.parametrize("spread", [20, 130, 900, 30_000])
def test_whole_outlines_hold_every_member_however_the_groups_mix(spread):
    xy, groups = clouds(spread, count=4, spread=spread)
    for members, curves in zip(
        groups.values(), group_curves(scene_of(xy), list(groups.values()), whole=True), strict=True
    ):
        assert inside(curves, xy[members]).all()
        assert max(map(len, curves)) <= MOST_CORNERS


def test_a_whole_outline_passes_between_its_members_and_other_marks():
    xy = np.array([(x, y) for x in range(6) for y in range(6)]) * 70.0
    members = np.flatnonzero((xy[:, 0] == 0) | (xy[:, 1] == 0))
    (curves,) = group_curves(scene_of(xy), [members], whole=True)
    assert len(curves) == 1
    assert np.flatnonzero(inside(curves, xy)).tolist() == members.tolist()


def test_strays_are_left_out_unless_the_outline_is_whole():
    xy = np.vstack([np.random.default_rng(0).uniform(0, 500, (60, 2)), [(2500, 2500)]])
    (curves,) = group_curves(scene_of(xy), [np.arange(61)], whole=False)
    assert inside(curves, xy)[:60].mean() > 0.9
    assert not inside(curves, xy)[60]


@pytest.mark.parametrize("seed", range(2))
def test_names_cover_neither_each_other_nor_their_groups(seed):
    xy, groups = clouds(seed, spread=170)
    scene = scene_of(xy)
    guides = outline_guides(scene, groups, CATEGORIES, whole=False)
    texts = [guide for guide in guides if isinstance(guide, Text)]
    assert [text.text.replace("\n", " ") for text in texts] == list(groups)
    boxes = [as_path(box_around(outline(text))) for text in texts]
    assert not any(a.intersects_path(b) for a, b in combinations(boxes, 2))
    for box, curves in zip(boxes, group_curves(scene, list(groups.values()), whole=False), strict=True):
        assert not any(box.intersects_path(Path(curve)) for curve in curves)
    filled = [guide.fill is not None for guide in guides if isinstance(guide, Line) and guide.closed]
    assert filled == sorted(filled, reverse=True)


@pytest.mark.parametrize("whole", [True, False])
@pytest.mark.parametrize("xy", [[(0, 0)], [(5, 5)] * 3, [(0, 0), (100, 0), (200, 0)], [(0, 0), (1e6, 1e6)]])
def test_a_point_or_a_row_gets_an_outline_and_a_name(xy, whole):
    guides = outline_guides(scene_of(xy), {"a": np.arange(len(xy)), "none": np.arange(0)}, CATEGORIES[:2], whole=whole)
    assert inside([guide.points for guide in guides if isinstance(guide, Line) and guide.fill], xy).any()
    assert [guide.text for guide in guides if isinstance(guide, Text)] == ["a"]


def test_names_suit_the_background_and_the_final_size():
    xy, groups = clouds(0, count=6)
    scene = scene_of(xy, background=DARK, style=Style(width="120mm", font_size=8))
    guides = outline_guides(scene, groups, CATEGORIES_ON_DARK[:6], whole=True)
    width = np.ptp(frame_of(replace(scene, guides=guides)).bounds[:, 0])
    for guide in guides:
        if isinstance(guide, Text):
            assert guide.size / width * 120 / 25.4 * 72 == pytest.approx(8, rel=0.15)
            assert ink_on(guide.colour) != PAPER
        elif guide.fill:
            assert ink_on(guide.fill) == PAPER
