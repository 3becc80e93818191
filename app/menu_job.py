"""What the Layout menu's app starts: one layout or undo, asked for on standard input.

Both sides write lines of a key, a tab and a value, in UTF-8. The work itself goes through CyREST, as a push does.
"""

from __future__ import annotations

import logging
import sys
from collections.abc import Callable
from pathlib import Path

from cytolayout.cyto_bridge.desktop.client import Client
from cytolayout.cyto_bridge.desktop.push import Request, push_in_place
from cytolayout.cyto_bridge.desktop.undo import undo_push
from cytolayout.cyto_bridge.menu_app.install import COLUMN_OPTIONS, VERSION, column_option
from cytolayout.cyto_bridge.model.typed_options import DIRECTED, typed_options
from cytolayout.layouts import Layout, get_strategy
from cytolayout.layouts.strategy import SEED
from cytolayout.networks import Network
from cytolayout.runtime.arrays import Array
from cytolayout.runtime.errors import CytolayoutError, OptionError, examples, log, quoted
from cytolayout.runtime.options import Option
from cytolayout.runtime.progress import listening, part, report
from cytolayout.runtime.spelling import Mention, as_flag, spelled

from .api.cytoscape import laying_out, with_url

STYLE = Option("style", bool, None, "Whether to apply our style.")
GROUPS = Option("groups", bool, False, "Make a Cytoscape group of each module.")


def main() -> int:
    lines = sys.stdin.buffer.read().decode().split("\n")
    request = {key: value for key, _, value in (line.partition("\t") for line in lines)}
    log.addHandler(_Notices())
    log.setLevel(logging.INFO)
    try:
        with spelled(_in_the_menu), listening(_Progress()):
            _carry_out(request)
    except CytolayoutError as error:
        _say("error", f"{error} Options go in Layout > Settings." if " --" in str(error) else str(error))
    except MemoryError:
        _say("error", "Out of memory. Lay out a part of the network, or use a larger machine.")
    except Exception as error:
        _say("error", f"cytolayout failed with {type(error).__name__}: {error}")
    else:
        return 0
    return 1


def _carry_out(request: dict[str, str]) -> None:
    if request.get("version") != VERSION:
        raise CytolayoutError('The app is from another version of cytolayout. Run "cytolayout install-app" again.')
    if request["action"] == "undo":
        report(0.3, "Restoring the style and columns.")
        log.info("%s", undo_push(_client(request), Path(request["undo_file"]), int(request["view"])))
    else:
        _lay_out(request)


def _lay_out(request: dict[str, str]) -> None:
    strategy, own = get_strategy(request["algorithm"]), (SEED, DIRECTED, STYLE, GROUPS)
    typed = typed_options(request["options"], [*strategy.all_options, *own], strategy.name)
    seed, directed, style, groups = (
        option.checked(typed.pop(option.name), strategy.name) if option.name in typed else option.default
        for option in own
    )
    options = with_url(strategy, typed, request["url"])
    strategy.checked(options)

    def lay_out(shown: Network, rooms: Callable[[], Array] | None) -> Layout:
        if request["column"] and (name := column_option(strategy)):
            table = shown.node_columns if COLUMN_OPTIONS[name] == "node" else shown.edge_columns
            options[name] = _full_name(request["column"], list(table))
        report(0.1, "Laying out.")
        with part(0.1, 0.8):
            layout = laying_out(strategy, directed or None, seed, options)(shown, rooms)
        report(0.8, "Drawing.")
        return layout

    nodes = tuple(int(suid) for suid in request["nodes"].split(",") if suid)
    network, view = int(request["network"]), int(request["view"])
    push = Request(
        Path(request["undo_file"]), style, groups, selected=bool(nodes), nodes=nodes, network=network, view=view
    )
    report(0.05, "Reading the network.")
    push_in_place(_client(request), lay_out, push)


def _client(request: dict[str, str]) -> Client:
    return Client(request["url"], fit_view=lambda view: _say("fit", str(view)))


def _full_name(shown: str, columns: list[str]) -> str:
    """The menu gives a column without its namespace: ``score`` for ``stringdb::score``."""
    found = [name for name in columns if name.split("::", 1)[-1] == shown]
    if len(found) > 1:
        raise OptionError(
            f"{quoted(shown)} could be {examples(found)}. Choose (none), and name the column in Layout > Settings."
        )
    return found[0] if found else shown


def _in_the_menu(mention: Mention) -> str:
    if mention.name == "algorithm" and mention.value:
        return f"Layout > cytolayout: {mention.value}"
    return "Edit > Undo" if mention.name == "undo" else as_flag(mention)


def _say(key: str, value: str) -> None:
    sys.stdout.buffer.write(f"{key}\t{' '.join(value.splitlines())}\n".encode(errors="replace"))
    sys.stdout.buffer.flush()


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        _say("warning" if record.levelno >= logging.WARNING else "status", record.getMessage())


class _Progress:
    """Each line makes Cytoscape paint its bar, so only a whole percent is sent."""

    def __init__(self) -> None:
        self._percent = 0

    def __call__(self, share: float, doing: str) -> None:
        if int(100 * share) > self._percent:
            self._percent = int(100 * share)
            _say("progress", str(self._percent / 100))
        if doing:
            _say("status", doing)


if __name__ == "__main__":
    sys.exit(main())
