"""Reading JSON, with a limit on nesting and errors that say where."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ....runtime.errors import CytolayoutError
from ....runtime.source import Source
from .builder import MAX_DEPTH, too_deep

_STRING = re.compile(rb'"[^"\\]*+(?:\\.[^"\\]*+)*+"?')
_NOT_STRUCTURE = bytes(set(range(256)) - set(b"[]{}\n"))


def parse_json(source: Source) -> Any:
    marks = np.frombuffer(_STRING.sub(b"", source.utf8).translate(None, _NOT_STRUCTURE), np.uint8)
    steps = np.isin(marks, list(b"[{")).astype(np.int8) - np.isin(marks, list(b"]}"))
    for place in np.flatnonzero(steps.cumsum(dtype=np.int32) > MAX_DEPTH)[:1]:
        raise too_deep(source, 1 + int((marks[:place] == ord("\n")).sum()))
    try:
        return json.loads(source.text, strict=False)
    except json.JSONDecodeError as error:
        cut_short = error.pos >= len(source.text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "it is cut short" if cut_short else f"{error.msg.removesuffix(' at')} at column {error.colno}"
        raise source.error(f"the JSON is broken: {cause}.", error.lineno) from None
    except ValueError as error:
        raise source.error(f"the JSON cannot be read: {error}.") from None


@contextmanager
def expecting(source: Source, format_name: str) -> Iterator[None]:
    """Turn a document of the wrong shape into an error for the user. JSON keeps no line numbers to give."""
    try:
        yield
    except CytolayoutError:
        raise
    except KeyError as error:
        raise source.error(f"this is not valid {format_name}: an entry lacks {error}.") from None
    except (TypeError, ValueError, AttributeError, IndexError, OverflowError) as error:
        raise source.error(f"this is not valid {format_name}: an entry has the wrong form ({error}).") from None
