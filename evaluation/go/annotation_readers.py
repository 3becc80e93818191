"""Reading annotations: GAF, GPAD, NCBI's gene2go, GMT, or a table of genes and terms."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from ...networks.readers.detect import is_text
from ...runtime.source import Source
from ...runtime.spelling import Mention
from .annotation_tables import WantedNames, is_gmt, read_gmt_annotations, read_pairs
from .annotations import Annotation, Annotations

_ASPECTS = {"P": "BP", "F": "MF", "C": "CC", "PROCESS": "BP", "FUNCTION": "MF", "COMPONENT": "CC"}
_GO_TERM = re.compile("GO:", re.IGNORECASE)
_TAXON_AT_START = re.compile(rb"\n(\d+)\t")


def read_annotations(source: Source, taxon: int | None = None, wanted: WantedNames = frozenset) -> Annotations:
    """Find the format from the content, and read the rows of one species or of all."""
    head = next(source.chunks(), b"")[:4096]
    if re.match(rb"(?:\xef\xbb\xbf)?(?:#tax_id\t|#Format: tax_id|\d+\t\d+\tGO:\d+\t[A-Z]{2,3}\t.*\t)", head):
        source, others = _rows_of_taxon(source, taxon)
        annotations = _read_gene2go(source, taxon)
        annotations.skipped["other_taxon"] = others
    elif not is_text(source):
        annotations = read_pairs(source, wanted)
    else:
        annotations = _read_text(source, taxon, wanted)
        annotations.release = _release_date(source.text[:20_000])
    broken = annotations.skipped["broken"]
    if broken and broken >= annotations.rows.total() + annotations.skipped.total() - broken:
        raise source.error(
            "half or more of the rows lack a gene, a term or some of their tab-separated columns. "
            "The file may be cut short. A GAF row has at least 15 columns, a GPAD row 10, and a gene2go row 8.",
            annotations.first_broken_line,
        )
    if not annotations.rows:
        raise source.error(f"there are no annotations{f' for taxon {taxon}' if taxon else ''} in this file.")
    return annotations


def _read_text(source: Source, taxon: int | None, wanted: WantedNames) -> Annotations:
    header, first = source.text[:20_000], [cells for _, _, cells in islice(_rows(source), 20)]
    if re.search(r"(?m)^\W*gpad?-version", header) or any(len(row) > 5 and row[5].startswith("ECO:") for row in first):
        return _read_gpad(source)
    if re.search(r"(?m)^\W*gaf-version", header) or any(
        len(row) > 8 and row[8].upper() in _ASPECTS and ":" in row[4] for row in first
    ):
        return _read_gaf(source, taxon)
    if re.match(r"#tax_id\t", header):
        return _read_gene2go(source, taxon)
    return read_gmt_annotations(source) if is_gmt(source) else read_pairs(source, wanted)


def _rows(source: Source) -> Iterator[tuple[int, int, list[str]]]:
    """Each row's line, its number of cells, and the first of those."""
    for number, line in enumerate(source.text.split("\n"), 1):
        if line.strip() and line.lstrip('" \t')[:1] not in "!#":
            cells = line.split("\t")
            yield number, len(cells), [cell.strip().strip('"') for cell in cells[:13]]


def _read_gaf(source: Source, taxon: int | None) -> Annotations:
    # goatools' file reader prints, and exits the process at a bad row. Its row parser does neither.
    from goatools.anno.init.reader_gaf import GafData

    annotations = Annotations()
    distinct: Counter[tuple[str, ...]] = Counter()
    for number, width, cells in _rows(source):
        if width < 15 or not (cells[1] and cells[4] and cells[8]):
            annotations.skip_broken(number)
            continue
        _, gene, symbol, qualifier, term, _, evidence, _, aspect, _, synonyms, _, taxa = cells
        if aspect.upper() not in _ASPECTS and _GO_TERM.match(term):
            annotations.skip_broken(number)
        elif aspect.upper() not in _ASPECTS:
            annotations.skipped["other_ontology"] += 1
        elif taxon and taxa.partition("|")[0].rpartition(":")[2] != str(taxon):
            annotations.skipped["other_taxon"] += 1
        else:
            distinct[gene, symbol, qualifier, term.upper(), evidence.upper(), aspect.upper(), synonyms] += 1

    parser = GafData("1.0")  # the later versions only add columns that similarity does not use
    record = parser.get_ntobj()
    for (gene, symbol, qualifier, term, evidence, aspect, synonyms), count in distinct.items():
        fields = ["", gene, symbol, qualifier, term, "", evidence, "", "", "", synonyms, "", "", "20000101", ""]
        row = record._make(parser.get_gafvals(fields, _ASPECTS[aspect]))
        annotations.rows[Annotation(gene, row.GO_ID, row.Evidence_Code, "NOT" in row.Qualifier, row.NS)] += count
        annotations.symbols.setdefault(gene, set()).add(row.DB_Symbol)
        annotations.synonyms.setdefault(gene, set()).update(row.DB_Synonym)
    return annotations


def _read_gpad(source: Source) -> Annotations:
    """Version 1 has database, id and qualifier where version 2 has id, negation and relation."""
    from goatools.anno.eco2group import ECO2GRP

    annotations, unknown = Annotations(), set()
    for number, width, cells in _rows(source):
        if width < 10 or not (cells[0] and cells[3]):
            annotations.skip_broken(number)
            continue
        gene = re.sub(r"^(\w+):(?=\1:)", "", cells[0]) if ":" in cells[0] else cells[1]  # MGI:MGI:1 is MGI:1
        stated = re.search(r"go_evidence=(\w+)", cells[11]) if len(cells) > 11 else None
        evidence = stated[1] if stated else ECO2GRP.get(cells[5], "")
        if not evidence:
            unknown.add(cells[5])
        negated = "NOT" in f"{cells[1]}|{cells[2]}".upper().split("|")
        annotations.rows[Annotation(gene, cells[3], evidence, negated, "")] += 1
    if unknown:
        source.warn(f"No GO evidence code is known for {', '.join(sorted(unknown))}; such rows pass every filter.")
    return annotations


def _rows_of_taxon(source: Source, taxon: int | None) -> tuple[Source, int]:
    """The whole gene2go unpacks to many gigabytes, so other species' rows are dropped as they stream past."""
    kept, others, rest, seen = [], 0, b"", set()
    for chunk in source.chunks():
        whole, _, rest = (rest + chunk.replace(b"\r", b"\n")).rpartition(b"\n")
        whole = b"\n" + whole
        if taxon is None:
            seen |= set(map(int, _TAXON_AT_START.findall(whole)))
            _check_one_taxon(source, seen)
            kept.append(whole)
        else:
            rows = re.findall(rb"\n%d\t[^\n]*" % taxon, whole)
            others += whole.count(b"\tGO:") - len(rows)
            kept += rows
        if len(rest) > len(chunk) + 65536:
            raise source.error("this is not gene2go: its lines do not end.")
    content = b"".join([*kept, b"\n", rest])[1:]
    return Source(source.name if taxon is None else f"{source.name} (the rows of taxon {taxon})", content), others


def _read_gene2go(source: Source, taxon: int | None) -> Annotations:
    annotations, seen = Annotations(), set()
    for number, width, cells in _rows(source):
        if width < 8 or not cells[0].isdecimal():
            annotations.skip_broken(number)
            continue
        species, gene, term, evidence, qualifier, _, _, category = cells[:8]
        seen.add(int(species))
        if taxon in (None, int(species)):
            negated = qualifier.upper().startswith("NOT")
            annotations.rows[Annotation(gene, term, evidence, negated, _ASPECTS.get(category.upper(), ""))] += 1
    if taxon is None:
        _check_one_taxon(source, seen)
    return annotations


def _check_one_taxon(source: Source, taxa: set[int]) -> None:
    if len(taxa) > 1:
        listed = ", ".join(map(str, sorted(taxa)[:5]))
        raise source.error(
            f"it holds several species, among them {listed}. Choose one with {Mention('taxon')} (human is 9606)."
        )


def _release_date(header: str) -> str:
    """The first date in a file's comments, as year-month-day."""
    for line in re.findall(r"^!.*(?:date|generated).*", header, re.IGNORECASE | re.MULTILINE):
        if found := re.search(r"((?:19|20)\d\d)-?(\d\d)-?(\d\d)", line):
            return "-".join(found.groups())
        if found := re.search(r"(\d\d)/(\d\d)/(\d{4})", line):
            return f"{found[3]}-{found[1]}-{found[2]}"
    return "undated"
