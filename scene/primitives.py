"""The geometry that every output reads: marks, strokes and guides, with no notion of what they stand for.

Lengths are Cytoscape's pixels. As in Cytoscape, x grows to the right and y downward.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from ..runtime.arrays import Array
from .colours import EDGE_GREY, INK, NEUTRAL, PAPER, blended, hex_colours, ink_on, rgba
from .shapes import HEADS
from .shapes import SHAPES as SHAPES
from .style.options import Style

NODE_SIZE = 35.0
HIGHLIGHT_LAYER, FADED_LAYER = 1, -1

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]


def _spread(record: Any, count: int, **forms: tuple[Any, tuple[int, ...]]) -> None:
    """Give each field its type and one row per item. A single value stands for all items."""
    for name, (dtype, row_shape) in forms.items():
        values = np.asarray(getattr(record, name), dtype)
        values = values if values.size else values.reshape(0, *row_shape)
        object.__setattr__(record, name, np.broadcast_to(values, (count, *row_shape)))


@dataclass(frozen=True, eq=False)
class Marks:
    """The shapes that stand for nodes. A node has several on cloned axes, and none if it is left out.

    Every field after ``xy`` takes one value for all marks, or one for each. ``sizes`` are width and height,
    and higher ``layers`` are drawn on top. ``labels`` are written at ``label_sizes``, turned clockwise by
    ``label_angles``, with their middle ``label_offsets`` away from the mark's.

    ``slices`` makes pies. It holds a row of colours for each mark, whose visible ones share it equally, clockwise
    from the top.
    """

    nodes: Array
    xy: Array
    sizes: Any = NODE_SIZE
    colours: Any = field(default_factory=lambda: rgba(NEUTRAL))
    shapes: Any = "ellipse"
    labels: Any = ""
    label_sizes: Any = 12.0
    layers: Any = 0
    label_angles: Any = 0.0
    label_offsets: Any = 0.0
    border_colours: Any = field(default_factory=lambda: rgba(INK))
    border_widths: Any = 0.0
    slices: Array | None = None

    def __post_init__(self) -> None:
        _spread(
            self,
            len(self.nodes),
            nodes=(np.int32, ()),
            xy=(np.float64, (2,)),
            sizes=(np.float64, (2,)),
            colours=(np.uint8, (4,)),
            shapes=(object, ()),
            labels=(object, ()),
            label_sizes=(np.float64, ()),
            layers=(np.int64, ()),
            label_angles=(np.float64, ()),
            label_offsets=(np.float64, (2,)),
            border_colours=(np.uint8, (4,)),
            border_widths=(np.float64, ()),
        )

    def __len__(self) -> int:
        return len(self.nodes)


@dataclass(frozen=True, eq=False)
class Strokes:
    """The lines that stand for edges, each from one mark to another.

    ``curves`` holds, for each stroke, the 3k + 1 points of k joined cubic Bézier curves, ends included.
    Without it, strokes run straight from centre to centre. ``dashes`` index ``DASHES``, and ``heads`` index ``HEADS``.
    ``arrows`` gives an arrow to every stroke that has no other head.
    """

    edges: Array
    source_marks: Array
    target_marks: Array
    colours: Any = field(default_factory=lambda: rgba(EDGE_GREY, 0.6))
    widths: Any = 2.0
    layers: Any = 0
    curves: Array | None = None
    arrows: bool = False
    dashes: Any = 0
    heads: Any = 0

    def __post_init__(self) -> None:
        index = (np.int32, ())
        _spread(
            self,
            len(self.edges),
            edges=index,
            source_marks=index,
            target_marks=index,
            colours=(np.uint8, (4,)),
            widths=(np.float64, ()),
            layers=(np.int64, ()),
            dashes=(np.uint8, ()),
            heads=(np.uint8, ()),
        )

    @property
    def shown_heads(self) -> Array:
        return np.where(self.heads, self.heads, HEADS.index("arrow") * self.arrows)

    def __len__(self) -> int:
        return len(self.edges)


@dataclass(frozen=True)
class Line:
    """An axis, a tick or, if ``closed``, a frame or a bar."""

    points: tuple[Point, ...]
    colour: str = INK
    width: float = 2.0
    dashed: bool = False
    closed: bool = False
    fill: str | None = None


@dataclass(frozen=True)
class Ring:
    centre: Point
    radius: float
    colour: str = INK
    width: float = 2.0
    dashed: bool = False


@dataclass(frozen=True)
class Text:
    """Words whose middle height is at ``at``. ``angle`` is in degrees, clockwise.

    In a small figure, text is enlarged to stay readable. It then grows away from its ``pivot``, if it has one.
    """

    at: Point
    text: str
    size: float
    colour: str = INK
    anchor: Anchor = "middle"
    angle: float = 0.0
    bold: bool = False
    italic: bool = False
    pivot: Point | None = None


Guide = Line | Ring | Text


@dataclass(frozen=True)
class Swatch:
    """One entry of a legend. ``shape`` is one of ``SHAPES``, or ``line``."""

    label: str
    colour: str
    shape: str = "ellipse"
    size: float | None = None  # across the shape, or the line's width, where that is what the entry explains
    opacity: float = 1.0
    border: str | None = None
    border_width: float = 0.0
    dash: str = "solid"
    head: str = "none"
    at: float | None = None  # its place from 0 to 1 along the legend's ramp
    part: tuple[int, int] | None = None  # which slice of a pie it shows, from 0, and of how many


@dataclass(frozen=True)
class Legend:
    """``ramp`` holds the evenly spaced colours of a continuous scale. Restyling its ``channel`` replaces it."""

    title: str
    swatches: tuple[Swatch, ...]
    channel: str = ""
    ramp: tuple[str, ...] = ()


@dataclass(frozen=True)
class Scale:
    """How a column's values became one channel's colours, sizes or shapes. Legends and Cytoscape's mappings follow it.

    Each of the ``stops`` is a value and what it looks like. ``categories`` has one for every value. Between the
    stops of ``linear`` the look follows the value, for ``log`` its logarithm, and for ``area`` its square root.
    ``column`` is a measure, an attribute after ``$``, or an expression.
    """

    channel: str
    column: str
    kind: Literal["categories", "linear", "log", "area"]
    stops: tuple[tuple[Any, Any], ...]
    missing: str | None = None  # the legend's word for items without a value, if there are any
    clipped: tuple[bool, bool] = (False, False)  # whether values lie below the first stop, and above the last
    by_magnitude: bool = False
    slices: tuple[str, ...] = ()  # for pies, the columns that share the scale


@dataclass(frozen=True)
class Key:
    """A heading with its swatch, and the short labels that stand for longer names. It is set beneath the drawing."""

    swatch: Swatch
    size: float
    entries: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class Region:
    """A named part of the drawing. The style writes those of ``level`` 0 among the guides, with their ``note``.

    Level 1 holds finer ones, to show on zooming in. A mark is in at most one region of each level. ``summary`` says in
    a sentence what the name rests on, and ``terms`` is a table of text whose first row holds the headings.
    """

    name: str
    colour: str
    marks: tuple[int, ...]
    level: int
    outlines: tuple[tuple[Point, ...], ...] = ()
    label_at: Point = (0.0, 0.0)
    summary: str = ""
    terms: tuple[tuple[str, ...], ...] = ()
    note: str = ""


@dataclass(frozen=True, eq=False)
class Scene:
    """A whole drawing. ``callouts`` are the marks to name beside them where there is room, best first.

    The user counts on the first ``promised`` of them, and is told if one does not fit. ``fixed`` are the channels that
    carry the drawing's meaning, and ``style`` is what has been applied to it.
    """

    marks: Marks
    strokes: Strokes
    guides: tuple[Guide, ...] = ()
    legends: tuple[Legend, ...] = ()
    callouts: tuple[int, ...] = ()
    caption: str = ""
    background: str = PAPER
    inches: float | None = None  # the size at which its text can be read, if more than the usual
    keys: tuple[Key, ...] = ()
    scales: tuple[Scale, ...] = ()
    promised: int = 0
    fixed: tuple[str, ...] = ()
    style: Style = field(default_factory=Style)
    regions: tuple[Region, ...] = ()


def label_of(marks: Marks, mark: int, background: str) -> Text:
    """A mark's label, in an ink that can be read where it stands."""
    colour, offset = marks.colours[[mark]], marks.label_offsets[mark]
    beneath = background if offset.any() else hex_colours(blended(colour, background, colour[:, 3] / 255))[0]
    x, y = (marks.xy[mark] + offset).tolist()
    size, angle = float(marks.label_sizes[mark]), float(marks.label_angles[mark])
    return Text((x, y), marks.labels[mark], size, ink_on(beneath), angle=angle)
