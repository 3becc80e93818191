"""What is on screen, as one value. It makes the plot, and the command and code that make the same plot."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import cytolayout
from cytolayout import Layout, Network
from cytolayout.runtime.shell import command_text

Source = Path | str  # an uploaded file, or a name from the catalogue


@dataclass(frozen=True)
class PlotRequest:
    """The dictionaries hold only what differs from the defaults. Files in them are Paths."""

    sources: list[Source]
    algorithm: str
    reading: dict[str, Any] = field(default_factory=dict)
    options: dict[str, Any] = field(default_factory=dict)
    picture: dict[str, Any] = field(default_factory=dict)
    is_difference: bool = False

    @property
    def command(self) -> str:
        """The name of both the command and the function."""
        if self.is_difference:
            return "diff"
        return "layout" if len(self.sources) == 1 else "panel" if self.algorithm == "hive" else "conditions"

    @property
    def stem(self) -> str:
        return (
            f"{Path(self.sources[0]).name.partition('.')[0]}-{'difference' if self.is_difference else self.algorithm}"
        )

    def draw(self, networks: list[Network]) -> Layout:
        if self.command == "diff":
            return cytolayout.diff(networks[0], networks[1], **self.options).layout
        if self.command == "panel":
            return cytolayout.panel(networks, **self.options)
        if self.command == "conditions":
            return cytolayout.conditions(networks, self.algorithm, **self.options).figure
        return cytolayout.layout(networks[0], self.algorithm, **self.options)

    def command_line(self) -> str:
        algorithm = ["-a", self.algorithm] if self._takes_algorithm else []
        flags = _flags(self.reading | self.options | self.picture)
        outputs = ["-o", f"{self.stem}.png", "-o", f"{self.stem}.tsv"]
        return command_text(["cytolayout", self.command, *self._file_names, *algorithm, *flags, *outputs])

    def compare_command(self, labels: list[str], settings: dict[str, Any]) -> str:
        algorithms = [word for label in labels for word in ("-a", label)]
        flags = _flags(self.reading | settings)
        return command_text(["cytolayout", "compare", *self._file_names, *algorithms, *flags, "-o", "report"])

    def python_code(self) -> str:
        variables = ["network"] if len(self.sources) == 1 else [f"network_{n + 1}" for n in range(len(self.sources))]
        lines = ["import cytolayout", ""]
        for variable, source in zip(variables, self.sources, strict=True):
            lines.append(f"{variable} = cytolayout.read({_shown(source)!r}{_arguments(self.reading)})")
        given = ", ".join(variables) if self.command in ("layout", "diff") else f"[{', '.join(variables)}]"
        given += f", {self.algorithm!r}" if self._takes_algorithm else ""
        part = {"diff": ".layout", "conditions": ".figure"}.get(self.command, "")
        lines.append(f"result = cytolayout.{self.command}({given}{_arguments(self.options)}){part}")
        lines.append(f"cytolayout.save(result, {self.stem + '.png'!r}{_arguments(self.picture)})")
        lines.append(f"cytolayout.save(result, {self.stem + '.tsv'!r})")
        return "\n".join(lines) + "\n"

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
