"""The routes that Cytoscape Web calls: one service app for everything, and one for each strategy and the score."""

import json
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager
from dataclasses import replace
from functools import partial
from typing import Any

from fastapi import APIRouter, FastAPI, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse, Response
from starlette.exceptions import HTTPException

from ...evaluation.metrics.evaluate import Evaluation
from ...layouts import Layout, Strategy, all_strategies
from ...layouts.strategy import SEED, version
from ...runtime.errors import CytolayoutError, InputError, OptionError
from ...runtime.options import Option
from ...runtime.spelling import Mention, spelled
from ..model.typed_options import DIRECTED
from . import tasks
from .access import APP_ROUTE, CYTOSCAPE_WEB
from .forms import MORE, as_parameter, description, form_values, layout_values, main_options
from .jobs import BusyError, Job, Jobs, Limits
from .links import ROUTE, Links
from .route_list import route_list_page

IN_PLACE = Option("in_place", bool, False, "Only move my nodes; do not add a styled drawing as a new network.")

SCORE = "score this view"

Work = Callable[[], bytes]
Evaluate = Callable[[Layout], Evaluation]

_ACTIONS = ["updateNetwork", "addNetworks", "updateLayouts", "updateTables"]
# The fields of the one app, which serve the strategies that have such an option.
_COMMON = ("weight", "node_colour", "node_label")
_TASK_BODY = {
    "type": "object",
    "required": ["data"],
    "properties": {
        "data": {"type": "array", "items": {"type": "object"}, "description": "The network, as CX2."},
        "parameters": {"type": "object", "description": "The form's values, by displayName."},
    },
}


def make_service(evaluate: Evaluate, limits: Limits, web_url: str = CYTOSCAPE_WEB) -> FastAPI:
    """``evaluate`` is sent to the worker processes. ``app.state`` has the ``links`` and, while it runs, ``jobs``."""

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        app.state.jobs = Jobs(limits)
        try:
            yield
        finally:
            app.state.jobs.close()

    # FastAPI's own documentation pages load their scripts from other sites.
    app = FastAPI(title="cytolayout", version=version(), docs_url=None, redoc_url=None, lifespan=lifespan)
    for kind in (HTTPException, RequestValidationError, CytolayoutError, Exception):
        app.add_exception_handler(kind, _as_message)
    strategies = all_strategies()
    app.include_router(_one_app(strategies, evaluate))
    for rank, strategy in enumerate(strategies, 1):
        fields = [
            *main_options(strategy.all_options),
            DIRECTED,
            *([IN_PLACE] * (strategy.own_geometry is not False)),
            MORE,
        ]
        about = description(strategy.name, strategy.summary, fields, _ACTIONS, rank)
        app.include_router(_service_app(f"/layouts/{strategy.name}", about, partial(_layout_work, strategy)))
    summary = "How well the drawing on screen reflects Gene Ontology similarity, and how readable it is."
    about = description(SCORE, summary, [], _ACTIONS, 100)
    app.include_router(_service_app("/score", about, lambda body, given: partial(tasks.score, body, evaluate, False)))
    app.state.links = Links(web_url)

    @app.get(ROUTE + "/{name}", summary="A network that the workbench opens in Cytoscape Web", tags=["service"])
    @app.head(ROUTE + "/{name}", include_in_schema=False)
    def link(name: str) -> Response:
        if (content := app.state.links.find(name)) is None:
            raise HTTPException(404, "This link has expired. Make a new one in the workbench.")
        return Response(content, media_type="application/json")

    @app.get("/health", summary="Whether the service is up, and how many jobs it holds", tags=["service"])
    def health() -> dict[str, Any]:
        return {"status": "ok", "version": version(), "jobs": app.state.jobs.counts()}

    @app.get("/docs", include_in_schema=False)
    def docs() -> HTMLResponse:
        return HTMLResponse(route_list_page(app.openapi()))

    return app


def _one_app(strategies: Sequence[Strategy], evaluate: Evaluate) -> APIRouter:
    by_name = {strategy.name: strategy for strategy in strategies}
    choice = Option("layout", str, strategies[0].name, "How to draw the network.", choices=(*by_name, SCORE))
    declared = {option.name: option for strategy in reversed(strategies) for option in strategy.all_options}
    common = [replace(declared[name], default=None) for name in _COMMON if name in declared]

    def make_work(body: bytes, given: dict[str, Any]) -> Work:
        chosen = form_values([choice], given, "cytolayout").get(choice.name, choice.default)
        if chosen == SCORE:
            return partial(tasks.score, body, evaluate, True)
        for name in form_values(common, given, chosen).keys() - {option.name for option in by_name[chosen].all_options}:
            raise OptionError(f"{chosen} does not take {Mention(name)}. Leave it empty.")
        return _layout_work(by_name[chosen], body, {MORE.flag[2:]: "", **given})

    summary = "Lay out the network, or score the drawing on screen against the Gene Ontology."
    about = description("cytolayout", summary, [choice, *common, DIRECTED, MORE], _ACTIONS, 0)
    about["cyWebMenuItem"]["path"] = [{"name": "Lay out with cytolayout", "gravity": 0}]
    return _service_app(APP_ROUTE, about | {"name": "Lay out with cytolayout"}, make_work)


def _service_app(path: str, about: dict[str, Any], make_work: Callable[[bytes, dict[str, Any]], Work]) -> APIRouter:
    router = APIRouter(prefix=path, tags=[about["name"]])
    body_schema = {"requestBody": {"required": True, "content": {"application/json": {"schema": _TASK_BODY}}}}

    @router.get("", summary="The app's description and form")
    def describe() -> dict[str, Any]:
        return about

    @router.post("", status_code=202, summary="Start a job", openapi_extra=body_schema)
    async def submit(request: Request) -> dict[str, str]:
        jobs: Jobs = request.app.state.jobs
        jobs.check_room()
        body = await request.body()
        given = await run_in_threadpool(_checked_parameters, body)
        with spelled(as_parameter):
            return {"id": jobs.submit(make_work(body, given), len(body)).id}

    @router.get("/{job_id}/status", summary="A job's status and progress")
    def status(job_id: str, request: Request) -> dict[str, Any]:
        return job_status(find_job(request, job_id))

    @router.get("/{job_id}", summary="A job's status and, once it is complete, its actions")
    def result(job_id: str, request: Request) -> Response:
        job = find_job(request, job_id)
        state = job_status(job)
        actions = job.result if state["status"] == "complete" and isinstance(job.result, bytes) else b"[]"
        return Response(
            json.dumps(state).encode()[:-1] + b', "result": ' + actions + b"}", media_type="application/json"
        )

    @router.delete("/{job_id}", status_code=204, summary="Stop and forget a job")
    def delete(job_id: str, request: Request) -> None:
        """It always succeeds, since Cytoscape Web would otherwise throw the result away."""
        request.app.state.jobs.drop(job_id)

    return router


def find_job(request: Request, job_id: str) -> Job:
    jobs: Jobs = request.app.state.jobs
    if job := jobs.find(job_id):
        return job
    raise HTTPException(404, "There is no such job. It was cancelled, or it expired; run it again.")


def job_status(job: Job) -> dict[str, Any]:
    """Cytoscape Web polls until the progress is 100, so a failure has that too, and nothing else does."""
    status = job.status
    progress = 100 if status in ("complete", "failed") else min(99, int(100 * job.share))
    return {"id": job.id, "status": status, "progress": progress, "message": job.message or None}


def _checked_parameters(body: bytes) -> dict[str, Any]:
    try:
        task = json.loads(body)
    except (ValueError, RecursionError):
        raise InputError("The request is not JSON.") from None
    data = task.get("data") if isinstance(task, dict) else None
    if not (
        isinstance(data, list) and data and all(isinstance(item, dict) for item in data) and "CXVersion" in data[0]
    ):
        raise InputError(
            "The request's 'data' must be a network as CX2. Remove the app in Cytoscape Web, and add it again."
        )
    if not isinstance(given := task.get("parameters") or {}, dict):
        raise InputError("The request's 'parameters' must be an object of names and values.")
    return given


def _layout_work(strategy: Strategy, body: bytes, given: dict[str, Any]) -> Work:
    """A request without the field for more options is from a program or an earlier form, and gets what those expect."""
    values = layout_values([*strategy.all_options, SEED, DIRECTED, IN_PLACE], given, strategy.name)
    seed, directed, in_place = (values.pop(own.name, own.default) for own in (SEED, DIRECTED, IN_PLACE))
    order = tasks.Order(strategy.name, values, seed, directed, in_place, whole=MORE.flag[2:] in given)
    return partial(tasks.lay_out, body, order)


def _as_message(request: Request, error: Exception) -> JSONResponse:
    """Cytoscape Web shows the ``message`` of any reply that is not a success."""
    if isinstance(error, HTTPException):
        return JSONResponse({"message": error.detail}, error.status_code, error.headers)
    if isinstance(error, BusyError):
        return JSONResponse({"message": str(error)}, 503, {"Retry-After": "2"})
    if isinstance(error, CytolayoutError):
        return JSONResponse({"message": str(error)}, 400)
    if isinstance(error, RequestValidationError):
        faults = "; ".join(f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}" for fault in error.errors()[:3])
        return JSONResponse({"message": f"The request is malformed. {faults}"}, 400)
    return JSONResponse({"message": f"The service failed with {type(error).__name__}: {error}"}, 500)
