"""Putting a layout into the running Cytoscape Desktop, and taking a network out of it."""

from __future__ import annotations

import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace

import numpy as np

from ...layouts import Layout
from ...networks import Network
from ...networks.columns import object_array
from ...networks.readers.graphs.cytoscape_json import OUR_PREFIX
from ...runtime.arrays import Array
from ...runtime.errors import OptionError, counted, log
from ...runtime.spelling import Mention
from ...scene.primitives import NODE_SIZE
from ..files.cyjs import cyjs_document
from ..model.annotations import annotations_of, command_of
from ..model.bends import bend_text
from ..model.fit_to_view import centred_on, needs_more_nodes, size_for_spacing, with_all_placed
from ..model.network_model import CytoscapeModel, computed_columns, cytoscape_model
from .client import Client, CytoscapeError
from .created_networks import create_network, earlier_network, remove_network, replica, seal
from .network_tables import contents_of, posted_suids, read_contents
from .ownership import Record, read_record
from .style import BEND_COLUMN, style_body
from .undo_log import Entry, write_entry
from .view import View, check_mappings, find_network, views_of
from .view_state import ViewState, ViewWriter, column_of

MAX_GROUPS = 100  # each takes a request

# Lays out a network. The second argument gives the size of the nodes on screen, if it is wanted.
LayOut = Callable[[Network, Callable[[], float] | None], Layout]


@dataclass(frozen=True)
class Pushed:
    """Where a layout went: the SUIDs by which py4cytoscape can go on to address it."""

    network: int
    view: int
    layout: Layout
    created: bool = False


def pull_network(client: Client, wanted: str | int | None) -> Network:
    """A network with its attributes, and its positions if it has a view. Nothing in Cytoscape changes."""
    suid = find_network(client, wanted)
    has_view = bool(views_of(client, suid))
    contents = read_contents(client, suid, View.of_network(client, suid).view if has_view else None)
    network = contents.network(with_computed=True)
    return network if has_view else replace(network, positions=None)


def push_new(
    client: Client, layout: Layout, style: bool | None = None, groups: bool = False, source: str | None = None
) -> Pushed:
    """Create a network. It replaces one of ours with the same name and algorithm, if the user has not touched it."""
    model, token = cytoscape_model(layout), secrets.token_hex(8)
    origin = str(layout.settings.get("algorithm", "positions"))
    members = _group_members(layout) if groups else {}
    earlier = earlier_network(client, model.name, origin)
    replaced = replica(earlier) if earlier else None
    document = cyjs_document(model, with_ours=False)
    record = Record(token, origin=origin, repeats_nodes=needs_more_nodes(layout, layout.network), source=source)
    suid = create_network(client, document, record)
    write_entry(client.url, Entry(token, suid, replaced=replaced))
    with _undoable():
        view = View.of_network(client, suid)
        contents = contents_of(view)
        suids = posted_suids(contents)
        if earlier:
            remove_network(client, earlier.view.network, successor=suid)
        state = _styled(model, suids["node"], suids["edge"])
        if style is False:
            computed = [column for column in state.columns["node"] if not column["name"].startswith(OUR_PREFIX)]
            state = ViewState(state.positions, [], {"node": computed})
        suid_of = dict(zip(model.node_numbers.tolist(), suids["node"], strict=True))
        ViewWriter(view, contents).write(_grouped(state, members, suid_of), token)
        seal(view)
        view.show()
        view.fit()
        if style is False:
            check_mappings(view.style())
    return Pushed(view.network, view.view, layout, created=True)


def push_in_place(
    client: Client,
    wanted: str | int | None,
    lay_out: LayOut,
    style: bool | None,
    selected: bool,
    first_view: bool,
    groups: bool = False,
) -> Pushed:
    """Lay out a network that is open. A drawing that needs more nodes than it has goes into a new one."""
    suid = find_network(client, wanted)
    view = View.of_network(client, suid if selected else _without_repeats(client, suid, may_switch=wanted is None))
    if view.network != suid:
        view.show()
    view = view.as_first() if first_view else view
    contents = contents_of(view)
    network = contents.network()
    if not network.node_count:
        raise CytoscapeError(f"The network {network.name!r} has no nodes. Select another in Cytoscape.")
    _mention_groups(view)
    writer = ViewWriter(view, contents)
    if selected:
        return _move_selection(writer, network, lay_out)

    keeps_ours = style is None and contents.record.origin is not None and writer.shows_our_style
    layout = lay_out(network, None if style or keeps_ours else lambda: _users_node_size(writer))
    styled = (keeps_ours or layout.custom_scene is not None) if style is None else style
    if styled and needs_more_nodes(layout, network):
        log.info("This drawing shows some nodes twice, so it goes into a network of its own.")
        name = f"{network.name} ({layout.settings.get('algorithm', 'layout')})"
        renamed = replace(layout, network=replace(layout.network, name=name))
        return push_new(client, renamed, groups=groups, source=network.name)
    if (styled or contents.record.style) and view.view != view.first:
        view = view.as_first()
        writer = ViewWriter(view, contents_of(view))
    if not styled and not writer.shows_our_style:
        check_mappings(writer.shown)
    members, suid_of = _group_members(layout) if groups else {}, dict(enumerate(contents.suids["node"]))
    _apply(writer, _grouped(_in_place(writer, layout, styled), members, suid_of))
    return Pushed(view.network, view.view, layout)


def _without_repeats(client: Client, network: int, may_switch: bool) -> int:
    """A drawing with cloned axes is left on screen, but pushing again means the network that it was drawn from."""
    record = read_record(client, network)
    if not record.repeats_nodes:
        return network
    sources = [entry["SUID"] for entry in client.get("networks.names") if entry["name"] == record.source]
    if may_switch and len(sources) == 1:
        log.info("The current network is a drawing of %r, so that is laid out.", record.source)
        return int(sources[0])
    log.warning("This network shows some nodes twice, and each copy counts as a node. Push the original instead.")
    return network


def _in_place(writer: ViewWriter, layout: Layout, styled: bool) -> ViewState:
    nodes, edges = (np.array(writer.contents.suids[kind], np.int64) for kind in ("node", "edge"))
    positions = _positions(nodes.tolist(), with_all_placed(layout, len(nodes)))
    straight = dict.fromkeys(edges.tolist(), "")
    if not styled:
        computed = computed_columns(layout, writer.users_node_columns).items()
        columns = [column_of(name, values[: len(nodes)], nodes.tolist()) for name, values in computed]
        return ViewState(positions, list(straight.items()), {"node": columns}, shown_style=writer.users_style)
    model = cytoscape_model(layout, writer.users_node_columns)
    state = _styled(model, nodes[model.node_numbers].tolist(), edges[model.edge_numbers].tolist())
    return replace(state, positions=positions, bends=list((straight | dict(state.bends)).items()))


def _styled(model: CytoscapeModel, nodes: list[int], edges: list[int]) -> ViewState:
    """The whole drawing, for the SUIDs of the model's nodes and edges."""
    bends = object_array(map(bend_text, model.handles))
    columns = {
        kind: [column_of(name, elements.columns[name], suids) for name in elements.added]
        for kind, elements, suids in (("node", model.nodes, nodes), ("edge", model.edges, edges))
    }
    if model.has_bends:
        columns["edge"].append(column_of(BEND_COLUMN, bends, edges))
    annotations = annotations_of(model.guides, can_turn=True)
    # A title is part of a route, which would read these signs as its own.
    title = "cytolayout " + "".join(sign if sign.isalnum() or sign in "-_ ()" else "_" for sign in model.name[:60])
    return ViewState(
        _positions(nodes, model.xy),
        list(zip(edges, bends.tolist(), strict=True)),
        columns,
        style_body(model, title.strip()),
        annotations=[command_of(annotation, number) for number, annotation in enumerate(annotations)],
        high_detail=model.needs_high_detail,
    )


def _group_members(layout: Layout) -> dict[str, list[int]]:
    """The nodes of the largest modules, by the names of their groups."""
    if "module" not in layout.columns:
        raise OptionError(f"{Mention('groups')} needs a layout with modules, such as multilevel.")
    modules = layout.columns["module"]
    values, sizes = np.unique(modules[layout.placed], return_counts=True)
    chosen = values[np.argsort(-sizes, kind="stable")][: int((sizes > 1).sum())]
    if len(chosen) > MAX_GROUPS:
        log.warning("Made groups of only the %d largest of %s.", MAX_GROUPS, counted(len(chosen), "module"))
    return {
        f"module {value}": np.flatnonzero((modules == value) & layout.placed).tolist() for value in chosen[:MAX_GROUPS]
    }


def _grouped(state: ViewState, members: dict[str, list[int]], suid_of: dict[int, int]) -> ViewState:
    return replace(
        state, groups=[{"name": name, "nodes": [suid_of[n] for n in nodes]} for name, nodes in members.items()]
    )


def _move_selection(writer: ViewWriter, network: Network, lay_out: LayOut) -> Pushed:
    view, contents = writer.view, writer.contents
    chosen = np.isin(contents.suids["node"], view.client.get(f"networks/{view.network}/nodes/selected"))
    if not chosen.any():
        raise CytoscapeError(
            f"No node of {network.name!r} is selected. Select some, or leave out {Mention('selected')}."
        )
    check_mappings(writer.shown)
    suids = np.array(contents.suids["node"])[chosen].tolist()
    layout = lay_out(network.subnetwork(chosen), lambda: size_for_spacing(view.node_sizes(suids)))
    xy = centred_on(with_all_placed(layout, len(suids)), contents.xy[chosen])
    touched = np.array(contents.suids["edge"], np.int64)[chosen[contents.ends].any(axis=1)].tolist()
    _apply(writer, ViewState(_positions(suids, xy), [(suid, "") for suid in touched], moves_only=True))
    return Pushed(view.network, view.view, layout)


def _apply(writer: ViewWriter, state: ViewState) -> None:
    view, token = writer.view, secrets.token_hex(8)
    before = replace(writer.current(), moves_only=state.moves_only)
    write_entry(view.client.url, Entry(token, view.network, view.view, asdict(before)))
    with _undoable():
        writer.write(state, token)
        if not state.moves_only:
            view.fit()
        if state.shown_style and writer.shows_our_style:  # the user's style has only now come back
            check_mappings(view.style())


@contextmanager
def _undoable() -> Iterator[None]:
    try:
        yield
    except CytoscapeError as error:
        raise CytoscapeError(f"{error} {Mention('undo')} takes back what was done so far.") from None


def _positions(suids: list[int], xy: Array) -> list[tuple[int, float, float]]:
    return [(suid, x, y) for suid, (x, y) in zip(suids, xy.tolist(), strict=True)]


def _users_node_size(writer: ViewWriter) -> float:
    """While our style is on, the sizes on screen are not the user's."""
    if writer.shows_our_style:
        return writer.record.users_node_size or NODE_SIZE
    return size_for_spacing(writer.view.node_sizes(writer.contents.suids["node"]))


def _mention_groups(view: View) -> None:
    if collapsed := sum(bool(group.get("collapsed")) for group in view.client.get(f"networks/{view.network}/groups")):
        log.warning(
            "%s laid out as one node. Expand it first to place its members.",
            counted(collapsed, "collapsed group is", "collapsed groups are each"),
        )
