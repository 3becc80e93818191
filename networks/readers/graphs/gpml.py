"""GPML, the format of WikiPathways and PathVisio, from 2007 to 2021."""

from __future__ import annotations

from ....runtime.source import Source
from ...network import Network
from .builder import MAX_DEPTH
from .pathways import PathwayBuilder
from .xml_tree import Element, read_tree

_NO_HEAD = (None, "Line", "Undirected")


def read_gpml(source: Source) -> Network:
    """Data nodes are nodes, and so are the labels and shapes with text that a line ends on."""
    builder = PathwayBuilder(source)
    pathway = read_tree(source)
    if pathway.tag != "Pathway":
        raise source.error("this is not GPML: it does not start with <Pathway>.")
    builder.name = _get(pathway, "Name", "title") or ""
    lines = [line for tag in ("Interaction", "Line") for line in pathway.descendants(tag)]
    touched = {key for line in lines for key in _ends(line)[:2]} - {None}
    for tag in ("DataNode", "Label", "Shape"):
        for element in pathway.descendants(tag):
            if tag == "DataNode" or (_id(element) in touched and _text(element)):
                _add_node(builder, element)
    _add_groups_and_states(builder, pathway)

    # A line may end on an anchor of another, as an enzyme's does on a reaction. It then leads where that one leads.
    anchors = {_id(anchor): _ends(line) for line in lines for anchor in line.descendants("Anchor") if _id(anchor)}
    for line in lines:
        start, end, kind = _ends(line)
        builder.connect([_followed(start, anchors, 0)], [_followed(end, anchors, 1)], {"interaction": kind})
    return builder.build()


def _add_node(builder: PathwayBuilder, element: Element) -> None:
    key = _id(element) or f"unnamed {len(builder.labels)}"
    if group := element.get("aliasRef"):
        builder.members[key].append(group)
        return
    values = {"type": _get(element, "Type", "type") or element.tag}
    for xref in element.find_all("Xref"):
        values["database"] = _get(xref, "Database", "dataSource") or ""
        values["database_id"] = _get(xref, "ID", "identifier") or ""
    builder.add_node(key, _text(element), {name: value for name, value in values.items() if value}, element.line)
    for graphics in element.find_all("Graphics"):
        builder.place(key, _get(graphics, "CenterX", "centerX"), _get(graphics, "CenterY", "centerY"), graphics.line)
    if group := _get(element, "GroupRef", "groupRef"):
        builder.members[f"group {group}"].append(key)
    for state in element.descendants("State"):
        builder.members[_id(state) or ""].append(key)


def _add_groups_and_states(builder: PathwayBuilder, pathway: Element) -> None:
    """Before 2021 a group has two ids: one by which its members name it, and one for lines."""
    for group in pathway.descendants("Group"):
        own = f"group {_get(group, 'GroupId', 'elementId')}"
        builder.members[_id(group) or own].append(own)
        if outer := _get(group, "GroupRef", "groupRef"):
            builder.members[f"group {outer}"].append(own)
    for state in pathway.find_all("State"):
        builder.members[_id(state) or ""].append(state.get("GraphRef"))


def _ends(line: Element) -> tuple[str | None, str | None, str]:
    """What a line starts and ends on, in the direction of its arrow, and the kind of that arrow."""
    points = list(line.descendants("Point")) or [line]
    first, last = points[0], points[-1]
    if _head(last) in _NO_HEAD and _head(first) not in _NO_HEAD:
        first, last = last, first
    return _get(first, "GraphRef", "elementRef"), _get(last, "GraphRef", "elementRef"), _head(last) or "Line"


def _followed(key: str | None, anchors: dict[str | None, tuple[str | None, str | None, str]], side: int) -> str | None:
    for _ in range(MAX_DEPTH):
        if key not in anchors:
            return key
        key = anchors[key][side]
    return None


def _get(element: Element, earlier: str, since_2021: str) -> str | None:
    return element.get(earlier) or element.get(since_2021)


def _id(element: Element) -> str | None:
    return _get(element, "GraphId", "elementId")


def _head(point: Element) -> str | None:
    return _get(point, "ArrowHead", "arrowHead")


def _text(element: Element) -> str:
    return " ".join((_get(element, "TextLabel", "textLabel") or "").split())
