"""Scoring one layout, and saying what is where in it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cytolayout.evaluation.settings import ExplainSettings, ScoreSettings
from cytolayout.layouts import Layout
from cytolayout.runtime.files import PathLike

from .keywords import Keywords
from .saving import check_layout
from .types import GeneSetsLike, Names

if TYPE_CHECKING:
    from cytolayout.evaluation.metrics.evaluate import Evaluation
    from cytolayout.evaluation.regions.explain import Explanation


def evaluate(
    result: Layout,
    *,
    obo: PathLike | None = None,
    annotations: PathLike | None = None,
    organism: str | None = None,
    go_release: str | None = None,
    gene_sets: GeneSetsLike | None = None,
    id_map: PathLike | None = None,
    aspect: str = ScoreSettings.aspect,
    exclude_evidence: Names = ScoreSettings.exclude_evidence,
    only_evidence: Names | None = None,
    taxon: int | None = None,
    measure: str = ScoreSettings.measure,
    combine: str = ScoreSettings.combine,
    **others: object,
) -> Evaluation:
    """Score a layout by GO similarity, by gene sets and by readability.

    Parameters
    ----------
    obo, annotations
        Files, plain or gzipped, or names from the catalogue. The GO score and the map score need them.
    organism
        ``"yeast"``, ``"human"`` and so on: download whichever of the two is not given.
    go_release
        The date of the release to download, such as ``"2025-06-01"``. By default, the latest.
    gene_sets
        A GMT file, or a list of genes for each set's name, such as complexes. Set recall needs only these.
    id_map
        A table that gives, for the network's names, names that the annotations or the sets know.
    aspect, exclude_evidence, only_evidence, taxon
        Which annotations count: see ``docs/options.md``.
    measure, combine
        The similarity between two terms, and how two genes' terms are combined.

    Examples
    --------
    >>> from cytolayout import layout
    >>> evaluate(layout("human-ppi-core"), obo="go-2019", annotations="human-2019").edges
    1594
    """
    from cytolayout.evaluation.metrics.evaluate import evaluate_layout

    from .gene_set_files import prepare_gene_sets
    from .go_files import prepare_scoring

    check_layout(result)
    given = Keywords(evaluate, locals(), others).given
    sets = prepare_gene_sets([result.network], given)
    return evaluate_layout(result, *prepare_scoring([result.network], given), sets)


def explain(
    result: Layout,
    *,
    fdr: float = ExplainSettings.fdr,
    terms: int = ExplainSettings.terms,
    named_modules: int = ExplainSettings.named_modules,
    obo: PathLike | None = None,
    annotations: PathLike | None = None,
    organism: str | None = None,
    go_release: str | None = None,
    id_map: PathLike | None = None,
    aspect: str = ScoreSettings.aspect,
    exclude_evidence: Names = ScoreSettings.exclude_evidence,
    only_evidence: Names | None = None,
    taxon: int | None = None,
    measure: str = ScoreSettings.measure,
    combine: str = ScoreSettings.combine,
    **others: object,
) -> Explanation:
    """Label a drawing's modules with their enriched GO terms. Save ``.layout`` for the picture; ``.table`` lists them.

    Parameters
    ----------
    fdr
        The false discovery rate within each module.
    terms, named_modules
        The most terms to list for a module, and the most modules to label.
    obo, annotations, and the rest
        As for :func:`evaluate`. ``measure`` and ``combine`` play no part here.
    """
    from cytolayout.evaluation.regions.explain import explain_layout

    from .go_files import required_corpus

    check_layout(result)
    keywords = Keywords(explain, locals(), others)
    settings = keywords.checked(ExplainSettings)
    return explain_layout(result, required_corpus(result.network, keywords.given, "explain")[0], settings)
