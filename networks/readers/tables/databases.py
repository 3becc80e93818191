"""Downloads from STRING, BioGRID and the PSI-MITAB databases (IntAct, MINT and others)."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ....runtime.arrays import Array
from ....runtime.errors import counted
from ...columns import as_number, as_numbers, kind_of, object_array
from ...factorize import factorize
from ...network import Network, distinct_names
from .cells import Cells
from .edge_table import network_from_ends
from .table import Table, simplified

_MITAB_COLUMNS = 15
_BIOGRID_EVIDENCE = {
    "experimentalsystem": "method",
    "experimentalsystemtype": "interaction",
    "pubmedid": "publication",
    "publicationsource": "publication",
    "throughput": "throughput",
}
_SYMBOL_PATTERNS = (
    r'[^|:]+:"?([^|"]+?)"?\(gene name\)',
    r'entrez gene/locuslink:"?([^|("]*[^\d|("][^|("]*)"?(?=\||$)',
    r'[^|:]+:"?([^|"]+?)"?\((?:display_short|shortlabel)\)',
)


def is_database(table: Table) -> bool:
    return _recognised(table) is not None


def read_database(table: Table, directed: bool) -> Network | None:
    """Read a table if its columns are those of a known database."""
    recognised = _recognised(table)
    if recognised is None:
        return None
    title, rows, read = recognised
    table.source.note(f"Read as {title}.")
    return _merged(rows, read(rows), directed)


def _recognised(table: Table) -> tuple[str, Table, Callable[[Table], Network]] | None:
    """The format's name, the rows below the header, and their reader."""
    if not len(table):
        return None
    for headings, start in ((table.commented_header, 0), ([text.lstrip("#") for text in table.row(0)], 1)):
        words = set(map(simplified, headings or ()))
        for name, marks, read in _BY_HEADER:
            if headings and marks <= words:
                return f"a download from {name}", table.take(slice(start, None)).with_header(headings), read
    start = int(simplified(table.row(0)[0]).startswith(("idsinteractora", "idinteractora")))
    if len(table) > start and _is_mitab_row(table.row(start)):
        return "PSI-MITAB", table.take(slice(start, None)), _read_mitab
    return None


def _read_string(table: Table) -> Network:
    words = [simplified(name) for name in table.names]
    first = next(words.index(word) for word in ("preferrednamea", "node1", "protein1") if word in words)
    # 4932.YAL001C is the species' number and the protein's name.
    ends = [_rewritten(cells, lambda name: re.sub(r"^\d+\.", "", name)) for cells in table.columns[first : first + 2]]
    scores = {
        name: table.typed(number)
        for number, name in enumerate(table.names)
        if number > first + 1 and not name.lower().endswith("id")
    }
    _check_complete(table, words.index("combinedscore" if "combinedscore" in words else "score"))
    return network_from_ends(table, ends[0], ends[1], scores)


def _read_biogrid(table: Table) -> Network:
    column = dict(zip(map(simplified, table.names), table.columns, strict=True))
    _check_complete(table, list(column).index("experimentalsystem"))
    ids = [column[f"biogrididinteractor{side}"] for side in "ab"]
    labels: dict[str, str] = {}
    for side, keys in zip("ab", ids, strict=True):
        for heading in (f"systematicnameinteractor{side}", f"officialsymbolinteractor{side}"):
            labels |= _first_values(keys, column[heading]) if heading in column else {}
    attributes = {name: _present(column[word]) for word, name in _BIOGRID_EVIDENCE.items() if word in column}
    if "score" in column:
        attributes["score"] = as_numbers(column["score"].as_column())
    return _named(network_from_ends(table, ids[0], ids[1], attributes), labels)


def _read_mitab(table: Table) -> Network:
    columns = table.columns
    _check_complete(table, 1)
    _check_complete(table, 11)
    ids = [_rewritten(cells, lambda text: "" if text == "-" else text.split("|")[0]) for cells in columns[:2]]
    aliases: dict[str, str] = defaultdict(str)
    for column in (4, 5, 2, 3):
        for key, text in _first_values(ids[column % 2], columns[column]).items():
            aliases[key] += f"|{text}"
    labels = {key: _symbol(key, aliases[key]) for keys in ids for key in keys.texts}
    attributes = {
        "method": _present(_rewritten(columns[6], _term_name)),
        "publication": _present(_rewritten(columns[8], _publication)),
        "interaction": _present(_rewritten(columns[11], _term_name)),
        "score": np.array([_confidence(text) for text in columns[14].texts], np.float64)[columns[14].codes],
    }
    network = network_from_ends(table, ids[0], ids[1], attributes)
    if len(columns) > 35 and (negative := sum(text.lower() == "true" for text in columns[35].as_text())):
        table.source.warn(f"{counted(negative, 'row')} record that two molecules do NOT interact, and gave no edge.")
        complete = ~(ids[0].equals("") | ids[1].equals(""))
        positive = ~_rewritten(columns[35], str.lower).equals("true")[complete]
        network = network.subnetwork(np.ones(network.node_count, bool), positive)
    return _named(network, labels)


_BY_HEADER: tuple[tuple[str, set[str], Callable[[Table], Network]], ...] = (
    ("STRING", {"protein1", "protein2", "combinedscore"}, _read_string),
    ("STRING", {"node1", "node2", "combinedscore"}, _read_string),
    ("STRING", {"preferrednamea", "preferrednameb", "score"}, _read_string),
    ("BioGRID", {"biogrididinteractora", "biogrididinteractorb", "experimentalsystem"}, _read_biogrid),
)


def _merged(table: Table, network: Network, directed: bool) -> Network:
    """One edge per pair, with the highest of each score, every distinct text, and the number of ``records``."""
    ends = np.column_stack([network.sources, network.targets]).astype(np.int64)
    pair, _ = factorize((ends if directed else np.sort(ends, axis=1)) @ np.array([network.node_count, 1]))
    counts = np.bincount(pair)
    order, starts = np.argsort(pair, kind="stable"), np.cumsum(counts) - counts
    columns = {}
    for name, values in network.edge_columns.items():
        if values.dtype != object or kind_of(values) != "text":
            numbers = as_numbers(values) if values.dtype == object else values
            columns[name] = np.fmax.reduceat(numbers[order], starts)
        else:
            columns[name] = values[order[starts]]
            for edge in np.flatnonzero(counts > 1):
                texts = values[order[starts[edge] : starts[edge] + counts[edge]]]
                columns[name][edge] = "|".join(dict.fromkeys(filter(None, texts))) or None
    if len(counts) < len(pair):
        table.source.note(f"Merged {counted(len(pair), 'row')} into {counted(len(counts), 'edge')}, one per pair.")
    if "database_id" in network.node_columns:  # STRING's second row is only the mirror image of its first
        columns["records"] = counts
    import pandas as pd

    columns = {name: values for name, values in columns.items() if not pd.isna(values).all()}
    return replace(network, sources=ends[order[starts], 0], targets=ends[order[starts], 1], edge_columns=columns)


def _named(network: Network, labels: dict[str, str]) -> Network:
    """Call nodes by their symbols. They stay apart by id, since two species can share a symbol."""
    shown = [labels.get(key, key) for key in network.names]
    names = distinct_names(shown)
    return replace(
        network,
        names=object_array(names),
        labels=None if names == shown else object_array(shown),
        node_columns={"database_id": network.names},
    )


def _is_mitab_row(row: list[str]) -> bool:
    return len(row) >= _MITAB_COLUMNS and all(":" in text or text == "-" for text in (*row[:2], *row[9:13]))


def _check_complete(table: Table, column: int) -> None:
    """These formats write '-' for a missing value, so an empty cell is a broken row."""
    for row in np.flatnonzero(table.columns[min(column, len(table.columns) - 1)].equals(""))[:1]:
        raise table.source.error("this row has too few cells. The file may be cut short.", table.lines[row])


def _rewritten(cells: Cells, rewrite: Callable[[str], str]) -> Cells:
    codes, texts = factorize(object_array(map(rewrite, cells.texts)))
    return Cells(codes[cells.codes], texts)


def _present(cells: Cells) -> Array:
    return object_array(None if text in ("", "-") else text for text in cells.texts)[cells.codes]


def _first_values(keys: Cells, values: Cells) -> dict[str, str]:
    codes, rows = np.unique(keys.codes, return_index=True)
    pairs = zip(keys.texts[codes], values.texts[values.codes[rows]], strict=True)
    return {key: text for key, text in pairs if text not in ("", "-")}


def _symbol(key: str, aliases: str) -> str:
    for pattern in _SYMBOL_PATTERNS:
        if found := re.search(rf"(?:^|\|){pattern}", aliases):
            return found[1]
    return key.partition(":")[2].strip('"') or key


def _term_name(text: str) -> str:
    """``psi-mi:"MI:0018"(two hybrid)`` gives ``two hybrid``."""
    return text.split("|")[0].partition("(")[2].removesuffix(")") or text


def _publication(text: str) -> str:
    return next((item for item in text.split("|") if item.startswith("pubmed:")), text)


def _confidence(text: str) -> float:
    items = sorted(text.split("|"), key=lambda item: "miscore" not in item)
    scores = (as_number(item.partition(":")[2].partition("(")[0].strip('"')) for item in items)
    return next((score for score in scores if not np.isnan(score)), np.nan)
