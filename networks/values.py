"""What a user's words stand for among a network's nodes or edges: a column, a measure, a formula or a condition."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..runtime.arrays import Array
from ..runtime.errors import OptionError, quoted
from .algorithms.measures import CATEGORICAL, MEASURES, Measures
from .columns import as_numbers, kind_of
from .expressions import evaluate

Owner = Literal["node", "edge"]

_GROUP_NUMBERS = (*CATEGORICAL, "supermodule")


@dataclass(frozen=True, eq=False)
class Values:
    """One cell for each node or edge. ``key`` finds them again: a measure, ``$`` and a column, or an expression."""

    key: str
    cells: Array
    kind: Literal["numbers", "categories", "condition"]

    @property
    def numbers(self) -> Array:
        """For a condition: 1, 0, or NaN where a missing value leaves it open."""
        return as_numbers(self.cells)


class Columns:
    """The values that can be named for the nodes, or for the edges. The user's column comes before a measure."""

    def __init__(self, measures: Measures, owner: Owner, computed: Mapping[str, Array] | None = None) -> None:
        network = measures.network
        self.measures, self.owner, self.computed = measures, owner, computed or {}
        self.own = network.node_columns if owner == "node" else network.edge_columns
        self.count = network.node_count if owner == "node" else network.edge_count

    def has(self, name: str) -> bool:
        return name in self.own or name in self.computed

    def __getitem__(self, text: str) -> Values:
        text = text.strip()
        if not self.has(text) and (call := re.fullmatch(r"(category|measure)\((.+)\)", text)):
            if call[1] == "category":
                return replace(self[call[2]], kind="categories")
            return _described(self.measures.resolve(call[2]), self.measures[call[2]])
        if (
            self.has(text.removeprefix("$"))
            or self.has(text)
            or not re.search(r"[<>=≤≥≠()*/+!`]|\s(in|and|or)\s|^not\s|^-", text)
        ):
            return self.named(text)
        names = [*self.own, *self.computed, *(MEASURES if self.owner == "node" else ())]
        value = evaluate(text, lambda name: self.named(name).cells, names)
        cells = np.broadcast_to(value.cells, self.count)
        return Values(text, as_numbers(cells), "condition") if value.is_truth else _described(text, cells)

    def named(self, name: str) -> Values:
        bare = name if name in self.own else name.removeprefix("$")
        in_other_case = [column for column in self.own if column.casefold() == bare.casefold()]
        if bare not in self.own and bare in self.computed:
            return _described(bare, self.computed[bare])
        if bare in self.own or (len(in_other_case) == 1 and bare not in MEASURES):
            column = bare if bare in self.own else in_other_case[0]
            return _described(f"${column}", self.own[column])
        if self.owner == "edge":
            return _described(name, self.measures.network.edge_column(name))
        return _described(self.measures.resolve(name), self.measures[name])

    def holds(self, condition: str) -> Array:
        """1 where a condition is true, 0 where it is false, and NaN where it is open."""
        values = self[condition]
        if values.kind != "condition":
            raise OptionError(f'The condition {quoted(condition)} compares nothing. Write it like "score >= 0.4".')
        return values.numbers


def _described(key: str, cells: Array) -> Values:
    if kind_of(cells) == "boolean":
        return Values(key, cells, "condition")
    is_amount = kind_of(cells) in ("integer", "number") and key not in _GROUP_NUMBERS
    return Values(key, cells, "numbers" if is_amount else "categories")


def may_label_groups(cells: Array) -> bool:
    """Whether numbers could be the labels of clusters: they are whole, and many repeat."""
    numbers = as_numbers(cells)
    known = numbers[np.isfinite(numbers)]
    return bool((known % 1 == 0).all()) and len(np.unique(known)) <= 0.7 * len(known)
