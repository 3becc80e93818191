"""What the writers of graph files share: attribute names that do not clash, values as text, and XML."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterable, Mapping
from typing import Any
from xml.sax.saxutils import escape

from ...networks.columns import cells_of
from ...networks.network import distinct_names
from ...runtime.arrays import Array
from ...runtime.errors import OutputError, quoted

XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# A parser would turn these white-space characters into blanks.
_REFERENCES = {'"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"}


def joined_columns(reserved: Iterable[str], *groups: Mapping[str, Array]) -> dict[str, Array]:
    """Join columns. One whose name is reserved or already taken, in any case, gets a number.

    One that only repeats an earlier column, name and values, is left out.
    """
    groups = tuple(
        {name: column for name, column in group.items() if not _repeats(name, column, groups[:number])}
        for number, group in enumerate(groups)
    )
    reserved, headings = list(reserved), [name for group in groups for name in group]
    distinct = distinct_names([name.lower() for name in (*reserved, *headings)])[len(reserved) :]
    names = [heading + name[len(heading.lower()) :] for heading, name in zip(headings, distinct, strict=True)]
    return dict(zip(names, (column for group in groups for column in group.values()), strict=True))


def _repeats(name: str, column: Array, groups: Iterable[Mapping[str, Array]]) -> bool:
    return any(name in group and cells_of(group[name]) == cells_of(column) for group in groups)


def value_text(value: Any) -> str:
    """A value as the graph formats spell it. A list is a JSON array."""
    if isinstance(value, bool | list):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, float) and math.isinf(value):
        return "Infinity" if value > 0 else "-Infinity"
    return str(value)


def xml_text(value: Any) -> str:
    text = value_text(value)
    if _NOT_IN_XML.search(text):
        raise OutputError(f"XML cannot hold the control character in {quoted(text)}. Remove it, or write .json.")
    return escape(text, _REFERENCES)


def xml_tag(tag: str, attributes: Mapping[str, Any], end: str = "/>") -> str:
    """An empty element, or with ``end=">"`` an opening tag. Attributes that are ``None`` are left out."""
    pairs = "".join(f' {name}="{xml_text(value)}"' for name, value in attributes.items() if value is not None)
    return f"<{tag}{pairs}{end}"


def xml_element(tag: str, attributes: Mapping[str, Any], content: Iterable[str]) -> str:
    """An element around content that is markup already."""
    return f"{xml_tag(tag, attributes, '>')}{''.join(content)}</{tag}>"
