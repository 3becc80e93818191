"""The reader of each graph format."""

from __future__ import annotations

from ....runtime.source import Source
from ...network import Network
from ..gene_sets import read_gmt
from ..settings import ReadSettings
from .cytoscape_json import read_cytoscape_json
from .dot import read_dot
from .gexf import read_gexf
from .gml import read_gml
from .gpml import read_gpml
from .graphml import read_graphml
from .json_text import parse_json
from .kgml import read_kgml
from .matrix_market import read_matrix_market
from .pajek import read_pajek
from .session import read_session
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
    "gmt": ("GMT, with an edge from each set to each of its genes", read_gmt),
    "kgml": ("KGML", read_kgml),
    "gpml": ("GPML", read_gpml),
}


def read_graph(source: Source, kind: str, settings: ReadSettings) -> Network:
    if kind == "json":
        return read_cytoscape_json(source, parse_json(source))
    if kind == "cys":
        source.note("Read as a Cytoscape session.")
        return read_session(source, settings.pick)
    if kind == "mtx":
        source.note("Read as Matrix Market.")
        return read_matrix_market(source, settings.directed)
    title, read = _READERS[kind]
    source.note(f"Read as {title}.")
    return read(source)
