"""Telling a matrix of links from a table of what was measured for each node. Both are numbers among names."""

from __future__ import annotations

import re

import numpy as np

from ....runtime.arrays import Array
from .heading_words import heads_identifiers, heads_statistics, heads_traits
from .matrix_shape import MARGIN, cell_value, headings, headings_name_rows, is_bare, is_presence_block
from .table import Table

_GENES = re.compile(r"(?i)(?:gene|protein|probe|transcript|ensembl|feature|hugo|hgnc|symbol|orf|uniprot).*")
_SAMPLE = re.compile(
    r"(?i).*(?:sample|rep(?:licate)?[\W_]?\d|ctrl|control|treat|\b(?:wt|ko)(?![a-z])|GSM\d|SRR\d|TCGA)"
    r"|(?:t|time|day|exp)[\W_]?\d+[a-z]?$|x?\d+[\W_]?(?:min|h|hrs?|d)$"
)
_FEW_ZEROS = 0.05


def holds_measurements(table: Table) -> bool:
    """Whether a matrix in shape is clearly a table of nodes."""
    if _is_surely_a_matrix(table):
        return False
    corner, values = table.row(0)[0], _values(table)
    names = [name for name in headings(table) if not MARGIN.fullmatch(name)]
    statistics, traits = (sum(map(heads, names)) for heads in (heads_statistics, heads_traits))
    if statistics >= max(1, len(names) / 4) or traits > max(1, len(names) / 2):
        return True
    if heads_identifiers(corner) and [name.lower() for name in names[:2]] == ["x", "y"]:
        return True
    has_fractions = bool((values % 1).any())
    if has_fractions and {"true", "false"} & {text.lower() for row in table.sample()[1:] for text in row[1:]}:
        return True
    is_of_genes = bool(_GENES.fullmatch(corner))
    of_samples = sum(bool(_SAMPLE.match(name)) for name in names) > len(names) / 2
    if of_samples and (is_of_genes or (not corner and has_fractions) or (values == 0).mean() < _FEW_ZEROS):
        return True
    # Links are counted, or scored from -1 to 1, or else most are absent.
    is_full = (values == 0).mean() < _FEW_ZEROS and len(values) > 2
    return bool(is_full and np.abs(values).max() > 1 and (has_fractions or is_of_genes))


def may_hold_measurements(table: Table) -> bool:
    """Whether a matrix in shape has nearly every link, or numbers beside a column of genes or ids."""
    if _is_surely_a_matrix(table):
        return False
    corner, values = table.row(0)[0], _values(table)
    is_of_nodes = bool(_GENES.fullmatch(corner)) or heads_identifiers(corner)
    return len(values) > 3 and ((values == 0).mean() < 0.2 or (is_of_nodes and not np.isin(values, (0, 1)).all()))


def _is_surely_a_matrix(table: Table) -> bool:
    return is_bare(table) or is_presence_block(table) or headings_name_rows(table)


def _values(table: Table) -> Array:
    return np.nan_to_num([[cell_value(text) or 0.0 for text in row[1:200]] for row in table.sample()[1:]])
