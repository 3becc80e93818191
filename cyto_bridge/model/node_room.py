"""Laying a network out for the nodes and labels that Cytoscape shows, each with its own size."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...layouts import Layout, Strategy
from ...layouts.layout import clear_gap
from ...layouts.multilevel.finish.node_sizes import LARGEST, SMALLEST, make_room
from ...networks import Network
from ...networks.readers.graphs.cytoscape_json import OUR_PREFIX
from ...runtime.arrays import Array
from ...runtime.errors import counted, log
from ...runtime.spelling import Mention
from ...scene.style.options import PRINT_OPTIONS
from ...scene.text import text_width, wrapped

ROOM_COLUMN = f"{OUR_PREFIX}room"
GIANT = 6  # times the median size

_LINE_HEIGHT = 1.2  # font sizes
_CORNERS = (1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j)


@dataclass(frozen=True)
class NodeLook:
    """What decides how much room a node takes. The defaults are those of Cytoscape's default style.

    The point ``label_anchor`` of the label lies ``label_offset`` from the point ``node_anchor`` of the node. An anchor
    runs from -1 - 1j at the top left to 1 + 1j at the bottom right.
    """

    width: float = 75.0
    height: float = 35.0
    border: float = 0.0
    label: str = ""
    font_size: float = 12.0
    label_width: float = 200.0
    node_anchor: complex = 0j
    label_anchor: complex = 0j
    label_offset: complex = 0j

    @property
    def room(self) -> tuple[float, float, float]:
        """A square that reaches as far as the node and its label do: its side, and its x and y from the node."""
        half = complex(self.width + self.border, self.height + self.border) / 2
        boxes = [(0j, half)]
        if self.label.strip() and self.font_size > 0:
            limit = self.label_width / self.font_size
            lines = [part for line in self.label[:500].split("\n") for part in _broken(line, limit)]
            text = complex(max(map(text_width, lines)), _LINE_HEIGHT * len(lines)) * self.font_size / 2
            boxes.append((_scaled(self.node_anchor, half) - _scaled(self.label_anchor, text) + self.label_offset, text))
        corners = [centre + _scaled(corner, own) for centre, own in boxes for corner in _CORNERS]
        xs, ys = [corner.real for corner in corners], [corner.imag for corner in corners]
        middle = complex(min(xs) + max(xs), min(ys) + max(ys)) / 2
        side = math.sqrt(2) * max(abs(corner - middle) for corner in corners)
        return min(max(side, SMALLEST), LARGEST), middle.real, middle.imag


def _broken(line: str, limit: float) -> Sequence[str]:
    """Cytoscape breaks a label only between words."""
    longest_word = max(map(text_width, line.split()), default=0)
    return wrapped(line, max(limit, longest_word)) or [""]


def _scaled(anchor: complex, half: complex) -> complex:
    return complex(anchor.real * half.real, anchor.imag * half.imag)


def layout_with_room(
    strategy: Strategy, network: Network, rooms: Callable[[], Array], seed: int, options: Mapping[str, Any]
) -> Layout:
    """Give each node its room, unless the strategy takes no sizes, or the user has given some or asked for a style."""
    given = {name.replace("-", "_"): value for name, value in {**strategy.presets, **options}.items()}
    declared = {option.name for option in strategy.options}
    is_restyled = strategy.checked(options)[1].given.keys() - PRINT_OPTIONS
    if "node_size" not in declared or given.keys() & {"node_size", "size_by"} or is_restyled:
        return strategy(network, seed=seed, **options)
    sizes, shifts = np.hsplit(rooms(), [1])
    if given.get("start_from"):  # pinned nodes must stay, so their room lies evenly around them
        sizes, shifts = sizes + math.sqrt(2) * np.hypot(*shifts.T)[:, None], 0 * shifts
    sizes = _without_giants(sizes[:, 0])
    usual = math.sqrt(np.square(sizes).mean())
    if "size_by" in declared:
        sized = replace(network, node_columns={**network.node_columns, ROOM_COLUMN: sizes})
        layout = strategy(sized, seed=seed, **options, node_size=usual, size_by=ROOM_COLUMN)
        columns = {name: column for name, column in layout.columns.items() if name != "size"}
        settings = {**layout.settings, "options": {**layout.settings["options"], "size_by": None}}
        layout = replace(layout, network=network, columns=columns, settings=settings)
    else:
        layout = strategy(network, seed=seed, **options, node_size=usual)
        if layout.settings["options"].get("separate"):
            layout = replace(layout, xy=make_room(layout.xy, sizes * clear_gap(0.5)))
    if layout.custom_scene or given.get("start_from"):
        return layout
    return replace(layout, xy=_lying(layout) - shifts)


def _without_giants(sizes: Array) -> Array:
    """The odd giant, such as a group's box, would blow the drawing up."""
    is_giant = sizes > GIANT * np.median(sizes)
    if giants := int(is_giant.sum()):
        log.warning(f"No room was made for %s; {Mention('node_size')} would.", counted(giants, "very large node"))
    return np.minimum(sizes, sizes[~is_giant].max())


def _lying(layout: Layout) -> Array:
    """A view is wider than it is high, so a drawing that is not is laid on its side."""
    width, height = np.ptp(layout.xy[layout.placed], axis=0)
    return layout.xy[:, ::-1] if height > width else layout.xy
