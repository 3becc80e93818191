"""Reading a file with the reader for its format. The readers are imported on use, since some need pandas."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import filterfalse
from typing import TYPE_CHECKING

from ...runtime.errors import OptionError, counted, examples
from ...runtime.source import Source
from ...runtime.spelling import Mention
from ..network import Network
from .archives import unpacked, zip_kind
from .detect import find_format, is_text
from .settings import ReadSettings

if TYPE_CHECKING:
    from .tables.table import Table

_MONTHS = "(?:Feb|Mar|M[äa]r|Mrz|Apr|Sept?|O[ck]t|Nov|De[cz])"
_DATE = re.compile(
    rf"(?im)^(?:\d\d?[-. ]+{_MONTHS}(?:-\d{{2,4}})?|{_MONTHS}[-. ]\d\d?"
    r"|(?:19|20)\d\d-\d\d-\d\d(?:[ T]00:00:00)?|\d\d?[./]\d\d?[./](?:19|20)?\d\d)$"
)


def read_network(source: Source, settings: ReadSettings) -> Network:
    """Read a file, finding its format from the content and the suffix."""
    source, settings = chosen_file(source, settings)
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


def chosen_file(source: Source, settings: ReadSettings) -> tuple[Source, ReadSettings]:
    """Take the network's file out of a zip archive. ``pick`` names that file, or else a network of a session."""
    if zip_kind(source) == "zip":
        return unpacked(source, settings.pick, can_pick=True), replace(settings, pick=None)
    if settings.pick is not None and zip_kind(source) != "session":
        raise OptionError(f"{Mention('pick')} is for a Cytoscape session or a zip archive; {source.name} is neither.")
    return source, settings


def read_table(source: Source, sheet: str | None = None) -> Table:
    """Read delimited text, a workbook or Parquet. The header is not looked for."""
    from .tables.formats import read_cells

    return read_cells(unpacked(source), sheet)


def _read(source: Source, settings: ReadSettings) -> Network:
    from .gene_sets import looks_like_gmt
    from .graphs.formats import read_graph
    from .graphs.sif import is_table, looks_like_sif
    from .tables.formats import read_tabular

    kind = settings.format or find_format(source)
    if kind is None and not settings.names_ends and is_text(source):
        kind = "sif" if looks_like_sif(source) else "gmt" if looks_like_gmt(source) else None
    elif kind == "sif" and settings.format is None and (settings.names_ends or is_table(source)):
        source.warn(f"Read as a table, with one edge on each line. If it is SIF, give {Mention('format', 'sif')}.")
        kind = None
    if kind in (None, "edges", "matrix"):
        return read_tabular(source, kind, settings)
    return read_graph(source, str(kind), settings)
