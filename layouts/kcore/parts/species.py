"""What all k-core plots know of the nodes: their measures, guilds, numbers and names."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ....networks import Network
from ....networks.algorithms.kcore import KCore, analyse, links_of
from ....networks.algorithms.measures import Measures
from ....networks.columns import object_array
from ....networks.name_lists import find_nodes, with_file_read
from ....networks.values import Columns
from ....runtime.arrays import Array
from ....runtime.errors import InputError, counted
from ....scene.primitives import Key, Scene, Swatch
from ....scene.style.naming import chosen_nodes, is_list, label_texts
from ....scene.style.options import Style
from ....scene.text import printable
from ...layout import Layout, Omission
from ..options import PlotOptions

_LONGEST_NAME = 60


@dataclass(frozen=True, eq=False)
class Species:
    """``sides`` is 0 for the guild that is drawn first or on top, and 1 for the other."""

    core: KCore
    sides: Array
    guild_names: tuple[str, ...]
    style: Style

    @classmethod
    def of(cls, network: Network, options: PlotOptions, need_guilds: bool = True) -> Species:
        core = analyse(network, options.guilds, options.guild_names, need_guilds)
        style = Style(node_label=options.node_label, width=options.width, font_size=options.font_size)
        if core.guilds is None:
            return cls(core, np.zeros(network.node_count, np.int64), ("Nodes",), style)
        names = tuple(f"Guild {name}" if len(name) == 1 else name for name in core.guilds.names)
        sides = (core.guilds.second ^ options.swap_guilds).astype(np.int64)
        return cls(core, sides, names[::-1] if options.swap_guilds else names, style)

    @property
    def network(self) -> Network:
        return self.core.network

    @cached_property
    def numbers(self) -> Array:
        """Each node's place within its guild, in the order of the input, from 1."""
        return np.where(self.sides, np.cumsum(self.sides), np.cumsum(1 - self.sides))

    @cached_property
    def names(self) -> Array:
        """The names as they are shown."""
        labels = label_texts(self.style.node_label, Columns(Measures(self.network), "node", self.core.columns))
        return object_array(printable(name, _LONGEST_NAME) for name in labels)

    def asked_for(self, labels: str) -> Array:
        """The nodes that a count or a list names."""
        if is_list(labels):
            labels = with_file_read(labels, self.network)
            find_nodes(labels, self.network, "labels")
        return chosen_nodes(labels, self.network, self.ranked(np.ones(self.network.node_count, bool), "kdegree"))

    def ranked(self, chosen: Array, order: str = "kradius") -> Array:
        """The nodes where ``chosen`` is true, the most central first."""
        nodes = np.flatnonzero(chosen)
        radius, degree = self.core.kradius[nodes], -self.core.kdegree[nodes].round(9)
        return nodes[np.lexsort((degree, radius) if order == "kradius" else (radius, degree))]

    def keys(self, listed: Array, swatches: list[tuple[str, str]], size: float) -> tuple[Key, ...]:
        """Each guild's heading, in its colour and shape, over the numbers and names of its ``listed`` nodes."""
        keys = []
        for side, (name, (colour, shape)) in enumerate(zip(self.guild_names, swatches, strict=False)):
            own = self.sides == side
            entries = zip(map(str, self.numbers[own & listed]), self.names[own & listed], strict=True)
            keys.append(Key(Swatch(f"{name} ({own.sum():,})", colour, shape), size, tuple(entries)))
        return tuple(keys)

    def caption(self) -> str:
        core, network = self.core, self.network
        figures = {"mean k-radius": core.mean_kradius, "mean k-degree": core.mean_kdegree, "NODF": core.nodf}
        known = "".join(f", {name} {value:.2f}" for name, value in figures.items() if value is not None)
        links = counted(len(network.adjacency.neighbours) // 2, "link")
        return f"{counted(network.node_count, 'node')}, {links}. Maximum k {core.max_k}{known}."

    def layout(self, scene: Scene, *omissions: Omission) -> Layout:
        """The Layout of a scene that has one mark for each node, in the nodes' order."""
        columns = {**self.core.columns, "number": self.numbers}
        whole = self.network
        if self.core.guilds:
            whole = self.core.guilds.network
            edges = np.flatnonzero(links_of(whole))[scene.strokes.edges]
            scene = replace(scene, strokes=replace(scene.strokes, edges=edges))
        omissions += (Omission("edge", whole.edge_count - self.network.edge_count, "a weight of 0 is no link"),)
        omissions, scene = tuple(o for o in omissions if o.count), replace(scene, style=self.style)
        return Layout(whole, scene.marks.xy, columns, scene, omissions, style=self.style)


def check_size(network: Network, nodes: int, edges: int, way_out: str) -> None:
    if network.node_count > nodes or network.edge_count > edges:
        raise InputError(
            f"This plot takes up to {nodes:,} nodes and {edges:,} edges; the network has {network.node_count:,} and "
            f"{network.edge_count:,}. {way_out}"
        )
