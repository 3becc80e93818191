"""Reading network files. One module per format; this one chooses among them."""

from __future__ import annotations

from dataclasses import replace

from ..network import Network
from ..source import Source
from .delimited import read_table
from .edge_table import read_edge_table
from .settings import ReadSettings
from .sif import looks_like_sif, read_sif

__all__ = ["ReadSettings", "read_network"]


def read_network(source: Source, settings: ReadSettings) -> Network:
    """Read a file, finding its format from the content and the suffix."""
    if source.suffix == ".sif" or looks_like_sif(source):
        source.note("Read as SIF.")
        network = read_sif(source)
    else:
        source.note("Read as a table of edges.")
        network = read_edge_table(read_table(source), settings)
    return replace(network, name=network.name or source.stem, notes=tuple(source.notes))
