"""Messages name command-line flags. In the workbench they name its fields instead."""

from __future__ import annotations

import re
from functools import cache

from cytolayout.layouts import Option, all_strategies, strategy_names

from .forms import FORMS

# The flags whose fields are not made from a declaration.
_OWN_FIELDS = {
    "--rules": "Format rules",
    "--nodes": "Node table",
    "--organism": "Gene Ontology",
    "--obo": "Ontology",
    "--annotations": "Annotations",
    "--id-map": "Table of names",
    "--undirected": "Directed: no",
}
# What messages suggest for fields of free text, which have no choices to know it by.
_SUGGESTED = ("auto", "columns", "current", "degree", "guess", "none")
_QUOTED = r"""(?<!\w)(?:'[^']*'|"[^"]*")"""
_FLAG = r"(?P<verb>\b[Gg]ive )?(?<![^\s(])(?P<flag>--[a-z][a-z-]*|-a)(?![\w-]|\.\w)(?: (?P<word>\w[\w-]*))?"


def for_the_page(message: str) -> str:
    """What is in quotes is the user's own text, and stays as it is.

    >>> for_the_page("The header is '--size'. If that is wrong, give --no-header.")
    "The header is '--size'. If that is wrong, set “Header: no”."
    """
    return re.sub(f"{_QUOTED}|{_FLAG}", _reworded, message)


def _reworded(match: re.Match[str]) -> str:
    flag, word = match["flag"], match["word"]
    if not flag or not (label := _label(flag)):
        return match[0]
    values = strategy_names() if flag == "-a" else (*_SUGGESTED, *getattr(_options().get(flag), "choices", ()))
    verb = {"give ": "set ", "Give ": "Set "}.get(match["verb"], "")
    if word in values:
        return f"{verb}“{label}: {word}”"
    return f"{verb}“{label}”" + (f" {word}" if word else "")


def _label(flag: str) -> str | None:
    """As forms.js labels the field, with the answer if the flag is a yes or a no."""
    if flag == "-a":
        return "Strategy"
    if flag in _OWN_FIELDS:
        return _OWN_FIELDS[flag]
    declared = _options().get(flag) or _options().get(flag.replace("--no-", "--", 1))
    if declared is None:
        return None
    label = declared.name.replace("_", " ").capitalize()
    if flag != declared.flag:
        return f"{label}: no"
    return f"{label}: yes" if declared.type is bool and declared.default is None else label


@cache
def _options() -> dict[str, Option]:
    forms = (*(strategy.options for strategy in all_strategies()), *FORMS.values())
    return {declared.flag: declared for options in forms for declared in options}
