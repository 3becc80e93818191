"""The command line. One module per command; ``shared/`` holds what they share."""

from __future__ import annotations

import io
import logging
import sys
from typing import Any

import click

from cytolayout import CytolayoutError, __version__
from cytolayout.runtime.collector import collect_less_often
from cytolayout.runtime.errors import log
from cytolayout.runtime.shell import command_text
from cytolayout.runtime.spelling import as_flag, spelled

from .atlas import atlas
from .compare import compare
from .conditions import conditions
from .demo import demo
from .evaluate import evaluate
from .explain import explain
from .hive_figures import diff, panel
from .install_app import install_app
from .layout import layout
from .listings import algorithms, datasets, info
from .push import push
from .serve import serve
from .shared.flags import COMMAND_LINE
from .tune import tune


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        click.echo(("Warning: " if record.levelno >= logging.WARNING else "") + record.getMessage(), err=True)


class _Commands(click.Group):
    """Shows notices on standard error, and a user's mistake as one message."""

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        collect_less_often()
        return super().__call__(*args, **kwargs)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta[COMMAND_LINE] = command_text(["cytolayout", *args])
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        notices, level = _Notices(), log.level
        log.addHandler(notices)
        log.setLevel(logging.INFO)
        try:
            with spelled(as_flag):
                return super().invoke(ctx)
        except CytolayoutError as error:
            raise click.ClickException(str(error)) from None
        except MemoryError:
            raise click.ClickException("Out of memory. Filter the network, or use a larger machine.") from None
        finally:
            log.removeHandler(notices)
            log.setLevel(level)


@click.group(
    cls=_Commands,
    commands=[
        demo,
        layout,
        atlas,
        evaluate,
        compare,
        explain,
        tune,
        push,
        install_app,
        serve,
        conditions,
        panel,
        diff,
        info,
        algorithms,
        datasets,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
@click.version_option(__version__, prog_name="cytolayout")
def main() -> None:
    """Lay out a biological network, score the layout against Gene Ontology, and send it to Cytoscape.

    New here? Run 'cytolayout demo'.
    """
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name in another script must not crash a Windows console
        sys.stdout.reconfigure(errors="backslashreplace")
