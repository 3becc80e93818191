"""Options typed into one text field, as on the command line: Desktop's and Web's forms have room for no more."""

from __future__ import annotations

import shlex
from collections.abc import Sequence

from ...runtime.errors import OptionError, did_you_mean, quoted
from ...runtime.options import Option

DIRECTED = Option("directed", bool, False, "Let the edges' directions count.")

# What a word processor or a Mac makes of quotes and of two hyphens.
_AS_MEANT = str.maketrans({"“": '"', "”": '"', "‘": "'", "’": "'", "—": "--"})


def typed_options(text: str, options: Sequence[Option], owner: str) -> dict[str, str]:
    """The values by option name, still as text. The hyphens may be left out.

    >>> typed_options("--seed 3 directed", [Option("seed", int, 0), DIRECTED], "hive")
    {'seed': '3', 'directed': 'true'}
    """
    by_flag, values, words = {option.flag[2:]: option for option in options}, {}, iter(_words(text))
    for word in words:
        name, has_value, value = word.lstrip("-–").partition("=")
        flag = name.lower().replace("_", "-")
        flag = flag if flag in by_flag else flag.replace("color", "colour")
        is_negated = flag not in by_flag and flag.startswith("no-") and not has_value
        option = by_flag.get(flag.removeprefix("no-") if is_negated else flag)
        if option is None or (is_negated and option.type is not bool):
            offer = f"Its options are {', '.join(by_flag)}.{did_you_mean(flag, by_flag)}"
            raise OptionError(f"{owner} has no option {quoted(name)}. {offer}")
        if not has_value:
            value = str(not is_negated).lower() if option.type is bool else next(words, "--")
            if value.startswith("--"):
                raise option.error(owner, f"needs a value: {option.allowed}.")
        values[option.name] = value
    return values


def _words(text: str) -> list[str]:
    lexer = shlex.shlex(text.translate(_AS_MEANT), posix=True)
    # A backslash belongs to a Windows path, and # to a colour.
    lexer.whitespace_split, lexer.escape, lexer.commenters = True, "", ""
    try:
        return list(lexer)
    except ValueError:
        raise OptionError(f"A quotation mark in {quoted(text)} is not closed.") from None
