"""A hive plot's coordinate system: each node's axis, and its share of the way along it."""

from __future__ import annotations

from dataclasses import asdict, dataclass, replace

import numpy as np

from ...networks.algorithms.measures import Measures
from ...networks.columns import as_numbers, cells_of, make_column
from ...runtime.arrays import Array
from ...runtime.errors import OptionError, did_you_mean, examples, log, quoted
from ...runtime.options import make_options, options_of
from ...runtime.spelling import Advice, Mention
from ...scene.style.categories import categories, is_numeric, shown
from ..layout import Omission
from .axes import NO_AXIS, assign_axes, clockwise_order
from .axis_scales import binned, make_scale
from .options import HiveOptions, ScaleOptions

MAX_SEGMENTS = 8
_DWARFING = 20  # the largest value over the median
_SEGMENT_GAP = 0.05
_OTHER_SPELLINGS = {"min": "minimum", "max": "maximum", "normalize": "normalise"}

_Labels = dict[str, list[str] | None]  # for each measure that is text, its values in order


@dataclass(frozen=True)
class Axis:
    """``spans`` are the parts that are drawn, one per segment, and ``ticks`` are labelled; all as shares."""

    title: str
    quantity: str
    spans: tuple[tuple[float, float], ...]
    ticks: tuple[tuple[float, str], ...]
    cloned: bool


@dataclass(frozen=True, eq=False)
class Coordinates:
    """``axes`` run clockwise from the top. A node that is left out has a negative ``axis``.

    ``values`` are the nodes' measures as they are, and ``numbers`` the same, or for text its place in order.
    ``plots`` tells apart the networks that share these coordinates.
    """

    axes: list[Axis]
    axis: Array
    values: Array
    numbers: Array
    shares: Array
    plots: Array
    segment_titles: list[str]
    summary: str
    omissions: list[Omission]

    def of_nodes(self, nodes: Array) -> Coordinates:
        """The same system for some of the nodes, in one plot."""
        per_node = {name: getattr(self, name)[nodes] for name in ("axis", "values", "numbers", "shares")}
        return replace(self, plots=np.zeros_like(per_node["axis"]), **per_node)


def place_nodes(measures: Measures, options: HiveOptions, plots: Array | None = None) -> Coordinates:
    network = measures.network
    plots = np.zeros(network.node_count, np.int64) if plots is None else plots
    _warn_of_hidden_columns(measures, options)
    assignment = assign_axes(measures, options)
    titles, axis = assignment.titles, np.maximum(assignment.axes, NO_AXIS)
    scalings = _scalings(measures, options, titles)
    segments, segment_titles = _segments(measures, options.segment_by)

    values, numbers, labels = _positions(measures, scalings, axis)
    omissions = assignment.omissions(network.names)
    has_place = np.isfinite(numbers) & (segments >= 0)
    if len(lacking := network.names[(axis >= 0) & ~has_place]):
        reason = f"no value to place them by ({examples(lacking, 3)})"
        remedy = Advice("Choose another {} or {}.", Mention("position"), Mention("segment_by"))
        omissions.append(Omission("node", len(lacking), reason, remedy))
        axis = np.where(has_place, axis, NO_AXIS)

    scaled = numbers.copy()
    ranked = np.isin(axis, [number for number, scaling in enumerate(scalings) if scaling.rank])
    if ranked.any():
        by_name = categories(network.node_labels)[0]
        groups = (plots * len(titles) + axis) * (MAX_SEGMENTS + 1) + segments
        scaled[ranked] = ranks_within(groups[ranked], numbers[ranked], by_name[ranked]) + 1

    cloned = _cloned(options.clone, titles, axis[network.sources], axis[network.targets])
    shares, axes = _scaled_axes(scaled, axis, titles, scalings, labels, len(segment_titles), cloned)
    shares = _within_segments(shares, segments, max(len(segment_titles), 1))

    order = list(range(len(axes)))
    if options.axis_order == "fewest-crossings":
        order = clockwise_order(network, axis, len(axes))
    quantities = " or ".join(dict.fromkeys(axes[number].quantity for number in order))
    summary = f"Axes by {assignment.measure.lstrip('$')}; position by {quantities}."
    if segment_titles:
        summary += f" Segments by {str(options.segment_by).lstrip('$')}, outward: {', '.join(segment_titles)}."
    axis = np.append(np.argsort(order), NO_AXIS)[axis]
    return Coordinates(
        [axes[number] for number in order],
        axis,
        values,
        numbers,
        shares,
        plots,
        segment_titles,
        summary,
        omissions,
    )


def ranks_within(groups: Array, *keys: Array) -> Array:
    """Each item's place, from 0, among those of its group, in the order of the keys."""
    order = np.lexsort((*keys[::-1], groups))
    ranks = np.empty(len(order), np.int64)
    ranks[order] = np.arange(len(order)) - np.searchsorted(groups[order], groups[order])
    return ranks


def _warn_of_hidden_columns(measures: Measures, options: HiveOptions) -> None:
    for option in options_of(HiveOptions):
        given = getattr(options, option.name)
        is_column = option.metavar == "MEASURE" and given != option.default and given in measures.network.node_columns
        if is_column and not measures.resolve(given).startswith("$"):
            log.warning(
                "%s is the built-in measure. For your column of that name, give '$%s'.",
                Mention(option.name, given),
                given,
            )


def _positions(measures: Measures, scalings: list[ScaleOptions], axis: Array) -> tuple[Array, Array, _Labels]:
    """Each node's value of its own axis's measure, and that value as a number."""
    values, numbers = [None] * len(axis), np.full(len(axis), np.nan)
    labels: _Labels = {}
    for position in dict.fromkeys(scaling.position for scaling in scalings):
        column = measures[position]
        ordinals, labels[position] = _ordinals(column)
        own = np.isin(axis, [number for number, scaling in enumerate(scalings) if scaling.position == position])
        numbers[own] = ordinals[own]
        values = [cell if is_own else old for cell, is_own, old in zip(cells_of(column), own, values, strict=True)]
    return make_column(values), numbers, labels


def _scaled_axes(
    scaled: Array,
    axis: Array,
    titles: list[str],
    scalings: list[ScaleOptions],
    labels: _Labels,
    segment_count: int,
    cloned: set[int],
) -> tuple[Array, list[Axis]]:
    """Each node's share of the way along its segment, and the axes. Those with one scaling share a scale."""
    shares, axes, scales = np.full(len(axis), np.nan), [], {}
    for number, scaling in enumerate(scalings):
        sharing = (number,) if scaling.normalise else tuple(n for n, other in enumerate(scalings) if other == scaling)
        if sharing not in scales:
            scales[sharing] = make_scale(
                scaled[np.isin(axis, sharing)], scaling, None if scaling.rank else labels[scaling.position]
            )
        scale, own = scales[sharing], axis == number
        shares[own] = binned(scale.share(scaled[own]), scaling.bins)
        # An axis ends at its outermost node, so that its length shows how far its values reach.
        is_full = scaling.maximum is not None or scaling.reverse or scaling.bins or segment_count or not own.any()
        reach = 1.0 if is_full or scaling.normalise else float(shares[own].max())
        ticks = [(float(scale.share(np.array([value]))[0]), text) for value, text in scale.ticks]
        if not is_full and not labels[scaling.position]:
            ticks.append((float(shares[own].max()), shown(scaled[own].max())))
        drawn = _segmented(max(segment_count, 1), reach, [tick for tick in ticks if tick[0] <= reach + 1e-9])
        axes.append(Axis(titles[number], _quantity(scaling), *drawn, number in cloned))
    return shares, axes


def _ordinals(column: Array) -> tuple[Array, list[str] | None]:
    """Numbers as they are, or each text's place in order with the texts. A missing value is NaN."""
    if is_numeric(column):
        return as_numbers(column), None
    codes, titles = categories(column)
    return np.where(codes < 0, np.nan, codes), titles


def _scalings(measures: Measures, options: HiveOptions, titles: list[str]) -> list[ScaleOptions]:
    shared = {option.name: getattr(options, option.name) for option in options_of(ScaleOptions)}
    scalings = [ScaleOptions(**shared)] * len(titles)
    for clause in filter(str.strip, (options.per_axis or "").split(";")):
        which, colon, settings = clause.partition(":")
        if not colon:
            raise OptionError(
                f"{Mention('per_axis')} is written like 'hub: log, maximum=500'; got {quoted(clause.strip())}."
            )
        axis, given = _find_axis(which, titles, "per_axis"), {}
        for setting in filter(str.strip, settings.split(",")):
            name, equals, value = (piece.strip() for piece in setting.partition("="))
            given[_OTHER_SPELLINGS.get(name, name)] = (None if value == "auto" else value) if equals else True
        scalings[axis] = make_options(ScaleOptions, asdict(scalings[axis]) | given, str(Mention("per_axis")))
    return [_settled(scaling, measures) for scaling in scalings]


def _settled(scaling: ScaleOptions, measures: Measures) -> ScaleOptions:
    """Decide on a logarithm. A scale that the user has shaped in any way stays linear unless they ask."""
    column, use_log = measures[scaling.position], bool(scaling.log)
    if scaling == ScaleOptions(scaling.position) and is_numeric(column):
        values = as_numbers(column)
        positive = values[values > 0]
        use_log = (
            len(positive) > 0 and not (values < 0).any() and bool(positive.max() > _DWARFING * np.median(positive))
        )
    return replace(scaling, position=measures.resolve(scaling.position), log=use_log)


def _find_axis(text: str, titles: list[str], option: str) -> int:
    text = text.strip()
    if text in titles:
        return titles.index(text)
    if (number := text.removeprefix("a")).isdecimal() and 1 <= int(number) <= len(titles):
        return int(number) - 1
    raise OptionError(
        f"{Mention(option)}: there is no axis {quoted(text)}. The axes are {examples(titles, 12)}, "
        f"or 1 to {len(titles)}." + did_you_mean(text, titles)
    )


def _cloned(choice: str, titles: list[str], source_axes: Array, target_axes: Array) -> set[int]:
    if choice == "auto":
        return set(np.unique(source_axes[source_axes == target_axes]).tolist())
    if choice in ("all", "none"):
        return set(range(len(titles) if choice == "all" else 0))
    return {_find_axis(text, titles, "clone") for text in choice.split(",")}


def _segments(measures: Measures, segment_by: str | None) -> tuple[Array, list[str]]:
    if segment_by is None:
        return np.zeros(measures.network.node_count, np.int64), []
    column = measures[segment_by]
    if len(categories(column)[1]) > MAX_SEGMENTS:
        log.warning("%s has over %s values; the smallest groups share the outermost segment.", segment_by, MAX_SEGMENTS)
    return categories(column, MAX_SEGMENTS)


def _within_segments(shares: Array, segments: Array | int, count: int) -> Array:
    length = (1 - _SEGMENT_GAP * (count - 1)) / count
    return np.asarray(segments * (length + _SEGMENT_GAP) + shares * length)


def _segmented(
    count: int, reach: float, ticks: list[tuple[float, str]]
) -> tuple[tuple[tuple[float, float], ...], tuple[tuple[float, str], ...]]:
    ticks = ticks if count == 1 else sorted(ticks)[-1:]

    def at(share: float, segment: int) -> float:
        return float(_within_segments(np.float64(share), segment, count))  # type: ignore[arg-type]

    return (
        tuple((at(0, segment), at(reach, segment)) for segment in range(count)),
        tuple((at(share, segment), text) for segment in range(count) for share, text in ticks),
    )


def _quantity(scaling: ScaleOptions) -> str:
    name = scaling.position.lstrip("$") + (" rank" if scaling.rank else "")
    ways = [
        word
        for word, is_on in (("log", scaling.log), ("normalised", scaling.normalise), ("reversed", scaling.reverse))
        if is_on
    ]
    return f"{name} ({', '.join(ways)})" if ways else name
