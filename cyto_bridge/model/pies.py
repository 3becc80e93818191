"""Pies as Cytoscape's own charts."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ...networks.readers.graphs.cytoscape_json import OUR_PREFIX
from ...runtime.arrays import Array
from ...scene.colours import hex_colours

PIE_PROPERTY = "NODE_CUSTOMGRAPHICS_1"
PIE_CHART = "org.cytoscape.PieChart"


class Pie(NamedTuple):
    """The colours of the slices, clockwise from the top, and the columns that hold their sizes."""

    colours: tuple[str, ...]
    columns: tuple[str, ...]

    @property
    def settings(self) -> dict[str, Any]:
        """Cytoscape goes round the other way."""
        slices = {"cy_colors": list(self.colours[::-1]), "cy_dataColumns": list(self.columns[::-1])}
        return {**slices, "cy_colorScheme": "CUSTOM", "cy_startAngle": 90.0, "cy_borderWidth": 0.0}


def slice_columns(slices: Array | None) -> dict[str, Array]:
    """A chart takes the size of each slice from a column of its own."""
    sizes = () if slices is None else (slices[:, :, 3] > 0).T
    return {f"{OUR_PREFIX}slice_{number}": own.astype(float) for number, own in enumerate(sizes, 1)}


def pies_of(slices: Array) -> Array:
    """Each mark's Pie, or None. A slice that is not there borrows a colour, so that as few charts as can be differ."""
    is_seen, columns = slices[:, :, 3] > 0, tuple(slice_columns(slices))
    usual = slices[is_seen.argmax(axis=0), np.arange(slices.shape[1])]
    colours = hex_colours(np.where(is_seen[:, :, None], slices, usual).reshape(-1, 4)).reshape(is_seen.shape)
    pies = np.full(len(slices), None, object)
    for mark in np.flatnonzero(is_seen.any(axis=1)).tolist():
        pies[mark] = Pie(tuple(colours[mark]), columns)
    return pies
