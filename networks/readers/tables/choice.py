"""Taking the reading of a table that clearly fits and saying so, or refusing the table."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ....runtime.errors import InputError, examples, quoted
from ....runtime.source import Source
from ....runtime.spelling import Mention
from ..settings import ReadSettings
from .ends import Pair, Readings
from .heading_words import are_twins
from .table import SAMPLE_ROWS, Table, choose_ends, filled_width, find_column, simplified

_PREY_GENE = ("preygene", "preygenename", "preygenesymbol", "preysymbol")
_GENE = ("gene", "genename", "genesymbol", "symbol")
_LIST = re.compile(r"[\w.-]*[A-Za-z][\w.-]*(?:[,;](?:[A-Z]| [A-Z][A-Z\d])[\w.-]*)+")  # not "Hunt, Violet"
_BAIT_GENE = ("baitgene", "baitgenename", "baitgenesymbol", "baitsymbol")


class NodeTableError(InputError):
    """A table that was given as a network describes nodes."""


@dataclass(frozen=True)
class Choice:
    """``notice`` tells of a guess or a doubt that the user should hear of.

    ``stand_ins`` are the columns that name an end where its own cell is empty.
    """

    ends: Pair
    notice: str = ""
    stand_ins: Pair | None = None


def choose_reading(table: Table, settings: ReadSettings) -> Choice:
    """The user's word comes first. With ``format`` set to edges, no table is refused."""
    if settings.source is not None and settings.target is not None:
        return Choice(choose_ends(table.names, settings, ()))
    named = settings.target if settings.source is None else settings.source
    given = None if named is None else find_column(table.names, str(named))
    if not len(table):
        return Choice((0, 1))
    readings = Readings(table)
    if given is not None:
        partner = next((end for pair in readings.candidates(given) for end in pair if end != given), int(given == 0))
        ends = (given, partner) if settings.target is None else (partner, given)
        return Choice(ends, "" if sorted(ends) == [0, 1] or ends in readings.named else _guess(table, ends))
    candidates = readings.candidates()
    if not candidates and len(table.columns) == 2 and readings.columns[1].kind != "measurements":
        candidates = [(0, 1)]
    if settings.format is None:
        if _lists_neighbours(table, readings):
            raise table.source.error(
                "its lines have differing numbers of names, as if each listed a node and all its neighbours. "
                f"Write one edge on each line. Or {'; '.join(_ways_for_long_lines())}; "
                f"for one edge on each line, give {Mention('format', 'edges')}."
            )
        if not candidates or readings.describes_nodes(candidates[0]):
            raise _not_a_network(table, readings)
        if len(candidates) > 1:
            raise _ambiguous(table, readings, candidates)
    ends = candidates[0] if candidates else (0, 1)
    notice = _guess(table, ends) if len(candidates) > 1 else _doubt(table, readings, ends)
    return _by_gene(table, readings, ends) or Choice(ends, notice)


def _lists_neighbours(table: Table, readings: Readings) -> bool:
    """Whether the lines differ in length, and what follows their second name are nodes too."""
    rows = table.sample()
    if table.header is not None or len({filled_width(row) for row in rows} - {1}) < 2:
        return False
    if any(column.kind != "names" for column in readings.columns.values()) or not readings.shared((0, 1)):
        return False
    ends, further = ({text for row in rows for text in row[part]} - {""} for part in (slice(2), slice(2, None)))
    return len(ends & further) > len(further) / 4


def _by_gene(table: Table, readings: Readings, ends: Pair) -> Choice | None:
    """SAINT names a bait by its gene and a prey by its accession, so a bait that is also a prey would be two nodes."""
    words = [simplified(name) for name in table.names]
    bait, prey = (
        next((n for n in readings.columns if words[n] in genes), end)
        for genes, end in zip((_BAIT_GENE, _PREY_GENE), ends, strict=True)
    )
    if prey == ends[1]:  # a column 'Gene' is the prey's if it has the baits in it
        plain = (n for n in readings.columns if words[n] in _GENE and n not in ends)
        prey = next((n for n in plain if readings.shared((bait, n)) > readings.shared(ends)), prey)
    if (
        not words[ends[0]].startswith("bait")
        or (bait, prey) == ends
        or readings.shared((bait, prey)) < readings.shared(ends)
    ):
        return None
    return Choice((bait, prey), _guess(table, (bait, prey)), ends)


def _doubt(table: Table, readings: Readings, ends: Pair) -> str:
    names = table.names
    for end in ends:
        if readings.columns[end].kind == "measurements":
            return (
                f"The names in {quoted(names[end])} look like measurements. "
                f"See {Mention('source')} and {Mention('target')}."
            )
        texts = table.columns[end].texts[:SAMPLE_ROWS]
        if len(lists := list(filter(_LIST.fullmatch, texts))) > len(texts) / 3:
            return (
                f"Each cell of {quoted(names[end])} is one node, though {quoted(lists[0])} looks like a list. "
                "If it is, give each edge a row of its own."
            )
    if ends in readings.named[:1] or are_twins(names[ends[0]], names[ends[1]], names):
        return ""
    is_plain = ends == (0, 1) or (ends == (1, 2) and table.header is not None and not table.header[0])
    if not is_plain:
        return _guess(table, ends)
    key, other = (readings.columns[end] for end in ends)
    is_attribute = readings.likeness(ends) < 0.5 or (other.is_key and table.header is not None)
    if key.is_key and len(table) >= 10 and not readings.shared(ends) and is_attribute:
        return (
            f"Read as edges from {quoted(names[ends[0]])} to {quoted(names[ends[1]])}, though each name in the first "
            f"has one row only. If this is a table of nodes, give it beside a network, with {Mention('nodes')}."
        )
    has_rival = any(readings.columns[number].kind == "names" for number in readings.possible_ends if number > ends[1])
    return _guess(table, ends) if has_rival and not readings.shared(ends) else ""


def _guess(table: Table, ends: Pair) -> str:
    return (
        f"Took {_described(table, ends)} for the ends of the edges. "
        f"If that is wrong, give {Mention('source')} and {Mention('target')}."
    )


def _described(table: Table, ends: Pair) -> str:
    return " and ".join(f"{quoted(table.names[end])} ({examples([table.columns[end][0]])}, ...)" for end in ends)


def _flags(ends: Pair) -> str:
    return f"{Mention('source', str(ends[0] + 1))} {Mention('target', str(ends[1] + 1))}"


def _ambiguous(table: Table, readings: Readings, candidates: list[Pair]) -> InputError:
    ways = [f"for {_described(table, ends)}, give {_flags(ends)}" for ends in candidates[:4]]
    if table.header is None and len({filled_width(row) for row in table.sample()}) > 1:
        ways += _ways_for_long_lines()
    if sum(column.kind in ("ids", "measurements") for column in readings.columns.values()) > len(readings.columns) / 2:
        ways.append(f"for a matrix, give {Mention('format', 'matrix')}")
    if any(readings.columns[end].is_key for end in candidates[0]) and not any(map(readings.shared, candidates)):
        ways.append(f"if it is a node table, give it beside a network, with {Mention('nodes')}")
    return table.source.error(f"it is not clear which two columns hold the ends of the edges: {'; '.join(ways)}.")


def _ways_for_long_lines() -> list[str]:
    return [
        f"for a name, a type and any number of targets on each line, give {Mention('format', 'sif')}",
        f"for a set, a description and its genes, give {Mention('format', 'gmt')}",
    ]


def _not_a_network(table: Table, readings: Readings) -> InputError:
    kinds = [column.kind for column in readings.columns.values()]
    if "shared interaction" in table.names:
        return table.source.error(
            "this is Cytoscape's table of edges, but their names do not give their ends, as 'A (pp) B' would. "
            "Save the session, or export the network as CX2, and give that."
        )
    if "names" not in kinds and "ids" not in kinds:
        return table.source.error(f"no column holds names, so this is no network. {_other_ways(True)}")
    return node_table_error(table.source, table.names, kinds.count("measurements") + kinds.count("ids") > 1)


def node_table_error(source: Source, headings: list[str], may_be_matrix: bool) -> InputError:
    error = source.error(
        f"this looks like a node table, not a network: each row has a name and its values ({examples(headings)}). "
        f"To put them on a network, give that network, and this file with {Mention('nodes')}. "
        f"{_other_ways(may_be_matrix)}"
    )
    return NodeTableError(str(error))


def _other_ways(may_be_matrix: bool) -> str:
    as_matrix = f" If it is a matrix, give {Mention('format', 'matrix')}." if may_be_matrix else ""
    return f"If its rows are edges, name their ends, as in {_flags((0, 1))}.{as_matrix}"
