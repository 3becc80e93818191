"""Applying a Style to any Scene. Nothing here moves a mark."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...networks import Network
from ...networks.algorithms.measures import Measures
from ...networks.columns import as_number
from ...networks.name_lists import find_nodes, match_nodes, with_file_read
from ...networks.values import Columns
from ...runtime.arrays import Array
from ...runtime.errors import OptionError, counted, log
from ...runtime.source import Source
from ...runtime.spelling import Mention
from ..colours import CATEGORIES, DARK, EDGE_GREY, NEUTRAL, PALE, hex_colours, ink_on, rgba
from ..composition import only_strokes
from ..primitives import Scene
from .appearance import Appearance
from .channels import THIN_BORDER, groups_of, set_borders, set_choices, set_opacities, set_sizes
from .colour_channels import constant_colour, set_colours
from .highlight import highlight
from .naming import is_list, label_texts, relabelled, with_names
from .options import Style
from .palettes import Palette, palette_of
from .recolouring import in_palette, on_dark
from .rules import apply_rules
from .scale_legends import legends_of
from .scales import Limits, limits_of

MOST_OUTLINES = 40
# The channel of a legend for colours that only tell groups apart, and so give way to any that the user asks for.
GROUP_COLOURS = "groups"

_LABEL_ALL_UP_TO, _OUTLINE_ALL_UP_TO = 500, 1000


@dataclass(frozen=True, eq=False)
class Restyled:
    """The new scene, and how many nodes and edges the format rules hide in it."""

    scene: Scene
    hidden: Mapping[str, int]


def with_files_read(style: Style, network: Network, earlier: Style) -> Style:
    """Take in the files that a style names, so that a saved layout does not depend on them. Check its new names."""
    read = {}
    for name, text in (("labels", style.labels), ("highlight", style.highlight)):
        if text is not None and text != getattr(earlier, name) and (name == "highlight" or is_list(text)):
            read[name] = with_file_read(text, network)
            find_nodes(read[name], network, name)
    if style.rules is not None and "\n" not in style.rules:
        source = Source.open(style.rules)
        read["rules"] = f"{source.text}\n{source.name}"
    return replace(style, **read)  # type: ignore[arg-type]


def restyled(scene: Scene, style: Style, measures: Measures, computed: Mapping[str, Array]) -> Restyled:
    """The channels come first, then the highlight, and the format rules have the last word."""
    new, network, scene_label = style.beyond(scene.style), measures.network, scene.style.node_label
    _check(scene, new, network)
    nodes, edges = Columns(measures, "node", computed), Columns(measures, "edge")
    scene = on_dark(scene) if new.dark else scene
    palette = palette_of(style.palette, style.dark)
    if palette.is_given and not any(_is_by_column(text, own) for text, own in _colours(style, nodes, edges)):
        scene = in_palette(scene, palette)
    scene, marks, strokes, has_group_colours = _taken_apart(scene, new, edges)

    if len(scene.marks):
        _apply_channels(new, nodes, edges, marks, strokes, palette_of(None, style.dark), palette, scene.background)
        if new.highlight is not None:
            recolours = has_group_colours and style.node_colour is None
            highlight(match_nodes(new.highlight, network), network, marks, strokes, palette, recolours)
        if new.rules is not None:
            apply_rules(new.rules, nodes, marks, strokes)
    hidden = {
        "node": len(np.unique(marks.owners[~marks.shown])),
        "edge": int((~strokes.shown | (strokes.sizes == 0)).sum()),
    }
    labels = "all" if _wants_all_names(scene, style, new) else new.labels
    scene = with_names(_put_together(scene, marks, strokes, style), labels, marks.named & marks.shown, network)
    if new.node_label is not None:
        scene = relabelled(scene, label_texts(scene_label, nodes), label_texts(new.node_label, nodes))
    if new.outline is not None:
        scene = _outlined(scene, new.outline, nodes, marks, palette_of(None, style.dark))
    if scene.regions:
        from ..outlines import with_region_guides

        scene = with_region_guides(scene)
    if new.bundle:
        from ..bundling import bundled

        scene = replace(scene, strokes=bundled(scene.strokes, scene.marks.xy))
    if parts := [counted(count, what) for what, count in hidden.items() if count]:
        scene = replace(scene, caption=f"{scene.caption} The format rules hide {' and '.join(parts)}.".strip())
    return Restyled(scene, hidden)


def _wants_all_names(scene: Scene, style: Style, new: Style) -> bool:
    """Whoever names a column of labels for a small network of dots, and chooses no nodes, expects to see them all."""
    is_small = scene.strokes.curves is None and not scene.keys and len(scene.marks) <= _LABEL_ALL_UP_TO
    return is_small and new.node_label is not None and (style.labels, style.highlight, style.rules) == (None,) * 3


def _check(scene: Scene, style: Style, network: Network) -> None:
    for channel in (name for name in scene.fixed if name in style.given):
        raise OptionError(f"{Mention(channel)} cannot be changed in this plot, where it carries the meaning.")
    for channel in (name for name in style.given if name.startswith("edge") or name == "bundle"):
        if network.edge_count and not len(scene.strokes):
            log.warning(f"{Mention(channel)} changes nothing here, since this plot draws no edges.")


def _colours(style: Style, nodes: Columns, edges: Columns) -> list[tuple[str | None, Columns]]:
    return [(style.node_colour, nodes), (style.edge_colour, edges)]


def _is_by_column(text: str | None, columns: Columns) -> bool:
    return text is not None and constant_colour(text, columns) is None


def _taken_apart(scene: Scene, style: Style, edges: Columns) -> tuple[Scene, Appearance, Appearance, bool]:
    """The looks of the marks and of the strokes. Once colour means something for either, the other turns grey."""
    old_marks, old_strokes = scene.marks, scene.strokes
    marks = Appearance(
        old_marks.nodes, old_marks.colours.copy(), old_marks.sizes.min(axis=1) / 2, old_marks.layers.copy()
    )
    marks.others["border_widths"] = old_marks.border_widths
    strokes = Appearance(
        old_strokes.edges, old_strokes.colours.copy(), old_strokes.widths.copy(), old_strokes.layers.copy()
    )
    from_scales = legends_of(scene.scales, ink_on(scene.background))
    for items, is_own in ((marks, False), (strokes, True)):
        items.scales = {scale.channel: scale for scale in scene.scales if scale.channel.startswith("edge") == is_own}
        items.legends = [
            legend
            for legend in scene.legends
            if legend.channel.startswith("edge") == is_own
            and legend.channel not in {own.channel for own in from_scales}
        ]
    has_group_colours = not scene.keys and not marks.explains("node_colour") and scene.style.node_colour is None
    edges_by_column = _is_by_column(style.edge_colour, edges)
    if style.node_colour is not None or style.highlight is not None or edges_by_column:
        marks.forget(GROUP_COLOURS)
        scene = replace(scene, caption=scene.caption.replace(" Colours tell neighbouring modules apart.", ""))
    grey = rgba(PALE if scene.background == DARK else EDGE_GREY)[:, :3]
    if edges_by_column and has_group_colours:
        marks.colours[:, :3] = grey
    if style.node_colour is not None:
        scene = replace(scene, keys=tuple(replace(k, swatch=replace(k.swatch, colour=NEUTRAL)) for k in scene.keys))
        if not strokes.explains("edge_colour") and scene.style.edge_colour is None:
            strokes.colours[:, :3] = grey
    return scene, marks, strokes, has_group_colours


def _apply_channels(
    style: Style,
    nodes: Columns,
    edges: Columns,
    marks: Appearance,
    strokes: Appearance,
    usual: Palette,
    palette: Palette,
    background: str,
) -> None:
    limits, limited = (limits_of(style.limits), _limited_channel(style, nodes, edges)) if style.limits else (None, "")

    def own_limits(channel: str) -> Limits | None:
        return limits if channel == limited else None

    for owner, size, columns, items in (("node", "node_radius", nodes, marks), ("edge", "edge_width", edges, strokes)):
        if not len(items.owners):
            continue
        if (text := getattr(style, channel := f"{owner}_colour")) is not None:
            own = palette if owner == "node" else _edge_palette(palette, usual, marks)
            set_colours(channel, text, columns, items, own, own_limits(channel))
        if (text := getattr(style, size)) is not None:
            set_sizes(size, text, columns, items, own_limits(size))
        if (text := getattr(style, channel := f"{owner}_opacity")) is not None:
            set_opacities(channel, text, columns, items, own_limits(channel))
        elif owner == "edge" and style.edge_colour is not None and items.explains("edge_colour"):
            items.colours[:, 3] = np.minimum(1.5 * items.colours[:, 3], np.maximum(items.colours[:, 3], 230))
        for channel in ("node_shape", "edge_dash", "edge_arrow"):
            if channel.startswith(owner) and (text := getattr(style, channel)) is not None:
                set_choices(channel, text, columns, items)
    scale = marks.scales.get("node_colour")
    if style.node_colour is not None and scale and scale.kind != "categories":  # the palest would not be seen
        thin = THIN_BORDER * float(np.median(marks.sizes))
        marks.others |= {"border_widths": np.maximum(marks.others["border_widths"], thin)}
    if style.node_border is not None:
        set_borders(style.node_border, nodes, marks, usual, ink_on(background))


def _edge_palette(palette: Palette, usual: Palette, marks: Appearance) -> Palette:
    """The user's palette is the nodes' if they have a scale. The edges then start where the nodes' colours end."""
    scale = marks.scales.get("node_colour")
    if scale is None:
        return palette.for_lines()
    taken = len(scale.stops) % len(CATEGORIES) if scale.kind == "categories" else 0
    return replace(usual.for_lines(), categories=usual.categories[taken:] + usual.categories[:taken])


def _limited_channel(style: Style, nodes: Columns, edges: Columns) -> str:
    """The limits are those of the first channel that shows numbers."""
    for channel in ("node_colour", "edge_colour", "node_radius", "edge_width", "node_opacity", "edge_opacity"):
        text, columns = getattr(style, channel), nodes if channel.startswith("node") else edges
        if _is_by_column(text, columns) and (columns.has(text) or np.isnan(as_number(text))):
            is_pie = "," in text and "(" not in text and not columns.has(text)
            if columns[text.split(",")[0] if is_pie else text].kind == "numbers":
                return channel
    raise OptionError(f"{Mention('limits')} needs a channel that shows numbers, such as {Mention('node_colour')}.")


def _put_together(scene: Scene, marks: Appearance, strokes: Appearance, style: Style) -> Scene:
    marks.colours[~marks.shown | (marks.sizes == 0), 3] = 0  # a hidden node's edges may still need its place
    growth = np.maximum(marks.sizes, 0.01) / (scene.marks.sizes.min(axis=1) / 2)
    ink = ink_on(scene.background)
    scales = [items.ordered_scales() for items in (marks, strokes)]
    legends = (*legends_of(scales[0], ink), *marks.legends, *legends_of(scales[1], ink), *strokes.legends)
    new_strokes = replace(
        scene.strokes,
        colours=strokes.colours,
        widths=strokes.sizes,
        layers=strokes.layers,
        arrows=scene.strokes.arrows and "heads" not in strokes.others,
        **strokes.others,
    )
    return replace(
        scene,
        marks=replace(
            scene.marks,
            colours=marks.colours,
            sizes=scene.marks.sizes * growth[:, None],
            layers=marks.layers,
            **marks.others,
        ),
        strokes=only_strokes(new_strokes, strokes.shown & (strokes.sizes > 0)),
        callouts=tuple(mark for mark in scene.callouts if marks.shown[mark]),
        scales=(*scales[0], *scales[1]),
        legends=tuple(sorted(legends, key=lambda legend: not legend.swatches)),
        style=style,
    )


def _outlined(scene: Scene, column: str, nodes: Columns, marks: Appearance, palette: Palette) -> Scene:
    """An outline takes the colour of its members if they share one that no other group has."""
    from ..outlines import outline_guides

    values = nodes[column]
    codes, titles = groups_of("outline", values, None)
    codes = np.where(marks.shown, codes[scene.marks.nodes], -1)
    sizes = np.bincount(codes[codes >= 0], minlength=len(titles))
    if values.kind == "condition":
        sizes[1], titles[0] = 0, values.key.lstrip("$")
    elif values.cells.dtype.kind in "if":
        titles = [f"{values.key.lstrip('$')} {title}" for title in titles]
    largest = np.argsort(-sizes, kind="stable")[: min(MOST_OUTLINES, int((sizes > 0).sum()))]
    if len(largest) < (sizes > 0).sum():
        log.warning("Outlined only the %d largest of %s.", MOST_OUTLINES, counted(int((sizes > 0).sum()), "group"))
    groups = {titles[code]: np.flatnonzero(codes == code) for code in largest}
    shades = [set(hex_colours(scene.marks.colours[members])) for members in groups.values()]
    follows = all(len(own) == 1 for own in shades) and len(set().union(*shades)) > 1
    colours = [own.pop() if follows else palette.categories[n % len(CATEGORIES)] for n, own in enumerate(shades)]
    guides = outline_guides(scene, groups, colours, whole=len(scene.marks) <= _OUTLINE_ALL_UP_TO)
    # The groups' names take the place of what was not asked for.
    legends = tuple(own for own in scene.legends if own.channel != GROUP_COLOURS or not follows)
    caption = scene.caption.replace(" The main hubs are named.", "")
    callouts = scene.callouts[: scene.promised]
    return replace(scene, guides=(*scene.guides, *guides), callouts=callouts, legends=legends, caption=caption)
