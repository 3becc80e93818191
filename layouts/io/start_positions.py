"""An earlier drawing's positions, from any file that holds some, for the nodes that a network has now."""

from __future__ import annotations

import numpy as np

from ...networks import Network
from ...networks.readers import read_network, read_table
from ...networks.readers.detect import find_format, is_text
from ...networks.readers.settings import ReadSettings
from ...runtime.arrays import Array
from ...runtime.errors import InputError, examples, silenced
from ...runtime.files import PathLike
from ...runtime.source import Source
from .json_layout import read_stored_layout
from .tables import read_positions


def matched_positions(path: PathLike, network: Network) -> Array:
    """One row per node, matched by name; NaN for a node that the file lacks."""
    source = Source.open(path)
    if find_format(source) is None:
        names, xy = read_positions(read_table(source))
    else:
        with silenced():
            stored = read_stored_layout(source) if is_text(source) else None
            earlier = read_network(source, ReadSettings()) if stored is None else stored.network
        if earlier.positions is None:
            raise source.error("it holds no positions.")
        names, xy = earlier.names, earlier.positions
    row_of_name = dict(zip(names.tolist(), range(len(names)), strict=True))
    rows = np.array([row_of_name.get(name, -1) for name in network.names], int)
    found = np.vstack([xy, np.full((1, 2), np.nan)])[rows]
    if not np.isfinite(found).all(axis=1).any():
        raise InputError(f"{source.name} places none of the network's nodes. Its names are {examples(names)}.")
    return found
