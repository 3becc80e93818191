"""The tables in a Cytoscape session: CSV, with rows for the columns' names and Java types above the data."""

from __future__ import annotations

import io
import re
from collections import defaultdict
from contextlib import suppress
from typing import Any

from ....runtime.errors import InputError, examples
from ....runtime.source import Source
from ..archives import Archive
from .values import declared_value
from .xml_tree import Element, stream_elements

Rows = dict[str, dict[str, Any]]

_DEFAULT_TABLE = re.compile(r"(\d+)-[^/]*/(LOCAL|SHARED)_ATTRS-[\w.]*\.Cy(Node|Edge|Network)-.*")


class SessionTables:
    """A network has tables of its own, shares others with its collection, and may borrow columns from any."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._paths = {name.partition("/tables/")[2]: name for name in archive.names if "/tables/" in name}
        self._defaults = {found.groups(): path for path in self._paths if (found := _DEFAULT_TABLE.fullmatch(path))}
        self._read: dict[str, Rows] = {}
        self._borrowed: dict[str | None, list[Element]] = defaultdict(list)
        if "cytables.xml" in self._paths:
            stream_elements(
                archive.member(self._paths["cytables.xml"]),
                {"virtualColumn": lambda link: self._borrowed[link.get("targetTable")].append(link)},
            )

    def rows(self, kind: str, collection: str, network: str | None) -> Rows:
        """The attributes of each ``Node``, ``Edge`` or ``Network``, by its id."""
        paths = [self._defaults.get(key, "") for key in ((collection, "SHARED", kind), (network, "LOCAL", kind))]
        rows: Rows = defaultdict(dict)
        for path in filter(None, paths):
            for key, row in self._table(path).items():
                rows[key] |= row
            for link in self._borrowed[path]:
                if link.get("sourceTable") not in paths:
                    self._borrow(rows, link.attributes)
        # Apps keep their state in columns that start with two underscores.
        return {key: {name: value for name, value in row.items() if name[:2] != "__"} for key, row in rows.items()}

    def _borrow(self, rows: Rows, link: dict[str, str]) -> None:
        lender = self._table(link.get("sourceTable", ""))
        for row in rows.values():
            value = lender.get(str(row.get(link.get("targetJoinKey", ""))), {}).get(link.get("sourceColumn", ""))
            if value is not None:
                row[link.get("name", "")] = value

    def _table(self, path: str) -> Rows:
        if path not in self._read:
            self._read[path] = _read_table(self._archive.member(self._paths[path])) if path in self._paths else {}
        return self._read[path]


def _read_table(part: Source) -> Rows:
    versioned = part.utf8.startswith(b'"CyCSV-Version"')
    import pandas as pd

    try:
        frame = pd.read_csv(io.BytesIO(part.utf8), header=None, skiprows=int(versioned), dtype=str, na_filter=False)
    except ValueError as error:
        raise part.error(f"this table is damaged ({str(error).strip()}). Save the session again.") from None
    if len(frame) < 3:
        raise part.error("this table is cut short. Save the session again.")
    # Below the types are the columns' options, which the first version lacks, and the table's title.
    names, types, *cells = frame.to_numpy().tolist()
    rows: Rows = {}
    unread: dict[str, None] = {}
    for texts in cells[1 + versioned :]:
        row = rows[texts[0]] = {}
        for name, java_type, text in zip(names, types, texts, strict=True):
            if text:
                row[name] = _value(part, name, text, java_type)
                if row[name] is None and text.startswith("="):
                    unread[name] = None
    if unread:
        part.warn(f"Formulas are not worked out, and give no value in {examples(unread)}.")
    return rows


def _value(part: Source, name: str, text: str, java_type: str) -> Any:
    kind = java_type.rstrip(">").rpartition(".")[2]
    if java_type.startswith("java.util.List"):
        return [_value(part, name, item, kind) for item in text.split("\n")]
    with suppress(InputError):
        return declared_value(part, name, text, kind, None)
    return None
