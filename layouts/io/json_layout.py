"""A whole Layout as versioned JSON, which reads back equal. docs/formats.md describes the document."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import asdict, fields
from typing import Any

import numpy as np

from ...networks import Network
from ...networks.columns import cells_of, kind_of, make_column, object_array
from ...networks.readers.graphs.json_text import expecting, parse_json
from ...runtime.arrays import Array
from ...runtime.errors import InputError, OptionError
from ...runtime.files import PathLike, write_json
from ...runtime.options import make_options
from ...runtime.source import Source
from ...scene.primitives import SHAPES, Key, Legend, Line, Marks, Region, Ring, Scale, Scene, Strokes, Swatch, Text
from ...scene.shapes import DASHES, HEADS
from ...scene.style.options import Style
from ..layout import Layout, Omission

FORMAT = "cytolayout.layout"
VERSION = 3

_GUIDES: dict[str, type] = {"line": Line, "ring": Ring, "text": Text}


def write_stored_layout(layout: Layout, path: PathLike) -> None:
    write_json(path, layout_document(layout))


def layout_document(layout: Layout) -> dict[str, Any]:
    network = layout.network
    return {
        "format": FORMAT,
        "version": VERSION,
        "settings": _encoded(dict(layout.settings)),
        "network": {
            "name": network.name,
            "directed": network.directed,
            "names": network.names.tolist(),
            "labels": None if network.labels is None else network.labels.tolist(),
            "keys": _stored_keys(network),
            "sources": network.sources.tolist(),
            "targets": network.targets.tolist(),
            "node_columns": _stored_columns(network.node_columns),
            "edge_columns": _stored_columns(network.edge_columns),
            "weight_column": network.weight_column,
            "end_headings": network.end_headings,
        },
        "xy": [point if placed else None for point, placed in zip(layout.xy.tolist(), layout.placed, strict=True)],
        "columns": _stored_columns(layout.columns),
        "omissions": [asdict(omission) for omission in layout.omissions],
        "style": layout.style.given,
        "scene": layout.custom_scene and _stored_scene(layout.custom_scene),
    }


def read_stored_layout(source: Source) -> Layout | None:
    """Read a file if it is a stored layout."""
    if not re.match(rb"\s*\{", source.utf8) or f'"{FORMAT}"'.encode() not in source.utf8:
        return None
    document = parse_json(source)
    if document.get("format") != FORMAT:
        return None
    if document.get("version") not in range(1, VERSION + 1):
        raise source.error(
            f"this layout has format version {document.get('version')}, and this cytolayout reads up to {VERSION}. "
            "Upgrade cytolayout."
        )
    with expecting(source, "cytolayout JSON"):
        try:
            return layout_from_document(document)
        except (InputError, OptionError) as error:
            raise source.error(f"this layout's parts do not fit together. {error}") from None


def layout_from_document(document: dict[str, Any]) -> Layout:
    stored = document["network"]
    if len(set(_texts(stored["names"]))) < len(stored["names"]):
        raise ValueError("two nodes have one name")
    xy = np.array([point or (math.nan, math.nan) for point in document["xy"]], np.float64)
    network = Network(
        _texts(stored["names"]),
        np.array(stored["sources"], np.int32),
        np.array(stored["targets"], np.int32),
        directed=bool(stored["directed"]),
        node_columns=_columns(stored["node_columns"]),
        edge_columns=_columns(stored["edge_columns"]),
        name=str(stored["name"]),
        positions=xy.reshape(-1, 2),
        keys=stored["keys"] and object_array(map(_decoded, stored["keys"])),
        labels=stored["labels"] and _texts(stored["labels"]),
        notes=("Read as a layout saved by cytolayout.",),
        weight_column=stored["weight_column"],
        end_headings=(headings := stored.get("end_headings")) and (str(headings[0]), str(headings[1])),
    )
    omissions = tuple(Omission(**omission) for omission in document["omissions"])
    scene = document["scene"] and _scene(document["scene"])
    style = _style(document.get("style", {}))
    return Layout(network, xy, _columns(document["columns"]), scene, omissions, _decoded(document["settings"]), style)


def _style(stored: dict[str, Any]) -> Style:
    """A stored style holds the text of its files, so no name in it is ever opened as one."""
    style = make_options(Style, stored, "its style")
    if style.rules is not None and "\n" not in style.rules:
        raise ValueError("its format rules are missing")
    return style


def _texts(values: list[Any]) -> Array:
    if not all(isinstance(value, str) for value in values):
        raise ValueError("a name is not text")
    return object_array(values)


def _stored_keys(network: Network) -> list[Any] | None:
    """Numbers, text and tuples of them are kept. A layout on other objects reads back keyed by their names."""
    try:
        return None if network.keys is None else [_encoded(key) for key in network.keys]
    except TypeError:
        return None


def _encoded(value: Any) -> Any:
    """Tag what JSON has no word for: tuples, and infinite numbers."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return {"$number": str(value)}
    if isinstance(value, tuple):
        return {"$tuple": list(map(_encoded, value))}
    if isinstance(value, list):
        return list(map(_encoded, value))
    if isinstance(value, dict):
        return {key: _encoded(item) for key, item in value.items()}
    if value is None or isinstance(value, str | int | float):
        return value
    raise TypeError(f"A {type(value).__name__} cannot be stored as JSON.")


def _decoded(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_decoded, value))
    if not isinstance(value, dict):
        return value
    if "$tuple" in value:
        return tuple(map(_decoded, value["$tuple"]))
    return float(value["$number"]) if "$number" in value else {key: _decoded(item) for key, item in value.items()}


def _stored_columns(columns: Mapping[str, Array]) -> dict[str, Any]:
    return {name: {"kind": kind_of(column), "values": _encoded(cells_of(column))} for name, column in columns.items()}


def _columns(stored: dict[str, Any]) -> dict[str, Array]:
    return {
        name: np.array(values, np.float64) if column["kind"] == "number" else make_column(values)
        for name, column in stored.items()
        for values in [_decoded(column["values"])]
    }


def _stored_scene(scene: Scene) -> dict[str, Any]:
    def arrays(record: Marks | Strokes) -> dict[str, Any]:
        values = {field.name: getattr(record, field.name) for field in fields(record)}
        return {name: value.tolist() if isinstance(value, np.ndarray) else value for name, value in values.items()}

    return {
        "marks": arrays(scene.marks),
        "strokes": arrays(scene.strokes),
        "guides": [{"kind": type(guide).__name__.lower(), **_encoded(asdict(guide))} for guide in scene.guides],
        "legends": [_encoded(asdict(legend)) for legend in scene.legends],
        "callouts": list(map(int, scene.callouts)),
        "caption": scene.caption,
        "background": scene.background,
        "inches": scene.inches,
        "keys": [asdict(key) for key in scene.keys],
        "scales": [_encoded(asdict(scale)) for scale in scene.scales],
        "promised": scene.promised,
        "fixed": scene.fixed,
        "style": scene.style.given,
        "regions": [asdict(region) for region in scene.regions],
    }


def _scene(stored: dict[str, Any]) -> Scene:
    strokes = stored["strokes"]
    curves = np.array(strokes["curves"], np.float64) if strokes["curves"] else None
    slices = stored["marks"].get("slices")
    if not set(stored["marks"]["shapes"]) <= set(SHAPES):
        raise ValueError("a shape is unknown")
    if max(strokes.get("dashes") or [0]) >= len(DASHES) or max(strokes.get("heads") or [0]) >= len(HEADS):
        raise ValueError("a dash or an arrow is unknown")
    return Scene(
        Marks(**{**stored["marks"], "slices": np.array(slices, np.uint8) if slices else None}),
        Strokes(**{**strokes, "curves": curves}),
        tuple(_GUIDES[guide.pop("kind")](**_decoded(guide)) for guide in stored["guides"]),
        tuple(
            Legend(**{**item, "swatches": tuple(Swatch(**swatch) for swatch in item["swatches"])})
            for item in _decoded(stored["legends"])
        ),
        tuple(map(int, stored["callouts"])),
        str(stored["caption"]),
        str(stored["background"]),
        stored["inches"] and float(stored["inches"]),
        tuple(
            Key(Swatch(**key["swatch"]), float(key["size"]), tuple((str(a), str(b)) for a, b in key["entries"]))
            for key in stored.get("keys", ())
        ),
        tuple(Scale(**_decoded(scale)) for scale in stored.get("scales", ())),
        promised=int(stored.get("promised", 0)),
        fixed=tuple(stored.get("fixed", ())),
        style=_style(stored.get("style", {})),
        regions=tuple(Region(**{name: _as_tuples(item[name]) for name in item}) for item in stored.get("regions", ())),
    )


def _as_tuples(value: Any) -> Any:
    return tuple(map(_as_tuples, value)) if isinstance(value, list) else value
