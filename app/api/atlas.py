"""The atlas: a drawing with named regions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from cytolayout.evaluation.regions.settings import AtlasSettings
from cytolayout.evaluation.settings import ScoreSettings
from cytolayout.layouts import Layout
from cytolayout.runtime.errors import InputError, OptionError, counted, examples, log
from cytolayout.runtime.files import PathLike
from cytolayout.runtime.source import Source
from cytolayout.runtime.spelling import Mention

from .keywords import Keywords
from .layout import layout
from .types import GeneSetsLike, Names, NetworkLike

if TYPE_CHECKING:
    import pandas

    from cytolayout.evaluation.regions.atlas import Atlas
    from cytolayout.evaluation.regions.terms import Terms

_ONLY_FOR_GO = ("obo", "annotations", "organism", "go_release", "aspect", "exclude_evidence", "only_evidence", "taxon")


def atlas(
    result: NetworkLike,
    *,
    organism: str | None = None,
    go_release: str | None = None,
    obo: PathLike | None = None,
    annotations: PathLike | None = None,
    gene_sets: GeneSetsLike | None = None,
    overlay: PathLike | Iterable[str] | Mapping[str, float] | None = None,
    regions: PathLike | pandas.DataFrame | None = None,
    most_regions: int | None = None,
    min_share: float = AtlasSettings.min_share,
    alpha: float = AtlasSettings.alpha,
    id_map: PathLike | None = None,
    aspect: str = ScoreSettings.aspect,
    exclude_evidence: Names = ScoreSettings.exclude_evidence,
    only_evidence: Names | None = None,
    taxon: int | None = None,
    **others: object,
) -> Atlas:
    """Find and name the regions of a drawing where a function gathers. ``.layout`` is the map; ``.table`` lists them.

    Parameters
    ----------
    result
        A Layout, whose positions and style stay; or a network, which gets the default layout.
    organism, go_release, obo, annotations
        Where GO comes from, as for :func:`evaluate`.
    gene_sets
        Instead of GO: a GMT file, or each set's genes by its name.
    overlay
        Your own data, for which each region is tested: names, a file of them, a node column, a condition on columns,
        or a number for each name.
    regions
        This map's table, as a file or a data frame, in which you have changed names or deleted rows.
    most_regions, min_share, alpha
        The most regions in the picture; the least share of a region's annotated genes that its name is true of; and
        the chance of finding any region where there is none.
    id_map, aspect, exclude_evidence, only_evidence, taxon
        As for :func:`evaluate`.

    Examples
    --------
    >>> import networkx
    >>> sets = {"glycolysis": [0, 1, 2, 3, 4, 5, 6], "splicing": [8, 9, 10, 11, 12, 13]}
    >>> atlas(networkx.barbell_graph(8, 0), gene_sets=sets).table["region"].sort_values().tolist()
    ['Glycolysis', 'Splicing']
    """
    from cytolayout.evaluation.regions.atlas import make_atlas
    from cytolayout.evaluation.regions.search import find_regions
    from cytolayout.evaluation.regions.table import edited

    from .overlays import chosen_overlay

    keywords = Keywords(atlas, locals(), others)
    given, settings = keywords.given, keywords.checked(AtlasSettings)
    check_functions(given)
    edits = _edits(given["regions"]) if "regions" in given else None
    drawing = result if isinstance(result, Layout) else layout(result)
    if not drawing.placed.any():
        raise InputError("The drawing has no nodes, so it has no regions.")
    if drawing.custom_scene and not drawing.custom_scene.regions:
        log.info("An atlas keeps the drawing's positions, and shows them as dots and straight lines.")
    drawing, laid_over = chosen_overlay(drawing, given["overlay"]) if "overlay" in given else (drawing, None)
    terms = _terms(drawing, given)
    found = find_regions(drawing, terms, settings)
    if not found:
        log.warning(
            f"No term gathers in any part of this drawing more than chance allows, among %s. A lower "
            f"{Mention('min_share')} admits looser regions.",
            counted(int(terms.annotated.sum()), "annotated node"),
        )
    return make_atlas(drawing, edited(found, *edits) if edits else found, laid_over, settings)


def check_functions(given: Mapping[str, Any]) -> None:
    """Regions are named from GO or from gene sets. Commands call this before any long work."""
    for name in (name for name in _ONLY_FOR_GO if name in given and "gene_sets" in given):
        raise OptionError(f"{Mention(name)} is for GO, and {Mention('gene_sets')} takes GO's place. Give one of them.")
    if not given.keys() & {"gene_sets", "organism"} and not given.keys() >= {"obo", "annotations"}:
        raise OptionError(
            f"An atlas needs the genes' functions: give {Mention('organism')}, or {Mention('obo')} and "
            f"{Mention('annotations')}, or {Mention('gene_sets')}."
        )


def _terms(drawing: Layout, given: Mapping[str, Any]) -> Terms:
    from cytolayout.evaluation.regions.terms import go_terms, set_terms

    from .gene_set_files import load_gene_sets
    from .go_files import required_corpus

    network = drawing.network
    if "gene_sets" not in given:
        return go_terms(required_corpus(network, given, "atlas")[0], network.node_labels[drawing.placed])
    sets = load_gene_sets(given)
    terms = set_terms(sets, network, drawing.placed)
    if not terms.annotated.any():
        raise sets.mismatch(network)
    if (terms.held.sum(axis=0) > 0).sum() == 1:
        raise InputError(
            f"Only one set of {sets.name} has genes in the network, and an atlas compares each set with the others. "
            f"To see where one list gathers, give it as {Mention('overlay')}."
        )
    log.info("%s of %s are in the gene sets.", f"{terms.annotated.sum():,}", counted(len(drawing), "node"))
    return terms


def _edits(table: PathLike | pandas.DataFrame) -> tuple[list[dict[str, Any]], str]:
    """The rows of a table of regions, and what to call it."""
    import pandas

    from cytolayout.networks.readers import read_table

    if isinstance(table, pandas.DataFrame):
        headings, rows, origin = list(map(str, table.columns)), table.to_numpy(object).tolist(), "The table"
    else:
        cells = read_table(Source.open(table))
        headings, *rows = [cells.row(number) for number in range(len(cells))] or [[]]
        origin = cells.source.name
    headings = [heading.strip().lower() for heading in headings]
    if not {"number", "region"} <= set(headings):
        raise InputError(
            f"{origin} is not a table of regions, which has the columns 'number' and 'region'. "
            f"It has {examples(headings)}."
        )
    return [dict(zip(headings, row, strict=True)) for row in rows], origin
