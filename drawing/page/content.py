"""Layouts as the JSON that the page's script reads."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, replace

import numpy as np

from ...layouts import Layout
from ...runtime.spelling import as_flag, spelled
from ...scene.bounds import frame_of, outline
from ...scene.primitives import Guide, Marks, Region, Strokes
from ...scene.shapes import CORNERS, DASH_PATTERNS, HEAD_CORNERS, SHAPES
from ...scene.style.options import Style
from .columns import colourings, edge_columns, legends_beside_colour, page_columns
from .limits import stroke_allowances
from .packing import Json, packed, packed_colours, packed_indices

_NAME_PIXELS, _NAME_POINTS = 12, 7  # the usual size of names on a screen, and in print


def page_content(layouts: Sequence[Layout], titles: Sequence[str]) -> Json:
    """Layouts that name and colour one network alike share a single copy of it."""
    keys = [(own.network, own.style.node_label, own.style.palette, own.style.dark) for own in layouts]
    examples = dict(zip(keys, layouts, strict=True))
    allowances = stroke_allowances([len(layout.scene.strokes) for layout in layouts])
    return {
        "networks": [_network(layout) for layout in examples.values()],
        "plots": [
            {"title": title, "network": list(examples).index(key), **_plot(layout, allowance)}
            for layout, key, title, allowance in zip(layouts, keys, titles, allowances, strict=True)
        ],
        "shapeTables": {
            "shapes": [(name, corners.round(4).ravel().tolist()) for name, corners in CORNERS.items()],
            "heads": [(name, corners.round(4).ravel().tolist()) for name, corners in HEAD_CORNERS.items()],
            "dashes": list(DASH_PATTERNS.items()),
        },
    }


def _network(layout: Layout) -> Json:
    network = layout.network
    labels, names, of_edges = layout.shown_names.tolist(), network.names.tolist(), edge_columns(network)
    return {
        "labels": labels,
        "names": None if names == labels else names,
        "sources": packed_indices(network.sources),
        "targets": packed_indices(network.targets),
        "directed": bool(network.directed),
        "columns": page_columns(network.node_columns),
        "colourings": colourings(layout, dict.fromkeys([*network.node_columns, "degree"])),
        "edgeColumns": of_edges,
        "edgeColumnsLeftOut": len(network.edge_columns) - len(of_edges),
    }


def _plot(layout: Layout, allowance: int) -> Json:
    scene = layout.scene
    # The page sets legends and keys beside the plot, where they stay readable at any zoom.
    bounds = frame_of(replace(scene, legends=(), keys=())).bounds
    notices = [_thinning_notice(scene.strokes, allowance)] if allowance < len(scene.strokes) else []
    with spelled(as_flag):  # a page is the same file whoever writes it
        omissions = [str(omission) for omission in layout.omissions]
    is_recolourable = "node_colour" not in scene.fixed
    computed = [name for name in layout.columns if name not in layout.network.node_columns and is_recolourable]
    return {
        "bounds": bounds.ravel().tolist(),
        "background": scene.background,
        "caption": scene.caption,
        "notices": notices,
        "omissions": omissions,
        "font": _font(scene.style),
        "columns": page_columns(layout.columns),
        "recolourable": is_recolourable,
        "colourings": colourings(layout, computed),
        "marks": _marks(scene.marks),
        "strokes": _strokes(scene.strokes, allowance),
        "guides": [_guide(guide) for guide in scene.guides],
        "callouts": scene.callouts,
        "promised": scene.promised,
        "regions": [_region(region) for region in scene.regions],
        "legends": [asdict(legend) for legend in scene.legends],
        "legendsBesideColour": [asdict(legend) for legend in legends_beside_colour(scene)],
        "keys": [asdict(key) for key in scene.keys],
    }


def _font(style: Style) -> Json:
    pixels = _NAME_PIXELS * (style.font_size or _NAME_POINTS) / _NAME_POINTS
    return {"family": style.font, "italic": style.italic, "pixels": round(pixels, 1)}


def _region(region: Region) -> Json:
    outlines = [[place for point in points for place in point] for points in region.outlines]
    return {**vars(region), "marks": packed_indices(np.array(region.marks, np.int64)), "outlines": outlines}


def _marks(marks: Marks) -> Json:
    has_borders = marks.border_widths.any()
    return {
        "nodes": packed_indices(marks.nodes),
        "order": packed_indices(np.argsort(marks.layers, kind="stable")),
        "xy": packed(marks.xy, "float32"),
        "sizes": packed(marks.sizes, "float32"),
        "colours": packed_colours(marks.colours),
        "slices": None if marks.slices is None else packed_colours(marks.slices),
        "borderColours": packed_colours(marks.border_colours) if has_borders else None,
        "borderWidths": packed(marks.border_widths, "float32") if has_borders else None,
        "shapes": packed_indices(np.array([SHAPES.index(shape) for shape in marks.shapes])),
        "labels": [
            {
                "mark": mark,
                "text": marks.labels[mark],
                "size": marks.label_sizes[mark],
                "angle": marks.label_angles[mark],
                "offset": marks.label_offsets[mark].tolist(),
            }
            for mark in np.flatnonzero(marks.labels != "").tolist()
        ],
    }


def _strokes(strokes: Strokes, allowance: int) -> Json:
    """The strokes to draw come first, lowest first. Straight ones beyond those are light enough to keep for clicks."""
    sample, rest = np.split(np.random.default_rng(0).permutation(len(strokes)), [allowance])
    sample = sample[np.lexsort((sample, strokes.colours[sample, 3], strokes.layers[sample]))]
    kept = np.concatenate([sample, rest]) if strokes.curves is None else sample
    # Colour and width as one number, since rows are many times slower to sort.
    keys = np.column_stack([strokes.colours[kept], strokes.widths[kept, None].astype(np.float32).view(np.uint8)])
    _, examples, styles = np.unique(keys.view("<u8").ravel(), return_index=True, return_inverse=True)
    return {
        "drawn": allowance,
        "edges": packed_indices(strokes.edges[kept]),
        "sources": packed_indices(strokes.source_marks[kept]),
        "targets": packed_indices(strokes.target_marks[kept]),
        "styles": packed_indices(styles),
        "styleColours": packed_colours(strokes.colours[kept[examples]]),
        "styleWidths": packed(strokes.widths[kept[examples]], "float32"),
        "curves": None if strokes.curves is None else packed(strokes.curves[kept], "float32"),
        "dashes": packed_indices(strokes.dashes[kept]) if strokes.dashes.any() else None,
        "heads": packed_indices(strokes.shown_heads[kept]) if strokes.shown_heads.any() else None,
    }


def _thinning_notice(strokes: Strokes, allowance: int) -> str:
    on_click = "shows all its edges" if strokes.curves is None else "still lists all its neighbours"
    return f"Thinned to a random {allowance:,} of {len(strokes):,} edges. A click on a node {on_click}."


def _guide(guide: Guide) -> Json:
    points = outline(guide)
    return {"kind": type(guide).__name__, "box": [*points.min(axis=0), *points.max(axis=0)], **vars(guide)}
