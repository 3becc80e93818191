"""The contract that every strategy must keep, as a suite that its author can run."""

from __future__ import annotations

import pickle
import random
from collections.abc import Callable, Iterator
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from ..networks import Network
from ..runtime.errors import CytolayoutError
from ..scene.primitives import NODE_SIZE, SHAPES
from .layout import Layout
from .registry import get_strategy
from .strategy import Strategy

_RESERVED = {
    "algorithm",
    "directed",
    "encoding",
    "header",
    "help",
    "network",
    "output",
    "seed",
    "source",
    "target",
}


def check_strategy(strategy: Strategy | str, **options: Any) -> None:
    """Run a strategy on awkward networks, and raise AssertionError with every rule that it breaks.

    A strategy may refuse a network that it is not made for with a CytolayoutError, but not all of them.
    """
    strategy = get_strategy(strategy)
    faults = list(_declaration_faults(strategy))
    drawn = 0
    for title, network in _trial_networks().items():
        try:
            found = list(_run_faults(lambda network=network: strategy(network, seed=1, **options)))  # type: ignore[misc]
        except CytolayoutError:
            continue
        except Exception as error:
            found = [f"raised {type(error).__name__}: {error}"]
        faults += [f"{title}: {fault}" for fault in found]
        drawn += network.edge_count > 1
    if not drawn:
        faults.append("it refused every network that has more than one edge")
    if faults:
        raise AssertionError(f"{strategy.name} breaks the contract:\n" + "\n".join(f"- {f}" for f in faults))


def _trial_networks() -> dict[str, Network]:
    grid = [((row, column), (row + 1, column)) for row in range(4) for column in range(5)]
    grid += [((row, column), (row, column + 1)) for row in range(5) for column in range(4)]
    return {
        "no nodes": Network.from_edges([]),
        "one node": Network.from_edges([], nodes=["A"]),
        "one edge": Network.from_edges([("A", "B")]),
        "isolated nodes": Network.from_edges([], nodes="ABCDE"),
        "path": Network.from_edges(pairwise("ABCDEFGH")),
        "star": Network.from_edges(("hub", f"leaf {number}") for number in range(30)),
        "clique": Network.from_edges(combinations("ABCDEFG", 2)),
        "grid of tuples": Network.from_edges(grid),
        "loops and parallel edges": Network.from_edges(["AA", "AB", "AB", "BA", "BC", "DD"]),
        "components": Network.from_edges(["AB", "BC", "DE", "FG"], nodes="H"),
        "directed": Network.from_edges(["AB", "BC", "CD", "DA", "AE"], directed=True),
        "odd names": Network.from_edges(pairwise(["007", "=1+1", "a b", "$x$", "<β>", 7, "7"])),
    }


def _declaration_faults(strategy: Strategy) -> Iterator[str]:
    if not strategy.summary:
        yield "it has no summary"
    for option in strategy.options:
        if option.name in _RESERVED:
            yield f"option {option.name}: the command line uses that name"
        if not option.help:
            yield f"option {option.name}: it has no help"
        try:
            option.checked(option.default, strategy.name)
        except CytolayoutError:
            yield f"option {option.name}: its default is missing or not {option.allowed}"


def _run_faults(run: Callable[[], Layout]) -> Iterator[str]:
    python_state, numpy_state = random.getstate(), np.random.get_state()  # noqa: NPY002
    layout = run()
    # Some libraries draw a number when they are first imported, so the second run is the one to watch.
    random.setstate(python_state)
    np.random.set_state(numpy_state)  # noqa: NPY002
    generators = _global_generators()
    again = run()
    if _global_generators() != generators:
        yield "it drew from, or seeded, a global random generator"
    if not np.array_equal(layout.xy, again.xy, equal_nan=True):
        yield "the same seed gave two layouts"
    if not np.array_equal(layout.xy, pickle.loads(pickle.dumps(layout)).xy, equal_nan=True):
        yield "the layout does not survive pickling"

    network, scene = layout.network, layout.scene
    declared = {what: sum(o.count for o in layout.omissions if o.what == what) for what in ("node", "edge")}
    if network.node_count - len(layout) != declared["node"] or (network.edge_count and not len(layout)):
        yield "nodes have no finite position, and no Omission counts them"
    if layout.custom_scene and network.edge_count - len(np.unique(scene.strokes.edges)) > declared["edge"]:
        yield "edges have no stroke, and no Omission counts them"
    if not layout.custom_scene and len(layout) > 1 and np.ptp(scene.marks.xy, axis=0).max() < NODE_SIZE:
        yield "all nodes lie within one node's width: a Layout's units are Cytoscape's pixels"
    if not np.isfinite(scene.marks.xy).all() or not (scene.marks.sizes > 0).all():
        yield "a mark has no finite position or no size"
    if not set(scene.marks.shapes) <= set(SHAPES):
        yield f"a mark's shape is not one of {', '.join(SHAPES)}"
    if scene.strokes.curves is not None and not np.isfinite(scene.strokes.curves).all():
        yield "a curve is not finite"
    drawn_ends = (scene.marks.nodes[marks] for marks in (scene.strokes.source_marks, scene.strokes.target_marks))
    true_ends = (ends[scene.strokes.edges] for ends in (network.sources, network.targets))
    if not all(map(np.array_equal, drawn_ends, true_ends)):
        yield "a stroke does not run from a mark of its edge's source to a mark of its target"


def _global_generators() -> bytes:
    return pickle.dumps((random.getstate(), np.random.get_state()))  # noqa: NPY002
