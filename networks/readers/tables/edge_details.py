"""What holds for edges from any table: ids as R and pandas save them, and a column that gives the direction."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from ....runtime.errors import counted, quoted
from ....runtime.source import Source
from ...columns import cells_of, object_array
from ...factorize import factorize
from ...network import Network
from .column_kinds import WHOLE_NUMBER
from .table import simplified

_NUMBER = re.compile(r"(\d+)(?:[.,](\d+))?", re.ASCII)
_NOT_AS_WHOLE = re.compile(r"(?m)^(?:\d+[.,]0+|\de\+0\d)$", re.ASCII)
_AS_POWER = re.compile(r"\de\+0\d", re.ASCII)
_MISSING_IDS = ("NA", "NaN", "nan", "#N/A")
_TRUTH = {
    **dict.fromkeys(("true", "t", "yes", "y", "1", "1.0"), True),
    **dict.fromkeys(("false", "f", "no", "n", "0", "0.0"), False),
}
_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}
_ARROWS = {"->": True, "-->": True, "-|": True, "--|": True, "-": False, "--": False}
_UNDER_HEADING = {"directed": _TRUTH, "isdirected": _TRUTH, "direction": _ARROWS}


def with_clean_ids(network: Network, source: Source) -> Network:
    """Undo what R and pandas do to a column of ids."""
    lines = "\n".join(["", *network.names.tolist(), ""])
    if any(mark in lines and f"{mark}0" in lines for mark in ".,+") and _NOT_AS_WHOLE.search(lines):
        return _with_whole_ids(_without_missing_ids(network, source, lines), source)
    return _without_missing_ids(network, source, lines)


def _without_missing_ids(network: Network, source: Source, lines: str) -> Network:
    """Among numbers, NA is a missing id. Among symbols it may be a gene, as it is in influenza."""
    missing = [text for text in _MISSING_IDS if f"\n{text}\n" in lines]
    if not missing:
        return network
    is_missing = np.isin(network.names, missing)
    edges = counted(int((is_missing[network.sources] | is_missing[network.targets]).sum()), "edge")
    if is_missing.all() or not all(map(WHOLE_NUMBER.fullmatch, network.names[~is_missing])):
        source.warn(
            f"{quoted(missing[0])} is read as a node, with {edges}. If it marks a missing name, empty those cells."
        )
        return network
    source.warn(f"Took {quoted(missing[0])} for a missing id, and left out its {edges}.")
    return network.subnetwork(~is_missing)


def _with_whole_ids(network: Network, source: Source) -> Network:
    """pandas saves the id 2885 as ``2885.0`` once a cell of its column is empty, and R saves 100000 as ``1e+05``."""
    numbers = [_NUMBER.fullmatch(f"{float(name):.0f}" if _AS_POWER.fullmatch(name) else name) for name in network.names]
    if any(found and (found[2] or "").strip("0") for found in numbers):
        return network  # beside 1.1, 1.0 is a name
    is_number, known = np.array([found is not None for found in numbers]), set(network.names)
    in_column_of_ids = np.zeros(network.node_count, bool)
    for ends in (network.sources, network.targets):
        in_column_of_ids[ends] |= is_number[ends].all()
    in_column_of_ids |= is_number.all()
    whole = object_array(
        found[1] if found and (is_id or found[1] in known) else name
        for name, found, is_id in zip(network.names, numbers, in_column_of_ids, strict=True)
    )
    changed = np.flatnonzero(whole != network.names)
    if not len(changed):
        return network
    source.warn(
        f"Read {counted(len(changed), 'name')} as whole numbers, such as {quoted(network.names[changed[0]])} "
        f"as {quoted(whole[changed[0]])}."
    )
    codes, names = factorize(whole)
    return replace(network, names=names, sources=codes[network.sources], targets=codes[network.targets])


def with_stated_direction(network: Network, source: Source) -> Network:
    """Gephi writes ``Directed`` in a column ``Type``, and OmniPath 1 in ``is_directed``."""
    for name, column in network.edge_columns.items():
        meanings = _DIRECTIONS | _UNDER_HEADING.get(simplified(name), {})
        if not any(str(cell).lower() in meanings for cell in column[:100]):
            continue
        import pandas as pd

        codes, values = pd.factorize(column)
        said = [meanings.get(str(value).lower()) for value in cells_of(values)]
        if None not in said and any(said):
            source.note(f"The column {quoted(name)} says that the edges are directed.")
            if undirected := int((~np.array([*said, False])[codes]).sum()):
                source.warn(
                    f"By the column {quoted(name)}, the file mixes both kinds of edge; its "
                    f"{counted(undirected, 'undirected edge')} now run from first to second end."
                )
            return replace(network, directed=True)
    return network
