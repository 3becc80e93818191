"""The shapes of marks, the patterns of dashed lines, and the heads of arrows."""

from __future__ import annotations

from functools import cache

import numpy as np

from ..runtime.arrays import Array


def _regular(corners: int, turn: float = 0.0) -> Array:
    angles = 2 * np.pi * (np.arange(corners) + turn) / corners
    points = np.column_stack([np.cos(angles), np.sin(angles)])
    return np.asarray(points / np.abs(points).max(axis=0))


# Each shape's corners, in halves of its width and height, as Cytoscape draws it.
CORNERS = {
    "ellipse": _regular(40),
    "rectangle": np.array([(-1.0, -1), (1, -1), (1, 1), (-1, 1)]),
    "diamond": np.array([(0.0, -1), (1, 0), (0, 1), (-1, 0)]),
    "triangle": np.array([(0.0, -1), (1, 1), (-1, 1)]),
    "hexagon": _regular(6),
    "vee": np.array([(-1.0, -1), (0, -1 / 3), (1, -1), (0, 1)]),
    "octagon": _regular(8, 0.5),
}
SHAPES = tuple(CORNERS)

# The lengths of line and gap in turn, in line widths.
DASH_PATTERNS = {"solid": (), "dashed": (4, 2.5), "dotted": (1, 1.8), "dash-dot": (5, 2, 1, 2), "long-dash": (9, 3)}
DASHES = tuple(DASH_PATTERNS)

# Each head's corners, in its own lengths, for a line that runs to the right and ends at the origin.
HEAD_CORNERS = {
    "none": np.zeros((0, 2)),
    "arrow": np.array([(0.0, 0), (-1, 0.42), (-1, -0.42)]),
    "tee": np.array([(-0.1, 0.55), (-0.35, 0.55), (-0.35, -0.55), (-0.1, -0.55)]),
    "circle": 0.36 * (_regular(16) - (1, 0)),
    "diamond": np.array([(0.0, 0), (-0.55, 0.38), (-1.1, 0), (-0.55, -0.38)]),
}
HEADS = tuple(HEAD_CORNERS)


@cache
def wedges_of(shape: str, count: int) -> list[Array]:
    """A shape cut into equal angles, clockwise from the top."""
    corners = CORNERS[shape] @ (1, 1j)
    sides = np.roll(corners, -1) - corners
    wedges = []
    for number in range(count):
        rays = np.exp(2j * np.pi * (np.linspace(number, number + 1, 2 + 48 // count) / count - 0.25))
        with np.errstate(divide="ignore", invalid="ignore"):
            reach = (corners.conj() * sides).imag / (rays[:, None].conj() * sides).imag
            along = (corners.conj() * rays[:, None]).imag / (rays[:, None].conj() * sides).imag
        rim = rays * np.where((reach > 0) & (np.abs(along - 0.5) <= 0.501), reach, np.inf).min(axis=1)
        wedges.append(np.vstack([(0, 0), np.column_stack([rim.real, rim.imag])]))
    return wedges
