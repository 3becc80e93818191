"""The workbench's jobs, which run in the service's worker processes."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import cytolayout
from cytolayout import CytolayoutError, Layout, Network
from cytolayout.layouts import get_strategy
from cytolayout.runtime.errors import counted, said_once
from cytolayout.runtime.progress import part, report
from cytolayout.scene.style.options import split_style

from ..cli.shared.inputs import has_positions
from ..cli.shared.printing import figure_rows
from .file_roles import role_of
from .forms import FieldError, blamed_field
from .last_layout import remembering
from .plot_request import POSITIONS, PlotRequest, Source

if TYPE_CHECKING:
    from cytolayout.evaluation.regions.atlas import Atlas


@dataclass(frozen=True)
class Product:
    """``about`` goes to the page at once. ``content`` is fetched, as a file of that name."""

    about: dict[str, Any] = field(default_factory=dict)
    content: bytes = b""
    filename: str = ""

    def __len__(self) -> int:
        return len(self.content)


def identify(path: Path, beside: list[Source]) -> Product:
    return Product({"role": role_of(path, beside)})


def view(plot: PlotRequest) -> Product:
    networks = _read(plot)
    about = {"networks": list(map(_what_was_read, networks))}
    try:
        layout = _drawn(plot, networks)
    except FieldError as error:  # what was read is still worth seeing
        return Product(about | {"error": str(error), "field": error.field})
    title = {name: value for name, value in plot.picture.items() if name == "title"}
    found = {"command": plot.command_line(), "python": plot.python_code(), "computed": list(layout.columns)}
    return Product(about | found, _saved(layout, "html", title), f"{plot.stem}.html")


def download(plot: PlotRequest, suffix: str) -> Product:
    layout = _drawn(plot, _read(plot))
    with _blaming({"picture": plot.picture, "options": plot.options}, "download"):
        return Product({}, _saved(layout, suffix, plot.picture), f"{plot.stem}.{suffix}")


def region_table(plot: PlotRequest) -> Product:
    with tempfile.TemporaryDirectory() as folder:
        _atlas(plot, _placed(plot, _read(plot))).save_table(path := Path(folder, "regions.tsv"))
        return Product({}, path.read_bytes(), f"{plot.stem}-regions.tsv")


def score(plot: PlotRequest, functions: dict[str, Any]) -> Product:
    """Each network is scored alone, as the chosen strategy draws it."""
    tables = []
    for source, network in zip(plot.sources, _read(plot), strict=True):
        layout = _placed(replace(plot, sources=[source]), [network])
        report(0.6, "Scoring.")
        with _blaming({"scoring": functions}, "go"):
            rows = figure_rows(cytolayout.evaluate(layout, **functions))
        tables.append({"name": network.name, "rows": rows})
    return Product({"tables": tables})


def compare(plot: PlotRequest, rivals: list[str], runs: dict[str, Any], functions: dict[str, Any]) -> Product:
    """The strategy on screen competes with the options that it has there, but without the style."""
    networks = _read(plot)
    options = {name: value for name, value in split_style(plot.options)[1].items() if name != "seed"}
    strategies = [
        get_strategy(name).with_options(**(options if name == plot.algorithm else {}))
        for name in rivals
        if name != POSITIONS
    ]
    with _blaming({}, "rivals"):
        given = {POSITIONS: plot.given_positions(networks[0])} if POSITIONS in rivals else {}
    settings = {"seed": plot.options.get("seed", 0), **runs, **functions}
    command = plot.compare_command([*(strategy.label for strategy in strategies), *given], settings)
    report(0.05, "Laying out and scoring.")
    with part(0.05, 0.8), _blaming({"scoring": functions}, "go"):
        study = cytolayout.compare(networks, strategies, positions=given, jobs=1, command=command, **settings)
    report(0.8, "Writing the report.")
    with part(0.8, 1), tempfile.TemporaryDirectory() as folder:
        about = {"answer": study.answer, "networks": list(study.networks.index)}
        return Product(about, study.save(folder, alone=True).read_bytes(), "report.html")


def push(plot: PlotRequest, url: str | None) -> Product:
    layout = _drawn(plot, _read(plot))
    report(0.8, "Sending.")
    with _blaming({}, "push"):
        cytolayout.push(layout, url=url)
    return Product({"message": f"Sent {counted(len(layout), 'node')} to Cytoscape."})


def _read(plot: PlotRequest) -> list[Network]:
    report(0.02, "Reading.")
    networks = []
    for number, source in enumerate(plot.sources):
        with _blaming({"reading": plot.reading}, f"network.{number}"):
            networks.append(cytolayout.read(source, **plot.reading))
    return networks


def _drawn(plot: PlotRequest, networks: list[Network]) -> Layout:
    layout = _placed(plot, networks)
    return layout if plot.atlas is None else _atlas(plot, layout).layout


def _placed(plot: PlotRequest, networks: list[Network]) -> Layout:
    report(0.1, "Laying out.")
    with part(0.1, 0.6), said_once(), _blaming({"options": plot.options}, "algorithm"):
        return plot.draw(networks, None if plot.algorithm == POSITIONS else remembering(plot))


def _atlas(plot: PlotRequest, layout: Layout) -> Atlas:
    report(0.6, "Naming regions.")
    with part(0.6, 0.75), _blaming({"atlas": plot.atlas or {}}, "go"):
        return cytolayout.atlas(layout, **plot.atlas or {})


def _saved(layout: Layout, suffix: str, picture: dict[str, Any]) -> bytes:
    report(0.75, "Drawing.")
    with tempfile.TemporaryDirectory() as folder:
        cytolayout.save(layout, path := Path(folder, f"plot.{suffix}"), **picture)
        return path.read_bytes()


def _what_was_read(network: Network) -> dict[str, Any]:
    edges = counted(network.edge_count, "directed edge" if network.directed else "edge")
    components = counted(int(network.adjacency.components.max(initial=-1)) + 1, "component")
    return {
        "size": f"{counted(network.node_count, 'node')}, {edges}, {components}",
        "notes": list(network.notes),
        "has_positions": has_positions(network),
        "node_columns": list(network.node_columns),
        "edge_columns": list(network.edge_columns),
    }


@contextmanager
def _blaming(forms: dict[str, dict[str, Any]], otherwise: str) -> Iterator[None]:
    """Give an error within the block the field that it is about."""
    try:
        yield
    except CytolayoutError as error:
        files = [
            name
            for values in forms.values()
            for name, path in values.items()
            if isinstance(path, Path) and str(path) in str(error)
        ]
        in_a_file = next((name for name in files if name in ("rules", "nodes", "regions", "overlay")), "")
        raise FieldError(str(error), in_a_file or blamed_field(str(error), forms) or otherwise) from None
