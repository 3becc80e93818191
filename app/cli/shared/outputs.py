"""The ``-o`` flag of the commands that make a layout."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import click

import cytolayout
from cytolayout.drawing.settings import FigureSettings
from cytolayout.runtime.errors import log
from cytolayout.runtime.options import make_options

from ...api.saving import FORMATS, check_output
from .flags import check_inputs_are_spared

outputs_flag = click.option(
    "-o",
    "--output",
    "outputs",
    metavar="FILE",
    multiple=True,
    required=True,
    help=f"Where to write; may be repeated. The suffix chooses the format: {' '.join(FORMATS)}",
)


def files_among(reading: dict[str, Any], options: dict[str, Any]) -> list[str | None]:
    """The values of the flags that may name a file of rules or of names."""
    return [(reading | options).get(name) for name in ("rules", "labels", "highlight", "only", "around")]


def check_outputs(outputs: Sequence[str], inputs: Sequence[str | None], picture: dict[str, Any]) -> None:
    """Find what is wrong with the outputs before any long work."""
    for output in outputs:
        check_output(output)
    check_inputs_are_spared(outputs, inputs)
    make_options(FigureSettings, picture, "picture")


def write_outputs(result: cytolayout.Layout, outputs: Sequence[str], picture: dict[str, Any]) -> None:
    for output in outputs:
        cytolayout.save(result, output, **picture)
        log.info("Wrote %s", output)
