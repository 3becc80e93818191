"""The command lines that a study or a search hands back."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ...layouts import Strategy
from ...runtime.shell import command_text
from ...scene.style.options import style_name


def strategy_flags(strategy: Strategy) -> list[str]:
    presets = {style_name(name): value for name, value in strategy.presets.items()} | dict(strategy.presets)
    chosen = {o.name: o.checked(presets[o.name], strategy.name) for o in strategy.all_options if o.name in presets}
    return ["-a", strategy.name, *flags_of(chosen)]


def flags_of(values: Mapping[str, Any]) -> list[str]:
    flags = []
    for name, value in values.items():
        flag = name.replace("_", "-")
        if value is False:
            flags += {"directed": ["--undirected"], "largest_component": []}.get(name, [f"--no-{flag}"])
        elif value is not None:
            text = ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
            flags += [f"--{flag}"] if value is True else [f"--{flag}", text]
    return flags


def drawing_command(network: str, flags: Sequence[str], reading: Mapping[str, Any]) -> str:
    return command_text(["cytolayout", "layout", network, *flags_of(reading), *flags, "-o", "figure.pdf"])
