"""Small inputs and plain, slow measurements that several test modules share."""

import shutil
from importlib.util import find_spec

import numpy as np
import pytest
from hypothesis import strategies as st
from scipy.spatial.distance import pdist

from cytolayout import Network
from cytolayout.layouts import strategy_names

ROOT_TERM = "GO:0008150"
KCORE_NETWORKS = (
    *("A_HP_002", "M_PL_001", "M_PL_015", "M_PL_024", "M_PL_030", "M_PL_031"),
    *("M_PL_039", "M_PL_044", "M_PL_061_09", "M_PL_061_33", "M_PL_062", "M_PL_063"),
    *("M_PL_069_01", "M_SD_008", "M_SD_016", "M_SD_018", "M_SD_026", "PINEDA_2020_MAT"),
    *("RA_HP_002", "RA_HP_023", "RA_HP_042", "he2014", "santosetal2010", "scott-boyer2016"),
    *("scott-boyer2016-ALL", "yang2014"),
)


@st.composite
def networks(draw, max_nodes=25):
    """Any small network: with loops, parallel edges and isolated nodes."""
    count = draw(st.integers(1, max_nodes))
    edges = draw(st.lists(st.tuples(st.integers(0, count - 1), st.integers(0, count - 1)), max_size=3 * count))
    return Network.from_edges(edges, nodes=range(count))


@st.composite
def bipartite_networks(draw):
    """Two guilds with a dense corner, so that there are shells, and with sparse parts, so that there are chains."""
    first, second = draw(st.integers(1, 20)), draw(st.integers(1, 20))
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    chance = draw(st.floats(0.5, 12)) / np.outer(np.arange(1, first + 1), np.arange(1, second + 1)) ** 0.8
    sources, targets = np.nonzero(rng.random((first, second)) < chance + draw(st.floats(0, 0.05)))
    names = [f"{'w' * rng.integers(1, 25)}{number}" for number in range(first + second)]
    guilds = np.array(["A"] * first + ["B"] * second, object)
    return Network.from_nodes(names, sources, first + targets, node_columns={"guild": guilds})


def curve_points(curves, count):
    """``count`` points along each piece of each row of joined cubic curves."""
    t = np.linspace(0, 1, count)[:, None]
    weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    return np.concatenate([weights @ curves[:, n : n + 4] for n in range(0, curves.shape[1] - 1, 3)], axis=1)


def length(layout, source, target):
    return float(np.hypot(*np.subtract(layout[source], layout[target])))


def edge_lengths(layout):
    network = layout.network
    edges = network.distinct_edges()
    return np.hypot(*(layout.xy[network.sources[edges]] - layout.xy[network.targets[edges]]).T)


def squares_overlap(xy, size=35):
    return len(xy) > 1 and pdist(np.array(xy), "chebyshev").min() < size


def boxes_overlap(xy, sizes):
    """``sizes`` is a width and height for all boxes, or one for each."""
    xy = np.array(xy)
    sizes = np.broadcast_to(sizes, xy.shape)
    meet = (np.abs(xy[:, None] - xy) < (sizes[:, None] + sizes) / 2).all(axis=2)
    return meet.sum() > len(xy)


def edge_list(network):
    return list(zip(network.names[network.sources], network.names[network.targets], strict=True))


def obo(**terms):
    """An ontology from ``name="extra lines"``. A term with no is_a of its own is a child of the root."""
    stanzas = [f"[Term]\nid: {ROOT_TERM}\nname: root\nnamespace: biological_process"]
    for name, lines in terms.items():
        if "is_a" not in lines and "is_obsolete" not in lines:
            lines += f"\nis_a: {ROOT_TERM} ! root"
        namespace = "" if "namespace" in lines else "namespace: biological_process\n"
        stanzas.append(f"[Term]\nid: {name}\nname: {name}\n{namespace}{lines.strip()}")
    return "format-version: 1.2\ndata-version: releases/2020-02-03\n\n" + "\n\n".join(stanzas) + "\n"


def gaf(*rows):
    """Annotations from ``"gene term [evidence [qualifier [synonyms]]]"``."""
    lines = ["!gaf-version: 2.1"]
    for row in rows:
        words = row.split()
        gene, term, evidence, qualifier, synonyms = [*words, *["IDA", "", ""][len(words) - 2 :]]
        cells = ["DB", f"id-{gene}", gene, qualifier.strip("-"), term, "PMID:1", evidence, "", "P", "", synonyms]
        lines.append("\t".join([*cells, "protein", "taxon:1", "20200101", "DB", "", ""]))
    return "\n".join(lines) + "\n"


def drawn_edge(handles, ends, sizes, steps=40):
    """Points of the curve that Desktop draws through handles, by the formula of its renderer. All are complex."""

    def border(centre, size, toward):
        away = toward - centre
        return centre + away / max(abs(away.real) / size[0] * 2, abs(away.imag) / size[1] * 2)

    if not len(handles):
        return np.linspace(*ends, 5 * steps)
    for centre, size, handle in zip(ends, sizes, (handles[0], handles[-1]), strict=True):
        assert abs(border(centre, size, handle) - centre) <= abs(handle - centre), "a handle lies within its node"
    knots = [
        border(ends[0], sizes[0], handles[0]),
        *(handles[1:] + handles[:-1]) / 2,
        border(ends[1], sizes[1], handles[-1]),
    ]
    k, t = 4 * (2**0.5 - 1) / 3, np.linspace(0, 1, steps)
    return np.concatenate(
        [
            (1 - t) ** 3 * a
            + 3 * t * (1 - t) ** 2 * (a + k * (h - a))
            + 3 * t**2 * (1 - t) * (b + k * (h - b))
            + t**3 * b
            for a, h, b in zip(knots, handles, knots[1:], strict=False)
        ]
    )


def worst_bend(scene, bends):
    """How far, as a share of its chord, any visible point of our curves lies from the edge that its bend gives.

    ``bends`` holds each stroke's cosine, sine and ratio for each handle.
    """
    marks, strokes, worst = scene.marks, scene.strokes, 0.0
    centres, ours = marks.xy @ (1, 1j), curve_points(strokes.curves, 12) @ (1, 1j)
    for own, bend, *nodes in zip(ours, bends, strokes.source_marks, strokes.target_marks, strict=True):
        source, target = centres[nodes]
        if source == target:
            continue
        handles = np.array([source + (target - source) * ratio * complex(cos, sin) for cos, sin, ratio in bend])
        theirs = drawn_edge(handles, (source, target), marks.sizes[nodes], 100)
        for centre, size in zip((source, target), marks.sizes[nodes], strict=True):
            own = own[(np.abs((own - centre).real) >= size[0] / 2) | (np.abs((own - centre).imag) >= size[1] / 2)]
        worst = max(worst, np.abs(own[:, None] - theirs).min(axis=1).max(initial=0) / abs(target - source))
    return worst


def bend_of(text):
    return [tuple(map(float, handle.split(","))) for handle in text.split("|") if handle]


# Each one is skipped, with the reason, where it cannot run.
_INSTALLED = {"sfdp": shutil.which("sfdp"), "graph-tsne": find_spec("openTSNE")}
STRATEGIES = [
    pytest.param(name, marks=pytest.mark.skipif(not _INSTALLED.get(name, True), reason=f"{name} is not installed"))
    for name in strategy_names()
]
