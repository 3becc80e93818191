"""Guides for Cytoscape.js, which has no annotations: they become one picture, hung on a node."""

from __future__ import annotations

import base64
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ...layouts.io.xml_writer import xml_element, xml_tag, xml_text
from ...scene.bounds import box_around, outline
from ...scene.primitives import Guide, Ring, Text
from ...scene.text import printable
from ..model.network_model import CytoscapeModel

# Each shape's corners, in halves of its width and height.
_OUTLINES = {
    "ellipse": np.column_stack([turn(np.linspace(0, 2 * np.pi, 24, endpoint=False)) for turn in (np.cos, np.sin)]),
    "rectangle": np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]),
    "diamond": np.array([(0, -1), (1, 0), (0, 1), (-1, 0)]),
    "triangle": np.array([(0, -1), (1, 1), (-1, 1)]),
}


def backdrop_style(model: CytoscapeModel, node: int) -> dict[str, Any]:
    """The style of the node that carries the picture. A node of its own would make this another network."""
    centre, visuals = model.xy[node], model.nodes.properties(node)
    low, high = box_around(np.vstack([model.xy, *map(outline, model.guides)]))
    margin = 0.02 * (high - low).max() + 1
    (left, top), (right, bottom) = (low - margin).round().tolist(), (high + margin).round().tolist()
    width, height, (x, y) = right - left, bottom - top, centre.tolist()
    # The picture is drawn over its node, so it has a hole there.
    hole = centre + _OUTLINES[visuals["NODE_SHAPE"]] * (visuals["NODE_WIDTH"] / 2, visuals["NODE_HEIGHT"] / 2)
    sheet = _path([(left, top), (right, top), (right, bottom), (left, bottom)], closed=True)
    clip = xml_tag("path", {"d": f"{sheet} {_path(hole.tolist(), closed=True)}", "clip-rule": "evenodd"})
    drawn = [xml_tag("path", {"d": sheet, "fill": model.background}), *_elements(model.guides)]
    svg = xml_element(
        "svg",
        {
            "xmlns": "http://www.w3.org/2000/svg",
            "width": width,
            "height": height,
            "viewBox": f"{left} {top} {width} {height}",
        },
        [xml_element("clipPath", {"id": "hole"}, [clip]), xml_element("g", {"clip-path": "url(#hole)"}, drawn)],
    )
    return {
        "background-image": f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}",
        "background-width": width,
        "background-height": height,
        "background-offset-x": (left + right) / 2 - x,
        "background-offset-y": (top + bottom) / 2 - y,
        "background-clip": "none",
        "background-image-containment": "over",
        "bounds-expansion": [y - top, right - x, bottom - y, x - left],
        "z-compound-depth": "bottom",
    }


def _elements(guides: Iterable[Guide]) -> Iterator[str]:
    for guide in guides:
        if isinstance(guide, Text):
            yield from _lines_of_text(guide)
            continue
        pen = {"stroke": guide.colour, "stroke-width": guide.width}
        pen["stroke-dasharray"] = 3 * guide.width if guide.dashed else None
        if isinstance(guide, Ring):
            x, y = guide.centre
            yield xml_tag("circle", {"cx": x, "cy": y, "r": guide.radius, "fill": "none", **pen})
        else:
            yield xml_tag("path", {"d": _path(guide.points, guide.closed), "fill": guide.fill or "none", **pen})


def _lines_of_text(text: Text) -> Iterator[str]:
    lines, (x, y) = text.text.split("\n"), text.at
    visuals = {"font-family": "sans-serif", "font-size": text.size, "font-weight": "bold" if text.bold else None}
    visuals |= {"fill": text.colour, "text-anchor": text.anchor, "dominant-baseline": "central"}
    visuals["transform"] = f"translate({x:.2f} {y:.2f}) rotate({text.angle:.2f})"
    for number, line in enumerate(lines):
        down = (number - (len(lines) - 1) / 2) * 1.2 * text.size
        yield xml_element("text", {"y": down, **visuals}, [xml_text(printable(line))])


def _path(points: Iterable[Iterable[float]], closed: bool) -> str:
    return "M " + " L ".join(f"{x:.2f} {y:.2f}" for x, y in points) + (" Z" if closed else "")
