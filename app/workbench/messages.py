"""Naming an option in a message as the workbench labels its field."""

from __future__ import annotations

from cytolayout.runtime.spelling import Mention, as_field, as_flag

# The fields that are not made from a declaration. forms.js labels the others by their names.
_LABELS = {
    "algorithm": "Strategy",
    "annotations": "Annotations",
    "gene_sets": "Gene sets",
    "go_release": "GO release",
    "id_map": "Table of names",
    "nodes": "Node table",
    "obo": "Ontology",
    "organism": "Functions from",
    "output": "Download",
    "positions": "Positions",
    "regions": "Edited regions",
    "rules": "Format rules",
}
_WITHOUT_FIELD = {"undo": as_flag(Mention("undo")), "url": "the --url of 'cytolayout serve'"}


def field_label(name: str) -> str:
    return _LABELS.get(name) or name.replace("_", " ").capitalize()


def as_label(mention: Mention) -> str:
    """The workbench's spelling.

    >>> as_label(Mention("header", False))
    '“Header: no”'
    """
    return _WITHOUT_FIELD.get(mention.name) or as_field(field_label(mention.name), mention.value)
