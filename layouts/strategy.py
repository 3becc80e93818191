"""A Strategy: a name, options declared once, and a function from Network to Layout."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, replace
from functools import cache
from importlib import metadata
from typing import Any

from ..networks import Network
from ..networks.columns import Array
from ..networks.errors import log
from .layout import Layout
from .options import NoOptions, Option, make_options, options_of

SEED = Option("seed", int, 0, "The same seed gives the same layout.", minimum=0, metavar="N")


@dataclass(frozen=True)
class Strategy:
    """A layout algorithm. Register one under the entry-point group ``cytolayout.layouts``.

    Attributes
    ----------
    function
        Called as ``function(network, options, seed)``. It returns a Layout in Cytoscape's pixels, or plain
        positions in any units (see :meth:`Layout.from_positions`).
    declaration
        A dataclass whose fields are made by :func:`cytolayout.layouts.option`. ``options`` is an instance.
    """

    name: str
    summary: str
    function: Callable[[Network, Any, int], Layout | Mapping[Any, Any] | Array]
    declaration: type = NoOptions

    @property
    def options(self) -> tuple[Option, ...]:
        return options_of(self.declaration)

    def __call__(self, network: Network, /, *, seed: int = 0, **given: Any) -> Layout:
        """Check the options, lay the network out, and record how."""
        options: Any = make_options(self.declaration, given, self.name)
        seed = SEED.checked(seed, self.name)
        # No strategy may treat a network specially for its name.
        result = self.function(replace(network, name="", notes=()), options, seed)
        if not isinstance(result, Layout):
            result = Layout.from_positions(network, result)
        if result.network.node_count > network.node_count:  # as when a name in two guilds became two nodes
            network = replace(result.network, name=network.name, notes=network.notes)
        return recorded(replace(result, network=network), self.name, asdict(options), seed)


def recorded(layout: Layout, algorithm: str, options: dict[str, Any], seed: int = 0) -> Layout:
    """Say what a new layout leaves out, and note in it how it was made."""
    for omission in layout.omissions:
        log.warning("%s", omission)
    settings = {"algorithm": algorithm, "seed": seed, "options": options, "version": version()}
    return replace(layout, settings={**layout.settings, **settings})


@cache
def version() -> str:
    """The installed version of cytolayout."""
    return metadata.version("cytolayout")
