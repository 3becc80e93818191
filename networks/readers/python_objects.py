"""Reading the graphs, tables and matrices of other Python libraries."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ...runtime.errors import InputError
from ..columns import columns_from_records, make_column, object_array
from ..network import Network, distinct_names
from .settings import ReadSettings

if TYPE_CHECKING:
    import networkx
    import pandas


def from_object(graph: Any, settings: ReadSettings) -> Network:
    """Convert a graph object, which is left unchanged."""
    if isinstance(graph, Network):
        return graph
    if _is_instance(graph, "networkx", "Graph"):
        return from_networkx(graph)
    if _is_instance(graph, "igraph", "Graph"):
        return from_igraph(graph)
    if _is_instance(graph, "pandas", "DataFrame"):
        return from_edge_frame(graph, settings)
    if _is_instance(graph, "scipy.sparse", "sparray") or _is_instance(graph, "scipy.sparse", "spmatrix"):
        return from_matrix(graph, range(graph.shape[0]), settings.directed)
    raise InputError(
        f"Cannot read a {type(graph).__name__} as a network. Give a file, a catalogue name, a networkx or igraph "
        "graph, a pandas table of edges, or a SciPy sparse matrix."
    )


def from_networkx(graph: networkx.Graph) -> Network:
    """Convert any kind of networkx graph, with its attributes."""
    index = {node: number for number, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    return Network.from_nodes(
        list(index),
        np.array([index[source] for source, _, _ in edges]),
        np.array([index[target] for _, target, _ in edges]),
        directed=graph.is_directed(),
        node_columns=columns_from_records([data for _, data in graph.nodes(data=True)]),
        edge_columns=columns_from_records([data for _, _, data in edges]),
        name=str(graph.name),
    )


def from_igraph(graph: Any) -> Network:
    """Convert an igraph graph. Its nodes are its vertices' ``name``s, or else their indices."""
    node_columns = {name: make_column(graph.vs[name]) for name in graph.vs.attributes() if name != "name"}
    names = graph.vs["name"] if "name" in graph.vs.attributes() else [None]
    if None in names or len(set(names)) < len(names):
        if any(names):
            node_columns["name"] = make_column(names)
        names = range(graph.vcount())
    return Network.from_nodes(
        names,
        *np.array(graph.get_edgelist(), np.int32).reshape(-1, 2).T,
        directed=graph.is_directed(),
        node_columns=node_columns,
        edge_columns={name: make_column(graph.es[name]) for name in graph.es.attributes()},
        name=str(graph["name"]) if "name" in graph.attributes() else "",
    )


def from_edge_frame(frame: pandas.DataFrame, settings: ReadSettings) -> Network:
    """Convert a pandas table with one edge per row. The other columns become edge attributes."""
    import pandas

    from .tables.frames import frame_ends

    if frame.shape[1] < 2:
        raise InputError("A table of edges needs two columns: a source and a target.")
    if len(frame) > 2 and not isinstance(frame.index, pandas.RangeIndex) and frame.index.equals(frame.columns):
        return from_matrix(frame.fillna(0).to_numpy(np.float64), frame.index.tolist(), settings.directed)
    headings = distinct_names(list(map(str, frame.columns)))
    source, target = frame_ends(frame, headings, settings)
    numbers, nodes = pandas.factorize(frame.iloc[:, [source, target]].astype(object).to_numpy().ravel())
    for place in np.flatnonzero(numbers < 0)[:1]:
        raise InputError(f"Row {frame.index[place // 2]!r} of the table lacks an end. Drop such rows with dropna().")
    columns = {}
    for number, heading in enumerate(headings):
        if number not in (source, target):
            series = frame.iloc[:, number]
            is_plain = isinstance(series.dtype, np.dtype) and series.dtype.kind in "bif"
            cells = series.to_numpy() if is_plain else make_column(series.astype(object).where(series.notna(), None))
            columns[heading] = cells
    ends = headings[source], headings[target]
    return Network.from_nodes(nodes.tolist(), numbers[0::2], numbers[1::2], edge_columns=columns, end_headings=ends)


def from_matrix(matrix: Any, nodes: Sequence[Hashable], directed: bool | None = None) -> Network:
    """Convert a square matrix, dense or sparse, whose values become the column ``weight``.

    Unless ``directed`` says otherwise, a symmetric or triangular matrix is undirected, and any other runs from
    row to column. A rectangular one has two guilds, with its columns numbered after its rows.
    """
    from scipy import sparse

    matrix = sparse.csr_array(matrix, dtype=np.float64, copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    height, width = matrix.shape
    if height != width:
        cells = matrix.tocoo()
        guilds = {"guild": object_array("B" * height + "A" * width)}
        ends = (height + cells.col, cells.row)
        return Network.from_nodes(
            range(height + width), *ends, node_columns=guilds, edge_columns={"weight": cells.data}
        )
    symmetric = not matrix.nnz or abs(matrix - matrix.T).max() <= 1e-9 * abs(matrix).max()
    if directed is None:
        directed = not symmetric and bool(sparse.triu(matrix, 1).nnz and sparse.tril(matrix, -1).nnz)
    cells = sparse.triu(matrix, format="coo") if symmetric and not directed else matrix.tocoo()
    return Network.from_nodes(nodes, cells.row, cells.col, directed=directed, edge_columns={"weight": cells.data})


def from_two_guilds(matrix: Any, columns: Sequence[str] = (), rows: Sequence[str] = ()) -> Network:
    """Convert a matrix whose columns are the guild A and whose rows are B. Without names, they are A1, A2, ..."""
    from scipy import sparse

    cells = sparse.csr_array(matrix.T).tocoo()
    cells.eliminate_zeros()
    height, width = matrix.shape
    return Network.from_nodes(
        [*(columns or (f"A{n + 1}" for n in range(width))), *(rows or (f"B{n + 1}" for n in range(height)))],
        cells.row,
        width + cells.col,
        node_columns={"guild": object_array("A" * width + "B" * height)},
        edge_columns={"weight": cells.data},
    )


def _is_instance(thing: Any, module: str, class_name: str) -> bool:
    # A library that was never imported made no object, so there is no need to pay for importing it.
    return module in sys.modules and isinstance(thing, getattr(sys.modules[module], class_name))
