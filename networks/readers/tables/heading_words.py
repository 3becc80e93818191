"""What the words of a table's headings say of its columns."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from .table import simplified

_THING = (
    "(?:node|gene|protein|prot|interactor|partner|vertex|id|name|symbol|orf|species|uniprot|ensembl|entrez"
    "|official|preferred|entity|item|locus|molecule|label|var|col|column|participant)"
)
_ROLE_PAIRS = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst|dest|tgt|trg|target"),
    ("bait", "prey|hit"),
    ("tf|regulator|regulatory|transcriptionfactor|mirna|drug|kinase", "target|targetgene|gene|substrate"),
    ("query", "array|subject"),
    ("ligands?", "receptors?"),
    ("parent", "child"),
    ("start", "end"),
    ("quelle|origen|origem|fuente", "ziel|destino|objetivo"),
    ("source", "cible|destination|sink"),
)
_OF_A_GUILD = "s?(?:species|sp|spp|name|id|taxon|level)?"
_PROVIDER = f"(?:plant|planta|plante|pflanze|flower|fruit|host|resource|lower){_OF_A_GUILD}"
_CONSUMER = (
    "(?:pollinator|polinizador|pollinisateur|visitor|animal|insect|bee|ant|bird|frugivore|disperser|herbivore|parasite"
    f"|parasitoid|pathogen|virus|phage|predator|consumer|higher){_OF_A_GUILD}"
)
_NODES = (
    rf"{_THING}+s?[12ab]?|(?:source|target|from|to){_THING}*|{_PROVIDER}|{_CONSUMER}"
    "|(?:prey|bait|disease|drug|pathway|term|regulator|tf|enzyme|metabolite|compound|complex|lipid|mirna|lncrna"
    "|ligand|receptor|target)s?(?:name|id)?"
)
_OF_EDGES = (
    "interaction(?:type)?|type|relation|weight|score|confidence|correlation|[pq]val(?:ue)?|fdr|count|value|evidence"
    "|method"
)
_STATISTICS = (
    r"(?:\w*(?:log\d*(?:fc|foldchange|ratio|cpm)|foldchange|[pq]val(?:ue)?|padj|fdr|tpm|[rf]pkm|expression|centrality"
    r"|betweenness|degree)\w*|basemean|aveexpr|lfc(?:se)?|expr?(?:mean)?)"
)
_MEASUREMENTS = (
    rf"{_STATISTICS}|\w*(?:weight|score|count|length|size)s?|confidence|correlation|value|n|freq(?:uency)?|visits"
    r"|year|time(?:stamp)?|rank|sign|pmids?|pubmed(?:ids?)?|tax(?:on)?id\w?|pos(?:ition)?\d?"
)
_PLACES = "(?:site|plot|transect|location|locality|habitat|region|date|month|season|year)s?(?:name|id|code|no)?"
_REMARKS = (
    rf"{_PLACES}|(?:note|comment|remark|description|reference|ref|citation|publication|author|observer|method|evidence"
    r"|database|db|datasource|organism|colou?r|family|order|taxonomy|lineage|url|pmid|pubmed(?:id)?)s?"
)
_TRAITS = r"lat(?:itude)?|long?(?:itude)?|pc\d|(?:umap|tsne)\d|\w*(?:mass|level|ratio|mean)|mean\w*"
_IDENTIFIERS = (
    r"(?:node|gene|protein|hugo|hgnc|official|preferred|shared|common|display)?(?:id|name|symbol|label|alias)s?"
    r"|(?:uniprot|ensembl|entrez|refseq|accession|probe)\w*|orf|common"
)
_SIDES = (
    *(("source", "target"), ("from", "to"), ("one", "two"), ("first", "second"), ("left", "right"), ("pre", "post")),
    *(("sender", "receiver"), ("subject", "object"), ("head", "tail"), ("tail", "head"), ("upstream", "downstream")),
    *(("ego", "alter"), ("donor", "recipient"), ("actor", "recipient"), ("origin", "destination"), ("eater", "eaten")),
)
_TWIN_MARKS = (("1", "2"), ("a", "b"), ("i", "j"), ("x", "y"), ("u", "v"), *_SIDES)


def named_ends(headings: Sequence[str], guilds: bool = True) -> tuple[int, int] | None:
    """The columns whose headings say that they hold an edge's two ends: by their roles, or as two ``guilds``."""
    return next(named_pairs(headings, guilds), None)


def named_pairs(headings: Sequence[str], guilds: bool = True) -> Iterator[tuple[int, int]]:
    """Every such pair of columns, the plainest wording first."""
    words = [simplified(heading) for heading in headings]

    def places(pattern: str) -> list[int]:
        matches = re.compile(pattern).fullmatch
        return [number for number, word in enumerate(words) if matches(word)][:4]

    for roles in _ROLE_PAIRS:
        if roles[0] == "start" and places(r"chr(?:om(?:osome)?)?\w*|seqnames|strand"):
            continue  # these are places in a genome
        for around in ("", f"{_THING}*"):
            sources, targets = (places(f"{around}(?:{role}){around}") for role in roles)
            yield from ((source, target) for source in sources for target in targets if source != target)
    for source in places(f"{_THING}+[1a]{_THING}*"):
        found = re.fullmatch(f"({_THING}+)([1a])({_THING}*)", words[source])
        assert found
        second, third = (found[1] + mark + found[3] for mark in {"1": "23", "a": "bc"}[found[2]])
        if second in words and third not in words:  # Gene1, Gene2, Gene3 is a series, not a pair
            yield source, words.index(second)
    for provider in places(_PROVIDER) if guilds else ():
        yield from ((min(provider, consumer), max(provider, consumer)) for consumer in places(_CONSUMER))


def are_twins(first: str, second: str, headings: Sequence[str]) -> bool:
    """Whether two headings differ in one mark alone, as ``feature_1`` and ``feature_2`` do, and start no series."""
    one, other = (re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+", heading) for heading in (first, second))
    differences = [(a.lower(), b.lower()) for a, b in zip(one, other, strict=False) if a != b]
    is_pair = len(one) == len(other) and len(differences) == 1 and differences[0] in _TWIN_MARKS
    return is_pair and first not in in_series(headings)


def are_made_up(headings: Sequence[str]) -> bool:
    """Whether these are what R, pandas or Excel call columns that have no names: V1, V2, ... or 0, 1, ..."""
    stem = re.fullmatch(r"(V|X|(?i:var|col|column|field) ?|)([01])", headings[0]) if headings else None
    return stem is not None and all(text == f"{stem[1]}{n}" for n, text in enumerate(headings, int(stem[2])))


def in_series(headings: Sequence[str]) -> set[str]:
    """The headings of which three or more differ only in a number or a last letter."""
    stems = {heading: re.sub(r"\d+|(?:(?<=[a-z])[A-Z]|[ _][A-Za-z])$", "*", heading) for heading in headings}
    counts = Counter(stems.values())
    return {heading for heading, stem in stems.items() if counts[stem] > 2}


def is_heading_word(text: str) -> bool:
    """Whether a cell holds a word that usually heads a column of an edge table."""
    return _says(f"{_NODES}|{_OF_EDGES}", text)


def heads_nodes(heading: str) -> bool:
    return _says(_NODES, heading)


def heads_measurements(heading: str) -> bool:
    return _says(_MEASUREMENTS, heading)


def heads_statistics(heading: str) -> bool:
    """Whether this heads a figure of the kind that is measured for each gene, such as a fold change."""
    return _says(_STATISTICS, heading)


def heads_traits(heading: str) -> bool:
    """Whether this heads any figure that describes a node, such as a count, a mass or a coordinate."""
    return _says(f"{_MEASUREMENTS}|{_TRAITS}", heading)


def heads_identifiers(heading: str) -> bool:
    """Whether this heads one of the ways to name a thing, and says nothing of its role in an edge."""
    return _says(_IDENTIFIERS, heading)


def heads_types(heading: str) -> bool:
    return _says(
        r"\w*(?:type|class|category)\w?|(?:shared)?interaction|relation(?:ship)?|effect|mode|predicate", heading
    )


def heads_row_numbers(heading: str) -> bool:
    return _says(r"unnamed0|index|row(?:id|number|names?)?|suid|(?:edge|interaction|record)(?:id|no)?|no|nr", heading)


def heads_remarks(heading: str) -> bool:
    return _says(_REMARKS, heading)


def heads_places(heading: str) -> bool:
    """Whether this heads where or when something was seen."""
    return _says(_PLACES, heading)


def _says(pattern: str, heading: str) -> bool:
    return len(heading) < 100 and bool(re.fullmatch(pattern, simplified(heading)))
