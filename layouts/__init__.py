"""Strategies: network in, geometry out."""

from .contract import check_strategy
from .layout import Layout, Omission
from .options import Option, option
from .registry import all_strategies, get_strategy, strategy_names
from .scene import Key, Legend, Line, Marks, Ring, Scene, Strokes, Swatch, Text
from .strategy import Strategy

__all__ = [
    "Key",
    "Layout",
    "Legend",
    "Line",
    "Marks",
    "Omission",
    "Option",
    "Ring",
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
