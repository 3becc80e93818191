"""Arrays as text that a page reads quickly."""

from __future__ import annotations

import base64
from typing import Any

import numpy as np

from ...runtime.arrays import Array

Json = dict[str, Any]


def packed(values: Array, dtype: str) -> Json:
    content = np.asarray(values, np.dtype(dtype).newbyteorder("<")).tobytes()
    return {"dtype": dtype, "base64": base64.b64encode(content).decode()}


def packed_indices(values: Array) -> Json:
    return packed(values, np.min_scalar_type(int(values.max(initial=0))).name)


def packed_colours(rows: Array) -> Json:
    return packed(colour_numbers(rows), "uint32")


def colour_numbers(rows: Array) -> Array:
    """One number for each colour, 0xRRGGBBAA, as Bokeh takes it."""
    return np.ascontiguousarray(rows, np.uint8).view(">u4").ravel()
