"""Soft closed curves round a group of marks."""

from __future__ import annotations

import numpy as np
from contourpy import contour_generator
from scipy import ndimage
from scipy.spatial import KDTree

from ..runtime.arrays import Array

MOST_CORNERS = 80  # of one curve

_MOST_CELLS = 220  # along the longer side of a group
_FELLOWS = 4  # a member's distance to this nearest fellow says how dense its group is there
_STRAY = 2.0  # a member is a stray where that distance is this many times the group's usual one
_LEAST_PART = 0.1  # of a group's members, for a dense part to be outlined


class Contours:
    """Curves round groups of one drawing's marks. ``margin`` is the room to leave between a mark and its curve."""

    def __init__(self, xy: Array, radii: Array, margin: float) -> None:
        self.xy, self.radii, self.margin = xy, radii, margin
        self._tree = KDTree(xy)

    def around_all(self, members: Array) -> list[Array]:
        """Curves that enclose every member, and pass between members and other marks. Largest first."""
        spacing = np.quantile(_distance_to_nearest(self._tree, self.xy[members]), 0.75)
        grid, inside = self._covered(members, 2.5 * spacing, self.margin)
        to_own = grid.distances(self.xy[members], self.radii[members])
        others = np.setdiff1d(grid.marks_on(self.xy), members)
        if len(others):
            to_others = grid.distances(self.xy[others], self.radii[others])
            inside &= to_others > np.minimum(to_own + self.margin / 2, 2 * self.margin)
        # Smoothing rounds off corners, and must not leave a member out there.
        held = 0.5 + (self.margin / 3 + grid.cell / 2 - to_own) / (4 * self.margin)
        return grid.curves(np.maximum(grid.smoothed(inside, 1.2 * self.margin), held))

    def around_most(self, members: Array, rivals: Array) -> list[Array]:
        """Curves round the parts where the members are dense. They give way to no marks but ``rivals``."""
        spacings = _distance_to_nearest(KDTree(self.xy[members]), self.xy[members])
        usual = float(np.quantile(spacings, 0.7))
        dense = members[spacings <= _STRAY * usual]
        margin = float(np.clip(usual / 5, self.margin, 2 * self.margin))
        grid, inside = self._covered(dense, 1.5 * usual, margin)
        if len(near := rivals[grid.marks_on(self.xy[rivals])]):
            to_own, to_rivals = (grid.distances(self.xy[own], self.radii[own]) for own in (dense, near))
            inside &= to_rivals > np.minimum(to_own, 2 * margin)
        parts, _ = ndimage.label(inside)
        counts = np.bincount(parts[grid.cells_of(self.xy[dense])], minlength=parts.max() + 1)
        counts[0] = 0
        kept = counts >= max(min(_LEAST_PART * len(members), counts.max()), 1)
        curves = grid.curves(grid.smoothed(kept[parts], 1.3 * margin))
        return curves or self.around_all(dense)

    def _covered(self, members: Array, bridge: float, margin: float) -> tuple[_Grid, Array]:
        """The cells that the members cover with their margin, once gaps narrower than twice ``bridge`` are closed."""
        xy, radii = self.xy[members], self.radii[members]
        bridge = min(bridge, float(np.ptp(xy, axis=0).max()))
        reach = bridge + radii.max() + 3 * margin
        grid = _Grid(xy.min(axis=0) - reach, xy.max(axis=0) + reach, margin / 2)
        swollen = grid.distances(xy, radii) < bridge + max(margin, grid.cell)
        return grid, ndimage.distance_transform_edt(swollen) * grid.cell > bridge


class _Grid:
    """Square cells over a box. Arrays of cells are indexed by x, then y."""

    def __init__(self, low: Array, high: Array, finest: float) -> None:
        self.cell = max(finest, float((high - low).max()) / _MOST_CELLS)
        self.low, self.high = low - 3 * self.cell, high + 3 * self.cell
        self.x, self.y = (np.arange(self.low[axis], self.high[axis] + self.cell, self.cell) for axis in (0, 1))

    def marks_on(self, xy: Array) -> Array:
        return np.flatnonzero(((xy >= self.low) & (xy <= self.high)).all(axis=1))

    def cells_of(self, xy: Array) -> tuple[Array, ...]:
        return tuple(np.round((xy - self.low) / self.cell).astype(int).T)

    def distances(self, xy: Array, radii: Array) -> Array:
        """From each cell to the edge of the mark whose cell is nearest."""
        owners, order = np.full((len(self.x), len(self.y)), -1), np.argsort(radii, kind="stable")
        owners[self.cells_of(xy[order])] = order
        nearest = owners[tuple(ndimage.distance_transform_edt(owners < 0, return_distances=False, return_indices=True))]
        return np.asarray(np.hypot(self.x[:, None] - xy[nearest, 0], self.y - xy[nearest, 1]) - radii[nearest])

    def smoothed(self, inside: Array, radius: float) -> Array:
        return np.asarray(ndimage.gaussian_filter(inside.astype(float), max(radius / self.cell, 1.0), mode="constant"))

    def curves(self, field: Array) -> list[Array]:
        """The outer borders of the parts where the field is above a half."""
        parts = ndimage.binary_fill_holes(field > 0.5)
        field = np.where(parts & (field <= 0.5), 1.0, field)
        lines = contour_generator(self.x, self.y, field.T).lines(0.5)
        curves = [_simplified(np.asarray(line), self.cell / 16) for line in lines]
        return sorted((curve for curve in curves if len(curve) > 2), key=area, reverse=True)


def area(curve: Array) -> float:
    """
    >>> area(np.array([(0, 0), (4, 0), (0, 3)]))
    6.0
    """
    x, y = curve.T
    return abs(float(x @ np.roll(y, 1) - y @ np.roll(x, 1))) / 2


def _distance_to_nearest(tree: KDTree, xy: Array) -> Array:
    return np.asarray(tree.query(xy, k=[min(_FELLOWS + 1, tree.n)])[0][:, 0])


def _simplified(ring: Array, tolerance: float) -> Array:
    """Douglas and Peucker's method on a ring whose last point is its first, always splitting at the worst point."""
    points = ring @ np.array([1, 1j])

    def worst(first: int, last: int) -> tuple[float, int, int, int]:
        chord, between = points[last] - points[first], points[first : last + 1] - points[first]
        errors = np.abs((between * chord.conjugate()).imag) / abs(chord) if chord else np.abs(between)
        return float(errors.max()), first, first + int(errors.argmax()), last

    spans = [worst(0, len(ring) - 1)]
    while len(spans) < MOST_CORNERS and (span := max(spans))[0] > tolerance:
        spans.remove(span)
        spans += [worst(span[1], span[2]), worst(span[2], span[3])]
    return ring[sorted(span[1] for span in spans)]
