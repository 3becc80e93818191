"""A Strategy: a name, options declared once, and a function from Network to Layout."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cache, partial
from importlib import metadata
from typing import Any

from ..networks import Network
from ..runtime.arrays import Array
from ..runtime.errors import log
from ..runtime.options import NoOptions, Option, make_options, options_of
from ..scene.style.options import STYLE_NAMES, Style, split_style, style_name
from .layout import Layout
from .room import with_room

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
    uses_seed
        If not, a study runs it once for all seeds.
    program_version
        Gives the version of another program that it calls, so that a study's stored runs follow that too.
    presets
        Options that were chosen beforehand. See :meth:`with_options`.
    own_geometry
        Whether its places stand for a network's own measures, on axes or in boxes, so that several networks cannot
        share them. If it does not say, a ``custom_scene`` in its result counts as yes.
    fixed_channels
        The style's options that carry its meaning, such as ``node_radius`` where areas are measures. They are refused.
    leaves_room
        Given the options, says whether nodes may be nudged apart to make room for the sizes and names of a style.
    """

    name: str
    summary: str
    function: Callable[[Network, Any, int], Layout | Mapping[Any, Any] | Array]
    declaration: type = NoOptions
    uses_seed: bool = True
    program_version: Callable[[], str] = str
    presets: Mapping[str, Any] = field(default_factory=dict, hash=False)
    own_geometry: bool | None = None
    fixed_channels: tuple[str, ...] = ()
    leaves_room: Callable[[Any], bool] | None = None

    @property
    def label(self) -> str:
        """Its name with its presets, as ``multilevel:gravity=0.5``."""
        return ":".join(filter(None, [self.name, ",".join(f"{name}={value}" for name, value in self.presets.items())]))

    @property
    def is_built_in(self) -> bool:
        function = self.function.func if isinstance(self.function, partial) else self.function
        return function.__module__.startswith("cytolayout.layouts.")

    def with_options(self, **given: Any) -> Strategy:
        """The same strategy with other defaults."""
        self.checked(given)
        return replace(self, presets={**self.presets, **{name.replace("-", "_"): v for name, v in given.items()}})

    @property
    def options(self) -> tuple[Option, ...]:
        return options_of(self.declaration)

    @property
    def own_options(self) -> tuple[Option, ...]:
        """Its options, without those that it shares unchanged with every strategy's style."""
        return tuple(option for option in self.options if option not in options_of(Style))

    @property
    def all_options(self) -> tuple[Option, ...]:
        """Its own options, and then the style's."""
        taken = {*self.fixed_channels, *(option.name for option in self.own_options)}
        return (*self.own_options, *(option for option in options_of(Style) if option.name not in taken))

    def checked(self, given: Mapping[str, Any]) -> tuple[Any, Style]:
        """Its options, and the style. It gets those of the style's that it declares too, and applies them itself."""
        style, own = split_style({**self.presets, **given})
        declared = {option.name for option in self.options}
        for key in list(style):
            if declared & {key.replace("-", "_"), style_name(key)}:
                own[key] = style.pop(key)
        return make_options(self.declaration, own, self.name, STYLE_NAMES), make_options(Style, style, self.name)

    def __call__(self, network: Network, /, *, seed: int = 0, **given: Any) -> Layout:
        """Check the options, lay the network out, and record how."""
        options, style = self.checked(given)
        seed = SEED.checked(seed, self.name)
        # No strategy may treat a network specially for its name.
        result = self.function(replace(network, name="", notes=()), options, seed)
        if not isinstance(result, Layout):
            result = Layout.from_positions(network, result)
        if result.network.node_count > network.node_count:  # as when a name in two guilds became two nodes
            network = replace(result.network, name=network.name, notes=network.notes)
        result = result.with_fields(network=network)
        if self.fixed_channels:
            result = replace(result, custom_scene=replace(result.plain_scene, fixed=self.fixed_channels))
        if style.given:
            style = replace(result.style, **style.given)
            if self.leaves_room and self.leaves_room(options):
                result = with_room(result, style)
            result = result.with_style(style)
        return recorded(result, self.name, asdict(options), seed)


def always(options: object) -> bool:
    """For ``leaves_room``."""
    return True


def recorded(layout: Layout, algorithm: str, options: dict[str, Any], seed: int = 0) -> Layout:
    """Say what a new layout leaves out, and note in it how it was made."""
    for omission in layout.omissions:
        log.warning("%s", omission)
    settings = {"algorithm": algorithm, "seed": seed, "options": options, "version": version()}
    return layout.with_fields(settings={**layout.settings, **settings})


@cache
def version() -> str:
    """The installed version of cytolayout."""
    return metadata.version("cytolayout")
