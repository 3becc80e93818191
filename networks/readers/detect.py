"""Finding a file's format: from its content where that is unmistakable, and else from its suffix."""

from __future__ import annotations

import re

from ...runtime.source import Source

_COMMENTS = rb"(?:\s++|(?:#|%|//)[^\n]*+|/\*.*?\*/)*+"
_XML_PROLOG = rb"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>)*+<(?:\w+:)?"
_SIGNATURES = {
    "graphml": _XML_PROLOG + rb"graphml[\s>/]",
    "gexf": _XML_PROLOG + rb"gexf[\s>/]",
    "xgmml": _XML_PROLOG + rb"graph[\s>/]",
    "json": rb'\s*(?:\{\s*["}]|\[\s*[\[{\]])',
    "pajek": _COMMENTS + rb"\*(?:network|vertices)\b",
    "gml": _COMMENTS + rb'(?:\w+\s+(?:"[^"]*"|[\d.]+)\s+){0,9}graph\s*\[',
    "dot": _COMMENTS + rb'(?:strict\s+)?(?:di)?graph\b\s*+(?:"(?:[^"\\]|\\.)*"|[^\s{]*)' + _COMMENTS + rb"\{",
}
_SUFFIXES = {
    **{f".{name}": name for name in ("graphml", "gexf", "xgmml", "gml", "dot", "sif")},
    **dict.fromkeys((".json", ".cx", ".cx2", ".cyjs"), "json"),
    ".gv": "dot",
    ".paj": "pajek",
}
_WEB_PAGE = re.compile(rb"\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html)", re.IGNORECASE)


def find_format(source: Source) -> str | None:
    """The name of a graph format, or ``None`` for a table of some kind."""
    if is_workbook(source):
        return None
    head = source.utf8[:65536]
    if _WEB_PAGE.match(head):
        raise source.error("this is a web page, not a network. Download the raw file instead.")
    if head.startswith(b"version https://git-lfs"):
        raise source.error("this is a Git LFS pointer, not the data. Fetch the file with 'git lfs pull'.")
    for name, signature in _SIGNATURES.items():
        if re.match(signature, head, re.IGNORECASE | re.DOTALL):
            return name
    if source.suffix not in _SUFFIXES and head.lstrip().startswith((b"<?xml", b"<!DOCTYPE")):
        raise source.error("this XML is none of GraphML, GEXF or XGMML. Export the network in one of those.")
    return _SUFFIXES.get(source.suffix)


def is_workbook(source: Source) -> bool:
    if source.data.startswith(b"\xd0\xcf\x11\xe0"):
        raise source.error("this is an old or password-protected Excel file. Save it as plain .xlsx or .csv.")
    return source.data.startswith(b"PK\x03\x04")
