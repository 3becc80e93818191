"""Assigning nodes to axes, and putting the axes in an order that few edges must cross."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import combinations, pairwise, permutations

import numpy as np

from ...networks import Network
from ...networks.algorithms.measures import CATEGORICAL, MEASURES, Measures
from ...networks.columns import as_number, as_numbers
from ...networks.expressions import evaluate
from ...runtime.arrays import Array
from ...runtime.errors import OptionError, counted, examples, log, quoted
from ...runtime.spelling import Advice, Mention
from ...scene.style.categories import categories, is_numeric
from ..layout import Omission
from .options import MAX_AXES, HiveOptions

NO_AXIS = -1
_SEVERAL_AXES = -2
_USUAL_AXES = 3
_AXES_FOR_MANY_CATEGORIES = 6
_MOST_CATEGORIES = 12
_TRY_ALL_ORDERS_UP_TO = 7


@dataclass(frozen=True, eq=False)
class Assignment:
    """Each node's axis, or a negative number. ``measure`` is what chose it."""

    measure: str
    axes: Array
    titles: list[str]
    remedy: str = Advice("Choose another {}.", Mention("axis_by"))

    @property
    def empty_titles(self) -> list[str]:
        return [title for axis, title in enumerate(self.titles) if not (self.axes == axis).any()]

    def omissions(self, names: Array) -> list[Omission]:
        reasons = {
            NO_AXIS: (f"on no axis by {self.measure.lstrip('$')}", self.remedy),
            _SEVERAL_AXES: (
                "matched by several axis rules",
                Advice("Make the {} exclude each other.", Mention("axis_rules")),
            ),
        }
        return [
            Omission("node", len(left_out), f"{reason} ({examples(left_out, 3)})", remedy)
            for code, (reason, remedy) in reasons.items()
            if len(left_out := names[self.axes == code])
        ]


def assign_axes(measures: Measures, options: HiveOptions) -> Assignment:
    ways = [way for way in ("axes", "cutoffs", "axis_rules") if getattr(options, way) is not None]
    if len(ways) > 1:
        raise OptionError(f"Give only one of {Mention('axes')}, {Mention('cutoffs')} and {Mention('axis_rules')}.")
    usual = "type" if measures.network.directed else "clustering"
    if options.axis_by is None and not ways:
        assignment = _with_fallback(measures, usual)
    else:
        measure = measures.resolve(options.axis_by or (usual if options.axis_rules else "degree"))
        assignment = _as_asked(measures, measure, options)
    if (empty := assignment.empty_titles) and measures.network.node_count:
        log.warning(
            f"%s empty (%s). Another {Mention('axis_by')}, such as degree, may spread the nodes better.",
            counted(len(empty), "axis is", "axes are"),
            ", ".join(empty),
        )
    return assignment


def clockwise_order(network: Network, axes: Array, count: int) -> list[int]:
    """The axes in the circular order that fewest edges must cross. The given order stays unless one is better."""
    ends = np.stack([axes[network.sources], axes[network.targets]])
    traffic = np.zeros((count, count))
    np.add.at(traffic, tuple(ends[:, (ends >= 0).all(axis=0)]), 1)
    apart = np.abs(np.subtract.outer(np.arange(count), np.arange(count)))
    crossed = np.maximum(np.minimum(apart, count - apart) - 1, 0)

    def crossings(order: list[int]) -> float:
        return float((traffic[np.ix_(order, order)] * crossed).sum())

    if count <= _TRY_ALL_ORDERS_UP_TO:
        return min(([0, *rest] for rest in permutations(range(1, count))), key=crossings)
    order = list(range(count))
    while True:
        trials = [order]
        for first, last in combinations(range(1, count), 2):
            before, run, after = order[:first], order[first : last + 1], order[last + 1 :]
            trials += [[*before, *changed, *after] for changed in (run[::-1], run[1:] + run[:1], run[-1:] + run[:-1])]
        if (best := min(trials, key=crossings)) is order:
            return order
        order = best


def _with_fallback(measures: Measures, usual: str) -> Assignment:
    first = _as_asked(measures, usual, HiveOptions())
    if not first.empty_titles:
        return first
    others = [_by_quantiles(name, as_numbers(measures[name]), _USUAL_AXES) for name in {usual, "degree"} - {"type"}]
    best = max(others, key=lambda other: (len(other.titles), other.measure != "degree"))
    if len(best.titles) < 2 and (first.axes >= 0).all():
        return first
    log.warning("Axes by %s would leave some empty, so they are balanced cut-offs of %s.", usual, best.measure)
    return best


def _as_asked(measures: Measures, measure: str, options: HiveOptions) -> Assignment:
    column = measures[measure]
    if options.axis_rules is not None:
        return _by_rules(measures, measure, options.axis_rules)
    if options.cutoffs is not None:
        cutoffs = [as_number(text) for text in options.cutoffs.split(",")]
        if not (np.isfinite(cutoffs).all() and (np.diff(cutoffs) > 0).all() and len(cutoffs) < MAX_AXES):
            raise OptionError(
                f"{Mention('cutoffs')} must be rising numbers, such as 5,10; got {quoted(options.cutoffs)}."
            )
        if not is_numeric(column):
            raise OptionError(
                f"{Mention('cutoffs')} needs numbers, and {measure} has none. Choose another {Mention('axis_by')}."
            )
        return _by_cutoffs(measure, as_numbers(column), cutoffs)
    if measure == "type" and options.axes is None:
        titles = ["source", "hub", "sink"]
        axes = np.select([column == title for title in titles], range(3), NO_AXIS)
        return Assignment(
            measure, axes, titles, Advice("They have no edge; {} shows them.", Mention("axis_by", "degree"))
        )
    if measure == "clustering" and options.axes is None:
        titles = ["clustering 0", "0 < clustering < 1", "clustering 1"]
        return Assignment(measure, (column > 0).astype(np.int64) + (column >= 1), titles)
    if is_numeric(column) and measure not in CATEGORICAL and (options.axes or not _has_few_values(measure, column)):
        return _by_quantiles(measure, as_numbers(column), options.axes or _USUAL_AXES)
    return _by_categories(measure, column, options.axes)


def _has_few_values(measure: str, column: Array) -> bool:
    """Whether a user's column of whole numbers is more likely to label groups than to measure."""
    values = as_numbers(column)
    distinct = np.unique(values[np.isfinite(values)])
    return measure.startswith("$") and len(distinct) <= _MOST_CATEGORIES and bool((distinct % 1 == 0).all())


def _by_categories(measure: str, column: Array, most: int | None) -> Assignment:
    count = len(categories(column)[1])
    if most is None and count > _MOST_CATEGORIES:
        most = _AXES_FOR_MANY_CATEGORIES
        log.warning(
            f"%s has %s values; the smallest groups share an axis. {Mention('axes')} sets their number.", measure, count
        )
    axes, titles = categories(column, most)
    if is_numeric(column):
        titles = [f"{measure.lstrip('$')} {title}" if title[-1].isdigit() else title for title in titles]
    return Assignment(measure, axes, titles or [measure])


def _by_quantiles(measure: str, values: Array, count: int) -> Assignment:
    """Groups as equal as ties allow: each takes its share of the nodes that are left."""
    distinct, sizes = np.unique(values[np.isfinite(values)], return_counts=True)
    cutoffs: list[float] = []
    for groups_left in range(min(count, len(distinct)), 1, -1):
        running = np.cumsum(sizes)[: len(sizes) - groups_left + 1]
        last = int(np.abs(running - sizes.sum() / groups_left).argmin())
        cutoffs.append(_round_between(distinct[last], distinct[last + 1]))
        distinct, sizes = distinct[last + 1 :], sizes[last + 1 :]
    return _by_cutoffs(measure, values, cutoffs)


def _round_between(low: float, high: float) -> float:
    """A short number that is at least ``low`` and below ``high``, so that the title can state it exactly."""
    steps = (10.0 ** (np.floor(np.log10(abs(low) or 1)) - digits) for digits in range(1, 15))
    rounded = (float(f"{np.ceil(low / step - 1e-9) * step:.15g}") for step in steps)
    return next((value for value in rounded if low <= value < high), float(low))


def _by_cutoffs(measure: str, values: Array, cutoffs: list[float]) -> Assignment:
    name, bounds = measure.lstrip("$"), [f"{cutoff + 0.0:,.10g}" for cutoff in cutoffs]
    titles = [name]
    if bounds:
        between = [f"{low} < {name} ≤ {high}" for low, high in pairwise(bounds)]
        titles = [f"{name} ≤ {bounds[0]}", *between, f"{name} > {bounds[-1]}"]
    return Assignment(measure, np.where(np.isnan(values), NO_AXIS, np.searchsorted(cutoffs, values)), titles)


def _by_rules(measures: Measures, measure: str, text: str) -> Assignment:
    rules = [rule.strip() for rule in text.split(";")]
    if rules.count("") > 1 or len(rules) > MAX_AXES:
        raise OptionError(f"{Mention('axis_rules')} takes up to {MAX_AXES} rules, of which one may be blank.")
    matches = np.zeros((len(rules), measures.network.node_count), bool)
    for axis, rule in enumerate(rules):
        matches[axis] = _matching(measures, measure, rule) if rule else False
    if "" in rules:
        matches[rules.index("")] = ~matches.any(axis=0)
    axes = np.select([matches.sum(axis=0) == 1, matches.any(axis=0)], [matches.argmax(axis=0), _SEVERAL_AXES], NO_AXIS)
    titles = [_rule_title(rule, measure.lstrip("$")) for rule in rules]
    return Assignment(measure, axes, titles, Advice("A blank rule in {} would take them.", Mention("axis_rules")))


def _matching(measures: Measures, measure: str, rule: str) -> Array:
    column = measures[measure]
    if re.search(r"[<>]|[=!]=", re.sub(r"\(\?<?[=!]", "", rule)) or (is_numeric(column) and measure not in CATEGORICAL):
        return evaluate_rule(
            rule, lambda name: column if name == "x" else measures[name], measures.network.node_columns
        )
    codes, titles = categories(column)
    if measure == "name":
        try:
            pattern = re.compile(rule)
        except re.error as error:
            if not any(rule in title for title in titles):
                raise OptionError(f"The axis rule {quoted(rule)} is in no name, and is no pattern: {error}.") from None
            pattern = re.compile(re.escape(rule))
        chosen = [rule in title or bool(pattern.search(title)) for title in titles]
    else:
        wanted = {rule, *(word.strip() for word in re.split(r"[,|]+", rule))}
        chosen = [title in wanted for title in titles]
    return np.array([*chosen, False])[codes]


def evaluate_rule(rule: str, lookup: Callable[[str], Array], columns: Iterable[str] = ()) -> Array:
    """Which nodes satisfy a rule. ``lookup`` gives the values of ``x``, and of any measure that the rule names."""
    value = evaluate(rule, lookup, ["x", *MEASURES, *columns], "axis rule", open_if_missing=False)
    if not value.is_truth:
        raise OptionError(f"The axis rule {quoted(rule)} compares nothing. Write it like x>5 && x<=10.")
    return np.asarray(value.cells == 1)


def _rule_title(rule: str, name: str) -> str:
    if between := re.fullmatch(r"x\s*>(=?)\s*([\d.]+)\s*&&\s*x\s*<(=?)\s*([\d.]+)", rule):
        rule = f"{between[2]} <{between[1]} x <{between[3]} {between[4]}"
    title = re.sub(r"\s*([<>]=?|={2,3}|!==?)\s*", r" \1 ", rule)
    for sign, symbol in (("<=", "≤"), (">=", "≥"), ("===", "="), ("==", "="), ("&&", "and"), ("||", "or")):
        title = title.replace(sign, symbol)
    return (re.sub(r"\bx\b", lambda _: name, title) if title != rule or " " in rule else title) or "the rest"
