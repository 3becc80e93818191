"""Where nodes go: the strategies, and the Layout that they make."""

from ..runtime.options import Option, option
from ..runtime.spelling import Mention
from ..scene.primitives import Key, Legend, Line, Marks, Ring, Scale, Scene, Strokes, Swatch, Text
from .checks import check_strategy
from .layout import Layout, Omission
from .registry import all_strategies, get_strategy, strategy_names
from .strategy import Strategy

__all__ = [
    "Key",
    "Layout",
    "Legend",
    "Line",
    "Marks",
    "Mention",
    "Omission",
    "Option",
    "Ring",
    "Scale",
    "Scene",
    "Strategy",
    "Strokes",
    "Swatch",
    "Text",
    "all_strategies",
    "check_strategy",
    "get_strategy",
    "option",
    "strategy_names",
]
