"""The OpenAPI description as a plain page."""

from __future__ import annotations

from typing import Any

import jinja2

_PAGE = """<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>cytolayout routes</title><link rel="icon" href="data:,">
<style>body { font: 15px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
td { padding: .15rem 1.2rem .15rem 0; vertical-align: top } code { overflow-wrap: anywhere }</style>
<h1>cytolayout {{ schema.info.version }}</h1>
<p>The whole description, with the request bodies, is <a href="openapi.json">openapi.json</a>.</p>
{% for tag, routes in routes|groupby("tag") %}<h2>{{ tag }}</h2><table>
{% for route in routes %}<tr><td>{{ route.method }}<td><code>{{ route.path }}</code><td>{{ route.summary }}{% endfor %}
</table>{% endfor %}</html>
"""


def route_list_page(schema: dict[str, Any]) -> str:
    routes = [
        {"tag": about["tags"][0], "method": method.upper(), "path": path, "summary": about["summary"]}
        for path, methods in schema["paths"].items()
        for method, about in methods.items()
    ]
    return jinja2.Environment(autoescape=True).from_string(_PAGE).render(schema=schema, routes=routes)
