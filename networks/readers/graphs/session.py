"""A Cytoscape session (.cys): a zip archive of networks and views in XGMML, and of tables."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import unquote_plus

from ....runtime.errors import counted, examples, quoted
from ....runtime.source import Source
from ....runtime.spelling import Mention
from ...network import Network, distinct_names
from ..archives import Archive, picked
from .builder import Builder
from .cytoscape_json import without_bookkeeping
from .session_tables import SessionTables
from .xgmml import read_xgmml
from .xml_tree import Element, read_tree, stream_elements


@dataclass
class _Collection:
    """Networks that share nodes. An element is defined in one of them, and the others refer to it by its id."""

    id: str
    graphs: list[Element]
    elements: dict[str, Element]

    def members(self, graph: Element, tag: str) -> list[str]:
        keys = (item.get("id") or (item.get("xlink:href") or "").rpartition("#")[2] for item in graph.find_all(tag))
        return list(dict.fromkeys(keys))


def read_session(source: Source, pick: str | None = None) -> Network:
    """Read the network that ``pick`` names, or else the one that was current when the session was saved."""
    archive = Archive(source)
    if any(name.endswith("/cysession.xml") for name in archive.names):
        return _read_version_2(archive, pick)
    collections = [_collection(archive.member(name)) for name in _parts(archive, r"networks/[^/]*\.xgmml")]
    networks = [(own, graph) for own in collections for graph in own.graphs if graph.get("cy:registered") == "1"]
    networks.sort(key=lambda found: (found[1].get("id") or "").zfill(20))  # in the order of their making
    tables = SessionTables(archive)
    about = [tables.rows("Network", own.id, graph.get("id")).get(graph.get("id") or "", {}) for own, graph in networks]
    titles = [str(row.get("name") or graph.get("label")) for row, (_, graph) in zip(about, networks, strict=True)]
    current = next((place for place, row in enumerate(about) if row.get("selected")), 0)
    place = _choose(source, titles, pick, current)
    return replace(_network(archive, tables, *networks[place]), name=titles[place])


def _choose(source: Source, titles: list[str], pick: str | None, current: int) -> int:
    if not titles:
        raise source.error("this Cytoscape session holds no network.")
    titles = distinct_names(titles)
    if pick is not None:
        return picked(source, titles, pick, "network")
    if len(titles) > 1:
        source.warn(
            f"Read the network {quoted(titles[current])} of {examples(titles, 20)}. "
            f"Choose another with {Mention('pick')}."
        )
    return current


def _parts(archive: Archive, pattern: str) -> list[str]:
    return sorted(name for name in archive.names if re.fullmatch(f"[^/]*/{pattern}", name))


def _collection(part: Source) -> _Collection:
    """The outermost graph is the collection, and all others lie within it."""
    root = read_tree(part)
    graphs = [graph for graph in (root, *root.descendants("graph")) if graph.get("id")]
    elements = {item.attributes["id"]: item for graph in graphs for item in graph.children if item.get("id")}
    return _Collection(root.get("id") or "", graphs, elements)


def _network(archive: Archive, tables: SessionTables, collection: _Collection, graph: Element) -> Network:
    source, builder = archive.source, Builder(archive.source)

    def records(tag: str) -> list[tuple[str, Element, dict[str, Any]]]:
        rows, keys = tables.rows(tag.title(), collection.id, graph.get("id")), collection.members(graph, tag)
        for key in [key for key in keys if key not in collection.elements][:1]:
            raise source.error(f"the {tag} {quoted(key)} is referred to, but never defined.")
        return [(key, collection.elements[key], without_bookkeeping(rows.get(key, {}))) for key in keys]

    for key, node, values in records("node"):
        builder.add_node(key, values.pop("name", None) or node.get("label"), values)
    for _, edge, values in records("edge"):
        builder.add_edge(edge.get("source"), edge.get("target"), values)

    def place(node: Element) -> None:
        for graphics in node.find_all("graphics") if node.get("cy:nodeId") in builder.index else ():
            builder.place(node.get("cy:nodeId"), graphics.get("x"), graphics.get("y"))

    for view in _parts(archive, rf"views/{re.escape(graph.attributes['id'])}-[^/]*\.xgmml")[:1]:
        stream_elements(archive.member(view), {"node": place, "edge": lambda _: None})
    _tell_of_collapsed_groups(source, collection, set(collection.members(graph, "node")))
    source.note(
        f"Cytoscape marks nearly every edge as directed, so that is ignored. For arrows, give {Mention('directed')}."
    )
    return builder.build()


def _tell_of_collapsed_groups(source: Source, collection: _Collection, shown: set[str]) -> None:
    """A group's members are a graph within its node, which Cytoscape does not list as a network."""
    inner = (graph for key in shown for graph in collection.elements[key].descendants("graph"))
    groups = [graph for graph in inner if graph.get("cy:registered") == "0"]
    if hidden := {key for group in groups for key in collection.members(group, "node")} - shown:
        source.warn(
            f"Collapsed groups hide {counted(len(hidden), 'node')}; each group is read as one node. "
            "To have them, expand the groups in Cytoscape and save again."
        )


def _read_version_2(archive: Archive, pick: str | None) -> Network:
    """Cytoscape 2 saved each network as an XGMML file with all its attributes."""
    parts = _parts(archive, r"[^/]*\.xgmml")
    titles = [unquote_plus(name.partition("/")[2].removesuffix(".xgmml")) for name in parts]
    largest = max(range(len(parts)), key=lambda place: archive.size_of(parts[place]), default=0)
    network = read_xgmml(archive.member(parts[_choose(archive.source, titles, pick, largest)]))
    return replace(network, directed=False)
