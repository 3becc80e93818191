"""What is on screen, as one value. It makes the plot, and the command and code that make the same plot."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import cytolayout
from cytolayout import Layout, Network
from cytolayout.layouts import Strategy
from cytolayout.runtime.shell import command_text

POSITIONS = "own positions"  # in the place of a strategy's name

Source = Path | str  # an uploaded file, or a name from the catalogue


@dataclass(frozen=True)
class PlotRequest:
    """The dictionaries hold only what differs from the defaults. Files in them are Paths.

    ``options`` holds the style too. ``atlas`` is ``None`` unless regions are to be named. Without a file of
    ``positions``, those of the network's own file are meant.
    """

    sources: list[Source]
    algorithm: str
    reading: dict[str, Any] = field(default_factory=dict)
    options: dict[str, Any] = field(default_factory=dict)
    picture: dict[str, Any] = field(default_factory=dict)
    is_difference: bool = False
    atlas: dict[str, Any] | None = None
    positions: Path | None = None

    @property
    def command(self) -> str:
        """The name of both the command and the function that place the nodes."""
        if self.is_difference:
            return "diff"
        return "layout" if len(self.sources) == 1 else "panel" if self.algorithm == "hive" else "conditions"

    @property
    def stem(self) -> str:
        kind = "difference" if self.is_difference else self.algorithm if self.atlas is None else "atlas"
        return f"{Path(self.sources[0]).name.partition('.')[0]}-{kind.replace(' ', '-')}"

    def draw(self, networks: list[Network], strategy: Strategy | None = None) -> Layout:
        """Place and style the nodes. ``strategy`` stands in for the one that is named."""
        if self.algorithm == POSITIONS:
            return self.given_positions(networks[0]).styled(**self.options)
        if self.command == "diff":
            return cytolayout.diff(networks[0], networks[1], **self.options).layout
        if self.command == "panel":
            return cytolayout.panel(networks, **self.options)
        if self.command == "conditions":
            return cytolayout.conditions(networks, self.algorithm, **self.options).figure
        return cytolayout.layout(networks[0], strategy or self.algorithm, **self.options)

    def given_positions(self, network: Network) -> Layout:
        if self.positions:
            return cytolayout.load(self.positions, network)
        return cytolayout.load(self.sources[0] if self._keeps_saved_drawing else network)

    def command_line(self) -> str:
        placing = ["-a", self.algorithm] if self._takes_algorithm else []
        placing = ["--positions", self._positions_name] if self.algorithm == POSITIONS else placing
        flags = _flags(self.reading | self.options | (self.atlas or {}) | self.picture)
        outputs = ["-o", f"{self.stem}.png", "-o", f"{self.stem}.tsv"]
        command = self.command if self.atlas is None else "atlas"
        return command_text(["cytolayout", command, *self._file_names, *placing, *flags, *outputs])

    def compare_command(self, labels: list[str], settings: dict[str, Any]) -> str:
        placing = [word for label in labels if label != POSITIONS for word in ("-a", label)]
        placing += ["--positions", f"{POSITIONS}={self._positions_name}"] if POSITIONS in labels else []
        flags = _flags(self.reading | settings)
        return command_text(["cytolayout", "compare", *self._file_names, *placing, *flags, "-o", "report"])

    def python_code(self) -> str:
        variables = ["network"] if len(self.sources) == 1 else [f"network_{n + 1}" for n in range(len(self.sources))]
        lines = ["import cytolayout", ""]
        for variable, source in zip(variables, self.sources, strict=True):
            lines.append(f"{variable} = cytolayout.read({_shown(source)!r}{_arguments(self.reading)})")
        lines.append(f"result = cytolayout.{self._python_call(variables)}")
        if self.atlas is not None:
            lines.append(f"result = cytolayout.atlas(result{_arguments(self.atlas)}).layout")
        lines.append(f"cytolayout.save(result, {self.stem + '.png'!r}{_arguments(self.picture)})")
        lines.append(f"cytolayout.save(result, {self.stem + '.tsv'!r})")
        return "\n".join(lines) + "\n"

    def _python_call(self, variables: list[str]) -> str:
        if self.algorithm == POSITIONS:
            own = f"load({_shown(self.sources[0])!r})" if self._keeps_saved_drawing else "load(network)"
            loaded = f"load({self.positions.name!r}, network)" if self.positions else own
            return f"{loaded}.styled({_arguments(self.options)[2:]})" if self.options else loaded
        given = ", ".join(variables) if self.command in ("layout", "diff") else f"[{', '.join(variables)}]"
        given += f", {self.algorithm!r}" if self._takes_algorithm else ""
        part = {"diff": ".layout", "conditions": ".figure"}.get(self.command, "")
        return f"{self.command}({given}{_arguments(self.options)}){part}"

    @property
    def _keeps_saved_drawing(self) -> bool:
        """A saved layout keeps its axes and its style, unless its network is changed in the reading."""
        return Path(self.sources[0]).suffix.lower() == ".json" and not self.reading

    @property
    def _positions_name(self) -> str:
        return self.positions.name if self.positions else self._file_names[0]

    @property
    def _file_names(self) -> list[str]:
        return [f"./{name}" if name.startswith("-") else name for name in map(_shown, self.sources)]

    @property
    def _takes_algorithm(self) -> bool:
        return self.command in ("layout", "conditions")


def _shown(value: Any) -> Any:
    return value.name if isinstance(value, Path) else value


def _flags(values: dict[str, Any]) -> list[str]:
    words = []
    for name, value in values.items():
        flag = name.replace("_", "-")
        if isinstance(value, bool):
            words.append(f"--{flag}" if value else "--undirected" if name == "directed" else f"--no-{flag}")
        else:
            words += [f"--{flag}", str(_shown(value))]
    return words


def _arguments(values: dict[str, Any]) -> str:
    return "".join(f", {name}={_shown(value)!r}" for name, value in values.items())
