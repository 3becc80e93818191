"""A drawing of labelled boxes while it is being laid out.

It is always laid out as if horizontal. A vertical plot is its mirror image across the diagonal.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....networks.columns import object_array
from ....runtime.arrays import Array
from ....scene.colours import PAPER, blended, rgba
from ....scene.primitives import Guide, Line, Marks, Text
from ....scene.text import text_width
from .species import Species

FONT = 14.0
LINE = 19.0  # the thickness of a box that holds one line
GAP = 2.5  # between neighbouring boxes
PAD = 12.0  # between boxes and their frame
MUTED = "#57606A"

_SIDE_ROOM = 0.7 * FONT
_WIDEST_ACROSS = 2.2 * FONT  # a label wider than this is turned to run along its bar
_TINTS = (0.34, 0.22)


class BoxCanvas:
    """One box per node, and one cubic curve per edge, from the edge's source to its target."""

    def __init__(self, species: Species, named: Array, vertical: bool) -> None:
        count = species.network.node_count
        self.species, self.vertical = species, vertical
        self.texts = np.where(named, species.names, object_array(map(str, species.numbers)))
        self.lengths = np.array([text_width(text) for text in self.texts]) * FONT + _SIDE_ROOM
        self.xy, self.sizes = np.full((count, 2), np.nan), np.zeros((count, 2))
        self.turned, self.tints = np.zeros(count, bool), np.full(count, _TINTS[1])
        self.curves = np.full((species.network.edge_count, 4, 2), np.nan)
        self.guides: list[Guide] = []
        # Headings must still be read when a large plot is seen whole.
        self.heading_size = FONT * max(1.1, count**0.7 / 22)

    def room(self, nodes: Array, standing: bool = False) -> Array:
        """The least box for any of these labels, which are turned as suits a ``standing`` bar or a lying one."""
        length = max(LINE, self.lengths[nodes].max(initial=0))
        turned = standing if length > _WIDEST_ACROSS + _SIDE_ROOM else self.vertical
        self.turned[nodes] = turned
        return np.array([LINE, length] if turned else [length, LINE])

    def put(
        self, nodes: Array, x: Array | float, y: Array | float, width: Array | float, height: Array | float
    ) -> None:
        """Place a run of boxes by their middles. Neighbours differ in tint."""
        self.xy[nodes, 0], self.xy[nodes, 1], self.sizes[nodes, 0], self.sizes[nodes, 1] = x, y, width, height
        self.tints[nodes] = np.resize(_TINTS, len(nodes))

    def point(self, nodes: Array, across: Array | float, down: Array | float) -> Array:
        """A point of each box: (-1, -1) is its top left corner, and (0, 1) the middle of its bottom side."""
        return np.asarray(self.xy[nodes] + self.sizes[nodes] / 2 * np.column_stack(np.broadcast_arrays(across, down)))

    def bounds(self, nodes: Array | None = None) -> Array:
        """The lowest and highest corner of some boxes, or of all that are placed."""
        nodes = np.flatnonzero(np.isfinite(self.xy[:, 0])) if nodes is None else nodes
        if not len(nodes):
            return np.zeros((2, 2))
        return np.array([self.point(nodes, -1, -1).min(axis=0), self.point(nodes, 1, 1).max(axis=0)])

    def link(self, edges: Array, first_ends: Array, curves: Array) -> None:
        """Take curves that start at the nodes ``first_ends``."""
        forward = self.species.network.sources[edges] == first_ends
        self.curves[edges] = np.where(forward[:, None, None], curves, curves[:, ::-1])

    def frame(self, corners: Array) -> None:
        (left, top), (right, bottom) = corners.tolist()
        points = ((left, top), (right, top), (right, bottom), (left, bottom))
        self.guides.append(Line(points, "#C3C9D0", self.heading_size / 15, dashed=True, closed=True, fill="#F9FAFB"))

    def heading(self, x: float, y: float, text: str, turned: bool = False) -> None:
        self.guides.append(Text((float(x), float(y)), text, self.heading_size, MUTED, angle=-90.0 * turned))

    def heading_length(self, text: str) -> float:
        return (text_width(text) + 0.5) * self.heading_size

    def finished(self, colours: list[str]) -> tuple[Marks, Array, tuple[Guide, ...]]:
        """The marks, curves and guides, in the plot's orientation."""
        axes = slice(None, None, -1 if self.vertical else 1)
        marks = Marks(
            np.arange(len(self.xy)),
            self.xy[:, axes].round(3) + 0.0,
            self.sizes[:, axes].round(3),
            blended(rgba(colours)[self.species.sides], PAPER, self.tints),
            "rectangle",
            self.texts,
            FONT,
            label_angles=np.where(self.turned != self.vertical, -90.0, 0.0),
        )
        guides = tuple(map(_mirrored, self.guides)) if self.vertical else tuple(self.guides)
        return marks, self.curves[..., axes].round(3), guides


def _mirrored(guide: Guide) -> Guide:
    if isinstance(guide, Text):
        return replace(guide, at=guide.at[::-1], angle=-90.0 - guide.angle)
    assert isinstance(guide, Line)
    return replace(guide, points=tuple((y, x) for x, y in guide.points))
