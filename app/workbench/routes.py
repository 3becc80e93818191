"""The workbench's page, and the routes that only it may call."""

from collections.abc import Callable
from functools import partial
from importlib import resources
from typing import Any, Literal
from urllib.parse import quote

from fastapi import APIRouter, HTTPException, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import Response
from pydantic import BaseModel, Field

from cytolayout.cyto_bridge.web.service import find_job, job_status
from cytolayout.datasets import CATALOGUE
from cytolayout.layouts import get_strategy, strategy_names
from cytolayout.layouts.strategy import SEED
from cytolayout.runtime.errors import CytolayoutError
from cytolayout.runtime.spelling import spelled

from . import jobs
from .forms import FORMS, FieldError, checked_form, described
from .messages import as_label
from .plot_request import PlotRequest, Source
from .uploads import Uploads

_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript"}
_OWN_POLICY = "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'"
# A plot holds the user's text and a library's scripts, so it gets no part in the workbench's origin, and no network.
_PLOT_POLICY = "sandbox allow-scripts allow-downloads; connect-src blob: data:; frame-ancestors 'self'"
_BUNDLED_GO = {"human-2019": "go-2019", "yeast-2012": "go-2012"}


class NetworkChoice(BaseModel):
    catalogue: str | None = None
    file: str | None = Field(None, description="The id that POST /workbench/files gave.")


class Order(BaseModel):
    """What to do, and the state of the page. The forms' values are by option name, and may be text."""

    action: Literal["view", "download", "score", "compare", "push"]
    networks: list[NetworkChoice] = Field(min_length=1, max_length=16)
    algorithm: str
    forms: dict[str, dict[str, str | bool | float | None]] = {}
    difference: bool = False
    rules: str = Field("", max_length=1_000_000)
    files: dict[Literal["nodes", "obo", "annotations", "id_map"], str] = {}
    go: str = Field("server", description="server, none, files, a pinned set of annotations, or organism:NAME.")
    suffix: Literal["png", "svg", "pdf", "html", "tsv", "csv", "cx2"] = "png"
    rivals: list[str] = Field([], max_length=30)


def workbench_routes(uploads: Uploads, server_go: dict[str, Any], cytoscape_url: str | None) -> APIRouter:
    router = APIRouter(tags=["workbench"])
    assets = {path.name: path.read_bytes() for path in (resources.files(__package__) / "static").iterdir()}

    @router.get("/", include_in_schema=False)
    @router.get("/static/{name}", include_in_schema=False)
    def asset(name: str = "index.html") -> Response:
        if name not in assets:
            raise HTTPException(404)
        return Response(assets[name], 200, {"Content-Security-Policy": _OWN_POLICY}, _TYPES[name.rpartition(".")[2]])

    @router.get("/workbench/forms", summary="The strategies, forms and data sets on offer")
    def forms(request: Request) -> dict[str, Any]:
        return described() | {"max_bytes": request.app.state.max_bytes, "has_go": bool(server_go)}

    @router.post("/workbench/files", summary="Keep a file, whose bytes are the body")
    async def upload(name: str, request: Request) -> dict[str, str]:
        key, kept_as = await run_in_threadpool(uploads.add, name, await request.body())
        return {"id": key, "name": kept_as}

    @router.post("/workbench/jobs", summary="Start a job. A mistake in a form is a job that has failed.")
    def start(order: Order, request: Request) -> dict[str, Any]:
        try:
            with spelled(as_label):
                return job_status(request.app.state.jobs.submit(_work(order, uploads, server_go, cytoscape_url), 0))
        except CytolayoutError as error:
            message, field = uploads.without_paths(str(error)), getattr(error, "field", "")
            return {"status": "failed", "progress": 100, "message": message, "field": field}

    @router.get("/workbench/jobs/{job_id}", summary="A job's progress, notices and findings")
    def status(job_id: str, request: Request) -> dict[str, Any]:
        job = find_job(request, job_id)
        state = job_status(job)
        state |= {"message": uploads.without_paths(state["message"] or ""), "field": getattr(job.error, "field", "")}
        if state["status"] == "complete" and isinstance(job.result, jobs.Product):
            about = {key: uploads.without_paths(v) if key == "error" else v for key, v in job.result.about.items()}
            state |= {"about": about, "filename": job.result.filename}
        return state | {"notices": list(dict.fromkeys(map(uploads.without_paths, job.notices)))}

    @router.get("/workbench/jobs/{job_id}/content", summary="The page or file that a job made")
    def content(job_id: str, request: Request) -> Response:
        product = find_job(request, job_id).result
        if not isinstance(product, jobs.Product):
            raise HTTPException(404, "This job has made no file.")
        is_page = product.filename.endswith(".html")
        place = f"{'inline' if is_page else 'attachment'}; filename*=UTF-8''{quote(product.filename, safe='')}"
        headers = {"Content-Security-Policy": _PLOT_POLICY, "Content-Disposition": place}
        return Response(product.content, 200, headers, "text/html" if is_page else "application/octet-stream")

    @router.delete("/workbench/jobs/{job_id}", status_code=204, summary="Stop and forget a job")
    def delete(job_id: str, request: Request) -> None:
        request.app.state.jobs.drop(job_id)

    return router


def _work(order: Order, uploads: Uploads, server_go: dict[str, Any], url: str | None) -> Callable[[], jobs.Product]:
    plot = _plot_request(order, uploads)
    if order.action == "view":
        return partial(jobs.view, plot)
    if order.action == "download":
        return partial(jobs.download, plot, order.suffix)
    if order.action == "push":
        return partial(jobs.push, plot, url)
    plot, go = _plot_request(order.model_copy(update={"difference": False}), uploads), _go(order, uploads, server_go)
    if order.action == "score":
        return partial(jobs.score, plot, go)
    if len(order.rivals) < 2 or not set(order.rivals) <= set(strategy_names()):
        raise FieldError("Tick at least two layouts.", "rivals")
    return partial(jobs.compare, plot, order.rivals, _form(order, "study"), go)


def _plot_request(order: Order, uploads: Uploads) -> PlotRequest:
    if order.algorithm not in strategy_names():  # a longer name could carry options, and so name a file
        raise FieldError(f"There is no layout {order.algorithm!r}.", "algorithm")
    strategy, reading = get_strategy(order.algorithm), _form(order, "reading")
    options = checked_form(
        "options", [*strategy.options, *([SEED] * strategy.uses_seed)], order.forms.get("options", {})
    )
    if order.difference:
        if len(order.networks) != 2 or order.algorithm != "hive":
            raise FieldError("A difference is a hive plot of two networks.", "algorithm")
        options |= _form(order, "difference")
    if order.algorithm == "hive" and order.rules.strip():
        options["rules"] = uploads.path(uploads.add("rules.txt", order.rules.encode(errors="replace"))[0])
    if "nodes" in order.files:
        reading["nodes"] = _uploaded(uploads, order.files["nodes"], "nodes")
    sources = [_source(choice, uploads, f"network.{number}") for number, choice in enumerate(order.networks)]
    return PlotRequest(sources, order.algorithm, reading, options, _form(order, "picture"), order.difference)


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


def _go(order: Order, uploads: Uploads, server_go: dict[str, Any]) -> dict[str, Any]:
    settings = _form(order, "scoring")
    if "id_map" in order.files:
        settings["id_map"] = _uploaded(uploads, order.files["id_map"], "go")
    if order.go == "files":
        if not {"obo", "annotations"} <= order.files.keys():
            raise FieldError("Choose both an ontology and a file of annotations.", "go")
        return settings | {name: _uploaded(uploads, order.files[name], "go") for name in ("obo", "annotations")}
    if order.go.startswith("organism:"):
        return settings | {"organism": order.go.removeprefix("organism:")}
    if order.go in _BUNDLED_GO:
        return settings | {"obo": _BUNDLED_GO[order.go], "annotations": order.go}
    return server_go | settings if order.go == "server" else {}
