"""Which two columns of a table hold the ends of its edges. Each pair gets points for its headings and its content."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from ....runtime.arrays import Array
from .column_kinds import Column, counts_rows, describe_columns
from .heading_words import are_twins, heads_identifiers, heads_nodes, heads_statistics, named_pairs
from .table import Table

Pair = tuple[int, int]

MOST_ROWS = 20_000  # evenly spread over the table
MOST_COLUMNS = 24  # the first ones, beside those whose headings name an end
CLEAR_LEAD = 1.25  # more than standing first is worth


@dataclass(frozen=True)
class Reading:
    ends: Pair
    points: float


class Readings:
    """The ways to read a table as edges. The table is below its header, and has at least two columns."""

    def __init__(self, table: Table) -> None:
        headings = table.header or [""] * len(table.columns)
        self._headings = headings
        self.has_header = table.header is not None
        self.named = list(dict.fromkeys(named_pairs(headings)))
        self.named.sort(key=lambda pair: pair[0] > pair[1] or not self._are_twins(pair))
        numbers = sorted({*range(min(len(headings), MOST_COLUMNS)), *(end for pair in self.named for end in pair)})
        rows = slice(None, None, len(table) // MOST_ROWS + 1)
        described = describe_columns([table.columns[n].take(rows) for n in numbers], [headings[n] for n in numbers])
        self.columns = dict(zip(numbers, described, strict=True))
        # R and pandas save their row names under an empty heading.
        has_row_names = self.has_header and not headings[0] and len(headings) > 2 and self.columns[0].is_key
        self.first_is_index = has_row_names or (len(table) > 5 and counts_rows(table.columns[0].take(slice(1000))))

    @cached_property
    def ranked(self) -> list[Reading]:
        """The best first. Only pairs that the headings name, or whose columns can both hold names, are readings."""
        pairs = {frozenset(pair): pair for pair in combinations(self.possible_ends, 2)}
        if not pairs and {self.columns[0].kind, self.columns[1].kind} == {"names", "types"}:
            pairs = {frozenset((0, 1)): (0, 1)}
        pairs |= {frozenset(pair): pair for pair in reversed(self.named)}
        return sorted((Reading(pair, self._points(pair)) for pair in pairs.values()), key=lambda r: -r.points)

    @cached_property
    def possible_ends(self) -> list[int]:
        return [number for number, column in self.columns.items() if column.can_be_an_end]

    def candidates(self, including: int | None = None) -> list[Pair]:
        """The reading that clearly fits, or else all that fit about as well as the best."""
        for first, second in self.named[:1] if including is None else ():
            if first < second and {first, second} <= set(self.possible_ends):
                return [(first, second)]
        ranked = [reading for reading in self.ranked if including is None or including in reading.ends]
        close = [reading.ends for reading in ranked if reading.points > ranked[0].points - CLEAR_LEAD]
        if named := [pair for pair in self.named if pair in close]:
            return named[:1]
        earliest = min(close, default=(0, 1))
        return [earliest, *(pair for pair in close if not self._same_edges(earliest, pair))] if close else []

    def shared(self, pair: Pair) -> int:
        """How many names stand in both columns. A row with one name twice is no evidence: it may give an alias."""
        first, second = (self.columns[end].codes for end in pair)
        common = np.intersect1d(first[first != second], second[first != second])
        return int((common >= 0).sum())

    def likeness(self, pair: Pair) -> float:
        """From 0 to 1: how far the two columns' names are written alike."""
        first, second = (self.columns[end].shapes for end in pair)
        return sum(min(share, second.get(shape, 0)) for shape, share in first.items())

    def describes_nodes(self, pair: Pair) -> bool:
        """Whether each row is one thing and its attributes, so that this pair would only link it to one of those."""
        key, other = (self.columns[end] for end in pair)
        if pair in self.named or self._are_twins(pair) or len(key.codes) < 3:
            return False
        measured = [column for column in self.columns.values() if column.kind == "measurements"]
        repeats_the_name = (key.codes == other.codes).mean() > 0.1 and key.kind == "names"
        if len(measured) > 2 and len(other.distinct) == 1 and len(key.distinct) > 0.8 * len(key.codes):
            return True  # a constant, such as the kind of id, and then samples
        if not key.is_key or (self.shared(pair) > 0.02 * len(key.codes) and key.kind == other.kind):
            return False
        if not self.has_header:
            return repeats_the_name and bool(measured)
        if pair[0] == 0 and not key.heading and (key.kind == "names" or self.first_is_index):  # R's row names
            return True
        if [heading.lower() for heading in self._headings[:2]] == ["id", "label"] and pair[0] < 2:  # Gephi's
            return True
        # An id beside a symbol or a label: each row would be two nodes that meet no other.
        if other.is_key and heads_identifiers(key.heading) + heads_identifiers(other.heading) > (len(self.columns) < 3):
            return True
        has_figures = len(measured) > 1 or any(heads_statistics(column.heading) for column in measured)
        return repeats_the_name or (self.likeness(pair) < 0.8 and (has_figures or len(self.columns) > 5))

    def _are_twins(self, pair: Pair) -> bool:
        return are_twins(self._headings[pair[0]], self._headings[pair[1]], self._headings)

    def _points(self, pair: Pair) -> float:
        first, second = (self.columns[end] for end in pair)
        points = self._for_headings(pair) + sum(map(self._against, pair))
        both = (first.codes >= 0) & (second.codes >= 0) & (first.codes != second.codes)
        # Attributes repeat: a pair of them, such as two species or chromosomes, gives few distinct edges.
        points -= 4 * (1 - _distinct_pairs(first.codes[both], second.codes[both]) / max(len(both), 1))
        stands_first = sorted(pair) == [n for n in self.possible_ends if n or not self.first_is_index][:2]
        shared, sizes = self.shared(pair), (len(first.distinct), len(second.distinct))
        if first.kind == second.kind == "ids":
            # Small numbers meet by chance, so custom counts for more: two ids and then a whole weight.
            by_custom = 3.5 * (stands_first or sorted(pair) == [0, 1])
            return points + (1 + 4 * shared / (sum(sizes) - shared) if shared else 0) + by_custom
        if second.kind == "ids" and not stands_first:
            points -= 1  # after the first two columns, whole numbers are mostly counts
        if shared and first.kind == second.kind == "names":
            points += 3 + 2 * shared / min(sizes)
        return points + 2 * self.likeness(pair) * (first.kind == second.kind) + stands_first

    def _for_headings(self, pair: Pair) -> float:
        first, second = (self.columns[end].heading for end in pair)
        if pair in self.named:
            return 12 if pair[0] < pair[1] else 5  # a 'source' after the 'target' is often a database
        return 3 * self._are_twins(pair) + 0.75 * (heads_nodes(first) + heads_nodes(second))

    def _against(self, end: int) -> float:
        column = self.columns[end]
        if not column.can_be_an_end:
            return -8
        if end == 0 and self.first_is_index:
            return -6
        if column.kind == "ids":
            return -4 if end > 0 and len(column.distinct) <= 2 and column.filled > 5 else -1
        is_category = end > 0 and len(column.distinct) <= min(10, column.filled / 2)
        return -1.0 * is_category - 1.5 * (column.kind == "remarks") - 2 * column.shapes.get("sentence", 0)

    def _same_edges(self, pair: Pair, other: Pair) -> bool:
        """Whether two readings differ only in what they call the nodes, as by id or by symbol."""
        changed = [(self.columns[a], self.columns[b]) for a, b in zip(pair, other, strict=True) if a != b]
        if pair[0] == other[1] or pair[1] == other[0]:
            return False
        return all(_are_aliases(a, b) and (len(changed) > 1 or not a.is_key) for a, b in changed)


def _are_aliases(first: Column, second: Column) -> bool:
    both = (first.codes >= 0) & (second.codes >= 0)
    codes = first.codes[both], second.codes[both]
    return bool(both.any()) and _distinct_pairs(*codes) <= 1.05 * min(len(np.unique(own)) for own in codes)


def _distinct_pairs(first: Array, second: Array) -> int:
    return len(np.unique(first * (second.max(initial=0) + 1) + second))
