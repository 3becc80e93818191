"""The types that the public functions take."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from cytolayout.layouts import Layout
from cytolayout.networks import Network
from cytolayout.runtime.files import PathLike

if TYPE_CHECKING:
    import igraph
    import networkx
    import pandas
    from scipy import sparse

NetworkLike: TypeAlias = (
    "Network | Layout | PathLike | networkx.Graph | igraph.Graph | pandas.DataFrame | sparse.sparray | sparse.spmatrix"
)
Positions: TypeAlias = Mapping[Hashable, Sequence[float]]
GeneSetsLike: TypeAlias = PathLike | Mapping[str, Iterable[str]]  # a GMT file, or each set's genes
Names: TypeAlias = str | Sequence[str]  # a list, or one text with commas


def as_list(items: object) -> list[Any]:
    """Where a list is taken, so is a single item."""
    return list(items) if isinstance(items, list | tuple) else [items]
