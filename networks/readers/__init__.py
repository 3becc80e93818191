"""Reading network files. One module per format; this one chooses among them."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import filterfalse

from ..errors import counted, examples
from ..network import Network
from ..settings import ReadSettings
from ..source import Source
from .cytoscape_json import read_cytoscape_json
from .databases import read_database
from .delimited import read_delimited
from .dot import read_dot
from .edge_table import read_edge_table
from .formats import find_format, is_workbook
from .gexf import read_gexf
from .gml import read_gml
from .graphml import read_graphml
from .json_text import parse_json
from .large_table import read_large_edge_table
from .matrix import looks_like_matrix, read_matrix
from .pajek import read_pajek
from .sif import looks_like_sif, read_sif
from .table import Table
from .workbook import read_workbook
from .xgmml import read_xgmml

__all__ = ["read_network", "read_table"]

_GRAPH_READERS = {
    "graphml": ("GraphML", read_graphml),
    "gexf": ("GEXF", read_gexf),
    "xgmml": ("XGMML", read_xgmml),
    "gml": ("GML", read_gml),
    "pajek": ("Pajek", read_pajek),
    "dot": ("DOT", read_dot),
    "sif": ("SIF", read_sif),
}
_MONTHS = "(?:Feb|Mar|M[äa]r|Mrz|Apr|Sept?|O[ck]t|Nov|De[cz])"
_DATE = re.compile(
    rf"(?im)^(?:\d\d?[-. ]+{_MONTHS}(?:-\d{{2,4}})?|{_MONTHS}[-. ]\d\d?"
    r"|(?:19|20)\d\d-\d\d-\d\d(?:[ T]00:00:00)?|\d\d?[./]\d\d?[./](?:19|20)?\d\d)$"
)


def read_network(source: Source, settings: ReadSettings) -> Network:
    """Read a file, finding its format from the content and the suffix."""
    network = _read(source, settings)
    if network.labels is not None:
        renamed = network.names[network.names != network.labels]
        source.warn(f"{counted(len(renamed), 'node')} had another's name, and got a number: {examples(renamed, 3)}.")
    names = network.names.tolist()
    if not "".join(names).encode("ascii", "replace").isalnum() and (
        dates := _DATE.findall("\n".join(filterfalse(str.isalnum, names)))
    ):
        source.warn(
            f"{counted(len(dates), 'name')} may be gene symbols that a spreadsheet turned into dates, as it does "
            f"MARCH1 and SEPT2: {examples(dates)}. They are kept as they are."
        )
    return replace(network, name=network.name or source.stem, notes=tuple(source.notes))


def read_table(source: Source, sheet: str | None = None) -> Table:
    """Read delimited text or a workbook. The header is not looked for."""
    return read_workbook(source, sheet) if is_workbook(source) else read_delimited(source)


def _read(source: Source, settings: ReadSettings) -> Network:
    kind = settings.format or find_format(source)
    names_columns = settings.source is not None or settings.target is not None
    if kind is None and not names_columns and not is_workbook(source) and looks_like_sif(source):
        kind = "sif"
    if kind == "json":
        return read_cytoscape_json(source, parse_json(source))
    if kind in _GRAPH_READERS:
        title, read = _GRAPH_READERS[kind]
        source.note(f"Read as {title}.")
        return read(source)

    if kind != "matrix" and not is_workbook(source) and (network := read_large_edge_table(source, settings)):
        return network
    table = read_table(source, settings.sheet)
    if kind is None and not names_columns:
        if (network := read_database(table, bool(settings.directed))) is not None:
            return network
        kind = "matrix" if looks_like_matrix(table) else None
    if kind == "matrix":
        return read_matrix(table, settings.directed, settings.header)
    source.note("Read as a table of edges.")
    return read_edge_table(table, settings)
