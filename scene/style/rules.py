"""Applying jhive's format rules to the appearance of nodes and edges."""

from __future__ import annotations

import operator
from itertools import pairwise
from typing import Any

import numpy as np

from ...networks.columns import as_number, as_numbers, cells_of
from ...networks.values import Columns
from ...runtime.arrays import Array
from ...runtime.errors import OptionError, log, quoted
from ..colours import rgba
from .appearance import Appearance
from .rule_parser import Comparison, Rule, Selector, parse_rules, rule_error

_NUMERIC = {">": operator.gt, ">=": operator.ge, "==": operator.eq, "<=": operator.le, "<": operator.lt}


def apply_rules(rules: str, columns: Columns, nodes: Appearance, edges: Appearance) -> None:
    """Change both appearances as the rules say, whose last line is their file's name. A later rule overrides."""
    (text, _, file_name), network = rules.rpartition("\n"), columns.measures.network
    usual = {"n": nodes.colours[:, :3].copy(), "e": edges.colours[:, :3].copy()}
    follows_edges = np.zeros(network.node_count, bool)
    for rule in parse_rules(text, file_name):
        kind, chosen = _Selection(columns, rule, file_name).chosen()
        items = nodes if kind == "n" else edges
        rows = chosen[items.owners]
        for name, value in rule.modifiers.items():
            if name == "autonode":
                ends = np.concatenate([network.sources[chosen], network.targets[chosen]]) if kind == "e" else chosen
                follows_edges[ends] = value
            elif name == "colour":
                items.colours[rows, :3] = _colour(value, usual[kind][rows])
            else:
                _modify(items, kind, rows, name, value)
    touched = np.zeros(network.node_count, bool)
    shown = edges.owners[edges.shown]
    touched[network.sources[shown]] = touched[network.targets[shown]] = True
    nodes.shown[:] = np.where(follows_edges[nodes.owners], touched[nodes.owners], nodes.shown)


def _modify(items: Appearance, kind: str, chosen: Array, name: str, value: Any) -> None:
    if name == "opacity":
        items.colours[chosen, 3] = round(255 * value / 100)
    elif name == ("radius" if kind == "n" else "width"):
        items.sizes[chosen] = value
    elif name in ("layer", "show", "label"):
        {"layer": items.layers, "show": items.shown, "label": items.named}[name][chosen] = value


def _colour(value: str, usual: Array) -> Array:
    if value in ("brighter", "darker"):
        return np.asarray(0.6 * usual + (0.4 * 255 if value == "brighter" else 0))
    return rgba(value)[:, :3]


class _Selection:
    """What one rule selects."""

    def __init__(self, columns: Columns, rule: Rule, file_name: str) -> None:
        self.columns, self.network, self.rule, self.file_name = columns, columns.measures.network, rule, file_name

    def chosen(self) -> tuple[str, Array]:
        target = self.rule.target
        if isinstance(target, Selector):
            return target.kind, self._matching(target)
        groups = [self._named(name) for name in target]
        if len(groups) == 1:
            return "n", groups[0]
        sources, targets = self.network.sources, self.network.targets
        chosen = np.zeros(len(sources), bool)
        for first, second in pairwise(groups):
            chosen |= first[sources] & second[targets]
            if not self.network.directed:
                chosen |= first[targets] & second[sources]
        return "e", chosen

    def _named(self, name: str | None) -> Array:
        if name is None:
            return np.ones(self.network.node_count, bool)
        named = np.asarray((self.network.node_labels == name) | (self.network.names == name))
        if not named.any():
            log.warning("%s, line %s: there is no node %s.", self.file_name, self.rule.line, quoted(name))
        return named

    def _matching(self, selector: Selector) -> Array:
        chosen = np.ones(self.network.node_count if selector.kind == "n" else self.network.edge_count, bool)
        for condition in selector.conditions:
            chosen &= (
                self._touching(condition) if isinstance(condition, Selector) else self._holds(selector.kind, condition)
            )
        return ~chosen if selector.negated else chosen

    def _touching(self, inner: Selector) -> Array:
        """The edges that have an end among the nodes selected, or the nodes that have an edge among those selected."""
        network, selected = self.network, self._matching(inner)
        ends = [network.sources, network.targets] if inner.kind == "n" else [network.targets, network.sources]
        if inner.end and network.directed:
            ends = [ends[inner.end - 1]]
        if inner.kind == "n":
            return np.logical_or.reduce([selected[end] for end in ends])
        return np.bincount(np.concatenate([end[selected] for end in ends]), minlength=network.node_count) > 0

    def _holds(self, kind: str, comparison: Comparison) -> Array:
        name = comparison.attribute
        try:
            # Here, as in jhive, a name is first of all an attribute's.
            column = self.network.edge_column(name.removeprefix("$")) if kind == "e" else self.columns.named(name).cells
        except OptionError as error:
            raise rule_error(self.file_name, self.rule.line, comparison.column, str(error)) from None
        if comparison.sign in _NUMERIC:
            return np.asarray(_NUMERIC[comparison.sign](as_numbers(column), float(comparison.value)))
        return np.array([_text_holds(cell, comparison.sign, comparison.value) for cell in cells_of(column)], bool)


def _text_holds(cell: Any, sign: str, wanted: str) -> bool:
    """An attribute has several values if it is a list, or text with commas or bars."""

    def same(value: Any) -> bool:
        if isinstance(value, bool):
            return str(value).lower() == wanted.lower()
        return value == (wanted if isinstance(value, str) else as_number(wanted))

    values = [] if cell is None else cell if isinstance(cell, list) else [cell]
    if sign == "=":
        return len(values) == 1 and same(values[0])
    if isinstance(cell, str) and not same(cell):
        values = [value.strip() for value in cell.replace("|", ",").split(",")]
    return any(same(value) == (sign == "~") for value in values)
