"""Reading networks from files and from other libraries' objects."""

from .network_file import read_network, read_table

__all__ = ["read_network", "read_table"]
