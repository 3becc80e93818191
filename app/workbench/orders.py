"""What the page asks for, and turning that into checked work."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal

from pydantic import BaseModel, Field

from cytolayout.datasets import CATALOGUE
from cytolayout.layouts import get_strategy, strategy_names
from cytolayout.runtime.errors import CytolayoutError

from . import jobs
from .forms import FORMS, FieldError, checked_form, strategy_forms
from .plot_request import POSITIONS, PlotRequest, Source
from .uploads import Uploads

Role = Literal["nodes", "positions", "obo", "annotations", "id_map", "gene_sets", "overlay", "regions"]
Work = Callable[[], jobs.Product]

_BUNDLED_GO = {"human-2019": "go-2019", "yeast-2012": "go-2012"}


class NetworkChoice(BaseModel):
    catalogue: str | None = None
    file: str | None = Field(None, description="The id that POST /workbench/files gave.")


class Order(BaseModel):
    """What to do, and the state of the page. The forms' values are by option name, and may be text."""

    action: Literal["view", "download", "regions", "score", "compare", "push"]
    networks: list[NetworkChoice] = Field(min_length=1, max_length=16)
    algorithm: str
    forms: dict[str, dict[str, str | bool | float | None]] = {}
    difference: bool = False
    atlas: bool = False
    rules: str = Field("", max_length=1_000_000)
    files: dict[Role, str] = {}
    go: str = Field("server", description="server, none, files, sets, a pinned set of annotations, or organism:NAME.")
    suffix: Literal["png", "svg", "pdf", "html", "tsv", "csv", "cx2"] = "png"
    rivals: list[str] = Field([], max_length=30)


class Question(BaseModel):
    """What is this file, dropped beside these networks?"""

    action: Literal["identify"]
    file: str
    networks: list[NetworkChoice] = Field([], max_length=16)


def work_for(order: Order | Question, uploads: Uploads, server_go: dict[str, Any], url: str | None) -> Work:
    if isinstance(order, Question):
        return partial(jobs.identify, uploads.path(order.file), _sources(order.networks, uploads))
    if order.action in ("score", "compare"):
        return _scoring(order.model_copy(update={"difference": False, "atlas": False}), uploads, server_go)
    if order.action == "regions":
        return partial(jobs.region_table, _plot_request(order.model_copy(update={"atlas": True}), uploads, server_go))
    plot = _plot_request(order, uploads, server_go)
    if order.action == "download":
        return partial(jobs.download, plot, order.suffix)
    return partial(jobs.push, plot, url) if order.action == "push" else partial(jobs.view, plot)


def _scoring(order: Order, uploads: Uploads, server_go: dict[str, Any]) -> Work:
    plot, functions = _plot_request(order, uploads, server_go), _functions(order, uploads, server_go)
    if order.action == "score":
        return partial(jobs.score, plot, functions)
    if len(set(order.rivals)) < 2 or not set(order.rivals) <= {*strategy_names(), POSITIONS}:
        raise FieldError("Tick at least two layouts.", "rivals")
    if POSITIONS in order.rivals:
        _check_one_network(order, "A file's positions", "rivals")
    return partial(jobs.compare, plot, order.rivals, _form(order, "study"), functions)


def _plot_request(order: Order, uploads: Uploads, server_go: dict[str, Any]) -> PlotRequest:
    return PlotRequest(
        _sources(order.networks, uploads),
        order.algorithm,
        _form(order, "reading") | _files(order, uploads, "nodes") | _form(order, "selection"),
        _options(order, uploads),
        _form(order, "picture"),
        order.difference,
        _atlas(order, uploads, server_go) if order.atlas else None,
        _files(order, uploads, "positions").get("positions"),
    )


def _options(order: Order, uploads: Uploads) -> dict[str, Any]:
    if order.algorithm == POSITIONS:
        _check_one_network(order, "A file's positions", "algorithm")
    elif order.algorithm not in strategy_names():  # a longer name could carry options, and so name a file
        raise FieldError(f"There is no layout {order.algorithm!r}.", "algorithm")
    forms = strategy_forms(None if order.algorithm == POSITIONS else get_strategy(order.algorithm))
    # Earlier pages sent a hive plot's style among its options.
    given = order.forms.get("options", {}) | order.forms.get("style", {})
    options = checked_form("options", forms["options"], given) | checked_form("style", forms["style"], given)
    options |= _form(order, "print")
    if order.difference:
        if len(order.networks) != 2 or order.algorithm != "hive":
            raise FieldError("A difference is a hive plot of two networks.", "algorithm")
        options |= _form(order, "difference")
    if order.rules.strip():
        options["rules"] = uploads.path(uploads.add("rules.txt", order.rules.encode(errors="replace"))[0])
    return options


def _atlas(order: Order, uploads: Uploads, server_go: dict[str, Any]) -> dict[str, Any]:
    _check_one_network(order, "The regions of an atlas", "atlas")
    functions, settings = _functions(order, uploads, server_go), _form(order, "atlas")
    if not functions:
        raise FieldError("An atlas needs the genes' functions. Choose where they come from.", "go")
    if "overlay" in settings and "overlay" in order.files:
        raise FieldError("There is an overlay file too. Keep one of the two.", "atlas.overlay")
    functions = {name: value for name, value in functions.items() if name not in ("measure", "combine")}
    return functions | settings | _files(order, uploads, "overlay", "regions")


def _functions(order: Order, uploads: Uploads, server_go: dict[str, Any]) -> dict[str, Any]:
    """The keywords that say where the genes' functions come from."""
    if order.go == "sets":
        if "gene_sets" not in order.files:
            raise FieldError("Choose a GMT file of gene sets.", "go")
        return _files(order, uploads, "gene_sets", "id_map")
    settings = _form(order, "scoring") | _files(order, uploads, "id_map")
    if order.go == "files":
        if not {"obo", "annotations"} <= order.files.keys():
            raise FieldError("Choose both an ontology and a file of annotations.", "go")
        return settings | _files(order, uploads, "obo", "annotations")
    if order.go.startswith("organism:"):
        return settings | {"organism": order.go.removeprefix("organism:")} | _form(order, "release")
    if order.go in _BUNDLED_GO:
        return settings | {"obo": _BUNDLED_GO[order.go], "annotations": order.go}
    return server_go | settings if order.go == "server" else {}


def _check_one_network(order: Order, what: str, field: str) -> None:
    if len(order.networks) > 1:
        raise FieldError(f"{what} are for one network. Remove the others.", field)


def _files(order: Order, uploads: Uploads, *roles: Role) -> dict[str, Any]:
    return {role: _uploaded(uploads, order.files[role], role) for role in roles if role in order.files}


def _sources(choices: list[NetworkChoice], uploads: Uploads) -> list[Source]:
    return [_source(choice, uploads, f"network.{number}") for number, choice in enumerate(choices)]


def _form(order: Order, name: str) -> dict[str, Any]:
    return checked_form(name, FORMS[name], order.forms.get(name, {}))


def _source(choice: NetworkChoice, uploads: Uploads, field: str) -> Source:
    if choice.catalogue is None:
        return _uploaded(uploads, choice.file or "", field)
    if choice.catalogue not in CATALOGUE or CATALOGUE[choice.catalogue].kind != "network":
        raise FieldError("The catalogue has no such network.", field)
    return choice.catalogue


def _uploaded(uploads: Uploads, key: str, field: str) -> Source:
    try:
        return uploads.path(key)
    except CytolayoutError as error:
        raise FieldError(str(error), field) from None
