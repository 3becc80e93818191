"""What the graph formats share: nodes with ids, edges that refer to them, and limits."""

from __future__ import annotations

import math
from collections.abc import Hashable
from typing import Any

import numpy as np

from ....runtime.errors import counted, quoted
from ....runtime.source import Source
from ...columns import as_number, columns_from_records
from ...network import Network

MAX_DEPTH = 100
# A few bytes can ask for any number of nodes (Pajek) or edges (DOT). This many may be implied, not listed.
MAX_IMPLIED = 1_000_000
# Every record gets a cell in every column, so a file that gives each its own attribute grows as a square.
MAX_EMPTY_CELLS = 100_000_000


class Builder:
    """Collects nodes and edges in any order, and checks them against each other at the end."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.name = ""
        self.directed = False
        self.index: dict[Hashable, int] = {}
        self.labels: list[str] = []
        self.node_records: list[dict[str, Any]] = []
        self.edge_records: list[dict[str, Any]] = []
        self._positions: dict[int, tuple[float, float]] = {}
        self._edges: list[tuple[Hashable, Hashable, bool | None, int | None]] = []

    def add_node(self, key: Hashable, label: Any, values: dict[str, Any], line: int | None = None) -> None:
        """Add a node, which is called by its id if it has no label."""
        if key is None:
            raise self.source.error("a node has no id.", line)
        if key in self.index:
            raise self.source.error(f"two nodes have the id {quoted(key)}.", line)
        self.index[key] = len(self.labels)
        self.labels.append(str(key if label is None or label == "" else label))
        self.node_records.append(values)

    def add_edge(
        self,
        source: Hashable,
        target: Hashable,
        values: dict[str, Any],
        line: int | None = None,
        directed: bool | None = None,
    ) -> None:
        """Add an edge. ``directed`` is for formats in which one edge can differ from the graph."""
        if source is None or target is None:
            raise self.source.error("an edge lacks its source or its target.", line)
        self._edges.append((source, target, directed, line))
        self.edge_records.append(values)

    def place(self, key: Hashable, x: Any, y: Any, line: int | None = None) -> None:
        """Record a node's position, if the file gives one."""
        if x is None or y is None:
            return
        point = as_number(x), as_number(y)
        if not all(map(math.isfinite, point)):
            raise self.source.error(f"node {quoted(key)} is at {quoted(x)}, {quoted(y)}: not two numbers.", line)
        self._positions[self.number(key, line)] = point

    def number(self, key: Hashable, line: int | None = None) -> int:
        if key not in self.index:
            raise self.source.error(f"the node {quoted(key)} is referred to, but never defined.", line)
        return self.index[key]

    def build(self) -> Network:
        ends = [(self.number(source, line), self.number(target, line)) for source, target, _, line in self._edges]
        directions = [self.directed if own is None else own for _, _, own, _ in self._edges]
        directed = any(directions) if directions else self.directed
        if directed and not all(directions):
            undirected = counted(directions.count(False), "undirected edge")
            self.source.warn(f"The file mixes both kinds of edge; its {undirected} now run from first to second end.")
        positions = None
        if self._positions:
            positions = np.full((len(self.labels), 2), np.nan)
            positions[list(self._positions)] = list(self._positions.values())
            self.source.note(f"{counted(len(self._positions), 'node')} came with a position.")
        return Network.from_nodes(
            self.labels,
            *np.array(ends, np.int32).reshape(-1, 2).T,
            directed=directed,
            node_columns=self._columns(self.node_records),
            edge_columns=self._columns(self.edge_records),
            name=self.name,
            positions=positions,
        )

    def _columns(self, records: list[dict[str, Any]]) -> dict[str, Any]:
        names = set().union(*records)
        if len(names) * len(records) - sum(map(len, records)) > MAX_EMPTY_CELLS:
            raise self.source.error(f"its {len(names):,} mostly empty attributes are past the limit. Remove some.")
        return columns_from_records(records)


def too_deep(source: Source, line: int | None) -> Exception:
    return source.error(f"the content is nested more than {MAX_DEPTH} levels deep, which is past the limit.", line)
