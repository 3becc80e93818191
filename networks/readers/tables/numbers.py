"""Numbers as people and spreadsheets write them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

MISSING = frozenset(
    {"", "-", "–", "?", ".", "na", "n/a", "nan", "null", "none"}
    | {"#n/a", "#div/0!", "#value!", "#ref!", "#num!", "#name?"}
)


def _convention(decimal: str, grouping: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{grouping} '’]\d{{3}})+)"
    return re.compile(
        rf"[+-]?(?:(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?|[iI]nf(?:inity)?)", re.ASCII
    )


_WITH_POINT, _WITH_COMMA = _convention(".", ","), _convention(",", ".")
_NEGATIVE = re.compile(r"\(([\d.,]+)\)|([\d.,]+)-")
_BOUND = re.compile(r"(?:[<>]=?|[≤≥~≈]|ca?\.) ?(-?[\d.,]+(?:[eE][+-]?\d+)?)|(-?[\d.,]+) ?(?:\+|\*+)")


def without_bound(text: str) -> str:
    """``>20`` and ``0.5**`` give their number."""
    found = _BOUND.fullmatch(text)
    return found[1] or found[2] if found else text


def is_number(text: str) -> bool:
    """Whether a cell is a number, with a decimal point or comma."""
    text = _plain(text)
    return bool(_WITH_POINT.fullmatch(text) or _WITH_COMMA.fullmatch(text))


def standard_spellings(texts: Sequence[str], decimal_comma: bool = False) -> list[str] | None:
    """Rewrite numbers that belong together as Python reads them; ``None`` unless one convention fits them all.

    1,234 alone could be either, unless ``decimal_comma`` says which.

    >>> standard_spellings(["1,234", "0,5"]), standard_spellings(["1,234", "0.5"]), standard_spellings(["1,234"])
    (['1.234', '0.5'], ['1234', '0.5'], None)
    """
    texts = list(map(_plain, texts))
    with_point, with_comma = (all(map(pattern.fullmatch, texts)) for pattern in (_WITH_POINT, _WITH_COMMA))
    if with_point and not (with_comma and any("," in text for text in texts)):
        table = str.maketrans("", "", ", '’")
    elif with_comma and (decimal_comma or not with_point):
        table = str.maketrans(",", ".", ". '’")
    else:
        return None
    return [text.translate(table) for text in texts]


def _plain(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("\u2212", "-")
    if text[-1:] in (")", "-") and (negative := _NEGATIVE.fullmatch(text)):
        return f"-{negative[1] or negative[2]}"
    return text
