"""The workbench's forms, made from declared options, and the checking of what they send."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from cytolayout.cyto_bridge.web.forms import form_values, offered
from cytolayout.datasets import CATALOGUE
from cytolayout.datasets.organisms import ORGANISMS
from cytolayout.drawing.settings import FigureSettings
from cytolayout.evaluation.regions.settings import AtlasSettings
from cytolayout.evaluation.settings import ScoreSettings
from cytolayout.layouts import Strategy, all_strategies
from cytolayout.layouts.hive.options import DiffOptions, HiveOptions
from cytolayout.layouts.strategy import SEED
from cytolayout.networks.algorithms.measures import MEASURES
from cytolayout.networks.readers.settings import FORMATS
from cytolayout.networks.selection import Selection
from cytolayout.runtime.errors import CytolayoutError, OptionError
from cytolayout.runtime.options import Option, option, options_of
from cytolayout.scene.style.options import PRINT_OPTIONS, STYLE_NAMES, Style

from ..api.studies import RUNS
from .messages import field_label

_OVERLAY = Option(
    "overlay",
    str,
    None,
    "Hits to test in each region: names, a column of numbers or a condition.",
    metavar="NAMES",
)
# These fields come first, in this order, and the rest of their forms fold away.
_COMMON = (
    *("only", "around", "keep_nodes", "keep_edges"),
    *("weight", "guide_by", "axis_by", "position", "guilds", "guild_names", "order", "operation", "seed"),
    *("node_colour", "node_radius", "node_label", "labels", "highlight", "edge_colour", "edge_width"),
    *("overlay", "most_regions", "dpi", "title"),
)
_SHORT_FORM = 5  # a form of no more fields is shown whole
_TITLE = [declared for declared in options_of(FigureSettings) if declared.name == "title"]


class FieldError(CytolayoutError):
    """A message that belongs beside one field, which is named as ``form.option``."""

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.field = field

    def __reduce__(self) -> tuple[type, tuple[str, str]]:
        return type(self), (str(self), self.field)


@dataclass(frozen=True)
class ReadingForm:
    largest_component: bool = option(False, "Keep only the largest connected component.")
    directed: bool | None = option(None, "Whether edges have a direction, if not as the file says.")
    min_score: float | None = option(None, "Keep only the edges that score at least this.")
    weight_column: str | None = option(None, "Column of scores, if the guess is wrong.", metavar="COLUMN")
    header: bool | None = option(None, "Whether a table's first row names its columns.")
    source: str | None = option(None, "Column of an edge's first end: its heading or number.")
    target: str | None = option(None, "Column of its second end.")
    sheet: str | None = option(None, "Sheet of a workbook.")
    pick: str | None = option(None, "Which network of a session, or file of an archive: its name or number.")
    format: str | None = option(None, "The file's format, if the guess is wrong.", choices=FORMATS)
    encoding: str | None = option(None, "Text encoding, if not Unicode or Western European.")


FORMS: dict[str, Sequence[Option]] = {
    "reading": options_of(ReadingForm),
    "selection": options_of(Selection),
    "difference": options_of(DiffOptions)[len(options_of(HiveOptions)) :],
    "atlas": (_OVERLAY, *options_of(AtlasSettings)),
    "print": [declared for declared in options_of(Style) if declared.name in PRINT_OPTIONS],
    "picture": options_of(FigureSettings),
    "release": (Option("go_release", str, None, "GO's release of this date, not the latest.", metavar="DATE"),),
    "scoring": options_of(ScoreSettings),
    "study": (replace(RUNS, maximum=20),),
}


def strategy_forms(strategy: Strategy | None) -> dict[str, Sequence[Option]]:
    """The two forms that depend on the strategy. Without one, a file's positions are drawn."""
    options = [*strategy.all_options, *[SEED] * strategy.uses_seed] if strategy else options_of(Style)
    return {
        "options": [o for o in options if o.name not in STYLE_NAMES],
        "style": [o for o in options if o.name in STYLE_NAMES and o.name not in PRINT_OPTIONS],
    }


def described() -> dict[str, Any]:
    """All that the page needs to build itself."""
    return {
        "strategies": [{"name": s.name, "summary": s.summary, **_fields(strategy_forms(s))} for s in all_strategies()],
        "positions": {"summary": "Nodes stay where your file has them.", **_fields(strategy_forms(None))},
        "forms": _fields(FORMS),
        "measures": list(MEASURES),
        "catalogue": [
            {"name": d.name, "description": d.description, "bundled": bool(d.bundled)}
            for d in CATALOGUE.values()
            if d.kind == "network"
        ],
        "organisms": list(ORGANISMS),
    }


def _fields(forms: Mapping[str, Sequence[Option]]) -> dict[str, list[dict[str, Any]]]:
    def fields(options: Sequence[Option]) -> list[dict[str, Any]]:
        common = [o for name in _COMMON for o in options if o.name == name]
        common = common if common and len(options) > _SHORT_FORM else list(options)
        return [
            {**asdict(o), "type": o.type.__name__, "allowed": o.allowed, "is_common": o in common}
            for o in (*common, *(o for o in options if o not in common))
        ]

    return {name: fields(offered(options)) for name, options in forms.items()}


def checked_form(form: str, options: Sequence[Option], given: Mapping[str, Any]) -> dict[str, Any]:
    """The values that differ from their defaults."""
    values: dict[str, Any] = {}
    for declared in options:
        try:
            found = form_values([declared], given, "", _TITLE)
        except OptionError as error:
            raise FieldError(str(error), f"{form}.{declared.name}") from None
        values |= {name: value for name, value in found.items() if value != declared.default}
    return values


def blamed_field(message: str, forms: Mapping[str, Mapping[str, Any]]) -> str:
    """The field that a message is about: one that it names first, or else one whose value it quotes, or a part."""
    filled = {f"{form}.{name}": (name, value) for form, values in forms.items() for name, value in values.items()}
    first_quote = next(iter(re.findall(r"(?<!\w)'(.+?)'(?!\w)", message)), "\0")
    clues: tuple[Callable[[str, Any], bool], ...] = (
        lambda name, value: message.startswith(f"“{field_label(name)}”"),
        lambda name, value: value == first_quote,
        lambda name, value: isinstance(value, str) and first_quote in value,
        lambda name, value: f"“{field_label(name)}" in message,
        lambda name, value: isinstance(value, str) and repr(value) in message,
    )
    return next((field for clue in clues for field, entry in filled.items() if clue(*entry)), "")
