"""The public functions that score many layouts."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cytolayout.datasets import CATALOGUE, suite_members
from cytolayout.evaluation.settings import RunSettings, ScoreSettings, TuneSettings
from cytolayout.layouts import Layout, Strategy, get_strategy, strategy_names
from cytolayout.layouts.registry import DEFAULT_ALGORITHM
from cytolayout.layouts.strategy import SEED
from cytolayout.networks import Network
from cytolayout.networks.network import distinct_names
from cytolayout.runtime.errors import InputError, OptionError, did_you_mean, examples
from cytolayout.runtime.files import PathLike
from cytolayout.runtime.options import Option
from cytolayout.runtime.spelling import Mention

from .keywords import Keywords
from .reading import load, read
from .types import GeneSetsLike, Names, NetworkLike, Positions, as_list

if TYPE_CHECKING:
    from cytolayout.evaluation.comparison import Comparison
    from cytolayout.evaluation.study.contestants import Contestant
    from cytolayout.evaluation.study.tuning import Tuning

RUNS = Option("runs", int, 3, "Runs of each algorithm, with seeds counting up.", minimum=1, maximum=10_000, metavar="N")


def compare(
    networks: NetworkLike | Sequence[NetworkLike],
    algorithms: str | Strategy | Sequence[str | Strategy | PathLike] = (),
    *,
    positions: Mapping[str, Positions | PathLike] | None = None,
    runs: int = RUNS.default,
    seed: int = 0,
    reference: str | None = None,
    groups: Mapping[str, Sequence[str]] | None = None,
    reading: Mapping[str, Any] | None = None,
    command: str | None = None,
    timeout: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    store: PathLike | None = None,
    obo: PathLike | None = None,
    annotations: PathLike | None = None,
    organism: str | None = None,
    go_release: str | None = None,
    gene_sets: GeneSetsLike | None = None,
    id_map: PathLike | None = None,
    aspect: str = ScoreSettings.aspect,
    exclude_evidence: Names = ScoreSettings.exclude_evidence,
    only_evidence: Names | None = None,
    taxon: int | None = None,
    measure: str = ScoreSettings.measure,
    combine: str = ScoreSettings.combine,
    **others: object,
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
    timeout, jobs, scheduler, store
        The seconds that a layout may take; the runs at once; a Dask cluster's address; a folder to resume from.
    obo, annotations, and the rest
        As for :func:`evaluate`.
    """
    from cytolayout.evaluation.comparison import Comparison
    from cytolayout.evaluation.metrics.evaluate import scoring_method
    from cytolayout.evaluation.study.executors import perform_all
    from cytolayout.evaluation.study.plan import plan_study
    from cytolayout.evaluation.study.results import network_table
    from cytolayout.evaluation.study.run_store import library_versions

    from .gene_set_files import prepare_gene_sets
    from .go_files import prepare_scoring

    keywords = Keywords(compare, locals(), others)
    running = keywords.checked(RunSettings)
    call = {"positions": positions and list(positions), "runs": runs, "seed": seed}
    call |= {name: value for name, value in keywords.given.items() if name not in (*call, "command")}
    first_seed = SEED.checked(seed, "compare")
    seeds = range(first_seed, first_seed + RUNS.checked(runs, "compare"))
    given = as_list(algorithms)
    files = {Path(item).stem: item for item in given if _is_positions_file(item)}
    strategies = {s.label: s for s in (get_strategy(item) for item in given if not _is_positions_file(item))}
    sources = _with_suites_expanded(as_list(networks))
    loaded = [read(source, **(reading or {})) for source in sources]
    paths = [Path(source) if isinstance(source, str | os.PathLike) else None for source in sources]
    named = dict(zip(_network_names(loaded, paths), loaded, strict=True))
    saved = {**files, **(positions or {})}
    contestants = _contestants(strategies, saved, named)
    reference = _reference(reference, [contestant.label for contestant in contestants])
    grouped = _catalogue_groups(list(named)) if groups is None else _groups(groups, list(named), paths)
    sets = prepare_gene_sets(loaded, keywords.given)
    corpus, scoring = prepare_scoring(loaded, keywords.given, "compare")

    plan = plan_study(
        named, contestants, seeds, corpus=corpus, settings=scoring, gene_sets=sets, timeout=running.timeout
    )
    results = plan.runs(perform_all(plan.tasks, running))
    programs = {name: text for name, strategy in strategies.items() if (text := strategy.program_version())}
    arguments = "".join(f", {name}={value!r}" for name, value in call.items() if value is not None)
    method = {"seeds": list(seeds), "timeout": running.timeout, **scoring_method(corpus, scoring, sets)}
    method |= {"versions": library_versions() | programs}
    shown = [str(path or name) for path, name in zip(paths, named, strict=True)]
    method |= {"command": command or f"cytolayout.compare({shown}, {list(strategies)}{arguments})"}
    method["drawing_commands"] = _drawing_commands(paths[0], next(iter(named)), reading, strategies, saved, first_seed)
    return Comparison(results, network_table(named), reference, grouped, method)


def tune(
    network: NetworkLike,
    algorithm: str | Strategy = DEFAULT_ALGORITHM,
    *,
    seed: int = 0,
    aim: str | None = None,
    trials: int = TuneSettings.trials,
    runs: int = TuneSettings.runs,
    max_crowding: float = TuneSettings.max_crowding,
    vary: Names | None = None,
    timeout: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    store: PathLike | None = None,
    obo: PathLike | None = None,
    annotations: PathLike | None = None,
    organism: str | None = None,
    go_release: str | None = None,
    gene_sets: GeneSetsLike | None = None,
    id_map: PathLike | None = None,
    aspect: str = ScoreSettings.aspect,
    exclude_evidence: Names = ScoreSettings.exclude_evidence,
    only_evidence: Names | None = None,
    taxon: int | None = None,
    measure: str = ScoreSettings.measure,
    combine: str = ScoreSettings.combine,
    **others: object,
) -> Tuning:
    """Search a strategy's options for the best score on half of the genes, and measure the gain on the rest.

    Parameters
    ----------
    aim
        ``"map_score"``, ``"go_score"`` or ``"set_recall"``. By default the last with gene sets, else the second.
    trials, runs
        The sets of options to try, and the runs of each.
    max_crowding
        Sets that crowd more than this share of the nodes are out.
    vary
        The options to search, if not all that can be.
    timeout, obo, and the rest
        As for :func:`compare`.
    """
    from cytolayout.evaluation.study.executors import perform_all
    from cytolayout.evaluation.study.halves import go_halves, set_halves
    from cytolayout.evaluation.study.tuning import search_space, tune_strategy

    from .gene_set_files import prepare_gene_sets
    from .go_files import required_corpus

    keywords = Keywords(tune, locals(), others)
    search, running = keywords.checked(TuneSettings), keywords.checked(RunSettings)
    strategy, loaded = get_strategy(algorithm), read(network)
    search_space(strategy, search.vary)  # a mistake should not wait for the GO files
    seed, sets = SEED.checked(seed, "tune"), prepare_gene_sets([loaded], keywords.given)
    aim = search.aim or ("go_score" if sets is None else "set_recall")
    if aim != "set_recall":
        halves = go_halves(loaded, *required_corpus(loaded, keywords.given, "tune"), aim, seed)
    elif sets is not None:
        halves = set_halves(loaded, sets, seed)
    else:
        raise OptionError(f"{Mention('aim', aim)} needs {Mention('gene_sets')}.")
    perform = partial(perform_all, settings=running)
    return tune_strategy(loaded, strategy, halves, search, seed, running.timeout, perform)


def _drawing_commands(
    path: Path | None,
    name: str,
    reading: Mapping[str, Any] | None,
    strategies: Mapping[str, Strategy],
    saved: Mapping[str, Any],
    seed: int,
) -> dict[str, str]:
    """For each layout, what draws the first network as the report shows it."""
    from cytolayout.evaluation.study.commands import drawing_command, flags_of, strategy_flags

    installed = {label: own for label, own in strategies.items() if own.name in strategy_names() or ":" in own.name}
    flags = {label: [*strategy_flags(own), *flags_of({"seed": seed or None})] for label, own in installed.items()}
    for label, source in saved.items():
        if isinstance(source, str | os.PathLike):
            flags[label] = ["--positions", os.fspath(source).replace("{network}", name)]
    return {label: drawing_command(str(path or "NETWORK"), own, reading or {}) for label, own in flags.items()}


def _with_suites_expanded(networks: Sequence[Any]) -> list[Any]:
    return [member for item in networks for member in (isinstance(item, str) and suite_members(item)) or [item]]


def _is_positions_file(item: Any) -> bool:
    return isinstance(item, os.PathLike) or (
        isinstance(item, str) and item not in strategy_names() and os.path.isfile(item)
    )


def _contestants(
    strategies: dict[str, Strategy], saved: Mapping[str, Any], networks: dict[str, Network]
) -> list[Contestant]:
    from cytolayout.evaluation.study.contestants import Saved

    if not networks or not (strategies or saved):
        raise OptionError("compare needs at least one network, and one algorithm or file of positions.")
    contestants: list[Contestant] = list(strategies.values())
    for label, source in saved.items():
        if label in strategies:
            raise OptionError(f"Two layouts are called {label!r}. Give the positions another label.")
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
        raise OptionError(f"{Mention('reference')} must be one of {', '.join(labels)}.{did_you_mean(given, labels)}")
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
                f"In the group {group!r}, {member!r} names {'several networks' if found else 'no network'}. "
                f"They are {examples(names, 12)}.{did_you_mean(member, names)}"
            )
        return found[0]

    groups = {}
    for group, members in given.items():
        if group in ("", "all") or not members:
            raise OptionError("A group needs some networks, and a name other than 'all'.")
        groups[group] = list(dict.fromkeys(name_of(str(member), group) for member in as_list(members)))
    return groups
