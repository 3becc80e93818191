"""The Gene Ontology, read with goatools and reduced to what similarity needs."""

from __future__ import annotations

import re
import tempfile
from dataclasses import dataclass
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any

from ...runtime.source import Source

ASPECTS = {"BP": "biological_process", "MF": "molecular_function", "CC": "cellular_component"}

# The tags that goatools is given. Leaving out definitions and synonyms halves its work.
_NEEDED_LINE = re.compile(
    r"^[ \t]*(\[\w+\]|(?:id|name|namespace|alt_id|is_a|is_obsolete|replaced_by|relationship|default-namespace):)"
    r"[ \t]*(.*)",
    re.MULTILINE,
)
# A value may end in modifiers and a comment, as in: GO:0000001 {source="x"} ! mitochondrion inheritance
_TRAILER = re.compile(r"(?:^|\s)!.*|(?<=\d)!.*|\s\{[\w:-]+=.*")


@dataclass(frozen=True)
class Term:
    """A term in use. ``parents`` follow ``is_a`` and ``part_of`` within its aspect; ``wholes`` only the latter."""

    id: str
    name: str
    namespace: str
    parents: tuple[str, ...]
    wholes: frozenset[str] = frozenset()


@dataclass(frozen=True, eq=False)
class Ontology:
    """The terms in use, and where secondary and obsolete ids lead."""

    terms: dict[str, Term]
    main_ids: dict[str, str]
    replacements: dict[str, tuple[str, ...]]
    release: str

    @cached_property
    def _ids_by_name(self) -> dict[str, str]:
        return {_words(term.name): key for key, term in self.terms.items()}

    def resolve(self, term_id: str) -> tuple[str, ...]:
        """The terms in use that an id or a name stands for: none if it is unknown, or obsolete with no replacement."""
        found, seen = [], set()
        is_id = term_id in self.terms or term_id in self.main_ids or term_id in self.replacements
        pending = [term_id if is_id else self._ids_by_name.get(_words(term_id), term_id)]
        while pending:
            current = pending.pop()
            current = current if current in self.terms else self.main_ids.get(current, current)
            if current not in seen:
                seen.add(current)
                if current in self.terms:
                    found.append(current)
                pending.extend(self.replacements.get(current, ()))
        return tuple(found)

    def is_obsolete(self, term_id: str) -> bool:
        return term_id not in self.terms and self.main_ids.get(term_id, term_id) in self.replacements

    def ancestors(self, term_id: str) -> set[str]:
        """A term and all above it."""
        found, pending = {term_id}, [term_id]
        while pending:
            new = [parent for parent in self.terms[pending.pop()].parents if parent not in found]
            found.update(new)
            pending.extend(new)
        return found


def read_ontology(source: Source) -> Ontology:
    """Read an OBO file."""
    records = _records(source)
    live = {record.id: record for record in records if not record.is_obsolete}
    main_ids = {alias: record.id for record in records for alias in record.alt_ids}
    obsolete = {
        record.id: tuple(sorted(record.relationship.get("replaced_by", ()))) for record in records if record.is_obsolete
    }

    def parents(record: Any) -> tuple[str, ...]:
        above = {main_ids.get(parent, parent) for parent in record._parents}
        if missing := sorted(parent for parent in above if parent not in live and parent not in obsolete):
            raise source.error(
                f"{record.id} is_a {missing[0]}, which the file does not define. It may be cut short, or be a GO "
                "slim. Use the whole of go-basic.obo."
            )
        above |= {main_ids.get(parent, parent) for parent in record.relationship.get("part_of", ())}
        return tuple(sorted(p for p in above if p in live and live[p].namespace == record.namespace))

    def term(record: Any) -> Term:
        above = parents(record)
        wholes = frozenset(above) - {main_ids.get(parent, parent) for parent in record._parents}
        return Term(record.id, record.name, record.namespace, above, wholes)

    terms = {key: term(record) for key, record in live.items()}
    try:
        TopologicalSorter({key: own.parents for key, own in terms.items()}).prepare()
    except CycleError as error:
        raise source.error(f"these terms are their own ancestors: {', '.join(error.args[1][:6])}.") from None
    return Ontology(terms, main_ids, obsolete, _release(source.text[:5000]))


def _words(name: str) -> str:
    """MSigDB writes the term 'DNA repair' as GOBP_DNA_REPAIR."""
    return re.sub(r"[\W_]+", " ", re.sub(r"^GO(?:BP|MF|CC)?_", "", name)).strip().lower()


def _records(source: Source) -> list[Any]:
    from goatools.obo_parser import OBOReader

    lines = [f"{tag} {_TRAILER.sub('', value)}".rstrip() for tag, value in _NEEDED_LINE.findall(source.text)]
    if "[Term]" not in lines:
        raise source.error("this is not an OBO ontology: it has no [Term]. Give go-basic.obo or go.obo.")
    text = "\n".join(f"\n{line}" if line[0] == "[" else line for line in lines)
    # goatools keeps one replaced_by per term, but any number of relationships.
    text = text.replace("\nreplaced_by:", "\nrelationship: replaced_by")
    # It opens only a plain file, in the locale's encoding, with a blank line after each stanza.
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "ontology.obo")
        path.write_text(text + "\n", encoding="locale", errors="replace")
        try:
            return list(OBOReader(str(path), optional_attrs={"relationship"}))
        except (AssertionError, IndexError, ValueError):
            raise source.error("a [Term] has a repeated or incomplete line. Download the file again.") from None


def _release(header: str) -> str:
    version = re.search(r"^data-version:.*?(\d{4}-\d\d-\d\d)", header, re.MULTILINE)
    if version:
        return version[1]
    date = re.search(r"^date:\s*(\d\d):(\d\d):(\d{4})", header, re.MULTILINE)
    return f"{date[3]}-{date[2]}-{date[1]}" if date else "undated"
