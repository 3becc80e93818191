"""The workbench's page, and the routes that only it may call."""

from importlib import resources
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import APIRouter, Body, HTTPException, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import Response

from cytolayout.cyto_bridge.web.service import find_job, job_status
from cytolayout.runtime.errors import CytolayoutError
from cytolayout.runtime.spelling import spelled

from . import jobs
from .forms import described
from .messages import as_label
from .orders import Order, Question, work_for
from .uploads import Uploads

_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript"}
_OWN_POLICY = "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'"
# A plot holds the user's text and a library's scripts, so it gets no part in the workbench's origin, and no network.
_PLOT_POLICY = "sandbox allow-scripts allow-downloads; connect-src blob: data:; frame-ancestors 'self'"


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
    def start(order: Annotated[Order | Question, Body(discriminator="action")], request: Request) -> dict[str, Any]:
        try:
            with spelled(as_label):
                return job_status(request.app.state.jobs.submit(work_for(order, uploads, server_go, cytoscape_url), 0))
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

    @router.post("/workbench/jobs/{job_id}/link", summary="An expiring link that opens a job's CX2 in Cytoscape Web")
    def link(job_id: str, request: Request) -> dict[str, str]:
        product = find_job(request, job_id).result
        if not isinstance(product, jobs.Product) or not product.filename.endswith(".cx2"):
            raise HTTPException(404, "This job has made no CX2 file.")
        try:
            return {"url": request.app.state.links.add(product.content, str(request.base_url))}
        except CytolayoutError as error:
            return {"error": str(error)}

    @router.delete("/workbench/jobs/{job_id}", status_code=204, summary="Stop and forget a job")
    def delete(job_id: str, request: Request) -> None:
        request.app.state.jobs.drop(job_id)

    return router
