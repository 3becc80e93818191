"""Putting a layout into the running Cytoscape Desktop, and taking a network out of it."""

from __future__ import annotations

import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import numpy as np

from ...layouts import Layout
from ...networks import Network
from ...networks.columns import object_array
from ...networks.readers.graphs.cytoscape_json import OUR_PREFIX
from ...runtime.arrays import Array
from ...runtime.errors import counted, log
from ...runtime.spelling import Mention
from ..files.cyjs import cyjs_document
from ..model.annotations import annotations_of, command_of
from ..model.bends import bend_text
from ..model.fit_to_view import centred_on, needs_more_nodes, with_all_placed
from ..model.network_model import NODE_COLUMN, CytoscapeModel, computed_columns, cytoscape_model
from ..model.node_room import ROOM_COLUMN
from .client import Client, CytoscapeError
from .created_networks import create_network, earlier_network, finish, remove_network, replica
from .groups import check_modules, module_groups
from .network_tables import contents_of, posted_suids, read_contents
from .our_columns import column_of
from .ownership import Record, read_record
from .style import BEND_COLUMN, style_body
from .undo_log import Entry, write_entry
from .view import View, check_mappings, current_suid, find_network, views_of
from .view_state import ViewState, ViewWriter

# Lays out a network. The second argument gives the room that each node takes on screen, if that counts.
LayOut = Callable[[Network, Callable[[], Array] | None], Layout]


@dataclass(frozen=True)
class Request:
    """How to push. Without a ``network`` or ``view`` it is the current one, and without ``nodes`` the selection."""

    undo_file: Path
    style: bool | None = None
    groups: bool = False
    network: str | int | None = None
    view: int | None = None
    first_view: bool = False
    selected: bool = False
    nodes: tuple[int, ...] = ()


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


def push_new(client: Client, layout: Layout, request: Request, source: str | None = None) -> Pushed:
    """Create a network. It replaces one of ours with the same name and algorithm, if the user has not touched it."""
    model, token = cytoscape_model(layout), secrets.token_hex(8)
    origin = str(layout.settings.get("algorithm", "positions"))
    if request.groups:
        check_modules(layout)
    earlier = earlier_network(client, model.name, origin)
    replaced, shown = replica(earlier) if earlier else None, current_suid(client, "networks/currentNetwork")
    record = Record(token, origin=origin, repeats_nodes=needs_more_nodes(layout, layout.network), source=source)
    suid = create_network(client, cyjs_document(model, with_ours=False), record)
    write_entry(request.undo_file, Entry(token, suid, replaced=replaced, shown=shown))
    with _undoable():
        view = View.of_network(client, suid)
        contents = contents_of(view)
        suids = posted_suids(contents)
        if earlier:
            view.show()  # a moment after the current network goes, Desktop leaves none current
            remove_network(client, earlier.view.network, successor=suid)
        state = _styled(model, suids["node"], suids["edge"])
        if request.style is False:
            computed = [column for column in state.columns["node"] if not column["name"].startswith(OUR_PREFIX)]
            state = ViewState(state.positions, [], {"node": computed})
        suid_of = dict(zip(model.node_numbers.tolist(), suids["node"], strict=True))
        groups = module_groups(layout, suid_of) if request.groups else []
        ViewWriter(view, contents).write(replace(state, groups=groups), token)
        finish(view)
        if request.style is False:
            check_mappings(view.style())
    return Pushed(view.network, view.view, layout, created=True)


def push_in_place(client: Client, lay_out: LayOut, request: Request) -> Pushed:
    """Lay out a network that is open. A drawing that it cannot show goes into a new one."""
    writer = _open(client, request)
    view, contents, style = writer.view, writer.contents, request.style
    network = contents.network()
    if request.selected:
        return _move_selection(writer, network, lay_out, request)

    has_no_other = contents.record.origin is not None or writer.known_users_style is None
    keeps_ours = style is None and writer.shows_our_style and has_no_other
    layout = lay_out(network, None if style or keeps_ours else lambda: writer.users_rooms)
    styled = (keeps_ours or layout.has_own_look) if style is None else style
    if styled and (reason := _reason_for_a_copy(writer, layout, network)):
        log.info("%s, so it goes into a network of its own.", reason)
        name = f"{network.name} ({layout.settings.get('algorithm', 'layout')})"
        return push_new(client, replace(layout, network=replace(layout.network, name=name)), request, network.name)
    if (styled or contents.record.style) and view.view != view.first:
        view = view.as_first()
        writer = ViewWriter(view, contents_of(view))
    if not styled and not writer.shows_our_style:
        check_mappings(writer.shown)
    state = _drawn_in_place(writer, layout) if styled else _moved_in_place(writer, layout)
    if request.groups:
        check_modules(layout)
        state = replace(state, groups=module_groups(layout, dict(enumerate(contents.suids["node"]))))
    _apply(writer, state, request.undo_file)
    return Pushed(view.network, view.view, layout)


def _open(client: Client, request: Request) -> ViewWriter:
    """A drawing with cloned axes is left on screen, but pushing again means the network that it was drawn from."""
    suid = find_network(client, request.network)
    if request.view is not None and request.view not in views_of(client, suid):
        raise CytoscapeError("That view is not on screen. Choose the layout from the Layout menu once it is.")
    means_the_screen = request.network is None or request.view is not None
    source = _source_of(client, suid) if means_the_screen and not request.selected else None
    view = View.of_network(client, source or suid, request.view)
    if source:
        view.show()
    view = view.as_first() if request.first_view else view
    contents = contents_of(view)
    if not contents.suids["node"]:
        raise CytoscapeError(f"The network {contents.name!r} has no nodes. Select another in Cytoscape.")
    if not request.selected and (contents.record.repeats_nodes or NODE_COLUMN in contents.rows["node"][0]):
        log.warning("This network shows some nodes twice, and each copy counts as a node. Push the original instead.")
    _mention_groups(view)
    return ViewWriter(view, contents)


def _source_of(client: Client, network: int) -> int | None:
    record = read_record(client, network)
    if not record.repeats_nodes:
        return None
    sources = [entry["SUID"] for entry in client.get("networks.names") if entry["name"] == record.source]
    if len(sources) != 1:
        return None
    log.info("The current network is a drawing of %r, so that is laid out.", record.source)
    return int(sources[0])


def _reason_for_a_copy(writer: ViewWriter, layout: Layout, network: Network) -> str | None:
    if needs_more_nodes(layout, network):
        return "This drawing shows some nodes twice"
    if writer.columns.shares_style_columns:
        return "This drawing would change columns that other networks of the collection show"
    return None


def _moved_in_place(writer: ViewWriter, layout: Layout) -> ViewState:
    """Positions and computed columns. A style that the user made from ours keeps the columns that it maps."""
    nodes, edges = writer.contents.suids["node"], writer.contents.suids["edge"]
    needed = set() if writer.shows_our_style else writer.mapped_columns - {BEND_COLUMN}
    columns = {
        kind: [column for column in own if column["name"] in needed and column["name"].startswith(OUR_PREFIX)]
        for kind, own in writer.columns.current().items()
    }
    computed = computed_columns(layout, writer.columns.users_node_columns).items()
    columns["node"] += [column_of(name, values[: len(nodes)], nodes) for name, values in computed]
    positions = _positions(nodes, with_all_placed(layout, len(nodes)))
    return ViewState(positions, [(suid, "") for suid in edges], columns, shown_style=writer.users_style)


def _drawn_in_place(writer: ViewWriter, layout: Layout) -> ViewState:
    nodes, edges = (np.array(writer.contents.suids[kind], np.int64) for kind in ("node", "edge"))
    model = cytoscape_model(layout, writer.columns.users_node_columns)
    state = _styled(model, nodes[model.node_numbers].tolist(), edges[model.edge_numbers].tolist())
    if writer.known_users_style and writer.record.origin is None:
        state.columns["node"].append(column_of(ROOM_COLUMN, object_array(writer.users_rooms.tolist()), nodes.tolist()))
    bends = dict.fromkeys(edges.tolist(), "") | dict(state.bends)
    return replace(
        state, positions=_positions(nodes.tolist(), with_all_placed(layout, len(nodes))), bends=list(bends.items())
    )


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


def _move_selection(writer: ViewWriter, network: Network, lay_out: LayOut, request: Request) -> Pushed:
    view, contents = writer.view, writer.contents
    chosen = np.isin(
        contents.suids["node"], request.nodes or view.client.get(f"networks/{view.network}/nodes/selected")
    )
    if not chosen.any():
        raise CytoscapeError(
            f"No node of {network.name!r} is selected. Select some, or leave out {Mention('selected')}."
        )
    check_mappings(writer.shown)
    suids = np.array(contents.suids["node"])[chosen].tolist()
    layout = lay_out(network.subnetwork(chosen), lambda: view.node_rooms(suids))
    xy = centred_on(with_all_placed(layout, len(suids)), contents.xy[chosen])
    touched = np.array(contents.suids["edge"], np.int64)[chosen[contents.ends].any(axis=1)].tolist()
    _apply(
        writer, ViewState(_positions(suids, xy), [(suid, "") for suid in touched], moves_only=True), request.undo_file
    )
    return Pushed(view.network, view.view, layout)


def _apply(writer: ViewWriter, state: ViewState, undo_file: Path) -> None:
    view, token = writer.view, secrets.token_hex(8)
    before = replace(writer.current(), moves_only=state.moves_only)
    write_entry(undo_file, Entry(token, view.network, view.view, asdict(before), earlier_token=writer.record.push))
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


def _mention_groups(view: View) -> None:
    if collapsed := sum(bool(group.get("collapsed")) for group in view.client.get(f"networks/{view.network}/groups")):
        log.warning(
            "%s laid out as one node. Expand it first to place its members.",
            counted(collapsed, "collapsed group is", "collapsed groups are each"),
        )
