"""``cytolayout serve``."""

from __future__ import annotations

import socket
import threading
import webbrowser
from contextlib import closing
from functools import partial
from typing import Any

import click

import cytolayout
from cytolayout.datasets import DEMO_ANNOTATIONS, DEMO_ONTOLOGY
from cytolayout.evaluation.settings import ScoreSettings
from cytolayout.layouts import strategy_names
from cytolayout.runtime.errors import log

from .shared.flags import declared, gene_sets_flag, go_flags

DEFAULT_PORT = 8765


@click.command()
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=DEFAULT_PORT,
    show_default=True,
    metavar="N",
    help="0 takes any free one.",
)
@click.option("--host", default="127.0.0.1", show_default=True, metavar="ADDRESS", help="Where to listen.")
@click.option("--allow-origin", "origins", multiple=True, metavar="URL", help="A further Cytoscape Web that may call.")
@click.option("--allow-host", "hosts", multiple=True, metavar="NAME", help="A further name of this machine.")
@click.option(
    "--max-megabytes", type=click.IntRange(1), default=64, show_default=True, metavar="N", help="Largest request."
)
@click.option("--workers", type=click.IntRange(1, 64), default=2, show_default=True, metavar="N", help="Jobs at once.")
@click.option("--open", "opens", is_flag=True, help="Open the workbench in your browser.")
@click.option("--url", metavar="URL", help="Where Cytoscape Desktop listens, for the workbench to send to.")
@click.option("--web", metavar="URL", help="The Cytoscape Web that the workbench opens, if not the public one.")
@go_flags
@gene_sets_flag
@declared("settings", ScoreSettings)
def serve(
    port: int,
    host: str,
    origins: tuple[str, ...],
    hosts: tuple[str, ...],
    max_megabytes: int,
    workers: int,
    opens: bool,
    url: str | None,
    web: str | None,
    go_files: dict[str, Any],
    gene_sets: str | None,
    settings: dict[str, Any],
) -> None:
    """Start the workbench, and offer every layout and the scores as an app for Cytoscape Web.

    Without GO files or gene sets, Cytoscape Web's score uses the bundled human annotations of 2019.
    """
    import uvicorn

    from cytolayout.cyto_bridge.web.access import CYTOSCAPE_WEB, LOOPBACK_NAMES, Access, Guard, origin_of
    from cytolayout.cyto_bridge.web.jobs import Limits
    from cytolayout.cyto_bridge.web.service import make_service

    from ..api.gene_set_files import prepare_gene_sets
    from ..api.go_files import prepare_scoring
    from ..workbench.routes import workbench_routes
    from ..workbench.uploads import Uploads

    names = (*LOOPBACK_NAMES, *(name.lower() for name in (host, *hosts)))
    access = Access((CYTOSCAPE_WEB, *map(origin_of, [*origins, web or CYTOSCAPE_WEB])), names, max_megabytes << 20)
    is_default = not (go_files or settings)
    only_sets = is_default and gene_sets is not None
    go_files = go_files or {"obo": DEMO_ONTOLOGY, "annotations": DEMO_ANNOTATIONS}
    if not is_default:  # a mistake in them should show now, not in the first job
        prepare_scoring([], go_files | settings)
    prepare_gene_sets([], {**go_files, "gene_sets": gene_sets})
    evaluate = partial(cytolayout.evaluate, gene_sets=gene_sets, **({} if only_sets else go_files | settings))
    app = make_service(evaluate, Limits(workers), web or CYTOSCAPE_WEB)
    uploads, app.state.max_bytes = Uploads(), access.max_bytes
    app.include_router(workbench_routes(uploads, {} if is_default else go_files | settings, url))

    with closing(uploads), _listening(host, port) as listener:
        address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
        if host not in LOOPBACK_NAMES:
            log.warning("The service has no passwords: whoever can reach %s can use it.", address)
        click.echo(f"The workbench is at {address}/\n")
        click.echo(f"In Cytoscape Web, open Apps > Manage Apps, and add the same address: {address}\n")
        click.echo("For a menu entry with a layout's own form, add its address too:\n")
        for path in [*(f"layouts/{name}" for name in strategy_names()), "score"]:
            click.echo(f"  {address}/{path}")
        click.echo(f"\nThe routes are listed at {address}/docs. Ctrl-C stops the service.")
        if opens:  # its first request waits in the socket's queue until the server runs
            threading.Thread(target=webbrowser.open, args=(f"{address}/",), daemon=True).start()
        config = uvicorn.Config(Guard(app, access), log_level="warning", ws="none", timeout_graceful_shutdown=2)
        try:
            uvicorn.Server(config).run([listener])
        except KeyboardInterrupt:
            click.echo("Stopped.")


def _listening(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise click.ClickException(
            f"Cannot listen on {host}, port {port}: {error.strerror}. Stop what is using it, or give another --port."
        ) from None
