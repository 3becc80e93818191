"""KGML, the format of KEGG's pathways."""

from __future__ import annotations

import re
from collections import defaultdict
from itertools import product

from ....runtime.source import Source
from ...network import Network
from .pathways import PathwayBuilder
from .xml_tree import Element, read_tree


def read_kgml(source: Source) -> Network:
    """Each box is a node. A relation is an edge, and a reaction runs from substrates through enzymes to products."""
    builder = PathwayBuilder(source)
    pathway = read_tree(source)
    if pathway.tag != "pathway":
        raise source.error("this is not KGML: it does not start with <pathway>.")
    builder.name = pathway.get("title") or ""
    for entry in pathway.find_all("entry"):
        _add_entry(builder, entry)
    for relation in pathway.find_all("relation"):
        kinds = ", ".join(subtype.get("name") or "" for subtype in relation.find_all("subtype"))
        values = {"interaction": kinds or relation.get("type"), "type": relation.get("type")}
        builder.connect([relation.get("entry1")], [relation.get("entry2")], values)
    _add_reactions(builder, pathway)
    return builder.build()


def _add_entry(builder: PathwayBuilder, entry: Element) -> None:
    key, graphics = entry.get("id"), next(iter(entry.find_all("graphics")), entry)
    caption = graphics.get("name") or entry.get("name") or ""
    if components := entry.find_all("component"):
        builder.members[key] += [component.get("id") for component in components]
    elif not caption.startswith("TITLE:"):
        # A gene's box lists its symbol and then its synonyms, as in 'HRAS, C-BAS/HAS...'.
        label = caption if entry.get("type") == "map" else re.split("[,;] ", caption)[0].removesuffix("...")
        builder.add_node(key, label, {"type": entry.get("type"), "kegg_id": entry.get("name")}, entry.line)
        builder.place(key, graphics.get("x"), graphics.get("y"), graphics.line)


def _add_reactions(builder: PathwayBuilder, pathway: Element) -> None:
    """Early KGML has no ids here, and refers to entries by their KEGG names."""
    by_name: dict[str | None, str | None] = {}
    enzymes_of: dict[str | None, list[str | None]] = defaultdict(list)
    for entry in pathway.find_all("entry"):
        by_name.setdefault(entry.get("name"), entry.get("id"))
        for name in (entry.get("reaction") or "").split():
            enzymes_of[name].append(entry.get("id"))
    for reaction in pathway.find_all("reaction"):
        enzymes = [reaction.get("id")] if reaction.get("id") in builder.index else enzymes_of[reaction.get("name")]
        substrates, products = (
            [item.get("id") or by_name.get(item.get("name")) for item in reaction.find_all(role)]
            for role in ("substrate", "product")
        )
        steps = (
            [(substrates, enzymes, "substrate"), (enzymes, products, "product")]
            if enzymes
            else [(substrates, products, "reaction")]
        )
        for starts, ends, role in steps:
            builder.imply(len(starts) * len(ends))
            for start, end in product(starts, ends):
                builder.connect([start], [end], {"interaction": role, "type": reaction.get("type")})
