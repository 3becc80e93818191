"""Reading annotations: GAF, GPAD, NCBI's gene2go, or a table of genes and terms."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from ...networks.readers import read_table
from ...networks.readers.detect import is_text
from ...runtime.errors import quoted
from ...runtime.source import Source
from ...runtime.spelling import Mention
from ..settings import EVIDENCE_CODES
from .annotations import Annotation, Annotations

_ASPECTS = {"P": "BP", "F": "MF", "C": "CC", "PROCESS": "BP", "FUNCTION": "MF", "COMPONENT": "CC"}
_GO_ID = re.compile(r"\bGO[:_](\d{7})\b", re.IGNORECASE)
_TAXON_AT_START = re.compile(rb"\n(\d+)\t")


def read_annotations(source: Source, taxon: int | None = None) -> Annotations:
    """Find the format from the content, and read the rows of one species or of all."""
    head = next(source.chunks(), b"")[:4096]
    if re.match(rb"(?:\xef\xbb\xbf)?(?:#tax_id\t|#Format: tax_id|\d+\t\d+\tGO:\d+\t)", head):
        source, others = _rows_of_taxon(source, taxon)
        annotations = replace(_read_gene2go(source, taxon), other_taxa=others)
    elif not is_text(source):
        annotations = _read_pairs(source)
    else:
        header = source.text[:20_000]
        _, first = next(_rows(source, 0, ""), (0, []))
        if re.search(r"(?m)^\W*gpad?-version", header) or (len(first) > 5 and first[5].startswith("ECO:")):
            annotations = _read_gpad(source)
        elif re.search(r"(?m)^\W*gaf-version", header) or (len(first) > 8 and first[8].upper() in _ASPECTS):
            annotations = _read_gaf(source, taxon)
        elif re.match(r"#tax_id\t", header):
            annotations = _read_gene2go(source, taxon)
        else:
            annotations = _read_pairs(source)
        annotations.release = _release_date(header)
    if not annotations.rows:
        raise source.error(f"there are no annotations{f' for taxon {taxon}' if taxon else ''} in this file.")
    return annotations


def _rows(source: Source, columns: int, format_name: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(source.text.split("\n"), 1):
        if line.strip() and line.lstrip('" \t')[:1] not in "!#":
            if line.count("\t") + 1 < columns:
                raise source.error(
                    f"a {format_name} row has at least {columns} tab-separated columns, and this one has "
                    f"{line.count(chr(9)) + 1}. The file is cut short, or is not {format_name}.",
                    number,
                )
            cells = line.split("\t")
            yield number, [cell.strip().strip('"') for cell in cells[:13]]


def _read_gaf(source: Source, taxon: int | None) -> Annotations:
    # goatools' file reader prints, and exits the process at a bad row. Its row parser does neither.
    from goatools.anno.init.reader_gaf import GafData

    annotations = Annotations()
    distinct: Counter[tuple[str, ...]] = Counter()
    for number, cells in _rows(source, 15, "GAF"):
        _, gene, symbol, qualifier, term, _, evidence, _, aspect, _, synonyms, _, taxa = cells
        if aspect.upper() not in _ASPECTS or not gene or not term:
            raise source.error("a GAF row needs a gene in column 2, a term in 5, and P, F or C in 9.", number)
        if taxon and taxa.partition("|")[0].rpartition(":")[2] != str(taxon):
            annotations.other_taxa += 1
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
    for _, cells in _rows(source, 10, "GPAD"):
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
    for number, (species, gene, term, evidence, qualifier, _, _, category, *_) in _rows(source, 8, "gene2go"):
        if not species.isdecimal():
            raise source.error(f"{quoted(species)} is not a taxon id.", number)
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


def _read_pairs(source: Source) -> Annotations:
    """One gene per row, with one or more GO ids, in either order, and perhaps an evidence code."""
    table, annotations = read_table(source), Annotations()
    has_terms = [any(map(_GO_ID.search, column.texts)) for column in table.columns]
    if all(has_terms) or not any(has_terms) or "[Term]" in table.columns[0].texts:
        raise source.error("this is none of GAF, GPAD, gene2go, or a table with a column of genes and one of GO ids.")
    genes = table.columns[has_terms.index(False)].as_text()
    terms = zip(*(c.as_text() for c, is_terms in zip(table.columns, has_terms, strict=True) if is_terms), strict=True)
    coded = [
        c.as_text() for c in table.columns[2:] if 0 < len(set(c.texts) - {""}) <= 2 * len(EVIDENCE_CODES & set(c.texts))
    ]
    for row, (gene, cells) in enumerate(zip(genes, terms, strict=True)):
        found = _GO_ID.findall(" ".join(cells))
        if annotations.rows and (not gene or (not found and "GO" in "".join(cells).upper())):
            raise source.error("a row needs a gene and a GO id of seven digits, such as GO:0006281.", table.lines[row])
        for digits in found:
            annotations.rows[Annotation(gene, f"GO:{digits}", coded[0][row] if coded else "", False, "")] += 1
    return annotations


def _release_date(header: str) -> str:
    """The first date in a file's comments, as year-month-day."""
    for line in re.findall(r"^!.*(?:date|generated).*", header, re.IGNORECASE | re.MULTILINE):
        if found := re.search(r"((?:19|20)\d\d)-?(\d\d)-?(\d\d)", line):
            return "-".join(found.groups())
        if found := re.search(r"(\d\d)/(\d\d)/(\d{4})", line):
            return f"{found[3]}-{found[1]}-{found[2]}"
    return "undated"
