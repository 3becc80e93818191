"""The atlas: a drawing with its regions named, and their table."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...layouts import Layout
from ...layouts.io.tables import write_table
from ...networks.columns import make_column
from ...runtime.arrays import Array
from ...runtime.errors import OutputError, counted
from ...runtime.files import PathLike
from ...runtime.notebook import Displayed
from ...scene.colours import ACCENT, DIVERGING, NEUTRAL
from ...scene.primitives import Region, Scene
from ...scene.style.options import LEAST_POINTS, Style
from .overlay import FALSE_DISCOVERIES, Overlay, overlay_tests, p_text, verdict
from .picture import coloured, group_colours, quiet_scene, with_hits, with_regions
from .search import NamedRegion
from .settings import MOST_REGIONS, AtlasSettings
from .table import region_table, term_rows

_ROOM_PER_NAME = 165  # of the picture, in font sizes squared
# The summary's columns, with their headings and how to write them.
_SUMMARY: dict[str, tuple[str, Callable[[Any], str]]] = {
    "number": ("Number", str),
    "region": ("Region", str),
    "nodes": ("Nodes", "{:,}".format),
    "share": ("With the term", "{:.0%}".format),
    "corrected_p": ("Corrected p", p_text),
    "hits": ("Hits", str),
    "expected": ("Expected", "{:.1f}".format),
    "median": ("Median", "{:.3g}".format),
    "overlay_p": ("Overlay p", p_text),
    "overlay_q": ("Overlay q", p_text),
}


@dataclass(frozen=True, eq=False, repr=False)
class Atlas(Displayed):
    """``layout`` is the map, with the columns ``region`` and ``subregion``. ``table`` has one row per region."""

    layout: Layout
    table: pd.DataFrame

    @property
    def summary(self) -> pd.DataFrame:
        """The main columns as text, for the regions in the picture and any others in which the overlay gathers."""
        rows = self.table[self.table["in_picture"] | (self.table.get("overlay_q", 1) < FALSE_DISCOVERIES)]
        return pd.DataFrame(
            {
                heading: ["" if pd.isna(cell) else written(cell) for cell in rows[name]]
                for name, (heading, written) in _SUMMARY.items()
                if name in rows
            }
        )

    def save_table(self, path: PathLike) -> None:
        """Write the table as ``.tsv`` or ``.csv``."""
        if Path(path).suffix.lower() not in (".tsv", ".csv"):
            raise OutputError(f"Cannot tell a table's format from the name {path}. End it with .tsv or .csv.")
        cells = self.table.astype(object).where(self.table.notna(), None)
        cells["in_picture"] = np.where(self.table["in_picture"], "yes", "no").astype(object)  # in any language's Excel
        write_table({str(name): make_column(cells[name]) for name in cells}, path)

    def __repr__(self) -> str:
        if self.summary.empty:
            return f"<Atlas of {self.layout.network!r} with no region in its picture>"
        return self.summary.to_string(index=False)


def make_atlas(
    layout: Layout, regions: Sequence[NamedRegion], overlay: Overlay | None, settings: AtlasSettings
) -> Atlas:
    table = region_table(regions, layout.shown_names)
    is_top = table["within"].isna().to_numpy()
    order = table[is_top].sort_values("nodes", ascending=False, kind="stable").index
    is_chosen = any(region.in_picture is not None for region in regions)
    order = order[np.array([regions[row].in_picture is not False for row in order], bool)]
    columns = {
        "region": _names_of_nodes(layout, regions, is_top),
        "subregion": _names_of_nodes(layout, regions, ~is_top),
    }
    if overlay is not None:
        tests = overlay_tests(overlay, [region.nodes for region in regions], layout.placed)
        table = pd.concat([table.iloc[:, :10], tests, table.iloc[:, 10:]], axis=1)
        order = order[np.argsort(~(tests["overlay_q"][order] < FALSE_DISCOVERIES).to_numpy(), kind="stable")]
        if overlay.column is None:
            table["hit_genes"] = [sorted(layout.shown_names[r.nodes[overlay.values[r.nodes] == 1]]) for r in regions]
            columns["hit"] = overlay.values == 1
    most = settings.most_regions if is_chosen else _most_regions(settings, layout.style)
    table.insert(3, "in_picture", table.index.isin(order[:most]))
    layout = replace(layout, columns={**layout.columns, **columns})
    scene = _scene(layout, regions, table, overlay)
    caption = f"{scene.caption} {_caption(table, int(is_top.sum()), overlay)}"
    style = layout.style
    if overlay is not None and overlay.column is not None and style.node_colour is None:
        style = replace(style, node_colour=overlay.column)
    return Atlas(replace(layout, custom_scene=replace(scene, caption=caption)).with_style(style), table)


def _most_regions(settings: AtlasSettings, style: Style) -> int:
    if settings.most_regions is not None:
        return settings.most_regions
    if style.inches is None:
        return MOST_REGIONS
    return max(3, min(MOST_REGIONS, int((72 * style.inches / (style.font_size or LEAST_POINTS)) ** 2 / _ROOM_PER_NAME)))


def _names_of_nodes(layout: Layout, regions: Sequence[NamedRegion], chosen: Array) -> Array:
    names = np.full(layout.network.node_count, None, object)
    for row in np.flatnonzero(chosen).tolist():
        names[regions[row].nodes] = regions[row].name
    return names


def _scene(layout: Layout, regions: Sequence[NamedRegion], table: pd.DataFrame, overlay: Overlay | None) -> Scene:
    """The picture's regions are drawn. Those inside them, and the smaller ones between them, are kept for the page."""
    hidden = table["number"][~table["in_picture"]]
    kept = table[~table["within"].isin(hidden)].sort_values("in_picture", ascending=False, kind="stable")
    mark_of_node, drawn = np.cumsum(layout.placed) - 1, []
    colours = group_colours(layout, [regions[place].nodes for place in kept.index])
    colour_of: dict[int | None, str] = {}
    for place, row, own_colour in zip(kept.index, kept.to_dict("records"), colours, strict=True):
        region = regions[place]
        colour = colour_of[region.number] = colour_of.get(region.within, own_colour)  # as the region around it
        drawn.append(
            Region(
                region.name,
                colour if overlay is None else _verdict_colour(row),
                tuple(mark_of_node[region.nodes].tolist()),
                level=0 if row["in_picture"] else 1,
                summary=_summary(row),
                terms=term_rows(region),
                note=verdict(row) if row.get("overlay_q", 1) < FALSE_DISCOVERIES else "",
            )
        )
    scene = with_regions(quiet_scene(layout), drawn)
    if overlay is None:
        return coloured(scene)
    return scene if overlay.column else with_hits(scene, overlay.values[layout.placed] == 1, overlay.title)


def _verdict_colour(row: Mapping[Any, Any]) -> str:
    if not row["overlay_q"] < FALSE_DISCOVERIES:
        return NEUTRAL
    return {"higher": DIVERGING[-1], "lower": DIVERGING[0]}.get(row.get("direction", ""), ACCENT)


def _summary(row: Mapping[Any, Any]) -> str:
    summary = (
        f"{row['with_term']} of its {row['annotated']} annotated genes ({row['share']:.0%}) have the term "
        f"“{row['term_name']}” (corrected p = {p_text(row['corrected_p'])})."
    )
    return f"{summary} Overlay: {verdict(row)}." if "overlay_p" in row else summary


def _caption(table: pd.DataFrame, count: int, overlay: Overlay | None) -> str:
    shown = table[table["in_picture"]]
    if shown.empty:
        return f"None of its {counted(count, 'region')} is shown." if count else "No region was found."
    low, high = (f"{share:.0%}" for share in (shown["share"].min(), shown["share"].max()))
    text = counted(count, "region") if len(shown) == count else f"{len(shown)} of {count} regions"
    text += f"; each name is true of {low if low == high else f'{low} to {high}'} of its region's annotated genes."
    if overlay is not None:
        what = "are rich in hits" if overlay.column is None else f"differ in {overlay.title}"
        found = (shown["overlay_q"] < FALSE_DISCOVERIES).any()
        text += f" {'Coloured regions' if found else 'None of these'} {what} (q < {FALSE_DISCOVERIES})."
    return text
