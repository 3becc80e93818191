"""The workbench's forms, made from declared options, and the checking of what they send."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from cytolayout.cyto_bridge.web.forms import form_values, offered
from cytolayout.datasets import CATALOGUE
from cytolayout.datasets.organisms import ORGANISMS
from cytolayout.drawing.settings import FigureSettings
from cytolayout.evaluation.settings import ScoreSettings
from cytolayout.layouts import all_strategies
from cytolayout.layouts.hive.options import DiffOptions, HiveOptions
from cytolayout.layouts.strategy import SEED
from cytolayout.networks.readers.settings import FORMATS
from cytolayout.runtime.errors import CytolayoutError, OptionError
from cytolayout.runtime.options import Option, option, options_of

from ..api.studies import RUNS
from .messages import field_label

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
    format: str | None = option(None, "The file's format, if the guess is wrong.", choices=FORMATS)
    encoding: str | None = option(None, "Text encoding, if not Unicode or Western European.")


FORMS: dict[str, Sequence[Option]] = {
    "reading": options_of(ReadingForm),
    "difference": options_of(DiffOptions)[len(options_of(HiveOptions)) :],
    "picture": options_of(FigureSettings),
    "scoring": options_of(ScoreSettings),
    "study": (replace(RUNS, maximum=20),),
}


def described() -> dict[str, Any]:
    """All that the page needs to build itself."""

    def fields(options: Sequence[Option]) -> list[dict[str, Any]]:
        return [{**asdict(o), "type": o.type.__name__, "allowed": o.allowed} for o in offered(options)]

    return {
        "strategies": [
            {"name": s.name, "summary": s.summary, "options": fields([*s.options, *([SEED] if s.uses_seed else [])])}
            for s in all_strategies()
        ],
        "forms": {name: fields(options) for name, options in FORMS.items()},
        "catalogue": [
            {"name": d.name, "description": d.description, "bundled": bool(d.bundled)}
            for d in CATALOGUE.values()
            if d.kind == "network"
        ],
        "organisms": list(ORGANISMS),
    }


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
    """The field that a message is about: one whose value it quotes, or else one that it names."""
    filled = [(f"{form}.{name}", name, value) for form, values in forms.items() for name, value in values.items()]
    quoted = [field for field, _, value in filled if isinstance(value, str) and repr(value) in message]
    named = [field for field, name, _ in filled if f"“{field_label(name)}" in message]
    return next(iter([*quoted, *named]), "")
