"""Writing a command so that the user can paste it into their shell."""

from __future__ import annotations

import re
import shlex
import sys
from collections.abc import Iterable

_PLAIN = re.compile(r"[\w+=:,./-]+")
_PLAIN_ON_WINDOWS = re.compile(r"[\w+=:,./\\-]+")
_ACTIVE_IN_POSIX_QUOTES = re.compile(r'[$`\\"!]')
# The first is active within quotes in cmd.exe, and the others in PowerShell.
_ACTIVE_IN_WINDOWS_QUOTES = re.compile("([%$`])")


def command_text(words: Iterable[str], system: str | None = None) -> str:
    """Join a command's words. Double quotes suit every shell, so only rare signs make the ``system`` matter.

    >>> command_text(["cytolayout", "layout", "my genes.tsv", "--keep-edges", "score > 0.4"])
    'cytolayout layout "my genes.tsv" --keep-edges "score > 0.4"'
    """
    return " ".join(map(_for_windows if (system or sys.platform) == "win32" else _for_posix, words))


def _for_posix(word: str) -> str:
    if _PLAIN.fullmatch(word):
        return word
    return shlex.quote(word) if _ACTIVE_IN_POSIX_QUOTES.search(word) else f'"{word}"'


def _for_windows(word: str) -> str:
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    pieces = _ACTIVE_IN_WINDOWS_QUOTES.split(re.sub(r"[\r\n]+", " ", word))  # a line's end would end the command
    return "".join(f"^{piece}" if odd % 2 else _in_quotes(piece) for odd, piece in enumerate(pieces) if piece) or '""'


def _in_quotes(text: str) -> str:
    """Backslashes count double before a quote. A quote is doubled, since cmd.exe would not heed a backslash."""
    return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", text).replace('"', '""') + '"'
