"""A service app's description and form, from declared options; and the values that come back."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...layouts.strategy import version
from ...runtime.errors import quoted
from ...runtime.options import Option
from ...runtime.spelling import Mention, as_field
from ..model.typed_options import typed_options

MORE = Option(
    "more_options", str, None, "Any other options, as on the command line. 'cytolayout algorithms NAME' lists them."
)

# A longer form would push its Submit button off the screen.
_MOST_FIELDS = 5
_MAIN = ("weight", "axis_by", "position", "guilds", "guide_by", "node_colour", "node_label", "labels")
_AUTOMATIC = "automatic"
_PLACE = re.compile(r"^\s*(?:[/\\~]|\.\.?[/\\]|[A-Za-z]:[/\\])|://")


def description(name: str, summary: str, options: Sequence[Option], actions: list[str], rank: int) -> dict[str, Any]:
    """What Cytoscape Web fetches when the user adds the service."""
    return {
        "name": name,
        "version": version(),
        "description": summary,
        "author": "cytolayout",
        "citation": "",
        "cyWebActions": actions,
        "cyWebMenuItem": {
            "root": "Apps",
            "path": [{"name": "cytolayout", "gravity": 1}, {"name": name, "gravity": rank}],
        },
        "serviceInputDefinition": {
            "type": "network",
            "scope": "all",
            "inputColumns": None,
            "inputNetwork": {"model": "network", "format": "cx2"},
        },
        "parameters": [_parameter(option) for option in offered(options)],
    }


def as_parameter(mention: Mention) -> str:
    """Spell an option as Cytoscape Web's form labels it."""
    return as_field(mention.name.replace("_", "-"), mention.value)


def offered(options: Sequence[Option]) -> list[Option]:
    """The options that a form may have. Earlier positions can only be the network's current ones."""
    narrowed = (replace(o, choices=("current",)) if o.metavar == "POSITIONS" else o for o in options)
    return [option for option in narrowed if not option.names_a_place]


def main_options(options: Sequence[Option]) -> list[Option]:
    """The few that get a field of their own. Nodes' sizes come from the network's style."""
    others = [option for option in offered(options) if option.name != "node_size"]
    return ([option for option in others if option.name in _MAIN] or others)[:_MOST_FIELDS]


def _parameter(option: Option) -> dict[str, Any]:
    """Web shows drop-downs blank, and a box that starts ticked stays so. Its column pickers list the wrong columns."""
    default = str(option.default).lower() if isinstance(option.default, bool) else option.default
    choices = option.choices or (("true", "false") if option.type is bool else ())
    field: dict[str, Any] = {"type": "text", "defaultValue": "" if default is None else str(default)}
    if option.default is False:
        field["type"] = "checkBox"
    elif choices:
        field |= {"type": "dropDown", "valueList": [*([_AUTOMATIC] if default is None else []), *choices]}
        field["defaultValue"] = field["defaultValue"] or _AUTOMATIC
    usual = f" Default: {field['defaultValue']}." if field["defaultValue"] else ""
    return {"displayName": option.flag[2:], "description": option.help + usual, **field}


def layout_values(options: Sequence[Option], given: Mapping[str, Any], owner: str) -> dict[str, Any]:
    """The values of a layout's fields and of ``MORE``. Web sends the default of a field that the user left alone."""
    untouched = {option.flag[2:]: str(option.default) for option in options}
    filled = {name: value for name, value in given.items() if value != untouched.get(name)}
    typed = typed_options(str(given.get(MORE.flag[2:]) or ""), options, owner)
    return form_values(options, filled, owner) | form_values(options, typed, owner)


def form_values(
    options: Sequence[Option], given: Mapping[str, Any], owner: str, drawn_text: Sequence[Option] = ()
) -> dict[str, Any]:
    """Check what a form sent. An empty field is its default; an unknown one is from an older form, and is ignored.

    Any text might be opened by a third-party strategy, so only that in ``drawn_text`` may look like a path or URL.
    """
    values = {}
    for option in options:
        value = given.get(option.flag[2:], given.get(option.name))
        if value is None or str(value).strip() == "" or (value == _AUTOMATIC and option.default is None):
            continue
        allowed = offered([option])
        if not allowed or (option not in drawn_text and _PLACE.search(str(value))):
            raise option.error(owner, f"may not name a file or URL in a request; got {quoted(value)}.")
        if not isinstance(value, str | int | float):
            raise option.error(owner, f"must be {option.allowed}.")
        values[option.name] = allowed[0].checked(value if isinstance(value, bool) else str(value), owner)
        if option.metavar == "NAMES" and os.path.isfile(os.path.expanduser(values[option.name])):
            values[option.name] += "\n"  # which makes it a list of one name, and never a file to open
    return values
