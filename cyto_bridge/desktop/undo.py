"""Taking back the last push to Cytoscape Desktop."""

from __future__ import annotations

from dataclasses import replace

from .client import Client, CytoscapeError
from .created_networks import remove_network, restore_network
from .network_tables import contents_of, read_contents
from .ownership import COLUMN, Record, read_record
from .undo_log import Entry, forget_entry, read_entry
from .view import View, views_of
from .view_state import ViewState, ViewWriter


def undo_push(client: Client) -> str:
    """Return a sentence that says what was done."""
    entry = read_entry(client.url)
    if entry is None:
        raise CytoscapeError(
            f"There is no push to undo: this computer knows of none to {client.url} since the last undo."
        )
    if entry.network not in client.get("networks") or read_record(client, entry.network).push != entry.token:
        forget_entry(client.url)
        raise CytoscapeError(
            "There is nothing to undo: the last push changed nothing, or its network or session has been closed."
        )
    done = _restore(client, entry) if entry.before else _remove(client, entry)
    forget_entry(client.url)
    return done


def _restore(client: Client, entry: Entry) -> str:
    views = views_of(client, entry.network)
    if entry.view is None or entry.view not in views:
        raise CytoscapeError("The last push cannot be undone: its view has been closed.")
    view = View(client, entry.network, entry.view, views[0])
    contents = contents_of(view)
    record = ViewWriter(view, contents).write(ViewState(**entry.before or {}), entry.token)
    if replace(record, push="", users_style=None, users_node_size=None) == Record():
        client.delete(f"networks/{entry.network}/tables/defaultnetwork/columns/{COLUMN}")
    view.fit()
    return f"Restored {contents.name!r} to what it was before the last push."


def _remove(client: Client, entry: Entry) -> str:
    contents = read_contents(client, entry.network, None)
    if contents.record.fingerprint not in (None, contents.fingerprint()):
        raise CytoscapeError(
            f"The last push created {contents.name!r}, which you have edited since. Destroy it in Cytoscape if you "
            "no longer need it."
        )
    remove_network(client, entry.network)
    if entry.replaced is None or entry.replaced["suid"] in client.get("networks"):
        return f"Removed {contents.name!r}, which the last push created."
    view = restore_network(client, entry.replaced)
    view.show()
    view.fit()
    return f"Restored {contents.name!r} to what it was before the last push."
