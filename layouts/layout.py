"""The Layout: what every strategy makes and every output takes."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np

from ..networks import Network
from ..networks.algorithms.measures import Measures
from ..networks.columns import read_only
from ..networks.network import check_indices, frozen_columns, pickled_fields
from ..networks.readers.python_objects import from_object
from ..networks.readers.settings import ReadSettings
from ..networks.values import Columns
from ..runtime.arrays import Array
from ..runtime.errors import InputError, counted, examples, silenced
from ..runtime.notebook import Displayed
from ..runtime.options import make_options
from ..runtime.spelling import Advice, Mention
from ..scene.composition import without_overlaps
from ..scene.primitives import NODE_SIZE, Scene
from ..scene.style.naming import label_texts
from ..scene.style.node_link import node_link_scene
from ..scene.style.options import PRINT_OPTIONS, STYLE_NAMES, Style, style_name
from ..scene.style.restyle import Restyled, restyled, with_files_read

if TYPE_CHECKING:
    import pandas

_HIDDEN = "hidden by the format rules"


@dataclass(frozen=True)
class Omission:
    """Nodes or edges that a drawing leaves out, why, and the option that would show them."""

    what: str
    count: int
    reason: str
    remedy: str = ""

    def __str__(self) -> str:
        remedy = self.remedy.for_the_caller() if isinstance(self.remedy, Advice) else self.remedy
        return f"Left out {counted(self.count, self.what)}: {self.reason}. {remedy}".strip()


@dataclass(frozen=True, eq=False, repr=False)
class Layout(Mapping[Hashable, tuple[float, float]], Displayed):
    """A mapping from each placed node to ``(x, y)``, with all that is needed to draw it.

    Attributes
    ----------
    xy
        One row per node of ``network``, in Cytoscape's pixels with y downward; NaN for a node left out.
    columns
        What the strategy computed for each node, such as ``module``.
    custom_scene
        The drawing, from a strategy that needs more than a dot per node and a line per edge. See ``scene``.
    omissions
        What was left out, and why.
    settings
        The algorithm, seed, options and version that made it.
    style
        How the user wants it to look. See :meth:`styled`.

    Examples
    --------
    >>> Layout(Network.from_edges([("A", "B")]), np.array([[0, 0], [100, 0]]))["B"]
    (100.0, 0.0)
    """

    network: Network
    xy: Array
    columns: Mapping[str, Array] = field(default_factory=dict)
    custom_scene: Scene | None = None
    omissions: tuple[Omission, ...] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)
    style: Style = field(default_factory=Style)

    def __post_init__(self) -> None:
        xy, count = read_only(self.xy, np.float64), self.network.node_count
        if xy.shape != (count, 2) and (xy.size or count):
            raise InputError(f"Positions must be {count:,} rows of x and y, one per node; got shape {xy.shape}.")
        object.__setattr__(self, "xy", xy.reshape(count, 2))
        object.__setattr__(self, "columns", frozen_columns(self.columns, count))
        object.__setattr__(self, "settings", MappingProxyType(dict(self.settings)))
        if self.custom_scene:
            marks, strokes = self.custom_scene.marks, self.custom_scene.strokes
            check_indices("A mark's node", marks.nodes, count)
            check_indices("A stroke's edge", strokes.edges, self.network.edge_count)
            for indices in (strokes.source_marks, strokes.target_marks, np.array(self.custom_scene.callouts)):
                check_indices("A stroke's or callout's mark", indices, len(marks))
            for region in self.custom_scene.regions:
                check_indices("A region's mark", np.array(region.marks), len(marks))

    @classmethod
    def from_positions(cls, network: object, positions: Mapping[Any, Sequence[float]] | Array, **more: Any) -> Layout:
        """Wrap positions in any units: a mapping by node, as networkx gives, or an array in node order.

        They are kept as they are, unless they span too little room for nodes of Cytoscape's default size.
        """
        network = from_object(network, ReadSettings())
        if isinstance(positions, Mapping) and positions and not any(key in positions for key in network.node_keys):
            raise InputError(
                f"None of the positions' keys ({examples(map(repr, positions))}) is a node of the network "
                f"({examples(map(repr, network.node_keys))})."
            )
        try:
            if isinstance(positions, Mapping):
                positions = [positions.get(key, (math.nan, math.nan)) for key in network.node_keys]  # type: ignore[assignment]
            xy = np.array(positions, np.float64)
        except (TypeError, ValueError) as error:
            raise InputError(f"Each position must be a pair of numbers ({error}).") from None
        plain = cls(network, xy)
        missing = network.names[~plain.placed]
        omissions = [Omission("node", len(missing), f"no position was given ({examples(missing)})")]
        scaled = plain.xy * _pixels_per_unit(plain.xy[plain.placed])
        return cls(network, scaled, omissions=tuple(omissions) if len(missing) else (), **more)

    @cached_property
    def placed(self) -> Array:
        """Which nodes have a position."""
        return np.asarray(np.isfinite(self.xy).all(axis=1))

    @cached_property
    def plain_scene(self) -> Scene:
        """The drawing before the style: the strategy's own, or else dots coloured by ``module`` and straight edges."""
        return self.custom_scene or node_link_scene(
            self.network, self.xy, self.columns, self.settings.get("options", {})
        )

    @cached_property
    def scene(self) -> Scene:
        """The finished drawing, which every output shows."""
        if self.style in (Style(), self.plain_scene.style) and not self.plain_scene.regions:
            return self.plain_scene
        with silenced():  # the notices were given when the style was chosen
            return self._restyled(Measures(self.network)).scene

    @cached_property
    def shown_names(self) -> Array:
        """The text that names each node in a drawing."""
        return label_texts(self.style.node_label, Columns(Measures(self.network), "node", self.columns))

    @property
    def has_own_look(self) -> bool:
        """Whether its positions alone would not show it as it is meant."""
        return self.custom_scene is not None or bool(self.style.given.keys() - PRINT_OPTIONS)

    def styled(self, **options: object) -> Layout:
        """The same positions in another style. Options that are not given stay, and ``None`` takes one back.

        Examples
        --------
        >>> plain = Layout(Network.from_edges([("A", "B")]), np.array([[0, 0], [100, 0]]))
        >>> plain.styled(node_shape="diamond").scene.marks.shapes.tolist()
        ['diamond', 'diamond']
        """
        chosen = self.style.given | {style_name(name): value for name, value in options.items()}
        kept = {name: value for name, value in chosen.items() if value is not None or name not in STYLE_NAMES}
        return self.with_style(make_options(Style, kept, "style"))

    def with_style(self, style: Style, measures: Measures | None = None) -> Layout:
        """Apply a whole style at once, so that what is wrong with it is said now."""
        layout = replace(self, style=with_files_read(style, self.network, self.style))
        if layout.style == self.style == Style():
            return self
        layout.__dict__["plain_scene"] = self.plain_scene
        result = layout._restyled(measures or Measures(self.network))
        kept = [omission for omission in self.omissions if omission.reason != _HIDDEN or self.plain_scene.style.rules]
        remedy = Advice("See {}.", Mention("rules"))
        hidden = [Omission(what, count, _HIDDEN, remedy) for what, count in result.hidden.items() if count]
        layout = replace(layout, omissions=(*kept, *hidden))
        layout.__dict__.update(plain_scene=self.plain_scene, scene=result.scene)
        return layout

    def with_fields(self, **changes: Any) -> Layout:
        """Change what has no bearing on the drawing, which is then not made again."""
        layout = replace(self, **changes)
        layout.__dict__.update(
            {name: self.__dict__[name] for name in ("plain_scene", "scene") if name in self.__dict__}
        )
        return layout

    def _restyled(self, measures: Measures) -> Restyled:
        result = restyled(self.plain_scene, self.style, measures, self.columns)
        return result if self.custom_scene else replace(result, scene=without_overlaps(result.scene))

    @property
    def title(self) -> str:
        """The network's name and the algorithm's."""
        algorithm = self.settings.get("algorithm")
        method = algorithm and (algorithm if " " in algorithm else f"{algorithm} layout")
        return ": ".join(filter(None, [self.network.name, method]))

    def to_frame(self) -> pandas.DataFrame:
        """One row per placed node: ``node``, ``x``, ``y`` and the computed columns."""
        import pandas

        columns = {"node": self.network.names, "x": self.xy[:, 0], "y": self.xy[:, 1], **self.columns}
        return pandas.DataFrame({name: values[self.placed] for name, values in columns.items()})

    def __getitem__(self, node: Hashable) -> tuple[float, float]:
        number = self.network.index[node]
        if not self.placed[number]:
            raise KeyError(node)
        x, y = self.xy[number].tolist()
        return x, y

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.network.node_keys[self.placed])

    def __len__(self) -> int:
        return int(self.placed.sum())

    def __reduce__(self) -> tuple[Any, ...]:
        return pickled_fields(self)

    def __repr__(self) -> str:
        return f"<Layout {self.settings.get('algorithm', 'from positions')} of {self.network!r}>"


def clear_gap(node_size: float = NODE_SIZE) -> float:
    """The distance between centres at which two nodes cannot overlap, be they round or square."""
    return math.sqrt(2) * node_size * 1.01


def nearest_distances(xy: Array) -> Array:
    """Each point's distance to the nearest other one."""
    from scipy.spatial import KDTree

    return np.asarray(KDTree(xy).query(xy, k=[2])[0][:, 0])


def _pixels_per_unit(xy: Array) -> float:
    spots = np.unique(xy, axis=0)
    if len(spots) < 2:
        return 1.0
    mean_spacing = np.ptp(spots, axis=0).max() / math.sqrt(len(spots))
    if mean_spacing >= NODE_SIZE / 2:
        return 1.0
    # One close pair must not blow the drawing up until every node is a speck.
    return float(clear_gap() / max(nearest_distances(spots).min(), mean_spacing / 8))
