"""The reader of each graph format."""

from __future__ import annotations

from ....runtime.source import Source
from ...network import Network
from .cytoscape_json import read_cytoscape_json
from .dot import read_dot
from .gexf import read_gexf
from .gml import read_gml
from .graphml import read_graphml
from .json_text import parse_json
from .pajek import read_pajek
from .sif import read_sif
from .xgmml import read_xgmml

_READERS = {
    "graphml": ("GraphML", read_graphml),
    "gexf": ("GEXF", read_gexf),
    "xgmml": ("XGMML", read_xgmml),
    "gml": ("GML", read_gml),
    "pajek": ("Pajek", read_pajek),
    "dot": ("DOT", read_dot),
    "sif": ("SIF", read_sif),
}


def read_graph(source: Source, kind: str) -> Network:
    if kind == "json":
        return read_cytoscape_json(source, parse_json(source))
    title, read = _READERS[kind]
    source.note(f"Read as {title}.")
    return read(source)
