"""The network, its measures, reading files, and the base error."""

from .adjacency import Adjacency
from .errors import CytolayoutError, InputError, OptionError, OutputError
from .network import Network

__all__ = ["Adjacency", "CytolayoutError", "InputError", "Network", "OptionError", "OutputError"]
