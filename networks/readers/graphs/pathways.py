"""What the two formats of drawn pathways share: a line may end on a group, which stands for its members."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from itertools import product
from typing import Any

from ....runtime.errors import counted
from ....runtime.source import Source
from ...network import Network
from .builder import MAX_IMPLIED, Builder


class PathwayBuilder(Builder):
    """``members`` gives what each group stands for, which may be other groups."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.directed = True
        self.members: dict[str | None, list[str | None]] = defaultdict(list)
        self._steps = self._loose = self._spread = 0

    def connect(self, starts: Iterable[str | None], ends: Iterable[str | None], values: dict[str, Any]) -> None:
        """Add an edge from every node that ``starts`` stand for to every one that ``ends`` do."""
        sources, targets = self._nodes(starts), self._nodes(ends)
        count = len(sources) * len(targets)
        self._loose += count == 0
        self._spread += count > 1
        self.imply(max(count - 1, 0))
        for source, target in product(sources, targets):
            self.add_edge(source, target, dict(values))

    def build(self) -> Network:
        if self._spread:
            self.source.warn(f"{counted(self._spread, 'link')} to a group of nodes became one edge for each member.")
        if self._loose:
            self.source.warn(f"{counted(self._loose, 'link')} without a node at both ends gave no edge.")
        return super().build()

    def _nodes(self, keys: Iterable[str | None]) -> list[str | None]:
        found = list(dict.fromkeys(keys))
        seen = set(found)
        for key in found:  # grows as groups are opened
            members = dict.fromkeys(self.members.get(key, ()))
            self.imply(len(members))
            found += [member for member in members if member not in seen]
            seen.update(members)
        return [key for key in found if key in self.index]

    def imply(self, count: int) -> None:
        """Count edges that the file implies, and does not list, toward the limit."""
        self._steps += count
        if self._steps > MAX_IMPLIED:
            raise self.source.error(f"its groups imply over {MAX_IMPLIED:,} edges, which is past the limit.")
