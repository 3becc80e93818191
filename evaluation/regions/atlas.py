"""The atlas: a drawing with its regions named, and their table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...layouts import Layout
from ...layouts.io.tables import write_table
from ...networks.columns import make_column
from ...runtime.arrays import Array
from ...runtime.errors import counted
from ...runtime.files import PathLike
from ...scene.colours import ACCENT, DIVERGING
from ...scene.outlines import as_points
from ...scene.primitives import Region, Scene
from .overlay import FALSE_DISCOVERIES, Overlay, overlay_tests, p_text, verdict
from .picture import coloured, curves_of, grey_of, group_colours, outlined, quiet_scene, with_hits
from .search import NamedRegion
from .settings import AtlasSettings
from .table import region_table, term_rows

_SHOWN_COLUMNS = ("number", "region", "nodes", "share", "corrected_p", "hits", "median", "overlay_p", "overlay_q")


@dataclass(frozen=True, eq=False, repr=False)
class Atlas:
    """``layout`` is the map, with the columns ``region`` and ``subregion``. ``table`` has one row per region."""

    layout: Layout
    table: pd.DataFrame

    @property
    def summary(self) -> pd.DataFrame:
        """The main columns, for the regions in the picture."""
        return self.table.loc[self.table["in_picture"], [name for name in _SHOWN_COLUMNS if name in self.table]]

    def save_table(self, path: PathLike) -> None:
        """Write the table as ``.tsv`` or ``.csv``."""
        cells = self.table.astype(object).where(self.table.notna(), None)
        write_table({str(name): make_column(cells[name]) for name in cells}, path)

    def _repr_html_(self) -> str:
        return self.layout._repr_html_() + self.summary.to_html(index=False, float_format="{:.2g}".format)

    def __repr__(self) -> str:
        if self.summary.empty:
            return f"<Atlas of {self.layout.network!r} with no region in its picture>"
        return self.summary.to_string(index=False, float_format="{:.2g}".format)


def make_atlas(
    layout: Layout, regions: Sequence[NamedRegion], overlay: Overlay | None, settings: AtlasSettings
) -> Atlas:
    table = region_table(regions, layout.shown_names)
    is_top = ~table["within"].isin(table["number"]).to_numpy(bool)  # also a finer one, if its region was dropped
    order = table[is_top].sort_values("nodes", ascending=False, kind="stable").index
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
    table.insert(3, "in_picture", table.index.isin(order[: settings.most_regions]))
    layout = replace(layout, columns={**layout.columns, **columns})
    scene = _scene(layout, regions, table, overlay)
    caption = f"{scene.caption} {_caption(table, int(is_top.sum()), overlay)}"
    style = layout.style
    if overlay is not None and overlay.column is not None and style.node_colour is None:
        style = replace(style, node_colour=overlay.column)
    return Atlas(replace(layout, custom_scene=replace(scene, caption=caption)).with_style(style), table)


def _names_of_nodes(layout: Layout, regions: Sequence[NamedRegion], chosen: Array) -> Array:
    names = np.full(layout.network.node_count, None, object)
    for row in np.flatnonzero(chosen):
        names[regions[row].nodes] = regions[row].name
    return names


def _scene(layout: Layout, regions: Sequence[NamedRegion], table: pd.DataFrame, overlay: Overlay | None) -> Scene:
    """The picture's regions are drawn. Those inside them, and the smaller ones between them, are kept for the page."""
    hidden = table["number"][~table["in_picture"]]
    rows = [row for _, row in table[~table["within"].isin(hidden)].iterrows()]
    regions = [regions[row.name] for row in rows]
    shown = [number for number, row in enumerate(rows) if row["in_picture"]]
    scene, mark_of_node = quiet_scene(layout), np.cumsum(layout.placed) - 1
    members = [mark_of_node[region.nodes] for region in regions]
    curves, names = curves_of(scene, members), [region.name for region in regions]

    if overlay is not None:
        colours = [_verdict_colour(row, scene) for row in rows]
        names = [f"{name}\n{verdict(row)}" if _is_found(row) else name for name, row in zip(names, rows, strict=True)]
        if overlay.column is None:
            scene = with_hits(scene, overlay.values[layout.placed] == 1, overlay.title)
    elif layout.style.node_colour is not None:
        colours = [grey_of(scene, 0.6)] * len(regions)
    else:
        colours = group_colours(layout, [region.nodes for region in regions])
        scene = coloured(scene, [members[n] for n in shown], [colours[n] for n in shown])
    scene = outlined(scene, layout, [names[n] for n in shown], [curves[n] for n in shown], [colours[n] for n in shown])
    return replace(scene, regions=tuple(map(_for_the_page, regions, rows, members, curves, colours)))


def _is_found(row: pd.Series) -> bool:
    return bool(row["overlay_q"] < FALSE_DISCOVERIES)


def _verdict_colour(row: pd.Series, scene: Scene) -> str:
    if not _is_found(row):
        return grey_of(scene, 0.5)
    return {"higher": DIVERGING[-1], "lower": DIVERGING[0]}.get(row.get("direction", ""), ACCENT)


def _for_the_page(region: NamedRegion, row: pd.Series, marks: Array, curves: Sequence[Array], colour: str) -> Region:
    summary = (
        f"{row['with_term']} of its {row['annotated']} annotated genes ({row['share']:.0%}) have the term "
        f"“{row['term_name']}” (corrected p = {p_text(row['corrected_p'])})."
    )
    summary += f" Overlay: {verdict(row)}." if "overlay_p" in row else ""
    (middle,) = as_points(curves[0].mean(axis=0, keepdims=True))
    level, outlines = 0 if row["in_picture"] else 1, tuple(map(as_points, curves))
    return Region(region.name, colour, tuple(marks.tolist()), level, outlines, middle, summary, term_rows(region))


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
