"""A network's columns for the page: their cells, and the colours that each would give the nodes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from ...layouts import Layout
from ...networks import Network
from ...networks.algorithms.measures import Measures
from ...networks.columns import cells_of, kind_of
from ...networks.values import Columns
from ...runtime.arrays import Array
from ...scene.colours import ink_on
from ...scene.primitives import Legend, Scene
from ...scene.style.colour_channels import fitted_colours
from ...scene.style.palettes import palette_of
from ...scene.style.restyle import GROUP_COLOURS
from ...scene.style.scale_legends import legends_of
from . import limits
from .packing import Json, colour_numbers, packed, packed_indices


def page_columns(columns: Mapping[str, Array]) -> list[Json]:
    return [{"name": name, **_cells(column)} for name, column in columns.items()]


def edge_columns(network: Network) -> list[Json]:
    """As many as a page has room for, the column of scores first."""
    names = sorted(network.edge_columns, key=lambda name: name != network.weight_column)
    room = limits.MAX_EDGE_CELLS // max(network.edge_count, 1)
    return page_columns({name: network.edge_columns[name] for name in names[:room]})


def colourings(layout: Layout, names: Iterable[str]) -> list[Json]:
    """What ``node_colour`` would make of each column or measure that has any values."""
    columns = Columns(Measures(layout.network), "node", layout.columns)
    palette, found = palette_of(layout.style.palette, layout.style.dark), []
    for name in names:
        values = columns.named(name)
        is_known = (
            (cell is not None for cell in values.cells) if values.kind == "categories" else np.isfinite(values.numbers)
        )
        if not any(is_known):
            continue
        rows, scale = fitted_colours("node_colour", values, palette, None)
        colours, codes = np.unique(colour_numbers(rows), return_inverse=True)
        legends = [asdict(legend) for legend in legends_of([scale])]
        found.append(
            {"name": name, "colours": packed(colours, "uint32"), "codes": packed_indices(codes), "legends": legends}
        )
    return found


def legends_beside_colour(scene: Scene) -> list[Legend]:
    """Those that still hold when the nodes get other colours. One that colour shares with shape is made anew."""
    scales = [scale for scale in scene.scales if scale.channel != "node_colour"]
    replaced = {"node_colour", GROUP_COLOURS, *(scale.channel for scale in scales)}
    return [
        *legends_of(scales, ink_on(scene.background)),
        *(legend for legend in scene.legends if legend.channel not in replaced),
    ]


def _cells(column: Array) -> Json:
    """Whole numbers travel as text, since JavaScript would round a long identifier."""
    if column.dtype.kind == "f":
        return {"numbers": packed(column, "float64")}
    codes: dict[str, int] = {}
    rows = np.array([codes.setdefault(_cell_text(cell), len(codes)) for cell in cells_of(column)], np.int64)
    return {"texts": list(codes), "codes": packed_indices(rows), "isText": kind_of(column) in ("text", "list")}


def _cell_text(cell: Any) -> str:
    if isinstance(cell, list):
        return ", ".join(map(_cell_text, cell))
    return "" if cell is None else str(cell)
