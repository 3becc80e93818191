"""XGMML, which Cytoscape Desktop opens with positions, styles and bends."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...layouts import Layout
from ...layouts.io.xml_writer import XML_DECLARATION, xml_element, xml_tag
from ...networks.columns import records_from_columns
from ...runtime.files import PathLike, write_text
from ..desktop.style import desktop_property
from ..model.annotations import stored_annotations
from ..model.bends import absolute_bend_text
from ..model.column_types import column_type
from ..model.network_model import cytoscape_model
from ..model.visual_properties import Elements

_TYPES = {"string": "string", "double": "real", "integer": "integer", "long": "integer", "boolean": "boolean"}


def write_xgmml(layout: Layout, path: PathLike) -> None:
    model = cytoscape_model(layout)
    directed = int(model.directed)
    namespaces = {"xmlns": "http://www.cs.rpi.edu/XGMML", "xmlns:cy": "http://www.cytoscape.org"}
    graph = {"label": model.name, "directed": directed, "cy:documentVersion": "3.0", **namespaces}
    lines = [XML_DECLARATION, xml_tag("graph", graph, ">")]
    lines += [_att(name, texts, "string") for name, texts in stored_annotations(model.guides, can_turn=True).items()]
    detail = {"NETWORK_FORCE_HIGH_DETAIL": True} if model.needs_high_detail else {}
    lines.append(_graphics({}, {"NETWORK_BACKGROUND_PAINT": model.background, **detail}))
    for number, ((x, y), (values, atts, visuals)) in enumerate(
        zip(model.xy.tolist(), _items(model.nodes), strict=True)
    ):
        plain = {"x": x, "y": y, "w": visuals.pop("NODE_WIDTH"), "h": visuals.pop("NODE_HEIGHT")}
        plain |= {"type": visuals.pop("NODE_SHAPE").upper(), "fill": visuals.pop("NODE_BACKGROUND_COLOR")}
        lines.append(xml_element("node", {"id": number, "label": values["name"]}, [*atts, _graphics(plain, visuals)]))
    edges = zip(model.sources.tolist(), model.targets.tolist(), model.handles, _items(model.edges), strict=True)
    for source, target, handles, (values, atts, visuals) in edges:
        attributes = {"source": source, "target": target, "label": values.get("name"), "cy:directed": directed}
        plain = {"width": visuals.pop("EDGE_WIDTH"), "fill": visuals.pop("EDGE_LINE_COLOR")}
        visuals |= (
            {"EDGE_BEND": absolute_bend_text(handles, model.xy[source], model.xy[target])} if len(handles) else {}
        )
        lines.append(xml_element("edge", attributes, [*atts, _graphics(plain, visuals)]))
    write_text(path, "\n".join([*lines, "</graph>", ""]))


def _items(elements: Elements) -> Iterator[tuple[dict[str, Any], list[str], dict[str, Any]]]:
    """For each node or edge: its values, those as ``att`` elements, and its visual properties."""
    types = {name: column_type(column)[0] for name, column in elements.columns.items()}
    for number, values in enumerate(records_from_columns(elements.columns, elements.count)):
        yield values, [_att(name, value, types[name]) for name, value in values.items()], elements.properties(number)


def _graphics(plain: dict[str, Any], visuals: dict[str, Any]) -> str:
    """What XGMML has no attribute for, Cytoscape 3 takes under Desktop's name for it."""
    properties = (desktop_property(name, value) for name, value in visuals.items())
    atts = (xml_tag("att", {"name": name, "value": value, "type": "string"}) for name, value in properties)
    return xml_element("graphics", plain, atts)


def _att(name: str, value: Any, kind: str) -> str:
    if isinstance(value, list):
        attributes = {"name": name, "type": "list", "cy:type": "List", "cy:elementType": kind.title()}
        return xml_element("att", attributes, (_att(name, item, kind) for item in value))
    shown = int(value) if isinstance(value, bool) else value
    return xml_tag("att", {"name": name, "value": shown, "type": _TYPES[kind], "cy:type": kind.title()})
