"""Layouts as the JSON that the page's script reads."""

from __future__ import annotations

import base64
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from ...layouts import Layout
from ...networks import Network
from ...networks.columns import cells_of
from ...runtime.arrays import Array
from ...runtime.spelling import as_flag, spelled
from ...scene.bounds import frame_of, outline
from ...scene.primitives import SHAPES, Guide, Marks, Strokes
from .limits import stroke_allowances

Json = dict[str, Any]


def page_content(layouts: Sequence[Layout], titles: Sequence[str]) -> Json:
    """Layouts of one network share a single copy of it."""
    networks = list(dict.fromkeys(layout.network for layout in layouts))
    allowances = stroke_allowances([len(layout.scene.strokes) for layout in layouts])
    return {
        "networks": [_network(network) for network in networks],
        "plots": [
            {"title": title, "network": networks.index(layout.network), **_plot(layout, allowance)}
            for layout, title, allowance in zip(layouts, titles, allowances, strict=True)
        ],
    }


def _network(network: Network) -> Json:
    return {
        "labels": network.node_labels.tolist(),
        "sources": _indices(network.sources),
        "targets": _indices(network.targets),
        "directed": bool(network.directed),
        "columns": _columns(network.node_columns),
    }


def _plot(layout: Layout, allowance: int) -> Json:
    scene = layout.scene
    # The page sets legends and keys beside the plot, where they stay readable at any zoom.
    bounds = frame_of(replace(scene, legends=(), keys=())).bounds
    notices = [_thinning_notice(scene.strokes, allowance)] if allowance < len(scene.strokes) else []
    with spelled(as_flag):  # a page is the same file whoever writes it
        omissions = [str(omission) for omission in layout.omissions]
    return {
        "bounds": bounds.ravel().tolist(),
        "background": scene.background,
        "caption": scene.caption,
        "notices": notices,
        "omissions": omissions,
        "columns": _columns(layout.columns),
        "marks": _marks(scene.marks),
        "strokes": _strokes(scene.strokes, allowance),
        "guides": [_guide(guide) for guide in scene.guides],
        "callouts": scene.callouts,
        "legends": [asdict(legend) for legend in scene.legends],
        "keys": [asdict(key) for key in scene.keys],
    }


def _marks(marks: Marks) -> Json:
    return {
        "nodes": _indices(marks.nodes),
        "order": _indices(np.argsort(marks.layers, kind="stable")),
        "xy": _packed(marks.xy, "float32"),
        "sizes": _packed(marks.sizes, "float32"),
        "colours": _colours(marks.colours),
        "shapeNames": SHAPES,
        "shapes": _indices(np.array([SHAPES.index(shape) for shape in marks.shapes])),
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
    looks = np.column_stack([strokes.colours[kept], strokes.widths[kept, None].astype(np.float32).view(np.uint8)])
    _, examples, styles = np.unique(looks.view("<u8").ravel(), return_index=True, return_inverse=True)
    return {
        "drawn": allowance,
        "sources": _indices(strokes.source_marks[kept]),
        "targets": _indices(strokes.target_marks[kept]),
        "styles": _indices(styles),
        "styleColours": _colours(strokes.colours[kept[examples]]),
        "styleWidths": _packed(strokes.widths[kept[examples]], "float32"),
        "curves": None if strokes.curves is None else _packed(strokes.curves[kept], "float32"),
        "arrows": bool(strokes.arrows),
    }


def _thinning_notice(strokes: Strokes, allowance: int) -> str:
    on_click = "shows all its edges" if strokes.curves is None else "still lists all its neighbours"
    return f"Thinned to a random {allowance:,} of {len(strokes):,} edges. A click on a node {on_click}."


def _guide(guide: Guide) -> Json:
    points = outline(guide)
    return {"kind": type(guide).__name__, "box": [*points.min(axis=0), *points.max(axis=0)], **vars(guide)}


def _columns(columns: Mapping[str, Array]) -> list[tuple[str, list[str]]]:
    return [(name, [_cell_text(cell) for cell in cells_of(column)]) for name, column in columns.items()]


def _cell_text(cell: Any) -> str:
    """Cells travel as text: JSON has no infinity, and JavaScript would round a long identifier."""
    if isinstance(cell, list):
        return ", ".join(map(_cell_text, cell))
    if isinstance(cell, float):
        return f"{cell:.0f}" if 1e4 <= abs(cell) < 1e15 else f"{cell:.4g}"
    return "" if cell is None else str(cell)


def _colours(rows: Array) -> Json:
    """One number for each colour, 0xRRGGBBAA, as Bokeh takes it."""
    return _packed(np.ascontiguousarray(rows, np.uint8).view(">u4"), "uint32")


def _indices(values: Array) -> Json:
    return _packed(values, np.min_scalar_type(int(values.max(initial=0))).name)


def _packed(values: Array, dtype: str) -> Json:
    content = np.asarray(values, np.dtype(dtype).newbyteorder("<")).tobytes()
    return {"dtype": dtype, "base64": base64.b64encode(content).decode()}
