"""The public functions that score many layouts, or explain one."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cytolayout.datasets import CATALOGUE, suite_members
from cytolayout.evaluation.settings import ExplainSettings, ScoreSettings, TuneSettings
from cytolayout.layouts import Layout, Option, Strategy, get_strategy, option, strategy_names
from cytolayout.layouts.options import make_options, options_of
from cytolayout.layouts.registry import DEFAULT_ALGORITHM
from cytolayout.layouts.strategy import SEED
from cytolayout.networks import InputError, Network, OptionError
from cytolayout.networks.errors import did_you_mean, examples
from cytolayout.networks.files import PathLike
from cytolayout.networks.network import distinct_names

from .reading import load, read
from .saving import check_layout

if TYPE_CHECKING:
    from cytolayout.evaluation.comparison import Comparison
    from cytolayout.evaluation.contestants import Contestant
    from cytolayout.evaluation.corpus import Corpus
    from cytolayout.evaluation.explanation import Explanation
    from cytolayout.evaluation.runs import Outcome, Task
    from cytolayout.evaluation.tuning import Tuning

RUNS = Option("runs", int, 3, "Runs of each algorithm, with seeds counting up.", minimum=1, maximum=10_000, metavar="N")
GO_FILES = ("obo", "annotations", "organism", "id_map")


@dataclass(frozen=True)
class SpreadSettings:
    timeout: float | None = option(None, "Stop a layout after this long, and go on.", above=0, metavar="SECONDS")
    jobs: int | None = option(None, "Runs at once on this machine; by default one per core.", minimum=1, maximum=4096)
    scheduler: str | None = option(None, "Run on the Dask cluster at this address instead.", metavar="ADDRESS")
    store: str | None = option(None, "Keep finished runs in this folder, and resume from it.", metavar="DIR")

    def perform_all(self, tasks: list[Task]) -> list[Outcome]:
        from cytolayout.evaluation.run_store import RunStore
        from cytolayout.evaluation.spreading import perform_all

        return perform_all(tasks, self.jobs, self.scheduler, RunStore(self.store) if self.store else None)


def compare(
    networks: Sequence[Any],
    algorithms: Sequence[str | Strategy] = (),
    *,
    positions: Mapping[str, Any] | None = None,
    runs: int = RUNS.default,
    seed: int = 0,
    reference: str | None = None,
    groups: Mapping[str, Sequence[str]] | None = None,
    reading: Mapping[str, Any] | None = None,
    command: str | None = None,
    **settings: Any,
) -> Comparison:
    """Score several layouts of several networks, ``runs`` times each. ``.save(folder)`` writes a report.

    Parameters
    ----------
    algorithms
        Strategies or their names, with options if need be: ``"multilevel:gravity=0.5,resolution=2"``.
    positions
        Finished layouts by label: each a Layout, or a file in whose name ``{network}`` stands for the network's.
    reference
        The label that the others are tested against; by default the first.
    groups
        The networks in each group, by name or file. The catalogue's yeast networks are physical or genetic by default.
    reading
        The options of :func:`read`, for every network.
    command
        What the report says made it.
    settings
        Those of :func:`evaluate`; and ``timeout``, ``jobs``, ``scheduler`` and ``store``.
    """
    from cytolayout.evaluation.comparison import Comparison, network_table, plan_study
    from cytolayout.evaluation.evaluation import scoring_method
    from cytolayout.evaluation.run_store import library_versions

    call: dict[str, Any] = {"positions": positions and list(positions), "runs": runs, "seed": seed, "groups": groups}
    call |= {"reference": reference, "reading": reading, **settings}
    spread: SpreadSettings = _taken(SpreadSettings, settings, "compare")
    first_seed = SEED.checked(seed, "compare")
    seeds = range(first_seed, first_seed + RUNS.checked(runs, "compare"))
    given = _as_list(algorithms)
    files = {Path(item).stem: item for item in given if _is_positions_file(item)}
    strategies = {s.label: s for s in (get_strategy(item) for item in given if not _is_positions_file(item))}
    sources = _with_suites_expanded(_as_list(networks))
    loaded = [read(source, **(reading or {})) for source in sources]
    paths = [Path(source) if isinstance(source, str | os.PathLike) else None for source in sources]
    named = dict(zip(_network_names(loaded, paths), loaded, strict=True))
    contestants = _contestants(strategies, {**files, **(positions or {})}, named)
    reference = _reference(reference, [contestant.label for contestant in contestants])
    grouped = _catalogue_groups(list(named)) if groups is None else _groups(groups, list(named), paths)
    corpus, scoring = _scoring(loaded, settings)

    plan = plan_study(named, contestants, seeds, corpus=corpus, settings=scoring, timeout=spread.timeout)
    results = plan.runs(spread.perform_all(plan.tasks))
    programs = {name: text for name, strategy in strategies.items() if (text := strategy.program_version())}
    arguments = "".join(f", {name}={value!r}" for name, value in call.items() if value is not None)
    method = {"seeds": list(seeds), "timeout": spread.timeout, **scoring_method(corpus, scoring)}
    method |= {"versions": library_versions() | programs}
    shown = [str(path or name) for path, name in zip(paths, named, strict=True)]
    method |= {"command": command or f"cytolayout.compare({shown}, {list(strategies)}{arguments})"}
    return Comparison(results, network_table(named), reference, grouped, method)


def tune(network: Any, algorithm: str | Strategy = DEFAULT_ALGORITHM, *, seed: int = 0, **settings: Any) -> Tuning:
    """Search a strategy's options for the best GO score on half of the genes, and measure the gain on the rest.

    Parameters
    ----------
    settings
        ``trials``, ``runs``, ``max_crowding`` and ``vary``; and those of :func:`compare`.
    """
    from cytolayout.evaluation.tuning import search_space, tune_strategy

    search, spread = _taken(TuneSettings, settings, "tune"), _taken(SpreadSettings, settings, "tune")
    strategy, loaded = get_strategy(algorithm), read(network)
    search_space(strategy, search.vary)  # a mistake should not wait for the GO files
    corpus, scoring = _scoring([loaded], settings, needed_for="tune")
    assert corpus is not None
    seed = SEED.checked(seed, "tune")
    return tune_strategy(loaded, strategy, corpus, scoring, search, seed, spread.timeout, spread.perform_all)


def explain(result: Layout, **settings: Any) -> Explanation:
    """Label a drawing's modules with their enriched GO terms. Save ``.layout`` for the picture; ``.table`` lists them.

    Parameters
    ----------
    settings
        ``fdr``, ``terms`` and ``named_modules``; and those of :func:`evaluate`.
    """
    from cytolayout.evaluation.explanation import explain_layout

    check_layout(result)
    chosen = _taken(ExplainSettings, settings, "explain")
    corpus, _ = _scoring([result.network], settings, needed_for="explain")
    assert corpus is not None
    return explain_layout(result, corpus, chosen)


def _with_suites_expanded(networks: Sequence[Any]) -> list[Any]:
    return [member for item in networks for member in (isinstance(item, str) and suite_members(item)) or [item]]


def _as_list(items: Any) -> list[Any]:
    return list(items) if isinstance(items, list | tuple) else [items]


def _taken(declaration: type, settings: dict[str, Any], owner: str) -> Any:
    """Take a declaration's options out of the settings."""
    return make_options(
        declaration, {o.name: settings.pop(o.name) for o in options_of(declaration) if o.name in settings}, owner
    )


def _scoring(
    networks: list[Network], settings: dict[str, Any], needed_for: str = ""
) -> tuple[Corpus | None, ScoreSettings]:
    from .scoring import prepare_scoring

    files = {name: settings.pop(name, None) for name in GO_FILES}
    if needed_for and not any(files.values()):
        raise OptionError(f"{needed_for} needs GO: give --organism, or --obo and --annotations.")
    return prepare_scoring(networks, **files, given=settings)


def _is_positions_file(item: Any) -> bool:
    return isinstance(item, os.PathLike) or (
        isinstance(item, str) and item not in strategy_names() and os.path.isfile(item)
    )


def _contestants(
    strategies: dict[str, Strategy], saved: Mapping[str, Any], networks: dict[str, Network]
) -> list[Contestant]:
    from cytolayout.evaluation.contestants import Saved

    if not networks or not (strategies or saved):
        raise OptionError("compare needs at least one network, and one algorithm or file of positions.")
    contestants: list[Contestant] = list(strategies.values())
    for label, source in saved.items():
        if label in strategies:
            raise OptionError(f"Two layouts are called {label!r}. Give the positions another label: LABEL=FILE.")
        layouts = {name: _saved_layout(source, name, network) for name, network in networks.items()}
        if all(isinstance(layout, str) for layout in layouts.values()):
            raise InputError(str(next(iter(layouts.values()))))
        contestants.append(Saved(label, layouts))
    return contestants


def _saved_layout(source: Layout | PathLike | Mapping[Any, Any], name: str, network: Network) -> Layout | str:
    """The layout, or why it does not fit this network."""
    try:
        if isinstance(source, Layout) and source.network is network:
            return source
        if isinstance(source, Mapping):
            return Layout.from_positions(network, source)
        return load(os.fspath(source).replace("{network}", name), network)
    except InputError as error:
        return str(error)


def _network_names(networks: Sequence[Network], paths: Sequence[Path | None]) -> list[str]:
    """Networks of one name are told apart by their folders, as ``treated/ppi``, or else by number."""
    names = [network.name or "network" for network in networks]
    return distinct_names(
        [
            f"{path.parent.name}/{name}" if path and path.parent.name and names.count(name) > 1 else name
            for name, path in zip(names, paths, strict=True)
        ]
    )


def _reference(given: str | None, labels: list[str]) -> str:
    if given is None:
        return labels[0]
    label = get_strategy(given).label if given not in labels and "=" in given else given
    if label not in labels:
        raise OptionError(f"--reference must be one of {', '.join(labels)}.{did_you_mean(given, labels)}")
    return label


def _catalogue_groups(names: list[str]) -> dict[str, list[str]]:
    known = {name: group for name in names if name in CATALOGUE and (group := CATALOGUE[name].group)}
    found = {group: [name for name in known if known[name] == group] for group in dict.fromkeys(known.values())}
    return found if len(found) > 1 and len(known) == len(names) else {}


def _groups(given: Mapping[str, Sequence[str]], names: list[str], paths: Sequence[Path | None]) -> dict[str, list[str]]:
    """A member is a network's name, or the file that it was read from."""

    def name_of(member: str, group: str) -> str:
        if member in names:
            return member
        found = [name for name, path in zip(names, paths, strict=True) if path == Path(member)]
        found = found or [name for name, path in zip(names, paths, strict=True) if path and path.name == member]
        if len(found) != 1:
            raise OptionError(
                f"--group {group}: {member!r} names {'several networks' if found else 'no network'}. "
                f"They are {examples(names, 12)}.{did_you_mean(member, names)}"
            )
        return found[0]

    groups = {}
    for group, members in given.items():
        if group in ("", "all") or not members:
            raise OptionError("A group needs some networks, and a name other than 'all'.")
        groups[group] = list(dict.fromkeys(name_of(str(member), group) for member in _as_list(members)))
    return groups
