"""A network with its positions and attributes, as GraphML, GEXF or DOT."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ...networks.columns import item_kind, kind_of, records_from_columns
from ...runtime.arrays import Array
from ...runtime.files import PathLike, write_text
from ..layout import Layout
from .xml_writer import XML_DECLARATION, joined_columns, value_text, xml_element, xml_tag, xml_text

_XML_TYPES = {"boolean": "boolean", "integer": "long", "number": "double", "text": "string", "list": "string"}
_Values = dict[str, Any]


def write_graphml(layout: Layout, path: PathLike) -> None:
    """Positions are the attributes ``x`` and ``y``, which Gephi uses and networkx keeps."""
    network = layout.network
    fixed = {"name": network.node_labels, "x": layout.xy[:, 0], "y": layout.xy[:, 1]}
    tables = {"node": joined_columns((), fixed, network.node_columns, layout.columns), "edge": network.edge_columns}
    keys = {(owner, name): f"{owner[0]}{n}" for owner, table in tables.items() for n, name in enumerate(table)}
    lines = [XML_DECLARATION, '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">']
    lines.append('<key id="title" for="graph" attr.name="name" attr.type="string"/>')
    for (owner, name), key in keys.items():
        column = tables[owner][name]
        items = _XML_TYPES[item_kind(column)] if kind_of(column) == "list" else None
        types = {"attr.type": _XML_TYPES[kind_of(column)], "attr.list": items}
        lines.append(xml_tag("key", {"id": key, "for": owner, "attr.name": name, **types}))

    def data(owner: str, values: _Values) -> Iterator[str]:
        return (f'<data key="{keys[owner, name]}">{xml_text(value)}</data>' for name, value in values.items())

    lines.append(xml_tag("graph", {"edgedefault": _direction(layout)}, ">"))
    lines.append(f'<data key="title">{xml_text(network.name)}</data>')
    lines += [
        xml_element("node", {"id": name}, data("node", values)) for name, _, values in _nodes(layout, tables["node"])
    ]
    lines += [xml_element("edge", ends, data("edge", values)) for ends, values in _edges(layout, tables["edge"])]
    write_text(path, "\n".join([*lines, "</graph>", "</graphml>", ""]))


def write_gexf(layout: Layout, path: PathLike) -> None:
    """Version 1.2, which both Gephi and networkx read, with each node's colour and size."""
    network, marks = layout.network, layout.scene.marks
    tables = {
        "node": joined_columns(("id", "label"), network.node_columns, layout.columns),
        "edge": joined_columns(("id",), network.edge_columns),
    }
    # Gephi keeps an edge's weight and label in the edge itself.
    own = [
        name
        for name, kinds in (("weight", ("integer", "number")), ("label", ("text",)))
        if name in tables["edge"] and kind_of(tables["edge"][name]) in kinds
    ]
    keys = {owner: {name: f"{owner[0]}{n}" for n, name in enumerate(table)} for owner, table in tables.items()}
    keys["edge"] = {name: key for name, key in keys["edge"].items() if name not in own}
    namespace = "http://www.gexf.net/1.2draft"
    lines = [XML_DECLARATION, f'<gexf xmlns="{namespace}" xmlns:viz="{namespace}/viz" version="1.2">']
    lines.append(xml_tag("graph", {"defaultedgetype": _direction(layout), "name": network.name or None}, ">"))
    for owner, table in tables.items():
        types = {name: "liststring" if kind_of(c) == "list" else _XML_TYPES[kind_of(c)] for name, c in table.items()}
        declared = (xml_tag("attribute", {"id": k, "title": n, "type": types[n]}) for n, k in keys[owner].items())
        lines.append(xml_element("attributes", {"class": owner}, declared))

    def attvalues(owner: str, values: _Values) -> str:
        items = [xml_tag("attvalue", {"for": key, "value": values[n]}) for n, key in keys[owner].items() if n in values]
        return xml_element("attvalues", {}, items) if items else ""

    mark_of_node = dict(zip(marks.nodes[::-1].tolist(), range(len(marks) - 1, -1, -1), strict=True))
    lines.append("<nodes>")
    for node, (name, point, values) in enumerate(_nodes(layout, tables["node"])):
        content = [attvalues("node", values)]
        if point:
            content.append(xml_tag("viz:position", {"x": point[0], "y": point[1], "z": 0.0}))
        if (mark := mark_of_node.get(node)) is not None:
            content.append(xml_tag("viz:color", dict(zip("rgb", marks.colours[mark, :3].tolist(), strict=True))))
            content.append(xml_tag("viz:size", {"value": marks.sizes[mark].max() / 2}))
        lines.append(xml_element("node", {"id": name, "label": network.node_labels[node]}, content))
    lines += ["</nodes>", "<edges>"]
    for number, (ends, values) in enumerate(_edges(layout, tables["edge"])):
        attributes = {"id": number, **ends, **{name: values.get(name) for name in own}}
        lines.append(xml_element("edge", attributes, [attvalues("edge", values)]))
    write_text(path, "\n".join([*lines, "</edges>", "</graph>", "</gexf>", ""]))


def write_dot(layout: Layout, path: PathLike) -> None:
    """Positions are pinned, in points: ``neato -n`` draws them as they are."""
    network = layout.network

    def listed(values: _Values) -> str:
        pairs = ", ".join(
            f"{_dot_text(name, bare=True)}={_dot_text(value, bare=True)}" for name, value in values.items()
        )
        return f" [{pairs}]" if pairs else ""

    kind, link = ("digraph", "->") if network.directed else ("graph", "--")
    lines = [f"{kind} {_dot_text(network.name)} {{"]
    for name, point, values in _nodes(layout, joined_columns(("pos",), network.node_columns, layout.columns)):
        position = {"pos": f"{point[0]},{point[1]}!"} if point else {}
        lines.append(f"  {_dot_text(name)}{listed(position | values)};")
    for ends, values in _edges(layout, network.edge_columns):
        lines.append(f"  {_dot_text(ends['source'])} {link} {_dot_text(ends['target'])}{listed(values)};")
    write_text(path, "\n".join([*lines, "}", ""]))


def _dot_text(value: Any, bare: bool = False) -> str:
    text = value_text(value)
    if bare and re.fullmatch(
        r"-?[1-9]\d*(\.\d+)?|(?!(?i:node|edge|(di|sub)?graph|strict)$)[A-Za-z_]\w*", text, re.ASCII
    ):
        return text
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _direction(layout: Layout) -> str:
    return "directed" if layout.network.directed else "undirected"


def _nodes(layout: Layout, columns: Mapping[str, Array]) -> Iterator[tuple[str, list[float] | None, _Values]]:
    points = (point if np.isfinite(point).all() else None for point in layout.xy.tolist())
    return zip(layout.network.names, points, records_from_columns(columns, layout.network.node_count), strict=True)


def _edges(layout: Layout, columns: Mapping[str, Array]) -> Iterator[tuple[dict[str, str], _Values]]:
    network = layout.network
    ends = zip(network.names[network.sources], network.names[network.targets], strict=True)
    records = records_from_columns(columns, network.edge_count)
    return zip(({"source": source, "target": target} for source, target in ends), records, strict=True)
