"""Taking back a push to Cytoscape Desktop."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from .client import Client, CytoscapeError
from .created_networks import remove_network, restore_network
from .network_tables import contents_of, read_contents
from .ownership import COLUMN, Record, read_record, write_record
from .undo_log import Entry, read_entry
from .view import View, current_suid, views_of
from .view_state import ViewState, ViewWriter


def undo_push(client: Client, undo_file: Path, moved_back: int | None = None) -> str:
    """Return a sentence that says what was done. In the view ``moved_back``, Cytoscape has restored the positions."""
    entry = read_entry(undo_file)
    if entry is None:
        raise CytoscapeError(
            f"There is no push to undo: this computer knows of none to {client.url} since the last undo."
        )
    # A network of ours that was replaced, and came back by an undo, has a new SUID.
    candidates = [suid for suid in client.get("networks") if suid == entry.network or not entry.before]
    network = next((suid for suid in sorted(candidates) if read_record(client, suid).push == entry.token), None)
    if network is None:
        undo_file.unlink(missing_ok=True)
        raise CytoscapeError(
            "There is nothing to undo: that push changed nothing, its network or session has been closed, or another "
            "has come after it."
        )
    done = _restore(client, entry, moved_back) if entry.before else _remove(client, replace(entry, network=network))
    undo_file.unlink(missing_ok=True)
    return done


def _restore(client: Client, entry: Entry, moved_back: int | None) -> str:
    views = views_of(client, entry.network)
    if entry.view is None or entry.view not in views:
        raise CytoscapeError("The last push cannot be undone: its view has been closed.")
    view = View(client, entry.network, entry.view, views[0])
    writer = ViewWriter(view, contents_of(view))
    before = ViewState(**entry.before or {})
    before = replace(before, positions=[]) if entry.view == moved_back else before
    # The token changes last, so that an undo that fails can be tried again.
    record = replace(writer.write(before, entry.token), push=entry.earlier_token)
    # Earlier versions made the record a column of the whole collection.
    if replace(record, users_style=None) == Record() and COLUMN not in writer.collection.shared_columns("network"):
        client.delete(f"networks/{entry.network}/tables/defaultnetwork/columns/{COLUMN}")
    else:
        write_record(client, entry.network, record)
    if before.positions:
        view.fit()
    return f"Restored {writer.contents.name!r} to what it was before the last push."


def _remove(client: Client, entry: Entry) -> str:
    contents = read_contents(client, entry.network, None)
    if contents.record.fingerprint not in (None, contents.fingerprint()):
        raise CytoscapeError(
            f"The last push created {contents.name!r}, which you have edited since. Destroy it in Cytoscape if you "
            "no longer need it."
        )
    _show_another(client, entry.network, entry.shown)
    remove_network(client, entry.network)
    if entry.replaced is None or entry.replaced["suid"] in client.get("networks"):
        return f"Removed {contents.name!r}, which the last push created."
    restore_network(client, entry.replaced)
    return f"Restored {contents.name!r} to what it was before the last push."


def _show_another(client: Client, leaving: int, wanted: int | None) -> None:
    """Desktop leaves no network current when the current one goes."""
    networks = set(client.get("networks")) - {leaving}
    if networks and current_suid(client, "networks/currentNetwork") in (leaving, None):
        network = wanted if wanted is not None and wanted in networks else max(networks)
        client.put("networks/currentNetwork", {"networkSUID": network})
        for view in views_of(client, network)[:1]:
            client.put("networks/views/currentNetworkView", {"networkViewSUID": view})
