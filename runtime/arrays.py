"""The type of the NumPy arrays that all parts pass around."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
