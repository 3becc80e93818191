"""Choosing which nodes are named, and with what text."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from ...networks import Network
from ...networks.columns import cells_of, object_array
from ...networks.name_lists import match_nodes
from ...networks.values import Columns
from ...runtime.arrays import Array
from ...runtime.errors import OptionError
from ...runtime.spelling import Mention
from ..primitives import Scene
from ..text import printable, text_width

KEYWORDS = ("all", "none", "auto", "names", "numbers")

# Web of Life ends the name of an unidentified species with the code of its study.
_STUDY_CODE = re.compile(r"(?<=\S)\s+[AM]_[A-Z]{2}_\d{3}(?:_\d+)?$")
_MOST_SPECIES = 20_000  # a larger network is not from there


def is_list(labels: str) -> bool:
    """Whether a value of ``labels`` lists names. A single whole number is a count."""
    return labels.strip().lower() not in KEYWORDS and not labels.strip(" ").isdecimal()


def chosen_nodes(labels: str, network: Network, ranking: Array | None = None) -> Array:
    """The nodes that ``labels`` asks for. A count takes the first of the ranking, by default the best-linked."""
    word = labels.strip().lower()
    if is_list(labels):
        found = match_nodes(labels, network).nodes.values()
        return np.array([node for nodes in found for node in nodes], np.int64)
    if word == "numbers":
        raise OptionError(f"{Mention('labels', 'numbers')} is for a new ziggurat, polar, bipartite or matrix plot.")
    ranking = np.argsort(-network.adjacency.degrees, kind="stable") if ranking is None else ranking
    return ranking[: int(word[:18]) if word.isdecimal() else 0 if word == "none" else None]


def label_texts(column: str | None, columns: Columns) -> Array:
    """A node that has no value in the column keeps its name."""
    names = columns.measures.network.node_labels
    if column is None:
        return _without_study_codes(names)
    cells = cells_of(columns.named(column).cells)
    return object_array(name if cell in (None, "") else _text(cell) for name, cell in zip(names, cells, strict=True))


def _without_study_codes(names: Array) -> Array:
    """Unless only the codes tell some names apart."""
    if len(names) > _MOST_SPECIES:
        return names
    short = [_STUDY_CODE.sub("", name) for name in names]
    return object_array(short) if len(set(short)) == len(set(names)) else names


def _text(cell: object) -> str:
    if isinstance(cell, list):
        return ", ".join(map(_text, cell))
    return (str(int(cell)) if cell.is_integer() else f"{cell:.4g}") if isinstance(cell, float) else str(cell)


def with_names(scene: Scene, labels: str | None, named_marks: Array, network: Network) -> Scene:
    """Set the callouts. ``named_marks`` are those that a highlight or a format rule names."""
    marks = scene.marks
    asked = marks.nodes[named_marks].tolist()
    if labels is not None and labels.strip().lower() != "auto":
        asked += chosen_nodes(labels, network).tolist()
        if labels.strip().lower() == "none":
            marks = replace(marks, labels=np.where(named_marks, marks.labels, ""))
            scene = replace(scene, marks=marks, keys=tuple(replace(key, entries=()) for key in scene.keys))
    elif not asked:
        return scene
    else:
        asked += marks.nodes[list(scene.callouts[: scene.promised])].tolist()
    mark_of_node = np.full(network.node_count, -1)
    for preferred in (np.arange(len(marks)), np.array(scene.callouts, np.int64)):
        mark_of_node[marks.nodes[preferred]] = preferred
    callouts = [mark for mark in mark_of_node[list(dict.fromkeys(asked))].tolist() if mark >= 0]
    callouts = [mark for mark in callouts if not _is_name(marks.labels[mark])]
    caption = scene.caption.replace(" The main hubs are named.", "")
    return replace(scene, callouts=tuple(callouts), promised=len(callouts), caption=caption)


def relabelled(scene: Scene, names: Array, texts: Array) -> Scene:
    """Put other text into the marks and keys that hold names. It is set smaller if it is longer than its box."""
    marks = scene.marks
    labels, sizes = marks.labels.copy(), marks.label_sizes.copy()
    for mark in np.flatnonzero(labels != "").tolist():
        node = marks.nodes[mark]
        if _is_name(labels[mark]) and texts[node] != names[node]:
            labels[mark] = printable(texts[node], 60)
            sizes[mark] = min(sizes[mark], 0.95 * marks.sizes[mark].max() / (text_width(labels[mark]) or 1))
    new = dict(zip(names.tolist(), texts.tolist(), strict=True)) if scene.keys else {}
    keys = [replace(key, entries=tuple((n, new.get(name, name)) for n, name in key.entries)) for key in scene.keys]
    return replace(scene, marks=replace(marks, labels=labels, label_sizes=sizes), keys=tuple(keys))


def _is_name(label: str) -> bool:
    """A mark may instead hold a number, which a key explains."""
    return bool(label) and not label.isdecimal()
