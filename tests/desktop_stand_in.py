"""A stand-in for Cytoscape Desktop 3.10's CyREST, on loopback.

It is as unforgiving as the real one: empty replies, 404 for a missing view, 500 for bad input, and silence where
Desktop is silent. What Desktop would drop without a word is collected in ``ignored``.
"""

import itertools
import json
import re
import threading
import time
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, unquote, urlsplit

X, Y = "NODE_X_LOCATION", "NODE_Y_LOCATION"
NODE_DEFAULTS = {X: 0.0, Y: 0.0, "NODE_WIDTH": 75.0, "NODE_HEIGHT": 35.0}
COLUMN_TYPES = {"Integer": int, "Long": int, "Double": float, "Boolean": bool, "String": str, "List": list}
VALUE_FORMS = {
    r"(NODE_(FILL|LABEL)_COLOR|NETWORK_BACKGROUND_PAINT|EDGE_(STROKE|TARGET_ARROW)_UNSELECTED_PAINT)": "#[0-9A-F]{6}",
    r"(NODE|EDGE)_TRANSPARENCY": r"1?\d?\d|2[0-4]\d|25[0-5]",
    r"NODE_(WIDTH|HEIGHT|SIZE|BORDER_WIDTH|[XY]_LOCATION)|EDGE_WIDTH": r"-?\d+(\.\d+)?(e[+-]?\d+)?",
    r"NODE_LABEL_FONT_SIZE": r"\d+",
    r"NODE_LABEL": ".*",
    r"NODE_LABEL_POSITION": r"([NS][EW]?|[EWC]),([NS][EW]?|[EWC]),[lcr],-?[\d.]+,-?[\d.]+",
    r"NODE_SHAPE": "ELLIPSE|RECTANGLE|DIAMOND|TRIANGLE",
    r"EDGE_TARGET_ARROW_SHAPE": "NONE|DELTA",
}
ROUTES = []


class Refusal(Exception):
    def __init__(self, status, message):
        self.status, self.message = status, message


@dataclass
class StandInNetwork:
    name: str
    nodes: dict = field(default_factory=dict)  # SUID -> row
    edges: dict = field(default_factory=dict)
    ends: dict = field(default_factory=dict)  # edge SUID -> (source, target)
    views: dict = field(default_factory=dict)  # view SUID -> node SUID -> visual properties
    bypasses: dict = field(default_factory=dict)  # (node SUID, property) -> value
    style: str = "default"

    def shown(self, view, node, name):
        return self.bypasses.get((node, name), self.views[view][node][name])

    def positions(self, view=None):
        view = view or next(iter(self.views))
        return {row["name"]: (self.shown(view, n, X), self.shown(view, n, Y)) for n, row in self.nodes.items()}


def route(method, pattern):
    def register(function):
        ROUTES.append((method, re.compile(pattern.replace("#", r"(\d+)")), function))
        return function

    return register


class Desktop:
    def __init__(self):
        self.networks, self.requests, self.ignored = {}, [], []
        self.styles = {"default": {"title": "default", "defaults": [], "mappings": []}}
        self.dependencies = {}
        self.current_network = self.current_view = None
        self.view_threshold = 200_000
        self.failures = {}  # "METHOD pattern" -> a status, or seconds to stall as a float
        self.stale_reads = 0
        self._suids = itertools.count(52, 3)
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.desktop = self
        self.url = f"http://127.0.0.1:{self._server.server_port}/v1"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    def open_network(self, names, edges, edge_rows=None, view=True, name="mine"):
        """Put a network on screen, as the user would have. ``edges`` are pairs of indices into ``names``."""
        suid, network = next(self._suids), StandInNetwork(name)
        nodes = [next(self._suids) for _ in names]
        network.nodes = {node: {"SUID": node, "name": text} for node, text in zip(nodes, names, strict=True)}
        for (source, target), row in zip(edges, edge_rows or [{}] * len(edges), strict=True):
            edge = next(self._suids)
            network.edges[edge], network.ends[edge] = {"SUID": edge, **row}, (nodes[source], nodes[target])
        self.networks[suid], self.current_network = network, suid
        self.current_view = self.add_view(network) if view else None
        return network

    def add_view(self, network):
        view = next(self._suids)
        network.views[view] = {node: dict(NODE_DEFAULTS) for node in network.nodes}
        return view

    def answer(self, method, path, query, body):
        self.requests.append((method, path, query))
        for pattern, failure in self.failures.items():
            if re.fullmatch(pattern, f"{method} {path}"):
                if isinstance(failure, int):
                    raise Refusal(failure, "Something broke inside.")
                time.sleep(failure)
        for route_method, pattern, function in ROUTES:
            if method == route_method and (found := pattern.fullmatch(path)):
                return function(self, query, body, *(int(g) if g.isdigit() else g for g in found.groups()))
        raise Refusal(404, None)

    def _network(self, suid, view=None):
        if suid not in self.networks:
            raise Refusal(404, f"Could not find network with SUID: {suid}")
        if view is not None and view not in self.networks[suid].views:
            raise Refusal(404, f"Could not find view with SUID: {view}")
        return self.networks[suid]

    def _check_value(self, name, value):
        form = next((form for names, form in VALUE_FORMS.items() if re.fullmatch(names, name)), None)
        if form is None or not re.fullmatch(form, str(value)):
            self.ignored.append((name, value))

    @route("GET", "version")
    def _version(self, query, body):
        return {"apiVersion": "v1", "cytoscapeVersion": "3.10.3"}

    @route("GET", "networks")
    def _list(self, query, body):
        return list(self.networks)

    @route("GET", "networks/currentNetwork")
    def _current_network(self, query, body):
        if self.current_network is None:
            raise Refusal(404, "No current network available")
        return {"data": {"networkSUID": self.current_network}, "errors": []}

    @route("PUT", "networks/currentNetwork")
    def _set_current_network(self, query, body):
        self._network(body["networkSUID"])
        self.current_network = body["networkSUID"]
        return {"data": {}, "errors": []}

    @route("GET", "networks/views/currentNetworkView")
    def _current_view(self, query, body):
        if self.current_view is None:
            raise Refusal(404, "No current network view available")
        return {"data": {"networkViewSUID": self.current_view}, "errors": []}

    @route("PUT", "networks/views/currentNetworkView")
    def _set_current_view(self, query, body):
        self.current_view = body["networkViewSUID"]
        return {"data": {}, "errors": []}

    @route("POST", "networks")
    def _create(self, query, body):
        self.current_network = self.current_view = None
        if "collection" not in query:
            self.ignored.append("collection")
        try:
            name, nodes, edges = body["data"]["name"], body["elements"]["nodes"], body["elements"]["edges"]
        except (KeyError, TypeError):
            raise Refusal(412, "Could not parse the given network JSON") from None
        network, suids, positions = StandInNetwork(query.get("title", name)), {}, {}

        def key(value):
            return value if isinstance(value, str) else None

        node_types, edge_types = (
            {column["columnName"]: column["type"] for column in body.get("columnTypes", {}).get(kind, [])}
            for kind in ("node", "edge")
        )
        for node in nodes:
            suid = suids.setdefault(key(node["data"]["id"]), next(self._suids))
            network.nodes.setdefault(suid, self._row(suid, {"name": node["data"]["id"], **node["data"]}, node_types))
            positions[suid] = node.get("position", {"x": 0, "y": 0})
        for edge in edges:
            suid = next(self._suids)
            network.edges[suid] = self._row(suid, edge["data"], edge_types)
            network.ends[suid] = suids[key(edge["data"]["source"])], suids[key(edge["data"]["target"])]
        if len(nodes) + len(edges) < self.view_threshold:
            for suid, values in network.views[self.add_view(network)].items():
                values.update({X: positions[suid]["x"], Y: positions[suid]["y"]})
        suid = next(self._suids)
        self.networks[suid] = network
        return {"networkSUID": suid}

    def _row(self, suid, data, types):
        if len({name.lower() for name in data}) < len(data) or None in data.values():
            self.ignored.append(data)
        row = {"SUID": suid}
        for name, value in data.items():
            if name not in ("SUID", "selected"):
                is_number = isinstance(value, int | float) and not isinstance(value, bool)
                row[name] = COLUMN_TYPES[types[name]](value) if name in types else float(value) if is_number else value
        return row

    @route("GET", "networks/#/views/count")
    def _view_count(self, query, body, suid):
        return {"count": len(self._network(suid).views)}

    @route("GET", "networks/#/views")
    def _views(self, query, body, suid):
        if not self._network(suid).views:
            raise Refusal(404, f"No views exist for network with SUID: {suid}")
        return list(self._network(suid).views)

    @route("POST", "networks/#/views")
    def _create_view(self, query, body, suid):
        return {"networkViewSUID": self.add_view(self._network(suid))}

    @route("GET", "networks/#/views/#")
    def _view_document(self, query, body, suid, view):
        network = self._network(suid)
        if view not in network.views:
            return {}

        def renamed(row):
            return {re.sub(r"\W+", "_", name): value for name, value in row.items()} | {"id": str(row["SUID"])}

        nodes = [
            {"data": renamed(row), "position": {"x": network.shown(view, n, X), "y": network.shown(view, n, Y)}}
            for n, row in reversed(network.nodes.items())
        ]
        edges = [
            {"data": renamed(network.edges[edge]) | {"source": str(source), "target": str(target)}}
            for edge, (source, target) in network.ends.items()
        ]
        return {"data": {"name": network.name}, "elements": {"nodes": nodes, "edges": edges}}

    @route("GET", "networks/#/tables/default(node|edge)/rows")
    def _rows(self, query, body, suid, kind):
        return list(getattr(self._network(suid), f"{kind}s").values())[::-1]

    @route("GET", "networks/#/views/#/nodes")
    def _node_values(self, query, body, suid, view):
        network, name = self._network(suid, view), query["visualProperty"]
        if not network.nodes:
            raise Refusal(404, "Could not find views")
        stale = name == X and self.stale_reads > 0
        self.stale_reads -= stale
        return [
            {"SUID": node, "view": [{"visualProperty": name, "value": 0 if stale else network.shown(view, node, name)}]}
            for node in network.nodes
        ]

    @route("PUT", "networks/#/views/#/nodes")
    def _set_node_values(self, query, body, suid, view):
        network = self._network(suid, view)
        for entry in body:
            if int(entry["SUID"]) not in network.nodes:
                raise Refusal(500, "Could not parse the input JSON for updating view")
            for item in entry["view"]:
                self._check_value(item["visualProperty"], item["value"])
                if query.get("bypass", "").lower() == "true":
                    network.bypasses[int(entry["SUID"]), item["visualProperty"]] = float(item["value"])
                else:
                    network.views[view][int(entry["SUID"])][item["visualProperty"]] = float(item["value"])

    @route("GET", "networks/#/views/#/currentStyle")
    def _current_style(self, query, body, suid, view):
        return self.styles[self._network(suid, view).style]

    @route("POST", "styles")
    def _create_style(self, query, body):
        title = next(t for t in [body["title"], *(f"{body['title']}_{n}" for n in range(99))] if t not in self.styles)
        for default in body["defaults"]:
            self._check_value(default["visualProperty"], default["value"])
        for mapping in body["mappings"]:
            if mapping["mappingColumnType"] not in COLUMN_TYPES:
                self.ignored.append(mapping)
            for pair in mapping.get("map", []):
                self._check_value(mapping["visualProperty"], pair["value"])
                if not isinstance(pair["key"], str) or not isinstance(pair["value"], str):
                    self.ignored.append(pair)
        self.styles[title] = {**body, "title": title}
        return {"title": title}

    @route("PUT", "styles/([^/]+)/dependencies")
    def _set_dependencies(self, query, body, title):
        self.dependencies[self.styles[title]["title"]] = {d["visualPropertyDependency"]: d["enabled"] for d in body}

    @route("GET", "apply/styles/([^/]+)/#")
    def _apply_style(self, query, body, title, suid):
        if title not in self.styles or not self._network(suid).views:
            raise Refusal(404, "Style or view does not exist")
        for network in self.networks.values():
            if network is self.networks[suid] or self.current_view in network.views:
                network.style = title
        return {"message": "Visual Style applied."}

    @route("GET", "apply/fit/#")
    def _fit(self, query, body, suid):
        if not self._network(suid).views:
            raise Refusal(404, "Network view does not exist")
        return {"message": "Fit content success."}


class _Handler(BaseHTTPRequestHandler):
    def _serve(self):
        address = urlsplit(self.path)
        content = self.rfile.read(int(self.headers.get("Content-Length") or 0))
        try:
            if content and self.headers["Content-Type"] != "application/json":
                raise Refusal(415, None)
            path, query = unquote(address.path).removeprefix("/v1/"), dict(parse_qsl(address.query))
            status, reply = 200, self.server.desktop.answer(self.command, path, query, json.loads(content or "null"))
        except Refusal as refusal:
            error = {"status": refusal.status, "type": "urn:cytoscape:ci:cyrest-core:v1", "message": refusal.message}
            status, reply = refusal.status, refusal.message and {"data": {}, "errors": [error]}
        except (KeyError, TypeError, ValueError) as error:
            status, reply = 500, {"data": {}, "errors": [{"status": 500, "message": f"Uncaught exception: {error!r}"}]}
        encoded = b"" if reply is None else json.dumps(reply).encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(encoded)))
        self.end_headers()
        self.wfile.write(encoded)

    do_GET = do_PUT = do_POST = do_DELETE = _serve

    def log_message(self, *_):
        pass
