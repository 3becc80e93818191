"""The public functions for Cytoscape Desktop."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from cytolayout.layouts import Layout, Strategy, get_strategy
from cytolayout.layouts.registry import DEFAULT_ALGORITHM
from cytolayout.networks import Network
from cytolayout.runtime.arrays import Array
from cytolayout.runtime.errors import OptionError, counted, examples, log
from cytolayout.runtime.files import PathLike
from cytolayout.runtime.spelling import Mention
from cytolayout.scene.style.options import Style, split_style

from .reading import read
from .saving import PICTURES, check_output
from .types import NetworkLike

if TYPE_CHECKING:
    from cytolayout.cyto_bridge.desktop.push import LayOut, Pushed


def push(
    result: NetworkLike | None = None,
    algorithm: str | Strategy | None = None,
    *,
    url: str | None = None,
    network: str | int | None = None,
    selected: bool = False,
    style: bool | None = None,
    groups: bool = False,
    image: PathLike | None = None,
    directed: bool | None = None,
    seed: int = 0,
    **options: object,
) -> Pushed:
    """Put a layout into the running Cytoscape Desktop. :func:`undo_push` takes it back.

    Parameters
    ----------
    result
        A Layout, or a network to lay out first; either becomes a new network in Cytoscape. Without it,
        a network that is open there is laid out in place.
    url
        Where CyREST listens, if not at ``http://127.0.0.1:1234/v1``.
    network
        The name or SUID of the open network, if not the current one. A Layout is put onto it, by its nodes' names.
    selected
        Move only the selected nodes.
    style
        Whether to apply our style. By default a network keeps its own, unless the layout needs ours.
    groups
        Make a Cytoscape group of each module, which can then be collapsed.
    image
        A ``.png``, ``.svg`` or ``.pdf`` file for Cytoscape's own rendering.
    directed
        Whether the edges' directions count. Cytoscape itself does not say.
    """
    from cytolayout.cyto_bridge.desktop.client import Client
    from cytolayout.cyto_bridge.desktop.push import Request, push_in_place, push_new
    from cytolayout.cyto_bridge.desktop.undo_log import last_push_file
    from cytolayout.cyto_bridge.desktop.view import View

    if isinstance(result, Layout) and not (algorithm or split_style(options)[1]):
        result, options = result.styled(**options), {}
    if isinstance(result, Layout) and (algorithm or options):
        raise OptionError("This is a finished Layout. Give the algorithm and its options to layout() instead.")
    in_place = result is None or network is not None
    if selected and (not in_place or style or groups):
        raise OptionError(
            f"{Mention('selected')} only moves nodes of an open network. Give no other network, "
            f"and leave out {Mention('style', True)} and {Mention('groups')}."
        )
    if image is not None:
        check_output(image, PICTURES)
    strategy = get_strategy(algorithm or DEFAULT_ALGORITHM)
    options = with_url(strategy, options, url)
    strategy.checked(options)  # a mistyped option should not wait for Cytoscape
    client = Client(url)
    finished = result if isinstance(result, Layout) else None
    if result is not None and finished is None:
        finished = strategy(read(result, directed=directed), seed=seed, **options)
    request = Request(
        last_push_file(client.url), style, groups, network, first_view=image is not None, selected=selected
    )
    if finished is None:
        pushed = push_in_place(client, laying_out(strategy, directed, seed, options), request)
    elif in_place:
        pushed = push_in_place(client, lambda shown, _: _onto(finished, shown), request)
    else:
        pushed = push_new(client, finished, request)
    if image is not None:
        View(client, pushed.network, pushed.view, pushed.view).save_image(image)
        log.info("Wrote %s", image)
    return pushed


def undo_push(*, url: str | None = None) -> str:
    """Restore what was in Cytoscape before the last push, also if that failed half way, and say what was done."""
    from cytolayout.cyto_bridge.desktop import undo
    from cytolayout.cyto_bridge.desktop.client import Client
    from cytolayout.cyto_bridge.desktop.undo_log import last_push_file

    client = Client(url)
    return undo.undo_push(client, last_push_file(client.url))


def pull(network: str | int | None = None, *, url: str | None = None) -> Network:
    """Read a network, with its attributes and positions, out of the running Cytoscape Desktop.

    Parameters
    ----------
    network
        Its name or SUID, if not the current one.
    """
    from cytolayout.cyto_bridge.desktop.client import Client
    from cytolayout.cyto_bridge.desktop.push import pull_network

    return read(pull_network(Client(url), network))


def laying_out(strategy: Strategy, directed: bool | None, seed: int, options: dict[str, Any]) -> LayOut:
    """The work of a push in place, between reading the open network and changing it."""
    from cytolayout.cyto_bridge.model.node_room import layout_with_room

    def lay_out(shown: Network, rooms: Callable[[], Array] | None) -> Layout:
        network = read(shown, directed=directed)
        if rooms is None:
            return strategy(network, seed=seed, **options)
        return layout_with_room(strategy, network, rooms, seed, options)

    return lay_out


def with_url(strategy: Strategy, options: dict[str, Any], url: str | None) -> dict[str, Any]:
    """Cytoscape's own layouts run in the Cytoscape that the command is about."""
    asks = url is not None and any(option.name == "cytoscape_url" for option in strategy.options)
    return {"cytoscape_url": url, **options} if asks else options


def _onto(layout: Layout, shown: Network) -> Layout:
    """The whole layout if it is of this very network, and else its positions and columns, matched by name."""
    own = layout.network
    if all(np.array_equal(getattr(own, part), getattr(shown, part)) for part in ("names", "sources", "targets")):
        return replace(layout, network=replace(shown, directed=own.directed))
    number = dict(zip(own.names.tolist(), range(own.node_count), strict=True))
    rows = np.array([number.get(name, -1) for name in shown.names])
    if (rows < 0).any():
        missing = shown.names[rows < 0]
        raise OptionError(
            f"The layout lacks {counted(len(missing), 'node')} of {shown.name!r}: {examples(missing)}. "
            f"Lay out the open network itself, or leave out {Mention('network')}."
        )
    if layout.custom_scene:
        log.warning("The open network differs from the layout's, so only positions and columns are sent.")
    return Layout(
        shown,
        layout.xy[rows],
        {name: column[rows] for name, column in layout.columns.items()},
        settings=layout.settings,
        style=Style() if layout.custom_scene else layout.style,
    )
