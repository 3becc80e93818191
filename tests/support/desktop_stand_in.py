"""A stand-in for Cytoscape Desktop 3.10's CyREST, on loopback.

It is as unforgiving as the real one: empty replies, 404 for a missing view, 500 for bad input, and silence where
Desktop is silent. What Desktop would drop without a word is collected in ``ignored``.
"""

import cmath
import copy
import itertools
import json
import math
import re
import threading
import time
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, unquote, urlsplit

X, Y = "NODE_X_LOCATION", "NODE_Y_LOCATION"
NODE_DEFAULTS = {
    **{X: 0.0, Y: 0.0, "NODE_WIDTH": 75.0, "NODE_HEIGHT": 35.0, "NODE_BORDER_WIDTH": 0.0, "NODE_LABEL": ""},
    **{"NODE_LABEL_FONT_SIZE": 12, "NODE_LABEL_WIDTH": 200.0, "NODE_LABEL_POSITION": "C,C,c,0.00,0.00"},
}
COLUMN_TYPES = {"Integer": int, "Long": int, "Double": float, "Boolean": bool, "String": str, "List": list}
NUMBER = r"-?\d+(\.\d+)?(e[+-]?\d+)?"
VALUE_FORMS = {
    r"(NODE_(FILL|LABEL)_COLOR|NETWORK_BACKGROUND_PAINT|EDGE_(STROKE|TARGET_ARROW)_UNSELECTED_PAINT)": "#[0-9A-F]{6}",
    r"EDGE_BEND": r"((-?\d+\.\d+,){2}\d+\.\d+(\||$))*",
    r"EDGE_CURVED|NETWORK_FORCE_HIGH_DETAIL": "True|False",
    r"(NODE|EDGE)_TRANSPARENCY": r"1?\d?\d|2[0-4]\d|25[0-5]",
    r"NODE_(WIDTH|HEIGHT|SIZE|BORDER_WIDTH|LABEL_WIDTH|LABEL_ROTATION|[XY]_LOCATION)|EDGE_WIDTH": NUMBER,
    r"NODE_LABEL_FONT_SIZE": r"\d+",
    r"NODE_LABEL|NODE_TOOLTIP": ".*",
    r"NODE_LABEL_POSITION": r"([NS][EW]?|[EWC]),([NS][EW]?|[EWC]),[lcr],-?[\d.]+,-?[\d.]+",
    r"NODE_SHAPE": "ELLIPSE|RECTANGLE|DIAMOND|TRIANGLE",
    r"EDGE_TARGET_ARROW_SHAPE": "NONE|DELTA",
}
ANNOTATION_ARGUMENTS = {
    **{name: name for name in ("x", "y", "z", "canvas", "width", "height", "fillColor", "customShape", "text")},
    **{name: name for name in ("fontSize", "fontStyle", "fontFamily", "color")},
    **{"angle": "rotation", "newName": "name", "type": "shapeType", "borderColor": "edgeColor"},
    **{"borderThickness": "edgeThickness", "opacity": "fillOpacity", "borderOpacity": "edgeOpacity"},
}
ROUTES = []


class Refusal(Exception):
    def __init__(self, status, message):
        self.status, self.message = status, message


@dataclass
class Collection:
    suid: int
    name: str = ""
    shared: dict = field(default_factory=lambda: {"node": set(), "edge": set(), "network": set()})  # columns' names


@dataclass
class StandInNetwork:
    name: str
    collection: Collection
    nodes: dict = field(default_factory=dict)  # SUID -> row
    edges: dict = field(default_factory=dict)
    ends: dict = field(default_factory=dict)  # edge SUID -> (source, target)
    views: dict = field(default_factory=dict)  # view SUID -> node SUID -> visual properties
    bypasses: dict = field(default_factory=dict)  # (node or edge SUID, property) -> value
    style: str = "default"
    row: dict = field(default_factory=dict)
    columns: dict = field(default_factory=lambda: {"node": {}, "edge": {}, "network": {}})  # name -> declaration
    bends: dict = field(default_factory=dict)  # edge SUID -> its unlocked bend
    annotations: dict = field(default_factory=dict)  # uuid -> data
    selected: list = field(default_factory=list)
    groups: list = field(default_factory=list)
    hidden: set = field(default_factory=set)  # members of collapsed groups, whose rows linger
    high_detail: bool = False
    styled: dict = field(default_factory=dict)  # node property -> the value that a style of ours gives it

    def table(self, kind):
        return {self.row["SUID"]: self.row} if kind == "network" else getattr(self, f"{kind}s")

    def declare_all(self):
        for kind, columns in self.columns.items():
            for row in self.table(kind).values():
                for name, value in row.items():
                    columns.setdefault(name, declaration(name, value))

    def shown(self, view, node, name):
        return self.bypasses.get((node, name), self.styled.get(name, self.views[view][node][name]))

    def positions(self, view=None):
        view = view or next(iter(self.views))
        return {row["name"]: (self.shown(view, n, X), self.shown(view, n, Y)) for n, row in self.nodes.items()}


def declaration(name, value):
    kinds = {bool: "Boolean", int: "Integer", float: "Double", str: "String"}
    if isinstance(value, list):
        return {"name": name, "type": "List", "listType": kinds[type(value[0])] if value else "String"}
    return {"name": name, "type": kinds.get(type(value), "String")}


def route(method, pattern):
    def register(function):
        ROUTES.append((method, re.compile(pattern.replace("#", r"(\d+)")), function))
        return function

    return register


class Desktop:
    def __init__(self):
        self.networks, self.requests, self.ignored = {}, [], []
        self.styles = {
            "default": {
                "title": "default",
                "defaults": [{"visualProperty": "NODE_WIDTH", "value": 75.0}],
                "mappings": [],
            }
        }
        self.version = "3.10.3"
        self.layout_parameters = {"numIterations": 100, "singlePartition": False}
        self.dependencies = {}
        self.current_network = self.current_view = None
        self.blank_view = None  # a new view may not be painted until it has ceased to be current once
        self.view_threshold = 200_000
        self.failures = {}  # "METHOD pattern" -> a status, or seconds to stall as a float
        self.fails_after = math.inf  # requests, of which the next one is refused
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
        suid, network = next(self._suids), StandInNetwork(name, Collection(next(self._suids), name))
        nodes = [next(self._suids) for _ in names]
        network.nodes = {node: {"SUID": node, "name": text} for node, text in zip(nodes, names, strict=True)}
        for (source, target), row in zip(edges, edge_rows or [{}] * len(edges), strict=True):
            edge = next(self._suids)
            network.edges[edge], network.ends[edge] = {"SUID": edge, **row}, (nodes[source], nodes[target])
        network.row = {"SUID": suid, "name": name}
        network.declare_all()
        self.networks[suid], self.current_network = network, suid
        self.current_view = self.add_view(network) if view else None
        return network

    def add_subnetwork(self, parent, count, name="sub"):
        """As File > New Network does: the first nodes, with copies of their columns, in the parent's style."""
        suid, network = next(self._suids), StandInNetwork(name, parent.collection, style=parent.style)
        network.nodes = copy.deepcopy(dict(list(parent.nodes.items())[:count]))
        network.ends = {edge: ends for edge, ends in parent.ends.items() if set(ends) <= network.nodes.keys()}
        network.edges = {edge: dict(parent.edges[edge]) for edge in network.ends}
        network.row, network.columns = {"SUID": suid, "name": name}, copy.deepcopy(parent.columns)
        kept = {"SUID", "name", *parent.collection.shared["network"]}
        network.columns["network"] = {n: column for n, column in parent.columns["network"].items() if n in kept}
        self.networks[suid], self.current_network, self.current_view = network, suid, self.add_view(network)
        return network

    def reopen_session(self):
        """Save and open it: everything gets a new SUID, in the reverse order, and empty interactions become text."""
        networks, self.networks = self.networks.values(), {}
        for network in networks:
            new = {old: next(self._suids) for old in reversed([*network.nodes, *network.edges, *network.views])}
            network.nodes = {new[n]: row | {"SUID": new[n]} for n, row in network.nodes.items()}
            network.edges = {new[e]: {"interaction": ""} | row | {"SUID": new[e]} for e, row in network.edges.items()}
            network.ends = {new[e]: (new[source], new[target]) for e, (source, target) in network.ends.items()}
            network.views = {new[v]: {new[n]: own[n] for n in own} for v, own in network.views.items()}
            network.bends = {new[e]: bend for e, bend in network.bends.items()}
            network.row["SUID"] = self.current_network = next(self._suids)
            self.networks[self.current_network], self.current_view = network, next(iter(network.views))

    def add_view(self, network):
        view = next(self._suids)
        network.views[view] = {node: dict(NODE_DEFAULTS) for node in network.nodes}
        return view

    def answer(self, method, path, query, body):
        self.requests.append((method, path, query))
        self.fails_after -= 1
        if self.fails_after == -1:
            raise Refusal(500, "Something broke inside.")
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

    def _sharing(self, network, kind, column):
        """The networks that a change to a column reaches."""
        is_shared = column in network.collection.shared[kind]
        return [n for n in self.networks.values() if n is network or (is_shared and n.collection is network.collection)]

    def _declare(self, network, kind, column, local):
        if not local:
            network.collection.shared[kind].add(column["name"])
        for member in self._sharing(network, kind, column["name"]):
            member.columns[kind][column["name"]] = column

    def _check_value(self, name, value):
        form = next((form for names, form in VALUE_FORMS.items() if re.fullmatch(names, name)), None)
        if form is None or not re.fullmatch(form, str(value)):
            self.ignored.append((name, value))

    @route("GET", "version")
    def _version(self, query, body):
        return {"apiVersion": "v1", "cytoscapeVersion": self.version}

    @route("GET", "networks")
    def _list(self, query, body):
        return list(self.networks)

    @route("GET", "collections")
    def _collection(self, query, body):
        return [self._network(int(query["subsuid"])).collection.suid]

    @route("PUT", "collections/#/tables/default")
    def _rename_collection(self, query, body, suid):
        (row,) = body["data"]
        next(n.collection for n in self.networks.values() if n.collection.suid == row["SUID"]).name = row["name"]

    @route("GET", "collections/#/subnetworks")
    def _subnetworks(self, query, body, collection):
        """Each group has one too, which is no network to the other routes."""
        members = {suid: network for suid, network in self.networks.items() if network.collection.suid == collection}
        return [*members, *(group["SUID"] + 1 for network in members.values() for group in network.groups)]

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
        if self.current_view != self.blank_view:
            self.blank_view = None
        return {"data": {}, "errors": []}

    @route("POST", "commands/view/set current")
    def _set_no_current_view(self, query, body):
        self.current_network = self.current_view = self.blank_view = None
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
        namesakes = (n.collection for n in self.networks.values() if n.collection.name == query.get("collection"))
        collection = next(namesakes, Collection(next(self._suids), query.get("collection")))
        network, suids, positions = StandInNetwork(query.get("title", name), collection), {}, {}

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
            self.blank_view = self.add_view(network)
            for suid, values in network.views[self.blank_view].items():
                values.update({X: positions[suid]["x"], Y: positions[suid]["y"]})
        suid = next(self._suids)
        network.row = self._row(suid, {**body["data"], "name": network.name}, {})
        network.declare_all()
        self.networks[suid] = network
        return {"networkSUID": suid}

    def _row(self, suid, data, types):
        if len({name.lower() for name in data}) < len(data) or None in data.values():
            self.ignored.append(data)
        row = {"SUID": suid, "selected": False} | ({"shared name": data["name"]} if "name" in data else {})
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

    @route("GET", "networks/#")
    @route("GET", "networks/#/views/#")
    def _document(self, query, body, suid, view=None):
        network = self._network(suid)
        if view is not None and view not in network.views:
            return {}

        def renamed(row):
            return {re.sub(r"\W+", "_", name): value for name, value in row.items()} | {"id": str(row["SUID"])}

        nodes = [
            {"data": renamed(row)}
            | ({"position": {"x": network.shown(view, n, X), "y": network.shown(view, n, Y)}} if view else {})
            for n, row in reversed(network.nodes.items())
            if n not in network.hidden
        ]
        edges = [
            {"data": renamed(network.edges[edge]) | {"source": str(source), "target": str(target)}}
            for edge, (source, target) in network.ends.items()
            if not {source, target} & network.hidden
        ]
        return {"data": {"name": network.name}, "elements": {"nodes": nodes, "edges": edges}}

    @route("GET", "networks.names")
    def _names(self, query, body):
        return [{"SUID": suid, "name": network.name} for suid, network in self.networks.items()][::-1]

    @route("DELETE", "networks/#")
    def _destroy(self, query, body, suid):
        if self.current_view in self._network(suid).views:
            self.current_network = self.current_view = None
        del self.networks[suid]

    @route("GET", "networks/#/groups")
    def _groups(self, query, body, suid):
        return self._network(suid).groups

    @route("POST", "networks/#/groups")
    def _create_group(self, query, body, suid):
        if not set(body["nodes"]) <= self._network(suid).nodes.keys():
            raise Refusal(500, "Could not create the group")
        group = {"SUID": next(self._suids), "collapsed": False, "nodes": body["nodes"]}
        self._network(suid).groups.append(group)
        return {"groupSUID": group["SUID"]}

    @route("DELETE", "networks/#/groups/#")
    def _delete_group(self, query, body, suid, group):
        """For each edge that leaves the group, a row stays behind in the edge table."""
        network = self._network(suid)
        members = set(next(other["nodes"] for other in network.groups if other["SUID"] == group))
        for _ in (ends for ends in network.ends.values() if len(members & set(ends)) == 1):
            row = next(self._suids)
            network.edges[row] = {"SUID": row, "selected": False}
        network.groups = [other | {"has_no_row": True} for other in network.groups if other["SUID"] != group]

    @route("POST", "commands/group/remove")
    def _remove_members(self, query, body):
        network, wanted = (int(body[key].removeprefix("SUID:")) for key in ("network", "groupName"))
        if any("has_no_row" in group for group in self._network(network).groups):
            raise Refusal(500, "unrecognized (table entry)")
        group = next(group for group in self._network(network).groups if group["SUID"] == wanted)
        group["nodes"] = [node for node in group["nodes"] if f"SUID:{node}" not in body["nodeList"].split(",")]
        return {"data": {}, "errors": []}

    @route("POST", "commands/network/create")
    def _cut(self, query, body):
        parent = self._network(int(body["source"].removeprefix("SUID:")))
        self.add_subnetwork(parent, len(body["nodeList"].split(",")), body["networkName"])
        return {"data": {"network": self.current_network}, "errors": []}

    @route("POST", "commands/table/list columns")
    def _shared_columns(self, query, body):
        suid, _, kind = body["table"].split()
        collection = next(n.collection for n in self.networks.values() if n.collection.suid == int(suid))
        return {"data": ["SUID", *sorted(collection.shared[kind])], "errors": []}

    @route("GET", "networks/#/nodes/selected")
    def _selection(self, query, body, suid):
        return self._network(suid).selected

    @route("PUT", "networks/#/nodes/selected")
    def _select(self, query, body, suid):
        self._network(suid).selected = body

    @route("GET", "networks/#/tables/default(node|edge|network)/rows")
    def _rows(self, query, body, suid, kind):
        return list(self._network(suid).table(kind).values())[::-1]

    @route("GET", "networks/#/tables/default(node|edge|network)/columns")
    def _columns(self, query, body, suid, kind):
        return list(self._network(suid).columns[kind].values())

    @route("POST", "networks/#/tables/default(node|edge|network)/columns")
    def _add_columns(self, query, body, suid, kind):
        columns = self._network(suid).columns[kind]
        for column in body if isinstance(body, list) else [body]:
            if column["name"].lower() in map(str.lower, columns) or column["type"] not in COLUMN_TYPES:
                raise Refusal(500, f"Could not create the column {column['name']}")
            kinds = {"type": "List", "listType": column["type"]} if column.get("list") else {"type": column["type"]}
            self._declare(self._network(suid), kind, {"name": column["name"], **kinds}, column.get("local"))

    @route("DELETE", "networks/#/tables/default(node|edge|network)/columns/([^/]+)")
    def _delete_column(self, query, body, suid, kind, name):
        for network in self._sharing(self._network(suid), kind, name):
            del network.columns[kind][name]
            for row in network.table(kind).values():
                row.pop(name, None)
        self._network(suid).collection.shared[kind].discard(name)

    @route("PUT", "networks/#/tables/default(node|edge|network)")
    def _update_rows(self, query, body, suid, kind):
        network = self._network(suid)
        assert (body["key"], body["dataKey"]) == ("SUID", "SUID")
        for entry in body["data"]:
            if entry["SUID"] not in network.table(kind) or None in entry.values():
                self.ignored.append(entry)
                continue
            for name, value in entry.items():
                first = float(value) if type(value) is int else value
                if name not in network.columns[kind]:
                    self._declare(network, kind, declaration(name, first), local=False)
                kind_of_cell = network.columns[kind][name]["type"]
                network.table(kind)[entry["SUID"]][name] = COLUMN_TYPES[kind_of_cell](value)
            mapped = {mapping.get("mappingColumn") for mapping in self.styles[network.style]["mappings"]}
            if kind == "edge" and mapped & entry.keys():
                network.bends.pop(entry["SUID"], None)
        self._style_pass(network)

    def _style_pass(self, network):
        """An unlocked bend survives it, unless the style has another."""
        style = self.styles[network.style]
        sizes = [item for item in style["defaults"] if item["visualProperty"] in ("NODE_WIDTH", "NODE_HEIGHT")]
        network.styled = {item["visualProperty"]: item["value"] for item in sizes if network.style != "default"}
        for mapping in style["mappings"]:
            if mapping["visualProperty"] == "EDGE_BEND":
                network.bends = {edge: row.get(mapping["mappingColumn"], "") for edge, row in network.edges.items()}

    @route("GET", "networks/#/views/#/edges")
    def _edge_values(self, query, body, suid, view):
        network, name = self._network(suid, view), query["visualProperty"]
        if not network.edges:
            raise Refusal(404, "Could not find views")
        values = {edge: network.bypasses.get((edge, name), network.bends.get(edge) or None) for edge in network.ends}
        shown = (edge for edge, ends in network.ends.items() if not set(ends) & network.hidden)
        return [{"SUID": edge, "view": [{"visualProperty": name, "value": values[edge]}]} for edge in shown]

    @route("PUT", "networks/#/views/#/edges")
    def _set_edge_values(self, query, body, suid, view):
        network = self._network(suid, view)
        for entry in body:
            if set(network.ends[int(entry["SUID"])]) & network.hidden:
                raise Refusal(500, "Could not parse the input JSON for updating view")
            for item in entry["view"]:
                self._check_value(item["visualProperty"], item["value"])
                if query.get("bypass") == "true":
                    network.bypasses[int(entry["SUID"]), "EDGE_BEND"] = item["value"]
                else:
                    network.bends[int(entry["SUID"])] = item["value"]

    @route("DELETE", "networks/#/views/#/edges/#/EDGE_BEND/bypass")
    def _remove_bypass(self, query, body, suid, view, edge):
        if self._network(suid, view).bypasses.pop((edge, "EDGE_BEND"), None) is None:
            raise Refusal(404, "Bypass Visual Property does not exist")

    @route("PUT", "networks/#/views/#/network")
    def _set_network_values(self, query, body, suid, view):
        for item in body:
            self._check_value(item["visualProperty"], item["value"])
            # Without a bypass, the next style pass would wipe it.
            self._network(suid, view).high_detail = item["value"] and query.get("bypass") == "true"

    @route("GET", r"networks/#/views/first\.(png|svg|pdf)")
    def _image(self, query, body, suid, suffix):
        if {"h", "w"} <= query.keys() or not self._network(suid).views:
            raise Refusal(500, "Could not make the image")
        return {"png": b"\x89PNG\r\n\x1a\n\xff", "svg": b"<?xml version='1.0'?><svg/>", "pdf": b"%PDF-1.4\xff"}[suffix]

    @route("POST", "commands/(.+)")
    def _command(self, query, body, name):
        if name == "vizmap/apply":
            self._apply_style(query, body, body["styles"], self.current_network)
            return {"data": {}, "errors": []}
        view = int(body.get("view", "SUID:0").removeprefix("SUID:"))
        network = next((network for network in self.networks.values() if view in network.views), None)
        if not all(isinstance(value, str) for value in body.values()) or (not network and "delete" not in name):
            raise Refusal(500, "Could not run the command")
        data = {}
        if name in ("annotation/add shape", "annotation/add text"):
            data = {"z": "0"} | {ANNOTATION_ARGUMENTS[key]: value for key, value in body.items() if key != "view"}
            for key in {"x", "y", "width", "height", "rotation"} & data.keys():
                float(data[key])
            int(data.get("fontSize", 0))
            if data.get("shapeType", "Ellipse").title() not in ("Rectangle", "Ellipse", "Custom"):
                return {"data": {}, "errors": [{"status": 500, "message": "Task returned invalid json."}]}
            data["uuid"] = f"uuid-{next(self._suids)}"
            network.annotations[data["uuid"]] = data
        elif name == "annotation/list":
            data = list(network.annotations.values())[::-1]
        elif name == "annotation/delete":
            for network in self.networks.values():
                network.annotations.pop(body["uuidOrName"], None)
        elif name != "view/fit content":
            raise Refusal(404, None)
        return {"data": data, "errors": []}

    @route("GET", "apply/layouts")
    def _layouts(self, query, body):
        return ["circular", "force-directed", "kamada-kawai"]

    @route("GET", "apply/layouts/[^/]+/parameters")
    def _layout_parameters(self, query, body):
        return [{"name": name, "value": value} for name, value in self.layout_parameters.items()]

    @route("PUT", "apply/layouts/[^/]+/parameters")
    def _set_layout_parameters(self, query, body):
        self.layout_parameters |= {
            item["name"]: type(self.layout_parameters[item["name"]])(item["value"]) for item in body
        }

    @route("GET", "apply/layouts/[^/]+/#")
    def _lay_out(self, query, body, suid):
        """Every layout is a ring here, as wide as it has iterations."""
        nodes = next(iter(self._network(suid).views.values()))
        for number, values in enumerate(nodes.values()):
            point = cmath.rect(self.layout_parameters["numIterations"] * len(nodes), math.tau * number / len(nodes))
            values.update({X: point.real, Y: point.imag})
        return {"message": "Layout finished."}

    @route("GET", "styles")
    def _style_titles(self, query, body):
        return list(self.styles)

    @route("GET", "styles/([^/]+)")
    def _style(self, query, body, title):
        if title not in self.styles:
            raise Refusal(404, "Could not find style")
        return self.styles[title]

    @route("DELETE", "styles/([^/]+)")
    def _delete_style(self, query, body, title):
        del self.styles[self._style(query, body, title)["title"]]
        for network in self.networks.values():
            network.style = "default" if network.style == title else network.style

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
            if node not in network.hidden
        ]

    @route("PUT", "networks/#/views/#/nodes")
    def _set_node_values(self, query, body, suid, view):
        network = self._network(suid, view)
        shown = network.nodes.keys() - network.hidden
        for entry in body:
            if int(entry["SUID"]) not in shown:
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
                self._style_pass(network)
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
        encoded = b"" if reply is None else reply if isinstance(reply, bytes) else json.dumps(reply).encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(encoded)))
        self.end_headers()
        self.wfile.write(encoded)

    do_GET = do_PUT = do_POST = do_DELETE = _serve

    def log_message(self, *_):
        pass
