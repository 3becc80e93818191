"""Turning whatever a user names into a Network or a Layout."""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from cytolayout.datasets import CATALOGUE, Dataset
from cytolayout.layouts import Layout
from cytolayout.networks import Network
from cytolayout.networks.readers.python_objects import from_object
from cytolayout.networks.readers.settings import FORMATS, ReadSettings
from cytolayout.networks.selection import Selection, selected
from cytolayout.networks.weights import guess_weight_column, with_min_score
from cytolayout.runtime.errors import InputError, counted, did_you_mean, log
from cytolayout.runtime.files import PathLike
from cytolayout.runtime.options import Option, make_options
from cytolayout.runtime.source import Source

from .types import Names, NetworkLike

FORMAT = Option("format", str, None, "The file's format, if the guess is wrong.", choices=FORMATS, metavar="NAME")
MIN_SCORE = Option("min_score", float, None, "Keep only the edges that score at least this.")
_KINDS = {"network": "a network", "ontology": "an ontology", "annotations": "a set of annotations"}


def read(
    network: NetworkLike,
    *,
    directed: bool | None = None,
    largest_component: bool = False,
    nodes: PathLike | None = None,
    min_score: float | None = None,
    only: Names | PathLike | None = None,
    around: Names | PathLike | None = None,
    hops: int | None = None,
    keep_nodes: str | None = None,
    keep_edges: str | None = None,
    weight_column: str | None = None,
    format: str | None = None,
    header: bool | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    sheet: str | None = None,
    pick: str | None = None,
    encoding: str | None = None,
) -> Network:
    """Read a network from a file, the catalogue or a Python object, which is left unchanged.

    Parameters
    ----------
    network
        A path (``-`` is standard input), a name from ``cytolayout datasets``, a networkx or igraph graph, a pandas
        table of edges, a SciPy sparse matrix, or a Network.
    directed
        Overrides what the input says. An edge list is undirected by default.
    largest_component
        Keep only the largest connected component.
    nodes
        A table of node attributes to join.
    min_score, weight_column
        Keep the edges with at least this value in that column, which is guessed if not given.
    only, around, hops
        Keep these nodes, or these and all within ``hops`` steps of them: a list, or a file with one on each line.
    keep_nodes, keep_edges
        Keep those for which a condition holds, such as ``"abs(score) >= 0.2"``.
    pick
        Which network of a Cytoscape session, or which file of a zip archive: its name, or its number from 1.
    format, header, source, target, sheet, encoding
        For a file where a guess is wrong: see ``docs/formats.md``.

    Examples
    --------
    >>> read("human-ppi-core")
    <Network 'human-ppi-core': 1,195 nodes, 1,594 edges>
    """
    settings = ReadSettings(
        FORMAT.checked(format, "read"), directed, header, source, target, sheet, None if pick is None else str(pick)
    )
    part = {"only": only, "around": around, "hops": hops, "keep_nodes": keep_nodes, "keep_edges": keep_edges}
    selection = make_options(Selection, part, "read")
    found = _open(network, settings, encoding)
    result = found.network if isinstance(found, Layout) else found
    if weight_column is not None:
        result.edge_column(weight_column)
    weight_column = weight_column or result.weight_column or guess_weight_column(result)
    directed = result.directed if directed is None else directed
    if (directed, weight_column) != (result.directed, result.weight_column):
        result = replace(result, directed=directed, weight_column=weight_column)
    if nodes is not None:
        from cytolayout.networks.readers import read_table
        from cytolayout.networks.readers.tables.node_table import join_node_table

        result = join_node_table(result, read_table(Source.open(nodes, encoding)))
    if min_score is not None:
        result = with_min_score(result, MIN_SCORE.checked(min_score, "read"))
    result = selected(result, selection)
    return _largest_component(result) if largest_component else result


def load(positions: PathLike | Network | Layout, network: NetworkLike | None = None) -> Layout:
    """Read a finished layout: one saved as ``.json``, or the positions in a file from any tool.

    Parameters
    ----------
    positions
        A saved layout, a network file that holds positions, or a table of node, x and y.
    network
        The network that the positions are for, if the file does not hold it. Nodes are matched by name.
    """
    from cytolayout.layouts.io.tables import placed_by_name, read_layout_table
    from cytolayout.networks.readers import read_table
    from cytolayout.networks.readers.detect import find_format

    if network is None:
        return _as_drawn(_open(positions, ReadSettings()))
    if isinstance(positions, Network | Layout):
        raise InputError("Positions for another network must come from a file.")
    source = Source.open(positions)
    if find_format(source) is None:
        return read_layout_table(read_table(source), read(network))
    drawn = _as_drawn(_from_source(source, ReadSettings()))
    return placed_by_name(read(network), drawn.network.names, drawn.xy, source)


def open_input(name: PathLike, **reading: Any) -> Network | Layout:
    """Read a command's NETWORK. A saved layout stays whole, unless the reading options change its nodes or edges."""
    if reading.keys() - {"nodes"}:
        return read(name, **reading)
    found = _open(name, ReadSettings())
    if not isinstance(found, Layout):
        return read(found, **reading)
    return replace(found, network=read(found, **reading)) if reading else found


def locate(name: PathLike, kind: str) -> tuple[PathLike, Dataset | None]:
    """The file that a name stands for. A file comes before a catalogue entry of the same name."""
    text = os.fspath(name)
    entries = {dataset.name: dataset for dataset in CATALOGUE.values() if dataset.kind == kind}
    key = text.lower().replace("_", "-")
    dataset = entries.get(key)
    if dataset and not Path(text).is_file():
        return dataset.path(), dataset
    if text != "-" and not os.path.exists(os.path.expanduser(text)):
        if other := CATALOGUE.get(key):
            raise InputError(f"{text} is {_KINDS[other.kind]}, but {_KINDS[kind]} is needed here.")
        hint = did_you_mean(text, entries) or " 'cytolayout datasets' lists the names."
        raise InputError(f"There is no file {text}, and no data set of that name.{hint}")
    return name, None


def _open(thing: NetworkLike, settings: ReadSettings, encoding: str | None = None) -> Network | Layout:
    if isinstance(thing, Layout):
        return thing
    if not isinstance(thing, str | os.PathLike):
        return from_object(thing, settings)
    path, dataset = locate(thing, "network")
    found = _from_source(Source.open(path, encoding), settings)
    if dataset and isinstance(found, Network):
        return replace(found, name=dataset.name, directed=dataset.directed or found.directed)
    return found


def _from_source(source: Source, settings: ReadSettings) -> Network | Layout:
    from cytolayout.layouts.io.json_layout import read_stored_layout
    from cytolayout.networks.readers import read_network
    from cytolayout.networks.readers.detect import is_text
    from cytolayout.networks.readers.network_file import chosen_file

    source, settings = chosen_file(source, settings)
    stored = read_stored_layout(source) if is_text(source) else None
    return read_network(source, settings) if stored is None else stored


def _as_drawn(found: Network | Layout) -> Layout:
    if isinstance(found, Layout):
        return found
    if found.positions is None:
        raise InputError(f"{found.name or 'The network'} holds no positions. Lay it out, or export it with its view.")
    layout = Layout.from_positions(found, found.positions, settings={"positions": found.name})
    for omission in layout.omissions:
        log.warning("%s", omission)
    return layout


def _largest_component(network: Network) -> Network:
    kept = network.largest_component()
    if kept.node_count == network.node_count:
        return kept
    note = (
        f"Kept the largest component; left out {counted(network.node_count - kept.node_count, 'node')} "
        f"and {counted(network.edge_count - kept.edge_count, 'edge')}."
    )
    log.info("%s", f"{network.name}: {note}" if network.name else note)
    return kept.noting(note)
