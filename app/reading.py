"""Turning whatever a user names into a Network or a Layout."""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from cytolayout.datasets import CATALOGUE
from cytolayout.layouts import Layout
from cytolayout.networks import InputError, Network
from cytolayout.networks.errors import counted, did_you_mean, log
from cytolayout.networks.files import PathLike
from cytolayout.networks.interop import from_object
from cytolayout.networks.source import Source


def read(
    network: Any,
    *,
    directed: bool | None = None,
    largest_component: bool = False,
    header: bool | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    encoding: str | None = None,
) -> Network:
    """Read a network from a file, the catalogue or a graph object.

    Parameters
    ----------
    network
        A path, a name from ``cytolayout datasets``, a networkx graph, or a Network.
    directed
        Overrides what the input says. An edge list is undirected by default.
    largest_component
        Keep only the largest connected component.
    header, source, target, encoding
        For a table where the guess is wrong: whether the first row is a header, the columns of the two ends (by
        heading, or by number from 1), and the text encoding.

    Examples
    --------
    >>> read("human-ppi-core")
    <Network 'human-ppi-core': 1,195 nodes, 1,594 edges>
    """
    if isinstance(network, str | os.PathLike):
        from cytolayout.networks.readers import ReadSettings, read_network

        result = read_network(Source.open(_locate(network), encoding), ReadSettings(header, source, target))
    else:
        result = from_object(network)
    if directed is not None and directed != result.directed:
        result = replace(result, directed=directed)
    return _largest_component(result) if largest_component else result


def read_positions(path: PathLike, network: Network) -> Layout:
    """Place a network's nodes as a file from any tool says."""
    from cytolayout.layouts.tables import read_layout_table

    return read_layout_table(Source.open(path), network)


def _locate(name: PathLike) -> PathLike:
    """A file comes before a catalogue entry of the same name."""
    text = os.fspath(name)
    if text in CATALOGUE and not Path(text).is_file():
        return CATALOGUE[text].path()
    if text != "-" and not os.path.exists(Path(text).expanduser()):  # noqa: PTH110 (it never raises)
        hint = did_you_mean(text, CATALOGUE) or " 'cytolayout datasets' lists the names."
        raise InputError(f"There is no file {text}, and no data set of that name.{hint}")
    return name


def _largest_component(network: Network) -> Network:
    kept = network.largest_component()
    if kept.node_count == network.node_count:
        return kept
    note = (
        f"Kept the largest component; left out {counted(network.node_count - kept.node_count, 'node')} "
        f"and {counted(network.edge_count - kept.edge_count, 'edge')}."
    )
    log.info("%s", note)
    return kept.noting(note)
