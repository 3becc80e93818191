"""XGMML, which every version of Cytoscape Desktop opens with positions, colours and sizes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..layouts import Layout
from ..layouts.markup import XML_DECLARATION, xml_element, xml_tag
from ..networks.columns import records_from_columns
from ..networks.files import PathLike, write_text
from .column_types import column_type
from .model import Elements, cytoscape_model

_TYPES = {"string": "string", "double": "real", "integer": "integer", "long": "integer", "boolean": "boolean"}


def write_xgmml(layout: Layout, path: PathLike) -> None:
    model = cytoscape_model(layout)
    directed = int(model.directed)
    namespaces = {"xmlns": "http://www.cs.rpi.edu/XGMML", "xmlns:cy": "http://www.cytoscape.org"}
    lines = [XML_DECLARATION, xml_tag("graph", {"label": model.name, "directed": directed, **namespaces}, ">")]
    for number, ((x, y), (values, atts, look)) in enumerate(zip(model.xy.tolist(), _items(model.nodes), strict=True)):
        graphics = {"x": x, "y": y, "w": look["NODE_WIDTH"], "h": look["NODE_HEIGHT"]}
        graphics |= {"type": look["NODE_SHAPE"].upper(), "fill": look["NODE_BACKGROUND_COLOR"]}
        lines.append(
            xml_element("node", {"id": number, "label": values["name"]}, [*atts, xml_tag("graphics", graphics)])
        )
    edges = zip(model.sources.tolist(), model.targets.tolist(), _items(model.edges), strict=True)
    for source, target, (values, atts, look) in edges:
        attributes = {"source": source, "target": target, "label": values.get("name"), "cy:directed": directed}
        graphics = {"width": look["EDGE_WIDTH"], "fill": look["EDGE_LINE_COLOR"]}
        lines.append(xml_element("edge", attributes, [*atts, xml_tag("graphics", graphics)]))
    write_text(path, "\n".join([*lines, "</graph>", ""]))


def _items(elements: Elements) -> Iterator[tuple[dict[str, Any], list[str], dict[str, Any]]]:
    """For each node or edge: its values, those as ``att`` elements, and its visual properties."""
    types = {name: column_type(column)[0] for name, column in elements.columns.items()}
    for values in records_from_columns(elements.columns, elements.count):
        look = {name: mapping.values[values[mapping.column]] for name, mapping in elements.mappings.items()}
        yield values, [_att(name, value, types[name]) for name, value in values.items()], elements.defaults | look


def _att(name: str, value: Any, kind: str) -> str:
    if isinstance(value, list):
        attributes = {"name": name, "type": "list", "cy:type": "List", "cy:elementType": kind.title()}
        return xml_element("att", attributes, (_att(name, item, kind) for item in value))
    shown = int(value) if isinstance(value, bool) else value
    return xml_tag("att", {"name": name, "value": shown, "type": _TYPES[kind], "cy:type": kind.title()})
