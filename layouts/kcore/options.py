"""The options of the k-core plots."""

from __future__ import annotations

from dataclasses import dataclass

from ...runtime.options import option
from ...scene.style.options import style_option


@dataclass(frozen=True)
class GuildOptions:
    guilds: str = option(
        "auto",
        "What tells the guilds apart: a node column, 'columns' of an edge list, 'guess', or 'none' for one guild.",
        metavar="WHAT",
    )
    guild_names: str | None = option(None, "Names of the first and second guild: 'Bees,Plants'.", metavar="NAMES")


@dataclass(frozen=True)
class PlotOptions(GuildOptions):
    swap_guilds: bool = option(False, "Let the guilds change places and looks.")
    node_label: str | None = style_option("node_label")
    width: str | None = style_option("width")
    font_size: float | None = style_option("font_size")


@dataclass(frozen=True)
class BoxOptions(PlotOptions):
    order: str = option("kradius", "The order within a shell.", choices=("kradius", "kdegree"))
    labels: str = option(
        "auto",
        "names, numbers with a key, none, a count or a list to name; auto has names where they fit.",
        metavar="NAMES",
    )
    key: bool = option(True, "List the names that the numbers stand for.")
    colours: str = option("#0072B2,#D55E00", "The two guilds' colours, by name or as #RRGGBB.", metavar="COLOURS")
    orientation: str = option("horizontal", "Which way the plot runs.", choices=("horizontal", "vertical"))
    weight: str | None = option(None, "Edge column of weights, if not the one that 'info' shows.", metavar="COLUMN")


@dataclass(frozen=True)
class BipartiteOptions(BoxOptions):
    links: str = option("straight", "The shape of the links.", choices=("spline", "straight"))
    link_width: str = option("none", "How a link's width grows with its weight.", choices=("none", "log", "sqrt"))
    link_colour: str | None = option(None, "One colour for all links.", metavar="COLOUR")
    frames: bool = option(True, "Draw a frame round each shell.")


@dataclass(frozen=True)
class ZigguratOptions(BipartiteOptions):
    links: str = option("spline", "The shape of the links.", choices=("spline", "straight"))


@dataclass(frozen=True)
class MatrixOptions(BoxOptions):
    shade: bool = option(True, "Shade each cell by the logarithm of its weight, if the weights differ.")


@dataclass(frozen=True)
class PolarOptions(PlotOptions):
    labels: str = option(
        "auto",
        "names, numbers with a key, all, none, a count or a list to name; auto has numbers where they fit.",
        metavar="NAMES",
    )
    label_count: int | None = option(
        None, "Label this many nodes, those of highest k-degree; by default as many as fit.", minimum=0, maximum=2000
    )
    key: bool = option(True, "List the names that the numbers stand for.")
    colours: str = option(
        "#E8BE3F,#62BD92,#2C86A8,#2B2F77", "Colours from the lowest shell to the highest.", metavar="COLOURS"
    )
    outer_ring: int | None = option(
        None, "The k-radius of the outer ring: fix it to compare networks.", minimum=1, maximum=1_000_000
    )
    histograms: bool = option(True, "Draw the histograms of k-radius, k-degree and k-shell.")
