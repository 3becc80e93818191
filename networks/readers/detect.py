"""Finding a file's format: from its content where that is unmistakable, and else from its suffix."""

from __future__ import annotations

import re
from dataclasses import replace

from ...runtime.source import Source
from .archives import is_zip, unpacked, zip_kind

_COMMENTS = rb"(?:\s++|(?:#|%|//)[^\n]*+|/\*.*?\*/)*+"
_XML_PROLOG = rb"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>)*+<(?:\w+:)?"
_SIGNATURES = {
    "graphml": _XML_PROLOG + rb"graphml[\s>/]",
    "gexf": _XML_PROLOG + rb"gexf[\s>/]",
    "xgmml": _XML_PROLOG + rb"graph[\s>/]",
    "kgml": _XML_PROLOG + rb"(?-i:pathway)[\s>/]",
    "gpml": _XML_PROLOG + rb"(?-i:Pathway)[\s>/]",
    "mtx": rb"\s*%+ ?MatrixMarket\b",
    "json": rb'\s*(?:\{\s*["}]|\[\s*[\[{\]])',
    "pajek": _COMMENTS + rb"\*(?:network|vertices)\b",
    "gml": _COMMENTS + rb'(?:\w+\s+(?:"[^"]*"|[\d.]+)\s+){0,9}graph\s*\[',
    "dot": _COMMENTS + rb'(?:strict\s+)?(?:di)?graph\b\s*+(?:"(?:[^"\\]|\\.)*"|[^\s{]*)' + _COMMENTS + rb"\{",
}
_SUFFIXES = {
    **{f".{name}": name for name in ("graphml", "gexf", "xgmml", "gml", "dot", "sif", "gmt", "kgml", "gpml")},
    **dict.fromkeys((".json", ".cx", ".cx2", ".cyjs"), "json"),
    ".gv": "dot",
    ".paj": "pajek",
}
_NOT_READ = {
    rb"\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html)": "a web page, not a network. Download the raw file instead.",
    rb"version https://git-lfs": "a Git LFS pointer, not the data. Fetch the file with 'git lfs pull'.",
    _XML_PROLOG + rb"sbml[\s>]": (
        "SBML, a model of reactions, which is not read. To convert it, import it into Cytoscape (the app cy3sbml "
        "reads every level), and save the session or export the network as CX2."
    ),
    _XML_PROLOG + rb"entrySet[\s>]": "PSI-MI XML, which is not read. Download the same records as MITAB.",
    _XML_PROLOG + rb"RDF\s.*biopax": (
        "BioPAX, which is not read. Convert it to SIF with Paxtools (toSif in the R package paxtoolsr), or import it "
        "into Cytoscape and save the session."
    ),
}


def find_format(source: Source) -> str | None:
    """The name of a graph format, or ``None`` for a table of some kind."""
    source = unpacked(replace(source, notes=[])) if zip_kind(source) == "zip" else source
    if not is_text(source):
        return "cys" if zip_kind(source) == "session" else None
    head = source.utf8[:65536]
    for signature, what in _NOT_READ.items():
        if re.match(signature, head, re.IGNORECASE | re.DOTALL):
            raise source.error(f"this is {what}")
    for name, signature in _SIGNATURES.items():
        if re.match(signature, head, re.IGNORECASE | re.DOTALL):
            return name
    if source.suffix not in _SUFFIXES and head.lstrip().startswith((b"<?xml", b"<!DOCTYPE")):
        raise source.error(
            "this XML is none of GraphML, GEXF, XGMML, KGML or GPML. Export the network in one of those."
        )
    return _SUFFIXES.get(source.suffix)


def is_text(source: Source) -> bool:
    """Whether this is neither an archive, which workbooks and sessions are too, nor Parquet."""
    if source.data.startswith(b"\xd0\xcf\x11\xe0"):
        raise source.error("this is an old or password-protected Excel file. Save it as plain .xlsx or .csv.")
    if source.data[257:263] in (b"ustar\0", b"ustar "):
        raise source.error("this is a tar archive. Unpack it, and give the file that you mean.")
    return not is_zip(source) and not is_parquet(source)


def is_parquet(source: Source) -> bool:
    """PAR1 is also a gene. In Parquet, a control character follows it."""
    return source.data.startswith(b"PAR1\x15") or source.data.endswith(b"\0PAR1")
