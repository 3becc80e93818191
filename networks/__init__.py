"""The network: its model, what can be computed from it, and reading it from files."""

from ..runtime.errors import CytolayoutError, InputError, OptionError, OutputError
from . import progress
from .adjacency import Adjacency
from .network import Network

__all__ = ["Adjacency", "CytolayoutError", "InputError", "Network", "OptionError", "OutputError", "progress"]
