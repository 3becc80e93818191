"""Flags that several commands share, and flags made from declared options."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import wraps
from typing import Any

import click

from cytolayout.datasets.organisms import ORGANISMS
from cytolayout.layouts import all_strategies, get_strategy
from cytolayout.layouts.registry import DEFAULT_ALGORITHM
from cytolayout.layouts.strategy import SEED
from cytolayout.networks.selection import Selection
from cytolayout.runtime.errors import OptionError, OutputError
from cytolayout.runtime.options import Option, options_of
from cytolayout.scene.style.options import Style

from ...api.reading import FORMAT, MIN_SCORE

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

COMMAND_LINE = f"{__name__}.command_line"  # its key in a context's ``meta``

_METAVARS = {float: "NUMBER", int: "N", str: "TEXT"}


def flag_for(option: Option) -> click.Option:
    """The flag of a declared option. Its value stays text: the declaration checks it, in Python and here alike."""
    default = {True: "on", False: "off"}.get(option.default) if option.type is bool else option.default
    text = option.help + ("" if default is None else f"  [default: {default}]")
    if option.type is bool:
        return click.Option([f"{option.flag}/--no-{option.flag[2:]}", option.name], default=None, help=text)
    metavar = option.metavar or (f"[{'|'.join(option.choices)}]" if option.choices else _METAVARS[option.type])
    spellings = dict.fromkeys([option.flag, option.flag.replace("colour", "color")])
    return click.Option([*spellings, option.name], metavar=metavar, help=text)


def gathered(name: str, flags: list[click.Option]) -> Decorator:
    """Add flags to a command, which gets those that were given as one dictionary called ``name``."""

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(command)
        def gather(**values: Any) -> Any:
            own = {flag.name: values.pop(str(flag.name)) for flag in flags}
            return command(**values, **{name: {key: value for key, value in own.items() if value is not None}})

        gather.__dict__["__click_params__"] = [*getattr(command, "__click_params__", []), *reversed(flags)]
        return gather

    return decorate


def declared(name: str, declaration: type, leave_out: tuple[str, ...] = ()) -> Decorator:
    """Gather the flags of a dataclass of options."""
    return gathered(name, [flag_for(option) for option in options_of(declaration) if option.name not in leave_out])


def reading_flags(*weight_aliases: str) -> Decorator:
    """The flags of ``cytolayout.read``."""
    return gathered(
        "reading",
        [
            click.Option(["--largest-component"], is_flag=True, default=None, help="Keep only the largest component."),
            click.Option(["--directed/--undirected"], default=None, help="Override what the file says."),
            click.Option(["--nodes"], metavar="TABLE", help="Node attributes to join by name."),
            flag_for(MIN_SCORE),
            *map(flag_for, options_of(Selection)),
            click.Option(
                ["--weight-column", *weight_aliases], metavar="COLUMN", help="Column of scores, if the guess is wrong."
            ),
            click.Option(["--source"], metavar="COLUMN", help="Column of an edge's first end: heading, or number."),
            click.Option(["--target"], metavar="COLUMN", help="Column of its second end."),
            click.Option(["--header/--no-header"], default=None, help="Whether a table's first row names its columns."),
            click.Option(["--sheet"], metavar="NAME", help="Sheet of a workbook."),
            click.Option(["--pick"], metavar="NAME", help="Network of a Cytoscape session, or file of a zip archive."),
            flag_for(FORMAT),
            click.Option(["--encoding"], metavar="NAME", help="Text encoding, if not Unicode or Western European."),
        ],
    )


go_flags = gathered(
    "go_files",
    [
        click.Option(["--organism"], metavar="NAME", help=f"Download GO for: {', '.join(ORGANISMS)}."),
        click.Option(["--go-release"], metavar="DATE", help="Use GO's release of that date, not the latest."),
        click.Option(["--obo"], metavar="FILE", help="The ontology, such as go-basic.obo."),
        click.Option(["--annotations"], metavar="FILE", help="GAF, GPAD, gene2go, or a table of genes and terms."),
        click.Option(["--id-map"], metavar="TABLE", help="Your names, beside names that the annotations or sets know."),
    ],
)
gene_sets_flag = click.option(
    "--gene-sets", metavar="FILE", help="A GMT file of complexes or pathways, for set recall, which needs no GO."
)
positions_flag = click.option(
    "--positions",
    metavar="FILE",
    help="Use a layout from any tool: a table of node, x and y, or a network file with positions, even NETWORK itself.",
)
algorithm_flag = click.option(
    "-a",
    "--algorithm",
    metavar="NAME",
    help=f"See 'cytolayout algorithms'. With --help, lists its options.  [default: {DEFAULT_ALGORITHM}]",
)
seed_flag = click.option("--seed", type=int, metavar="N", help=f"{SEED.help}  [default: 0]")


def desktop_flags(command: Callable[..., Any]) -> Callable[..., Any]:
    url = click.option("--url", metavar="URL", help="Where Cytoscape listens.  [default: http://127.0.0.1:1234/v1]")
    name = "Name or SUID of a network that is open in Cytoscape.  [default: the current one]"
    return url(click.option("--network", "open_network", metavar="NAME", help=name)(command))


json_flag = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


@dataclass
class _Choice:
    algorithm: str
    flags: list[click.Option]
    own_count: int = 0  # the flags after these are the style's


class StrategyCommand(click.Command):
    """A command that also takes the style, and the options of the strategy that ``-a`` names, as ``options``."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        strategy = get_strategy(self._chosen_algorithm(ctx, args))
        taken = {name for flag in self.params for name in flag.opts}
        for option in strategy.own_options:
            if option.flag in taken:
                raise OptionError(f"{strategy.name} declares {option.flag}, which this command has for itself.")
        own = {option.flag for option in strategy.own_options}
        style = [option for option in options_of(Style) if option.flag not in taken | own]
        flags = [flag_for(option) for option in (*strategy.own_options, *style)]
        choice = ctx.meta[__name__] = _Choice(strategy.name, flags, len(own))
        try:
            rest = super().parse_args(ctx, args)
        except click.NoSuchOption as error:
            owners = [s.name for s in all_strategies() if error.option_name in (o.flag for o in s.options)]
            if not owners:
                raise
            raise click.UsageError(
                f"{error.option_name} is an option of {', '.join(owners)}, not of {strategy.name}. "
                f"Add -a {owners[0]}, or leave it out.",
                ctx,
            ) from None
        given = {flag.name: ctx.params.pop(str(flag.name), None) for flag in choice.flags}
        ctx.params["options"] = {name: value for name, value in given.items() if value is not None}
        return rest

    def _chosen_algorithm(self, ctx: click.Context, args: list[str]) -> str:
        """Look ahead for ``-a``: which flags exist depends on it."""
        parser = self.make_parser(ctx)
        parser.ignore_unknown_options = True
        try:
            given = parser.parse_args(list(args))[0].get("algorithm")
        except click.UsageError:  # the real parse will report it
            given = None
        return given if isinstance(given, str) else DEFAULT_ALGORITHM

    def get_params(self, ctx: click.Context) -> list[click.Parameter]:
        choice = ctx.meta.get(__name__)
        return [*super().get_params(ctx), *(choice.flags if choice else [])]

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        choice = ctx.meta.get(__name__) or _Choice("", [])
        own = [flag for flag in super().get_params(ctx) if isinstance(flag, click.Option)]
        sections = {"Options": own, f"Options of {choice.algorithm}": choice.flags[: choice.own_count]}
        sections["Style"] = choice.flags[choice.own_count :]
        for title, flags in sections.items():
            if records := [record for flag in flags if (record := flag.get_help_record(ctx))]:
                with formatter.section(title):
                    formatter.write_dl(records)


def check_inputs_are_spared(outputs: Iterable[str | None], inputs: Iterable[str | None]) -> None:
    """Refuse to write a result over a file that it is made from."""
    existing = [path for path in inputs if path and os.path.isfile(path)]
    for output in outputs:
        if output and os.path.isfile(output) and any(os.path.samefile(output, path) for path in existing):
            raise OutputError(f"{output} is an input of this command, and would be lost. Choose another name.")
